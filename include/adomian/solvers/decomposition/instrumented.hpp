#pragma once

#include <adomian/functions/all.hpp>
#include <adomian/numbers/series_extent.hpp>
#include <adomian/scalars/arithmetic.hpp>
#include <adomian/scalars/number_traits.hpp>
#include <adomian/solvers/decomposition/system.hpp>
#include <adomian/support/utility.hpp>
#include <adomian/trace/callable.hpp>
#include <concepts>
#include <cstddef>
#include <type_traits>
#include <utility>

// Runs a callable on ordinary values, and reports each operation to an observer. A stream shows only the final results.
namespace ADOMIAN_NAMESPACE::detail {

template <class Rule>
concept ring_rule = one_of<Rule, rules::add, rules::subtract, rules::multiply, rules::negate>;

// observer(rule, result, operands...) is called after each operation, and may change the result.
template <class T, class Observer>
class instrumented : public algebra_base<instrumented<T, Observer>, T> {
 public:
  // The call in progress. A constant needs the shape of the unknowns, such as the length of a field, before it is
  // combined with any of them. So it finds this object through a thread-local pointer.
  class call {
   public:
    call(T const& shape, Observer& by) : like(shape), observer(by), outer_(std::exchange(current_call(), this)) {}
    call(call const&) = delete;
    call& operator=(call const&) = delete;
    ~call() { current_call() = outer_; }

    T const& like;
    Observer& observer;

   private:
    call* outer_;
  };

  instrumented() : instrumented(0) {}

  template <constant_for<T> V>
  instrumented(V const& v) : value_(detail::to_number<T>(v, current_call()->like)) {}

  [[nodiscard]] T const& value() const { return value_; }

  template <class Rule, class... Operands>
  static instrumented apply(Rule const& rule, Operands const&... operands) {
    T result = evaluate(rule, operands...);
    current_call()->observer(rule, result, instrumented(operands).value_...);
    return result;
  }

 private:
  static call*& current_call() {
    thread_local call* current = nullptr;
    return current;
  }

  template <class Rule, class A, class... B>
  static T evaluate([[maybe_unused]] Rule const& rule, A const& a, B const&... b) {
    if constexpr (linear_rule<Rule>) {
      return rule(a.value_);
    } else if constexpr (ring_rule<Rule> || one_of<Rule, rules::divide, rules::norm>) {
      return Rule::value(instrumented(a).value_, instrumented(b).value_...);
    } else if constexpr (std::same_as<Rule, rules::pow> && truncated_series<T> && (std::is_arithmetic_v<B> && ...)) {
      return pow(a.value_, b...);  // a series for an exponent would need the logarithm of the base
    } else {
      return detail::number_value<Rule>(instrumented(a).value_, instrumented(b).value_...);
    }
  }

  T value_;
};

// f(state). The callable has already passed the checks of a stream.
template <class F, class State, class Observer>
State instrumented_image(F& f, State state, Observer& observer) {
  using X = instrumented<unknown_t<State>, Observer>;
  auto const y = unknowns<State>::all(state);
  typename X::call current(y[0], observer);
  auto variables = unknowns<State>::filled(state, X{});
  auto const x = unknowns<State>::all(variables);
  for (std::size_t i = 0; i < y.size(); ++i) x[i] = y[i];
  std::size_t j = 0;
  auto const store = [&](X const& output) {
    if (j < y.size()) y[j++] = output.value();
  };
  if constexpr (unknowns<State>::arity == dynamic) {
    for_each_output<X>(detail::call_with<dynamic>(f, variables), store);
  } else {
    for_each_output<X>(detail::call_with<unknowns<State>::arity>(f, x), store);
  }
  return state;
}

}  // namespace ADOMIAN_NAMESPACE::detail
