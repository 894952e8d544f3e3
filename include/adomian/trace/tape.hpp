#pragma once

#include <adomian/functions/all.hpp>
#include <adomian/scalars/arithmetic.hpp>
#include <adomian/support/fail.hpp>
#include <adomian/support/inline.hpp>
#include <adomian/trace/callable.hpp>
#include <adomian/trace/graph.hpp>
#include <adomian/trace/trace.hpp>
#include <array>
#include <cstddef>
#include <cstdint>
#include <stdexcept>
#include <type_traits>
#include <utility>

// A *tape* lists the operations and constants of one call of a callable, a *line* for each. Nothing is merged or
// simplified, so its form does not depend on whether a constant is 0, 1 or equal to another.
namespace ADOMIAN_NAMESPACE::detail {

// A line names its rule by the address of one of these. A function of its own makes each tag differ from all others in
// its contents too, so that none are merged as equal constants. Without it, nvcc 13 cannot compare tags in a kernel.
struct rule_tag {
  void (*unique)();
  bool is_power;
};

template <class Rule, std::size_t Arity>
constexpr void unique_to() {}

template <class Rule, std::size_t Arity>
inline constexpr rule_tag tag_of_rule{&unique_to<Rule, Arity>, std::is_same_v<Rule, rules::pow>};

// A line has room for two operands. The last two of a rule with three go into a line of this rule.
struct operand_pair {};

template <class Rule, class X, std::size_t Arity>
constexpr X apply_rule(X const& a, [[maybe_unused]] X const& b, [[maybe_unused]] X const& c) {
  if constexpr (std::is_same_v<Rule, operand_pair>) {
    return a;
  } else if constexpr (Arity == 1) {
    return X::apply(Rule{}, a);
  } else if constexpr (Arity == 2) {
    return X::apply(Rule{}, a, b);
  } else {
    return X::apply(Rule{}, a, b, c);
  }
}

// A call records only operations, outputs and literals. trace/captures.hpp finds the other kinds.
enum class line_kind : std::uint8_t {
  operation,
  output,
  unused,
  literal,
  parameter,           // a constant that depends on the callable's state
  repeated_parameter,  // the same, but a later line has this parameter too
};

constexpr bool is_parameter(line_kind kind) {
  return kind == line_kind::parameter || kind == line_kind::repeated_parameter;
}

// The operands a and b are numbers of values: first come the variables, and then the lines. A parameter has its own
// number in `a`.
template <class X>
struct tape_line {
  line_kind kind;
  std::uint32_t a, b;
  rule_tag const* rule;
  scalar_t<typename X::number_type> value;
  // Applies the rule to values of the algebra X. Only the compile-time trace of a tape calls it. It is null at run
  // time, because taking its address there would make the compiler emit the function.
  X (*apply)(X const&, X const&, X const&);
};

// Writes a tape into an array with `room` for so many lines.
template <class X>
struct tape_writer {
  tape_line<X>* lines;
  std::uint32_t room, variables;
  std::uint32_t size = 0;
  bool complete = true;  // false if a line had no room, or used a field or an operator with state

  // Returns the number of the line's value.
  ADOMIAN_INLINE constexpr std::uint32_t add(tape_line<X> const& line) {
    if (size == room) {
      if (ADOMIAN_CONSTANT_EVALUATED && room == max_static_nodes)
        fail<std::length_error>("adomian: too large to unroll");
      complete = false;
      return 0;
    }
    lines[size] = line;
    return variables + size++;
  }

  template <class Rule, std::size_t Arity>
  ADOMIAN_INLINE constexpr std::uint32_t add_operation(std::uint32_t a, std::uint32_t b) {
    return add({line_kind::operation,
                a,
                b,
                &tag_of_rule<Rule, Arity>,
                {},
                ADOMIAN_CONSTANT_EVALUATED ? &apply_rule<Rule, X, Arity> : nullptr});
  }
};

// The value that a callable gets while it is taped. As in traced<T>, a constant is not recorded until it meets a
// variable.
template <class X>
class taped : public algebra_base<taped<X>, typename X::number_type> {
  using T = typename X::number_type;
  using scalar = scalar_t<T>;
  using writer = tape_writer<X>;

 public:
  ADOMIAN_INLINE constexpr taped() : taped(0) {}
  ADOMIAN_INLINE constexpr taped(writer& at, std::uint32_t id) : writer_(&at), id_(id) {}

  template <constant_for<T> V>
  ADOMIAN_INLINE constexpr taped([[maybe_unused]] V const& v) {
    if constexpr (shaped_constant_for<V, T>) {
      id_ = none;
    } else {
      value_ = to_scalar<scalar>(v);
    }
  }

  template <class Rule, class A, class... B>
  ADOMIAN_INLINE static constexpr taped apply(Rule const& rule, A const& a, B const&... b) {
    return record(rule, as_value(a), as_value(b)...);
  }

  ADOMIAN_INLINE constexpr void output(writer& at) const {
    std::uint32_t const value = id(at);
    at.add({line_kind::output, value, value, nullptr, {}, nullptr});
  }

 private:
  template <class V>
  ADOMIAN_INLINE static constexpr taped as_value(V const& v) {
    return v;
  }

  ADOMIAN_INLINE static constexpr taped inexpressible() {
    taped result;
    result.id_ = none;
    return result;
  }

  // The number of this value. A constant gets its line now.
  ADOMIAN_INLINE constexpr std::uint32_t id(writer& at) const {
    if (writer_ == nullptr && id_ != none) return at.add({line_kind::literal, 0, 0, nullptr, value_, nullptr});
    at.complete &= writer_ == &at;
    return id_;
  }

  ADOMIAN_INLINE static constexpr std::uint32_t last_operands(writer& at, taped const& b) { return b.id(at); }
  ADOMIAN_INLINE static constexpr std::uint32_t last_operands(writer& at, taped const& b, taped const& c) {
    std::uint32_t const second = b.id(at);
    return at.template add_operation<operand_pair, 2>(second, c.id(at));
  }

  template <class Rule, class... Rest>
  ADOMIAN_INLINE static constexpr taped record([[maybe_unused]] Rule const& rule, taped const& x, Rest const&... y) {
    if constexpr (requires { requires !Rule::stateless; }) {
      return inexpressible();
    } else {
      writer* at = x.writer_;
      ((at = at != nullptr ? at : y.writer_), ...);
      if (at != nullptr) {
        std::uint32_t const a = x.id(*at);
        std::uint32_t b = a;
        if constexpr (sizeof...(y) != 0) b = last_operands(*at, y...);
        return {*at, at->template add_operation<Rule, 1 + sizeof...(y)>(a, b)};
      }
      if (x.id_ == none || ((y.id_ == none) || ...)) return inexpressible();
      if constexpr (!linear_rule<Rule>) {
        return detail::number_value<Rule>(x.value_, y.value_...);
      } else if constexpr (requires { Rule::keeps_reals; }) {
        return rule(x.value_);
      } else {
        return inexpressible();
      }
    }
  }

  writer* writer_ = nullptr;
  std::uint32_t id_ = 0;  // `none` for a field, or the result of an operator with state
  scalar value_{};
};

// Calls the body of an F, and writes its tape. The parameters of with_parameters() count as further variables.
template <class F, class X, class Body, std::size_t... I>
ADOMIAN_INLINE constexpr void write_tape(tape_writer<X>& at, Body& body, std::index_sequence<I...> /*variables*/) {
  auto const parameter = [&](std::size_t i) ADOMIAN_INLINE_LAMBDA {
    return taped<X>(at, static_cast<std::uint32_t>(sizeof...(I) + i));
  };
  std::array<taped<X>, sizeof...(I)> x{taped<X>(at, I)...};
  for_each_output<taped<X>>(detail::call_body<taped<X>, F>(body, parameter, x[I]...),
                            [&](taped<X> const& y) ADOMIAN_INLINE_LAMBDA { y.output(at); });
}

}  // namespace ADOMIAN_NAMESPACE::detail
