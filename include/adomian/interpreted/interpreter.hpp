#pragma once

#include <adomian/interpreted/blocks.hpp>
#include <adomian/interpreted/feedback.hpp>
#include <adomian/interpreted/kernels.hpp>
#include <adomian/interpreted/linker.hpp>
#include <adomian/interpreted/matrix_kernel.hpp>
#include <adomian/interpreted/matrix_planner.hpp>
#include <adomian/interpreted/steps.hpp>
#include <adomian/interpreted/tasks.hpp>
#include <adomian/scalars/fast_math.hpp>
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
#include <utility>

// The planning interpreter. Its passes turn a graph into tasks (tasks.hpp), blocks of tasks that share a vector
// (blocks.hpp), and steps on cells (linker.hpp), which the kernels run (kernels.hpp). Past order 0, one matrix may
// stand in for all the steps of a small graph (matrix_planner.hpp).
namespace ADOMIAN_NAMESPACE::detail {

// Whether linear operations are folded into weighted sums. Other numbers would pay for each product with ±1, and Rach's
// formula needs the degree of every node.
template <class T, class Counter>
inline constexpr bool folds_sums = (std::floating_point<T> || vector_pack<T>) && std::same_as<Counter, std::size_t>;

template <class T, class Counter>
inline constexpr std::size_t interpreter_lanes = folds_sums<T, Counter> ? native_lanes<T> : 1;

// The caller keeps the cells, so one instantiation serves every callable, arity and order. The members that are defined
// outside the class are the entry points of the compiled part.
template <class T, class Counter>
class interpreter {
  static constexpr bool folds = folds_sums<T, Counter>;
  static constexpr std::size_t lanes = interpreter_lanes<T, Counter>;

 public:
  // Takes what it needs from the graph, and returns the number of cells. The caller sets those to zero, and then calls
  // store_constants().
  std::size_t plan(graph<T>& source, plan_options const& options);

  // Fills the cells that depend on the literals alone.
  void store_constants(T* cells);

  template <class P, std::size_t Count>
  void set_parameters(T* cells, std::array<P, Count> const& values) {
    detail::store_parameters(values, literals_.begin(), payloads_);
    store_constants(cells);
  }

  [[nodiscard]] std::size_t place(std::size_t i) const { return places_[i]; }
  [[nodiscard]] std::size_t record_length() const { return record_length_; }

  // Takes coefficient k of variable i from in(i), and hands that of output i to out(i, value). The caller passes the
  // two counts, which it may know at compile time.
  template <class In, class Out>
  ADOMIAN_INLINE void advance(T* cells, std::size_t k, std::size_t variables, std::size_t outputs, In const& in,
                              Out const& out) {
    if constexpr (varies_in_shape<T>) {
      for (std::size_t i = 0; i < variables; ++i) detail::check_shapes(in(i), k == 0 ? in(0) : cells[0]);
    }
    std::uint32_t const* const places = places_.begin();
    if constexpr (lanes > 1) {
      if (k != 0 && by_matrix_) {
        matrix_plan const& matrix = matrix_.plan;
        T* const past = cells + matrix.past_inputs + k * variables;
        for (std::size_t i = 0; i < variables; ++i) cells[matrix.input_cells + places[i]] = past[places[i]] = in(i);
        if (run_matrix(cells, k)) [[likely]] {
          for (std::size_t i = 0; i < outputs; ++i) out(i, cells[matrix.outputs + i]);
          return;
        }
        leave_matrix(cells, k);
      }
    }
    phase const when = k == 0 ? order_zero : later_orders;
    T* const inputs = cells + code_.inputs[when];
    for (std::size_t i = 0; i < variables; ++i) inputs[places[i]] = in(i);
    if (k == 0) {
      run_order_zero(cells);
    } else {
      run_later_order(cells, k);
    }
    cell_id const* const from = code_.outputs[when].begin();
    for (std::size_t i = 0; i < outputs; ++i) out(i, cells[from[i]]);
  }

  // Whether a tie was broken wrongly. The leading signs of the comparisons are the last outputs.
  bool revise(T const* cells, std::size_t comparisons);

  // Orders 0..last of a closed loop, in the table that interpreted/feedback.hpp describes. It needs lanes.
  void feed_back(T* cells, T* table, std::size_t stride, T x0, T const* rate, std::size_t last);

 private:
  friend struct feedback<T, lanes, interpreter>;

  // For these two the inputs are in their cells.
  void run_order_zero(T* cells);
  void run_later_order(T* cells, std::size_t k);

  // Order k by the matrix. Returns whether all was finite.
  bool run_matrix(T* cells, std::size_t k);

  // Runs the steps of the orders before k, which the matrix stood in for.
  void leave_matrix(T* cells, std::size_t k);

  template <class Order>
  ADOMIAN_INLINE void run_steps(phase when, T* cells, std::size_t k) {
    step_tables<T> const tables{code_.summands.begin(),      code_.scattered.begin(), functions_.begin(),
                                payloads_.operators.begin(), ties_.answers(),         substitutions_.begin()};
    step_kernels<T, lanes, folds, Order>::run(code_.steps[when].begin(), code_.steps[when].end(), cells, k, tables);
  }

  // The literals take the shape of the components.
  void store_literals(T* cells) const {
    T const& like = cells[code_.inputs[order_zero]];
    for (std::size_t i = 0; i < literals_.size(); ++i)
      cells[code_.literals + i] = detail::broadcast(literals_[i], like);
    for (std::size_t i = 0; i < payloads_.fields.size(); ++i) cells[code_.fields + i] = payloads_.fields[i];
  }

  // The trace puts the sign of a slope on the weighted series, where unrolled code does not wait for it. Here that
  // would be one more history to load.
  static void share_weighted_series(graph<T>& source) {
    for (node& each : source.nodes) {
      if (each.op != code<primitives::chain>) continue;
      node const& weighted = source.nodes[each.operand[0]];
      if (weighted.op != code<primitives::negate>) continue;
      each.op = code<primitives::negated_chain>;
      each.operand[0] = weighted.operand[0];
    }
  }

  step_list code_;
  [[no_unique_address]] member_if<(lanes > 1), matrix_kernel<T, lanes>> matrix_;
  decltype(graph<T>::literals) literals_;
  decltype(graph<T>::functions) functions_;
  run_time_payloads<T> payloads_;
  buffer<substitutions<T>, 0> substitutions_;
  ties<T, buffer<T, cheap_number<T> ? 32 : 0>> ties_;
  buffer<std::uint32_t, 16> places_;  // of the variables among the inputs
  std::size_t record_length_ = 1;
  std::size_t capacity_ = 0;
  std::size_t outputs_ = 0;  // without the comparisons
  std::size_t saturating_ = 0;
  bool by_matrix_ = false;  // the matrix stands in for the steps until the next order 0
};

template <class T, class Counter>
[[gnu::noinline]] std::size_t interpreter<T, Counter>::plan(graph<T>& source, plan_options const& options) {
  payloads_ = std::move(*source.payloads);
  capacity_ = options.capacity;
  outputs_ = source.outputs.size() - source.comparisons;
  saturating_ = source.saturating;
  ties_.reserve(source.comparisons);

  share_weighted_series(source);
  link_options sizes{options.capacity, options.inputs, 0, payloads_.fields.size(), traced<T>(0).id(source), 0, 0};
  if constexpr (folds) {
    sizes.one = traced<T>(1).id(source);
    sizes.minus_zero = traced<T>(-0.0).id(source);
  }
  sizes.literals = source.literals.size();
  std::span<node_id const> const outputs(source.outputs.begin(), source.outputs.size());
  task_graph<folds> const tasks({source.nodes.begin(), source.nodes.size()}, outputs, sizes.zero);

  block_list blocks[2];
  for (phase const when : {order_zero, later_orders}) {
    if (lanes == 1 || tasks.lists[when].tasks.size() <= too_few_for_blocks) {
      detail::make_scalar_blocks(tasks.lists[when], blocks[when]);
    } else if constexpr (lanes > 1) {
      vectoriser<lanes>(tasks, when, blocks[when]);
      if (when == later_orders) record_length_ = detail::find_record_length(tasks, blocks[when]);
    }
  }

  std::size_t const fed = options.closed_loop ? options.inputs - 1 : 0;
  if (lanes > 1 && options.record_length != 0) record_length_ = options.record_length;
  detail::number_by_fields(options.inputs, record_length_, places_);
  if (record_length_ != 1) detail::renumber(source, places_, fed);

  linker<lanes, folds> link(tasks, sizes, code_);
  for (phase const when : {order_zero, later_orders}) link.link(when, blocks[when]);
  if constexpr (lanes > 1) {
    if (options.closed_loop) link.close_loop(fed);
    if (matrix_planner<lanes>::may_pay(tasks, options)) {
      matrix_planner<lanes>(tasks, sizes, options, link, code_, matrix_.plan);
    }
  }

  literals_ = std::move(source.literals);
  functions_ = std::move(source.functions);
  if (code_.substitutions != 0) substitutions_.assign(code_.substitutions, {capacity_, {}});
  return code_.cells;
}

template <class T, class Counter>
[[gnu::noinline]] void interpreter<T, Counter>::store_constants([[maybe_unused]] T* cells) {
  if constexpr (folds) {
    store_literals(cells);
    for (preset const& each : code_.presets) cells[each.at] = each.minus ? -cells[each.from] : cells[each.from];
  }
  if constexpr (lanes > 1) matrix_.prepare(cells, capacity_);
}

template <class T, class Counter>
bool interpreter<T, Counter>::revise(T const* cells, std::size_t comparisons) {
  auto const sign = [&](phase when) {
    return [&, when](std::size_t i) -> T const& { return cells[code_.outputs[when][outputs_ + i]]; };
  };
  return ties_.revise(comparisons, sign(order_zero), sign(later_orders));
}

template <class T, class Counter>
[[gnu::noinline]] void interpreter<T, Counter>::feed_back([[maybe_unused]] T* cells, [[maybe_unused]] T* table,
                                                          [[maybe_unused]] std::size_t stride, [[maybe_unused]] T x0,
                                                          [[maybe_unused]] T const* rate,
                                                          [[maybe_unused]] std::size_t last) {
  if constexpr (lanes > 1) {
    ties_.begin();
    std::size_t const fed = places_.size() - 1;
    feedback<T, lanes, interpreter>{*this, cells, table, rate, stride, fed, outputs_}.run(x0, last, saturating_);
  }
}

template <class T, class Counter>
void interpreter<T, Counter>::run_order_zero(T* cells) {
  ties_.begin();
  if constexpr (!folds) store_literals(cells);
  run_steps<index<0>>(order_zero, cells, 0);
  // The matrix relies on finding a NaN, after which the steps take over.
  if constexpr (lanes > 1 && !assumes_finite) by_matrix_ = matrix_.begin(cells);
}

template <class T, class Counter>
void interpreter<T, Counter>::run_later_order(T* cells, std::size_t k) {
  run_steps<Counter>(later_orders, cells, k);
}

template <class T, class Counter>
[[gnu::noinline]] bool interpreter<T, Counter>::run_matrix([[maybe_unused]] T* cells, [[maybe_unused]] std::size_t k) {
  if constexpr (lanes > 1) return matrix_.advance_finitely(cells, k);
  return false;
}

template <class T, class Counter>
[[gnu::noinline]] void interpreter<T, Counter>::leave_matrix([[maybe_unused]] T* cells,
                                                             [[maybe_unused]] std::size_t k) {
  if constexpr (lanes > 1) {
    by_matrix_ = false;
    std::size_t const variables = places_.size();
    T const* const past = cells + matrix_.plan.past_inputs;
    for (std::size_t j = 1; j < k; ++j) {
      for (std::size_t i = 0; i < variables; ++i) cells[code_.inputs[later_orders] + i] = past[j * variables + i];
      run_later_order(cells, j);
    }
  }
}

}  // namespace ADOMIAN_NAMESPACE::detail
