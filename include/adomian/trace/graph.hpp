#pragma once

#include <adomian/functions/rule.hpp>
#include <adomian/primitives/catalogue.hpp>
#include <adomian/scalars/arithmetic.hpp>
#include <adomian/scalars/classify.hpp>
#include <adomian/scalars/pack.hpp>
#include <adomian/support/buffer.hpp>
#include <adomian/support/fail.hpp>
#include <adomian/support/hash_index.hpp>
#include <adomian/support/owned_function.hpp>
#include <adomian/support/utility.hpp>
#include <array>
#include <cstddef>
#include <cstdint>
#include <stdexcept>
#include <type_traits>
#include <utility>

// An expression graph. Each node is a power series in λ, which one primitive (primitives/catalogue.hpp) computes from
// other nodes. Coefficient k of a series is also called its *order* k. Equal subexpressions share one node.
//
// A constant of the callable is one of three kinds. A *literal* is a scalar whose value is stored in the graph. A
// *field* is stored there too, but has a value for each element of a component, such as each point of a grid. A
// *parameter* gets its value from the engine at run time.
namespace ADOMIAN_NAMESPACE::detail {

using node_id = std::uint32_t;

inline constexpr std::uint32_t none = ~std::uint32_t{0};

inline constexpr std::size_t max_nodes = std::size_t{1} << 24U;

// Operands come before their node, except for the *late* ones. Those are read only at earlier orders, and so may depend
// on the node: y = exp(x) has y as a late operand, because y' = x' y.
struct node {
  std::uint8_t op;        // the code of the primitive
  bool constant;          // it has only order 0
  std::uint32_t degree;   // past this order it is zero
  std::uint32_t payload;  // the number of its input, parameter, literal, function or comparison
  node_id operand[max_operands];
};

// Whether the node is a `where`, whose condition is a constant and so is settled at order 0. A `max` is the same
// primitive, but its condition is a series, which may stay undecided until a later order.
constexpr bool is_branch(node const& each, auto const& nodes) {
  return each.op == code<primitives::choose> && nodes[each.operand[0]].constant;
}

// The operands that a node needs at the same order. They come first, and the late ones after them.
constexpr std::size_t early_operands(node const& of) {
  shape const& form = shapes::of[of.op];
  std::size_t count = 0;
  while (count < form.arity && !has_bit(form.late, count)) ++count;
  return count;
}

template <class T>
struct absent {};

// The type of an engine's data member that only some graphs need.
template <bool Needed, class T>
using member_if = std::conditional_t<Needed, T, absent<T>>;

// A rule (functions/rule.hpp) is a type and a graph is a value, so a graph refers to a rule through these pointers.
template <class T>
struct function_entry {
  T (*value)(T const&, T const&);                        // a function of one argument ignores the second
  void (*on_vector)(T* result, T const* a, T const* b);  // the same on a whole vector, if T has vectors
  void (*report_singularity)();                          // ends a constant expression with an error that names the rule
  // Coefficient k of primitives::substitute: derivative m of a special function with the constant argument p, at the
  // series a. `tables` holds the powers of that series from one order to the next, and order 0 does not use it.
  T (*substitute)(std::size_t k, T const& a_0, T const& a_k, T const& p, T const& m,
                  substitutions<T>* tables) = nullptr;
};

template <class Rule, class T, std::size_t Arity>
constexpr T entry_value(T const& a, [[maybe_unused]] T const& b) {
  if constexpr (linear_rule<Rule>) {
    return Rule{}(a);
  } else if constexpr (Arity == 1) {
    return detail::number_value<Rule>(a);
  } else {
    return detail::number_value<Rule>(a, b);
  }
}

template <class Rule, class T, std::size_t Arity>
void entry_on_vector(T* result, T const* a, T const* b) {
  using V = pack<T, native_lanes<T>>;
  detail::store_pack(result, entry_value<Rule, V, Arity>(detail::load_pack<V>(a), detail::load_pack<V>(b)));
}

template <class Rule>
constexpr void entry_report_singularity() {
  if (std::is_constant_evaluated()) no_finite_derivative_of<Rule>();
}

template <class Rule, class T, std::size_t Arity>
inline constexpr function_entry<T> entry{&entry_value<Rule, T, Arity>, nullptr, nullptr};

template <class Rule, class T, std::size_t Arity>
  requires(native_lanes<T> > 1 && !linear_rule<Rule>)
inline constexpr function_entry<T> entry<Rule, T, Arity>{&entry_value<Rule, T, Arity>, &entry_on_vector<Rule, T, Arity>,
                                                         nullptr};

// The entry of a reciprocal in a rule's derivative. It computes nothing, and only names the rule in an error.
template <class Rule, class T>
inline constexpr function_entry<T> singularity_entry{nullptr, nullptr, &entry_report_singularity<Rule>};

template <class Rule, class T>
inline constexpr function_entry<T> substitution_entry{nullptr, nullptr, nullptr, &Rule::template step<T>};

// Ends a constant expression if a reciprocal is infinite, with an error that names the function whose derivative needs
// it. Engines call this before order 1, on their reciprocals from the last to the first. The error then names the
// function that the user called, and not one that its rule calls.
template <class T>
constexpr void check_inverse([[maybe_unused]] T const& inverse, [[maybe_unused]] function_entry<T> const& function) {
  if constexpr (floating_number<T> && std::is_same_v<T, scalar_t<T>>) {
    if (!is_finite(inverse)) function.report_singularity();
  }
}

// What only a graph traced at run time can hold.
template <class T>
struct run_time_payloads {
  buffer<T, 0> fields;  // constants in the shape of the components, such as a value for each point of a grid
  buffer<owned_function<T>, 0> operators;  // linear operators with state
};

// Stores the values of set_parameters(). A graph that is traced at run time has no parameter nodes. It keeps the values
// of with_parameters() as its first literals or its first fields, which are called *settable*.
template <class P, std::size_t Count, class T>
constexpr void store_parameters(std::array<P, Count> const& values, [[maybe_unused]] scalar_t<T>* literals,
                                [[maybe_unused]] run_time_payloads<T>& payloads) {
  for (std::size_t i = 0; i < Count; ++i) {
    if constexpr (shaped_constant_for<P, T>) {
      payloads.fields[i] = values[i];
    } else {
      literals[i] = detail::to_scalar<scalar_t<T>>(values[i]);
    }
  }
}

template <class T>
class graph {
 public:
  buffer<node> nodes;
  // The callable's results, then any switches, then `saturating` arguments of functions that saturate (both in
  // trace/switches.hpp), and last the leading signs of `comparisons` comparisons, which only the engine reads.
  buffer<node_id, 16> outputs;
  std::size_t saturating = 0;
  std::size_t comparisons = 0;

  buffer<scalar_t<T>, cheap_number<scalar_t<T>> ? 32 : 0> literals;
  buffer<function_entry<T> const*, 32> functions;
  run_time_payloads<T>* payloads = nullptr;  // null in a trace at compile time
  std::size_t settable_parameters = 0;       // this many of the first literals, or fields, may change after the trace

  // The rest is needed only while tracing.
  std::size_t limit = max_nodes;
  std::size_t derivative_depth = 0;  // how many derivatives of rules are being traced, one within the other
  buffer<std::pair<node_id, node_id>, 8> saturating_calls;  // the argument and the result of each
  bool has_unknown_exponent = false;  // an exponent is a constant whose value is not known, and so may be whole
  bool truncates = false;             // a power has no exact value in T, which is an exact type

  [[gnu::noinline]] constexpr node_id append(node const& fresh) {
    if (nodes.size() == limit) fail<std::length_error>("adomian: the callable has more than 2^24 operations");
    nodes.push_back(fresh);
    return static_cast<node_id>(nodes.size() - 1);
  }

  // The node equal to `wanted`, which is appended if there is none. A literal has the bits of its value in
  // place of operands, and its payload is ignored.
  [[gnu::noinline]] constexpr node_id intern(node const& wanted) {
    bool const literal = wanted.op == code<primitives::literal>;
    node_id const* const key = wanted.operand;
    auto const wide = [](std::uint64_t high, std::uint64_t low) { return high << 32U | low; };
    std::uint64_t const hash =
        mix(mix(mix(0, wide(key[0], key[1])), wide(key[2], key[3])), wide(literal ? 0 : wanted.payload, wanted.op));
    auto const fresh = static_cast<node_id>(nodes.size());
    node_id const found = index_.find_or_add(hash, fresh, [&](node_id id) {
      node const& old = nodes[id];
      return old.op == wanted.op && (literal || old.payload == wanted.payload) && old.operand[0] == key[0] &&
             old.operand[1] == key[1] && old.operand[2] == key[2] && old.operand[3] == key[3];
    });
    return found == fresh ? append(wanted) : found;
  }

  // The same, for a node whose degree and constancy are still to be found.
  [[gnu::noinline]] constexpr node_id make(node fresh) {
    shape const& form = shapes::of[fresh.op];
    node_id* const x = fresh.operand;
    // So that a + b and b + a are one node.
    if ((fresh.op == code<primitives::add> || fresh.op == code<primitives::product>) && x[0] > x[1])
      std::swap(x[0], x[1]);
    fresh.constant = form.degree == growth::constant || form.degree == growth::largest;
    if (form.degree == growth::largest) {
      for (std::size_t i = 0; i < form.arity; ++i) {
        node const& operand = nodes[x[i]];
        fresh.constant &= operand.constant;
        if (operand.degree > fresh.degree) fresh.degree = operand.degree;
      }
    } else if (form.degree == growth::sum) {
      std::uint32_t const sum = nodes[x[0]].degree + nodes[x[form.arity - 1]].degree;
      fresh.degree = sum < unbounded ? sum : unbounded;
    } else {
      fresh.degree = form.degree == growth::full ? unbounded : form.degree == growth::linear ? 1 : 0;
    }
    return intern(fresh);
  }

  // The position of this function in `functions`, where it is added if it is new.
  [[gnu::noinline]] constexpr std::uint32_t function_number(function_entry<T> const& function) {
    std::uint32_t i = 0;
    while (i < functions.size() && !same_address(functions[i], &function)) ++i;
    if (i == functions.size()) functions.push_back(&function);
    return i;
  }

 private:
  hash_index index_;
};

}  // namespace ADOMIAN_NAMESPACE::detail
