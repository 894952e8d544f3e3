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
#include <vector>

// Runs a callable on plain values, and shows each operation to a watcher. A stream shows only the results.
namespace ADOMIAN_NAMESPACE::detail {

template <class Rule>
concept ring_rule = one_of<Rule, rules::add, rules::subtract, rules::multiply, rules::negate>;

// watcher(rule, result, operands...) is called after each operation, and may change the result.
template <class T, class Watcher>
class watched : public algebra_base<watched<T, Watcher>, T> {
 public:
  // Constants meet no variable before they need a shape, so the call in progress is found through the thread.
  class call {
   public:
    call(T const& shape, Watcher& by) : like(shape), watcher(by), outer_(std::exchange(open(), this)) {}
    call(call const&) = delete;
    call& operator=(call const&) = delete;
    ~call() { open() = outer_; }

    T const& like;
    Watcher& watcher;

   private:
    call* outer_;
  };

  watched() : watched(0) {}

  template <constant_for<T> V>
  watched(V const& v) : value_(detail::to_number<T>(v, open()->like)) {}

  [[nodiscard]] T const& value() const { return value_; }

  template <class Rule, class... Operands>
  static watched apply(Rule const& rule, Operands const&... operands) {
    T result = value_under(rule, operands...);
    open()->watcher(rule, result, watched(operands).value_...);
    return result;
  }

 private:
  static call*& open() {
    thread_local call* current = nullptr;
    return current;
  }

  template <class Rule, class A, class... B>
  static T value_under([[maybe_unused]] Rule const& rule, A const& a, B const&... b) {
    if constexpr (linear_rule<Rule>) {
      return rule(a.value_);
    } else if constexpr (ring_rule<Rule> || one_of<Rule, rules::divide, rules::norm>) {
      return Rule::value(watched(a).value_, watched(b).value_...);
    } else if constexpr (std::same_as<Rule, rules::pow> && truncated_series<T> && (std::is_arithmetic_v<B> && ...)) {
      return pow(a.value_, b...);  // a series for an exponent would need the logarithm of the base
    } else {
      return detail::number_value<Rule>(watched(a).value_, watched(b).value_...);
    }
  }

  T value_;
};

// f(state), for an f that a stream has already taken.
template <class F, class State, class Watcher>
State watched_image(F& f, State state, Watcher& watcher) {
  using X = watched<unknown_t<State>, Watcher>;
  auto const y = unknowns<State>::all(state);
  typename X::call current(y[0], watcher);
  std::vector<X> x(y.begin(), y.end());
  std::size_t j = 0;
  for_each_output<X>(detail::call_with<unknowns<State>::arity>(f, x), [&](X const& output) {
    if (j < y.size()) y[j++] = output.value();
  });
  return state;
}

}  // namespace ADOMIAN_NAMESPACE::detail
