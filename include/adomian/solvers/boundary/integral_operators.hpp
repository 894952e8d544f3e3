#pragma once

#include <adomian/functions/linear.hpp>
#include <adomian/numbers/chebyshev_access.hpp>
#include <adomian/scalars/classify.hpp>
#include <adomian/solvers/boundary/kernel_operator.hpp>
#include <adomian/solvers/boundary/triangle.hpp>
#include <adomian/support/fail.hpp>
#include <concepts>
#include <initializer_list>
#include <stdexcept>
#include <type_traits>
#include <utility>
#include <vector>

// Linear operators with a kernel, on the functions of the interval [a, b] of x.
namespace ADOMIAN_NAMESPACE::detail {

struct unit_kernel {
  constexpr int operator()(auto const& /*x*/, auto const& /*t*/) const { return 1; }
};

// Over the triangles that reach from the diagonal to these `ends`.
template <class Real, class Kernel>
auto integral_operator(char const* name, chebyshev<Real> const& x, Kernel const& k, std::initializer_list<int> ends,
                       Real const& alpha, char const* refusal) {
  constexpr bool callable = std::is_invocable_r_v<Real, Kernel const&, Real const&, Real const&>;
  static_assert(callable, "adomian: write the kernel as [](double x, double t) { return ...; }, with a real result");
  auto const& on = chebyshev_access<Real>::interval_of(x);
  std::vector<triangle<Real>> parts;
  if constexpr (callable) {
    auto const real = [k](Real const& at, Real const& t) { return static_cast<Real>(k(at, t)); };
    for (int const end : ends) parts.emplace_back(on, real, end, alpha);
  }
  return linear_operator(name, kernel_operator<Real>(on, std::move(parts), refusal));
}

}  // namespace ADOMIAN_NAMESPACE::detail

namespace adomian {

// g ↦ ∫ from a to x of k(x, t) g(t) dt. k is only called with t <= x.
template <class Real, std::copy_constructible Kernel>
[[nodiscard]] auto volterra(chebyshev<Real> const& x, Kernel k) {
  return detail::integral_operator("volterra", x, k, {-1}, Real(0),
                                   "adomian: the kernel of volterra cannot be resolved: it must be finite and smooth "
                                   "for t <= x, with a degree under 1024. For a power of x - t, use abel");
}

// g ↦ ∫ from a to b of k(x, t) g(t) dt. k may have a kink or a jump at t = x, as a Green's function does.
template <class Real, std::copy_constructible Kernel>
[[nodiscard]] auto fredholm(chebyshev<Real> const& x, Kernel k) {
  return detail::integral_operator(
      "fredholm", x, k, {-1, 1}, Real(0),
      "adomian: the kernel of fredholm cannot be resolved: it must be finite and smooth on each side of t = x, with a "
      "degree under 1024");
}

// g ↦ ∫ from a to x of k(x, t) g(t) / (x - t)^alpha dt. The result has a factor (x - a)^(1 - alpha), so x needs a root.
template <class Real, std::copy_constructible Kernel = detail::unit_kernel>
[[nodiscard]] auto abel(chebyshev<Real> const& x, std::type_identity_t<Real> const& alpha = Real(1) / 2,
                        Kernel k = {}) {
  if (!(alpha < 1) || !detail::is_finite(alpha)) {
    detail::fail<std::invalid_argument>("adomian: the exponent of abel must be under 1, or the integral diverges");
  }
  return detail::integral_operator("abel", x, k, {-1}, alpha,
                                   "adomian: the kernel of abel cannot be resolved: for an exponent p / m, make x by "
                                   "chebyshev<>::variable(a, b, m), and let k be finite and smooth for t <= x");
}

}  // namespace adomian
