#pragma once

#include <adomian/interpreted/series_view.hpp>
#include <adomian/primitives/catalogue.hpp>
#include <adomian/scalars/arithmetic.hpp>
#include <adomian/support/buffer.hpp>
#include <adomian/support/index.hpp>
#include <adomian/trace/graph.hpp>
#include <adomian/trace/ties.hpp>
#include <boost/mp11/algorithm.hpp>
#include <cstddef>
#include <type_traits>
#include <utility>

// The engines compute both branches of `where`, and drop the NaN of one that is not taken. Where there is no NaN to
// drop, since leaving a domain throws or ends a constant expression, they hand the graph to this.
namespace ADOMIAN_NAMESPACE::detail {

template <class T>
concept throws_outside_domain =
    ordered_number<T> && !elementwise<T> && (exact_number<T> || float_without_nan<T> || interval_number<scalar_t<T>>);

template <class Nodes>
constexpr bool has_branches(Nodes const& nodes) {
  bool any = false;
  for (node const& each : nodes) any |= detail::is_branch(each, nodes);
  return any;
}

// Order 0 goes from the outputs to the operands that they need, a condition first. Later orders repeat what it
// computed.
template <class T, class Counter>
class plain_interpreter {
 public:
  // Source has the members of a graph.
  template <class Source>
  constexpr void load(Source const& source, std::size_t comparisons, std::size_t capacity) {
    for (node const& each : source.nodes) nodes_.push_back(each);
    for (node_id const id : source.outputs) outputs_.push_back(id);
    for (auto const& each : source.literals) literals_.push_back(each);
    for (auto const* each : source.functions) functions_.push_back(each);
    node_id substituting = 0;
    for (node& each : nodes_) {
      if (each.op == code<primitives::substitute>) each.operand[3] = substituting++;
    }
    if (substituting != 0) kept_.assign(substituting, {capacity, {}});
    comparisons_ = comparisons, capacity_ = capacity;
    cells_.assign(nodes_.size() * capacity, T{});
    sequence_.reserve(nodes_.size());
    pending_.reserve(2 * nodes_.size() + 1);
  }

  [[nodiscard]] constexpr bool loaded() const { return capacity_ != 0; }
  [[nodiscard]] constexpr std::size_t outputs() const { return outputs_.size() - comparisons_; }

  constexpr void set_literal(std::size_t i, scalar_t<T> const& value) { literals_[i] = value; }

  // As for an engine.
  template <class In, class Out>
  constexpr void advance(std::size_t k, In const& in, Out const& out, T const* parameters,
                         run_time_payloads<T> const* extras) {
    for (node_id id = 0; id < nodes_.size(); ++id) {
      if (nodes_[id].op == code<primitives::input>) at(id, k) = in(nodes_[id].payload);
    }
    if (k == 0) tied_.begin();
    context const payloads{*this, parameters, extras, tied_.answers()};
    k == 0 ? first_order(payloads) : later_order(k, payloads);
    for (std::size_t i = 0; i < outputs(); ++i) out(i, at(outputs_[i], k));
  }

  constexpr bool revise(std::size_t k) {
    T const settled = detail::constant_like(1, cells_[0]);
    auto const sign = [&](std::size_t order) {
      return [&, order](std::size_t i) -> T const& {
        node_id const id = outputs_[outputs() + i];
        return done_[id] ? at(id, order) : settled;
      };
    };
    return tied_.revise(comparisons_, sign(0), sign(k));
  }

 private:
  struct context {
    plain_interpreter const& owner;
    T const* parameters;
    run_time_payloads<T> const* extras;
    T const* answers;

    [[nodiscard]] constexpr T parameter(std::size_t i) const { return parameters[i]; }
    [[nodiscard]] constexpr scalar_t<T> literal(std::size_t i) const { return owner.literals_[i]; }
    [[nodiscard]] constexpr T call(std::size_t i, T const& a, T const& b) const {
      return owner.functions_[i]->value(a, b);
    }
    [[nodiscard]] T call_owned(std::size_t i, T const& a) const { return extras->operators[i](a); }
  };

  constexpr T& at(node_id id, std::size_t k) { return cells_[id * capacity_ + k]; }

  constexpr series_view<T, 1, unbounded, std::size_t> view(node_id id) {
    return {&at(id, 0), nodes_[id].constant ? 0U : 1U};
  }

  // An operand that must be computed before this node, or `none`.
  constexpr node_id missing(node const& of) {
    shape const& form = shapes::of[of.op];
    for (std::size_t i = 0; i < form.arity && !has_bit(form.late, i); ++i) {
      auto const other_side = [i](auto const& sign) { return i == 1 ? sign < 0 : sign > 0; };
      bool const skipped =
          i != 0 && detail::is_branch(of, nodes_) && detail::throughout(other_side, at(of.operand[0], 0));
      if (!skipped && !done_[of.operand[i]]) return of.operand[i];
    }
    return none;
  }

  constexpr void need(node_id wanted, context const& payloads) {
    for (pending_.push_back(wanted); pending_.size() != 0;) {
      node_id const id = pending_.pop_back();
      if (done_[id]) continue;
      if (node_id const operand = missing(nodes_[id]); operand != none) {
        pending_.push_back(id), pending_.push_back(operand);
      } else {
        compute(id, 0, payloads);
        done_[id] = true;
        sequence_.push_back(id);
      }
    }
  }

  constexpr void first_order(context const& payloads) {
    done_.assign(nodes_.size(), false);
    sequence_.assign(0, 0);
    pending_.assign(0, 0);
    for (std::size_t i = 0; i < outputs(); ++i) need(outputs_[i], payloads);
    for (std::size_t next = 0; next < sequence_.size(); ++next) {
      node const& each = nodes_[sequence_[next]];
      for (std::size_t i = 0; i < max_operands; ++i) {
        if (has_bit(shapes::of[each.op].late, i)) need(each.operand[i], payloads);
      }
    }
  }

  constexpr void later_order(std::size_t k, context const& payloads) {
    for (std::size_t i = sequence_.size(); std::is_constant_evaluated() && k == 1 && i-- > 0;) {
      node const& each = nodes_[sequence_[i]];
      if (each.op == code<primitives::inverse>) detail::check_inverse(at(sequence_[i], 0), *functions_[each.payload]);
    }
    for (node_id const id : sequence_) {
      if (!nodes_[id].constant) compute(id, k, payloads);
    }
  }

  constexpr void compute(node_id id, std::size_t k, context const& payloads) {
    node const& of = nodes_[id];
    start const from = k == 0 ? shapes::of[of.op].from : start::computed;
    if (of.op == code<primitives::input>) return;
    if (k > of.degree || from == start::zero) {
      at(id, k) = detail::constant_like(0, cells_[0]);
    } else if (from != start::computed) {
      at(id, 0) = at(of.operand[from == start::second_operand], 0);
    } else {
      boost::mp11::mp_with_index<boost::mp11::mp_size<primitives::all>>(of.op, [&](auto op) {
        using primitive_type = boost::mp11::mp_at<primitives::all, decltype(op)>;
        step<primitive_type>(id, k, payloads, std::make_index_sequence<primitive_type::form.arity>{});
      });
    }
  }

  template <class P, std::size_t... I>
  constexpr void step(node_id id, [[maybe_unused]] std::size_t k, [[maybe_unused]] context const& payloads,
                      std::index_sequence<I...> /*operands*/) {
    using namespace primitives;
    using never_traced = boost::mp11::mp_list<input, gather, sum, negated_chain>;
    [[maybe_unused]] node const& of = nodes_[id];
    [[maybe_unused]] auto const run = [&](auto order) {
      at(id, k) = detail::coefficient<P>(order, payloads, of.payload, view(id), view(of.operand[I])...);
    };
    if constexpr (std::is_same_v<P, field>) {
      at(id, 0) = payloads.extras->fields[of.payload];
    } else if constexpr (std::is_same_v<P, substitute>) {
      node_id const* const x = of.operand;
      at(id, k) = functions_[of.payload]->substitute(k, at(x[0], 0), at(x[0], k), at(x[1], 0), at(x[2], 0),
                                                     kept_.begin() + x[3]);
    } else if constexpr (std::is_same_v<P, compose>) {
      if constexpr (requires { Counter::limit; }) run(Counter{k});
    } else if constexpr (P::template works_on<T> && !boost::mp11::mp_contains<never_traced, P>::value) {
      if constexpr (P::form.convolution && P::form.from == start::computed) {
        if (k == 0) return run(index<0>{});
      }
      run(k);
    }
  }

  buffer<node, 0> nodes_;
  buffer<node_id, 0> outputs_, sequence_, pending_;
  buffer<scalar_t<T>, 0> literals_;
  buffer<function_entry<T> const*, 0> functions_;
  buffer<T, 0> cells_;
  buffer<bool, 0> done_;
  buffer<substitutions<T>, 0> kept_;
  ties<T, buffer<T, 0>> tied_;
  std::size_t comparisons_ = 0, capacity_ = 0;
};

// Stands in for it where it is not needed.
struct no_plain_interpreter {};

}  // namespace ADOMIAN_NAMESPACE::detail
