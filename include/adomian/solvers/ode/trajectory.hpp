#pragma once

#include <adomian/interpreted/series_view.hpp>
#include <adomian/numbers/magnitudes.hpp>
#include <adomian/numbers/summation.hpp>
#include <adomian/scalars/classify.hpp>
#include <adomian/scalars/fast_math.hpp>
#include <adomian/scalars/limits.hpp>
#include <adomian/solvers/ode/expander.hpp>
#include <adomian/solvers/ode/order.hpp>
#include <adomian/solvers/ode/parts.hpp>
#include <adomian/solvers/ode/step_control.hpp>
#include <adomian/support/inline.hpp>
#include <adomian/trace/switches.hpp>
#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <utility>

namespace ADOMIAN_NAMESPACE::detail {

// The expansion at the present point, and a second one: of a trial point during a step, and of the step's start after
// it. T is a real number, or a vector that holds one trajectory in each lane. Steps h are positive, and in units.
template <class T, class System>
class trajectory : public rows_for<T> {
 public:
  using expander_type = expander<T, System>;
  using element = typename expander_type::element;
  using control_type = step_control<scalar_t<T>>;

  using rows_for<T>::low_row, rows_for<T>::arrival_row, rows_for<T>::peak_row, rows_for<T>::table_rows,
      rows_for<T>::all_rows;

  trajectory(System const& system, system_setup setup, control_type const& settings)
      : rows_for<T>(settings.order), control(settings), expand(system, setup, settings.order) {
    if constexpr (!expander_type::fixed_stride) tables_.assign(all_rows * stride(), T{});
  }

  // Reads the callables' captures again. The number of switches may change with them.
  void retrace() {
    [[maybe_unused]] std::size_t const old_columns = expand.columns();
    [[maybe_unused]] std::size_t const old_stride = stride();
    expand.retrace();
    if constexpr (!expander_type::fixed_stride) {
      if (expand.columns() == old_columns && stride() == old_stride) return;
      auto const old = std::move(tables_);
      tables_.assign(all_rows * stride(), T{});
      for (std::size_t k = 0; k < all_rows; ++k) {
        std::copy_n(&old[k * old_stride], detail::smaller(old_columns, expand.columns()), &tables_[k * stride()]);
      }
      front_ = front_ / old_stride * stride();
    }
  }

  [[nodiscard]] ADOMIAN_INLINE std::size_t stride() const { return expand.stride(); }
  ADOMIAN_INLINE T* present() { return tables_.begin() + front_; }
  ADOMIAN_INLINE T* other() { return tables_.begin() + (table_rows * stride() - front_); }
  T* spare() { return tables_.begin() + 2 * table_rows * stride(); }
  [[nodiscard]] ADOMIAN_INLINE T const* present() const { return tables_.begin() + front_; }
  [[nodiscard]] ADOMIAN_INLINE T const* other() const { return tables_.begin() + (table_rows * stride() - front_); }
  [[nodiscard]] ADOMIAN_INLINE T const& unit() const { return rate_[0]; }
  [[nodiscard]] ADOMIAN_INLINE T const& inverse_unit() const { return inverse_unit_; }

  ADOMIAN_INLINE void read_state(auto y) const {
    T const* const now = present();
    for (std::size_t i = 0; i < expand.variables(); ++i) parts_of<element>::load(now + expand.column_of(i), y[i]);
  }

  ADOMIAN_INLINE void write_state(std::span<element const> y) {
    for (std::size_t i = 0; i < y.size(); ++i) parts_of<element>::store(present() + expand.column_of(i), y[i]);
  }

  // A power of two with the sign of the direction of time. The present point must be expanded anew.
  void set_unit(T const& unit) {
    inverse_unit_ = 1 / unit;
    for (std::size_t k = 0; k < rate_.size(); ++k) rate_[k] = unit / static_cast<scalar_t<T>>(k + 1);
  }

  ADOMIAN_INLINE void expand_at(T* table, T const& at, std::size_t order) { expand(table, &at, rate_.data(), order); }

  void expand_present() { expand_at(present(), time.sum, control.order); }

  [[nodiscard]] bool finite_rows(T const* table, std::size_t rows, std::size_t columns) const {
    bool all = true;
    for (std::size_t k = 0; k < rows; ++k) {
      for (std::size_t i = 0; i < columns; ++i) all &= is_finite(table[k * stride() + i]);
    }
    return all;
  }

  // Below this, a step is lost in the rounding of the time.
  [[nodiscard]] ADOMIAN_INLINE T shortest() const {
    using limits = limits_of<scalar_t<T>>;
    return T(2 * limits::epsilon() * detail::absolute(time.sum) + limits::min()) * detail::absolute(inverse_unit_);
  }

  // Σ |c_k| h^k over 1 <= k <= last, which bounds how far a column of the present expansion moves in a step.
  [[nodiscard]] ADOMIAN_INLINE T swing(std::size_t i, T const& h, std::size_t last) const {
    T sum{};
    for (std::size_t k = last; k > 0; --k) sum = (sum + detail::absolute(present()[k * stride() + i])) * h;
    return sum;
  }

  // Whether an event or a switch stays well clear of zero. A comparison, as are the next two.
  [[nodiscard]] ADOMIAN_INLINE auto stays_clear(std::size_t i, T const& h) const {
    constexpr int clearance = 64;  // it keeps one part in so many of its value, which is far more than rounding
    return swing(i, h, control.order) * clearance < detail::absolute(present()[i]) * (clearance - 1);
  }

  [[nodiscard]] ADOMIAN_INLINE auto saturated(std::size_t i) const {
    return detail::absolute(present()[i]) > saturation;
  }

  // A saturated argument may move by half its size. The function is then largest at the end, where the step is checked.
  [[nodiscard]] ADOMIAN_INLINE auto moves_too_far(std::size_t i, T const& h) const {
    return 2 * swing(i, h, control.order - 1) > detail::absolute(present()[i]);
  }

  [[nodiscard]] ADOMIAN_INLINE T units_until(T const& target) const { return time.until(target) * inverse_unit_; }

  // The step nearest to h that ends at a time which T can hold, so that f sees the true time and nothing drifts.
  [[nodiscard]] ADOMIAN_INLINE T snapped(T const& h) const {
    return units_until(detail::rounded<T>(time.sum + h * unit()));
  }

  [[nodiscard]] ADOMIAN_INLINE forecast<T> next_step() const {
    forecast<T> result{};
    if constexpr (many) {
      forecast<lanes> wide{};
      for (std::size_t i = 0; i < in_blocks(); i += block) wide.take(control, column(present() + i), true);
      result = {T{}, detail::largest_lane(wide.earlier), detail::largest_lane(wide.before_last),
                detail::largest_lane(wide.last)};
    }
    for (std::size_t i = in_blocks(); i < expand.states(); ++i) result.take(control, column<1>(present() + i), true);
    for (std::size_t i = expand.states(); i < expand.columns(); ++i)
      result.take(control, column<1>(present() + i), false);
    result.h = detail::transform_elements([&](auto const& a, auto const& b)
                                              ADOMIAN_INLINE_LAMBDA { return control.step(a, b); },
                                          result.before_last, result.last);
    return result;
  }

  // Puts the point h further on into the other table, and expands it.
  ADOMIAN_INLINE void try_step(T const& h, T const& at, std::size_t order) {
    T* const from = present();
    T* const to = other();
    for (std::size_t i = 0; i < expand.states() || i < expand.columns(); i += block) {
      auto const c = column(from + i);
      auto const end = detail::follow(c, control.order, spread(h));
      auto const y = compensated<lanes>{c[0], c[low_row]}.plus(end.change);
      column(to + i).store(0, y.sum);
      column(to + i).store(low_row, y.low);
      column(to + i).store(arrival_row, end.slope);
    }
    if constexpr (expander_type::may_have_extras) {
      for (std::size_t i = expand.states(); i < expand.columns(); ++i) {
        to[(arrival_row + 1) * stride() + i] = to[i];
        to[low_row * stride() + i] = T{};
        to[peak_row * stride() + i] = detail::larger(from[peak_row * stride() + i], detail::absolute(from[i]));
      }
    }
    expand_at(to, at, order);
  }

  // By how much the trial's error in column i exceeds what is allowed; NaN if it is not finite. The trial point's first
  // coefficient is f there, so its gap from the slope of arrival is the step's defect, which grows as h^order.
  template <std::size_t Width = 1, class V = pack<T, Width>>
  [[nodiscard]] ADOMIAN_INLINE V excess(std::size_t i, T const& h, T const& value_noise = T(),
                                        T const& slope_noise = T()) const {
    auto const to = column<Width>(other() + i);
    bool const is_state = Width > 1 || i < expand.states();
    V const size = detail::larger(control.size(column<Width>(present() + i), is_state), detail::absolute(to[0]));
    V error = V(detail::absolute<V>(to[arrival_row] - to[1]) - slope_noise) * T(h * defect_share_);
    if (!is_state) {  // its slope may jump at a kink, and its value may be rounded coarsely, but not to half its digits
      V const gap = detail::absolute<V>(to[arrival_row + 1] - to[0]) - value_noise;
      error = gap > control.coarse * detail::larger(size, to[peak_row]) ? gap : detail::smaller(gap, error);
    }
    return error + V(to[0] * 0) - control.mismatch * size;
  }

  // A comparison: of numbers, or lane by lane.
  [[nodiscard]] ADOMIAN_INLINE auto trial_holds(T const& h) const {
    auto all = excess(0, h) <= 0;
    if constexpr (many) {
      auto wide = lanes{} == 0;
      for (std::size_t i = 0; i < in_blocks(); i += block) wide &= excess<block>(i, h) <= 0;
      all &= everywhere(wide);
    }
    for (std::size_t i = many ? in_blocks() : 1; i < expand.states(); ++i) all &= excess(i, h) <= 0;
    for (std::size_t i = expand.states(); i < expand.columns(); ++i) all &= excess(i, h) <= 0;
    return all;
  }

  ADOMIAN_INLINE void accept(compensated<T> const& at) {
    front_ = table_rows * stride() - front_;
    time = at;
  }

  control_type control;
  expander_type expand;
  compensated<T> time{};

 private:
  static constexpr std::size_t block = expander_type::block;
  static constexpr std::size_t table_cells =
      cheap_number<T> ? expander_type::usual_stride * row_numbers(max_order<T>).all_rows : 0;
  static constexpr std::size_t alignment = native_lanes<T> > 1 ? vector_bytes : alignof(T);
  using lanes = pack<T, block>;
  using cells =
      std::conditional_t<expander_type::fixed_stride, std::array<T, table_cells>, buffer<T, table_cells, alignment>>;

  // A few columns are checked one by one: a vector would wait for the single numbers that were stored last.
  static constexpr std::size_t few = 8;
  static constexpr bool many = block > 1 && expander_type::usual_states > few;

  [[nodiscard]] ADOMIAN_INLINE std::size_t in_blocks() const { return many ? expand.states() / block * block : 0; }

  template <std::size_t Width = block, class Cell>
  ADOMIAN_INLINE series_view<Cell, Width, unbounded, std::size_t> column(Cell* first) const {
    return {first, stride()};
  }

  ADOMIAN_INLINE static lanes spread(T const& x) {
    if constexpr (block == 1) {
      return x;
    } else {
      return detail::broadcast(x, lanes{});
    }
  }

  alignas(alignment) alignas(cells) cells tables_{};
  std::size_t front_ = 0;
  decltype(one_for_each_order<T>(0)) rate_ = detail::one_for_each_order<T>(control.order);
  T inverse_unit_{};
  scalar_t<T> defect_share_ = 1 / static_cast<scalar_t<T>>(control.order + 1);
};

}  // namespace ADOMIAN_NAMESPACE::detail
