#pragma once

#include <adomian/interpreted/kernels.hpp>
#include <adomian/interpreted/matrix_kernel.hpp>
#include <adomian/interpreted/steps.hpp>
#include <adomian/scalars/pack.hpp>
#include <adomian/support/index.hpp>
#include <adomian/support/inline.hpp>
#include <adomian/trace/switches.hpp>
#include <cmath>
#include <cstddef>

namespace ADOMIAN_NAMESPACE::detail {

// Runs all orders of a closed loop in whole vectors: a callable whose inputs are its first `fed` outputs, and then the
// series x_0 + rate[0] λ. Row k of the table has those inputs and then the other outputs, padded with zeros to whole
// vectors. Row 0 gives the first inputs, and row k + 1 gets rate[k] times the outputs of order k.
template <class T, std::size_t Lanes, class Interpreter>
struct feedback {
  using V = pack<T, Lanes>;
  using half = typename matrix_kernel<T, Lanes>::half_vector;

  Interpreter& engine;
  T* cells;
  T* table;
  T const* rate;
  std::size_t stride, fed, outputs;

  // The last `saturating` outputs are kept past order 0 only if one of them is saturated.
  ADOMIAN_INLINE void run(T x0, std::size_t last, std::size_t saturating) {
    copy(cells + engine.code_.inputs[order_zero], table);
    cells[engine.code_.inputs[order_zero] + fed] = x0;
    engine.template run_steps<index<0>>(order_zero, cells, 0);
    feed(order_zero, 0);
    if (last == 0) return;
    bool saturated = false;
    for (std::size_t i = outputs - saturating; i < outputs; ++i) saturated |= std::abs(table[i]) > saturation;
    if (!saturated) outputs -= saturating;
    if (engine.matrix_.begin(cells) && by_matrix(last)) return;
    for (std::size_t k = 1; k <= last; ++k) {
      engine.template run_steps<std::size_t>(later_orders, cells, k);
      feed(later_orders, k);
    }
  }

 private:
  ADOMIAN_INLINE void copy(T* to, T const* from) const {
    for (std::size_t i = 0; i < fed; i += Lanes) store_pack(to + i, load_pack<V>(from + i));
  }

  // After the steps of order k: stores the outputs in the table, and makes them the next inputs.
  ADOMIAN_INLINE void feed(phase when, std::size_t k) const {
    step_list const& code = engine.code_;
    for (std::size_t i = fed; i < outputs; ++i) table[k * stride + i] = cells[code.outputs[when][i]];
    T* const inputs = cells + code.inputs[later_orders];
    T* const next = table + (k + 1) * stride;
    T const factor = rate[k];
    bool const in_place = code.in_place;
    cell_id const* const scattered = code.scattered.begin();
    summand const* from = code.fed_back[when].begin();
    for (std::size_t i = 0; i < fed; i += Lanes, ++from) {
      V const scaled = factor * fetch<Lanes>(cells, from->at, *from, scattered);
      if (in_place) store_pack(inputs + i, scaled);
      store_pack(next + i, scaled);
    }
    if (!in_place) copy(inputs, next);
    if (k < 2) inputs[fed] = k == 0 ? factor : 0;
  }

  // The matrix has left the outputs of order k in its cells.
  ADOMIAN_INLINE void keep_others(std::size_t k) const {
    for (std::size_t i = fed; i < outputs; ++i) table[k * stride + i] = cells[engine.matrix_.plan.outputs + i];
  }

  // Orders 1..last. Like the next two, it returns whether all was finite.
  [[nodiscard]] ADOMIAN_INLINE bool by_matrix(std::size_t last) const {
    if constexpr (sizeof(half) != sizeof(V)) {
      if (engine.matrix_.fits_half()) return in_registers<half>(last);
    }
    return engine.matrix_.plan.groups == 1 ? in_registers<V>(last) : by_groups(last);
  }

  // One vector W holds all the outputs. The loop is compiled for each number of inputs, which gains a tenth.
  template <class W>
  [[nodiscard]] ADOMIAN_INLINE bool in_registers(std::size_t last) const {
    auto const next = [&](std::size_t k, W results) ADOMIAN_INLINE_LAMBDA {
      W const scaled = results * rate[k];
      store_pack(table + (k + 1) * stride, scaled);
      if (outputs != fed) {
        store_pack(cells + engine.matrix_.plan.outputs, results);
        keep_others(k);
      }
      return scaled;
    };
    bool finite = false;
    auto const loop = [&]<std::size_t LastInput>(index<LastInput>) ADOMIAN_INLINE_LAMBDA {
      finite = engine.matrix_.loop(cells, last, load_pack<W>(table + stride), LastInput + 1, rate[0], next);
    };
    detail::with_index<sizeof(W) / sizeof(T)>(fed - 1, loop, [] {});
    return finite;
  }

  [[nodiscard]] ADOMIAN_INLINE bool by_groups(std::size_t last) const {
    T* const inputs = cells + engine.matrix_.plan.input_cells;
    T const* const results = cells + engine.matrix_.plan.outputs;
    copy(inputs, table + stride);
    V check{};
    for (std::size_t k = 1; k <= last; ++k) {
      inputs[fed] = k == 1 ? rate[0] : 0;
      check += engine.matrix_.advance(cells, k);
      keep_others(k);
      for (std::size_t i = 0; i < fed; i += Lanes) {
        V const scaled = rate[k] * load_pack<V>(results + i);
        store_pack(inputs + i, scaled);
        store_pack(table + (k + 1) * stride + i, scaled);
      }
    }
    return !detail::any_lane(check != 0);
  }
};

}  // namespace ADOMIAN_NAMESPACE::detail
