#pragma once

#include <adomian/calls/grid_kernel.hpp>
#include <adomian/calls/table.hpp>
#include <adomian/engines/choice.hpp>
#include <adomian/engines/method.hpp>
#include <adomian/support/buffer.hpp>
#include <adomian/support/fail.hpp>
#include <adomian/support/threads.hpp>
#include <algorithm>
#include <cstddef>
#include <stdexcept>

namespace ADOMIAN_NAMESPACE {

namespace detail {

// So many points repay waking a thread, and are a multiple of every block.
inline constexpr std::size_t points_in_run = 4096;

template <std::size_t Order, class F, class Output, class... U>
void on_grid(F const& f, std::size_t order, Output& a, U const&... u) {
  using T = cell_t<Output>;
  static_assert((table_of<U, T> && ...), "adomian: the output and every variable need numbers of the same type");
  static_assert(writable_table_of<Output, T>, "adomian: the output comes before the variables, and must be writable");
  if constexpr (check_call<recurrence_method, F const, pack<T, native_lanes<T>>, sizeof...(U), Order>()) {
    using kernel = grid_kernel<T, Order, sizeof...(U), F>;
    std::size_t const count = checked_order<recurrence_method>(order) + 1;
    std::size_t const points = std::max({row_length(u, count)...});
    if (points == 0 || ((row_length(u, count) != points) || ...)) {
      fail<std::invalid_argument>("adomian: every variable needs order + 1 rows of the same points, at least one");
    }
    if (row_length(a, kernel::outputs.count * count) != points) {
      fail<std::invalid_argument>("adomian: the output needs order + 1 rows for each value that the callable returns");
    }
    overlap_check{}(a, u...);

    buffer<T const*> from;
    buffer<T*> to;
    auto const list = [&](auto& rows, auto& table, std::size_t size) {
      for (std::size_t i = 0; i < size; ++i) rows.push_back(row_at(table, i, points));
    };
    (list(from, u, count), ...);
    list(to, a, kernel::outputs.count * count);

    kernel const run{f, order};
    std::size_t const whole = points - points % kernel::lanes;
    share_out(whole, points_in_run,
              [&](std::size_t begin, std::size_t end) { run.blocks(from.begin(), to.begin(), begin, end); });
    if constexpr (kernel::lanes > 1) {
      if (whole != points) run.remainder(from.begin(), to.begin(), whole, points);
    }
  }
}

}  // namespace detail

// A_0..A_Order of f at each of many points. Row k of a variable holds u_k at every point, and row k of `a` gets A_k.
template <std::size_t Order, class F, detail::components Output, detail::components... U>
  requires(Order != std::dynamic_extent)
void grid_polynomials(F const& f, Output&& a, U const&... u) {
  detail::on_grid<Order>(f, Order, a, u...);
}

// The order is chosen at run time.
template <class F, detail::components Output, detail::components... U>
void grid_polynomials(F const& f, std::size_t order, Output&& a, U const&... u) {
  detail::on_grid<detail::dynamic>(f, order, a, u...);
}

}  // namespace ADOMIAN_NAMESPACE
