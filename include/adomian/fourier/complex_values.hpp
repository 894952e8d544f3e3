#pragma once

#include <adomian/fourier/circle.hpp>
#include <adomian/functions/all.hpp>
#include <cmath>
#include <complex>
#include <concepts>

// The library's functions of one argument, off the real axis.
namespace ADOMIAN_NAMESPACE::detail::fourier {

// The library's functions that <complex> has too.
template <class Rule>
concept in_std_complex = has_facts<Rule> && has_overload<Rule, point>;

// The library's other functions. Unlike a user's, they are sure to take long double.
template <class Rule>
concept real_only = has_facts<Rule> && !in_std_complex<Rule>;

// The function at z, on the branch that it has at `from`. So a cut of log or sqrt that passes near is no obstacle.
template <class Rule>
point continued([[maybe_unused]] point const& from, point const& z) {
  point const principal = Rule::found(z);
  if constexpr (Rule::facts.in_plane == singularities::logarithmic || std::same_as<Rule, rules::sqrt>) {
    bool const crossed =
        from.real() < 0 && z.real() < 0 && from.imag() != 0 && std::signbit(from.imag()) != std::signbit(z.imag());
    if (crossed && std::same_as<Rule, rules::sqrt>) return -principal;
    if (crossed) return principal + point(0, std::copysign(2 * Rule::found(point(-1)).imag(), from.imag()));
  }
  return principal;
}

template <class T>
T narrowed(point const& z) {
  if constexpr (complex_number<T>) {
    return detail::to_scalar<T>(z);
  } else {
    return static_cast<T>(z.real());
  }
}

}  // namespace ADOMIAN_NAMESPACE::detail::fourier
