#pragma once

#include <adomian/functions/operators.hpp>
#include <adomian/functions/rule.hpp>
#include <adomian/scalars/arithmetic.hpp>
#include <adomian/scalars/number_traits.hpp>
#include <adomian/support/inline.hpp>

// conj, real, imag and norm. λ is real, so the first three act on each component: ū_λ = Σ ū_k λ^k.
namespace ADOMIAN_NAMESPACE::detail {

namespace rules {

// Applies Self::part(z) to each complex scalar of x, or Self::custom to a type whose traits know its parts. The result
// has the type of x.
template <class Self>
struct complex_part : exact_rule {
  static constexpr bool linear = true;
  static constexpr bool nonsmooth = true;

  template <class T>
  ADOMIAN_INLINE constexpr T operator()(T const& x) const {
    if constexpr (complex_number<T>) {
      return Self::part(x);
    } else if constexpr (custom_conjugate<T>) {
      return Self::custom(x);
    } else if constexpr (!complex_number<scalar_t<T>> && !custom_conjugate<scalar_t<T>>) {
      return Self::keeps_reals ? x : detail::constant_like(0, x);
    } else if constexpr (elementwise<T>) {
      return detail::transform_elements(*this, x);
    } else {
      return number_traits<T>::apply(applier<Self>{}, x);
    }
  }
};

struct conj : complex_part<conj> {
  static constexpr char const* name = "conj";
  static constexpr bool keeps_reals = true;
  template <class C>
  static constexpr C part(C const& z) {
    return C(z.real(), -z.imag());
  }
  template <class T>
  static constexpr T custom(T const& z) {
    return number_traits<T>::conj(z);
  }
};

struct real : complex_part<real> {
  static constexpr char const* name = "real";
  static constexpr bool keeps_reals = true;
  template <class C>
  static constexpr C part(C const& z) {
    return C(z.real(), real_t<C>(0));
  }
  template <class T>
  static constexpr T custom(T const& z) {
    return number_traits<T>::real(z);
  }
};

struct imag : complex_part<imag> {
  static constexpr char const* name = "imag";
  static constexpr bool keeps_reals = false;
  template <class C>
  static constexpr C part(C const& z) {
    return C(z.imag(), real_t<C>(0));
  }
  template <class T>
  static constexpr T custom(T const& z) {
    return number_traits<T>::imag(z);
  }
};

struct norm : exact_rule {
  static constexpr char const* name = "norm";
  static constexpr bool nonsmooth = true;
  static constexpr auto value(auto const& x) { return real{}(detail::times(x, conj{}(x))); }
  template <class X>
  static constexpr X expand(X const& x) {
    return X::apply(real{}, x * X::apply(conj{}, x));
  }
};

}  // namespace rules

ADOMIAN_DETAIL_UNARY(conj)
ADOMIAN_DETAIL_UNARY(real)
ADOMIAN_DETAIL_UNARY(imag)
ADOMIAN_DETAIL_UNARY(norm)

}  // namespace ADOMIAN_NAMESPACE::detail
