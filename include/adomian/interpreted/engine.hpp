#pragma once

#include <adomian/interpreted/feedback.hpp>
#include <adomian/interpreted/interpreter.hpp>
#include <adomian/interpreted/plain.hpp>
#include <adomian/scalars/fast_math.hpp>
#include <adomian/scalars/number_traits.hpp>
#include <adomian/support/buffer.hpp>
#include <adomian/support/fail.hpp>
#include <adomian/support/inline.hpp>
#include <adomian/trace/graph.hpp>
#include <adomian/trace/trace.hpp>
#include <array>
#include <cstddef>
#include <stdexcept>

namespace ADOMIAN_NAMESPACE::detail {

// Traces a callable when it is constructed, and runs it from data from then on. It has the interface of
// unrolled_engine.
template <class X, std::size_t Arity, std::size_t Order, class Counter>
class interpreted_engine {
  using T = typename X::number_type;
  using machine = interpreter<T, Counter>;
  static constexpr std::size_t lanes = machine::lanes;

  // With a fixed order, 64 series, their constants and a small matrix fit without allocation, as far as 64 KiB go.
  static constexpr std::size_t wanted_cells = 64 * (Order + 1) + 384 + (lanes > 1 ? 256 * lanes : 0);
  static constexpr std::size_t local_cells = !cheap_number<T> || Order == dynamic ? 0
                                             : wanted_cells * sizeof(T) < 0x10000 ? wanted_cells
                                                                                  : 0x10000 / sizeof(T);

 public:
  using counter = Counter;
  static constexpr bool unrolled = false;
  static constexpr std::size_t peeled = 0;
  static constexpr bool may_tie = ordered_number<T>;
  static constexpr bool feeds_back = lanes > 1;

  constexpr interpreted_engine() = default;

  template <class F>
  constexpr interpreted_engine(F& f, std::size_t order, std::size_t variables, bool settable = false)
      : interpreted_engine(f, {.inputs = variables,
                               .capacity = order + 1,
                               .room = local_cells == 0 ? max_cells : local_cells,
                               .settable = settable}) {}

  template <class F>
  [[gnu::noinline]] constexpr interpreted_engine(F& f, plan_options const& options) : variables_(options.inputs) {
#if defined(__CUDA_ARCH__)
    detail::refuse_on_device();
#else
    graph<T> traced;
    traced.extras = &machine_.extras;
    trace_object<X, Arity>(traced, f, variables_, options.capacity == 1, options.settable);
    settable_ = traced.settings != 0;
    comparisons_ = traced.comparisons, saturating_ = traced.saturating;
    outputs_ = traced.outputs.size() - comparisons_;
    if constexpr (throws_outside_domain<T>) {
      if (detail::has_branches(traced.nodes)) {
        lazy_.load(traced, comparisons_, options.capacity);
        return;
      }
    }
    load(traced, options);
#endif
  }

  // They hold from the next order 0 on.
  template <class P, std::size_t Count>
  constexpr void set_parameters(std::array<P, Count> const& values) {
    if (!settable_) {
      fail<std::logic_error>("adomian: with this number type, parameters cannot be set if one is an exponent of pow");
    }
    if constexpr (throws_outside_domain<T> && !shaped_constant_for<P, T>) {
      if (lazy_.loaded()) {
        for (std::size_t i = 0; i < Count; ++i) lazy_.set_literal(i, detail::to_scalar<scalar_t<T>>(values[i]));
        return;
      }
    }
    machine_.set_parameters(cells_.begin(), values);
  }

  // Where feed_back() keeps variable i in a row.
  [[nodiscard]] std::size_t place(std::size_t i) const { return machine_.places[i]; }
  [[nodiscard]] std::size_t record_length() const { return machine_.record_length; }

  [[nodiscard]] constexpr std::size_t outputs() const { return outputs_; }

  template <class In, class Out>
    requires for_device
  constexpr void advance(std::size_t /*k*/, In const& /*in*/, Out const& /*out*/) {}

  template <class In, class Out>
  constexpr void advance(std::size_t k, In const& in, Out const& out) {
    if constexpr (throws_outside_domain<T>) {
      if (lazy_.loaded()) return lazy_.advance(k, in, out, nullptr, &machine_.extras);
    }
    std::size_t const count = Arity == dynamic ? variables_ : Arity;
    phase const when = k == 0 ? order_zero : later_orders;
    T* const cells = cells_.begin();
    if constexpr (varies_in_shape<T>) {
      for (std::size_t i = 0; i < count; ++i) detail::check_shapes(in(i), k == 0 ? in(0) : cells[0]);
    }
    std::uint32_t const* const places = machine_.places.begin();
    if constexpr (lanes > 1) {
      if (k != 0 && collapsed_) {
        collapsed_plan const& plan = machine_.collapsed.plan;
        T* const past = cells + plan.past_inputs + k * count;
        for (std::size_t i = 0; i < count; ++i) cells[plan.numbers + places[i]] = past[places[i]] = in(i);
        if (machine_.collapsed.advance_finitely(cells, k)) [[likely]] {
          for (std::size_t i = 0, end = outputs(); i < end; ++i) out(i, cells[plan.outputs + i]);
          return;
        }
        catch_up(cells, k);
      }
    }
    T* const inputs = cells + machine_.code.inputs[when];
    for (std::size_t i = 0; i < count; ++i) inputs[places[i]] = in(i);
    if (k == 0) {
      start(cells);
    } else {
      machine_.advance(cells, k);
    }
    cell_id const* const from = machine_.code.outputs[when].begin();
    for (std::size_t i = 0, end = outputs(); i < end; ++i) out(i, cells[from[i]]);
  }

  [[nodiscard]] constexpr std::size_t saturating() const { return saturating_; }
  [[nodiscard]] constexpr std::size_t comparisons() const { return comparisons_; }

  // After order k, by advance() or feed_back(): whether a tie was broken wrongly, so that orders 0..k must be run
  // again.
  constexpr bool revise(std::size_t k) {
    if (comparisons_ == 0 || k == 0) return false;
    if constexpr (throws_outside_domain<T>) {
      if (lazy_.loaded()) return lazy_.revise(k);
    }
    auto const sign = [this](phase when) {
      return [this, when](std::size_t i) -> T const& { return cells_[machine_.code.outputs[when][outputs() + i]]; };
    };
    return machine_.tied.revise(comparisons_, sign(order_zero), sign(later_orders));
  }

  // Orders 0..last of a closed loop, in the table that interpreted/feedback.hpp describes.
  [[gnu::noinline]] void feed_back(T* table, std::size_t stride, T x0, T const* rate, std::size_t last)
    requires feeds_back
  {
    std::size_t const fed = (Arity == dynamic ? variables_ : Arity) - 1;
    machine_.tied.begin();
    feedback<T, machine>{machine_, cells_.begin(), table, rate, stride, fed, outputs()}.run(x0, last, saturating_);
  }

 private:
  constexpr void load(graph<T>& traced, plan_options const& options) {
    machine_.load(traced, options, [this](std::size_t count) {
      cells_.assign(count, T{});
      return cells_.begin();
    });
  }

  constexpr void start(T* cells) {
    machine_.tied.begin();
    machine_.start(cells);
    // The matrix is left for the steps when it meets a NaN.
    if constexpr (lanes > 1 && !assumes_finite)
      collapsed_ = machine_.collapsed.plan.groups != 0 && machine_.collapsed.begin(cells);
  }

  // Runs the steps of the orders before k, which the matrix stood in for.
  [[gnu::noinline]] void catch_up(T* cells, std::size_t k) {
    collapsed_ = false;
    T const* const past = cells + machine_.collapsed.plan.past_inputs;
    for (std::size_t j = 1; j < k; ++j) {
      for (std::size_t i = 0; i < variables_; ++i)
        cells[machine_.code.inputs[later_orders] + i] = past[j * variables_ + i];
      machine_.advance(cells, j);
    }
  }

  buffer<T, local_cells, machine::alignment> cells_;
  machine machine_;
  std::size_t variables_ = 0;
  [[no_unique_address]] std::conditional_t<throws_outside_domain<T>, plain_interpreter<T, Counter>,
                                           no_plain_interpreter> lazy_;
  std::size_t outputs_ = 0, comparisons_ = 0, saturating_ = 0;
  bool collapsed_ = false;
  bool settable_ = false;
};

}  // namespace ADOMIAN_NAMESPACE::detail
