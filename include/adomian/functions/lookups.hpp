#pragma once

#include <adomian/functions/conditions.hpp>
#include <adomian/functions/splines.hpp>
#include <adomian/scalars/arithmetic.hpp>
#include <adomian/scalars/classify.hpp>
#include <adomian/scalars/number_traits.hpp>
#include <adomian/support/fail.hpp>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <memory>
#include <stdexcept>
#include <vector>

// The rules that read a table at order 0. The number of a piece passes between them as a number of the components'
// type.
namespace ADOMIAN_NAMESPACE::detail::rules {

// Self::at on each scalar, and Self::between on the ends of an interval. Each copy keeps the table alive.
template <class Self, class Real>
struct lookup : rational_rule {
  static constexpr bool looks_up = true;
  static constexpr bool linear = true;  // an algebra applies it through operator()
  static constexpr bool kinked = true;
  static constexpr bool stateless = false;

  std::shared_ptr<splines::pieces<Real> const> table;

  template <class T>
  T operator()(T const& x) const {
    positive::check_order<T>();
    [[maybe_unused]] auto const& self = static_cast<Self const&>(*this);
    if constexpr (elementwise<T>) {
      return detail::transform_elements([this](auto const& c) { return (*this)(c); }, x);
    } else if constexpr (!custom_order<T>) {
      static_assert(!exact_number<T>, "adomian: a table needs floating-point components");
      return detail::is_nan(x) ? x : self.at(x);
    } else if constexpr (has_primal<T>) {
      return detail::broadcast(scalar_t<T>((*this)(x.primal())), x);
    } else if constexpr (requires { T::order, x[0]; }) {
      return T((*this)(x[0]));
    } else if constexpr (requires { x.lower(), x.upper(), T::hull(x.lower(), x.upper()); }) {
      return self.template between<T>(x.lower(), x.upper());
    } else {
      static_assert(!custom_order<T>, "adomian: a table takes scalars, batches, arrays, series and intervals");
      return x;
    }
  }
};

// The piece that starts at or before x, where the knots are rounded as x is.
template <class Real>
struct piece_at : lookup<piece_at<Real>, Real> {
  template <class C>
  [[nodiscard]] C at(C const& x) const {
    std::vector<Real> const& knots = this->table->knots;
    if (auto const count = static_cast<C>(knots.size()); C(count + 1) == count) {
      fail<std::length_error>("adomian: the table has more knots than these components can count");
    }
    auto const before = [](C const& point, Real const& knot) { return point < detail::to_scalar<C>(knot); };
    return static_cast<C>(std::upper_bound(knots.begin(), knots.end(), x, before) - knots.begin());
  }

  // The knots are rounded to nearest, so one that is just above `low` may seem to be on it.
  template <class Interval, class C>
  [[nodiscard]] Interval between(C const& low, C const& high) const {
    C const far = std::numeric_limits<C>::infinity();
    bool const rounded = std::numeric_limits<C>::digits < std::numeric_limits<Real>::digits;
    return Interval::hull(at(rounded ? std::nextafter(low, -far) : low), at(high));
  }
};

// An entry of one column. A place outside it stands for the nearer end.
template <class Real>
struct entry_at : lookup<entry_at<Real>, Real> {
  std::vector<Real> const* column;

  template <class C>
  [[nodiscard]] C at(C const& place) const {
    return detail::to_scalar<C>((*column)[index(place)]);
  }

  template <class Interval, class C>
  [[nodiscard]] Interval between(C const& low, C const& high) const {
    auto const [least, most] = std::minmax_element(column->data() + index(low), column->data() + index(high) + 1);
    return Interval::hull(detail::to_scalar<Interval>(*least).lower(), detail::to_scalar<Interval>(*most).upper());
  }

 private:
  // To the nearest, since a solver may have moved it by a rounding.
  template <class C>
  [[nodiscard]] std::size_t index(C const& place) const {
    return static_cast<std::size_t>(
        std::clamp(static_cast<double>(place) + 0.5, 0.0, static_cast<double>(column->size() - 1)));
  }
};

}  // namespace ADOMIAN_NAMESPACE::detail::rules
