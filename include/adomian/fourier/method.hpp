#pragma once

#include <adomian/calls/polynomials.hpp>
#include <adomian/fourier/black_box.hpp>
#include <adomian/fourier/circle.hpp>
#include <adomian/fourier/quadrature.hpp>
#include <adomian/fourier/sampled.hpp>
#include <adomian/fourier/search.hpp>
#include <adomian/scalars/fast_math.hpp>
#include <adomian/support/fail.hpp>
#include <adomian/trace/callable.hpp>
#include <array>
#include <complex>
#include <concepts>
#include <cstddef>
#include <limits>
#include <span>
#include <stdexcept>
#include <tuple>
#include <type_traits>
#include <vector>

// method::fourier: Cauchy's integral for A_k by the trapezoidal rule. The formula numbers here, such as (4.8) and
// (6.12) for that integral, are those of docs/paper.md.
namespace ADOMIAN_NAMESPACE {

namespace detail {

struct fourier_method : method_tag {
  fourier_settings settings;
  [[nodiscard]] constexpr fourier_method operator()(fourier_settings const& chosen) const { return {{}, chosen}; }
};

// The same method, with error estimates in its result.
struct estimating_method : method_tag {
  fourier_settings settings;
};

template <class Values, class Errors>
struct estimated {
  Values polynomials;
  Errors errors;
  bool converged = true;
};

namespace fourier {

// A callable that takes std::complex but is not generic, so that only its results can be seen.
template <class F, class T, std::size_t Arity>
concept black_box = !requires { typename result_t<F, sampled<T>, Arity>; } &&
                    requires { typename result_t<F, std::complex<real_t<T>>, Arity>; };

template <class F, class T, std::size_t Arity>
constexpr result_layout outputs() {
  constexpr bool floating = std::floating_point<real_t<T>> && std::same_as<T, scalar_t<T>>;
  static_assert(floating,
                "adomian: method::fourier needs float, double, long double or std::complex components: use "
                "method::recurrence");
  if constexpr (floating) {
    if constexpr (black_box<F, T, Arity>) {
      using C = std::complex<real_t<T>>;
      constexpr result_layout shape = layout_of_result<sampled<C>>(std::type_identity<result_t<F, C, Arity>>{});
      static_assert(shape.valid, "adomian: the callable must return a value, or a std::array or std::tuple of values");
      return shape;
    } else if constexpr (check_callable<F, sampled<T>, Arity>()) {
      return outputs_of<F, sampled<T>, Arity>;
    }
  }
  return {.valid = false, .single = true};
}

// The outputs of a black box, called at one point after another.
template <class C, std::size_t Arity, class F>
std::vector<samples> call_at_each_node(F& f, std::vector<samples> const& variables) {
  std::size_t const nodes = variables[0].size();
  std::vector<samples> result;
  std::vector<C> x(variables.size());
  for (std::size_t i = 0; i < nodes; ++i) {
    for (std::size_t v = 0; v < x.size(); ++v) x[v] = narrowed<C>(variables[v][i]);
    std::size_t next = 0;
    for_each_output<sampled<C>>(detail::call_with<Arity>(f, x), [&](auto const& y) {
      if (next == result.size()) result.emplace_back(nodes, undefined);
      result[next++][i] = detail::to_scalar<point>(y);
    });
  }
  return result;
}

template <class T, std::size_t Arity, class F>
std::vector<samples> sample(F& f, evaluation& run, std::vector<samples> const& variables) {
  std::vector<samples> result;
  if constexpr (black_box<F, T, Arity>) {
    auto const call = [&](std::vector<samples> const& x) {
      return fourier::call_at_each_node<std::complex<real_t<T>>, Arity>(f, x);
    };
    result = fourier::sample_black_box(call, run, variables, std::numeric_limits<real_t<T>>::epsilon());
  } else {
    std::vector<sampled<T>> x;
    x.reserve(variables.size());
    for (samples const& each : variables) x.emplace_back(&run, each);
    for_each_output<sampled<T>>(detail::call_with<Arity>(f, x),
                                [&](sampled<T> const& y) { result.push_back(y.values(run)); });
  }
  return result;
}

template <class T, std::size_t Order, result_layout Outputs>
auto empty_result([[maybe_unused]] std::size_t outputs, [[maybe_unused]] std::size_t count) {
  if constexpr (Order == dynamic) {
    return run_time_result<T, Outputs>(outputs, count);
  } else {
    return fixed_result<T, Order, Outputs>{};
  }
}

template <std::size_t Order, std::size_t Arity, class F, class T>
auto estimate(fourier_settings const& settings, F& f, std::span<std::span<T const> const> u, std::size_t count) {
  using R = real_t<T>;
  constexpr result_layout shape = fourier::outputs<F, T, Arity>();
  using result_type =
      estimated<decltype(empty_result<T, Order, shape>(0, 0)), decltype(empty_result<R, Order, shape>(0, 0))>;
  if constexpr (shape.valid) {
    detail::refuse_finite_math<T>();
    constexpr wide result_epsilon = std::numeric_limits<R>::epsilon();
    problem given{{},
                  [&](evaluation& run, std::vector<samples> const& x) { return fourier::sample<T, Arity>(f, run, x); },
                  black_box<F, T, Arity> ? result_epsilon : std::numeric_limits<wide>::epsilon(),
                  result_epsilon,
                  black_box<F, T, Arity>};
    for (std::span<T const> const each : u) given.components.emplace_back(each.data(), each.data() + count);
    auto const found = fourier::quadrature<!complex_number<T>>(given, settings);
    result_type result{empty_result<T, Order, shape>(found.size(), count),
                       empty_result<R, Order, shape>(found.size(), count)};
    for (std::size_t i = 0; i < found.size(); ++i) {
      for (std::size_t k = 0; k < count; ++k) {
        T const value = narrowed<T>(found[i][k].value);
        output_at<shape.single>(result.polynomials, i)[k] = value;
        output_at<shape.single>(result.errors, i)[k] = static_cast<R>(found[i][k].error);
        result.converged = result.converged && detail::is_finite(value);
      }
    }
    return result;
  } else {
    return result_type{};
  }
}

}  // namespace fourier

template <std::size_t Order, class F, class T, std::same_as<T>... Rest>
auto compute(estimating_method const& method, F& f, T const* u, Rest const*... v) {
  constexpr std::size_t arity = 1 + sizeof...(v);
  std::array<std::span<T const>, arity> const all{std::span(u, Order + 1), std::span(v, Order + 1)...};
  return fourier::estimate<Order, arity, F, T>(method.settings, f, all, Order + 1);
}

template <std::size_t Arity, class F, class T>
auto compute_at_run_time(estimating_method const& method, F& f, std::span<std::span<T const> const> u,
                         std::size_t count) {
  return fourier::estimate<dynamic, Arity>(method.settings, f, u, count);
}

template <std::size_t Order, class F, class T, std::same_as<T>... Rest>
auto compute(fourier_method const& method, F& f, T const* u, Rest const*... v) {
  return detail::compute<Order>(estimating_method{{}, method.settings}, f, u, v...).polynomials;
}

template <std::size_t Arity, class F, class T>
auto compute_at_run_time(fourier_method const& method, F& f, std::span<std::span<T const> const> u, std::size_t count) {
  return detail::compute_at_run_time<Arity>(estimating_method{{}, method.settings}, f, u, count).polynomials;
}

}  // namespace detail

// polynomials(), with an estimate of each one's absolute error: .polynomials, .errors and .converged.
template <class F, detail::components U, detail::components... V>
[[nodiscard]] auto polynomials_with_errors(detail::fourier_method const& method, F&& f, U const& u, V const&... v) {
  return adomian::polynomials(detail::estimating_method{{}, method.settings}, f, u, v...);
}

}  // namespace ADOMIAN_NAMESPACE

namespace adomian::method {
// method::fourier({.radius = 0.5, .points = 64}) fixes either or both.
inline constexpr detail::fourier_method fourier{};
}  // namespace adomian::method

// The operator T = Σ (k + 1) u_(k+1) ∂/∂u_k by quadrature, (4.9) and (6.13). It is A_1 of the callable in the variables
// v_k = u_k + (k + 1) u_(k+1) λ.
namespace ADOMIAN_NAMESPACE {

namespace detail {

// Hands a flat list of variables to `f` as one range for each of U.
template <class F, class... U>
struct regrouped {
  template <class X, class R>
  using range = std::conditional_t<fixed_length<R> == dynamic, std::vector<X>,
                                   std::array<X, fixed_length<R> == dynamic ? 1 : fixed_length<R> - 1>>;
  F& f;

  template <class X>
  auto operator()(std::vector<X> const& flat) const -> typename result_on<F, X, range<X, U>...>::type {
    std::size_t const length = flat.size() / sizeof...(U);
    X const* next = flat.data();
    auto const fill = [&](auto& v) {
      if constexpr (requires { v.resize(length); }) v.resize(length);
      for (X& each : v) each = *next++;
    };
    auto const call = [&](auto&&... v) {
      (fill(v), ...);
      return detail::call_on<X>(f, v...);
    };
    return std::apply(call, std::tuple<range<X, U>...>{});
  }
};

}  // namespace detail

// T(a) at u_0..u_(n+1), where `a` takes the range u_0..u_n of each variable. NaN if the quadrature cannot converge.
template <class F, detail::components U, detail::components... V>
[[nodiscard]] auto operator_t(F&& a, U const& u, V const&... v) {
  using T = detail::component_t<U>;
  static_assert(detail::fixed_length<U> != 1, "adomian: T of a function of u_0..u_n needs u_0..u_(n+1)");
  if constexpr (detail::check_components<U, V...>() && detail::fixed_length<U> != 1) {
    std::array<std::span<T const>, 1 + sizeof...(V)> const variables{u, v...};
    std::size_t const count = detail::common_length(variables);
    if (count == 1) detail::fail<std::invalid_argument>("adomian: T of a function of u_0..u_n needs u_0..u_(n+1)");
    std::vector<std::array<T, 2>> lines;
    for (std::span<T const> const each : variables) {
      for (std::size_t k = 1; k < count; ++k) {
        lines.push_back({each[k - 1], each[k] * static_cast<detail::real_t<T>>(k)});
      }
    }
    return adomian::polynomial<1>(method::fourier, detail::regrouped<std::remove_reference_t<F>, U, V...>{a}, lines);
  }
}

}  // namespace ADOMIAN_NAMESPACE
