#pragma once

#include <adomian/solvers/boundary/continuation.hpp>
#include <adomian/solvers/boundary/problem.hpp>
#include <adomian/solvers/ode/argument_checks.hpp>
#include <adomian/solvers/ode/integrate.hpp>
#include <algorithm>
#include <array>
#include <cstddef>
#include <functional>
#include <type_traits>

namespace adomian {

// The integration from `start` with `parameters`. Unless the status is ok, they are only the best that was found.
template <class State, std::size_t Parameters = 0>
struct shooting_result : ode_result<State> {
  State start{};
  std::array<detail::real_of_state<State>, Parameters> parameters{};
  detail::real_of_state<State> error{};  // an estimate of the largest in an unknown; infinite unless the status is ok
};

}  // namespace adomian

namespace ADOMIAN_NAMESPACE {

// Finds the `unknown` elements of the initial state and parameters, as in {.state = {1}, .parameters = {0}}, for which
// the values of conditions(end), conditions(start, end) or conditions(start, end, p) vanish.
template <class F, class State, class Conditions>
  requires std::is_class_v<F> && std::is_class_v<Conditions>
[[nodiscard]] shooting_result<State, detail::traits_of<F>::parameters> shoot(
    F const& rhs, State const& guess, detail::real_of_state<State> const& from, detail::real_of_state<State> const& to,
    detail::shooting::unknown_values const& unknown, Conditions conditions,
    ode_options<detail::real_of_state<State>> const& options = {}) {
  if constexpr (detail::check_sensitivities<State>()) {
    using T = detail::real_of_state<State>;
    detail::shooting::problem<F, State, Conditions> const problem(rhs, guess, from, unknown, conditions);
    auto const best = detail::shooting::solve<T>(std::cref(problem), problem.guess(), from, to, options);
    auto const [start, parameters] = problem.start(best.unknowns);
    State y = guess;
    std::ranges::copy(best.y, detail::numbers_of(y).begin());
    return {{y, best.t, best.steps, best.status}, start, parameters, best.error};
  } else {
    return {};
  }
}

}  // namespace ADOMIAN_NAMESPACE
