#pragma once

#include <adomian/support/target.hpp>
#include <cmath>
#include <cstddef>
#include <vector>

namespace ADOMIAN_NAMESPACE::detail::chebyshev_sums {

// From values at the n roots of T_n to coefficients, for n a power of two. The roots miss both ends, the middle and
// every other rational point, which is where a quotient tends to be 0 / 0.
template <class R>
class transform {
 public:
  explicit transform(std::size_t n) : n_(n), sines_(n + 1) {
    using std::acos;
    using std::sin;
    R const step = acos(R(0)) / static_cast<R>(n);
    for (std::size_t j = 0; j <= n; ++j) sines_[j] = sin(R(step * static_cast<R>(j)));
  }

  [[nodiscard]] R node(std::size_t j) const { return cosine(2 * j + 1); }

  // c_k = (2 / n) Σ v_j cos(π k (2j + 1) / 2n), from a Fourier transform of the values padded to length 2n.
  [[nodiscard]] std::vector<R> operator()(std::vector<R> const& values) const {
    std::size_t const length = 2 * n_;
    std::vector<R> re(length);
    std::vector<R> im(length);
    for (std::size_t j = 0, reversed = 0; j < n_; ++j) {
      re[reversed] = values[j];
      std::size_t bit = n_;
      for (; (reversed & bit) != 0; bit /= 2) reversed ^= bit;
      reversed |= bit;
    }
    for (std::size_t half = 1; half < length; half *= 2) {
      for (std::size_t k = 0; k < half; ++k) {
        R const c = cosine(k * (length / half));
        R const s = sine(k * (length / half));
        for (std::size_t low = k, high = k + half; low < length; low += 2 * half, high += 2 * half) {
          R const x = c * re[high] - s * im[high];
          R const y = c * im[high] + s * re[high];
          re[high] = re[low] - x;
          im[high] = im[low] - y;
          re[low] += x;
          im[low] += y;
        }
      }
    }
    re.resize(n_);
    for (std::size_t k = 0; k < n_; ++k) {
      re[k] = (cosine(k) * re[k] - sine(k) * im[k]) / static_cast<R>(k == 0 ? n_ : n_ / 2);
    }
    return re;
  }

  // The w_j with Σ w_j v_j = Σ moments_k c_k: the rule that integrates the interpolant, given the integrals of the T_k.
  [[nodiscard]] std::vector<R> weights(std::vector<R> const& moments) const {
    std::vector<R> w(n_);
    for (std::size_t j = 0; j < n_; ++j) {
      for (std::size_t k = n_ - 1; k > 0; --k) {
        std::size_t const turn = k * (2 * j + 1) % (4 * n_);
        w[j] += moments[k] * cosine(turn <= 2 * n_ ? turn : 4 * n_ - turn);
      }
      w[j] = (moments[0] + 2 * w[j]) / static_cast<R>(n_);
    }
    return w;
  }

 private:
  // Of π j / 2n, for j up to 2n.
  [[nodiscard]] R sine(std::size_t j) const { return sines_[j <= n_ ? j : 2 * n_ - j]; }
  [[nodiscard]] R cosine(std::size_t j) const { return j <= n_ ? sines_[n_ - j] : R(-sines_[j - n_]); }

  std::size_t n_;
  std::vector<R> sines_;
};

}  // namespace ADOMIAN_NAMESPACE::detail::chebyshev_sums
