#pragma once

#include <adomian/interpreted/series_view.hpp>
#include <adomian/numbers/magnitudes.hpp>
#include <adomian/numbers/summation.hpp>
#include <adomian/scalars/classify.hpp>
#include <adomian/scalars/fast_math.hpp>
#include <adomian/scalars/limits.hpp>
#include <adomian/scalars/pack.hpp>
#include <adomian/solvers/ode/step_control.hpp>
#include <adomian/support/index.hpp>
#include <adomian/support/inline.hpp>
#include <adomian/trace/switches.hpp>
#include <cstddef>

// The tables of Taylor coefficients on which all stages of a step work. V is a real number, or a vector that holds one
// trajectory of an ensemble in each lane. A comparison of V's is a bool, or a mask with one truth for each lane.
namespace ADOMIAN_NAMESPACE::detail {

// A table has a row for each order and a column for each series. The columns are, in this order:
//  - the real numbers that make up the state;
//  - the user's event functions;
//  - the switches, whose roots are the places where f changes branch (trace/switches.hpp);
//  - the arguments of saturating functions, such as tanh, which are flat far from zero. These lack the last order;
//  - for a state that carries derivatives, those of the last three kinds once more, with their derivatives.
// As a template argument it holds what is known at compile time, and `dynamic` for the rest.
struct table_layout {
  std::size_t states = dynamic;
  std::size_t first_switch = dynamic;
  std::size_t controlled = dynamic;  // the states, the events and the switches: all series whose error is controlled
  std::size_t saturating = dynamic;  // the number of such arguments
  std::size_t width = dynamic;       // all columns
  std::size_t stride = dynamic;      // the width, padded to whole blocks
  std::size_t block = 1;             // the number of neighbouring columns that are worked on as one vector
};

// Beside orders 0..order + 1, a table has the four rows that `trajectory` names.
constexpr std::size_t rows_in_table(std::size_t order) { return order + 6; }

// An expansion to order 1 writes three rows. Two more hold what is computed from it.
inline constexpr std::size_t scratch_rows = 5;

constexpr std::size_t rows_in_trajectory(std::size_t order) { return 2 * rows_in_table(order) + scratch_rows; }

// Where a trajectory is, and how its tables are to be read.
template <class V>
struct expansion_point {
  compensated<V> time{};
  decltype(one_for_each_order<V>(0)) factors;  // unit / (k + 1), the factor that integrates order k
  V inverse_unit{};
  std::size_t current_offset = 0;  // of the current table among the cells; the two tables take turns
  bool expanded = false;           // whether the current table holds the series here, and not just the state
};

// Fills a table with the series through the state in its row 0. This is all that a step knows of the user's callables.
template <class V>
struct expand_function {
  void* expander;
  void (*call)(void* expander, V* table, V const* time, V const* factors, std::size_t order);
};

// P(h) - P(0) and P'(h) of a step's polynomial P.
template <class V>
struct step_end {
  V change, slope;
};

// Horner's rule in four interleaved chains, because the next step waits for the result.
template <class Series, class V = typename Series::value_type>
ADOMIAN_INLINE step_end<V> evaluate_step(Series c, std::size_t order, V const& h) {
  V const h2 = h * h;
  V const h4 = h2 * h2;
  V value[4] = {c[order - 3], c[order - 2], c[order - 1], c[order]};
  V slope[4] = {};
  for (std::size_t k = order - 4; k != 0; k -= 4) {
    repeat<4>([&](auto r) ADOMIAN_INLINE_LAMBDA {
      slope[r] = slope[r] * h4 + value[r];
      value[r] = value[r] * h4 + c[k - 3 + r];
    });
  }
  V const outer = (4 * value[3] * h + 3 * value[2]) * h2 + (2 * value[1] * h + value[0]);
  V const inner = (slope[3] * h + slope[2]) * h2 + (slope[1] * h + slope[0]);
  return {V(((value[3] * h + value[2]) * h2 + value[1] * h) * h + value[0] * h), V(outer + 4 * h4 * inner)};
}

// A view of two tables and some scratch rows. The current table holds the series at the current time. The other holds
// those at the trial point during a step, and those at the step's start after it. Like std::span, a const view can
// change what it refers to.
//
// The fast step uses a view with a Known layout. All other code takes trajectory<T>, and is compiled once for each T.
template <class V, table_layout Known = table_layout{}>
class trajectory {
 public:
  step_control<scalar_t<V>> const& control;
  expansion_point<V>& point;

  ADOMIAN_INLINE trajectory(step_control<scalar_t<V>> const& settings, expansion_point<V>& at,
                            table_layout const& layout, V* cells, expand_function<V> expand)
      : control(settings), point(at), layout_(layout), cells_(cells), expand_(expand) {}

  [[nodiscard]] ADOMIAN_INLINE std::size_t states() const { return known_or(Known.states, layout_.states); }
  [[nodiscard]] ADOMIAN_INLINE std::size_t controlled_columns() const {
    return known_or(Known.controlled, layout_.controlled);
  }
  [[nodiscard]] ADOMIAN_INLINE std::size_t stride() const { return known_or(Known.stride, layout_.stride); }
  [[nodiscard]] std::size_t first_switch() const { return layout_.first_switch; }
  [[nodiscard]] std::size_t width() const { return layout_.width; }
  [[nodiscard]] ADOMIAN_INLINE std::size_t end_of_saturating() const {
    return controlled_columns() + known_or(Known.saturating, layout_.saturating);
  }

  // The low parts of the state, which is a compensated sum.
  [[nodiscard]] ADOMIAN_INLINE std::size_t low_row() const { return control.order + 2; }

  // The left derivatives and the left limits: what the polynomials of the step to this point gave at its end.
  [[nodiscard]] ADOMIAN_INLINE std::size_t arrival_slope_row() const { return control.order + 3; }
  [[nodiscard]] ADOMIAN_INLINE std::size_t arrival_value_row() const { return control.order + 4; }

  // The largest size that each event function and switch has had so far.
  [[nodiscard]] ADOMIAN_INLINE std::size_t peak_row() const { return control.order + 5; }

  [[nodiscard]] ADOMIAN_INLINE std::size_t table_size() const { return rows_in_table(control.order) * stride(); }
  [[nodiscard]] ADOMIAN_INLINE V* current() const { return cells_ + point.current_offset; }
  [[nodiscard]] ADOMIAN_INLINE V* other() const { return cells_ + (table_size() - point.current_offset); }
  [[nodiscard]] V* scratch(std::size_t k = 0) const { return cells_ + 2 * table_size() + k * stride(); }

  // Row k and column i of the current table.
  [[nodiscard]] ADOMIAN_INLINE V& at(std::size_t k, std::size_t i) const { return current()[k * stride() + i]; }

  // The series in column i of a table, or those in Width neighbouring columns as a series of vectors.
  template <std::size_t Width = 1, class Cell>
  [[nodiscard]] ADOMIAN_INLINE series_view<Cell, Width, unbounded, std::size_t> series(Cell* table,
                                                                                       std::size_t i) const {
    return {table + i, stride()};
  }

  [[nodiscard]] ADOMIAN_INLINE V const& time() const { return point.time.sum; }
  [[nodiscard]] ADOMIAN_INLINE V const& unit() const { return point.factors[0]; }
  [[nodiscard]] ADOMIAN_INLINE V units_until(V const& target) const {
    return point.time.until(target) * point.inverse_unit;
  }

  // The current table must be expanded anew after this.
  ADOMIAN_ONE_COPY void set_unit(V const& unit) const {
    point.inverse_unit = 1 / unit;
    for (std::size_t k = 0; k < point.factors.size(); ++k) point.factors[k] = unit / static_cast<scalar_t<V>>(k + 1);
  }

  // A shorter step is lost in the rounding of the time.
  [[nodiscard]] ADOMIAN_INLINE V minimum_step() const {
    using limits = limits_of<scalar_t<V>>;
    return V(2 * limits::epsilon() * detail::absolute(time()) + limits::min()) * detail::absolute(point.inverse_unit);
  }

  // The step nearest to h that ends at a time which the type holds exactly, so that f sees the true time.
  [[nodiscard]] ADOMIAN_INLINE V representable_step(V const& h) const {
    return units_until(detail::rounded<V>(time() + h * unit()));
  }

  [[nodiscard]] ADOMIAN_INLINE compensated<V> time_after(V const& h) const { return point.time.plus(h * unit()); }

  // The order is 1, which only evaluates f, or that of the steps.
  ADOMIAN_INLINE void expand(V* table, V const& t, std::size_t order) const {
    expand_.call(expand_.expander, table, &t, point.factors.data(), order);
  }

  void expand_current() const {
    expand(current(), time(), control.order);
    point.expanded = true;
  }

  [[nodiscard]] ADOMIAN_ONE_COPY bool all_finite(V const* table, std::size_t rows, std::size_t columns) const {
    bool all = true;
    for (std::size_t k = 0; k < rows; ++k) {
      for (std::size_t i = 0; i < columns; ++i) all &= is_finite(table[k * stride() + i]);
    }
    return all;
  }

  // Σ |c_k| h^k over 1 <= k <= last, which bounds how far a current series moves within a step.
  [[nodiscard]] ADOMIAN_INLINE V variation_bound(std::size_t i, V const& h, std::size_t last) const {
    V sum{};
    for (std::size_t k = last; k > 0; --k) sum = (sum + detail::absolute(at(k, i))) * h;
    return sum;
  }

  // Whether an event function or a switch stays well clear of zero within a step.
  [[nodiscard]] ADOMIAN_INLINE auto excludes_root(std::size_t i, V const& h) const {
    constexpr int clearance = 64;  // it keeps one part in this many of its value, which is far more than rounding
    return variation_bound(i, h, control.order) * clearance < detail::absolute(at(0, i)) * (clearance - 1);
  }

  // Whether an argument is so large that the series of its function is flat, and gives no warning of a change ahead.
  [[nodiscard]] ADOMIAN_INLINE auto is_saturated(std::size_t i) const {
    return detail::absolute(at(0, i)) > saturation;
  }

  // A saturated argument may move by half its size. Its function then changes most at the end of the step, where the
  // defect is checked.
  [[nodiscard]] ADOMIAN_INLINE auto moves_too_far(std::size_t i, V const& h) const {
    return 2 * variation_bound(i, h, control.order - 1) > detail::absolute(at(0, i));
  }

  // Writes the point that a step of h reaches into the other table, Block columns at a time.
  template <std::size_t Block>
  ADOMIAN_INLINE void evaluate_trial(V const& h) const {
    using lanes = pack<V, Block>;
    V* const from = current();
    V* const to = other();
    // The first test is implied by the second, but lets the compiler unroll the loop where only the states are known.
    for (std::size_t i = 0; i < states() || i < controlled_columns(); i += Block) {
      auto const c = series<Block>(from, i);
      auto const end = detail::evaluate_step(c, control.order, in_each_lane<Block>(h));
      auto const y = compensated<lanes>{c[0], c[low_row()]}.plus(end.change);
      series<Block>(to, i).store(0, y.sum);
      series<Block>(to, i).store(low_row(), y.low);
      series<Block>(to, i).store(arrival_slope_row(), end.slope);
    }
    for (std::size_t i = states(); i < controlled_columns(); ++i) {
      to[arrival_value_row() * stride() + i] = to[i];
      to[low_row() * stride() + i] = V{};
      to[peak_row() * stride() + i] = detail::larger(from[peak_row() * stride() + i], detail::absolute(from[i]));
    }
  }

  // By how much the error of an expanded trial in column i exceeds the tolerance; NaN if the trial is not finite.
  // Coefficient 1 at the trial point is f there, so its difference from the slope of arrival is the step's defect. That
  // grows as h^order, and so its integral over the step is h / (order + 1) times its value at the end. The two noise
  // levels are differences that rounding explains.
  template <std::size_t Width = 1, class W = pack<V, Width>>
  [[nodiscard]] ADOMIAN_INLINE W excess_error(std::size_t i, V const& h, V const& value_noise = V(),
                                              V const& slope_noise = V()) const {
    auto const to = series<Width>(other(), i);
    bool const is_state = Width > 1 || i < states();
    W const size = detail::larger(control.scale(series<Width>(current(), i), is_state), detail::absolute(to[0]));
    scalar_t<V> const share = 1 / static_cast<scalar_t<V>>(control.order + 1);
    W error = W(detail::absolute<W>(to[arrival_slope_row()] - to[1]) - slope_noise) * V(h * share);
    if (!is_state) {
      // The value of an event function or a switch is computed anew at the trial point, which is a second check. Either
      // check will do, since the slope may jump at a kink and the value may be rounded coarsely. But a difference in
      // half the digits of the value always counts.
      W const gap = detail::absolute<W>(to[arrival_value_row()] - to[0]) - value_noise;
      error = gap > control.sqrt_epsilon * detail::larger(size, to[peak_row()]) ? gap : detail::smaller(gap, error);
    }
    return error + W(to[0] * 0) - control.defect_tolerance * size;
  }

  // Makes the trial point the current one.
  ADOMIAN_INLINE void commit(compensated<V> const& arrival) const {
    point.current_offset = table_size() - point.current_offset;
    point.time = arrival;
  }

 private:
  ADOMIAN_INLINE static std::size_t known_or(std::size_t constant, std::size_t const& actual) {
    return constant == dynamic ? actual : constant;
  }

  template <std::size_t Block>
  ADOMIAN_INLINE static pack<V, Block> in_each_lane(V const& x) {
    if constexpr (Block == 1) {
      return x;
    } else {
      return detail::broadcast(x, pack<V, Block>{});
    }
  }

  table_layout const& layout_;
  V* cells_;
  expand_function<V> expand_;
};

}  // namespace ADOMIAN_NAMESPACE::detail
