#pragma once

#include <adomian/interpreted/plain.hpp>
#include <adomian/scalars/pack.hpp>
#include <adomian/support/buffer.hpp>
#include <adomian/support/index.hpp>
#include <adomian/support/inline.hpp>
#include <adomian/trace/callable.hpp>
#include <adomian/trace/ties.hpp>
#include <adomian/unrolled/operations.hpp>
#include <adomian/unrolled/schedule.hpp>
#include <array>
#include <cstddef>
#include <type_traits>

namespace ADOMIAN_NAMESPACE::detail {

// Unrolling stops where the code would outgrow the caches, and its compile time the user's patience.
inline constexpr std::size_t max_unrolled_order = 64;
inline constexpr std::size_t max_unrolled_operations = 12000;
inline constexpr std::size_t max_unrolled_steps = 2500;  // instructions times orders

// If the order is chosen at run time, a small program still has its first orders unrolled. A loop would cost more than
// their few terms.
inline constexpr std::size_t peeled_orders = 4;
inline constexpr std::size_t max_peeled_instructions = 32;

// With at least this many operations per order, each order is a function of its own. The calls then cost next to
// nothing, and they save compile time, which grows faster than the size of a function.
inline constexpr std::size_t min_operations_for_a_call = 256;

template <class Program, std::size_t Order>
constexpr bool worth_unrolling() {
  if (Order > max_unrolled_order) return false;
  std::size_t steps = 0;
  for (instruction const& each : Program::value.instructions) {
    if (each.op == code<primitives::compose>) return true;
    steps += each.constant ? 0 : Order;
  }
  return steps <= max_unrolled_steps && operation_count(Program::value.instructions, Order) <= max_unrolled_operations;
}

// Runs a program one order at a time. If it is `unrolled`, the caller passes each order as an index<K>, and so gets
// straight-line code. Otherwise the caller loops, and passes a Counter. That is the type of an order at run time:
// std::size_t, or bounded<N> for method::partition. Looped turns unrolling off.
template <class Program, std::size_t Order, std::size_t Parameters, class Counter, bool Looped = false>
class unrolled_engine {
  using T = typename Program::number_type;
  using graph_type = typename Program::graph_type;
  static constexpr footprint cells = Program::value.cells;
  // Only a program with a gather has vectors.
  static constexpr std::size_t alignment = Program::sizes.sources != 0 && vector_bytes > alignof(T) ? vector_bytes
                                                                                                    : alignof(T);
  static constexpr bool peels =
      Order == dynamic && Program::sizes.instructions <= max_peeled_instructions && optimising;

  // A constant expression must skip the branch of `where` that is not taken, and so runs on the plain interpreter.
  static constexpr bool branches = std::is_same_v<T, scalar_t<T>> && detail::has_branches(graph_type::value.nodes);

 public:
  using counter = Counter;
  static constexpr bool unrolled = !Looped && worth_unrolling<Program, Order>();
  static constexpr bool may_tie = graph_type::sizes.comparisons != 0;
  static constexpr bool inlines_orders = [] {
    if constexpr (unrolled) {
      return operation_count(Program::value.instructions, Order) < min_operations_for_a_call * (Order + 1);
    }
    return true;
  }();
  // Orders 0..static_orders are passed as an index<K>, and the rest as a Counter.
  static constexpr std::size_t static_orders = unrolled ? Order : peels ? peeled_orders : 0;

  // Nothing is cleared at run time: each cell is written before it is read.
  template <class F>
  ADOMIAN_INLINE constexpr unrolled_engine([[maybe_unused]] F const& f, [[maybe_unused]] std::size_t order,
                                           std::size_t /*variables*/, bool /*settable*/ = true) {
    if constexpr (Order == dynamic) {
      capacity_ = order + 1;
      history_.assign(cells.history * capacity_, T{});
    } else if (ADOMIAN_CONSTANT_EVALUATED) {
      history_ = {};
    }
    if (ADOMIAN_CONSTANT_EVALUATED) constants_ = {};
    if constexpr (branches) {
      if (ADOMIAN_CONSTANT_EVALUATED) plain_.load(graph_type::value, comparisons(), capacity_);
    }
    if constexpr (cells.substitutions != 0) {
      for (substitutions<T>& each : substitutions_) each.capacity = capacity_;
    }
    if constexpr (Parameters != 0) {
      repeat<Parameters>([&](auto i) ADOMIAN_INLINE_LAMBDA { parameters_[i] = detail::to_number<T>(f.parameters[i]); });
    }
  }

  // The values of with_parameters, which come after any that a tape has read. They hold from the next order 0 on.
  template <class P, std::size_t Count>
  ADOMIAN_INLINE constexpr void set_parameters(std::array<P, Count> const& values) {
    for (std::size_t i = 0; i < Count; ++i) parameters_[Parameters - Count + i] = detail::to_number<T>(values[i]);
  }

  static constexpr std::size_t outputs() { return graph_type::results; }
  static constexpr std::size_t saturating() { return graph_type::sizes.saturating; }
  static constexpr std::size_t comparisons() { return graph_type::sizes.comparisons; }

  // Takes coefficient k of variable i from in(i), and hands that of output i to out(i, value).
  template <bool Inlined = inlines_orders, class K, class In, class Out>
    requires(!Inlined)
  ADOMIAN_INLINE constexpr void advance(K k, In const& in, Out const& out) {
    advance_out_of_line(k, in, out);
  }

  template <bool Inlined = inlines_orders, class K, class In, class Out>
    requires Inlined
  ADOMIAN_INLINE constexpr void advance(K k, In const& in, Out const& out) {
    using code_type = unrolled_code::program_as_types<Program>;
    if constexpr (branches) {
      if (ADOMIAN_CONSTANT_EVALUATED) return plain_.advance(k, in, out, parameters_.data());
    }
    alignas(alignment) std::array<T, cells.scratch + 1> scratch;
    unrolled_code::frame<T, capacity_type> const frame{history_.begin(), constants_.begin(), scratch.begin(),
                                                       capacity_};
    context payloads{parameters_.data(), nullptr, nullptr};
    if constexpr (cells.substitutions != 0) payloads.substitution_tables = substitutions_.data();
    if constexpr (may_tie && std::is_same_v<K, index<0>>) {
      ties_.begin();
      payloads.answers = ties_.answers();
    }
    code_type::inputs::run(k, frame, in);
    if constexpr (std::is_same_v<K, index<0>>) {
      code_type::first::run(k, frame, payloads);
    } else {
      if (ADOMIAN_CONSTANT_EVALUATED && k == 1) check_inverses();
      code_type::later::run(k, frame, payloads);
    }
    code_type::outputs::run(k, frame, out);
  }

  // After order k: whether a tie was broken wrongly, so that orders 0..k must be run again.
  ADOMIAN_INLINE constexpr bool revise([[maybe_unused]] std::size_t k) {
    if constexpr (branches) {
      if (ADOMIAN_CONSTANT_EVALUATED) return plain_.revise(k);
    }
    if constexpr (may_tie) {
      auto const sign = [this](std::size_t order) ADOMIAN_INLINE_LAMBDA {
        return [this, order](std::size_t i) ADOMIAN_INLINE_LAMBDA -> T const& {
          return history_[Program::value.outputs[outputs() + i].offset * capacity_ + order];
        };
      };
      return ties_.revise(comparisons(), sign(0), sign(k));
    }
    return false;
  }

 private:
  template <class K, class In, class Out>
  ADOMIAN_ONE_COPY constexpr void advance_out_of_line(K k, In const& in, Out const& out) {
    advance<true>(k, in, out);
  }

  constexpr void check_inverses() const {
    for (std::size_t i = Program::sizes.instructions; i-- > 0;) {
      instruction const& each = Program::value.instructions[i];
      if (each.op != code<primitives::inverse>) continue;
      check_inverse(constants_[each.result.offset], *graph_type::value.functions[each.payload]);
    }
  }

  // Looks up the payloads of the instructions, for coefficient().
  struct context {
    T const* parameters;
    T const* answers;
    substitutions<T>* substitution_tables;

    [[nodiscard]] ADOMIAN_INLINE constexpr T parameter(std::size_t i) const { return parameters[i]; }

    template <std::size_t I>
    ADOMIAN_INLINE static constexpr scalar_t<T> literal(index<I> /*which*/) {
      constexpr scalar_t<T> value = graph_type::value.literals[I];
      return value;
    }

    template <std::size_t I>
    ADOMIAN_INLINE static constexpr T call(index<I> /*which*/, T const& a, T const& b) {
      constexpr auto function = graph_type::value.functions[I]->value;
      return function(a, b);
    }

    template <std::size_t I>
    ADOMIAN_INLINE static constexpr function_entry<T> const& entry(index<I> /*which*/) {
      return *graph_type::value.functions[I];
    }
  };

  // Here and for the scratch, one more cell keeps an array from being empty.
  using capacity_type = std::conditional_t<Order == dynamic, std::size_t, index<Order + 1>>;
  using history_type =
      std::conditional_t<Order == dynamic, buffer<T, 256>, std::array<T, cells.history*(Order + 1) + 1>>;

  alignas(alignment) alignas(history_type) history_type history_;
  alignas(alignment) std::array<T, cells.constants + 1> constants_;
  [[no_unique_address]] std::array<T, Parameters> parameters_{};
  [[no_unique_address]] capacity_type capacity_{};
  [[no_unique_address]] member_if<branches, plain_interpreter<T, Counter>> plain_;
  [[no_unique_address]] member_if<may_tie, ties<T, std::array<T, graph_type::sizes.comparisons>>> ties_;
  [[no_unique_address]] member_if<cells.substitutions != 0, std::array<substitutions<T>, cells.substitutions>>
      substitutions_;
};

// The same engine, but with loops if Looped. Any other engine has them anyway.
template <bool Looped, class Engine>
struct looped_engine : std::type_identity<Engine> {};

template <class Program, std::size_t Order, std::size_t Parameters, class Counter>
struct looped_engine<true, unrolled_engine<Program, Order, Parameters, Counter>>
    : std::type_identity<unrolled_engine<Program, Order, Parameters, Counter, true>> {};

template <bool Looped, class Engine>
using with_loops_if = typename looped_engine<Looped, Engine>::type;

}  // namespace ADOMIAN_NAMESPACE::detail
