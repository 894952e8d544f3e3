#pragma once

#include <adomian/engines/choice.hpp>
#include <adomian/engines/fixed_order.hpp>
#include <adomian/engines/orders.hpp>
#include <adomian/engines/partial_derivatives.hpp>
#include <adomian/support/fail.hpp>
#include <adomian/support/inline.hpp>
#include <adomian/trace/callable.hpp>
#include <array>
#include <concepts>
#include <cstddef>
#include <span>
#include <stdexcept>
#include <type_traits>
#include <vector>

// polynomials() and polynomial<k>(). They check the components, and leave the rest to the method's overloads of
// compute() and compute_at_run_time().
namespace ADOMIAN_NAMESPACE {

namespace detail {

// Components side by side: a std::array, a built-in array, a std::vector, a std::span.
template <class R>
concept components = requires(R const& r) { std::span(r); };

template <components R>
using span_of = decltype(std::span(std::declval<R const&>()));

template <components R>
using component_t = typename span_of<R>::value_type;

// Arrays give arrays. Spans give vectors, whatever their extent.
template <class R>
inline constexpr std::size_t fixed_length = span_of<R>::extent;
template <class T, std::size_t Extent>
inline constexpr std::size_t fixed_length<std::span<T, Extent>> = dynamic;

// The components of several variables, one range for each.
template <class R>
concept nested_components = components<R> && !number<component_t<R>> && components<component_t<R>>;

template <class U, class... V>
constexpr bool check_components() {
  constexpr bool same_type = (std::same_as<component_t<U>, component_t<V>> && ...);
  constexpr bool same_length =
      ((fixed_length<U> == fixed_length<V> || fixed_length<U> == dynamic || fixed_length<V> == dynamic) && ...);
  static_assert(same_type, "adomian: every variable needs components of the same type");
  static_assert(same_length, "adomian: every variable needs the same number of components: pad the shorter with zeros");
  static_assert(fixed_length<U> != 0, "adomian: pass at least the component u_0");
  return same_type && same_length && fixed_length<U> != 0;
}

template <class T, result_layout Outputs>
constexpr auto run_time_result([[maybe_unused]] std::size_t outputs, std::size_t count) {
  if constexpr (Outputs.single) {
    return std::vector<T>(count);
  } else if constexpr (Outputs.count == dynamic) {
    return std::vector<std::vector<T>>(outputs, std::vector<T>(count));
  } else {
    std::array<std::vector<T>, Outputs.count> result;
    for (auto& each : result) each.resize(count);
    return result;
  }
}

// The number of components, which every variable must have.
template <class Variables>
constexpr std::size_t common_length(Variables const& variables) {
  if (variables.size() == 0) fail<std::invalid_argument>("adomian: pass the components of at least one variable");
  std::size_t const count = variables[0].size();
  if (count == 0) fail<std::invalid_argument>("adomian: pass at least the component u_0");
  for (auto const& each : variables) {
    if (each.size() != count)
      fail<std::invalid_argument>("adomian: every variable needs the same number of components");
  }
  return count;
}

// Arity is `dynamic` if the callable takes its variables as one vector. Each variable has `count` components.
template <std::size_t Arity, graph_method Method, class F, class T>
constexpr auto compute_at_run_time(Method /*method*/, F& f, std::span<std::span<T const> const> u, std::size_t count) {
  if constexpr (check_call<Method, F, T, Arity, dynamic>()) {
    constexpr result_layout outputs = outputs_of<F, algebra_for<Method, T>, Arity>;
    using engine_type = engine_for<Method, F, T, Arity, dynamic>;
    engine_type engine(f, checked_order<Method>(count - 1), u.size());
    auto result = run_time_result<T, outputs>(engine.outputs(), count);
    auto const component = [&](std::size_t i, std::size_t k) ADOMIAN_INLINE_LAMBDA -> T const& { return u[i][k]; };
    all_orders<engine_type>::run(engine, count - 1, component, into_result<outputs.single, decltype(result)>{result});
    return result;
  } else {
    return std::vector<T>{};
  }
}

// The first `count` polynomials, or all for `dynamic`.
template <class Method, class F, class U, class... V>
constexpr auto from_ranges(Method const& method, F& f, std::size_t count, U const& u, V const&... v) {
  auto const run = [&]<std::size_t Arity, class T>(std::span<std::span<T const> const> all) {
    std::size_t const length = common_length(all);
    if (count != dynamic && count > length) fail<std::out_of_range>("adomian: polynomial<k> needs u_0..u_k");
    return compute_at_run_time<Arity>(method, f, all, count == dynamic ? length : count);
  };
  if constexpr (nested_components<U> && sizeof...(V) == 0) {
    using T = component_t<component_t<U>>;
    std::span const variables(u);
    std::vector<std::span<T const>> const all(variables.begin(), variables.end());
    return run.template operator()<dynamic, T>(all);
  } else {
    using T = component_t<U>;
    std::array<std::span<T const>, 1 + sizeof...(V)> const all{u, v...};
    return run.template operator()<1 + sizeof...(V), T>(all);
  }
}

// Coefficient K of each output.
template <std::size_t K, class T, class Result>
ADOMIAN_INLINE constexpr auto coefficient_at(Result const& all) {
  if constexpr (std::same_as<component_t<Result>, T>) {
    return all[K];
  } else if constexpr (fixed_length<Result> == dynamic) {
    std::vector<T> result;
    result.reserve(all.size());
    for (auto const& output : all) result.push_back(output[K]);
    return result;
  } else {
    std::array<T, fixed_length<Result>> result;
    for (std::size_t i = 0; i < result.size(); ++i) result[i] = all[i][K];
    return result;
  }
}

template <class U, class... V>
concept all_fixed = fixed_length<U> != dynamic && !nested_components<U> && ((fixed_length<V> != dynamic) && ...);

template <class F>
concept not_a_method = !any_method<std::remove_cvref_t<F>>;

}  // namespace detail

// A_0..A_n of f, from the components u_0..u_n of each of its variables.
template <detail::any_method Method, class F, detail::components U, detail::components... V>
[[nodiscard]] ADOMIAN_INLINE constexpr auto polynomials(Method const& method, F&& f, U const& u, V const&... v) {
  using detail::compute;
  if constexpr (!detail::check_components<U, V...>()) {
    return u;
  } else if constexpr (detail::all_fixed<U, V...>) {
    return compute<detail::fixed_length<U> - 1>(method, f, std::data(u), std::data(v)...);
  } else {
    return detail::from_ranges(method, f, detail::dynamic, u, v...);
  }
}

template <detail::not_a_method F, detail::components U, detail::components... V>
[[nodiscard]] ADOMIAN_INLINE constexpr auto polynomials(F&& f, U const& u, V const&... v) {
  return adomian::polynomials(detail::cheaper_method{}, f, u, v...);
}

// A_K alone. Components past u_K are not read.
template <std::size_t K, detail::any_method Method, class F, detail::components U, detail::components... V>
[[nodiscard]] ADOMIAN_INLINE constexpr auto polynomial(Method const& method, F&& f, U const& u, V const&... v) {
  using detail::compute;
  using T = detail::component_t<U>;
  constexpr bool enough = detail::nested_components<U> || K < detail::fixed_length<U>;
  static_assert(enough, "adomian: polynomial<k> needs the components u_0..u_k");
  if constexpr (!enough || !detail::check_components<U, V...>()) {
    return T{};
  } else if constexpr (detail::nested_components<U>) {
    return detail::coefficient_at<K, detail::component_t<T>>(detail::from_ranges(method, f, K + 1, u));
  } else {
    if constexpr (!detail::all_fixed<U, V...>) {
      if (K >= detail::common_length(std::array<std::span<T const>, 1 + sizeof...(V)>{u, v...})) {
        detail::fail<std::out_of_range>("adomian: polynomial<k> needs the components u_0..u_k");
      }
    }
    return detail::coefficient_at<K, T>(compute<K>(method, f, std::data(u), std::data(v)...));
  }
}

template <std::size_t K, detail::not_a_method F, detail::components U, detail::components... V>
[[nodiscard]] ADOMIAN_INLINE constexpr auto polynomial(F&& f, U const& u, V const&... v) {
  return adomian::polynomial<K>(detail::cheaper_method{}, f, u, v...);
}

}  // namespace ADOMIAN_NAMESPACE
