#pragma once

#include <adomian/engines/choice.hpp>
#include <adomian/scalars/arithmetic.hpp>
#include <adomian/scalars/pack.hpp>
#include <adomian/solvers/ode/order.hpp>
#include <adomian/solvers/ode/parts.hpp>
#include <adomian/support/index.hpp>
#include <adomian/support/inline.hpp>
#include <bit>
#include <cstddef>
#include <optional>
#include <tuple>
#include <type_traits>
#include <utility>

namespace ADOMIAN_NAMESPACE::detail {

struct system_setup {
  std::size_t variables;  // the elements of the state
  bool settable = false;  // the parameters may change, and so are not simplified
};

// The decomposition of y = y(t) + ∫ f, which is the Taylor series: y_(k+1) = A_k unit / (k + 1), where the time is
// t + unit λ. It fills a table with a row for each order. The columns are the parts of the state, the events, the
// switches, and the *saturating* arguments of functions that saturate, which lack the last row. Each of the last three
// is its leading part. Where the state is perturbed, they follow once more with all their parts.
template <class T, class System>
class expander {
 public:
  using element = typename traits_of<System>::body::element;
  static constexpr std::size_t parts = parts_of<element>::count;
  static constexpr bool compound = !std::is_same_v<element, typename parts_of<element>::real>;
  static constexpr bool perturbed = parts_of<element>::degree != 0;
  using number = std::conditional_t<compound, typename parts_of<element>::number, T>;

 private:
  using X = traced<number>;
  static constexpr std::size_t arity = traits_of<System>::body::arity;
  static constexpr std::size_t size = traits_of<System>::body::size;
  static constexpr bool lifted = unrollable<X, System, arity, max_order<T>>;
  static constexpr bool taped = unrollable_tape<X, System, arity, max_order<T>>;

  using from_data = typename engine_choice<recurrence_method, System, number, arity, max_order<T>>::interpreted;
  using form = tape<X, System, arity>;

  static constexpr auto choose_source() {
    if constexpr (taped) {
      return std::type_identity<typename form::with_parameters>{};
    } else {
      return std::type_identity<System>{};
    }
  }

  // The lifted engine, if there is one.
  using engine = engine_for<recurrence_method, typename decltype(choose_source())::type, number, arity, max_order<T>>;

  static constexpr std::pair<std::size_t, std::size_t> count_columns() {
    if constexpr (lifted || taped) return {engine::outputs() - engine::saturating() - size, engine::saturating()};
    return {0, 0};
  }

  static constexpr std::size_t width_of(std::size_t states, std::size_t others) {
    return states + others * (perturbed ? 1 + parts : 1);
  }

  static constexpr std::size_t usual_extras = count_columns().first;
  static constexpr std::size_t usual_watched = count_columns().second;
  static constexpr std::size_t extra_pass = usual_extras != 0 ? 1 : 0;

 public:
  static constexpr std::size_t usual_states = size == dynamic ? dynamic : size * parts;
  static constexpr std::size_t usual_columns = usual_states + usual_extras;
  static constexpr bool may_have_extras = !lifted || usual_extras != 0;

  // Rows are padded to whole vectors.
  static constexpr std::size_t block = usual_columns < native_lanes<T> ? std::bit_ceil(usual_columns) : native_lanes<T>;
  static constexpr std::size_t padded(std::size_t count, std::size_t to) { return (count + to - 1) / to * to; }
  static constexpr std::size_t usual_stride =
      size == dynamic
          ? 0
          : padded(width_of(usual_states, usual_extras + usual_watched), lifted || taped ? block : native_lanes<T>);
  static constexpr bool fixed_stride = lifted;

  // A small quantity that is added to the time.
  [[no_unique_address]] std::conditional_t<perturbed, number, std::tuple<>> delay{};

  expander(System const& system, system_setup setup, std::size_t order)
      : system_(system), setup_(setup), order_(order) {
    retrace();
  }

  void set_parameters(typename traits_of<System>::values const& values) {
    if constexpr (taped) {
      state_.fits ? state_.set_parameters(values) : traced_->set_parameters(values);
    } else if constexpr (!lifted) {
      traced_->set_parameters(values);
    }
    system_.parameters = values;
  }

  void retrace() {
    if constexpr (!lifted) read_captures();
  }

  [[nodiscard]] System const& system() const { return system_; }
  [[nodiscard]] ADOMIAN_INLINE std::size_t variables() const { return size == dynamic ? setup_.variables : size; }
  [[nodiscard]] ADOMIAN_INLINE std::size_t states() const { return variables() * parts; }
  [[nodiscard]] ADOMIAN_INLINE std::size_t stride() const { return lifted ? usual_stride : stride_; }
  [[nodiscard]] ADOMIAN_INLINE std::size_t columns() const { return lifted ? usual_columns : columns_; }
  [[nodiscard]] ADOMIAN_INLINE std::size_t saturating() const { return lifted ? usual_watched : saturating_; }
  [[nodiscard]] ADOMIAN_INLINE std::size_t first_switch() const { return states() + body_of(system_).events(); }
  [[nodiscard]] std::size_t width() const { return width_of(states(), columns() + saturating() - states()); }

  // Where all the parts of the event or the switch in column i begin, if the state is perturbed.
  [[nodiscard]] std::size_t in_full(std::size_t i) const { return columns() + saturating() + (i - states()) * parts; }

  // The first column of element i of the state.
  [[nodiscard]] ADOMIAN_INLINE std::size_t column_of(std::size_t i) const {
    if constexpr (lifted || taped || !from_data::feeds_back) {
      return i * parts;
    } else {
      return traced_->place(i);
    }
  }

  // From the state in row 0, rows 1..order and perhaps one more. The order is 1 or that of the steps, and rate[k] is
  // unit / (k + 1).
  ADOMIAN_INLINE void operator()(T* table, T const* time, T const* rate, std::size_t order) {
    if constexpr (compound) {
      auto when = detail::to_number<number>(*time);
      if constexpr (perturbed) when = when + delay;
      expand(table, &when, rate, order);
    } else {
      expand(table, time, rate, order);
    }
  }

 private:
  ADOMIAN_INLINE void expand(T* table, number const* time, T const* rate, std::size_t order) {
    if constexpr (lifted) {
      unrolled(system_, table, time, rate, order);
    } else {
      if constexpr (taped) {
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

  static constexpr auto choose_state() {
    if constexpr (taped) {
      return typename form::reading{};
    } else {
      return std::tuple{};
    }
  }

  // A trace that throws leaves the one before in place.
  [[gnu::noinline]] void read_captures() {
    if constexpr (taped) {
      if (auto const state = form::read(system_); state.fits) {
        state_ = state, columns_ = usual_columns, saturating_ = usual_watched, stride_ = usual_stride;
        return;
      }
    }
    // The columns stay in the order that they first had. That of the unrolled code is the user's.
    plan_options options{variables() + 1, order_ + 1, true, taped ? 1U : 0U, max_cells, setup_.settable};
    if (traced_) {
      options.record_length = traced_->record_length();
      *traced_ = from_data(system_, options);
    } else {
      traced_.emplace(system_, options);
    }
    state_ = {};
    saturating_ = traced_->saturating();
    columns_ = states() + traced_->outputs() - variables() - saturating_;
    stride_ = padded(width(), native_lanes<T>);
  }

  // The state's row k + 1 comes with pass k, but the other columns need a pass for their last row.
  struct real_pass {
    T* table;
    T const* rate;
    T const* time;
    std::size_t stride, states;
    T zero;
    std::size_t k = 0;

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

  struct compound_pass {
    T* table;
    T const* rate;
    number const* time;
    std::size_t stride, variables, others;
    std::size_t k = 0;

    ADOMIAN_INLINE number operator()(std::size_t i) const {
      if (i < variables) return detail::from_parts<number>(table + k * stride + i * parts);
      return k == 0 ? *time : k == 1 ? detail::to_number<number>(rate[0]) : number{};
    }

    ADOMIAN_INLINE void operator()(std::size_t i, number const& value) const {
      T* const row = table + k * stride;
      if (i < variables) return parts_of<number>::store(row + stride + i * parts, detail::scaled_parts(value, rate[k]));
      T* const extras = row + variables * parts;
      extras[i - variables] = detail::parts_in(value)[0];
      if constexpr (perturbed) parts_of<number>::store(extras + others + (i - variables) * parts, value);
    }
  };

  ADOMIAN_INLINE static auto pass(T* table, number const* time, T const* rate, std::size_t stride,
                                  std::size_t variables, [[maybe_unused]] std::size_t others) {
    if constexpr (compound) {
      return compound_pass{table, rate, time, stride, variables, others};
    } else {
      return real_pass{table, rate, time, stride, variables, T{}};
    }
  }

  // A lifted engine lives on the stack of each expansion, where the compiler can dissolve it into registers. The orders
  // are spelled out right here: every layer that inlined them would be optimised again.
  template <class Source, std::size_t... K>
  ADOMIAN_ONE_COPY static void unrolled(Source const& source, T* __restrict table, number const* __restrict time,
                                        T const* __restrict rate, std::size_t order,
                                        std::index_sequence<K...> /*orders*/) {
    engine run(source, max_order<T>, arity);
    auto at = pass(table, time, rate, usual_stride, size, usual_extras + usual_watched);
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

  ADOMIAN_INLINE static void unrolled(auto const& source, T* table, number const* time, T const* rate,
                                      std::size_t order) {
    // A number that fills more than two vectors would multiply the code, and gain little.
    constexpr bool compact = parts <= 2 * native_lanes<T>;
    constexpr std::size_t later = engine::unrolled && optimising && compact ? max_order<T> + extra_pass - 1 : 0;
    unrolled(source, table, time, rate, order, std::make_index_sequence<later>{});
  }

  [[gnu::noinline]] void looped(T* table, number const* time, T const* rate, std::size_t passes) {
    auto at = pass(table, time, rate, stride(), variables(), columns() + saturating() - states());
    for (; at.k < passes; ++at.k) traced_->advance(at.k, at, at);
  }

  System system_;
  system_setup setup_;
  std::size_t order_;
  std::size_t columns_ = 0;
  std::size_t saturating_ = 0;
  std::size_t stride_ = 0;
  decltype(choose_state()) state_;
  std::conditional_t<lifted, std::tuple<>, std::optional<from_data>> traced_;
};

}  // namespace ADOMIAN_NAMESPACE::detail
