#pragma once

#include <adomian/engines/row.hpp>
#include <adomian/graph/graph.hpp>
#include <adomian/graph/plan.hpp>
#include <adomian/graph/runs.hpp>
#include <adomian/graph/schedule.hpp>
#include <adomian/scalars/pack.hpp>
#include <adomian/support/buffer.hpp>
#include <adomian/support/fail.hpp>
#include <adomian/support/index.hpp>
#include <boost/mp11/algorithm.hpp>
#include <cstddef>
#include <cstdint>
#include <span>
#include <stdexcept>
#include <type_traits>
#include <utility>

namespace adomian::detail {

inline constexpr std::size_t max_cells = std::size_t{1} << 31U;

// A plan with its addresses resolved, and the loop that interprets it. One instantiation serves every callable.
template <class T, class Counter, std::size_t Lanes = native_lanes<T>>
class interpreter {
 public:
  run_time_payloads<T> extras;

  // Returns the cells that it needs.
  constexpr std::size_t load(graph<T>& traced, std::size_t capacity) {
    lane_options options{.widest = Lanes, .narrowest = Lanes, .fewest = Lanes > 4 ? 4 : Lanes};
    if (ADOMIAN_CONSTANT_EVALUATED) options.widest = 1;
    plan const made =
        schedule({traced.nodes.begin(), traced.nodes.size()}, {traced.outputs.begin(), traced.outputs.size()}, options);
    std::size_t const constants = made.cells.history * capacity;
    std::size_t const scratch = constants + made.cells.constants;
    if (scratch + made.cells.scratch > max_cells) {
      fail<std::length_error>("adomian: this order and callable need more than 2^31 coefficients");
    }
    auto const resolve = [&](place const& at) -> address {
      if (at.kept == storage::history) return {static_cast<std::uint32_t>(at.offset * capacity + at.lane), at.width};
      return {static_cast<std::uint32_t>((at.kept == storage::constant ? constants : scratch) + at.offset + at.lane),
              0};
    };
    detail::in_runs(made, [&](std::uint32_t number) {
      instruction const& each = made.instructions[number];
      step resolved{kernel_for(each),     each.op, each.result.width > 1, true, each.payload, each.result.degree,
                    resolve(each.result), {}};
      for (std::size_t i = 0; i < shapes::of[each.op].arity; ++i) resolved.operand[i] = resolve(each.operand[i]);
      append(first_, resolved);
      if (!each.constant) append(later_, resolved);
    });
    for (place const& each : made.sources) sources_.push_back(resolve(each));
    for (place const& each : made.outputs) outputs_.push_back(resolve(each));
    literals_ = std::move(traced.literals);
    functions_ = std::move(traced.functions);
    return scratch + made.cells.scratch;
  }

  [[nodiscard]] constexpr std::size_t outputs() const { return outputs_.size(); }
  constexpr T const& output(T* cells, std::size_t i, std::size_t k) const { return view<1>(cells, outputs_[i])[k]; }

  constexpr void run(T* cells, T const* inputs, std::size_t k) const {
    if (ADOMIAN_CONSTANT_EVALUATED && k == 1) {
      for (std::size_t i = first_.size(); i-- > 0;) {
        step const& each = first_[i];
        if (each.op == code<primitives::inverse>) check_inverse(cells[each.result.at], *functions_[each.payload]);
      }
    }
    context const payloads{*this, inputs};
    auto const& steps = k == 0 ? first_ : later_;
    for (step const *next = steps.begin(), *const end = steps.end(); next != end;) {
      next = next->kernel(next, cells, k, payloads);
    }
  }

 private:
  struct address {
    std::uint32_t at, stride;
  };

  struct step;
  struct context;

  // Runs a step and the like ones that follow it, and returns the next.
  using kernel_type = step const* (*)(step const*, T* cells, std::size_t k, context const&);

  struct step {
    kernel_type kernel;
    std::uint8_t op;
    bool wide;
    bool ends_run;
    std::uint32_t payload;
    std::uint32_t degree;
    address result;
    address operand[max_operands];
  };

  struct context {
    interpreter const& self;
    T const* inputs;
    [[nodiscard]] constexpr T const& input(std::size_t i) const { return inputs[i]; }
    [[nodiscard]] constexpr scalar_t<T> const& literal(std::size_t i) const { return self.literals_[i]; }
    [[nodiscard]] constexpr T const& field(std::size_t i) const { return self.extras.fields[i]; }
    [[nodiscard]] constexpr T call(std::size_t i, T const& a, T const& b) const {
      return self.functions_[i]->value(a, b);
    }
    [[nodiscard]] T call_owned(std::size_t i, T const& a) const { return self.extras.operators[i](a); }
  };

  template <std::size_t Width>
  ADOMIAN_INLINE static constexpr row<T, Width, unbounded, std::size_t> view(T* cells, address of) {
    return {cells + of.at, of.stride};
  }

  // Primitives that cannot be in this graph are not instantiated, so T need not support them.
  template <class Primitive>
  static constexpr bool possible =
      Primitive::template works_on<T> && !std::is_same_v<Primitive, primitives::parameter> &&
      (!std::is_same_v<Primitive, primitives::compose> || requires { Counter::limit; });

  static constexpr kernel_type kernel_for(instruction const& each) {
    return boost::mp11::mp_with_index<boost::mp11::mp_size<primitives::all>>(each.op, [&](auto op) -> kernel_type {
      using which = primitive_at<decltype(op)::value>;
      constexpr bool gathers = std::is_same_v<which, primitives::gather>;
      if constexpr (Lanes > 1 && (gathers || which::form.convolution || which::form.termwise)) {
        if (each.result.width > 1) return &kernel<which, Lanes>;
      }
      if constexpr (possible<which> && !gathers) return &kernel<which, 1>;
      return nullptr;
    });
  }

  static constexpr void append(buffer<step>& steps, step const& next) {
    if (steps.size() != 0) {
      step& last = steps[steps.size() - 1];
      last.ends_run = last.op != next.op || last.wide != next.wide;
    }
    steps.push_back(next);
  }

  template <class Primitive, std::size_t Width>
  static constexpr step const* kernel(step const* next, T* cells, std::size_t k, context const& payloads) {
    do {
      if constexpr (std::is_same_v<Primitive, primitives::gather>) {
        payloads.self.gather(cells, k, *next, std::make_index_sequence<Width>{});
      } else {
        run<Primitive, Width>(cells, k, *next, payloads, std::make_index_sequence<Primitive::form.arity>{});
      }
    } while (!next++->ends_run);
    return next;
  }

  template <class Primitive, std::size_t Width, std::size_t... I>
  ADOMIAN_INLINE static constexpr void run(T* cells, std::size_t k, step const& each, context const& payloads,
                                           std::index_sequence<I...> /*operands*/) {
    auto const r = view<Width>(cells, each.result);
    if (k > each.degree) return r.store(k, detail::constant_like(0, r[0]));
    r.store(k, coefficient<Primitive>(Counter{k}, payloads, each.payload, r, view<Width>(cells, each.operand[I])...));
  }

  template <std::size_t... Lane>
  ADOMIAN_INLINE void gather(T* cells, std::size_t k, step const& each, std::index_sequence<Lane...> /*lanes*/) const {
    address const* const from = &sources_[each.payload];
    view<Lanes>(cells, each.result).store(k, pack<T, Lanes>{view<1>(cells, from[Lane])[k]...});
  }

  buffer<step> first_;
  buffer<step> later_;
  buffer<address> sources_;
  buffer<address, 16> outputs_;
  decltype(graph<T>::literals) literals_;
  decltype(graph<T>::functions) functions_;
};

}  // namespace adomian::detail
