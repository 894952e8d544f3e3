#pragma once

#include <adomian/functions/conditions.hpp>
#include <adomian/functions/jumps.hpp>
#include <adomian/functions/lookups.hpp>
#include <adomian/functions/rule.hpp>
#include <adomian/scalars/arithmetic.hpp>
#include <concepts>
#include <cstddef>
#include <iterator>
#include <memory>
#include <type_traits>
#include <utility>
#include <vector>

// Functions given by their values at knots.
namespace ADOMIAN_NAMESPACE::detail {

template <class Real>
concept table_number = testable_number<Real> && std::same_as<Real, real_t<Real>>;

template <class Range>
using tabulated_t = std::remove_cvref_t<decltype(*std::begin(std::declval<Range const&>()))>;

// Whole numbers make a table of double.
template <class Knots, class Values, class Common = std::common_type_t<tabulated_t<Knots>, tabulated_t<Values>>>
using table_number_for = std::conditional_t<std::integral<Common>, double, Common>;

template <class Range, class Real>
concept column_of = std::constructible_from<Real, tabulated_t<Range>>;

// Copies share the data, which never changes.
template <class Real, std::size_t Degree>
class tabulated {
 public:
  template <column_of<Real> Knots = std::vector<Real>, column_of<Real> Values = std::vector<Real>>
  tabulated(Knots const& knots, Values const& values)
      : pieces_(std::make_shared<splines::pieces<Real> const>(splines::fit<Degree>(copy(knots), copy(values)))) {}

  // There is no move, which would leave a table without data.
  tabulated(tabulated const&) = default;
  tabulated& operator=(tabulated const&) = default;
  ~tabulated() = default;

  template <argument X>
  [[nodiscard]] X operator()(X const& x) const {
    auto const read = [&](std::vector<Real> const& column, X const& place) {
      return detail::dispatch(rules::entry_at<Real>{{{}, pieces_}, &column}, place);
    };
    auto const start = [&](X const& piece) { return read(pieces_->knots, detail::minus(piece, one_like(x))); };
    // If x starts at a knot and decreases, it is in the piece below. That choice holds until x reaches the other end.
    X const found = detail::dispatch(rules::piece_at<Real>{{{}, pieces_}}, x);
    X const below = detail::positive(detail::minus(start(found), x));
    X piece = detail::minus(found, below);
    if constexpr (makes_graph<X>) piece = detail::valid_until(piece, x - start(piece + 1 - below));

    X const offset = detail::minus(x, start(piece));
    X sum = read(pieces_->terms[Degree], piece);
    for (std::size_t j = Degree; j-- > 0;)
      sum = detail::plus(detail::times(sum, offset), read(pieces_->terms[j], piece));
    return sum;
  }

  [[nodiscard]] Real operator()(std::integral auto x) const { return (*this)(static_cast<Real>(x)); }

 private:
  template <class Range>
  static std::vector<Real> copy(Range const& from) {
    std::vector<Real> result;
    for (auto const& each : from)
      result.push_back(static_cast<Real>(each));  // NOLINT(performance-inefficient-vector-operation)
    return result;
  }

  template <class X>
  static X one_like([[maybe_unused]] X const& x) {
    if constexpr (algebra<X>) {
      return 1;
    } else {
      return detail::constant_like(1, x);
    }
  }

  std::shared_ptr<splines::pieces<Real> const> pieces_;
};

}  // namespace ADOMIAN_NAMESPACE::detail

namespace adomian {

// Straight lines between the points (knots[i], values[i]). Outside the knots it keeps the value at the nearer end.
template <detail::table_number Real = double>
struct linear_table : detail::tabulated<Real, 1> {
  using detail::tabulated<Real, 1>::tabulated;
};

// The not-a-knot cubic spline through them, and the same outside.
template <detail::table_number Real = double>
struct cubic_table : detail::tabulated<Real, 3> {
  using detail::tabulated<Real, 3>::tabulated;
};

template <class Knots = std::vector<double>, class Values = std::vector<double>>
linear_table(Knots const&, Values const&) -> linear_table<detail::table_number_for<Knots, Values>>;

template <class Knots = std::vector<double>, class Values = std::vector<double>>
cubic_table(Knots const&, Values const&) -> cubic_table<detail::table_number_for<Knots, Values>>;

}  // namespace adomian
