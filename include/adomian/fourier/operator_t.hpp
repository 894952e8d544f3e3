#pragma once

#include <adomian/calls/polynomials.hpp>
#include <adomian/fourier/method.hpp>
#include <adomian/support/fail.hpp>
#include <adomian/trace/callable.hpp>
#include <array>
#include <cstddef>
#include <span>
#include <stdexcept>
#include <tuple>
#include <type_traits>
#include <vector>

// The operator T by quadrature, (4.9) and (6.13): A_1 of the callable in the variables v_k = u_k + (k + 1) u_(k+1) λ.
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
    return std::apply([&](auto&&... v) { return (fill(v), ...), detail::call_on<X>(f, v...); },
                      std::tuple<range<X, U>...>{});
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
      for (std::size_t k = 1; k < count; ++k)
        lines.push_back({each[k - 1], each[k] * static_cast<detail::real_t<T>>(k)});
    }
    return adomian::polynomial<1>(method::fourier, detail::regrouped<std::remove_reference_t<F>, U, V...>{a}, lines);
  }
}

}  // namespace ADOMIAN_NAMESPACE
