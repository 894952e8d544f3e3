#pragma once

#include <adomian/calls/polynomials.hpp>
#include <adomian/formulas/evaluation.hpp>
#include <adomian/formulas/expression.hpp>
#include <adomian/support/fail.hpp>
#include <adomian/trace/callable.hpp>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <stdexcept>
#include <type_traits>
#include <vector>

// The paper's second method, (4.14) and (6.15): A_n = T(A_(n-1)) / n, with T applied exactly.
namespace ADOMIAN_NAMESPACE::detail {

namespace formulas {

// A_0 = f(u_0, v_0, ...).
template <class X, std::size_t Arity, class F>
constexpr auto order_zero(F& f, [[maybe_unused]] std::size_t variables) {
  std::conditional_t<Arity == dynamic, std::vector<X>, std::array<X, Arity>> x;
  if constexpr (Arity == dynamic) x.resize(variables);
  for (std::size_t i = 0; i < x.size(); ++i) x[i] = X::component(i, 0);
  return detail::call_with<Arity>(f, x);
}

// 21! does not fit a coefficient.
inline constexpr std::size_t max_recursive_order = 20;

template <class F, class T, std::size_t Arity>
constexpr bool check_recursion() {
  static_assert(number<T>, "adomian: the components must be signed numbers that satisfy adomian::number");
  if constexpr (number<T>) return check_callable<F, expression<T>, Arity>();
  return false;
}

template <bool Single, class T, class Outputs, class Result>
constexpr void evaluate_orders(Outputs const& outputs, std::span<std::span<T const> const> u, std::size_t count,
                               Result& result) {
  evaluation<T> sums(u, count);
  std::size_t next = 0;
  for_each_output<expression<T>>(outputs, [&](expression<T> const& output) {
    auto& into = output_at<Single>(result, next++);
    sum a = sums.expand(steps_of(output));
    for (std::size_t n = 0; n < count; ++n) {
      if (n != 0) a = sums.apply_t(a, static_cast<std::int64_t>(n));
      into[n] = sums.value(a);
      // Where A_0 is NaN, so are the others. Otherwise A_1 = u_1 / u_0 would have a value where log u_0 has none.
      if constexpr (floating_number<T>) {
        into[n] = detail::transform_elements(
            [](auto const& first, auto const& c) { return first == first ? c : first; }, into[0], into[n]);
      }
    }
  });
}

}  // namespace formulas

struct fourier_recursive_method : method_tag {};

template <std::size_t Order, class F, class T, std::same_as<T>... Rest>
constexpr auto compute(fourier_recursive_method /*method*/, F& f, T const* u, Rest const*... v) {
  using X = formulas::expression<T>;
  constexpr std::size_t arity = 1 + sizeof...(v);
  constexpr bool fits = Order <= formulas::max_recursive_order;
  static_assert(fits, "adomian: method::fourier_recursive goes up to A_20: use method::recurrence");
  if constexpr (fits && formulas::check_recursion<F, T, arity>()) {
    constexpr result_layout outputs = outputs_of<F, X, arity>;
    std::array<std::span<T const>, arity> const all{std::span(u, Order + 1), std::span(v, Order + 1)...};
    fixed_result<T, Order, outputs> result{};
    formulas::evaluate_orders<outputs.single, T>(formulas::order_zero<X, arity>(f, arity), all, Order + 1, result);
    return result;
  } else {
    return std::array<T, Order + 1>{};
  }
}

template <std::size_t Arity, class F, class T>
constexpr auto compute_at_run_time(fourier_recursive_method /*method*/, F& f, std::span<std::span<T const> const> u,
                                   std::size_t count) {
  using X = formulas::expression<T>;
  if constexpr (formulas::check_recursion<F, T, Arity>()) {
    if (count > formulas::max_recursive_order + 1) {
      fail<std::length_error>("adomian: method::fourier_recursive goes up to A_20: use method::recurrence");
    }
    constexpr result_layout outputs = outputs_of<F, X, Arity>;
    auto const first = formulas::order_zero<X, Arity>(f, u.size());
    std::size_t size = 0;
    for_each_output<X>(first, [&](auto const& /*output*/) { ++size; });
    auto result = run_time_result<T, outputs>(size, count);
    formulas::evaluate_orders<outputs.single, T>(first, u, count, result);
    return result;
  } else {
    return std::vector<T>{};
  }
}

}  // namespace ADOMIAN_NAMESPACE::detail

namespace adomian {

namespace method {
inline constexpr detail::fourier_recursive_method fourier_recursive;
}  // namespace method

}  // namespace adomian
