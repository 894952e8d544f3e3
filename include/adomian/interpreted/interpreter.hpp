#pragma once

#include <adomian/interpreted/blocks.hpp>
#include <adomian/interpreted/collapse.hpp>
#include <adomian/interpreted/collapsed.hpp>
#include <adomian/interpreted/kernels.hpp>
#include <adomian/interpreted/linker.hpp>
#include <adomian/interpreted/records.hpp>
#include <adomian/interpreted/steps.hpp>
#include <adomian/interpreted/tasks.hpp>
#include <adomian/scalars/pack.hpp>
#include <adomian/support/buffer.hpp>
#include <adomian/support/index.hpp>
#include <adomian/support/inline.hpp>
#include <adomian/trace/graph.hpp>
#include <adomian/trace/ties.hpp>
#include <adomian/trace/traced.hpp>
#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <type_traits>
#include <utility>

namespace ADOMIAN_NAMESPACE::detail {

// Plans a graph, and runs its orders on cells that the caller keeps. One instantiation serves every callable.
template <class T, class Counter>
class interpreter {
  // Other numbers would pay for each product with ±1. Rach's formula needs the degree of every node.
  static constexpr bool folds = (std::floating_point<T> || vector_pack<T>) && std::same_as<Counter, std::size_t>;

 public:
  static constexpr std::size_t lanes = folds ? native_lanes<T> : 1;
  static constexpr std::size_t alignment = lanes > 1 ? vector_bytes : alignof(T);

  run_time_payloads<T> extras;
  ties<T, buffer<T, 0>> tied;
  step_list code;
  buffer<std::uint32_t, 16> places;  // of the variables among the inputs
  std::size_t record_length = 1;
  [[no_unique_address]] std::conditional_t<(lanes > 1), collapsed_kernel<T, lanes>, index<0>> collapsed;

  // make_cells(count) returns that many zeros.
  template <class MakeCells>
  [[gnu::noinline]] constexpr void load(graph<T>& source, plan_options const& options, MakeCells const& make_cells) {
    share_weighted_series(source);
    link_options sizes{options.capacity, options.inputs, 0, extras.fields.size(), traced<T>(0).id(source), 0, 0};
    if constexpr (folds) sizes.one = traced<T>(1).id(source), sizes.minus_zero = traced<T>(-0.0).id(source);
    sizes.literals = source.literals.size();
    std::span<node_id const> const outputs(source.outputs.begin(), source.outputs.size());
    task_graph const tasks({source.nodes.begin(), source.nodes.size()}, outputs, sizes.zero, folds);
    block_list blocks[2];
    for (phase const when : {order_zero, later_orders}) {
      if (lanes == 1 || ADOMIAN_CONSTANT_EVALUATED || tasks.lists[when].tasks.size() <= too_few_for_blocks) {
        one_by_one(tasks.lists[when], blocks[when]);
      } else if constexpr (lanes > 1) {
        blocker(tasks, when, lanes, blocks[when]);
        if (when == later_orders) record_length = detail::record_length(tasks, blocks[when]);
      }
    }
    std::size_t const fed = options.closed_loop ? options.inputs - 1 : 0;
    if (lanes > 1 && options.record_length != 0) record_length = options.record_length;
    number_by_fields(options.inputs, record_length, places);
    if (record_length != 1) renumber(source, places, fed);
    linker<lanes, folds> link(tasks, sizes, code);
    for (phase const when : {order_zero, later_orders}) link.link(when, blocks[when]);
    if constexpr (lanes > 1) {
      if (options.closed_loop) link.close_loop(fed);
      if (!ADOMIAN_CONSTANT_EVALUATED && collapser<lanes>::may_pay(tasks, options)) {
        collapser<lanes>(tasks, sizes, options, link, code, collapsed.plan);
      }
    }
    literals_ = std::move(source.literals);
    functions_ = std::move(source.functions);
    capacity_ = options.capacity;
    if (code.substitutions != 0) kept_.assign(code.substitutions, {capacity_, {}});
    spread_literals(make_cells(code.cells), link.presets);
    if (source.settings != 0) presets_ = std::move(link.presets);
  }

  // The first literals, or the first fields, which were traced as settings.
  template <class P, std::size_t Count>
  constexpr void set_parameters(T* cells, std::array<P, Count> const& values) {
    for (std::size_t i = 0; i < Count; ++i) {
      if constexpr (shaped_constant_for<P, T>) {
        extras.fields[i] = values[i];
      } else {
        literals_[i] = detail::to_scalar<scalar_t<T>>(values[i]);
      }
    }
    spread_literals(cells, presets_);
  }

  // The inputs are in their cells.
  constexpr void start(T* cells) {
    if constexpr (!folds) set_literals(cells);
    run<index<0>>(order_zero, cells, 0);
  }

  constexpr void advance(T* cells, std::size_t k) {
    if (ADOMIAN_CONSTANT_EVALUATED && k == 1) {
      for (std::size_t i = code.steps[order_zero].size(); i-- > 0;) {
        step const& each = code.steps[order_zero][i];
        if (each.op == detail::code<primitives::inverse>) check_inverse(cells[each.result], *functions_[each.payload]);
      }
    }
    run<Counter>(later_orders, cells, k);
  }

 private:
  // The trace puts the sign of a slope on the weighted series, where unrolled code does not wait for it. Here that
  // would be one more history to load.
  static constexpr void share_weighted_series(graph<T>& source) {
    for (node& each : source.nodes) {
      if (each.op != detail::code<primitives::chain> ||
          source.nodes[each.operand[0]].op != detail::code<primitives::negate>)
        continue;
      each.op = detail::code<primitives::negated_chain>;
      each.operand[0] = source.nodes[each.operand[0]].operand[0];
    }
  }

  // Into every cell that depends on them alone.
  constexpr void spread_literals([[maybe_unused]] T* cells, [[maybe_unused]] buffer<preset> const& presets) {
    if constexpr (folds) {
      set_literals(cells);
      for (preset const& each : presets) cells[each.at] = each.minus ? -cells[each.from] : cells[each.from];
    }
    if constexpr (lanes > 1) {
      if (!ADOMIAN_CONSTANT_EVALUATED) collapsed.prepare(cells, capacity_);
    }
  }

  // They take the shape of the components.
  constexpr void set_literals(T* cells) const {
    T const& like = cells[code.inputs[order_zero]];
    for (std::size_t i = 0; i < literals_.size(); ++i) cells[code.literals + i] = detail::broadcast(literals_[i], like);
    for (std::size_t i = 0; i < extras.fields.size(); ++i) cells[code.fields + i] = extras.fields[i];
  }

  template <class Order>
  ADOMIAN_INLINE constexpr void run(phase when, T* cells, std::size_t k) {
    step_tables<T> const tables{code.summands.begin(),    code.scattered.begin(), functions_.begin(),
                                extras.operators.begin(), tied.answers(),         kept_.begin()};
    step_kernels<T, lanes, folds, Order>::run(code.steps[when].begin(), code.steps[when].end(), cells, k, tables);
  }

  decltype(graph<T>::literals) literals_;
  decltype(graph<T>::functions) functions_;
  buffer<preset> presets_;  // kept only for parameters that can be set
  buffer<substitutions<T>, 0> kept_;
  std::size_t capacity_ = 0;
};

}  // namespace ADOMIAN_NAMESPACE::detail
