#pragma once

#include <adomian/scalars/soft/circular.hpp>
#include <adomian/scalars/soft/exponential.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <limits>

namespace soft_test {

namespace soft = adomian::detail::soft;

// Seeded numbers of type T in a constant expression.
template <class T>
class source {
 public:
  using limits = std::numeric_limits<T>;
  static constexpr int lowest_exponent = limits::min_exponent - limits::digits;
  // Between these, e^x runs from zero through the subnormal numbers to infinity.
  static constexpr long double lowest_log = 0.6932L * (lowest_exponent - 2);
  static constexpr long double highest_log = 0.6932L * (limits::max_exponent + 2);

  constexpr int integer(int low, int high) { return low + static_cast<int>(fraction() * (high - low + 1)); }
  constexpr T between(long double low, long double high) { return static_cast<T>(low + (high - low) * fraction()); }
  constexpr T either_sign(T x) { return integer(0, 1) == 0 ? x : -x; }
  constexpr T binade(int low, int high) { return static_cast<T>(soft::scale(between(1, 2), integer(low, high))); }
  constexpr T positive() { return binade(lowest_exponent, limits::max_exponent - 1); }
  constexpr T any() { return either_sign(positive()); }
  constexpr T small() { return either_sign(binade(-limits::digits - 8, -1)); }
  constexpr T near(long double x) { return static_cast<T>(x * (1 + small())); }

 private:
  // Knuth's linear congruential generator; two states fill the widest significand.
  constexpr long double next() { return static_cast<long double>(state_ = state_ * 6364136223846793005U + 1); }
  constexpr long double fraction() {
    long double const first = next();
    return (first + next() * 0x1p-64L) * 0x1p-64L;
  }

  std::uint64_t state_ = 0x243f6a8885a308d3;
};

enum class domain : std::uint8_t { root, exponential, logarithm, angle, unit, from_one, error, power, plane };

template <class T>
struct point {
  T x;
  T y = 0;
};

// The i-th argument: in turn from the whole range, from the ordinary range, and from two kinds of hard spot.
template <class T>
constexpr point<T> draw(source<T>& s, domain where, std::size_t i) {
  using range = source<T>;
  int const top = range::limits::max_exponent - 1;
  auto const signed_between = [&](long double low, long double high) { return s.either_sign(s.between(low, high)); };
  std::size_t const kind = i % 4;
  switch (where) {
    case domain::root:
      if (kind == 2) return {s.binade(range::lowest_exponent, range::limits::min_exponent)};
      return {kind == 0 ? s.positive() : kind == 1 ? s.between(0, 8) : s.near(1)};
    case domain::exponential:
      if (i % 8 == 3) return {s.between(range::lowest_log, range::lowest_log + range::limits::digits)};
      if (i % 8 == 7) return {s.between(range::highest_log - 3, range::highest_log)};
      if (kind == 0) return {i % 8 == 0 ? s.any() : s.between(range::lowest_exponent - 2, top + 2)};
      return {kind == 1 ? s.either_sign(s.binade(-3, 6)) : s.small()};
    case domain::logarithm:
      return {kind == 0 ? s.positive() : kind == 1 ? s.between(0.5L, 3) : s.near(1)};
    case domain::angle:
      if (kind == 0) return {s.either_sign(s.binade(0, top < 1023 ? top : 1023))};
      if (kind == 1) return {signed_between(0, 7)};
      if (kind == 2) return {static_cast<T>(s.integer(1, 100'000) * soft::half_pi.high)};
      return {i % 8 == 3 ? s.small() : s.binade(range::lowest_exponent, 0)};
    case domain::unit:
      if (kind == 0) return {s.either_sign(s.binade(range::lowest_exponent, -1))};
      if (kind == 1) return {signed_between(0, 1)};
      return {kind == 2 ? s.small() : s.either_sign(1 - s.binade(-range::limits::digits, -2))};
    case domain::from_one:
      return {1 + (kind == 0 ? s.binade(0, top) : kind == 1 ? s.between(0, 4) : s.binade(-range::limits::digits, 0))};
    case domain::error:
      if (kind == 0) return {i % 8 == 0 ? s.any() : s.small()};
      if (kind == 3) return {static_cast<T>(soft::sqrt(-range::lowest_log * s.between(i % 8 == 3 ? 0 : 0.93L, 1)))};
      return {kind == 1 ? signed_between(0, 6) : s.near(2)};
    case domain::power: {
      if (kind == 1) return {signed_between(0, 10), static_cast<T>(s.integer(-30, 30))};
      T const x = kind == 0 ? s.positive() : kind == 2 ? s.near(1) : s.between(0.7L, 1.42L);
      return {x, x == 1 ? s.any() : static_cast<T>(s.between(range::lowest_log, range::highest_log) / soft::log(x))};
    }
    case domain::plane: {
      if (kind == 0) return {s.any(), s.any()};
      if (kind == 1) return {signed_between(0, 2), signed_between(0, 2)};
      int const n = kind == 2 ? s.integer(range::lowest_exponent, top) : i % 8 == 3 ? top : range::lowest_exponent + 9;
      return {s.either_sign(s.binade(n - 1, n)), s.either_sign(s.binade(n - (kind == 2 ? 40 : 1), n))};
    }
  }
  return {};
}

constexpr long double call(long double (*f)(long double), long double x, long double /*y*/) { return f(x); }
constexpr long double call(long double (*f)(long double, long double), long double x, long double y) { return f(x, y); }

struct sample {
  long double x;
  long double y;
  long double value;
};

template <class T>
constexpr sample evaluate(auto f, point<T> p) {
  return {p.x, p.y, soft::narrow<T>(call(f, p.x, p.y))};
}

using table = std::array<sample, 64>;

template <class T>
constexpr table tabulate(auto f, domain where) {
  source<T> s;
  table samples{};
  for (std::size_t i = 0; i < samples.size(); ++i) samples[i] = evaluate(f, draw(s, where, i));
  return samples;
}

}  // namespace soft_test
