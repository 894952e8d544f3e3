#pragma once

#include <adomian/interpreted/series_view.hpp>
#include <adomian/primitives/catalogue.hpp>
#include <adomian/scalars/arithmetic.hpp>
#include <adomian/scalars/number_traits.hpp>
#include <adomian/support/buffer.hpp>
#include <adomian/support/index.hpp>
#include <adomian/support/inline.hpp>
#include <adomian/trace/graph.hpp>
#include <adomian/trace/ties.hpp>
#include <array>
#include <boost/mp11/algorithm.hpp>
#include <cstddef>
#include <type_traits>
#include <utility>

// The plain interpreter evaluates a graph node by node, with no planning and no vectors. It has three uses:
// - It works in constant expressions.
// - It skips the branch of `where` that is not taken. The other engines compute both branches and drop the NaN of one,
//   which is no good where leaving a function's domain throws or ends a constant expression.
// - It is cheap to compile, and so is the fallback for an object that does not follow its tape.
namespace ADOMIAN_NAMESPACE::detail {

// Exact numbers, floating-point numbers without a NaN, and intervals.
template <class T>
concept throws_outside_domain =
    ordered_number<T> && !elementwise<T> &&
    (exact_number<T> || float_without_nan<T> || requires(scalar_t<T> const& x) { x.lower(), x.upper(); });

template <class Nodes>
constexpr bool has_branches(Nodes const& nodes) {
  bool any = false;
  for (node const& each : nodes) any |= detail::is_branch(each, nodes);
  return any;
}

// Computes one coefficient of one node. It is also the context in which coefficient() looks up payloads.
template <class T, class Counter>
struct node_evaluator {
  node const* nodes;
  T* cells;  // `capacity` coefficients for each node
  std::size_t capacity;
  scalar_t<T> const* literals;
  function_entry<T> const* const* functions;
  run_time_payloads<T> const* payloads;
  T const* parameters;
  T const* answers;
  substitutions<T>* substitution_tables;

  [[nodiscard]] constexpr T parameter(std::size_t i) const { return parameters[i]; }
  [[nodiscard]] constexpr T call(std::size_t i, T const& a, T const& b) const { return functions[i]->value(a, b); }
  [[nodiscard]] T call_owned(std::size_t i, T const& a) const { return payloads->operators[i](a); }

  [[gnu::noinline]] constexpr void evaluate(node_id id, std::size_t k) const {
    node const& of = nodes[id];
    start const from = k == 0 ? shapes::of[of.op].from : start::computed;
    if (of.op == code<primitives::input>) return;
    if (k > of.degree || from == start::zero) {
      at(id, k) = detail::constant_like(0, first_input());
    } else if (from != start::computed) {
      at(id, 0) = at(of.operand[from == start::second_operand ? 1 : 0], 0);
    } else {
      boost::mp11::mp_with_index<boost::mp11::mp_size<primitives::all>>(of.op, [&](auto op) ADOMIAN_INLINE_LAMBDA {
        using primitive_type = boost::mp11::mp_at<primitives::all, decltype(op)>;
        step<primitive_type>(id, k, std::make_index_sequence<primitive_type::form.arity>{});
      });
    }
  }

 private:
  using view_type = series_view<T, 1, unbounded, std::size_t>;

  [[nodiscard]] constexpr T& at(node_id id, std::size_t k) const { return cells[id * capacity + k]; }

  // Node 0 is an input. Constants take their shape from it.
  [[nodiscard]] constexpr T const& first_input() const { return cells[0]; }

  [[nodiscard]] constexpr view_type view(node_id id) const { return {&at(id, 0), nodes[id].constant ? 0U : 1U}; }

  template <class P, std::size_t... I>
  ADOMIAN_INLINE constexpr void step(node_id id, [[maybe_unused]] std::size_t k,
                                     std::index_sequence<I...> /*operands*/) const {
    using namespace primitives;
    // advance() and evaluate() handle input, head and lift. No output of a trace needs any of the others.
    using never_computed = boost::mp11::mp_list<input, gather, sum, negated_chain, primitives::head, lift>;
    [[maybe_unused]] node const& of = nodes[id];
    if constexpr (std::is_same_v<P, literal>) {
      at(id, 0) = detail::broadcast(literals[of.payload], first_input());
    } else if constexpr (std::is_same_v<P, field>) {
      at(id, 0) = payloads->fields[of.payload];
    } else if constexpr (std::is_same_v<P, substitute>) {
      node_id const* const x = of.operand;
      at(id, k) = functions[of.payload]->substitute(k, at(x[0], 0), at(x[0], k), at(x[1], 0), at(x[2], 0),
                                                    substitution_tables + x[3]);
    } else if constexpr (std::is_same_v<P, compose>) {
      if constexpr (requires { Counter::limit; }) at(id, k) = P::step(Counter{k}, view(id), view(of.operand[I])...);
    } else if constexpr (P::template works_on<T> && !boost::mp11::mp_contains<never_computed, P>::value) {
      at(id, k) = detail::coefficient<P>(k, *this, of.payload, view(id), view(of.operand[I])...);
    }
  }
};

// Order 0 goes from the outputs to the operands that they need, a condition before its branch. The later orders repeat
// the nodes that order 0 computed. With LocalCells, a small graph takes no memory from the heap.
template <class T, class Counter, std::size_t LocalCells = 0>
class plain_interpreter {
 public:
  // The source is a graph, or the contents of a static_graph. Its last outputs are those of the comparisons.
  template <class Source>
  [[gnu::noinline]] constexpr void load(Source const& source, std::size_t comparisons, std::size_t capacity) {
    for (node const& each : source.nodes) nodes_.push_back(each);
    for (node_id const id : source.outputs) outputs_.push_back(id);
    for (auto const& each : source.literals) literals_.push_back(each);
    for (auto const* each : source.functions) functions_.push_back(each);
    // A substitution has three operands, so the fourth is free to number its table of powers.
    node_id tables = 0;
    for (node& each : nodes_) {
      if (each.op == code<primitives::substitute>) each.operand[3] = tables++;
    }
    if (tables != 0) substitutions_.assign(tables, {capacity, {}});
    ties_.reserve(comparisons);
    comparisons_ = comparisons;
    capacity_ = capacity;
    cells_.assign(nodes_.size() * capacity, T{});
    done_.reserve(nodes_.size());
    sequence_.reserve(nodes_.size());
    pending_.reserve(nodes_.size());
  }

  [[nodiscard]] constexpr bool loaded() const { return capacity_ != 0; }

  // The first literals, or the first fields, are those that were traced as settable.
  template <class P, std::size_t Count>
  constexpr void set_parameters(std::array<P, Count> const& values) {
    detail::store_parameters(values, literals_.begin(), payloads);
  }

  // Takes coefficient k of variable i from in(i), and hands that of output i to out(i, value). Only a static_graph has
  // nodes that read `parameters`.
  template <class In, class Out>
  constexpr void advance(std::size_t k, In const& in, Out const& out, T const* parameters = nullptr) {
    for (node_id id = 0; id < nodes_.size(); ++id) {
      if (nodes_[id].op != code<primitives::input>) continue;
      cells_[id * capacity_ + k] = in(nodes_[id].payload);
      if constexpr (varies_in_shape<T>) detail::check_shapes(at(id, k), at(0, 0));
    }
    run(k, parameters);
    for (std::size_t i = 0; i < results(); ++i) out(i, at(outputs_[i], k));
  }

  // After order k: whether a tie was broken wrongly, so that orders 0..k must be run again.
  [[gnu::noinline]] constexpr bool revise(std::size_t k) {
    T const no_tie = detail::constant_like(1, cells_[0]);  // for a comparison in a branch that was skipped
    auto const sign = [&](std::size_t order) {
      return [&, order](std::size_t i) -> T const& {
        node_id const id = outputs_[results() + i];
        return done_[id] ? at(id, order) : no_tie;
      };
    };
    return ties_.revise(comparisons_, sign(0), sign(k));
  }

  run_time_payloads<T> payloads;

 private:
  using evaluator = node_evaluator<T, Counter>;
  static constexpr std::size_t local_nodes = LocalCells == 0 ? 0 : 128;  // as many as a graph holds without the heap

  [[nodiscard]] constexpr std::size_t results() const { return outputs_.size() - comparisons_; }
  [[nodiscard]] constexpr T const& at(node_id id, std::size_t k) const { return cells_[id * capacity_ + k]; }

  [[gnu::noinline]] constexpr void run(std::size_t k, T const* parameters) {
    if (k == 0) ties_.begin();
    evaluator const each{nodes_.begin(), cells_.begin(), capacity_,       literals_.begin(),     functions_.begin(),
                         &payloads,      parameters,     ties_.answers(), substitutions_.begin()};
    if (k == 0) return run_order_zero(each);
    if (ADOMIAN_CONSTANT_EVALUATED && k == 1) check_inverses();
    for (node_id const id : sequence_) {
      if (!nodes_[id].constant) each.evaluate(id, k);
    }
  }

  constexpr void run_order_zero(evaluator const& each) {
    done_.assign(nodes_.size(), false);
    sequence_.assign(0, 0);
    pending_.assign(0, 0);
    for (std::size_t i = 0; i < results(); ++i) require(outputs_[i], each);
    // A late operand may depend on its user, and so comes after all that the outputs need at once.
    for (std::size_t next = 0; next < sequence_.size(); ++next) {
      node const& user = nodes_[sequence_[next]];
      for (std::size_t i = early_operands(user); i < shapes::of[user.op].arity; ++i) require(user.operand[i], each);
    }
  }

  // Computes order 0 of this node after its operands. A loop, because a sum of many terms is a deep graph.
  [[gnu::noinline]] constexpr void require(node_id wanted, evaluator const& each) {
    if (!done_[wanted]) pending_.push_back(wanted);
    while (pending_.size() != 0) {
      node_id const id = pending_[pending_.size() - 1];
      if (node_id const operand = first_missing(nodes_[id]); operand != none) {
        pending_.push_back(operand);
      } else {
        each.evaluate(id, 0);
        done_[id] = true;
        sequence_.push_back(pending_.pop_back());
      }
    }
  }

  // An operand that must be computed before this node, or `none`.
  [[nodiscard]] constexpr node_id first_missing(node const& of) const {
    for (std::size_t i = 0; i < early_operands(of); ++i) {
      if (!done_[of.operand[i]] && !skips(of, i)) return of.operand[i];
    }
    return none;
  }

  // Whether operand i is the side of a branch that is not taken. A branch has the operands sign, a and b.
  [[nodiscard]] constexpr bool skips([[maybe_unused]] node const& of, [[maybe_unused]] std::size_t i) const {
    if constexpr (ordered_number<T>) {
      auto const takes_other_side = [i](auto const& sign) { return i == 1 ? sign < 0 : sign > 0; };
      return i != 0 && detail::is_branch(of, nodes_) &&
             detail::holds_everywhere(takes_other_side, at(of.operand[0], 0));
    }
    return false;
  }

  constexpr void check_inverses() const {
    for (std::size_t i = sequence_.size(); i-- > 0;) {
      node const& each = nodes_[sequence_[i]];
      if (each.op == code<primitives::inverse>) detail::check_inverse(at(sequence_[i], 0), *functions_[each.payload]);
    }
  }

  buffer<node, local_nodes> nodes_;
  buffer<node_id, local_nodes> outputs_;
  buffer<node_id, local_nodes> sequence_;  // the nodes that order 0 computed, in that order
  buffer<node_id, local_nodes> pending_;
  buffer<bool, local_nodes> done_;
  buffer<scalar_t<T>, local_nodes / 4> literals_;
  buffer<function_entry<T> const*, local_nodes / 4> functions_;
  buffer<T, LocalCells> cells_;
  buffer<substitutions<T>, 0> substitutions_;
  ties<T, buffer<T, local_nodes / 4>> ties_;
  std::size_t comparisons_ = 0;
  std::size_t capacity_ = 0;
};

}  // namespace ADOMIAN_NAMESPACE::detail
