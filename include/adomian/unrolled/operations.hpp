#pragma once

#include <adomian/interpreted/series_view.hpp>
#include <adomian/primitives/catalogue.hpp>
#include <adomian/support/index.hpp>
#include <adomian/support/inline.hpp>
#include <adomian/unrolled/plan.hpp>
#include <adomian/unrolled/schedule.hpp>
#include <boost/mp11/algorithm.hpp>
#include <boost/mp11/list.hpp>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <type_traits>
#include <utility>

// Turns a program into types: one `operation` for each instruction, with every address as a template argument. Once
// they are inlined, nothing is left but the arithmetic.
namespace ADOMIAN_NAMESPACE::detail::unrolled_code {

// Reads the first lane of a series of pairs of doubles. g++ 12 does that through the stack if the pair is in one of the
// upper registers of AVX-512, which costs a small ODE a tenth of its speed.
#if defined(__AVX512VL__) && !defined(__clang__) && __GNUC__ < 13
template <class View>
struct first_lane_view : View {
  ADOMIAN_INLINE constexpr double operator[](std::size_t k) const {
    if (ADOMIAN_CONSTANT_EVALUATED) return View::operator[](k);
    pack<double, 2> pair;
    std::memcpy(&pair, &View::operator[](k), sizeof pair);
    double first;
    asm("" : "=v"(first) : "0"(pair));
    return first;
  }
};
#else
template <class View>
using first_lane_view = View;
#endif

// The three storages. The capacity is the highest order plus 1, as an index<> or a std::size_t.
template <class T, class Capacity>
struct frame {
  T* history;
  T* constants;
  T* scratch;
  [[no_unique_address]] Capacity capacity;
};

// A place as a type.
template <place At>
struct slot {
  static constexpr storage stored_in = At.stored_in;
  static constexpr std::size_t width = At.width;
  static constexpr std::uint32_t degree = At.degree;

  template <std::size_t Lanes, class T>
  using plain_view = series_view<T, Lanes, degree, index<stored_in == storage::history ? width : 0>>;

  template <std::size_t Lanes, class T>
  using view_type = std::conditional_t<std::is_same_v<T, double> && Lanes == 1 && width == 2 && At.lane == 0,
                                       first_lane_view<plain_view<Lanes, T>>, plain_view<Lanes, T>>;

  template <std::size_t Lanes, class T, class Capacity>
  ADOMIAN_INLINE static constexpr view_type<Lanes, T> view(frame<T, Capacity> const& cells, std::size_t lane = 0) {
    constexpr std::size_t offset = At.offset;
    constexpr std::size_t first = At.lane;
    if constexpr (stored_in == storage::history) {
      return {cells.history + offset * cells.capacity + first + lane, {}};
    } else {
      T* const base = stored_in == storage::constant ? cells.constants : cells.scratch;
      return {base + offset + first + lane, {}};
    }
  }
};

// run(k, ...) computes coefficient k. A convolution takes k as a type, to unroll its sum. The others take it as a
// number, so that one instantiation serves all orders, and the compiler folds it when they are inlined. Likewise only
// an operation with a payload takes the type of the engine's context, so that the others are shared between callables.
template <class Primitive, std::uint32_t Payload, class Result, class... Operands>
struct operation {
  template <class K>
  using order =
      std::conditional_t<Primitive::form.convolution || std::is_same_v<Primitive, primitives::compose>, K, std::size_t>;

  template <class Context>
  using context_pointer = std::conditional_t<reads_payload<Primitive>, Context, void> const*;

  template <class K, class Frame, class Context>
  ADOMIAN_INLINE static constexpr void run(K k, Frame const& cells, [[maybe_unused]] Context const* context) {
    constexpr std::size_t width = Result::width;
    if constexpr (width > 1) {
      if (ADOMIAN_CONSTANT_EVALUATED) return lane_by_lane(k, cells);
    }
    auto const r = Result::template view<width>(cells);
    if (Result::degree != unbounded && Primitive::form.arity != 0 && k > Result::degree) {
      r.store(k, detail::constant_like(0, typename decltype(r)::value_type{}));
    } else if constexpr (!reads_payload<Primitive>) {
      r.store(k, Primitive::step(k, r, Operands::template view<width>(cells)...));
    } else {
      r.store(k, detail::coefficient<Primitive>(k, *context, index<Payload>{}, r,
                                                Operands::template view<width>(cells)...));
    }
  }

  // Vectors do not work in constant expressions.
  template <class T, class Capacity>
  static constexpr void lane_by_lane(std::size_t k, frame<T, Capacity> const& cells) {
    for (std::size_t lane = 0; lane < Result::width; ++lane) {
      auto const r = Result::template view<1>(cells, lane);
      r.store(k, k > Result::degree ? T{} : Primitive::step(k, r, Operands::template view<1>(cells, lane)...));
    }
  }
};

// An input has nothing to run: input_sequence stores it.
template <std::uint32_t Payload, class Result>
struct operation<primitives::input, Payload, Result> {
  static constexpr index<Payload> variable{};
  using result = Result;
};

template <std::uint32_t Payload, class Result, class... Sources>
struct operation<primitives::gather, Payload, Result, Sources...> {
  template <class K>
  using order = std::size_t;

  template <class Context>
  using context_pointer = void const*;

  template <class T, class Capacity>
  ADOMIAN_INLINE static constexpr void run(std::size_t k, frame<T, Capacity> const& cells, void const* /*context*/) {
    if (ADOMIAN_CONSTANT_EVALUATED) {
      std::size_t lane = 0;
      (Result::template view<1>(cells, lane++).store(k, Sources::template view<1>(cells)[k]), ...);
    } else {
      using lanes = pack<T, Result::width>;
      Result::template view<Result::width>(cells).store(k, lanes{Sources::template view<1>(cells)[k]...});
    }
  }
};

template <std::uint32_t Payload, class Result, class A, class P, class M, place Table>
struct operation<primitives::substitute, Payload, Result, A, P, M, slot<Table>> {
  template <class K>
  using order = std::size_t;

  template <class Context>
  using context_pointer = Context const*;

  template <class Frame, class Context>
  ADOMIAN_INLINE static constexpr void run(std::size_t k, Frame const& cells, Context const* context) {
    auto const a = A::template view<1>(cells);
    Result::template view<1>(cells).store(
        k, Context::entry(index<Payload>{})
               .substitute(k, a[0], a[k], P::template view<1>(cells)[0], M::template view<1>(cells)[0],
                           context->substitution_tables + Table.offset));
  }
};

template <class Program, std::size_t I>
struct instruction_as_type {
  static constexpr instruction from = Program::value.instructions[I];
  static constexpr bool gathers = from.op == code<primitives::gather>;

  static constexpr place operand(std::size_t i) {
    return gathers ? Program::value.sources[from.payload + i] : from.operand[i];
  }

  template <std::size_t... J>
  static operation<primitive_at<from.op>, from.payload, slot<from.result>, slot<operand(J)>...> with(
      std::index_sequence<J...>);

  static constexpr std::size_t operands = gathers                                   ? from.result.width
                                          : from.op == code<primitives::substitute> ? max_operands
                                                                                    : shapes::of[from.op].arity;

  using type = decltype(with(std::make_index_sequence<operands>{}));
};

// These three expand their packs into an array, because clang limits a fold to 256 operands.
template <class... Operations>
struct sequence {
  template <class K, class Frame, class Context>
  ADOMIAN_INLINE static constexpr void run([[maybe_unused]] K k, [[maybe_unused]] Frame const& cells,
                                           [[maybe_unused]] Context const& context) {
    using in_order = int[];
    static_cast<void>(
        in_order{0, (Operations::run(static_cast<typename Operations::template order<K>>(k), cells,
                                     static_cast<typename Operations::template context_pointer<Context>>(&context)),
                     0)...});
  }
};

template <class... Inputs>
struct input_sequence {
  template <class Frame, class In>
  ADOMIAN_INLINE static constexpr void run([[maybe_unused]] std::size_t k, [[maybe_unused]] Frame const& cells,
                                           [[maybe_unused]] In const& in) {
    using in_order = int[];
    static_cast<void>(in_order{0, (Inputs::result::template view<1>(cells).store(k, in(Inputs::variable)), 0)...});
  }
};

template <class Program, class Indices = std::make_index_sequence<Program::graph_type::results>>
struct output_sequence;

template <class Program, std::size_t... I>
struct output_sequence<Program, std::index_sequence<I...>> {
  template <class Frame, class Out>
  ADOMIAN_INLINE static constexpr void run([[maybe_unused]] std::size_t k, [[maybe_unused]] Frame const& cells,
                                           [[maybe_unused]] Out const& out) {
    using in_order = int[];
    static_cast<void>(in_order{0, (out(I, slot<Program::value.outputs[I]>::template view<1>(cells)[k]), 0)...});
  }
};

// The inputs, the operations of order 0, those of every later order, and the outputs. The literals are moved to the
// front. They lie in scratch storage, which does not outlive an order, and one that is a late operand follows its user
// in the plan.
template <class Program>
struct program_as_types {
  template <class I>
  using operation_at = typename instruction_as_type<Program, I::value>::type;

  template <class I>
  using varies = std::bool_constant<Program::value.instructions[I::value].result.stored_in != storage::constant>;

  template <class I>
  using is_literal = std::bool_constant<varies<I>::value && Program::value.instructions[I::value].constant>;

  template <class Indices>
  using sequence_of = boost::mp11::mp_rename<boost::mp11::mp_transform<operation_at, Indices>, sequence>;

  template <class I>
  using is_input = std::bool_constant<Program::value.instructions[I::value].op == code<primitives::input>>;

  using by_kind = boost::mp11::mp_partition<boost::mp11::mp_iota_c<Program::sizes.instructions>, is_input>;
  using all = boost::mp11::mp_apply<boost::mp11::mp_append,
                                    boost::mp11::mp_partition<boost::mp11::mp_second<by_kind>, is_literal>>;
  using inputs =
      boost::mp11::mp_rename<boost::mp11::mp_transform<operation_at, boost::mp11::mp_first<by_kind>>, input_sequence>;
  using first = sequence_of<all>;
  using later = sequence_of<boost::mp11::mp_copy_if<all, varies>>;
  using outputs = output_sequence<Program>;
};

}  // namespace ADOMIAN_NAMESPACE::detail::unrolled_code
