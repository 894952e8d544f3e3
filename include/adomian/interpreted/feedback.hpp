#pragma once

#include <adomian/interpreted/collapsed.hpp>
#include <adomian/interpreted/kernels.hpp>
#include <adomian/interpreted/steps.hpp>
#include <adomian/scalars/pack.hpp>
#include <adomian/support/inline.hpp>
#include <adomian/trace/switches.hpp>
#include <cmath>
#include <cstddef>

namespace ADOMIAN_NAMESPACE::detail {

// Runs all orders of a closed loop in whole vectors: a callable whose inputs are its first `fed` outputs, and then the
// series x_0 + rate[0] λ. Row k of the table has those inputs and then the other outputs, padded with zeros to whole
// vectors. Row 0 gives the first inputs, and row k + 1 gets rate[k] times the outputs of order k.
template <class T, class Interpreter>
struct feedback {
  static constexpr std::size_t lanes = Interpreter::lanes;
  using V = pack<T, lanes>;
  using half = typename collapsed_kernel<T, lanes>::half_vector;

  Interpreter& machine;
  T* cells;
  T* table;
  T const* rate;
  std::size_t stride, fed, outputs;

  // The last `saturating` outputs are kept past order 0 only if one of them is saturated.
  ADOMIAN_INLINE void run(T x0, std::size_t last, std::size_t saturating) {
    copy(cells + machine.code.inputs[order_zero], table);
    cells[machine.code.inputs[order_zero] + fed] = x0;
    machine.start(cells);
    feed(order_zero, 0);
    if (last == 0) return;
    bool saturated = false;
    for (std::size_t i = outputs - saturating; i < outputs; ++i) saturated |= std::abs(table[i]) > saturation;
    if (!saturated) outputs -= saturating;
    if (std::size_t const groups = machine.collapsed.plan.groups; groups != 0 && machine.collapsed.begin(cells)) {
      bool const few = machine.collapsed.fits_half();
      if (few ? in_registers<half>(last) : groups == 1 ? in_registers<V>(last) : by_groups(last)) return;
    }
    for (std::size_t k = 1; k <= last; ++k) {
      machine.advance(cells, k);
      feed(later_orders, k);
    }
  }

 private:
  ADOMIAN_INLINE void copy(T* to, T const* from) const {
    for (std::size_t i = 0; i < fed; i += lanes) store_pack(to + i, load_pack<V>(from + i));
  }

  ADOMIAN_INLINE void feed(phase when, std::size_t k) const {
    step_list const& code = machine.code;
    for (std::size_t i = fed; i < outputs; ++i) table[k * stride + i] = cells[code.outputs[when][i]];
    T* const inputs = cells + code.inputs[later_orders];
    T* const next = table + (k + 1) * stride;
    T const factor = rate[k];
    bool const in_place = code.in_place;
    cell_id const* const scattered = code.scattered.begin();
    summand const* from = code.fed_back[when].begin();
    for (std::size_t i = 0; i < fed; i += lanes, ++from) {
      V const scaled = factor * fetch<lanes>(cells, from->at, *from, scattered);
      if (in_place) store_pack(inputs + i, scaled);
      store_pack(next + i, scaled);
    }
    if (!in_place) copy(inputs, next);
    if (k < 2) inputs[fed] = k == 0 ? factor : 0;
  }

  // The matrix has left the outputs of order k in its cells.
  ADOMIAN_INLINE void keep_others(std::size_t k) const {
    for (std::size_t i = fed; i < outputs; ++i) table[k * stride + i] = cells[machine.collapsed.plan.outputs + i];
  }

  // These two return whether all was finite.
  template <class W>
  [[nodiscard]] ADOMIAN_INLINE bool in_registers(std::size_t last) const {
    auto const next = [&](std::size_t k, W results) ADOMIAN_INLINE_LAMBDA {
      W const scaled = results * rate[k];
      store_pack(table + (k + 1) * stride, scaled);
      if (outputs != fed) store_pack(cells + machine.collapsed.plan.outputs, results), keep_others(k);
      return scaled;
    };
    return machine.collapsed.loop(cells, last, load_pack<W>(table + stride), fed, rate[0], next);
  }

  [[nodiscard]] ADOMIAN_INLINE bool by_groups(std::size_t last) const {
    T* const inputs = cells + machine.collapsed.plan.numbers;
    T const* const results = cells + machine.collapsed.plan.outputs;
    copy(inputs, table + stride);
    V check{};
    for (std::size_t k = 1; k <= last; ++k) {
      inputs[fed] = k == 1 ? rate[0] : 0;
      check += machine.collapsed.advance(cells, k);
      keep_others(k);
      for (std::size_t i = 0; i < fed; i += lanes) {
        V const scaled = rate[k] * load_pack<V>(results + i);
        store_pack(inputs + i, scaled);
        store_pack(table + (k + 1) * stride + i, scaled);
      }
    }
    return !detail::any_lane(check != 0);
  }
};

}  // namespace ADOMIAN_NAMESPACE::detail
