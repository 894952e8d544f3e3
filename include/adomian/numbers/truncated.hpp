#pragma once

#include <adomian/numbers/parts.hpp>
#include <adomian/numbers/primal.hpp>
#include <adomian/primitives/convolution.hpp>
#include <adomian/primitives/recurrences.hpp>
#include <adomian/scalars/arithmetic.hpp>
#include <adomian/support/inline.hpp>
#include <array>
#include <cstddef>

namespace adomian {

template <number T, std::size_t Order>
class series;

}  // namespace adomian

namespace ADOMIAN_NAMESPACE::detail {

// A truncated power series as the integrator computes with it. Unlike `series`, it tracks neither rounding errors nor
// lost coefficients, and comparisons look only at the real part of its first coefficient.
template <class C, std::size_t Order>
struct truncated {
  std::array<C, Order + 1> c{};

  truncated() = default;

  template <constant_for<C> V>
  ADOMIAN_INLINE truncated(V const& first) : c{detail::to_number<C>(first)} {}

  template <constant_for<C> V>
  truncated(series<V, Order> const& x) {
    for (std::size_t k = 0; k <= Order; ++k) c[k] = detail::to_number<C>(x[k]);
  }

  ADOMIAN_INLINE C& operator[](std::size_t k) { return c[k]; }
  ADOMIAN_INLINE C const& operator[](std::size_t k) const { return c[k]; }

  [[nodiscard]] ADOMIAN_INLINE real_t<C> primal() const {
    if constexpr (has_primal<C>) {
      return c[0].primal();
    } else {
      return zero_base::real_part(c[0]);
    }
  }

  void set_primal(real_t<C> const& x) {
    if constexpr (has_primal<C>) {
      c[0].set_primal(x);
    } else if constexpr (complex_number<C>) {
      c[0] = C(x, c[0].imag());
    } else {
      c[0] = x;
    }
  }

  ADOMIAN_INLINE friend truncated operator-(truncated a) {
    for (C& each : a.c) each = detail::negated(each);
    return a;
  }

  ADOMIAN_INLINE friend truncated operator+(truncated a, truncated const& b) {
    for (std::size_t k = 0; k <= Order; ++k) a.c[k] = detail::plus(a.c[k], b.c[k]);
    return a;
  }

  ADOMIAN_INLINE friend truncated operator-(truncated a, truncated const& b) {
    for (std::size_t k = 0; k <= Order; ++k) a.c[k] = detail::minus(a.c[k], b.c[k]);
    return a;
  }

  friend truncated operator*(truncated const& a, truncated const& b) {
    truncated r;
    for (std::size_t j = 0; j <= Order; ++j) {
      for (std::size_t k = j; k <= Order; ++k) detail::add_product(r.c[k], a.c[j], b.c[k - j]);
    }
    return r;
  }

  friend truncated operator/(truncated const& a, truncated const& b) {
    using view = dense_series<C>;
    C const inverse = detail::over(detail::constant_like(1, b.c[0]), b.c[0]);
    truncated r;
    for (std::size_t k = 0; k <= Order; ++k) {
      r.c[k] = primitives::quotient::step(k, view{r.c.data()}, view{a.c.data()}, view{b.c.data()}, view{&inverse});
    }
    return r;
  }
};

// The parts of a `series` or a `truncated`: those of each coefficient in turn.
template <class C, std::size_t Order>
struct coefficient_parts {
  using inner = parts_of<C>;
  using real = typename inner::real;
  using number = truncated<typename inner::number, Order>;
  static constexpr std::size_t count = (Order + 1) * inner::count;
  static constexpr std::size_t degree = Order + inner::degree;

  static void load(real const* from, auto& x) {
    for (std::size_t k = 0; k <= Order; ++k) inner::load(from + k * inner::count, x[k]);
  }

  static void store(real* to, auto const& x) {
    for (std::size_t k = 0; k <= Order; ++k) inner::store(to + k * inner::count, x[k]);
  }
};

}  // namespace ADOMIAN_NAMESPACE::detail

namespace adomian {

template <class C, std::size_t Order>
struct number_traits<detail::truncated<C, Order>> : detail::primal_traits<detail::truncated<C, Order>> {
 private:
  using N = detail::truncated<C, Order>;

 public:
  using scalar = detail::scalar_t<C>;
  using parts = detail::coefficient_parts<C, Order>;

  template <detail::expands_on<N> Rule, class... Rest>
  static N apply(detail::applier<Rule> /*f*/, N const& x, Rest const&... y) {
    N result;
    result.c = detail::expand_rule<Rule>(x.c, y.c...);
    return result;
  }
};

}  // namespace adomian
