#pragma once

#include <adomian/calls/polynomials.hpp>
#include <array>
#include <cstddef>
#include <span>
#include <stdexcept>
#include <tuple>
#include <type_traits>
#include <utility>
#include <vector>

// Theorem 1 of the paper (docs/paper.md): the polynomials of a combination of nonlinearities, from the polynomials
// A_0..A_n of each.
namespace ADOMIAN_NAMESPACE {

namespace detail::theorem_1 {

struct weighted_sum {
  template <class... Arguments>
  constexpr auto operator()(Arguments const&... all) const {
    auto const terms = std::tie(all...);
    auto const& weights = std::get<sizeof...(all) - 1>(terms);
    return [&]<std::size_t... I>(std::index_sequence<I...>) {
      return (... + (weights[I] * std::get<I>(terms)));
    }(std::make_index_sequence<sizeof...(all) - 1>{});
  }
};

struct product {
  constexpr auto operator()(auto const&... a) const { return (... * a); }

  template <class X>
  constexpr X operator()(std::vector<X> const& factors) const {
    X result = 1;
    for (X const& each : factors) result *= each;
    return result;
  }
};

template <int P>
struct power {
  constexpr auto operator()(auto const& a) const { return pow(a, P); }
};

}  // namespace detail::theorem_1

// (i) Σ α_k N_k.
template <class Weight, std::size_t Count, detail::components A, detail::components... B>
[[nodiscard]] constexpr auto linear_combination(std::array<Weight, Count> const& weights, A const& a, B const&... b) {
  static_assert(Count == 1 + sizeof...(B), "adomian: linear_combination takes one weight for each sequence");
  if constexpr (Count == 1 + sizeof...(B)) {
    return adomian::polynomials(adomian::with_parameters(detail::theorem_1::weighted_sum{}, weights), a, b...);
  }
}

// (ii) Π N_k, from several sequences or from one range of sequences.
template <detail::components A, detail::components... B>
[[nodiscard]] constexpr auto product(A const& a, B const&... b) {
  return adomian::polynomials(detail::theorem_1::product{}, a, b...);
}

// (iii) N_1 / N_2.
template <detail::components A, detail::components B>
[[nodiscard]] constexpr auto quotient(A const& a, B const& b) {
  return adomian::polynomials(detail::applier<detail::rules::divide>{}, a, b);
}

// (iv) N^p. A whole p is multiplied out, where the paper divides by A_0.
template <int P, detail::components A>
[[nodiscard]] constexpr auto power(A const& a) {
  return adomian::polynomials(detail::theorem_1::power<P>{}, a);
}

template <detail::components A, detail::constant_for<detail::component_t<A>> P>
[[nodiscard]] constexpr auto power(A const& a, P const& p) {
  return adomian::polynomials([&p](auto const& x) { return pow(x, p); }, a);
}

// (v) N_1(N_2). `outer` is N_1 as a callable, or the range of its derivatives N_1^(k)(A_0).
template <detail::not_a_method Outer, detail::components A>
[[nodiscard]] constexpr auto composition(Outer&& outer, A const& a) {
  if constexpr (detail::components<std::remove_cvref_t<Outer>>) {
    // Horner's rule on (2.2): d_0 + h (d_1 + h / 2 (d_2 + ...)), with h = N_2 - A_0.
    std::span const d(outer);
    std::span const inner(a);
    if (d.size() < inner.size()) {
      detail::fail<std::invalid_argument>("adomian: A_n needs the n + 1 derivatives N(u_0), N'(u_0), ..., N^(n)(u_0)");
    }
    auto const taylor = [&]<class X>(X const& x) {
      X const h = x - inner[0];
      X sum = d[inner.size() - 1];
      for (std::size_t k = inner.size() - 1; k > 0; --k) sum = d[k - 1] + h * sum / k;
      return sum;
    };
    return adomian::polynomials(taylor, a);
  } else {
    return adomian::polynomials(outer, a);
  }
}

}  // namespace ADOMIAN_NAMESPACE
