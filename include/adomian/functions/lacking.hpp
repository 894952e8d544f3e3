#pragma once

#include <adomian/functions/algebra.hpp>

// The functions that a callable cannot use, each refused by name. Only argument-dependent lookup finds them, and they
// take their arguments by conversions, so they lose to any function of that name that the user or special.hpp gives.
namespace ADOMIAN_NAMESPACE::detail::lacking {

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

#define ADOMIAN_DETAIL_LACKING(f)                                                                         \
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

ADOMIAN_DETAIL_LACKING(assoc_laguerre)
ADOMIAN_DETAIL_LACKING(assoc_legendre)
ADOMIAN_DETAIL_LACKING(beta)
ADOMIAN_DETAIL_LACKING(comp_ellint_1)
ADOMIAN_DETAIL_LACKING(comp_ellint_2)
ADOMIAN_DETAIL_LACKING(comp_ellint_3)
ADOMIAN_DETAIL_LACKING(cyl_bessel_k)
ADOMIAN_DETAIL_LACKING(cyl_neumann)
ADOMIAN_DETAIL_LACKING(ellint_1)
ADOMIAN_DETAIL_LACKING(ellint_2)
ADOMIAN_DETAIL_LACKING(ellint_3)
ADOMIAN_DETAIL_LACKING(expint)
ADOMIAN_DETAIL_LACKING(hermite)
ADOMIAN_DETAIL_LACKING(laguerre)
ADOMIAN_DETAIL_LACKING(legendre)
ADOMIAN_DETAIL_LACKING(riemann_zeta)
ADOMIAN_DETAIL_LACKING(sph_bessel)
ADOMIAN_DETAIL_LACKING(sph_legendre)
ADOMIAN_DETAIL_LACKING(sph_neumann)
ADOMIAN_DETAIL_LACKING(fdim)
ADOMIAN_DETAIL_LACKING(fma)
ADOMIAN_DETAIL_LACKING(frexp)
ADOMIAN_DETAIL_LACKING(ilogb)
ADOMIAN_DETAIL_LACKING(ldexp)
ADOMIAN_DETAIL_LACKING(lerp)
ADOMIAN_DETAIL_LACKING(llrint)
ADOMIAN_DETAIL_LACKING(llround)
ADOMIAN_DETAIL_LACKING(logb)
ADOMIAN_DETAIL_LACKING(lrint)
ADOMIAN_DETAIL_LACKING(lround)
ADOMIAN_DETAIL_LACKING(modf)
ADOMIAN_DETAIL_LACKING(nearbyint)
ADOMIAN_DETAIL_LACKING(nextafter)
ADOMIAN_DETAIL_LACKING(nexttoward)
ADOMIAN_DETAIL_LACKING(remainder)
ADOMIAN_DETAIL_LACKING(remquo)
ADOMIAN_DETAIL_LACKING(rint)
ADOMIAN_DETAIL_LACKING(round)
ADOMIAN_DETAIL_LACKING(scalbln)
ADOMIAN_DETAIL_LACKING(scalbn)
ADOMIAN_DETAIL_LACKING(trunc)

#undef ADOMIAN_DETAIL_LACKING
#undef ADOMIAN_DETAIL_NEEDS_SPECIAL
#undef ADOMIAN_DETAIL_REFUSE

}  // namespace ADOMIAN_NAMESPACE::detail::lacking
