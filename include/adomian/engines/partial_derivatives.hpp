#pragma once

#include <adomian/combinatorics/index_matrices.hpp>
#include <adomian/engines/choice.hpp>
#include <adomian/primitives/rach.hpp>
#include <adomian/scalars/arithmetic.hpp>
#include <adomian/support/index.hpp>
#include <adomian/support/inline.hpp>
#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <type_traits>
#include <utility>

// method::partition for an N of which only the derivatives at u_0 are known.
namespace ADOMIAN_NAMESPACE::detail {

template <class Partial>
struct given_partials {
  Partial partial;
};

template <class F>
inline constexpr bool is_derivative_list = false;
template <class D, std::size_t Count>
inline constexpr bool is_derivative_list<std::array<D, Count>> = true;

template <class F>
inline constexpr bool is_partials = false;
template <class Partial>
inline constexpr bool is_partials<given_partials<Partial>> = true;

template <class F>
concept derivatives = is_derivative_list<std::remove_cvref_t<F>> || is_partials<std::remove_cvref_t<F>>;

// ∂^α N(u_0) / α!.
template <class T, class V, std::size_t Arity>
ADOMIAN_INLINE constexpr T taylor_coefficient(V const& derivative, std::array<std::size_t, Arity> const& alpha,
                                              T const& like) {
  static_assert(!integer_number<T>, "adomian: dividing derivatives by k! would truncate: use rational components");
  std::int64_t factorial = 1;
  for (std::size_t const count : alpha) {
    for (std::size_t i = 2; i <= count; ++i) factorial *= static_cast<std::int64_t>(i);
  }
  if constexpr (shaped_constant_for<V, T>) {
    return detail::over_integer<T>(derivative, factorial);
  } else {
    return detail::over_integer(detail::broadcast(to_scalar<scalar_t<T>>(derivative), like), factorial);
  }
}

template <class T, std::size_t Arity, class Given>
struct scaled_derivatives {
  Given& given;
  T const& like;

  ADOMIAN_INLINE constexpr T operator()(std::array<std::size_t, Arity> const& alpha) const {
    if constexpr (is_derivative_list<std::remove_cv_t<Given>>) {
      return detail::taylor_coefficient(given[alpha[0]], alpha, like);
    } else {
      return detail::taylor_coefficient(given.partial(alpha), alpha, like);
    }
  }
};

template <class Method, class Given, std::size_t Order, std::size_t Arity>
constexpr bool check_derivatives() {
  constexpr bool partition = !std::is_same_v<Method, recurrence_method>;
  static_assert(partition, "adomian: only method::partition works from derivatives alone");
  static_assert(Order <= max_partition_order, "adomian: method::partition goes up to A_20: use method::recurrence");
  if constexpr (is_derivative_list<Given>) {
    constexpr bool enough = Order < std::tuple_size_v<Given>;
    static_assert(enough, "adomian: A_n needs the n + 1 derivatives N(u_0), N'(u_0), ..., N^(n)(u_0)");
    static_assert(Arity == 1, "adomian: a list of derivatives is for one variable: use adomian::partial_derivatives");
    return partition && Order <= max_partition_order && enough && Arity == 1;
  }
  return partition && Order <= max_partition_order;
}

template <std::size_t Order, graph_method Method, class F, class T, std::same_as<T>... Rest>
  requires derivatives<F>
ADOMIAN_INLINE constexpr auto compute(Method /*method*/, F& given, T const* u, Rest const*... v) {
  constexpr std::size_t arity = 1 + sizeof...(v);
  std::array<T, Order + 1> result{};
  if constexpr (check_derivatives<Method, std::remove_cv_t<F>, Order, arity>()) {
    T const* const variables[] = {u, v...};
    scaled_derivatives<T, arity, F> const partial{given, u[0]};
    result[0] = partial({});
    repeat<Order>([&]<std::size_t K>(index<K>) ADOMIAN_INLINE_LAMBDA {
      result[K + 1] = multivariate_rach<K + 1, arity, T>(partial, variables, primitives::weigh_by_integer{});
    });
  }
  return result;
}

}  // namespace ADOMIAN_NAMESPACE::detail

namespace adomian {

// Stands for an N of several variables. partial(α) is ∂^α N at the u_0's, for a std::array<std::size_t, arity> α.
template <std::copy_constructible Partial>
constexpr auto partial_derivatives(Partial partial) {
  return detail::given_partials<Partial>{std::move(partial)};
}

}  // namespace adomian
