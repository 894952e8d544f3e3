#pragma once

#include <adomian/numbers/magnitudes.hpp>
#include <adomian/scalars/pack.hpp>
#include <adomian/solvers/ode/expander.hpp>
#include <adomian/solvers/ode/parts.hpp>
#include <adomian/solvers/ode/step_control.hpp>
#include <adomian/solvers/ode/trajectory.hpp>
#include <adomian/support/buffer.hpp>
#include <adomian/support/inline.hpp>
#include <array>
#include <cstddef>
#include <type_traits>
#include <utility>

namespace ADOMIAN_NAMESPACE::detail {

// Owns what a `trajectory` refers to. It holds no pointer into itself, and so can be copied.
template <class V, class System>
class trajectory_storage {
  using expander_type = detail::expander<V, System>;
  using element = typename expander_type::element;

 public:
  static constexpr table_layout known = expander_type::known_layout;

  step_control<scalar_t<V>> control;
  expander_type expander;
  expansion_point<V> point;

  trajectory_storage(System const& system, std::size_t variables, step_control<scalar_t<V>> const& settings,
                     bool settable)
      : control(settings),
        expander(system, variables, settings.order, settable),
        point{.factors = detail::one_for_each_order<V>(settings.order)} {
    if constexpr (!fixed_size) cells_.assign(rows_in_trajectory(control.order) * expander.layout().stride, V{});
    view().set_unit(V{} + 1);
  }

  template <table_layout Known = table_layout{}>
  [[nodiscard]] ADOMIAN_INLINE trajectory<V, Known> view() {
    return {control, point, expander.layout(), cells_.begin(), {&expander, &expander_type::expand}};
  }

  [[nodiscard]] ADOMIAN_INLINE trajectory<V, known> fast_view() { return view<known>(); }

  // Reads the callables' captures again. The number of switches may change with them.
  void retrace() {
    [[maybe_unused]] table_layout const old = expander.layout();
    expander.retrace();
    if constexpr (!fixed_size) {
      table_layout const& now = expander.layout();
      if (now.controlled == old.controlled && now.stride == old.stride) return;
      auto const old_cells = std::move(cells_);
      std::size_t const rows = rows_in_trajectory(control.order);
      cells_.assign(rows * now.stride, V{});
      for (std::size_t k = 0; k < rows; ++k) {
        for (std::size_t i = 0; i < detail::smaller(old.controlled, now.controlled); ++i) {
          cells_[k * now.stride + i] = old_cells[k * old.stride + i];
        }
      }
      point.current_offset = point.current_offset / old.stride * now.stride;
    }
  }

  // y is a span of the elements of a state.
  ADOMIAN_INLINE void read_state(auto y) const {
    V const* const now = cells_.begin() + point.current_offset;
    for (std::size_t i = 0; i < expander.variables(); ++i) parts_of<element>::load(now + expander.column_of(i), y[i]);
  }

  void write_state(auto y) {
    V* const now = cells_.begin() + point.current_offset;
    for (std::size_t i = 0; i < y.size(); ++i) parts_of<element>::store(now + expander.column_of(i), y[i]);
  }

  // The state h units into the last step.
  void interpolate(V const& h, auto y) const {
    auto const path = const_cast<trajectory_storage&>(*this).fast_view();  // which is only read
    for (std::size_t i = 0; i < y.size(); ++i) {
      part_array<element> parts;
      for (std::size_t j = 0; j < parts.size(); ++j) {
        auto const c = path.series(path.other(), expander.column_of(i) + j);
        V const change = detail::evaluate_step(c, control.order, h).change;
        parts[j] = compensated<V>{c[0], c[path.low_row()]}.plus(change).sum;
      }
      parts_of<element>::load(parts.data(), y[i]);
    }
  }

 private:
  static constexpr bool fixed_size = known.stride != dynamic;
  static constexpr std::size_t local_cells =
      cheap_number<V> ? expander_type::expected_layout.stride * rows_in_trajectory(max_order<V>) : 0;
  static constexpr std::size_t alignment = native_lanes<V> > 1 ? vector_bytes : alignof(V);
  using cells = std::conditional_t<fixed_size, std::array<V, local_cells>, buffer<V, local_cells, alignment>>;

  alignas(alignment) alignas(cells) cells cells_{};
};

}  // namespace ADOMIAN_NAMESPACE::detail
