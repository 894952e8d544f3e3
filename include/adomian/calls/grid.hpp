#pragma once

#include <adomian/calls/table.hpp>
#include <adomian/engines/choice.hpp>
#include <adomian/engines/fixed_order.hpp>
#include <adomian/engines/orders.hpp>
#include <adomian/scalars/pack.hpp>
#include <adomian/support/buffer.hpp>
#include <adomian/support/fail.hpp>
#include <adomian/support/index.hpp>
#include <adomian/support/inline.hpp>
#include <adomian/support/threads.hpp>
#include <adomian/trace/callable.hpp>
#include <algorithm>
#include <array>
#include <cstddef>
#include <stdexcept>
#include <utility>

namespace ADOMIAN_NAMESPACE {

namespace detail {

// A_0..A_n at a range of points. A *block* is one vector of points. In the tables u and a, row i (n + 1) + k holds
// coefficient k of variable i or of output i.
template <class T, std::size_t Order, std::size_t Arity, class F>
struct grid_kernel {
  static_assert(check_no_switches<F>());
  static constexpr std::size_t lanes = native_lanes<T>;
  using V = pack<T, lanes>;
  static constexpr result_layout outputs = outputs_of<F const, traced<V>, Arity>;

  F const& f;
  std::size_t order;

  // Whole blocks only.
  [[gnu::noinline]] void blocks(T const* const* u, T* const* a, std::size_t begin, std::size_t end) const {
    run_by_engine_or_jets<grid_kernel, recurrence_method, V, Arity, Order>(f, order, u, a, begin, end);
  }

  // Fewer points than a block, padded with copies of the last so that no lane leaves the domain.
  void remainder(T const* const* u, T* const* a, std::size_t begin, std::size_t end) const {
    std::size_t const inputs = Arity * (order + 1);
    std::size_t const rows = inputs + outputs.count * (order + 1);
    buffer<T, 128 * lanes> cells(rows * lanes, T{});
    buffer<T*> staged;
    for (std::size_t i = 0; i < rows; ++i) staged.push_back(&cells[i * lanes]);
    for (std::size_t i = 0; i < inputs; ++i) {
      for (std::size_t lane = 0; lane < lanes; ++lane)
        staged[i][lane] = u[i][begin + lane < end ? begin + lane : end - 1];
    }
    blocks(staged.begin(), staged.begin() + inputs, 0, lanes);
    for (std::size_t i = inputs; i < rows; ++i) {
      for (std::size_t at = begin; at < end; ++at) a[i - inputs][at] = staged[i][at - begin];
    }
  }

  // The rest is the job that run_by_engine_or_jets() asks for.
  static constexpr bool repays_tape = true;

  template <class Engine>
  ADOMIAN_INLINE static void by_engine(auto const& source, std::size_t n, T const* const* u, T* const* a,
                                       std::size_t begin, std::size_t end) {
    Engine engine(source, n, Arity);
    for (std::size_t at = begin; at < end; at += lanes) block_by_engine(engine, n, u, a, at);
  }

  template <class Jet>
  ADOMIAN_INLINE static void by_jets(F const& callable, std::size_t /*n*/, T const* const* u, T* const* a,
                                     std::size_t begin, std::size_t end) {
    for (std::size_t at = begin; at < end; at += lanes) {
      block_by_jets<Jet>(callable, u, a, at, std::make_index_sequence<Arity>{});
    }
  }

  // Flattened, so that sin and cos share their argument reduction.
  template <class Engine>
  ADOMIAN_FLATTEN static void block_by_engine(Engine& engine, std::size_t n, T const* const* u, T* const* a,
                                              std::size_t at) {
    std::size_t const count = (Order == dynamic ? n : Order) + 1;
    all_orders<Engine>::run(
        engine, count - 1,
        [&](std::size_t i, std::size_t k) ADOMIAN_INLINE_LAMBDA { return load_pack<V>(u[i * count + k] + at); },
        [&](std::size_t i, std::size_t k, V const& value)
            ADOMIAN_INLINE_LAMBDA { store_pack(a[i * count + k] + at, value); });
  }

  template <class Jet, std::size_t... I>
  ADOMIAN_INLINE static void block_by_jets(F const& callable, T const* const* u, T* const* a, std::size_t at,
                                           std::index_sequence<I...> /*variables*/) {
    constexpr std::size_t count = Order + 1;
    std::array<V, Arity * count> cells;
    repeat<Arity * count>([&](std::size_t i) ADOMIAN_INLINE_LAMBDA { cells[i] = load_pack<V>(u[i] + at); });
    auto const result = detail::on_jets<Jet, Order>(callable, &cells[I * count]...);
    repeat<outputs.count * count>([&](std::size_t i) ADOMIAN_INLINE_LAMBDA {
      store_pack(a[i] + at, output_at<outputs.single>(result, i / count)[i % count]);
    });
  }
};

// This many points repay waking a thread. It is a multiple of every size of a block.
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
