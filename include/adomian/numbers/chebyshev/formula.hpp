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

// Coefficients hold a function only to the rounding of its largest value, so those of e^x on [-20, 20] say nothing of
// it at -20. A short formula of how the function was made does, and the next operation can sample that.
namespace ADOMIAN_NAMESPACE::detail::chebyshev_sums {

// A value, that of the twin, and a bound on the error.
template <class R>
struct reading {
  R value, twin, noise;
};

// f of readings. The noise of each operand is tried to both sides, since one may be outside the domain.
template <class R, class F, class... Readings>
reading<R> read_through(F const& f, Readings const&... x) {
  std::array<R, sizeof...(x)> const values{x.value...};
  std::array<R, sizeof...(x)> const noises{x.noise...};
  R const value = f(x.value...);
  R const twin = ((x.twin == x.value) && ...) ? value : R(f(x.twin...));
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
  return {value, detail::is_finite(twin) ? twin : R(value + noise), noise};
}

template <class R>
class formula {
  using function = std::function<reading<R>(place<R> const&)>;

 public:
  formula() = default;
  explicit formula(function at, std::size_t steps = 1)
      : at_(std::make_shared<function const>(std::move(at))), steps_(steps) {}

  template <class F, class... Formulas>
  static formula of(F f, Formulas const&... x) {
    return formula([f, x...](place<R> const& at) { return read_through<R>(f, x(at)...); }, (1 + ... + x.steps_));
  }

  explicit operator bool() const { return at_ != nullptr; }
  reading<R> operator()(place<R> const& at) const { return (*at_)(at); }

  [[nodiscard]] bool is_short() const { return steps_ <= most_steps; }

 private:
  // Room for what one writes by hand. The formulas of a recursion would grow without end, in time and in memory.
  static constexpr std::size_t most_steps = 128;

  std::shared_ptr<function const> at_;
  std::size_t steps_ = 0;
};

}  // namespace ADOMIAN_NAMESPACE::detail::chebyshev_sums
