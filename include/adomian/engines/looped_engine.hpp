#pragma once

#include <adomian/engines/interpreter.hpp>
#include <adomian/graph/graph.hpp>
#include <adomian/graph/trace.hpp>
#include <adomian/scalars/elementwise.hpp>
#include <adomian/support/buffer.hpp>
#include <cstddef>

namespace adomian::detail {

// Traces a callable when it is constructed, and interprets it from then on. It has the interface of lifted_engine.
template <class X, std::size_t Arity, std::size_t Order, class Counter>
class looped_engine {
  using T = typename X::number_type;

  // With a fixed order, 64 series and their constants fit without allocation, as far as 64 KiB go.
  static constexpr std::size_t local_cells = !cheap_number<T> || Order == dynamic             ? 0
                                             : (64 * (Order + 1) + 128) * sizeof(T) < 0x10000 ? 64 * (Order + 1) + 128
                                                                                              : 0x10000 / sizeof(T);

 public:
  using counter = Counter;
  static constexpr bool unrolled = false;
  static constexpr std::size_t peeled = 0;

  template <class F>
  constexpr looped_engine(F& f, std::size_t order, std::size_t variables) : inputs_(variables, T{}) {
    graph<T> traced;
    traced.extras = &code_.extras;
    trace_object<X, Arity>(traced, f, variables, order == 0);
    cells_.assign(code_.load(traced, order + 1), T{});
  }

  [[nodiscard]] constexpr std::size_t outputs() const { return code_.outputs(); }

  template <class In, class Out>
  constexpr void advance(std::size_t k, In const& in, Out const& out) {
    if constexpr (varies_in_shape<T>) {
      for (std::size_t i = 0; i < inputs_.size(); ++i) detail::check_shapes(in(i), k == 0 ? in(0) : inputs_[0]);
    }
    T* const inputs = inputs_.begin();
    T* const cells = cells_.begin();
    for (std::size_t i = 0, count = Arity == dynamic ? inputs_.size() : Arity; i < count; ++i) inputs[i] = in(i);
    code_.run(cells, inputs, k);
    for (std::size_t i = 0, count = outputs(); i < count; ++i) out(i, code_.output(cells, i, k));
  }

 private:
  buffer<T, local_cells> cells_;
  buffer<T, Arity == dynamic ? 0 : Arity> inputs_;
  interpreter<T, Counter> code_;
};

}  // namespace adomian::detail
