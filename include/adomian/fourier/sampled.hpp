#pragma once

#include <adomian/calls/polynomials.hpp>
#include <adomian/fourier/circle.hpp>
#include <adomian/functions/all.hpp>
#include <adomian/numbers/magnitudes.hpp>
#include <adomian/numbers/summation.hpp>
#include <adomian/support/fail.hpp>
#include <adomian/support/utility.hpp>
#include <algorithm>
#include <cmath>
#include <complex>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <stdexcept>
#include <type_traits>
#include <utility>
#include <vector>

// The values on which method::fourier calls a generic callable.
namespace ADOMIAN_NAMESPACE::detail::fourier {

// The library's functions that <complex> has too.
template <class Rule>
concept in_std_complex = has_facts<Rule> && has_overload<Rule, point>;

// The library's other functions. Unlike a user's, they are sure to take long double.
template <class Rule>
concept real_only = has_facts<Rule> && !in_std_complex<Rule>;

// The function at z, continued analytically from `from`, so that a nearby branch cut of log or sqrt does no harm.
template <class Rule>
point continued([[maybe_unused]] point const& from, point const& z) {
  point const principal = Rule::found(z);
  if constexpr (Rule::facts.in_plane == singularities::logarithmic || std::same_as<Rule, rules::sqrt>) {
    bool const crossed =
        from.real() < 0 && z.real() < 0 && from.imag() != 0 && std::signbit(from.imag()) != std::signbit(z.imag());
    if (crossed && std::same_as<Rule, rules::sqrt>) return -principal;
    if (crossed) return principal + point(0, std::copysign(2 * Rule::found(point(-1)).imag(), from.imag()));
  }
  return principal;
}

template <class T>
T narrowed(point const& z) {
  if constexpr (complex_number<T>) {
    return detail::to_scalar<T>(z);
  } else {
    return static_cast<T>(z.real());
  }
}

// A function of λ, stored as its values on a circle. Each operation that can have a pole or a cut is tested for
// analyticity at once, before a larger term can hide the singularity.
template <class T>
class sampled : public algebra_base<sampled<T>, T> {
  static constexpr wide epsilon = std::numeric_limits<wide>::epsilon();

 public:
  sampled() : sampled(0) {}

  template <constant_for<T> V>
  sampled(V const& v) : values_{point(detail::to_scalar<T>(v))} {}

  sampled(evaluation* run, samples values, wide noise = epsilon) : run_(run), values_(std::move(values)) {
    if (!complex_number<T> && values_[0].imag() != 0) values_[0] = undefined;  // outside the real domain
    if (run_ != nullptr) run_->dither(values_, noise);
  }

  [[nodiscard]] samples values(evaluation const& run) const {
    if (run_ != nullptr && run_ != &run) fail_stale_value();
    return run_ != nullptr ? values_ : samples(run.contour.nodes().size(), values_[0]);
  }

  template <class Rule, class... Operands>
  static sampled apply(Rule const& rule, Operands const&... operands) {
    if constexpr (composite<Rule>) {
      return Rule::expand(static_cast<sampled const&>(operands)...);
    } else {
      return apply_rule(rule, static_cast<sampled const&>(operands)...);
    }
  }

  // The head of a series is its constant term, which is the value at the centre.
  static sampled head(sampled const& x) { return x.centre(); }
  static sampled with_head(sampled const& x, sampled const& value) { return x - x.centre() + value; }

  // A scalar function of the constant terms.
  template <class Rule, class... Operands>
  static sampled call(Operands const&... x) {
    return constant(Rule::value(x.at(0).real()...));
  }

 private:
  [[noreturn]] static void fail_stale_value() {
    fail<std::invalid_argument>("adomian: a traced value was kept from another call");
  }

  [[nodiscard]] point const& at(std::size_t i) const { return values_[run_ == nullptr ? 0 : i]; }
  [[nodiscard]] sampled centre() const { return constant(at(0)); }
  static sampled constant(point const& z) { return {nullptr, {z}}; }

  template <class F, class... Rest>
  static sampled pointwise(F f, sampled const& x, Rest const&... y) {
    evaluation* const run = std::max({x.run_, y.run_...}, std::less{});
    samples result(std::max({x.values_.size(), y.values_.size()...}));
    if (((x.run_ != nullptr && y.run_ != nullptr && x.values_.size() != y.values_.size()) || ...)) fail_stale_value();
    for (std::size_t i = 0; i < result.size(); ++i) result[i] = f(x.at(i), y.at(i)...);
    return {run, std::move(result)};
  }

  // f(x), for an f with poles or cuts. If x is mostly rounding error, as x - y is for equal x and y, then so is f(x),
  // and the test on its samples fails. It is then enough that f is analytic on a disc that contains all the values of
  // x.
  template <class F>
  static sampled checked_analytic(F f, sampled const& x) {
    sampled result = pointwise(f, x);
    if (x.run_ == nullptr) return result;
    if (x.spread() == infinite) return result.marked_singular();  // 1 / ∞ would hide it
    circle const& contour = x.run_->contour;
    auto const analytic = [&](samples const& values) {
      fit const found = contour.measure(values);
      return found.analytic(epsilon * found.largest);
    };
    if (analytic(result.values_)) return result;
    // a smaller disc would fail by its own rounding
    wide const least = roundings_in_defect * epsilon / defect_tolerance * size_of(x.at(0));
    wide const radius = std::max(2 * x.spread(), least);
    samples on_disc = contour.nodes();
    for (point& z : on_disc) z = f(x.at(0) + radius * z);
    return analytic(on_disc) ? result : result.marked_singular();
  }

  [[nodiscard]] sampled broadcast_like(sampled const& other) const {
    return pointwise([](point const& z, point const& /*other*/) { return z; }, *this, other);
  }

  [[nodiscard]] sampled marked_singular() const {
    sampled result = *this;
    mark_singular(result.values_);
    return result;
  }

  // The largest distance of a value from that at the centre.
  [[nodiscard]] wide spread() const {
    return detail::largest_of(values_, [&](point const& z) { return size_of(z - at(0)); });
  }

  // The series Σ ū_k λ^k with conjugated coefficients. Its value is the conjugate of u at the conjugate of λ.
  [[nodiscard]] sampled reflected() const {
    sampled result = *this;
    for (std::size_t i = 0; i < values_.size(); ++i) {
      result.values_[i] = std::conj(at(run_ == nullptr ? 0 : run_->contour.mirror(i)));
    }
    return result;
  }

  static sampled apply_rule(rules::negate /*rule*/, sampled const& x) { return pointwise(std::negate{}, x); }
  static sampled apply_rule(rules::add /*rule*/, sampled const& a, sampled const& b) {
    return pointwise(std::plus{}, a, b);
  }
  static sampled apply_rule(rules::subtract /*rule*/, sampled const& a, sampled const& b) {
    return pointwise(std::minus{}, a, b);
  }
  static sampled apply_rule(rules::multiply /*rule*/, sampled const& a, sampled const& b) {
    return pointwise(std::multiplies{}, a, b);
  }
  static sampled apply_rule(rules::divide /*rule*/, sampled const& a, sampled const& b) {
    return a * checked_analytic([](point const& z) { return wide{1} / z; }, b);
  }
  static sampled apply_rule(rules::norm /*rule*/, sampled const& x) { return x * x.reflected(); }
  static sampled apply_rule(rules::hypot /*rule*/, sampled const& a, sampled const& b) { return sqrt(a * a + b * b); }

  // Uses the logarithm, whose branch cut is detected however high the power is.
  static sampled apply_rule(rules::pow /*rule*/, sampled const& x, sampled const& p) {
    auto const n = static_cast<double>(p.at(0).real());
    if (p.run_ == nullptr && p.at(0) == point(n) && is_small_integer(n)) {
      if (n == 0) return 1;
      return detail::natural_power(n < 0 ? 1 / x : x, static_cast<std::uint32_t>(std::abs(n)));
    }
    if (x.run_ == nullptr && x.at(0) == point{} && p.at(0).real() > 0) return 0;
    sampled result = exp(p * log(x));
    if (x.at(0) == point{} && p.at(0).real() > 0) result.values_[0] = 0;
    return result;
  }

  // The angle at the centre, plus the angle relative to it.
  static sampled apply_rule(rules::atan2 /*rule*/, sampled const& y, sampled const& x) {
    static_assert(!complex_number<T>, "adomian: atan2 needs real components");
    sampled const angle = constant(std::atan2(y.at(0).real(), x.at(0).real()));
    if (x.run_ == nullptr && y.run_ == nullptr) return angle;
    return angle + atan((x.centre() * y - y.centre() * x) / (x.centre() * x + y.centre() * y));
  }

  // The operand that is chosen at the centre. A tie there is a kink.
  template <one_of<rules::min, rules::max> Rule>
  static sampled apply_rule(Rule /*rule*/, sampled const& a, sampled const& b) {
    static_assert(!complex_number<T>, "adomian: min and max need components that have an order");
    wide const advantage = (std::same_as<Rule, rules::max> ? 1 : -1) * (a.at(0) - b.at(0)).real();
    if (advantage == 0) return a.broadcast_like(b).marked_singular();
    return advantage > 0 ? a : advantage < 0 ? b : constant(undefined);
  }

  static sampled apply_rule(rules::positive /*rule*/, sampled const& x) {
    rules::positive::check_order<T>();
    sampled const truth = call<rules::positive>(x);
    return x.at(0) == point{} ? truth.broadcast_like(x).marked_singular() : truth;
  }

  // A condition is either constant, or marked singular because of a tie.
  static sampled apply_rule(rules::where /*rule*/, sampled const& truth, sampled const& a, sampled const& b) {
    wide const holds = truth.at(0).real();
    sampled const chosen = holds > 0.5L ? a : holds <= 0.5L ? b : constant(undefined);
    return truth.run_ == nullptr ? chosen : chosen.broadcast_like(truth).marked_singular();
  }

  static sampled apply_rule(rules::abs /*rule*/, sampled const& x) {
    if constexpr (complex_number<T>) {
      return sqrt(norm(x));
    } else {
      return max(x, -x);
    }
  }

  template <class Rule>
  static sampled apply_rule([[maybe_unused]] Rule const& rule, sampled const& x) {
    if constexpr (lookup_rule<Rule>) {
      return constant(rule(x.at(0).real()));
    } else if constexpr (linear_rule<Rule> && complex_number<T>) {  // α z + β z̄, which covers conj, real and imag
      point const image_of_one(rule(T(1)));
      point const i_image_of_i = point(rule(T(0, 1))) * point(0, 1);
      return constant((image_of_one - i_image_of_i) / wide{2}) * x +
             constant((image_of_one + i_image_of_i) / wide{2}) * x.reflected();
    } else if constexpr (linear_rule<Rule>) {
      T const factor = rule(T(1));
      return factor == 0 ? sampled() : factor * x;
    } else if constexpr (in_std_complex<Rule>) {
      auto const f = [from = x.at(0)](point const& z) { return fourier::continued<Rule>(from, z); };
      return Rule::facts.in_plane == singularities::none ? pointwise(f, x) : checked_analytic(f, x);
    } else {
      return by_taylor_polynomial<std::conditional_t<real_only<Rule> && !complex_number<T>, wide, T>>(applier<Rule>{},
                                                                                                      x);
    }
  }

  // A user's function of two arguments, as a function of the one that varies.
  template <class Rule>
    requires Rule::binary
  static sampled apply_rule(Rule const& rule, sampled const& a, sampled const& b) {
    if (a.run_ != nullptr && b.run_ != nullptr) {
      fail<std::invalid_argument>("adomian: method::fourier needs one argument of this function to be a constant");
    }
    bool const first = a.run_ != nullptr;
    T const fixed = narrowed<T>((first ? b : a).at(0));
    auto const f = [&](auto const& x) {
      return first ? detail::dispatch(rule, x, fixed) : detail::dispatch(rule, fixed, x);
    };
    return by_taylor_polynomial<T>(f, first ? a : b);
  }

  // Extends a function that std::complex lacks off the real axis by its Taylor polynomial. Terms beyond `order` cannot
  // affect the result.
  template <class W, class F>
  static sampled by_taylor_polynomial(F const& f, sampled const& x) {
    std::vector<W> line(x.run_ == nullptr ? 1 : x.run_->order + 2);
    line[0] = narrowed<W>(x.at(0));
    wide const spread = x.spread() + size_of(x.at(0) - point(line[0]));
    W const unit = narrowed<W>(std::max<wide>(spread, std::numeric_limits<real_t<W>>::min()));
    if (x.run_ != nullptr) line[1] = unit;
    std::vector<W> const taylor = adomian::polynomials(method::recurrence, f, line);
    samples result(x.values_.size());
    for (std::size_t i = 0; i < result.size(); ++i) {
      point const step = (x.at(i) - point(line[0])) / point(unit);
      result[i] = detail::horner(step, taylor.size(), [&](std::size_t k) { return point(taylor[k]); });
    }
    if (size_of(result[0]) == infinite) result[0] = taylor[0];
    constexpr wide roundings = 4;  // of W, in a coefficient from the recurrence
    return {x.run_, std::move(result), roundings * static_cast<wide>(std::numeric_limits<real_t<W>>::epsilon())};
  }

  evaluation* run_ = nullptr;  // null for a constant, which has one value
  samples values_;
};

}  // namespace ADOMIAN_NAMESPACE::detail::fourier
