#pragma once

#include <adomian/engines/engine_pair.hpp>
#include <adomian/support/index.hpp>
#include <adomian/support/inline.hpp>
#include <cstddef>
#include <utility>

// The loop that runs an engine through all orders. g++ optimises a function that is always inlined once by itself, and
// again in each function that takes it in. So the unrolled orders pass through as few functions as can be.
namespace ADOMIAN_NAMESPACE::detail {

// An engine reads and writes one order at a time. This passes that order on to an accessor of all orders.
template <class Access>
struct at_order {
  Access const& access;
  std::size_t k;

  ADOMIAN_INLINE constexpr decltype(auto) operator()(std::size_t i) const { return access(i, k); }
  ADOMIAN_INLINE constexpr void operator()(std::size_t i, auto const& value) const { access(i, k, value); }
};

// The highest order that the engine takes as an index<K>.
template <class Engine>
inline constexpr std::size_t static_orders = 0;

template <single_engine Engine>
inline constexpr std::size_t static_orders<Engine> = Engine::static_orders;

// run(engine, order, in, out) takes coefficient k of variable i from in(i, k), and hands that of output i to
// out(i, k, value), for k = 0..order. It starts again if a tie was broken wrongly.
template <class Engine, class Orders = std::make_index_sequence<static_orders<Engine>>>
struct all_orders;

template <single_engine Engine, std::size_t... K>
struct all_orders<Engine, std::index_sequence<K...>> {
  template <class In, class Out>
  ADOMIAN_INLINE static constexpr void run(Engine& engine, std::size_t order, In const& in, Out const& out) {
    using reader = at_order<In>;
    using writer = at_order<Out>;
    do {
      engine.advance(index<0>{}, reader{in, 0}, writer{out, 0});
      if constexpr (Engine::unrolled) {
        (engine.advance(index<K + 1>{}, reader{in, K + 1}, writer{out, K + 1}), ...);
      } else {
        ((K < order ? engine.advance(index<K + 1>{}, reader{in, K + 1}, writer{out, K + 1}) : void()), ...);
        for (std::size_t k = sizeof...(K) + 1; k <= order; ++k) {
          engine.advance(typename Engine::counter{k}, reader{in, k}, writer{out, k});
        }
      }
    } while (Engine::may_tie && engine.revise(order));
  }
};

template <class Tape, class Unrolled, class Fallback>
struct all_orders<engine_pair<Tape, Unrolled, Fallback>, std::index_sequence<>> {
  template <class In, class Out>
  ADOMIAN_INLINE static constexpr void run(engine_pair<Tape, Unrolled, Fallback>& engines, std::size_t order,
                                           In const& in, Out const& out) {
    engines.visit([&]<class Engine>(Engine& engine)
                      ADOMIAN_INLINE_LAMBDA { all_orders<Engine>::run(engine, order, in, out); });
  }
};

// Accessors for coefficients that lie one after another.
template <class T, std::size_t Count>
struct from_arrays {
  T const* series[Count];

  ADOMIAN_INLINE constexpr T const& operator()(std::size_t i, std::size_t k) const { return series[i][k]; }
};

// Output i of a result that is either one output or a range of them.
template <bool Single, class Result>
ADOMIAN_INLINE constexpr auto& output_at(Result& result, [[maybe_unused]] std::size_t i) {
  if constexpr (Single) {
    return result;
  } else {
    return result[i];
  }
}

template <bool Single, class Result>
struct into_result {
  Result& result;

  ADOMIAN_INLINE constexpr void operator()(std::size_t i, std::size_t k, auto const& value) const {
    output_at<Single>(result, i)[k] = value;
  }
};

// Orders 0..Order of an f with one output, by an Engine that lives for this call alone. Each u points to the
// coefficients of a variable.
template <class Engine, std::size_t Order, class F, class Result, class T, class... Rest>
ADOMIAN_INLINE constexpr void expand_into(Result& result, F& f, T const* u, Rest const*... v) {
  Engine engine(f, Order, 1 + sizeof...(v));
  all_orders<Engine>::run(engine, Order, from_arrays<T, 1 + sizeof...(v)>{{u, v...}},
                          into_result<true, Result>{result});
}

}  // namespace ADOMIAN_NAMESPACE::detail
