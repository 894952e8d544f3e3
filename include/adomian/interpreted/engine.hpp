#pragma once

#include <adomian/interpreted/interpreter.hpp>
#include <adomian/interpreted/plain.hpp>
#include <adomian/scalars/number_traits.hpp>
#include <adomian/support/buffer.hpp>
#include <adomian/support/fail.hpp>
#include <adomian/support/inline.hpp>
#include <adomian/trace/graph.hpp>
#include <adomian/trace/trace.hpp>
#include <array>
#include <cstddef>
#include <stdexcept>
#include <type_traits>
#include <utility>

namespace ADOMIAN_NAMESPACE::detail {

// A Base whose construction, copying and destruction are not inlined. For a class with many buffers those are much
// code. Out of line, it can be compiled once, in the library's optional *compiled part* (<adomian/src.hpp>).
template <class Base>
struct out_of_line : Base {
  [[gnu::noinline]] constexpr out_of_line() {}  // NOLINT(modernize-use-equals-default): that cannot be compiled apart
  [[gnu::noinline]] constexpr out_of_line(out_of_line const& other) : Base(other) {}
  [[gnu::noinline]] constexpr out_of_line(out_of_line&& other) noexcept : Base(std::move(other)) {}
  [[gnu::noinline]] constexpr ~out_of_line() {}  // NOLINT(modernize-use-equals-default)

  [[gnu::noinline]] constexpr out_of_line& operator=(out_of_line const& other) {
    if (this != &other) Base::operator=(other);
    return *this;
  }

  [[gnu::noinline]] constexpr out_of_line& operator=(out_of_line&& other) noexcept {
    Base::operator=(std::move(other));
    return *this;
  }
};

template <class T>
concept works_in_constant_expressions = requires { typename std::bool_constant<(static_cast<void>(T{}), true)>; };

// Traces a callable on the algebra X when it is constructed, and interprets the graph from then on. It has the
// interface of unrolled_engine. Only the tracing depends on the callable.
//
// The graph goes to the planning interpreter, unless it needs the plain one (interpreted/plain.hpp). With PlainOnly,
// the planning interpreter is not compiled at all.
template <class X, std::size_t Arity, std::size_t Order, class Counter, bool PlainOnly = false>
class interpreted_engine {
  using T = typename X::number_type;
  static constexpr std::size_t lanes = PlainOnly ? 1 : interpreter_lanes<T, Counter>;

  static constexpr bool has_plain = PlainOnly || throws_outside_domain<T> || works_in_constant_expressions<T>;

  // With a fixed order, an engine holds the cells of a small graph itself, up to this size. The plain interpreter keeps
  // a series for each of 128 nodes. The other keeps 64 series, 384 single numbers, and a matrix of 256 vectors.
  static constexpr std::size_t max_local_bytes = 0x10000;
  static constexpr std::size_t wanted_cells =
      PlainOnly ? 128 * (Order + 1) : 64 * (Order + 1) + 384 + (lanes > 1 ? 256 * lanes : 0);
  static constexpr std::size_t local_cells = !cheap_number<T> || Order == dynamic         ? 0
                                             : wanted_cells * sizeof(T) < max_local_bytes ? wanted_cells
                                                                                          : max_local_bytes / sizeof(T);

 public:
  using counter = Counter;
  static constexpr bool unrolled = false;
  static constexpr std::size_t static_orders = 0;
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
    run_time_payloads<T> payloads;
    out_of_line<graph<T>> traced;
    traced.payloads = &payloads;
    trace_object<X, Arity, T>(traced, f, variables_, options.capacity == 1, options.settable);
    load(traced, options);
#endif
  }

  // New values for those of with_parameters(). They take effect at the next order 0.
  template <class P, std::size_t Count>
  constexpr void set_parameters(std::array<P, Count> const& values) {
    if (!settable_) {
      fail<std::logic_error>("adomian: with this number type, parameters cannot be set if one is an exponent of pow");
    }
    if constexpr (has_plain) {
      if (runs_plain()) return plain_.set_parameters(values);
    }
    if constexpr (!PlainOnly) planned_.set_parameters(cells_.begin(), values);
  }

  // The column of variable i in the table of feed_back().
  [[nodiscard]] std::size_t place(std::size_t i) const {
    if constexpr (feeds_back) return planned_.place(i);
    return i;
  }

  // Another engine that is made with this as plan_options::record_length has the same place() for each variable.
  [[nodiscard]] std::size_t record_length() const {
    if constexpr (feeds_back) return planned_.record_length();
    return 1;
  }

  [[nodiscard]] constexpr std::size_t outputs() const { return outputs_; }
  [[nodiscard]] constexpr std::size_t saturating() const { return saturating_; }
  [[nodiscard]] constexpr std::size_t comparisons() const { return comparisons_; }

  // Takes coefficient k of variable i from in(i), and hands that of output i to out(i, value).
  template <class In, class Out>
  constexpr void advance([[maybe_unused]] std::size_t k, [[maybe_unused]] In const& in,
                         [[maybe_unused]] Out const& out) {
    if constexpr (!for_device) {
      if constexpr (has_plain) {
        if (runs_plain()) return plain_.advance(k, in, out);
      }
      if constexpr (!PlainOnly) planned_.advance(cells_.begin(), k, variables(), outputs_, in, out);
    }
  }

  // After order k, by advance() or feed_back(): whether a tie was broken wrongly, so that orders 0..k must be run
  // again.
  constexpr bool revise(std::size_t k) {
    if (comparisons_ == 0 || k == 0) return false;
    if constexpr (has_plain) {
      if (runs_plain()) return plain_.revise(k);
    }
    if constexpr (!PlainOnly) return planned_.revise(cells_.begin(), comparisons_);
    return false;
  }

  // Orders 0..last of a closed loop, in the table that interpreted/feedback.hpp describes.
  void feed_back(T* table, std::size_t stride, T x0, T const* rate, std::size_t last)
    requires feeds_back
  {
    planned_.feed_back(cells_.begin(), table, stride, x0, rate, last);
  }

 private:
  [[nodiscard]] constexpr std::size_t variables() const { return Arity == dynamic ? variables_ : Arity; }

  // In a constant expression load() always chose the plain interpreter. Such an engine holds memory from the heap, and
  // so cannot last until run time, where this test would give another answer.
  [[nodiscard]] ADOMIAN_INLINE constexpr bool runs_plain() const {
    return PlainOnly || ADOMIAN_CONSTANT_EVALUATED || (throws_outside_domain<T> && plain_.loaded());
  }

  constexpr void load(graph<T>& traced, plan_options const& options) {
    settable_ = traced.settable_parameters != 0;
    comparisons_ = traced.comparisons;
    saturating_ = traced.saturating;
    outputs_ = traced.outputs.size() - comparisons_;
    if constexpr (has_plain) {
      if (PlainOnly || ADOMIAN_CONSTANT_EVALUATED || (throws_outside_domain<T> && detail::has_branches(traced.nodes))) {
        plain_.payloads = std::move(*traced.payloads);
        return plain_.load(traced, comparisons_, options.capacity);
      }
    }
    if constexpr (!PlainOnly) {
      cells_.assign(planned_.plan(traced, options), T{});
      planned_.store_constants(cells_.begin());
    }
  }

  buffer<T, PlainOnly ? 0 : local_cells, (lanes > 1 ? vector_bytes : alignof(T))> cells_;
  [[no_unique_address]] member_if<!PlainOnly, out_of_line<interpreter<T, Counter>>> planned_;
  [[no_unique_address]] member_if<has_plain, out_of_line<plain_interpreter<T, Counter, PlainOnly ? local_cells : 0>>>
      plain_;
  std::size_t variables_ = 0;
  std::size_t outputs_ = 0;
  std::size_t comparisons_ = 0;
  std::size_t saturating_ = 0;
  bool settable_ = false;
};

// What the compiled part holds for the number type T: the interpreter, and the tracing of the most common rules. A
// function that is constexpr is still instantiated in each unit, but no code is made for it if it is not inlined.
// DECLARE is `extern template` here, and `template` in <adomian/src.hpp>.
// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are keywords and types
#define ADOMIAN_DETAIL_RULE_OF_1(DECLARE, T, rule) \
  DECLARE traced<T> traced<T>::record(rules::rule const&, graph<T>* const&, traced<T> const&)
#define ADOMIAN_DETAIL_RULE_OF_2(DECLARE, T, rule) \
  DECLARE traced<T> traced<T>::record(rules::rule const&, graph<T>* const&, traced<T> const&, traced<T> const&)
#define ADOMIAN_DETAIL_COMPILED_ENGINE(DECLARE, T)                  \
  DECLARE class interpreter<T, std::size_t>;                        \
  DECLARE struct out_of_line<interpreter<T, std::size_t>>;          \
  DECLARE struct out_of_line<plain_interpreter<T, std::size_t>>;    \
  DECLARE struct out_of_line<graph<T>>;                             \
  DECLARE class graph<T>;                                           \
  DECLARE node_id traced<T>::id(graph<T>&) const;                   \
  DECLARE traced<T> traced<T>::head(traced<T> const&);              \
  DECLARE traced<T> traced<T>::series(traced<T> const&, graph<T>&); \
  DECLARE void append_switches(graph<T>&);                          \
  DECLARE void append_saturating(graph<T>&);                        \
  DECLARE void number_comparisons(graph<T>&);                       \
  ADOMIAN_DETAIL_RULE_OF_2(DECLARE, T, add);                        \
  ADOMIAN_DETAIL_RULE_OF_2(DECLARE, T, subtract);                   \
  ADOMIAN_DETAIL_RULE_OF_2(DECLARE, T, multiply);                   \
  ADOMIAN_DETAIL_RULE_OF_2(DECLARE, T, divide);                     \
  ADOMIAN_DETAIL_RULE_OF_2(DECLARE, T, pow);                        \
  ADOMIAN_DETAIL_RULE_OF_1(DECLARE, T, negate);                     \
  ADOMIAN_DETAIL_RULE_OF_1(DECLARE, T, sqrt);                       \
  ADOMIAN_DETAIL_RULE_OF_1(DECLARE, T, exp);                        \
  ADOMIAN_DETAIL_RULE_OF_1(DECLARE, T, log);                        \
  ADOMIAN_DETAIL_RULE_OF_1(DECLARE, T, sin);                        \
  ADOMIAN_DETAIL_RULE_OF_1(DECLARE, T, cos);                        \
  ADOMIAN_DETAIL_RULE_OF_1(DECLARE, T, tanh)
// NOLINTEND(bugprone-macro-parentheses)

// Ensembles and grids run on vectors of double.
using double_vector = pack<double, native_lanes<double>>;

#if defined(ADOMIAN_SEPARATE_COMPILATION)
ADOMIAN_DETAIL_COMPILED_ENGINE(extern template, double);
#if ADOMIAN_VECTOR_BYTES != 0
ADOMIAN_DETAIL_COMPILED_ENGINE(extern template, double_vector);
#endif
#endif

}  // namespace ADOMIAN_NAMESPACE::detail
