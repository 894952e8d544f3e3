#pragma once

#include <adomian/integrate.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <functional>
#include <memory>
#include <string>
#include <utility>
#include <vector>

// Odeint copies its steppers before it has filled them.
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wuninitialized"
#if !defined(__clang__)
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif
#include <boost/numeric/odeint/integrate/integrate_adaptive.hpp>
#include <boost/numeric/odeint/stepper/generation.hpp>
#pragma GCC diagnostic pop

#if defined(ADOMIAN_BENCH_HEYOKA)
#include <heyoka/expression.hpp>
#include <heyoka/math.hpp>
#include <heyoka/taylor.hpp>
#endif

#include "race.hpp"

// Each integrator as a function from the state at time 0 to the state at time `span`.
namespace bench {

template <class State>
struct integrator {
  std::string name;
  std::function<State(State const&)> flow;
};

template <class State>
integrator<State> ours(std::string name, auto rhs, double span, adomian::ode_options<double> options = {}) {
  return {std::move(name), [=](State const& y) { return adomian::integrate(opaque(rhs), y, 0.0, span, options).y; }};
}

template <template <class...> class Stepper, class State, class T>
integrator<State> odeint(std::string name, auto rhs, double span, T tolerance) {
  return {std::move(name), [=](State const& start) {
            using numbers = std::array<T, std::tuple_size_v<State>>;
            numbers y;
            std::ranges::copy(start, y.begin());
            boost::numeric::odeint::integrate_adaptive(
                boost::numeric::odeint::make_controlled(tolerance, tolerance, Stepper<numbers, T>()),
                [&](numbers const& x, numbers& slope, T t) { slope = rhs(t, x); }, y, T{0}, T{span}, T{0.01});
            State end;
            std::ranges::transform(y, end.begin(), [](T x) { return static_cast<double>(x); });
            return end;
          }};
}

template <class State, class T>
using rkf78 = boost::numeric::odeint::runge_kutta_fehlberg78<State, T>;
template <class State, class T>
using dopri5 = boost::numeric::odeint::runge_kutta_dopri5<State, T>;

#if defined(ADOMIAN_BENCH_HEYOKA)
using equations = std::vector<std::pair<heyoka::expression, heyoka::expression>>;

// y is an array or a vector of the right size.
equations for_heyoka(auto const& rhs, auto y) {
  for (std::size_t i = 0; i < y.size(); ++i) y[i] = heyoka::expression(std::to_string(i).insert(0, 1, 'y'));
  auto const slopes = rhs(heyoka::time, y);
  equations all;
  for (std::size_t i = 0; i < y.size(); ++i) all.emplace_back(y[i], slopes[i]);
  return all;
}

// It compiles once, outside the timing. The name is its mode: "compact", "tuned", or else the default.
template <class State>
integrator<State> with_heyoka(std::string const& name, equations const& system, double span) {
  namespace kw = heyoka::kw;
  auto const solver = std::make_shared<heyoka::taylor_adaptive<double>>(
      system, std::vector<double>(system.size()), kw::compact_mode = name == "compact", kw::fast_math = name == "tuned",
      kw::slp_vectorize = name == "tuned");
  return {name, [=](State y) {
            solver->set_time(0);
            std::ranges::copy(y, solver->get_state_data());
            solver->propagate_until(span);
            std::ranges::copy(solver->get_state(), y.begin());
            return y;
          }};
}
#endif

template <class State>
entrant enter(integrator<State> const& who, State const& start) {
  return bench::enter(who.name, [flow = who.flow, start] { return flow(start); });
}

// Rounding makes one error a matter of luck, so it is the root mean square over nearby starts. The reference is
// Odeint's RKF78 in long double.
template <class State>
class judge {
 public:
  judge(auto rhs, State start, double span, std::size_t count = 24) {
    auto const reference = odeint<rkf78, State>("", rhs, span, 3e-20L);
    while (cases_.size() < count) {
      cases_.emplace_back(start, reference.flow(start));
      for (double& each : start) each *= 1.0001;
    }
  }

  [[nodiscard]] entrant enter(integrator<State> const& who) const {
    auto result = bench::enter(who, cases_[0].first);
    double sum = 0;
    for (auto const& [start, wanted] : cases_) {
      auto const found = who.flow(start);
      for (std::size_t i = 0; i < found.size(); ++i) sum += std::pow(found[i] - wanted[i], 2);
    }
    result.error = std::sqrt(sum / static_cast<double>(cases_.size()));
    return result;
  }

 private:
  std::vector<std::pair<State, State>> cases_;
};

}  // namespace bench
