#pragma once

#include <adomian/engines/choice.hpp>
#include <adomian/engines/fixed_order.hpp>
#include <adomian/engines/method.hpp>
#include <adomian/scalars/pack.hpp>
#include <adomian/support/buffer.hpp>
#include <adomian/support/index.hpp>
#include <adomian/support/inline.hpp>
#include <adomian/trace/callable.hpp>
#include <array>
#include <cstddef>
#include <type_traits>
#include <utility>

namespace ADOMIAN_NAMESPACE::detail {

// A_0..A_n at a run of points, one point to a lane. Row i (n + 1) + k holds coefficient k of variable or output i.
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
    if constexpr (suits_jets<recurrence_method, F, V, Arity, Order>) {
      if constexpr (unrollable_tape<traced<V>, F, Arity, Order>) {
        using form = tape<traced<V>, F, Arity>;
        if (auto const state = form::read(f); state.fits)
          return by_engine<typename form::with_parameters>(state, u, a, begin, end);
      }
      for (std::size_t at = begin; at < end; at += lanes) by_jets(u, a, at, std::make_index_sequence<Arity>{});
    } else {
      by_engine<F>(f, u, a, begin, end);
    }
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

  template <class Callable>
  ADOMIAN_INLINE void by_engine(auto const& state, T const* const* u, T* const* a, std::size_t begin,
                                std::size_t end) const {
    engine_for<recurrence_method, Callable, V, Arity, Order> engines(state, order, Arity);
    for (std::size_t at = begin; at < end; at += lanes) block(engines, u, a, at);
  }

  // Flattened, so that sin and cos share their argument reduction.
  ADOMIAN_FLATTEN void block(auto& engines, T const* const* u, T* const* a, std::size_t at) const {
    std::size_t const count = (Order == dynamic ? order : Order) + 1;
    for_each_order<Order>(engines, count - 1, [&](auto& engine, auto k) ADOMIAN_INLINE_LAMBDA {
      engine.advance(
          k, [&](std::size_t i) ADOMIAN_INLINE_LAMBDA { return load_pack<V>(u[i * count + k] + at); },
          [&](std::size_t i, V const& value) ADOMIAN_INLINE_LAMBDA { store_pack(a[i * count + k] + at, value); });
    });
  }

  template <std::size_t... I>
  ADOMIAN_INLINE void by_jets(T const* const* u, T* const* a, std::size_t at,
                              std::index_sequence<I...> /*variables*/) const {
    constexpr std::size_t count = Order + 1;
    std::array<V, Arity * count> cells;
    repeat<Arity * count>([&](auto i) ADOMIAN_INLINE_LAMBDA { cells[i] = load_pack<V>(u[i] + at); });
    auto const result = detail::by_jets<Order, V>(f, &cells[I * count]...);
    repeat<outputs.count * count>([&](auto i) ADOMIAN_INLINE_LAMBDA {
      store_pack(a[i] + at, output_at<outputs.single>(result, i / count)[i % count]);
    });
  }
};

}  // namespace ADOMIAN_NAMESPACE::detail
