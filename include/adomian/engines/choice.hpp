#pragma once

#include <adomian/engines/engine_pair.hpp>
#include <adomian/interpreted/engine.hpp>
#include <adomian/support/fail.hpp>
#include <adomian/support/index.hpp>
#include <adomian/support/inline.hpp>
#include <adomian/trace/captures.hpp>
#include <adomian/trace/expansion.hpp>
#include <adomian/trace/traced.hpp>
#include <adomian/unrolled/engine.hpp>
#include <adomian/unrolled/schedule.hpp>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <stdexcept>
#include <type_traits>
#include <utility>

// Chooses between the unrolled and the interpreted engine, for a method, a callable and a number type. A call that has
// all its components at once may use jets instead, as engines/fixed_order.hpp decides.
namespace ADOMIAN_NAMESPACE {

namespace detail {

struct method_tag {};

template <class M>
concept any_method = std::derived_from<M, method_tag>;

struct partition_method : method_tag {};
struct recurrence_method : method_tag {};
struct cheaper_method : method_tag {};  // the default: whichever of the two takes fewer operations

// A method that runs on the graph, one order at a time.
template <class M>
concept graph_method =
    std::same_as<M, partition_method> || std::same_as<M, recurrence_method> || std::same_as<M, cheaper_method>;

inline constexpr std::size_t max_fixed_order = 1000;
inline constexpr std::size_t max_run_time_order = 100000;

// Below this order the sums are too short to repay moving numbers between lanes.
inline constexpr std::size_t min_order_for_lanes = 8;

template <class Method, class T>
using algebra_for = std::conditional_t<std::is_same_v<Method, partition_method>, expansion<T>, traced<T>>;

template <class X, class F, std::size_t Arity, std::size_t Order>
concept unrollable = cheap_number<typename X::number_type> && statically_traceable<X, F, Arity, Order == 0>;

// The same for a callable with state by value, if the object turns out to follow its tape.
template <class X, class F, std::size_t Arity, std::size_t Order>
concept unrollable_tape = cheap_number<typename X::number_type> && has_tape<X, F, Arity> &&
                          unrollable<X, typename tape<X, F, Arity>::with_parameters, Arity, Order>;

template <class X, class F, std::size_t Arity, std::size_t Order>
using program_for = program<static_graph<X, F, Arity, Order == 0>,
                            Order >= min_order_for_lanes ? native_lanes<typename X::number_type> : 1>;

// Rach's formula forms N^(k)(u_0) and u_1^k apart. If N divides, or has a constant of unknown or extreme size, those
// may leave the range of T while their product does not.
template <class Program>
constexpr bool suits_partition() {
  constexpr int moderate = 256;  // the seventh power of such a constant, or of its reciprocal, fits in a float
  constexpr std::size_t few_convolutions = 3;  // the recurrences are cheaper for so few
  std::size_t convolutions = 0;
  for (instruction const& each : Program::value.instructions) {
    if (each.op == code<primitives::inverse> || each.op == code<primitives::power>) return false;
    if (each.op == code<primitives::substitute>) return false;
    if (each.op == code<primitives::scale> || each.op == code<primitives::divide_by_constant>) {
      if (each.operand[1].stored_in != storage::scratch) return false;
    }
    if (shapes::of[each.op].convolution) ++convolutions;
  }
  for (auto const& literal : Program::graph_type::value.literals) {
    if (literal != 0 && !(magnitude(literal) * moderate >= 1 && magnitude(literal) <= moderate)) return false;
  }
  return convolutions > few_convolutions;
}

// Rach's formula can win at low orders, where many operations act on one variable.
template <class F, class T, std::size_t Arity, std::size_t Order>
constexpr bool partition_is_cheaper() {
  if constexpr (Order >= 2 && Order < min_order_for_lanes && std::is_floating_point_v<scalar_t<T>>) {
    if constexpr (unrollable<traced<T>, F, Arity, Order>) {
      using direct = program_for<traced<T>, F, Arity, Order>;
      if constexpr (suits_partition<direct>()) {
        if constexpr (unrollable<expansion<T>, F, Arity, Order>) {
          return operation_count(program_for<expansion<T>, F, Arity, Order>::value.instructions, Order) <
                 operation_count(direct::value.instructions, Order);
        }
      }
    }
  }
  return false;
}

// When a callable's operations become known.
enum class tracing : std::uint8_t {
  of_type,    // at compile time, because it has no state
  of_tape,    // at compile time, if the object turns out to follow the tape of its type
  of_object,  // at run time
};

template <class Method, std::size_t Order>
using counter_for = std::conditional_t<std::is_same_v<Method, partition_method>,
                                       bounded<Order == dynamic ? max_partition_order : Order>, std::size_t>;

#if defined(ADOMIAN_SEPARATE_COMPILATION)
inline constexpr bool separate_compilation = true;
#else
inline constexpr bool separate_compilation = false;
#endif

// Whether the fallback for an object that does not follow its tape is the plain interpreter, or jets with loops. Those
// are slower but cheap to compile, and few objects ever run them. The exception is a power with a variable exponent:
// that is often whole, which sends the object to the fallback, and it must stay fast.
template <class Tape>
inline constexpr bool plain_fallback = !separate_compilation && !Tape::has_variable_exponent;

// The engines for a callable. `engine` is the one to construct from it. A caller that keeps the unrolled engine on its
// own stack uses the parts: `unrolled` runs the callable or a reading of its `tape`, and `interpreted` runs the object.
template <class Method, class F, class T, std::size_t Arity, std::size_t Order, class X = algebra_for<Method, T>>
struct engine_choice {
  static constexpr tracing how = tracing::of_object;
  using interpreted = interpreted_engine<X, Arity, Order, counter_for<Method, Order>>;
  using engine = interpreted;
};

template <class Method, class F, class T, std::size_t Arity, std::size_t Order, class X>
  requires unrollable<X, F, Arity, Order>
struct engine_choice<Method, F, T, Arity, Order, X> {
  static constexpr tracing how = tracing::of_type;
  using interpreted = interpreted_engine<X, Arity, Order, counter_for<Method, Order>>;
  using unrolled =
      unrolled_engine<program_for<X, F, Arity, Order>, Order, traits_of<F>::parameters, counter_for<Method, Order>>;
  using engine = unrolled;
};

template <class Method, class F, class T, std::size_t Arity, std::size_t Order, class X>
  requires(!unrollable<X, F, Arity, Order> && unrollable_tape<X, F, Arity, Order>)
struct engine_choice<Method, F, T, Arity, Order, X> {
  static constexpr tracing how = tracing::of_tape;
  using tape = detail::tape<X, F, Arity>;
  using unrolled = typename engine_choice<Method, typename tape::with_parameters, T, Arity, Order>::unrolled;
  using interpreted = interpreted_engine<X, Arity, Order, counter_for<Method, Order>, plain_fallback<tape>>;
  using engine = engine_pair<tape, unrolled, interpreted>;
};

template <class Method, class F, class T, std::size_t Arity, std::size_t Order>
constexpr auto choose_method() {
  if constexpr (std::is_same_v<Method, cheaper_method>) {
    return std::conditional_t<partition_is_cheaper<F, T, Arity, Order>(), partition_method, recurrence_method>{};
  } else {
    return Method{};
  }
}

template <class Method, class F, class T, std::size_t Arity, std::size_t Order>
using engine_for = typename engine_choice<decltype(choose_method<Method, std::remove_cvref_t<F>, T, Arity, Order>()),
                                          std::remove_cvref_t<F>, T, Arity, Order>::engine;

// Whether the types of a call are valid. If not, the user gets one error.
template <class Method, class F, class T, std::size_t Arity, std::size_t Order>
constexpr bool check_call() {
  constexpr bool partition = std::is_same_v<Method, partition_method>;
  constexpr bool fits = Order == dynamic || Order <= (partition ? max_partition_order : max_fixed_order);
  static_assert(fits || !partition, "adomian: method::partition goes up to A_20: use method::recurrence");
  static_assert(fits || partition, "adomian: a fixed order goes up to 1000: pass std::vector to choose it at run time");
  static_assert(Arity != 0, "adomian: pass the components of at least one variable");
  static_assert(number<T>, "adomian: the components must be signed numbers that satisfy adomian::number");
  if constexpr (fits && Arity != 0 && number<T>) return check_callable<F, algebra_for<Method, T>, Arity>();
  return false;
}

template <class Method>
constexpr std::size_t checked_order(std::size_t order) {
  if (std::is_same_v<Method, partition_method> && order > max_partition_order) {
    fail<std::length_error>("adomian: method::partition goes up to A_20: use method::recurrence");
  }
  if (order > max_run_time_order) fail<std::length_error>("adomian: the order goes up to 100000");
  return order;
}

}  // namespace detail

// Whether polynomials() and stream() turn F into straight-line code for these components, order and arity. An object
// with state runs that code unless its values make it take another branch, or raise to a whole power.
template <class F, number T, std::size_t Order, std::size_t Arity = 1>
inline constexpr bool is_unrolled_v = [] {
  if constexpr (detail::check_call<detail::cheaper_method, F, T, Arity, Order>()) {
    return detail::engine_for<detail::cheaper_method, F, T, Arity, Order>::unrolled;
  }
  return false;
}();

}  // namespace ADOMIAN_NAMESPACE

namespace adomian {

// A method comes first among the arguments, like an execution policy.
namespace method {
inline constexpr detail::partition_method partition;
inline constexpr detail::recurrence_method recurrence;
}  // namespace method

}  // namespace adomian
