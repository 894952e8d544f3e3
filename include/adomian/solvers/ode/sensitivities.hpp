#pragma once

#include <adomian/numbers/dual.hpp>
#include <adomian/numbers/magnitudes.hpp>
#include <adomian/scalars/classify.hpp>
#include <adomian/scalars/pack.hpp>
#include <adomian/solvers/ode/events.hpp>
#include <adomian/solvers/ode/integrate.hpp>
#include <adomian/solvers/ode/options.hpp>
#include <adomian/solvers/ode/parts.hpp>
#include <adomian/solvers/ode/state.hpp>
#include <adomian/solvers/ode/step_control.hpp>
#include <adomian/support/inline.hpp>
#include <adomian/trace/callable.hpp>
#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <span>
#include <type_traits>
#include <vector>

namespace ADOMIAN_NAMESPACE::detail {

template <class State, class Item, std::size_t Size = state_traits<State>::size>
using one_for_each_element =
    std::conditional_t<Size == dynamic, std::vector<Item>, std::array<Item, Size == dynamic ? 0 : Size>>;

}  // namespace ADOMIAN_NAMESPACE::detail

namespace adomian {

// Row i of each matrix has the derivatives of element i of y.
template <class State, std::size_t Parameters = 0>
struct ode_sensitivities_result : ode_result<State> {
  detail::one_for_each_element<State, detail::one_for_each_element<State, detail::real_of_state<State>>> by_state{};
  detail::one_for_each_element<State, std::array<detail::real_of_state<State>, Parameters>> by_parameter{};
};

}  // namespace adomian

namespace ADOMIAN_NAMESPACE::detail {

// Whether sensitivities can be found for these types, with one error if not.
template <class State, class... Events>
constexpr bool check_sensitivities() {
  constexpr bool real = !ode_state<State> || real_number<element_of<State>>;
  constexpr bool terminal = (one_event<Events>::type::terminal && ...);
  static_assert(real, "adomian: sensitivities need a real state: write a complex number as two, or use a series state");
  static_assert(terminal, "adomian: sensitivities take terminal events only: the others do not change the result");
  return check_state<State>() && real && terminal;
}

// More directions take several passes, so that a step's series stay in the first cache. A state whose size is not known
// may well be small, and gets fewer.
inline constexpr std::size_t widest_dual = 32;
inline constexpr std::size_t dynamic_dual = 8;

// For the value and so many directions, in whole vectors.
template <class T>
constexpr std::size_t dual_width(std::size_t states, std::size_t parameters) {
  std::size_t const wanted = states == dynamic ? dynamic_dual : std::min(1 + states + parameters, widest_dual);
  std::size_t const lanes = std::min(native_lanes<T>, std::bit_ceil(wanted));
  return (wanted + lanes - 1) / lanes * lanes;
}

// The directions are the elements of the state, and then the parameters. One pass follows a few of them.
template <class F, class State>
class sensitivity_pass {
  using T = real_of_state<State>;
  static constexpr std::size_t parameters = traits_of<F>::parameters;
  static constexpr std::size_t width = dual_width<T>(state_traits<State>::size, parameters);
  using N = dual<T, width>;

 public:
  using result_type = ode_sensitivities_result<State, parameters>;
  static constexpr std::size_t directions = width - 1;

  // The first pass gives the trajectory, and the others must agree with it.
  sensitivity_pass(std::span<std::size_t const> followed, bool first) : followed_(followed), first_(first) {}

  template <class... Events>
  void run(F const& rhs, State const& start, T const& from, T const& to, ode_options<T> const& options,
           result_type& result, Events const&... events) const {
    std::size_t const size = numbers_of(start).size();
    auto y = state_traits<State>::template like<N>(start);
    for (std::size_t i = 0; i < size; ++i) numbers_of(y)[i] = seeded(numbers_of(start)[i], i);
    auto const end = detail::solve(with_seeds(rhs, size), y, from, to, options, events...);
    if (first_) result.t = end.t, result.steps = end.steps, result.status = end.status;
    bool const fails_alone = is_success(result.status) && !is_success(end.status);
    bool same = end.status == result.status && is_near(end.t, result.t, from, options);
    T const largest = detail::largest_of(numbers_of(result.y), magnitude<T>);
    for (std::size_t i = 0; i < size; ++i) {
      auto const parts = detail::parts_in(numbers_of(end.y)[i]);
      if (first_ || fails_alone) numbers_of(result.y)[i] = parts[0];
      same = same && is_near(parts[0], numbers_of(result.y)[i], largest, options);
      for (std::size_t lane = 0; std::size_t const j : followed_) {
        (j < size ? result.by_state[i].data() + j : result.by_parameter[i].data() + (j - size))[0] = parts[++lane];
      }
    }
    if (fails_alone) result.t = end.t, result.steps = end.steps, result.status = end.status;
    if (!first_ && !same && is_success(result.status)) result.status = status::not_differentiable;
  }

 private:
  static bool is_success(status outcome) { return outcome == status::ok || outcome == status::event; }

  // Each pass has its own steps. If they do not agree to half their digits, their columns are not of one trajectory.
  // A value that passes through zero has no digits there, so the `others` stand in for a low absolute tolerance.
  static bool is_near(T const& a, T const& b, T const& others, ode_options<T> const& options) {
    using std::sqrt;
    step_control<T> const control(options);
    T const threshold = detail::larger(control.threshold, detail::smaller(detail::absolute(others), T(1)));
    return detail::absolute<T>(a - b) <=
           T(sqrt(control.defect_tolerance)) * detail::larger(threshold, detail::absolute(a));
  }

  [[nodiscard]] N seeded(T const& value, std::size_t direction) const {
    part_array<N> parts{detail::at_full_precision(value)};
    for (std::size_t lane = 1; std::size_t const j : followed_) parts[lane++] = j == direction ? 1 : 0;
    return N::load(parts.data());
  }

  [[nodiscard]] auto with_seeds(F const& rhs, [[maybe_unused]] std::size_t size) const {
    if constexpr (traits_of<F>::takes_parameters) {
      std::array<N, parameters> values{};
      for (std::size_t j = 0; j != parameters; ++j)
        values[j] = seeded(detail::to_scalar<T>(rhs.parameters[j]), size + j);
      return adomian::with_parameters(rhs.callable, values);
    } else {
      return rhs;
    }
  }

  std::span<std::size_t const> followed_;
  bool first_;
};

// The columns of the directions that are not listed are zero.
template <class F, class State, class T, class... Events>
auto sensitivities_along(std::span<std::size_t const> directions, F const& rhs, State const& y, T const& from,
                         T const& to, ode_options<T> const& options, Events const&... events) {
  using pass = sensitivity_pass<F, State>;
  typename pass::result_type result{{y, from}};
  if constexpr (state_traits<State>::size == dynamic) {
    result.by_state.assign(numbers_of(y).size(), std::vector<T>(numbers_of(y).size()));
    result.by_parameter.resize(numbers_of(y).size());
  }
  std::size_t done = 0;
  do {
    pass(directions.subspan(done, std::min(pass::directions, directions.size() - done)), done == 0)
        .run(rhs, y, from, to, options, result, events...);
  } while ((done += pass::directions) < directions.size());
  return result;
}

}  // namespace ADOMIAN_NAMESPACE::detail

namespace ADOMIAN_NAMESPACE {

// integrate(), with the derivatives of its result y by the initial state and by the parameters of with_parameters.
template <class F, class State, detail::any_event... Events>
  requires std::is_class_v<F>
[[nodiscard]] ode_sensitivities_result<State, detail::traits_of<F>::parameters> integrate_sensitivities(
    F const& rhs, State const& y, detail::real_of_state<State> const& from, detail::real_of_state<State> const& to,
    ode_options<detail::real_of_state<State>> const& options, Events const&... events) {
  if constexpr (detail::check_sensitivities<State, Events...>()) {
    constexpr std::size_t size = detail::state_traits<State>::size;
    constexpr std::size_t parameters = detail::traits_of<F>::parameters;
    detail::one_for_each_element<State, std::size_t, size == detail::dynamic ? size : size + parameters> all{};
    if constexpr (size == detail::dynamic) all.resize(detail::numbers_of(y).size() + parameters);
    std::iota(all.begin(), all.end(), std::size_t{0});
    return detail::sensitivities_along(all, rhs, y, from, to, options, events...);
  } else {
    return {};
  }
}

template <class F, class State, detail::any_event... Events>
  requires std::is_class_v<F>
[[nodiscard]] ode_sensitivities_result<State, detail::traits_of<F>::parameters> integrate_sensitivities(
    F const& rhs, State const& y, detail::real_of_state<State> const& from, detail::real_of_state<State> const& to,
    Events const&... events) {
  return adomian::integrate_sensitivities(rhs, y, from, to, ode_options<detail::real_of_state<State>>{}, events...);
}

}  // namespace ADOMIAN_NAMESPACE
