#pragma once

#include <adomian/combinatorics/counts.hpp>
#include <adomian/combinatorics/index_matrices.hpp>
#include <adomian/primitives/primitive.hpp>
#include <adomian/scalars/arithmetic.hpp>
#include <adomian/support/index.hpp>
#include <adomian/support/inline.hpp>
#include <array>
#include <boost/mp11/algorithm.hpp>
#include <boost/mp11/bind.hpp>
#include <cstddef>
#include <cstdint>
#include <utility>

// Rach's formula: A_n = Σ_α d_α Σ_k w(k) Π u_ij^k_ij over the index matrices k with row sums α, where
// d_α = ∂^α N(u_0) / α! and w(k) = α! / Π k_ij!. For one variable, the inner sum is α! C(α, n).
namespace ADOMIAN_NAMESPACE::detail {

// The weights are at most n!, and 21! overflows.
inline constexpr std::size_t max_partition_order = 20;

// The formula as an expression template: a sum of groups, each a derivative times a sum of terms.
namespace rach_formula {

// (component J of variable I)^K, by squaring.
template <std::size_t I, std::size_t J, std::size_t K>
struct power {
  template <class T, class Series>
  ADOMIAN_INLINE static constexpr T value(Series const& u) {
    if constexpr (K == 1) {
      return T(u[I][J]);
    } else {
      T const half = power<I, J, K / 2>::template value<T>(u);
      if constexpr (K % 2 == 0) return detail::times(half, half);
      if constexpr (K % 2 == 1) return detail::times(detail::times(half, half), T(u[I][J]));
    }
  }
};

template <class Power, class T>
struct slot {
  T value;
};

// What the terms read. Each power is computed once, and stored in the base class slot<Power, T>.
template <class T, class Weigh, class... Powers>
struct term_inputs : slot<Powers, T>... {
  Weigh& weigh;
};

// What the groups read. The terms do not see the derivatives, so that all callables share their instantiations.
template <class Partial, class TermInputs>
struct group_inputs {
  Partial const& partial;
  TermInputs const& of_terms;
};

template <class T>
ADOMIAN_INLINE constexpr T fused(T const& a, T const& b) {
  return detail::times(a, b);
}

template <class T>
ADOMIAN_INLINE constexpr T fused(T const& a, T const& b, T addend) {
  detail::add_product(addend, a, b);
  return addend;
}

// Weight times a product of powers. The value of a term or a group may take an addend, so that its last product and
// the addition become one fused multiply-add.
template <std::int64_t Weight, class... Powers>
struct term;

template <class Power>
struct term<1, Power> {
  template <class T, class Inputs, class... Addend>
  ADOMIAN_INLINE static constexpr T value(Inputs const& in, Addend const&... addend) {
    T result = static_cast<slot<Power, T> const&>(in).value;
    ((result = detail::plus(result, addend)), ...);
    return result;
  }
};

// The product starts with the components of lowest order, so that the compiler can share partial products between
// terms. The component of highest order is the last to be known, and is multiplied in last.
template <std::int64_t Weight, class Newest, class Oldest, class... Others>
struct term<Weight, Newest, Oldest, Others...> {
  template <class T, class Inputs, class... Addend>
  ADOMIAN_INLINE static constexpr T value(Inputs const& in, Addend const&... addend) {
    T product = static_cast<slot<Oldest, T> const&>(in).value;
    ((product = detail::times(product, static_cast<slot<Others, T> const&>(in).value)), ...);
    if constexpr (Weight != 1) product = T(in.weigh(product, Weight));
    return rach_formula::fused(product, static_cast<slot<Newest, T> const&>(in).value, addend...);
  }
};

// d_α times its sum of terms.
template <class Sum, std::size_t... Alpha>
struct group {
  template <class T, class Inputs, class... Addend>
  ADOMIAN_INLINE static constexpr T value(Inputs const& in, Addend const&... addend) {
    T const derivative(in.partial(std::array<std::size_t, sizeof...(Alpha)>{Alpha...}));
    T const factor = Sum::template value<T>(in.of_terms);
    return rach_formula::fused(derivative, factor, addend...);
  }
};

// Short sums are one chain of fused operations; long ones are halved, so that the chains run side by side.
template <class First, class... Rest>
struct sum {
  template <class T, class Inputs>
  ADOMIAN_INLINE static constexpr T value(Inputs const& in) {
    if constexpr (sizeof...(Rest) < 8) {
      T result = First::template value<T>(in);
      ((result = Rest::template value<T>(in, result)), ...);
      return result;
    } else {
      using all = boost::mp11::mp_list<First, Rest...>;
      constexpr std::size_t half = (1 + sizeof...(Rest)) / 2;
      T const low = boost::mp11::mp_rename<boost::mp11::mp_take_c<all, half>, sum>::template value<T>(in);
      T const high = boost::mp11::mp_rename<boost::mp11::mp_drop_c<all, half>, sum>::template value<T>(in);
      return detail::plus(low, high);
    }
  }
};

// The rest of this namespace builds that type from the table of index matrices.

struct factor {
  std::size_t variable, component, exponent;
};

// An index matrix without its zeros. The last factor is moved to the front, where `term` expects it.
template <std::size_t N>
struct sparse_row {
  std::int64_t weight = 1;
  std::size_t size = 0;
  std::array<factor, N + 1> factors;
};

template <std::size_t N, std::size_t M>
constexpr sparse_row<N> compress(index_matrix<N, M> const& k) {
  sparse_row<N> row{};
  factor* const factors = row.factors.data();
  for (std::size_t i = 0, left = N; left > 0; ++i) {
    std::size_t const* const exponents = k[i].data();
    for (std::size_t j = 1, parts = 0; j <= left; ++j) {
      std::size_t const exponent = exponents[j - 1];
      if (exponent == 0) continue;
      parts += exponent;
      row.weight *= choose(parts, exponent);
      ++row.size;
      factors[row.size] = {i, j, exponent};
      factors[0] = factors[row.size];
      left -= j * exponent;
    }
  }
  return row;
}

template <std::size_t N, std::size_t M, std::size_t Group, std::size_t Row>
inline constexpr sparse_row<N> row_of = compress<N, M>(matrix_group<N, M, Group>[Row]);

template <auto const& Row, class Factors = std::make_index_sequence<Row.size>>
struct term_of;

template <auto const& Row, std::size_t... F>
struct term_of<Row, std::index_sequence<F...>> {
  using type = term<Row.weight, power<Row.factors[F].variable, Row.factors[F].component, Row.factors[F].exponent>...>;
};

template <std::size_t N, std::size_t M, std::size_t Group,
          class Rows = std::make_index_sequence<matrix_group<N, M, Group>.size()>,
          class Variables = std::make_index_sequence<M>>
struct group_of;

// The rows are taken in reverse. Only the last can be a lone power, which has no product to fuse with an addition, so
// it should start the sum.
template <std::size_t N, std::size_t M, std::size_t Group, std::size_t... Row, std::size_t... I>
struct group_of<N, M, Group, std::index_sequence<Row...>, std::index_sequence<I...>> {
  using type = group<sum<typename term_of<row_of<N, M, Group, sizeof...(Row) - 1 - Row>>::type...>,
                     multi_indices<N, M>[Group][I]...>;
};

// A_N: the sum of all groups but that of α = 0, which is empty.
template <std::size_t N, std::size_t M, std::size_t... G>
sum<typename group_of<N, M, G + 1>::type...> sum_of_groups(std::index_sequence<G...>);

// The type of A_N with only its first Groups groups. The rest can be left out if the higher derivatives are zero.
template <std::size_t N, std::size_t M, std::size_t Groups, std::size_t All = multi_indices<N, M>.size() - 1>
using formula = decltype(sum_of_groups<N, M>(std::make_index_sequence<(Groups < All ? Groups : All)>{}));

// Every u_ij^k with j k <= N.
template <std::size_t N>
struct powers_up_to {
  template <class I, class J, class K>
  using one = power<I::value, J::value + 1, K::value + 1>;

  template <class I, class J>
  using fn =
      boost::mp11::mp_transform_q<boost::mp11::mp_bind_front<one, I, J>, boost::mp11::mp_iota_c<N / (J::value + 1)>>;
};

template <std::size_t N, std::size_t M>
using powers =
    boost::mp11::mp_apply<boost::mp11::mp_append, boost::mp11::mp_product_q<powers_up_to<N>, boost::mp11::mp_iota_c<M>,
                                                                            boost::mp11::mp_iota_c<N>>>;

template <class Formula, class T, class Partial, class Series, class Weigh, class... Powers>
ADOMIAN_INLINE constexpr T evaluate(Partial const& partial, Series const& u, Weigh& weigh,
                                    boost::mp11::mp_list<Powers...>) {
  using of_terms = term_inputs<T, Weigh, Powers...>;
  of_terms const in{{Powers::template value<T>(u)}..., weigh};
  return Formula::template value<T>(group_inputs<Partial, of_terms>{partial, in});
}

// partial(α) for one variable, from its Taylor coefficients d.
template <class T, class Taylor>
struct partial_from {
  Taylor const& d;
  ADOMIAN_INLINE constexpr T operator()(multi_index<1> const& alpha) const { return T(d[alpha[0]]); }
};

}  // namespace rach_formula

// A_N of M variables from partial(α) = ∂^α N(u_0) / α!, where u[i][j] is component j of variable i and
// weigh(x, w) is x times the integer w.
template <std::size_t N, std::size_t M, class T, std::size_t Groups = ~std::size_t{0}, class Partial, class Series,
          class Weigh>
ADOMIAN_INLINE constexpr T multivariate_rach(Partial const& partial, Series const& u, Weigh weigh) {
  static_assert(N >= 1, "adomian: Rach's formula starts at A_1");
  static_assert(N <= max_partition_order, "adomian: method::partition goes up to A_20; use method::recurrence");
  static_assert(N > max_partition_order || index_matrices_fit<N, M>(),
                "adomian: method::partition takes at most 16 variables and 4096 terms; use method::recurrence");
  if constexpr (N >= 1 && N <= max_partition_order && index_matrices_fit<N, M>()) {
    return rach_formula::evaluate<rach_formula::formula<N, M, Groups>, T>(partial, u, weigh,
                                                                          rach_formula::powers<N, M>{});
  } else {
    return T(u[0][0]);
  }
}

// A_N of one variable from d[m] = N^(m)(u_0) / m! and u[j] = u_j, where d[m] = 0 past m = Degree >= 1.
template <std::size_t N, class T, std::size_t Degree = N, class Taylor, class Series, class Weigh>
ADOMIAN_INLINE constexpr T rach(Taylor const& d, Series const& u, Weigh weigh) {
  return multivariate_rach<N, 1, T, Degree>(rach_formula::partial_from<T, Taylor>{d}, &u, weigh);
}

namespace primitives {

struct weigh_by_integer {
  template <class T>
  ADOMIAN_INLINE constexpr T operator()(T const& x, std::int64_t weight) const {
    return detail::times_integer(x, weight);
  }
};

// N(a) by Rach's formula (1.7), from the series d_m = N^(m)(a_0) / m!.
struct compose : primitive {
  static constexpr shape form{.degree = growth::full, .arity = 2, .history = 0b11, .from = start::first_operand};

  template <class K, class D>
  ADOMIAN_INLINE static constexpr value_t<D> step([[maybe_unused]] K k, auto r, D d, auto a) {
    if constexpr (static_index<K>) {
      if constexpr (K::value == 0) {
        return d[0];
      } else {
        constexpr std::size_t degree = D::degree == 0 ? 1 : D::degree;
        return detail::rach<K::value, value_t<D>, degree>(d, a, weigh_by_integer{});
      }
    } else {
      return boost::mp11::mp_with_index<K::limit + 1>(k, [&](auto at) { return step(at, r, d, a); });
    }
  }
};

}  // namespace primitives

}  // namespace ADOMIAN_NAMESPACE::detail
