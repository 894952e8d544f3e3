#pragma once

#include <adomian/engines/choice.hpp>
#include <adomian/engines/fixed_order.hpp>
#include <adomian/engines/method.hpp>
#include <adomian/support/fail.hpp>
#include <adomian/trace/callable.hpp>
#include <array>
#include <cstddef>
#include <span>
#include <stdexcept>
#include <type_traits>
#include <vector>

// A_0..A_n for an n, and perhaps a number of variables, that is known only at run time.
namespace ADOMIAN_NAMESPACE::detail {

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
    engine_for<Method, F, T, Arity, dynamic> engines(f, checked_order<Method>(count - 1), u.size());
    auto result = run_time_result<T, outputs>(engines.outputs(), count);
    for_each_order<dynamic>(engines, count - 1, [&](auto& engine, auto k) ADOMIAN_INLINE_LAMBDA {
      engine.advance(
          k, [&](std::size_t i) ADOMIAN_INLINE_LAMBDA -> T const& { return u[i][k]; },
          [&](std::size_t i, T const& value)
              ADOMIAN_INLINE_LAMBDA { output_at<outputs.single>(result, i)[k] = value; });
    });
    return result;
  } else {
    return std::vector<T>{};
  }
}

}  // namespace ADOMIAN_NAMESPACE::detail
