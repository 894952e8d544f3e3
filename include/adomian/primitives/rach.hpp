#pragma once

#include <adomian/combinatorics/counts.hpp>
#include <adomian/combinatorics/index_matrices.hpp>
#include <adomian/primitives/rach_formula.hpp>
#include <adomian/support/inline.hpp>

#include <array>
#include <boost/mp11/algorithm.hpp>
#include <boost/mp11/bind.hpp>
#include <cstddef>
#include <cstdint>
#include <utility>

// A_n = Σ_α d_α Σ_k w(k) Π u_ij^k_ij over the index matrices k with row sums α, where d_α = ∂^α N(u_0) / α! and
// w(k) = α! / Π k_ij!. For one variable, the inner sum is α! C(α, n).
namespace ADOMIAN_NAMESPACE::detail {

// The weights are at most n!, and 21! overflows.
inline constexpr std::size_t max_partition_order = 20;

namespace rach_formula {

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
      row.weight *= choose(parts += exponent, exponent);
      factors[0] = factors[++row.size] = {i, j, exponent};
      left -= j * exponent;
    }
  }
  return row;
}

template <std::size_t N, std::size_t M, std::size_t Group, std::size_t Row>
inline constexpr sparse_row<N> row_of = compress<N, M>(matrix_group<N, M, Group>[Row]);

template <auto const& Row, class Factors = std::make_index_sequence<Row.size>>
struct lift_term;

template <auto const& Row, std::size_t... F>
struct lift_term<Row, std::index_sequence<F...>> {
  using type = term<Row.weight, power<Row.factors[F].variable, Row.factors[F].component, Row.factors[F].exponent>...>;
};

template <std::size_t N, std::size_t M, std::size_t Group,
          class Rows = std::make_index_sequence<matrix_group<N, M, Group>.size()>,
          class Variables = std::make_index_sequence<M>>
struct lift_group;

// Backwards, because only the last row can be a lone power, which has no product to fuse with the sum.
template <std::size_t N, std::size_t M, std::size_t Group, std::size_t... Row, std::size_t... I>
struct lift_group<N, M, Group, std::index_sequence<Row...>, std::index_sequence<I...>> {
  using type = group<sum<typename lift_term<row_of<N, M, Group, sizeof...(Row) - 1 - Row>>::type...>,
                     multi_indices<N, M>[Group][I]...>;
};

// A_N: the sum of all groups but that of α = 0, which is empty.
template <std::size_t N, std::size_t M, std::size_t... G>
sum<typename lift_group<N, M, G + 1>::type...> lift(std::index_sequence<G...>);

// Only the first Groups groups, where the higher derivatives vanish.
template <std::size_t N, std::size_t M, std::size_t Groups, std::size_t All = multi_indices<N, M>.size() - 1>
using formula = decltype(lift<N, M>(std::make_index_sequence<(Groups < All ? Groups : All)>{}));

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
  inputs<T, Partial, Weigh, Powers...> const in{{Powers::template value<T>(u)}..., partial, weigh};
  return Formula::template value<T>(in);
}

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

}  // namespace ADOMIAN_NAMESPACE::detail
