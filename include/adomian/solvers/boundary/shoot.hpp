#pragma once

#include <adomian/numbers/dual.hpp>
#include <adomian/scalars/classify.hpp>
#include <adomian/scalars/limits.hpp>
#include <adomian/solvers/boundary/shooting_newton.hpp>
#include <adomian/solvers/boundary/shooting_noise.hpp>
#include <adomian/solvers/ode/integrate.hpp>
#include <adomian/solvers/ode/sensitivities.hpp>
#include <adomian/support/fail.hpp>
#include <adomian/trace/callable.hpp>
#include <algorithm>
#include <array>
#include <boost/hana/for_each.hpp>
#include <cstddef>
#include <functional>
#include <stdexcept>
#include <type_traits>
#include <utility>
#include <vector>

namespace ADOMIAN_NAMESPACE::detail::shooting {

// The indices of the unknown elements of the initial state, and of the unknown parameters.
struct unknown_values {
  std::vector<std::size_t> state{};
  std::vector<std::size_t> parameters{};
};

// The user's callables and state, as a function from a list of unknowns to one integration (a shot). As in
// sensitivities(), the `inputs` are the elements of the initial state and then the parameters.
template <class F, class State, class Conditions>
class problem {
  using T = real_of_state<State>;
  using N = dual<T, dual_width<T>(1, 0)>;
  using seeded_state = decltype(state_traits<State>::template like<N>(std::declval<State const&>()));
  static constexpr std::size_t parameters = traits_of<F>::parameters;

 public:
  problem(F const& rhs, State const& guess, T const& from, unknown_values const& unknown, Conditions& conditions)
      : rhs_(rhs), guess_(guess), from_(from), conditions_(conditions), size_(numbers_of(guess).size()) {
    for (T const& each : numbers_of(guess)) inputs_.push_back(each);
    if constexpr (parameters != 0) {
      for (auto const& each : rhs.parameters) inputs_.push_back(detail::to_scalar<T>(each));
    }
    auto const include = [&](std::size_t index, std::size_t count, std::size_t offset) {
      if (index >= count || std::ranges::count(directions_, offset + index) != 0) {
        fail<std::invalid_argument>(
            "adomian: each unknown of shoot must be the index of an element of the state, or of a parameter of "
            "with_parameters, and be listed once");
      }
      directions_.push_back(offset + index);
    };
    for (std::size_t const i : unknown.state) include(i, size_, 0);
    for (std::size_t const i : unknown.parameters) include(i, parameters, size_);
    if (directions_.empty()) {
      fail<std::invalid_argument>("adomian: shoot needs an unknown: write {.state = {1}} for y[1]");
    }
  }

  [[nodiscard]] std::vector<T> guess() const {
    std::vector<T> unknowns;
    unknowns.reserve(directions_.size());
    for (std::size_t const j : directions_) unknowns.push_back(inputs_[j]);
    return unknowns;
  }

  // The initial state and the parameters.
  [[nodiscard]] std::pair<State, std::array<T, parameters>> start(std::vector<T> const& unknowns) const {
    std::vector<T> const all = inputs_with(unknowns);
    std::pair<State, std::array<T, parameters>> result{guess_, {}};
    for (std::size_t j = 0; T & each : numbers_of(result.first)) each = all[j++];
    for (std::size_t j = size_; T & each : result.second) each = all[j++];
    return result;
  }

  shot<T> operator()(std::vector<T> const& unknowns, T const& to, ode_options<T> const& options) const {
    auto const [y, p] = start(unknowns);
    auto const end = detail::sensitivities_along(directions_, with_values(p), y, from_, to, options);
    shot<T> result{unknowns, {numbers_of(end.y).begin(), numbers_of(end.y).end()}, end.t, end.steps, end.status};
    if (end.status != status::ok) return result;

    // The chain rule, with one call of the conditions for each of their arguments.
    std::size_t const n = unknowns.size();
    result.residual.resize(n);
    result.rounding.resize(n);
    result.jacobian.assign(n, result.residual);
    std::vector<T> arguments = inputs_with(unknowns);
    arguments.insert(arguments.end(), result.y.begin(), result.y.end());
    auto const derivative = [&](std::size_t argument, std::size_t j) -> T {
      if (argument < inputs_.size()) return argument == j ? 1 : 0;
      std::size_t const i = argument - inputs_.size();
      return j < size_ ? end.by_state[i][j] : end.by_parameter[i].data()[j - size_];
    };
    for (std::size_t a = 0; a < arguments.size(); ++a) {
      std::vector<tangent<T>> const values = tangents_at(arguments, a);
      for (std::size_t i = 0; i < n; ++i) {
        auto const& [value, slope] = values[i];
        if (!detail::is_finite(value) || !detail::is_finite(slope)) result.status = status::not_finite;
        result.residual[i] = value;
        result.rounding[i] += limits_of<T>::epsilon() * detail::magnitude(T(slope * arguments[a]));
        if (slope == 0) continue;
        for (std::size_t k = 0; k < n; ++k) result.jacobian[i][k] += slope * derivative(a, directions_[k]);
      }
    }
    result.include_noise = [this, arguments](std::vector<T>& rounding) { include_noise(rounding, arguments); };
    return result;
  }

 private:
  void include_noise(std::vector<T>& rounding, std::vector<T> const& arguments) const {
    for (std::size_t a = 0; a < arguments.size(); ++a) {
      std::vector<T> moved = arguments;
      shooting::include_noise<T>(rounding, arguments[a], [&](T const& x) {
        moved[a] = x;
        return tangents_at(moved, a);
      });
    }
  }

  // The conditions and their derivatives with respect to one argument. The arguments are the inputs and then the final
  // state.
  [[nodiscard]] std::vector<tangent<T>> tangents_at(std::vector<T> const& arguments, std::size_t varied) const {
    std::vector<tangent<T>> result;
    for (N const& each : conditions_at(arguments, varied)) {
      auto const parts = detail::parts_in(each);
      result.push_back({parts[0], parts[1]});
    }
    if (result.size() != directions_.size()) {
      fail<std::invalid_argument>("adomian: the conditions of shoot must return one value for each unknown");
    }
    return result;
  }

  [[nodiscard]] std::vector<T> inputs_with(std::vector<T> const& unknowns) const {
    std::vector<T> all = inputs_;
    for (std::size_t k = 0; k < unknowns.size(); ++k) all[directions_[k]] = unknowns[k];
    return all;
  }

  [[nodiscard]] auto with_values([[maybe_unused]] std::array<T, parameters> const& p) const {
    if constexpr (traits_of<F>::takes_parameters) {
      return adomian::with_parameters(rhs_.callable, p);
    } else {
      return rhs_;
    }
  }

  [[nodiscard]] std::vector<N> conditions_at(std::vector<T> const& arguments, std::size_t varied) const {
    seeded_state first = state_traits<State>::template like<N>(guess_);
    seeded_state last = first;
    std::array<N, parameters> p{};
    std::size_t a = 0;
    auto const seed = [&](auto&& numbers) {
      for (N& each : numbers) {
        each = N::load(part_array<N>{arguments[a], T(a == varied ? 1 : 0)}.data());
        ++a;
      }
    };
    seed(numbers_of(first));
    seed(p);
    seed(numbers_of(last));
    using state = seeded_state const&;
    if constexpr (std::is_invocable_v<Conditions&, state>) {
      return to_vector(conditions_(std::as_const(last)));
    } else if constexpr (std::is_invocable_v<Conditions&, state, state>) {
      return to_vector(conditions_(std::as_const(first), std::as_const(last)));
    } else {
      constexpr bool invocable = std::is_invocable_v<Conditions&, state, state, std::array<N, parameters> const&>;
      static_assert(invocable,
                    "adomian: write the conditions of shoot as [](auto const& end), [](auto const& start, auto const& "
                    "end) or [](auto const& start, auto const& end, auto const& p)");
      if constexpr (invocable) {
        return to_vector(conditions_(std::as_const(first), std::as_const(last), std::as_const(p)));
      }
      return {};
    }
  }

  template <class R>
  static std::vector<N> to_vector(R const& result) {
    static_assert(std::is_class_v<R>,
                  "adomian: a condition of shoot is a value that should vanish: write y[0] - 1 for y[0] == 1");
    std::vector<N> values;
    if constexpr (std::is_convertible_v<R, N>) {
      values.push_back(result);
    } else if constexpr (requires { result.begin(); }) {
      for (auto const& each : result) values.push_back(each);
    } else {
      boost::hana::for_each(result, [&](N const& each) { values.push_back(each); });
    }
    return values;
  }

  F const& rhs_;
  State const& guess_;
  T from_;
  Conditions& conditions_;
  std::size_t size_;
  std::vector<T> inputs_;
  std::vector<std::size_t> directions_;  // the index of each unknown among the inputs
};

}  // namespace ADOMIAN_NAMESPACE::detail::shooting

namespace adomian {

// The integration from `start` with `parameters`. Unless the status is ok, they are only the best that was found.
template <class State, std::size_t Parameters = 0>
struct shooting_result : ode_result<State> {
  State start{};
  std::array<detail::real_of_state<State>, Parameters> parameters{};
  detail::real_of_state<State> error{};  // the largest error estimate of an unknown; infinite unless the status is ok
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
