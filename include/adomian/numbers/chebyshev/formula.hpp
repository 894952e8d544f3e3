#pragma once

#include <adomian/numbers/chebyshev/interval.hpp>
#include <adomian/scalars/classify.hpp>
#include <array>
#include <cstddef>
#include <functional>
#include <limits>
#include <memory>
#include <tuple>
#include <utility>

// Coefficients represent a function only to the rounding error of its largest value, so those of e^x on [-20, 20] say
// nothing about it at -20. So a function also keeps the formula that made it, while that is short, and the next
// operation can sample the formula instead.
namespace ADOMIAN_NAMESPACE::detail::chebyshev_sums {

// The value of a function at a point, that of its shadow, and a bound on its error.
template <class R>
struct sample {
  R value, shadow, noise;
};

// Applies f to samples. Each operand is moved by its error bound to both sides, since one side may be outside the
// domain of f.
template <class R, class F, class... Samples>
sample<R> propagate(F const& f, Samples const&... x) {
  std::array<R, sizeof...(x)> const values{x.value...};
  std::array<R, sizeof...(x)> const noises{x.noise...};
  R const value = f(x.value...);
  R const shadow = ((x.shadow == x.value) && ...) ? value : R(f(x.shadow...));
  R noise = std::numeric_limits<R>::epsilon() * detail::magnitude(value);
  for (std::size_t i = 0; i < values.size(); ++i) {
    R moved = 0;
    for (int side = -1; side <= 1 && noises[i] > 0; side += 2) {
      auto beside = values;
      beside[i] += R(side) * noises[i];
      R const change = detail::magnitude(R(std::apply(f, beside) - value));
      if (change > moved) moved = change;
    }
    noise += moved;
  }
  return {value, detail::is_finite(shadow) ? shadow : R(value + noise), noise};
}

template <class R>
class formula {
  using function = std::function<sample<R>(location<R> const&)>;

 public:
  formula() = default;
  explicit formula(function at, std::size_t steps = 1)
      : at_(std::make_shared<function const>(std::move(at))), steps_(steps) {}

  template <class F, class... Formulas>
  static formula of(F f, Formulas const&... x) {
    return formula([f, x...](location<R> const& at) { return propagate<R>(f, x(at)...); }, (1 + ... + x.steps_));
  }

  explicit operator bool() const { return at_ != nullptr; }
  sample<R> operator()(location<R> const& at) const { return (*at_)(at); }

  [[nodiscard]] bool is_short() const { return steps_ <= most_steps; }

 private:
  // Enough operations for an expression written by hand. The formulas of a recursion would grow without limit.
  static constexpr std::size_t most_steps = 128;

  std::shared_ptr<function const> at_;
  std::size_t steps_ = 0;
};

}  // namespace ADOMIAN_NAMESPACE::detail::chebyshev_sums
