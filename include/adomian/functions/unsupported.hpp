#pragma once

#include <adomian/functions/algebra.hpp>

// The functions that a callable cannot use, each refused by name. Only argument-dependent lookup finds them, and they
// take their arguments by conversions, so they lose to any function of that name that the user or special.hpp gives.
namespace ADOMIAN_NAMESPACE::detail::unsupported {

struct anything {
  constexpr anything() = default;
  template <class V>
  constexpr anything(V const& /*ignored*/) {}
};

template <class...>
inline constexpr bool exists = false;

// The first overload is a better match than std::f(long double), to which a traced value converts.
#define ADOMIAN_DETAIL_REFUSE(f, message)                             \
  template <class X, class T>                                         \
  auto f(algebra_base<X, T> const& x, anything = {}, anything = {}) { \
    static_assert(exists<X>, message);                                \
    return static_cast<X const&>(x);                                  \
  }                                                                   \
  template <class Never = void>                                       \
  auto f(anything, anything = {}, anything = {}) {                    \
    static_assert(exists<Never>, message);                            \
    return 0;                                                         \
  }

#define ADOMIAN_DETAIL_NEEDS_SPECIAL(f) ADOMIAN_DETAIL_REFUSE(f, "adomian: for " #f " include <adomian/special.hpp>")

#define ADOMIAN_DETAIL_UNSUPPORTED(f)                                                                     \
  ADOMIAN_DETAIL_REFUSE(f, "adomian: the library has no " #f                                              \
                           ": write it with the functions that it has, or give adomian::function a rule " \
                           "for it (docs/extending.md)")

ADOMIAN_DETAIL_NEEDS_SPECIAL(tgamma)
ADOMIAN_DETAIL_NEEDS_SPECIAL(lgamma)
ADOMIAN_DETAIL_NEEDS_SPECIAL(digamma)
ADOMIAN_DETAIL_NEEDS_SPECIAL(lambert_w0)
ADOMIAN_DETAIL_NEEDS_SPECIAL(cyl_bessel_j)
ADOMIAN_DETAIL_NEEDS_SPECIAL(cyl_bessel_i)
ADOMIAN_DETAIL_NEEDS_SPECIAL(sigmoid)
ADOMIAN_DETAIL_NEEDS_SPECIAL(exprel)
ADOMIAN_DETAIL_NEEDS_SPECIAL(sinc)

ADOMIAN_DETAIL_UNSUPPORTED(assoc_laguerre)
ADOMIAN_DETAIL_UNSUPPORTED(assoc_legendre)
ADOMIAN_DETAIL_UNSUPPORTED(beta)
ADOMIAN_DETAIL_UNSUPPORTED(comp_ellint_1)
ADOMIAN_DETAIL_UNSUPPORTED(comp_ellint_2)
ADOMIAN_DETAIL_UNSUPPORTED(comp_ellint_3)
ADOMIAN_DETAIL_UNSUPPORTED(cyl_bessel_k)
ADOMIAN_DETAIL_UNSUPPORTED(cyl_neumann)
ADOMIAN_DETAIL_UNSUPPORTED(ellint_1)
ADOMIAN_DETAIL_UNSUPPORTED(ellint_2)
ADOMIAN_DETAIL_UNSUPPORTED(ellint_3)
ADOMIAN_DETAIL_UNSUPPORTED(expint)
ADOMIAN_DETAIL_UNSUPPORTED(hermite)
ADOMIAN_DETAIL_UNSUPPORTED(laguerre)
ADOMIAN_DETAIL_UNSUPPORTED(legendre)
ADOMIAN_DETAIL_UNSUPPORTED(riemann_zeta)
ADOMIAN_DETAIL_UNSUPPORTED(sph_bessel)
ADOMIAN_DETAIL_UNSUPPORTED(sph_legendre)
ADOMIAN_DETAIL_UNSUPPORTED(sph_neumann)
ADOMIAN_DETAIL_UNSUPPORTED(fdim)
ADOMIAN_DETAIL_UNSUPPORTED(fma)
ADOMIAN_DETAIL_UNSUPPORTED(frexp)
ADOMIAN_DETAIL_UNSUPPORTED(ilogb)
ADOMIAN_DETAIL_UNSUPPORTED(ldexp)
ADOMIAN_DETAIL_UNSUPPORTED(lerp)
ADOMIAN_DETAIL_UNSUPPORTED(llrint)
ADOMIAN_DETAIL_UNSUPPORTED(llround)
ADOMIAN_DETAIL_UNSUPPORTED(logb)
ADOMIAN_DETAIL_UNSUPPORTED(lrint)
ADOMIAN_DETAIL_UNSUPPORTED(lround)
ADOMIAN_DETAIL_UNSUPPORTED(modf)
ADOMIAN_DETAIL_UNSUPPORTED(nearbyint)
ADOMIAN_DETAIL_UNSUPPORTED(nextafter)
ADOMIAN_DETAIL_UNSUPPORTED(nexttoward)
ADOMIAN_DETAIL_UNSUPPORTED(remainder)
ADOMIAN_DETAIL_UNSUPPORTED(remquo)
ADOMIAN_DETAIL_UNSUPPORTED(rint)
ADOMIAN_DETAIL_UNSUPPORTED(round)
ADOMIAN_DETAIL_UNSUPPORTED(scalbln)
ADOMIAN_DETAIL_UNSUPPORTED(scalbn)
ADOMIAN_DETAIL_UNSUPPORTED(trunc)

#undef ADOMIAN_DETAIL_UNSUPPORTED
#undef ADOMIAN_DETAIL_NEEDS_SPECIAL
#undef ADOMIAN_DETAIL_REFUSE

}  // namespace ADOMIAN_NAMESPACE::detail::unsupported
