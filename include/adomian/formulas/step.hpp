#pragma once

#include <adomian/formulas/constants.hpp>
#include <adomian/formulas/parameter_name.hpp>
#include <adomian/formulas/ring.hpp>
#include <adomian/scalars/number_traits.hpp>
#include <adomian/support/buffer.hpp>
#include <adomian/support/owned_function.hpp>
#include <adomian/support/utility.hpp>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <type_traits>
#include <utility>

// An expression is a straight-line program: a list of steps, each of which reads earlier ones. The last is the result.
// derivation.hpp turns it into a polynomial, whose indeterminates are called atoms.
namespace ADOMIAN_NAMESPACE::detail::formulas {

enum class kind : std::uint8_t {
  // Without operands.
  literal,
  held,       // a constant of the components' type
  parameter,  // a named constant
  component,  // u_order of variable `index`
  general,    // a derivative of an unspecified N of `index` variables; see unit_order()
  argument,   // in a rule's derivative or identity: its operands 0 and 1, and its value 2
  // With one.
  linear,      // a linear operator
  head,        // the operand at order 0, as a constant
  apply_t,     // the operator T, defined in derivation.hpp
  polynomial,  // A_order, from A_0
  // With two. A function of one operand has it twice.
  add,
  subtract,
  multiply,
  divide,
  power,
  function,
  with_head,  // the first operand, with the second for its order 0
  // Atoms that no step makes directly.
  group,          // a sum in brackets, under a power that cannot be multiplied out
  subexpression,  // the Adomian polynomial of that `order` of a subexpression
  pi,
};

constexpr bool has_operands(kind what) { return what >= kind::linear; }

// The `order` of a derivative of a general N has a byte for each variable.
inline constexpr id bits_per_variable = 8;
inline constexpr std::size_t max_general_variables = 64 / bits_per_variable;
inline constexpr std::uint64_t max_general_derivative = (1U << bits_per_variable) - 1;

// The packed order of one derivative by this variable.
constexpr std::uint64_t unit_order(id variable) { return std::uint64_t{1} << (bits_per_variable * variable); }

// How many derivatives by this variable a packed order holds.
constexpr std::uint64_t order_in(id variable, std::uint64_t order) {
  return order / unit_order(variable) & max_general_derivative;
}

// Whether an expression is on components of a known type T, as opposed to a formula that is to be printed or compared.
template <class T>
concept typed = !std::same_as<T, untyped>;

// The type of the value of an expression on T.
template <class T>
using value_for = std::conditional_t<typed<T>, T, double>;

// A counted pointer to a constant of the components' type, or to a linear operator with state. std::shared_ptr is not
// constexpr.
template <class T>
class shared_payload {
 public:
  struct contents {
    std::size_t owners = 1;
    scalar_t<T> scalar{};
    T shaped{};
    bool has_shape = false;
    owned_function<T> action{};
  };

  constexpr shared_payload() = default;
  constexpr explicit shared_payload(contents from) : contents_(new contents(std::move(from))) {}
  constexpr shared_payload(shared_payload const& other) : contents_(other.contents_) {
    if (contents_ != nullptr) ++contents_->owners;
  }
  constexpr shared_payload& operator=(shared_payload other) noexcept {
    std::swap(contents_, other.contents_);
    return *this;
  }
  constexpr ~shared_payload() {
    if (contents_ != nullptr && --contents_->owners == 0) release();
  }

  constexpr contents const* operator->() const { return contents_; }
  constexpr bool operator==(shared_payload const&) const = default;

 private:
  [[gnu::noinline]] constexpr void release() { delete contents_; }

  contents* contents_ = nullptr;
};

template <>
class shared_payload<untyped> {
 public:
  constexpr bool operator==(shared_payload const&) const = default;
};

template <class T>
struct operation;

constexpr bool same_name(char const* a, char const* b) {
  for (; *a != 0 && *a == *b; ++a) ++b;
  return *a == *b;
}

// What a step or an atom is, apart from its operands.
template <class T>
struct label {
  kind what = kind::literal;
  id index = 0;
  std::uint64_t order = 0;
  literal number{};
  char const* name = "";
  operation<T> const* rule = nullptr;
  shared_payload<T> held{};
  parameter_name parameter{};

  // A formula holds no state, so it knows a linear operator by its type and name alone.
  [[nodiscard]] constexpr bool is(label const& other) const {
    if (what != other.what || index != other.index || order != other.order) return false;
    if (what == kind::parameter) return parameter.text() == other.parameter.text();
    if (what == kind::linear || what == kind::function) {
      return same_address(rule, other.rule) && same_name(name, other.name) && held == other.held;
    }
    return number.exact.value == other.number.exact.value && number.rounded == other.number.rounded &&
           held == other.held;
  }
};

template <class T>
struct step {
  label<T> op;
  id a = 0;
  id b = 0;
};

// A formula of this many steps allocates nothing, so it can be a constexpr variable.
inline constexpr std::size_t max_constexpr_steps = 64;

template <class T>
using steps = buffer<step<T>, typed<T> ? 0 : max_constexpr_steps>;

// The step s, with its operands moved to their new places.
template <class T, class Places>
constexpr step<T> renumbered(step<T> s, Places const& places) {
  if (has_operands(s.op.what)) {
    s.a = places[s.a];
    s.b = places[s.b];
  }
  return s;
}

// Appends the steps that `into` lacks, so that reusing a value does not double it. Returns the place of the last.
template <class T>
constexpr id merge(steps<T>& into, steps<T> const& from) {
  // A single symbol or constant is appended to a long list without a search, since its duplicate costs only one step.
  std::size_t const known = from.size() == 1 && into.size() > max_constexpr_steps ? 0 : into.size();
  buffer<id, max_constexpr_steps> places;
  for (step<T> const& original : from) {
    step<T> const each = renumbered(original, places);
    step<T> const* const old = into.begin();
    std::size_t at = each.a < each.b ? each.b : each.a;
    while (at < known && (old[at].a != each.a || old[at].b != each.b || !old[at].op.is(each.op))) ++at;
    if (at >= known) {
      at = into.size();
      into.push_back(each);
    }
    places.push_back(static_cast<id>(at));
  }
  return places.pop_back();
}

}  // namespace ADOMIAN_NAMESPACE::detail::formulas
