#pragma once

#include <adomian/interpreted/blocks.hpp>
#include <adomian/interpreted/series_view.hpp>
#include <adomian/interpreted/steps.hpp>
#include <adomian/primitives/catalogue.hpp>
#include <adomian/scalars/pack.hpp>
#include <adomian/support/index.hpp>
#include <adomian/support/inline.hpp>
#include <adomian/trace/graph.hpp>
#include <array>
#include <bit>
#include <boost/mp11/algorithm.hpp>
#include <cstddef>
#include <cstdint>
#include <type_traits>
#include <utility>

// The code that runs steps: one small function for each primitive, width and phase. It serves every callable.
namespace ADOMIAN_NAMESPACE::detail {

// What a step's payload and operands refer to.
template <class T>
struct step_tables {
  summand const* summands;
  cell_id const* scattered;
  function_entry<T> const* const* functions;
  owned_function<T> const* operators;
  T const* answers;
  substitutions<T>* substitution_tables;

  [[nodiscard]] T call(std::size_t i, T const& a, T const& b) const { return functions[i]->value(a, b); }
  [[nodiscard]] T call_owned(std::size_t i, T const& a) const { return operators[i](a); }
};

// Four bits of `picks` choose each of eight lanes. Higher bits of an index are ignored.
template <class V>
ADOMIAN_INLINE V shuffle([[maybe_unused]] V first, [[maybe_unused]] V second, std::uint32_t picks) {
  using indices = pack<long long, 8>;
  [[maybe_unused]] auto const chosen =
      __builtin_bit_cast(indices, picks - pack<std::uint32_t, 16>{}) >> indices{0, 4, 8, 12, 16, 20, 24, 28};
#if defined(__clang__) && defined(__AVX512F__)
  return __builtin_ia32_vpermi2varpd512(first, chosen, second);
#elif !defined(__clang__)
  return __builtin_shuffle(first, second, chosen);
#endif
}

// Two neighbouring members in one load. The speed of a step is limited by its loads, which include those of the
// cells' positions.
ADOMIAN_INLINE std::array<std::size_t, 2> load_both(std::uint32_t const& first, std::uint32_t const& second) {
  if (std::endian::native != std::endian::little) return {first, second};
  std::uint64_t both = 0;
  __builtin_memcpy(&both, reinterpret_cast<char const*>(&first), sizeof both);
  return {static_cast<std::uint32_t>(both), static_cast<std::uint32_t>(both >> 32U)};
}

// The vector of a summand, of which `at` is loaded already. Known is its pattern, or `scattered` if it may have any.
template <std::size_t Width, lane_pattern Known = lane_pattern::scattered, class T>
ADOMIAN_INLINE pack<T, Width> fetch(T const* cells, std::size_t at, [[maybe_unused]] summand const& from,
                                    [[maybe_unused]] cell_id const* scattered) {
  using V = pack<T, Width>;
  if constexpr (Width == 1) {
    return cells[at];
  } else {
    lane_pattern const pattern = Known == lane_pattern::scattered ? from.pattern : Known;
    if (pattern == lane_pattern::adjacent) return detail::load_pack<V>(cells + at);
    if constexpr (shuffles_two_vectors && Width == 8) {
      if (pattern == lane_pattern::shuffled) {
        return detail::shuffle(detail::load_pack<V>(cells + at), detail::load_pack<V>(cells + from.second), from.picks);
      }
    }
    if (pattern == lane_pattern::same) return cells[at] - V{};
    return [&]<std::size_t... Lane>(std::index_sequence<Lane...>) ADOMIAN_INLINE_LAMBDA {
      cell_id const* const lanes = scattered + at;
      return V{cells[load_both(lanes[Lane & ~1U], lanes[Lane | 1U])[Lane % 2]]...};
    }(std::make_index_sequence<Width>{});
  }
}

// Order is index<0>, or counts the later orders. With Folds, sums stand in for the linear primitives.
template <class T, std::size_t Lanes, bool Folds, class Order>
class step_kernels {
 public:
  static void run(step const* next, step const* end, T* cells, std::size_t k, step_tables<T> const& tables) {
    for (; next != end; next += next->run) by_op[next->op][next->variant](next, cells, k, tables);
  }

 private:
  static constexpr bool first = static_index<Order>;

  // Only method::partition has a limit to its order. It alone needs `compose`, and has series of finite degree.
  static constexpr bool composes = requires { Order::limit; };

  // Runs a step and the like ones that follow it.
  using kernel_type = void (*)(step const*, T* cells, std::size_t k, step_tables<T> const&);

  template <class Primitive, class... Among>
  static constexpr bool is = (std::is_same_v<Primitive, Among> || ...);

  // Primitives that cannot occur are not instantiated, so T need not support them.
  template <class P>
  static constexpr bool occurs() {
    using namespace primitives;
    if (is<P, primitives::head>) return !Folds;  // as a copy
    if (is<P, sum>) return Folds;
    if (P::form.arity == 0 || !P::template works_on<T> || (Folds && is<P, add, subtract, negate>)) return false;
    if (first) return P::form.from == start::computed;
    if (is<P, compose, seed>) return composes;
    return P::form.degree != growth::constant && !is<P, lift, rebase> && !(Folds && is<P, scale>);
  }

  template <bool History, std::size_t Width>
  using view = series_view<T, Width, unbounded, index<History && !first ? Width : 0>>;

  // The order as a primitive takes it. A step has room to carry one sum to the next order, and `excess` has two.
  template <class Primitive>
  ADOMIAN_INLINE static auto order([[maybe_unused]] std::size_t k, [[maybe_unused]] T* cells,
                                   [[maybe_unused]] step const& each) {
    if constexpr (first) {
      return Order{};
    } else if constexpr (Folds && Primitive::form.convolution && !is<Primitive, primitives::excess>) {
      return carrying_order<T>{k, cells + each.payload};
    } else {
      return Order{k};
    }
  }

  template <class Primitive, std::size_t Width, lane_pattern Pattern, std::size_t... I>
  ADOMIAN_INLINE static pack<T, Width> compute(step const& each, T* cells, [[maybe_unused]] std::size_t k,
                                               step_tables<T> const& tables, std::index_sequence<I...> /*operands*/) {
    auto const low = load_both(each.operand[0], each.operand[1]);
    auto const high = load_both(each.operand[2], each.operand[3]);
    [[maybe_unused]] std::size_t const x[] = {low[0], low[1], high[0], high[1]};
    if constexpr (is<Primitive, primitives::sum>) {
      using V = pack<T, Width>;
      auto const term = [&](summand const& part) ADOMIAN_INLINE_LAMBDA {
        auto const [at, weight] = load_both(part.at, part.weight);
        return std::pair{detail::load_pack<V>(cells + weight),
                         fetch<Width, Pattern>(cells, at, part, tables.scattered)};
      };
      summand const* next = tables.summands + x[0];
      auto const [leading_weight, leading] = term(*next);
      V total = leading_weight * leading;
      for (summand const* const end = tables.summands + x[1]; ++next != end;) {
        auto const [weight, value] = term(*next);
        total += weight * value;
      }
      return total;
    } else if constexpr (is<Primitive, primitives::call> && Width > 1) {
      tables.functions[each.payload]->on_vector(cells + each.result, cells + x[I]...);
      return detail::load_pack<pack<T, Width>>(cells + each.result);
    } else if constexpr (is<Primitive, primitives::substitute>) {
      return tables.functions[each.payload]->substitute(k, cells[x[0]], cells[x[0] + k], cells[x[1]], cells[x[2]],
                                                        tables.substitution_tables + x[3]);
    } else {
      constexpr shape form = Primitive::form;
      view<form.recursive, Width> const r{cells + (form.recursive && !first ? each.history : 0), {}};
      if constexpr (composes) {
        if (k > each.degree) return detail::constant_like(0, cells[0]);
      }
      return coefficient<Primitive>(order<Primitive>(k, cells, each), tables, each.payload, r,
                                    view<has_bit(form.history, I), Width>{cells + x[I], {}}...);
    }
  }

  template <class Primitive, std::size_t Width, lane_pattern Pattern>
  static void kernel(step const* next, T* cells, std::size_t k, step_tables<T> const& tables) {
    if (!first && k == 0) __builtin_unreachable();
    // A result goes to the cell of the present coefficient, to a history, or to both.
    bool const present = first || next->result != none;
    bool const both = !first && present && next->history != none;
    [[maybe_unused]] bool const scaled = next->payload != none;
    T* const at_order_k = cells + k * Width;
    T* const base = present ? cells : at_order_k;
    cell_id step::* const target = present ? &step::result : &step::history;
    step const* const end = next + next->run;
    step_tables<T> const local = tables;
    do {
      auto value =
          compute<Primitive, Width, Pattern>(*next, cells, k, local, std::make_index_sequence<Primitive::form.arity>{});
      if constexpr (is<Primitive, primitives::sum>) {
        if (scaled) value *= detail::load_pack<pack<T, Width>>(cells + next->payload);
      }
      if (both) detail::store_pack(at_order_k + next->history, value);
      if constexpr (Width == 1) {
        base[next->*target] = std::move(value);
      } else {
        detail::store_pack(base + next->*target, value);
      }
    } while (++next != end);
  }

  template <class Primitive, std::size_t Variant>
  static constexpr kernel_type kernel_for() {
    constexpr auto pattern = static_cast<lane_pattern>(Variant == 0 ? 0 : Variant - 1);
    constexpr bool wide =
        Lanes > 1 && runs_in_lanes(code<Primitive>) && (Variant == 1 || is<Primitive, primitives::sum>);
    if constexpr (!occurs<Primitive>() || (Variant != 0 && !wide)) {
      return nullptr;
    } else if constexpr (first && Variant > 1 && pattern != lane_pattern::scattered) {
      return kernel_for<Primitive, 4>();  // the kernel for any pattern: order 0 alone does not repay more code
    } else {
      constexpr std::size_t width = Variant == 0 ? 1 : Lanes;
      return &kernel<Primitive, width, pattern>;
    }
  }

  template <class... Primitives>
  struct table {
    static constexpr kernel_type of[sizeof...(Primitives)][5] = {
        {kernel_for<Primitives, 0>(), kernel_for<Primitives, 1>(), kernel_for<Primitives, 2>(),
         kernel_for<Primitives, 3>(), kernel_for<Primitives, 4>()}...};
  };

  static constexpr auto const& by_op = boost::mp11::mp_rename<primitives::all, table>::of;
};

}  // namespace ADOMIAN_NAMESPACE::detail
