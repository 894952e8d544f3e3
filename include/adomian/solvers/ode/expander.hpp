#pragma once

#include <adomian/engines/choice.hpp>
#include <adomian/scalars/arithmetic.hpp>
#include <adomian/scalars/pack.hpp>
#include <adomian/solvers/ode/parts.hpp>
#include <adomian/solvers/ode/step_control.hpp>
#include <adomian/solvers/ode/trajectory.hpp>
#include <adomian/support/index.hpp>
#include <adomian/support/inline.hpp>
#include <bit>
#include <boost/mp11/utility.hpp>
#include <cstddef>
#include <optional>
#include <type_traits>
#include <utility>

// The decomposition of y = y(t) + ∫ f, which is the Taylor series: y_(k+1) = A_k · unit / (k + 1). An engine computes
// the A_k of the system, and this feeds them back through a table. It is the one part of the integrator's inside that
// is compiled for each callable.
namespace ADOMIAN_NAMESPACE::detail {

// The input and the output of an engine at order k, in a table whose cells are the engine's numbers. The variables are
// the state and then the time. Order k gives row k + 1 of the state, and row k of the other columns.
template <class V>
struct real_table_access {
  V* table;
  V const* factors;
  V const* time;
  std::size_t stride, variables;
  [[maybe_unused]] std::size_t others;  // so that both kinds of access are made alike
  std::size_t k = 0;
  V zero{};

  ADOMIAN_INLINE V const& operator()(std::size_t i) const {
    return i < variables ? table[k * stride + i] : k == 0 ? *time : k == 1 ? factors[0] : zero;
  }

  ADOMIAN_INLINE void operator()(std::size_t i, V const& value) const {
    if (i < variables) {
      table[(k + 1) * stride + i] = detail::times(value, factors[k]);
    } else {
      table[k * stride + i] = value;
    }
  }
};

// The same for numbers N of several real parts, which take neighbouring columns.
template <class T, class N>
struct compound_table_access {
  static constexpr std::size_t parts = parts_of<N>::count;

  T* table;
  T const* factors;
  N const* time;
  std::size_t stride, variables, others;
  std::size_t k = 0;

  ADOMIAN_INLINE N operator()(std::size_t i) const {
    if (i < variables) return detail::from_parts<N>(table + k * stride + i * parts);
    return k == 0 ? *time : k == 1 ? detail::to_number<N>(factors[0]) : N{};
  }

  ADOMIAN_INLINE void operator()(std::size_t i, N const& value) const {
    T* const cells = table + k * stride;
    if (i < variables) return parts_of<N>::store(cells + stride + i * parts, detail::scaled_parts(value, factors[k]));
    T* const past_state = cells + variables * parts;
    past_state[i - variables] = detail::parts_in(value)[0];
    if constexpr (parts_of<N>::degree != 0) parts_of<N>::store(past_state + others + (i - variables) * parts, value);
  }
};

template <class V, class System>
class expander {
  using body = typename traits_of<System>::body;

 public:
  using element = typename body::element;
  static constexpr std::size_t parts = parts_of<element>::count;
  static constexpr bool compound = !std::is_same_v<element, typename parts_of<element>::real>;
  static constexpr bool has_derivatives = parts_of<element>::degree != 0;
  using number = std::conditional_t<compound, typename parts_of<element>::number, V>;

 private:
  using choice = engine_choice<recurrence_method, System, number, body::arity, max_order<V>>;
  static constexpr bool always_unrolled = choice::how == tracing::of_type;
  static constexpr bool never_unrolled = choice::how == tracing::of_object;
  using table_access = std::conditional_t<compound, compound_table_access<V, number>, real_table_access<V>>;

  // For an engine with these counts of outputs. The stride is a multiple of the block, or of the given number.
  static constexpr table_layout layout_for(std::size_t variables, std::size_t outputs, std::size_t saturating,
                                           std::size_t multiple = 0) {
    std::size_t const states = variables * parts;
    std::size_t const others = outputs - variables;
    std::size_t const columns = states + others - saturating;
    std::size_t const width = states + others * (has_derivatives ? 1 + parts : 1);
    std::size_t const block = columns < native_lanes<V> ? std::bit_ceil(columns) : native_lanes<V>;
    if (multiple == 0) multiple = block;
    return {states, dynamic, columns, saturating, width, (width + multiple - 1) / multiple * multiple, block};
  }

 public:
  // The layout if the unrolled code runs. Otherwise a guess, which takes f to have no switches.
  static constexpr table_layout expected_layout = [] {
    if constexpr (!never_unrolled) {
      return layout_for(body::size, choice::unrolled::outputs(), choice::unrolled::saturating());
    } else if constexpr (body::size != dynamic) {
      return layout_for(body::size, body::size, 0, native_lanes<V>);
    } else {
      return table_layout{.stride = 0, .block = native_lanes<V>};
    }
  }();

  // An object with state may take other branches than those that were unrolled, and so have other switches.
  static constexpr table_layout known_layout =
      always_unrolled ? expected_layout
                      : table_layout{.states = expected_layout.states, .block = expected_layout.block};

  // For a state with derivatives, those of the time. They are zero except while saltation.hpp is at work.
  [[no_unique_address]] member_if<has_derivatives, number> time_shift{};

  // Parameters that are `settable` may change later, and so are not simplified.
  expander(System const& system, std::size_t variables, std::size_t order, bool settable)
      : system_(system), variables_(variables), order_(order), settable_(settable) {
    if (!use_unrolled()) {
      if constexpr (!always_unrolled) {
        interpreted_.emplace(system_, plan());
        use_interpreted();
      }
    }
  }

  // Reads the callables' captures again. If they throw, what was read before stays in place.
  void retrace() {
    if constexpr (!always_unrolled) {
      if (use_unrolled()) return;
      interpreted_ = typename choice::interpreted(system_, plan());
      use_interpreted();
    }
  }

  void set_parameters(typename traits_of<System>::values const& values) {
    if constexpr (choice::how == tracing::of_tape) {
      tape_.fits ? tape_.set_parameters(values) : interpreted_->set_parameters(values);
    } else if constexpr (never_unrolled) {
      interpreted_->set_parameters(values);
    }
    system_.parameters = values;
  }

  [[nodiscard]] System const& system() const { return system_; }
  [[nodiscard]] ADOMIAN_INLINE table_layout const& layout() const { return layout_; }

  // The number of elements of the state.
  [[nodiscard]] ADOMIAN_INLINE std::size_t variables() const { return body::size == dynamic ? variables_ : body::size; }

  // The first column of element i. The interpreted engine reorders the variables to suit its vectors.
  [[nodiscard]] ADOMIAN_INLINE std::size_t column_of(std::size_t i) const {
    if constexpr (never_unrolled) {
      if constexpr (choice::interpreted::feeds_back) return interpreted_->place(i);
    }
    return i * parts;
  }

  // As expand_function describes. It fills rows 1..order, and perhaps one more.
  static void expand(void* object, V* table, V const* time, V const* factors, std::size_t order) {
    expander& self = *static_cast<expander*>(object);
    if constexpr (compound) {
      auto when = detail::to_number<number>(*time);
      if constexpr (has_derivatives) when = when + self.time_shift;
      self.run(table, &when, factors, order);
    } else {
      self.run(table, time, factors, order);
    }
  }

 private:
  // Reads the state of the callables for the unrolled code, and returns whether that applies.
  bool use_unrolled() {
    if constexpr (choice::how == tracing::of_tape) {
      auto const reading = choice::tape::read(system_);
      if (!reading.fits) return false;
      tape_ = reading;
    }
    if constexpr (!never_unrolled) set_layout(expected_layout);
    return !never_unrolled;
  }

  // The interpreted engine sorts the variables by their place in records of some length, such as the six of a body. The
  // columns must keep the order that they first had, and that of the unrolled code is the user's, with records of 1.
  [[nodiscard]] plan_options plan() const {
    std::size_t const record_length = interpreted_ ? interpreted_->record_length() : never_unrolled ? 0 : 1;
    return {.inputs = variables() + 1,
            .capacity = order_ + 1,
            .closed_loop = true,
            .record_length = record_length,
            .settable = settable_};
  }

  void use_interpreted() {
    tape_ = {};
    set_layout(layout_for(variables(), interpreted_->outputs(), interpreted_->saturating(), native_lanes<V>));
  }

  void set_layout(table_layout const& layout) {
    layout_ = layout;
    layout_.first_switch = layout.states + body_of(system_).events();
  }

  ADOMIAN_INLINE void run(V* table, number const* time, V const* factors, std::size_t order) {
    if constexpr (always_unrolled) {
      run_unrolled(system_, table, time, factors, order, unrolled_orders());
    } else if constexpr (never_unrolled) {
      run_interpreted(table, time, factors, order);
    } else if (tape_.fits) [[likely]] {
      run_unrolled(tape_, table, time, factors, order, unrolled_orders());
    } else {
      run_interpreted(table, time, factors, order);
    }
  }

  // Events and switches need one more pass of the engine than the state, for their last row.
  static constexpr std::size_t extra_pass = expected_layout.controlled != expected_layout.states ? 1 : 0;

  // The orders after 0 that are spelled out. A number that fills more than two vectors would multiply the code, and
  // gain little.
  static constexpr auto unrolled_orders() {
    constexpr bool spelled_out = choice::unrolled::unrolled && optimising && parts <= 2 * native_lanes<V>;
    return std::make_index_sequence<spelled_out ? max_order<V> + extra_pass - 1 : 0>{};
  }

  // The engine lives on the stack of each expansion, where the compiler can dissolve it into registers. The orders are
  // spelled out right here, because every function that inlined them would be optimised again.
  template <class Source, std::size_t... K>
  ADOMIAN_ONE_COPY static void run_unrolled(Source const& source, V* __restrict table, number const* __restrict time,
                                            V const* __restrict factors, std::size_t order,
                                            std::index_sequence<K...> /*orders*/) {
    using engine_type = typename choice::unrolled;
    engine_type engine(source, max_order<V>, body::arity);
    table_access access{table, factors, time, expected_layout.stride, body::size, engine_type::outputs() - body::size};
    std::size_t const passes = order + extra_pass;
    do {
      access.k = 0;
      engine.advance(index<0>{}, access, access);
      if (passes == 1) return;
      if constexpr (sizeof...(K) != 0) {
        // The fold ends early for an expansion to order 1 that needs the extra pass.
        static_cast<void>(
            ((access.k = K + 1, engine.advance(index<K + 1>{}, access, access), K + 1 != extra_pass || order != 1) &&
             ...));
      } else {
        for (access.k = 1; access.k < passes; ++access.k) engine.advance(access.k, access, access);
      }
    } while (engine_type::may_tie && engine.revise(passes - 1));
  }

  // Some engines feed all orders back by themselves. revise() asks for another run if a comparison was a tie at order
  // 0, and a later order has shown that it was decided the wrong way.
  ADOMIAN_INLINE void run_interpreted(V* table, number const* time, V const* factors, std::size_t order) {
    std::size_t const last = layout_.controlled == layout_.states ? order - 1 : order;
    do {
      if constexpr (choice::interpreted::feeds_back) {
        interpreted_->feed_back(table, layout_.stride, *time, factors, last);
      } else {
        run_order_by_order(table, time, factors, last);
      }
    } while (interpreted_->revise(last));
  }

  [[gnu::noinline]] void run_order_by_order(V* table, number const* time, V const* factors, std::size_t last) {
    table_access access{table, factors, time, layout_.stride, variables(), interpreted_->outputs() - variables()};
    for (; access.k <= last; ++access.k) interpreted_->advance(access.k, access, access);
  }

  template <class Choice>
  using reading_of = typename Choice::tape::reading;

  template <class Choice>
  using optional_interpreted = std::optional<typename Choice::interpreted>;

  System system_;
  std::size_t variables_;
  std::size_t order_;
  bool settable_;
  table_layout layout_;
  boost::mp11::mp_eval_if_c<choice::how != tracing::of_tape, absent<choice>, reading_of, choice> tape_;
  boost::mp11::mp_eval_if_c<always_unrolled, absent<choice>, optional_interpreted, choice> interpreted_;
};

}  // namespace ADOMIAN_NAMESPACE::detail
