#pragma once

#include <adomian/functions/all.hpp>
#include <adomian/numbers/chebyshev_functions.hpp>
#include <adomian/numbers/perturbation.hpp>
#include <adomian/numbers/series_extent.hpp>
#include <adomian/solvers/decomposition/instrumented.hpp>
#include <adomian/solvers/decomposition/system.hpp>
#include <adomian/support/utility.hpp>
#include <concepts>

// The user's G behind an interface, so that the code which assesses a solution is compiled once for each type of state.
namespace ADOMIAN_NAMESPACE::detail {

// Whether cancellation inside G can go unnoticed. The shadow of a chebyshev reveals it already.
template <class T>
inline constexpr bool hides_cancellation = floating_number<scalar_t<T>> && !is_chebyshev<T>;
template <truncated_series T>
inline constexpr bool hides_cancellation<T> = hides_cancellation<typename T::value_type>;

template <class Rule>
concept never_rounds = one_of<Rule, rules::negate, rules::abs, rules::min, rules::max> || lookup_rule<Rule> ||
                       std::derived_from<Rule, rules::jumping_rule>;

// An observer that perturbs the result of each operation which rounds.
struct operation_perturber {
  perturber perturb;

  template <class Rule, class T>
  void operator()(Rule const& /*rule*/, [[maybe_unused]] T& result, auto const&... /*operands*/) {
    if constexpr (!never_rounds<Rule>) result = perturb(result);
  }
};

template <class State>
class nonlinearity {
 public:
  // Starts the Adomian polynomials of G again from order 0.
  constexpr virtual void reset() = 0;

  // Replaces u_k with A_k.
  constexpr virtual void push(State& u) = 0;

  // G(x), with the result of each operation perturbed. Only for a type that hides cancellation.
  virtual State perturbed_image(State const& x, perturber perturb) = 0;

  // G(x).
  constexpr State image(State x) {
    reset();
    push(x);
    return x;
  }

 protected:
  ~nonlinearity() = default;
};

template <class State, class G, class Stream>
class streamed_nonlinearity final : public nonlinearity<State> {
 public:
  constexpr streamed_nonlinearity(G& g, Stream& stream) : g_(g), stream_(stream) {}

  constexpr void reset() override { stream_.reset(); }
  constexpr void push(State& u) override { detail::push_state(stream_, u); }

  State perturbed_image(State const& x, [[maybe_unused]] perturber perturb) override {
    if constexpr (hides_cancellation<unknown_t<State>>) {
      operation_perturber observer{perturb};
      return detail::instrumented_image(g_, x, observer);
    } else {
      return x;
    }
  }

 private:
  G& g_;
  Stream& stream_;
};

}  // namespace ADOMIAN_NAMESPACE::detail
