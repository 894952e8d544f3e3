#pragma once

#include <adomian/engines/choice.hpp>
#include <adomian/scalars/arithmetic.hpp>
#include <adomian/scalars/pack.hpp>
#include <adomian/solvers/ode/state.hpp>
#include <adomian/support/index.hpp>
#include <adomian/support/inline.hpp>
#include <bit>
#include <cstddef>
#include <limits>
#include <tuple>
#include <type_traits>
#include <utility>

namespace adomian::detail {

// The order that takes the least work for a tolerance of 2^-bits is near ln(2^bits) / 2 + 1. It is rounded to a
// multiple of 4: the optimum is flat, and so one unrolled kernel with a few exits serves every tolerance.
constexpr std::size_t order_for(double bits) {
  auto const order = static_cast<std::size_t>((bits * 0.3466 + 3) / 4) * 4;
  return order < 8 ? 8 : order;
}

template <class T>
inline constexpr std::size_t max_order = order_for(std::numeric_limits<real_t<T>>::digits - 1);

// The decomposition of y = y(t) + ∫ f, which is the Taylor series: y_(k+1) = A_k unit / (k + 1), where the time is
// t + unit λ. It fills a table with a row for each order. The columns are the state, the events, and the switches.
template <class T, class System>
class expander {
  static constexpr std::size_t arity = traits_of<System>::body::arity;
  static constexpr std::size_t size = traits_of<System>::body::size;
  using engine = engine_for<recurrence_method, System, T, arity, max_order<T>>;
  static constexpr bool lifted = liftable<traced<T>, System, arity, max_order<T>>;

  static constexpr std::size_t count_columns() {
    if constexpr (lifted) return engine::outputs();
    return dynamic;
  }

 public:
  static constexpr std::size_t fixed_columns = count_columns();
  static constexpr bool may_have_extras = fixed_columns != size || size == dynamic;

  // Rows are padded to whole vectors.
  static constexpr std::size_t block =
      fixed_columns >= native_lanes<T> ? native_lanes<T> : std::bit_ceil(fixed_columns);
  static constexpr std::size_t padded(std::size_t count) { return (count + block - 1) / block * block; }
  static constexpr std::size_t fixed_stride = lifted ? padded(fixed_columns) : dynamic;
  static constexpr std::size_t rows = max_order<T> + 2;

  expander(System const& system, std::size_t states) : system_(system), traced_(trace(states)), states_(states) {}

  void retrace() { traced_ = trace(states_); }

  [[nodiscard]] ADOMIAN_INLINE std::size_t states() const { return size == dynamic ? states_ : size; }
  [[nodiscard]] ADOMIAN_INLINE std::size_t stride() const { return padded(columns()); }
  [[nodiscard]] ADOMIAN_INLINE std::size_t columns() const {
    if constexpr (lifted) {
      return fixed_columns;
    } else {
      return traced_.outputs();
    }
  }

  // From the state in row 0, rows 1..order and perhaps one more. rate[k] is unit / (k + 1).
  [[gnu::noinline]] void operator()(T* __restrict table, T const* __restrict time, T const* __restrict rate,
                                    std::size_t order) {
    if constexpr (lifted) {
      engine local(system_, max_order<T>, arity);
      fill(local, table, *time, rate, order);
    } else {
      fill(traced_, table, *time, rate, order);
    }
  }

 private:
  static constexpr bool is_exit(std::size_t order) { return order == 1 || (order >= 8 && order % 4 == 0); }

  // A lifted engine lives on the stack of each expansion, where the compiler can dissolve it into registers.
  using kept = std::conditional_t<lifted, std::tuple<>, engine>;

  kept trace([[maybe_unused]] std::size_t states) {
    if constexpr (lifted) {
      return {};
    } else {
      return engine(system_, max_order<T>, states + 1);
    }
  }

  ADOMIAN_INLINE void fill(engine& run, T* table, T const& time, T const* rate, std::size_t order) {
    std::size_t const width = stride();
    std::size_t const count = states();
    T const zero = detail::constant_like(0, time);
    auto const pass = [&](auto k) ADOMIAN_INLINE_LAMBDA {
      T* const present = table + k * width;
      run.advance(
          k,
          [&](std::size_t i) ADOMIAN_INLINE_LAMBDA -> T const& {
            return i != 0 ? present[i - 1] : k == 0 ? time : k == 1 ? rate[0] : zero;
          },
          [&](std::size_t i, T const& value) ADOMIAN_INLINE_LAMBDA {
            if (i < count) {
              present[width + i] = detail::times(value, rate[k]);
            } else {
              present[i] = value;
            }
          });
    };
    pass(index<0>{});
    if (order == 1 && columns() == count) return;
    // The state's row k + 1 comes with pass k, but the other columns need a pass for their last row.
    if constexpr (engine::unrolled) {
      constexpr std::size_t extra = may_have_extras ? 1 : 0;
      [&]<std::size_t... K>(std::index_sequence<K...>) ADOMIAN_INLINE_LAMBDA {
        static_cast<void>(((pass(index<K + 1>{}), !is_exit(K + 2 - extra) || K + 2 - extra != order) && ...));
      }(std::make_index_sequence<max_order<T> + extra - 1>{});
    } else {
      std::size_t const passes = order + (columns() == count ? 0 : 1);
      for (std::size_t k = 1; k < passes; ++k) pass(k);
    }
  }

  System system_;
  kept traced_;
  std::size_t states_;
};

}  // namespace adomian::detail
