#pragma once

#include <adomian/functions/all.hpp>
#include <adomian/graph/callable.hpp>
#include <adomian/scalars/constants.hpp>
#include <adomian/scalars/elementwise.hpp>
#include <adomian/scalars/number_traits.hpp>
#include <adomian/solvers/decomposition/sizing.hpp>
#include <adomian/solvers/decomposition/system.hpp>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <utility>
#include <vector>

// The arguments of the functions inside a callable. A pulse that is too narrow for any grid has its place at a root or
// a turning point of one of them, and they themselves vary slowly.
namespace adomian::detail::watch {

enum class kind {
  smooth,    // as for exp: a change of 1 matters
  periodic,  // the same, and it matters again and again
  zero,      // as for abs or a divisor: the distance from 0 matters
};

struct argument {
  long double value;
  kind is;
};

using arguments = std::vector<argument>;

template <class T>
void note(arguments& log, T const& x, kind is) {
  if constexpr (complex_number<T>) {
    watch::note(log, x.real(), is);
    watch::note(log, x.imag(), is);
  } else if constexpr (elementwise<T>) {
    for (std::size_t i = 0; i < detail::element_count(x); ++i) watch::note(log, detail::element(x, i), is);
  } else if constexpr (requires { x.coefficients(); }) {
    watch::note(log, x.coefficients()[0], is);
  } else if constexpr (requires { static_cast<long double>(x); }) {
    log.push_back({static_cast<long double>(x), is});
  }
}

// The algebra of plain values that notes them down.
template <class T>
class watched : public algebra_base<watched<T>, T> {
  template <class Rule, class... Rules>
  static constexpr bool is = (std::same_as<Rule, Rules> || ...);

 public:
  // Constants meet no variable before they need a shape, so the call in progress is found through the thread.
  class call {
   public:
    explicit call(T const& shape) : like(shape), outer_(std::exchange(open(), this)) {}
    call(call const&) = delete;
    call& operator=(call const&) = delete;
    ~call() { open() = outer_; }

    T const& like;
    arguments log;

   private:
    call* outer_;
  };

  watched() : watched(0) {}

  template <constant_for<T> V>
  watched(V const& v) : value_(detail::to_number<T>(v, open()->like)) {}

  template <class Rule, class... Operands>
  static watched apply(Rule const& rule, Operands const&... operands) {
    return of(rule, watched(operands).value_...);
  }

 private:
  static call*& open() {
    thread_local call* current = nullptr;
    return current;
  }

  template <class Rule, class... Rest>
  static T of([[maybe_unused]] Rule const& rule, T const& x, Rest const&... y) {
    [[maybe_unused]] arguments& log = open()->log;
    if constexpr (linear_rule<Rule>) {
      return rule(x);
    } else if constexpr (is<Rule, rules::add, rules::subtract, rules::multiply, rules::negate, rules::norm>) {
      return Rule::value(x, y...);
    } else if constexpr (is<Rule, rules::divide>) {
      watch::note(log, y..., kind::zero);
      return Rule::value(x, y...);
    } else {
      if constexpr (is<Rule, rules::min, rules::max>) {
        watch::note(log, detail::minus(x, y...), kind::zero);
      } else if constexpr (is<Rule, rules::sin, rules::cos, rules::tan>) {
        watch::note(log, x, kind::periodic);
      } else {
        for (kind const each : {kind::zero, kind::smooth}) (watch::note(log, x, each), ..., watch::note(log, y, each));
      }
      T const value = detail::number_value<Rule>(x, y...);
      if constexpr (is<Rule, rules::pow>) note_logarithm(log, x, y...);
      return value;
    }
  }

  // A high power is an exponential.
  static void note_logarithm(arguments& log, T const& base, T const& exponent) {
    log.push_back({sizing::of(exponent) * std::log(sizing::of(base)), kind::smooth});
  }

  T value_;
};

// Those of f at `state`, always in the same order.
template <class F, class State>
arguments arguments_at(F& f, State const& state) {
  using T = unknown_t<State>;
  using X = watched<T>;
  if constexpr (floating_number<scalar_t<T>>) {
    auto const y = unknowns<State>::all(state);
    typename X::call current(y[0]);
    std::vector<X> x(y.begin(), y.end());
    if constexpr (unknowns<State>::arity == dynamic) {
      static_cast<void>(detail::call_on<X>(f, x));
    } else {
      [&]<std::size_t... J>(std::index_sequence<J...>) {
        static_cast<void>(detail::call_on<X>(f, x[J]...));
      }(std::make_index_sequence<unknowns<State>::arity>{});
    }
    return std::move(current.log);
  } else {
    return {};
  }
}

}  // namespace adomian::detail::watch
