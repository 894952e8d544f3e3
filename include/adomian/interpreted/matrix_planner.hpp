#pragma once

#include <adomian/interpreted/linearisation.hpp>
#include <adomian/interpreted/linker.hpp>
#include <adomian/interpreted/steps.hpp>
#include <adomian/interpreted/tasks.hpp>
#include <adomian/support/buffer.hpp>
#include <adomian/support/inline.hpp>
#include <cstddef>
#include <cstdint>
#include <span>

// A small graph leaves its vectors empty, and each step waits for the one before. But past order 0 the graph is linear
// (interpreted/linearisation.hpp), so one matrix can stand in for all its steps. The sums of old terms Σ a_j b_(k-j)
// then share vectors whatever their depth. The matrix takes those sums and the inputs to the outputs and to each sum's
// a_k and b_k. It is computed after order 0, by the reverse mode of differentiation.
//
// The rows come in *groups*: the a_k and the b_k of as many sums as there are lanes, and as many outputs. One column of
// a group is thus three vectors, a *panel*.
namespace ADOMIAN_NAMESPACE::detail {

// panel `to` = panel `base` + weight · panel `from`. The weight names cells here.
struct matrix_step {
  path_weight weight;
  cell_id to, base, from;
};

struct matrix_column {
  cell_id number, panel;
};

struct matrix_plan {
  buffer<matrix_step, 64> steps[2];   // those that need only literals, and so run once, and the others
  buffer<matrix_column, 64> columns;  // group by group; one group alone has them all, the inputs first
  buffer<std::uint32_t, 8> lengths;   // how many each group has, padded to an even number
  buffer<cell_id, 32> factors[2], decisions;
  std::uint32_t groups = 0, rows = 0, inputs = 0, sums = 0, longest = 1;
  cell_id input_cells = 0;
  cell_id sum_cells = 0;
  cell_id graded = 0;     // 1 for each sum that is graded, and otherwise 0
  cell_id histories = 0;  // of a and of b, for each group
  cell_id outputs = 0;
  cell_id past_inputs = 0;
};

template <std::uint32_t Lanes>
class matrix_planner {
 public:
  // A panel of the matrix takes about two cycles at each order. From this many on, steps in blocks are faster.
  static constexpr std::size_t most_panels = 160;

  // Longer histories leave the first-level cache, and then their empty lanes cost more than the steps.
  static constexpr std::size_t most_orders = 256;

  // A quick look, which spares a large graph its linearisation.
  static bool may_pay(task_graph<true> const& graph, plan_options const& options) {
    return options.capacity <= most_orders && options.inputs <= most_panels &&
           graph.lists[later_orders].terms.size() <= 4 * most_panels;
  }

  // Leaves the plan without groups where it would not pay, or not fit.
  [[gnu::noinline]] matrix_planner(task_graph<true> const& graph, link_options const& sizes,
                                   plan_options const& options, linker<Lanes>& cells, step_list& steps,
                                   matrix_plan& into)
      : graph_(graph),
        form_(graph, static_cast<std::uint32_t>(sizes.inputs)),
        outputs_(graph.outputs),
        cells_(cells),
        code_(steps),
        made_(into),
        one_(cells.cell(order_zero, sizes.one)) {
    std::size_t const sums = form_.sums.size();
    std::size_t const rows = sums > outputs_.size() ? sums : outputs_.size();
    std::size_t const groups = (rows + Lanes - 1) / Lanes;
    std::size_t const panels = groups * (sizes.inputs + sums);
    if (!form_.valid || groups == 0 || panels > most_panels ||
        panels > panels_per_step * steps.steps[later_orders].size())
      return;
    for (node_id const id : outputs_) {
      if (form_.grade(form_.slot(id)) != 0) return;
    }
    std::size_t const past = options.closed_loop ? 0 : sizes.capacity * sizes.inputs;
    // The matrix would compute c (x - y) as c x - c y, and lose the digits that an exact x - y keeps. In a closed loop
    // that does no harm, because the inputs have rounding errors of their own.
    if (!options.closed_loop && form_.subtracts_inputs) return;
    std::size_t const cells_before = steps.cells;
    std::size_t const presets_before = code_.presets.size();

    made_.groups = static_cast<std::uint32_t>(groups);
    made_.rows = static_cast<std::uint32_t>(rows);
    made_.inputs = static_cast<std::uint32_t>(sizes.inputs);
    made_.sums = static_cast<std::uint32_t>(sums);
    made_.longest = form_.longest;
    made_.input_cells = cells.allocate(sizes.inputs);
    made_.sum_cells = cells.allocate(groups * Lanes);
    made_.graded = cells.allocate(groups * Lanes);
    made_.outputs = cells.allocate(groups * Lanes);
    made_.histories = cells.allocate(groups * 2 * sizes.capacity * Lanes);
    made_.past_inputs = cells.allocate(past);
    zero_ = cells.allocate(panel);
    for (node_id const id : form_.decisions) made_.decisions.push_back(cell(id));
    for (std::uint32_t group = 0; group < groups; ++group) add_group(group);
    if (steps.cells <= options.room || cells_before > options.room) return;
    made_.groups = 0;
    steps.cells = cells_before;
    while (code_.presets.size() > presets_before) code_.presets.pop_back();
  }

 private:
  static constexpr std::uint32_t panel = 3 * Lanes;
  static constexpr std::size_t panels_per_step = 6;  // a step takes as long as this many

  // How the rows of a group depend on a slot. Several slots may share a panel until one of them adds to it.
  struct adjoint {
    cell_id at;
    bool own;
    bool varies;  // from one order 0 to the next
  };

  [[gnu::noinline]] cell_id cell(node_id id) { return id == none ? one_ : cells_.cell(order_zero, id); }

  [[nodiscard]] bool varies(node_id id) const {
    return id != none && graph_.nodes[graph_.value(order_zero, id)].op != code<primitives::literal>;
  }

  // The cell of a factor in a weight. It is listed, so that the kernel can check its size.
  [[gnu::noinline]] cell_id factor(node_id id) {
    cell_id const found = cell(id);
    auto& factors = made_.factors[varies(id)];
    bool known = id == none;
    for (cell_id const each : factors) known |= each == found;
    if (!known) factors.push_back(found);
    return found;
  }

  [[gnu::noinline]] void seed(std::uint32_t slot, std::uint32_t row) {
    if (slot == none) return;
    if (adjoints_[slot].at == zero_) adjoints_[slot].at = cells_.allocate(panel);
    code_.presets.push_back({adjoints_[slot].at + row, one_, false});
  }

  void add_group(std::uint32_t group) {
    adjoints_.assign(form_.first_sum + made_.sums, {zero_, false, false});
    for (std::uint32_t lane = 0, i = group * Lanes; lane < Lanes; ++lane, ++i) {
      if (i < outputs_.size()) seed(form_.slot(outputs_[i]), 2 * Lanes + lane);
      if (i >= made_.sums) continue;
      seed(form_.sums[i].a, lane);
      seed(form_.sums[i].b, Lanes + lane);
      if (form_.sums[i].graded) code_.presets.push_back({made_.graded + i, one_, false});
    }
    for (std::size_t i = form_.dependences.size(); i-- > 0;) {
      auto [slot, on, weight] = form_.dependences[i];
      cell_id const from = adjoints_[slot].at;
      adjoint& to = adjoints_[on];
      if (from == zero_) continue;
      if (to.at == zero_ && weight.factor == 1 && weight.x == none && weight.y == none) {
        to = {from, false, adjoints_[slot].varies};
        continue;
      }
      bool const varying = to.varies || adjoints_[slot].varies || varies(weight.x) || varies(weight.y);
      weight.x = factor(weight.x);
      weight.y = factor(weight.y);
      cell_id const base = to.at;
      if (!to.own || varying != to.varies) to = {cells_.allocate(panel), true, varying};
      made_.steps[varying].push_back(matrix_step{weight, to.at, base, from});
    }
    std::size_t const first = made_.columns.size();
    for (std::uint32_t i = 0; i < made_.inputs + made_.sums; ++i) {
      bool const input = i < made_.inputs;
      cell_id const at = adjoints_[input ? i : form_.first_sum + i - made_.inputs].at;
      if (made_.groups == 1 || at != zero_)
        made_.columns.push_back({input ? made_.input_cells + i : made_.sum_cells + i - made_.inputs, at});
    }
    if (made_.columns.size() % 2 == 1) made_.columns.push_back({zero_, zero_});
    made_.lengths.push_back(static_cast<std::uint32_t>(made_.columns.size() - first));
  }

  task_graph<true> const& graph_;
  linearisation<task_graph<true>> form_;
  std::span<node_id const> outputs_;
  linker<Lanes>& cells_;
  step_list& code_;
  matrix_plan& made_;
  cell_id one_;
  cell_id zero_ = 0;
  buffer<adjoint> adjoints_;  // by slot
};

}  // namespace ADOMIAN_NAMESPACE::detail
