#pragma once

#include <adomian/interpreted/blocks.hpp>
#include <adomian/interpreted/lane_bundle.hpp>
#include <adomian/interpreted/steps.hpp>
#include <adomian/interpreted/tasks.hpp>
#include <adomian/primitives/catalogue.hpp>
#include <adomian/support/buffer.hpp>
#include <adomian/support/fail.hpp>
#include <adomian/support/inline.hpp>
#include <cstddef>
#include <cstdint>
#include <stdexcept>

// The third pass of the planner. It gives the blocks their cells and turns them into steps. Where an operand does not
// lie as a block needs it, a step that copies it comes first. What the later orders need of order 0 is copied at the
// end of order 0.
namespace ADOMIAN_NAMESPACE::detail {

struct link_options {
  std::size_t capacity;  // of a history
  std::size_t inputs, literals, fields;
  node_id zero, one, minus_zero;  // literals
};

// Folds is as for the task_graph.
template <std::uint32_t Lanes, bool Folds = true>
class linker {
 public:
  [[gnu::noinline]] linker(task_graph<Folds> const& graph, link_options const& options, step_list& into)
      : graph_(graph), options_(options), made_(into), uniform_(4 * options.literals, 0) {
    for (phase const when : {order_zero, later_orders}) made_.inputs[when] = allocate(options.inputs);
    made_.literals = allocate(options.literals);
    made_.fields = allocate(options.fields);
    histories_.assign(graph.size, {});
    if constexpr (Folds) one_ = cell(order_zero, options.one);
  }

  // Call it for order 0, and then for the later orders.
  [[gnu::noinline]] void link(phase when, block_list const& list) {
    when_ = when;
    list_ = &list;
    homes_[when].assign(list.members.size(), {});
    results_.assign(list.blocks.size(), {});
    for (std::uint32_t b = 0; b < list.blocks.size(); ++b) {
      block const& each = list.blocks[b];
      results_[b].cell = each.count == 1 ? allocate_one() : allocate(Lanes);
      for (std::uint32_t lane = 0; lane < each.count; ++lane) {
        homes_[when][list.members[each.first + lane]] = {results_[b].cell + lane, b, each.count};
      }
    }
    read_.assign(when == later_orders ? made_.cells / Lanes : 0, false);
    // The copies that blocks of one depth need all go first, which leaves longer runs of like steps.
    buffer<step, 32> ready;
    for (std::size_t i = 0, count = list.order.size(); i < count; ++i) {
      ready.push_back(prepare(list.order[i]));
      if (i + 1 < count && list.blocks[list.order[i + 1]].depth == list.blocks[list.order[i]].depth) continue;
      for (std::size_t j = 0; j < ready.size(); ++j) {
        results_[list.order[i + 1 - ready.size() + j]].step = static_cast<std::uint32_t>(made_.steps[when].size());
        append(when, ready[j]);
      }
      ready.assign(0, {});
    }
    for (std::uint32_t const b : list.order) {
      if (std::uint8_t const late = shapes::of[member(b, 0).op].late; late != 0) attach_late_operands(b, late);
    }
    for (node_id const id : graph_.outputs) made_.outputs[when].push_back(mark_read(cell(when, id)));
    // A result that goes to a history needs no other cell, unless something reads that one.
    for (step& each : made_.steps[later_orders]) {
      if (each.history != none && each.result / Lanes < read_.size() && !read_[each.result / Lanes]) each.result = none;
    }
    if (when == order_zero) return;
    for (buffer<step>& steps : made_.steps) detail::find_runs(steps.begin(), steps.end());
  }

  // The first `fed` outputs will be the inputs of the next order.
  [[gnu::noinline]] void close_loop(std::size_t fed) {
    for (phase const when : {order_zero, later_orders}) {
      for (std::size_t first = 0; first < fed; first += Lanes) {
        bundle lanes{Lanes};
        for (std::size_t i = 0; i < Lanes; ++i) {
          lanes.at[i] = first + i < fed ? made_.outputs[when][first + i] : cell(order_zero, options_.zero);
          made_.in_place &= lanes.at[i] - made_.inputs[later_orders] >= first;
        }
        made_.fed_back[when].push_back(source(lanes));
      }
    }
  }

  // The cell that holds a node's present coefficient.
  [[nodiscard]] [[gnu::noinline]] cell_id cell(phase when, node_id id) const {
    if (graph_.nodes[graph_.value(when, id)].constant) {
      id = graph_.value(when, id);
      when = order_zero;
    }
    if (std::uint32_t const t = graph_.task_of(when, id); t != none) return homes_[when][t].cell;
    node const& leaf = graph_.nodes[graph_.value(when, id)];
    if (leaf.op == code<primitives::input>) return made_.inputs[when] + leaf.payload;
    return leaf.payload + (leaf.op == code<primitives::literal> ? made_.literals : made_.fields);
  }

  // Rounds the count up to whole vectors.
  [[gnu::noinline]] cell_id allocate(std::size_t count) {
    std::size_t const first = made_.cells;
    made_.cells += (count + Lanes - 1) / Lanes * Lanes;
    if (made_.cells > max_cells)
      fail<std::length_error>("adomian: this order and callable need more than 2^31 coefficients");
    return static_cast<cell_id>(first);
  }

 private:
  using bundle = lane_bundle<Lanes>;

  struct home {
    cell_id cell = 0;
    std::uint32_t block = 0, lanes = 0;  // of the block
  };

  struct result {
    cell_id cell = 0;
    std::uint32_t step = 0;
  };

  // The latest history of each width that begins with a node. The nodes of its lanes are in members_.
  struct histories {
    struct {
      cell_id at = 0;
      std::uint32_t members = 0;
    } by_width[Lanes == 1 ? 1 : 2];
  };

  cell_id mark_read(cell_id at) {
    if (at / Lanes < read_.size()) read_[at / Lanes] = true;
    return at;
  }

  cell_id allocate_one() {
    if (next_scalar_ % Lanes == 0) next_scalar_ = allocate(1);
    return next_scalar_++;
  }

  cell_id allocate_like(bundle const& lanes) { return lanes.size() == 1 ? allocate_one() : allocate(Lanes); }

  [[nodiscard]] std::uint32_t width(std::uint32_t b) const { return list_->blocks[b].count == 1 ? 1 : Lanes; }

  [[nodiscard]] [[gnu::noinline]] task const& member(std::uint32_t b, std::uint32_t lane) const {
    block const& of = list_->blocks[b];
    return graph_.lists[when_].tasks[list_->members[of.first + (lane < of.count ? lane : of.count - 1)]];
  }

  [[nodiscard]] term const& term_of(task const& of, std::uint32_t i) const {
    return graph_.lists[when_].terms[of.first + i];
  }

  [[nodiscard]] bundle cells(phase when, bundle ids) const {
    for (std::uint32_t lane = 0; lane < ids.size(); ++lane) ids.at[lane] = cell(when, ids.at[lane]);
    return ids;
  }

  // The cells of these nodes. The last lane of a block, where it is repeated, is also found in the spare lanes.
  [[nodiscard]] [[gnu::noinline]] bundle operand_cells(phase when, bundle const& ids) const {
    bundle found = cells(when, ids);
    if (std::uint32_t const t = graph_.task_of(when, ids.at[0]); found.size() > 1 && t != none) {
      std::uint32_t const used = homes_[when][t].lanes;
      for (std::uint32_t lane = used; used > 1 && found.at[0] % Lanes == 0 && lane < Lanes; ++lane) {
        if (found.at[lane] == found.at[0] + used - 1) found.at[lane] = found.at[0] + lane;
      }
    }
    return found;
  }

  [[gnu::noinline]] summand source(bundle const& lanes, cell_id weight = 0) {
    for (std::uint32_t lane = 0; lane < lanes.size(); ++lane) mark_read(lanes.at[lane]);
    return lanes.as_summand(weight, made_.scattered);
  }

  [[gnu::noinline]] void append(phase when, step const& next) { made_.steps[when].push_back(next); }

  std::uint8_t unify(std::uint32_t first) {
    return bundle::unify({made_.summands.begin() + first, made_.summands.end()});
  }

  // Bit i of `minus` negates lane i.
  [[gnu::noinline]] void copy(phase when, bundle const& from, cell_id to, cell_id history, std::uint32_t minus = 0) {
    if constexpr (Folds) {
      bundle ones = from;
      for (cell_id& each : ones.at) each = one_;
      auto const at = static_cast<std::uint32_t>(made_.summands.size());
      made_.summands.push_back(source(from, preset_cells(ones, minus)));
      append(when, {code<primitives::sum>,
                    from.size() > 1 ? unify(at) : std::uint8_t{0},
                    unbounded,
                    none,
                    to,
                    history,
                    {at, at + 1}});
    } else {
      append(when, {code<primitives::head>, 0, unbounded, 0, to, history, {mark_read(from.at[0])}});
    }
  }

  [[nodiscard]] bool literals(bundle const& lanes) const {
    for (std::uint32_t lane = 0; lane < lanes.size(); ++lane) {
      if (lanes.at[lane] < made_.literals || lanes.at[lane] >= made_.fields) return false;
    }
    return true;
  }

  // Cells that hold these literals from the start. Bit i of `minus` negates lane i.
  [[gnu::noinline]] cell_id preset_cells(bundle const& from, std::uint32_t minus) {
    if (from.size() == 1 && minus == 0) return from.at[0];
    bool const uniform = from.spaced(0) && (minus == 0 || minus + 1 == 1U << from.size());
    cell_id& known = uniform_[4 * (from.at[0] - made_.literals) + (from.size() > 1 ? 2 : 0) + (minus & 1U)];
    if (uniform && known != 0) return known;
    cell_id const to = allocate_like(from);
    for (std::uint32_t lane = 0; lane < from.size(); ++lane)
      made_.presets.push_back({to + lane, from.at[lane], ((minus >> lane) & 1U) != 0});
    if (uniform) known = to;
    return to;
  }

  // The present coefficients of these nodes, side by side.
  [[gnu::noinline]] cell_id present(bundle const& ids) {
    phase when = order_zero;  // if all are constants: the sign of a `where` is one, and that of a `max` is not
    for (std::uint32_t lane = 0; lane < ids.size(); ++lane) {
      if (!graph_.nodes[ids.at[lane]].constant) when = when_;
    }
    bundle const from = operand_cells(when, ids);
    if (from.spaced(1)) {
      mark_read(from.at[from.size() - 1]);
      return mark_read(from.at[0]);
    }
    if (literals(from)) return preset_cells(from, 0);
    cell_id const to = allocate(Lanes);
    copy(when, from, to, none);
    return to;
  }

  // The same for the weights of a sum, which are constants.
  cell_id weights(bundle const& ids, std::uint32_t minus) {
    if (bundle const from = cells(order_zero, ids); literals(from)) return preset_cells(from, minus);
    bundle const from = operand_cells(order_zero, ids);
    if (minus == 0 && from.spaced(1)) return from.at[0];
    cell_id const to = allocate_like(from);
    copy(order_zero, from, to, none, minus);
    return to;
  }

  // A new history that starts with order 0 of these nodes.
  [[gnu::noinline]] cell_id begin_history(bundle const& ids) {
    auto& latest = histories_[graph_.value(later_orders, ids.at[0])].by_width[ids.size() > 1];
    latest = {allocate(options_.capacity * ids.size()), static_cast<std::uint32_t>(members_.size())};
    for (std::uint32_t lane = 0; lane < ids.size(); ++lane) members_.push_back(ids.at[lane]);
    copy(order_zero, operand_cells(order_zero, ids), latest.at, none);
    return latest.at;
  }

  // The history of these nodes. A new one is written by the step that computes them if it can be, or else by a copy.
  [[gnu::noinline]] cell_id history(bundle const& ids) {
    auto const& latest = histories_[graph_.value(later_orders, ids.at[0])].by_width[ids.size() > 1];
    bool known = latest.at != 0;
    for (std::uint32_t lane = 0; known && lane < ids.size(); ++lane) {
      for (phase const when : {order_zero, later_orders}) {
        known &= graph_.value(when, members_[latest.members + lane]) == graph_.value(when, ids.at[lane]);
      }
    }
    if (known) return latest.at;
    cell_id const fresh = begin_history(ids);
    bundle const from = operand_cells(later_orders, ids);
    if (std::uint32_t const t = graph_.task_of(later_orders, ids.at[0]); t != none && from.spaced(1)) {
      std::uint32_t const b = homes_[later_orders][t].block;
      cell_id& own = made_.steps[later_orders][results_[b].step].history;
      if (own == none && width(b) == ids.size() && results_[b].cell == from.at[0]) {
        own = fresh;
        return fresh;
      }
    }
    copy(later_orders, from, none, fresh);
    return fresh;
  }

  // The operands of a block that `which` has a bit for.
  [[gnu::noinline]] void operands(std::uint32_t b, std::uint8_t which, step& into) {
    shape const& form = shapes::of[into.op];
    for (std::uint32_t i = 0; i < form.arity; ++i) {
      if (!has_bit(which, i)) continue;
      bundle ids{width(b)};
      for (std::uint32_t lane = 0; lane < ids.size(); ++lane) ids.at[lane] = term_of(member(b, lane), i).source;
      into.operand[i] = when_ == later_orders && has_bit(form.history, i) ? history(ids) : present(ids);
    }
  }

  // Late operands are read from the next order on, so whatever they still need goes to the end of this one.
  void attach_late_operands(std::uint32_t b, std::uint8_t late) {
    step patched = made_.steps[when_][results_[b].step];
    operands(b, late, patched);
    for (std::size_t i = 0; i < max_operands; ++i) made_.steps[when_][results_[b].step].operand[i] = patched.operand[i];
  }

  // The terms of a block of sums. A lane with fewer terms is padded with -0, which changes no sum.
  void summands(std::uint32_t b, step& into) {
    task const* lanes[Lanes] = {};
    bundle sources{width(b)};
    bundle factors = sources;
    std::uint32_t count = 0;
    for (std::uint32_t lane = 0; lane < sources.size(); ++lane) {
      lanes[lane] = &member(b, lane);
      if (lanes[lane]->count > count) count = lanes[lane]->count;
    }
    pending_.assign(0, {});  // because weights may need sums of their own
    for (std::uint32_t i = 0; i < count; ++i) {
      std::uint32_t minus = 0;
      for (std::uint32_t lane = 0; lane < sources.size(); ++lane) {
        task const& of = *lanes[lane];
        term const part = i < of.count ? term_of(of, of.count - 1 - i) : term{options_.minus_zero, none, false};
        sources.at[lane] = part.source;
        factors.at[lane] = part.weight == none ? options_.one : part.weight;
        minus |= std::uint32_t{part.minus} << lane;
      }
      pending_.push_back(source(operand_cells(when_, sources), weights(factors, minus)));
    }
    for (std::uint32_t lane = 0; lane < sources.size(); ++lane) factors.at[lane] = lanes[lane]->factor;
    into.payload = factors.at[0] == none ? none : weights(factors, 0);
    into.operand[0] = static_cast<std::uint32_t>(made_.summands.size());
    into.operand[1] = into.operand[0] + count;
    for (summand const& each : pending_) made_.summands.push_back(each);
    if (sources.size() > 1) into.variant = unify(into.operand[0]);
  }

  // The step of a block, without its late operands. The copies that it needs are appended on the way.
  step prepare(std::uint32_t b) {
    std::uint8_t const op = member(b, 0).op;
    node const& first = graph_.nodes[member(b, 0).node];
    step next{op, width(b) > 1, first.degree, first.payload, results_[b].cell, none, {}};
    if (op == code<primitives::sum>) summands(b, next);
    if (op == code<primitives::substitute> && when_ == later_orders) next.operand[3] = made_.substitutions++;
    if (when_ == later_orders && shapes::of[op].convolution)
      next.payload = width(b) > 1 ? allocate(Lanes) : allocate_one();
    operands(b, static_cast<std::uint8_t>(~shapes::of[op].late), next);
    if (when_ == later_orders && shapes::of[op].recursive) {
      bundle ids{width(b)};
      for (std::uint32_t lane = 0; lane < ids.size(); ++lane) ids.at[lane] = member(b, lane).node;
      next.history = begin_history(ids);
    }
    return next;
  }

  task_graph<Folds> const& graph_;
  link_options options_;
  step_list& made_;
  phase when_ = order_zero;
  block_list const* list_ = nullptr;
  buffer<home> homes_[2];        // by task
  buffer<result> results_;       // by block
  buffer<histories> histories_;  // by node
  buffer<cell_id> uniform_;      // by literal, width and sign
  buffer<node_id, 256> members_;
  buffer<summand, 32> pending_;
  buffer<bool> read_;  // by vector of cells, up to the last result of the later orders
  cell_id one_ = 0;
  cell_id next_scalar_ = 0;
};

}  // namespace ADOMIAN_NAMESPACE::detail
