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
#include <optional>
#include <tuple>
#include <type_traits>
#include <utility>

namespace adomian::detail {

// The order that takes the least work for a tolerance of 2^-bits is near ln(2^bits) / 2 + 1. The optimum is flat, so it
// is rounded to the multiple of 4 that follow() needs.
constexpr std::size_t order_for(double bits) {
  auto const order = static_cast<std::size_t>((bits * 0.3466 + 3) / 4) * 4;
  return order < 8 ? 8 : order;
}

template <class T>
inline constexpr std::size_t max_order = order_for(std::numeric_limits<real_t<T>>::digits - 1);

// With hardware numbers, what a step costs beside its sums repays the highest order at any tolerance.
template <class T>
using order_type = std::conditional_t<cheap_number<T>, index<max_order<T>>, std::size_t>;

// The decomposition of y = y(t) + ∫ f, which is the Taylor series: y_(k+1) = A_k unit / (k + 1), where the time is
// t + unit λ. It fills a table with a row for each order. The columns are the state, the events, the switches, and last
// the *watched* arguments of functions that saturate, which lack the last row.
template <class T, class System>
class expander {
  static constexpr std::size_t arity = traits_of<System>::body::arity;
  static constexpr std::size_t size = traits_of<System>::body::size;
  static constexpr bool lifted = liftable<traced<T>, System, arity, max_order<T>>;
  static constexpr bool outlined = liftable_outline<traced<T>, System, arity, max_order<T>>;

  using from_data = data_engine<traced<T>, arity, max_order<T>, std::size_t>;
  using form = outline<traced<T>, System, arity>;

  static constexpr auto choose_source() {
    if constexpr (outlined) {
      return std::type_identity<typename form::with_parameters>{};
    } else {
      return std::type_identity<System>{};
    }
  }

  // The lifted engine, if there is one.
  using engine = engine_for<recurrence_method, typename decltype(choose_source())::type, T, arity, max_order<T>>;

  static constexpr std::pair<std::size_t, std::size_t> count_columns() {
    if constexpr (lifted || outlined) return {engine::outputs() - engine::watched(), engine::watched()};
    return {size, 0};
  }

  static constexpr std::size_t usual_columns = count_columns().first;
  static constexpr std::size_t usual_watched = count_columns().second;
  static constexpr std::size_t extra_pass = usual_columns != size ? 1 : 0;

 public:
  static constexpr bool may_have_extras = !lifted || usual_columns != size;

  // Rows are padded to whole vectors.
  static constexpr std::size_t block = usual_columns < native_lanes<T> ? std::bit_ceil(usual_columns) : native_lanes<T>;
  static constexpr std::size_t padded(std::size_t count, std::size_t to) { return (count + to - 1) / to * to; }
  static constexpr std::size_t usual_stride =
      size == dynamic ? 0 : padded(usual_columns + usual_watched, lifted || outlined ? block : native_lanes<T>);
  static constexpr bool fixed_stride = lifted;
  static constexpr std::size_t rows = max_order<T> + 2;

  expander(System const& system, std::size_t states) : system_(system), states_(states) { retrace(); }

  void retrace() {
    if constexpr (!lifted) read_captures();
  }

  [[nodiscard]] System const& system() const { return system_; }
  [[nodiscard]] ADOMIAN_INLINE std::size_t states() const { return size == dynamic ? states_ : size; }
  [[nodiscard]] ADOMIAN_INLINE std::size_t stride() const { return lifted ? usual_stride : stride_; }
  [[nodiscard]] ADOMIAN_INLINE std::size_t columns() const { return lifted ? usual_columns : columns_; }
  [[nodiscard]] ADOMIAN_INLINE std::size_t watched() const { return lifted ? usual_watched : watched_; }
  [[nodiscard]] ADOMIAN_INLINE std::size_t first_switch() const { return states() + body_of(system_).events(); }

  // The column of component i of the state.
  [[nodiscard]] ADOMIAN_INLINE std::size_t column_of(std::size_t i) const {
    if constexpr (lifted || outlined || !from_data::feeds_back) {
      return i;
    } else {
      return traced_->place(i);
    }
  }

  // From the state in row 0, rows 1..order and perhaps one more. The order is 1 or that of the steps, and rate[k] is
  // unit / (k + 1).
  ADOMIAN_INLINE void operator()(T* table, T const* time, T const* rate, std::size_t order) {
    if constexpr (lifted) {
      unrolled(system_, table, time, rate, order);
    } else {
      if constexpr (outlined) {
        if (state_.fits) [[likely]]
          return unrolled(state_, table, time, rate, order);
      }
      std::size_t const passes = columns() == states() ? order : order + 1;
      do {
        if constexpr (from_data::feeds_back) {
          traced_->feed_back(table, stride(), *time, rate, passes - 1);
        } else {
          looped(table, time, rate, passes);
        }
      } while (traced_->revise(passes - 1));
    }
  }

 private:
  static constexpr auto choose_state() {
    if constexpr (outlined) {
      return typename form::reading{};
    } else {
      return std::tuple{};
    }
  }

  // A trace that throws leaves the one before in place.
  [[gnu::noinline]] void read_captures() {
    if constexpr (outlined) {
      if (auto const state = form::read(system_); state.fits) {
        state_ = state, columns_ = usual_columns, watched_ = usual_watched, stride_ = usual_stride;
        return;
      }
    }
    // The columns stay in the order that they first had. That of the unrolled code is the user's.
    plan_options options{states_ + 1, max_order<T> + 1, true, outlined ? 1U : 0U};
    if (traced_) {
      options.record_length = traced_->record_length();
      *traced_ = from_data(system_, options);
    } else {
      traced_.emplace(system_, options);
    }
    state_ = {};
    watched_ = traced_->watched();
    columns_ = traced_->outputs() - watched_;
    stride_ = padded(traced_->outputs(), native_lanes<T>);
  }

  // The state's row k + 1 comes with pass k, but the other columns need a pass for their last row.
  struct pass {
    T* table;
    T const* rate;
    T const* time;
    std::size_t stride, states;
    T zero;
    std::size_t k;

    ADOMIAN_INLINE T const& operator()(std::size_t i) const {
      return i < states ? table[k * stride + i] : k == 0 ? *time : k == 1 ? rate[0] : zero;
    }

    ADOMIAN_INLINE void operator()(std::size_t i, T const& value) const {
      if (i < states) {
        table[(k + 1) * stride + i] = detail::times(value, rate[k]);
      } else {
        table[k * stride + i] = value;
      }
    }
  };

  // A lifted engine lives on the stack of each expansion, where the compiler can dissolve it into registers. The orders
  // are spelled out right here: every layer that inlined them would be optimised again.
  template <class Source, std::size_t... K>
  ADOMIAN_ONE_COPY static void unrolled(Source const& source, T* __restrict table, T const* __restrict time,
                                        T const* __restrict rate, std::size_t order,
                                        std::index_sequence<K...> /*orders*/) {
    engine run(source, max_order<T>, arity);
    pass at{table, rate, time, usual_stride, size, T{}, 0};
    do {
      at.k = 0;
      run.advance(index<0>{}, at, at);
      if (order + extra_pass == 1) return;
      if constexpr (sizeof...(K) != 0) {
        static_cast<void>(
            ((at.k = K + 1, run.advance(index<K + 1>{}, at, at), K + 1 != extra_pass || order != 1) && ...));
      } else {
        for (at.k = 1; at.k < order + extra_pass; ++at.k) run.advance(at.k, at, at);
      }
    } while (engine::may_tie && run.revise(order + extra_pass - 1));
  }

  ADOMIAN_INLINE static void unrolled(auto const& source, T* table, T const* time, T const* rate, std::size_t order) {
    constexpr std::size_t later = engine::unrolled && optimising ? max_order<T> + extra_pass - 1 : 0;
    unrolled(source, table, time, rate, order, std::make_index_sequence<later>{});
  }

  [[gnu::noinline]] void looped(T* table, T const* time, T const* rate, std::size_t passes) {
    pass at{table, rate, time, stride(), states(), detail::constant_like(0, *time), 0};
    for (; at.k < passes; ++at.k) traced_->advance(at.k, at, at);
  }

  System system_;
  std::size_t states_;
  std::size_t columns_ = 0;
  std::size_t watched_ = 0;
  std::size_t stride_ = 0;
  decltype(choose_state()) state_;
  std::conditional_t<lifted, std::tuple<>, std::optional<from_data>> traced_;
};

}  // namespace adomian::detail
