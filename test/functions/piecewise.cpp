// Comparisons, where, sign, floor and their kin on double, through every evaluator. The expected series are worked out
// by hand from the branch that holds as λ → 0 from above.
#include <gtest/gtest.h>
#include <adomian/grid.hpp>
#include <adomian/polynomials.hpp>

#include <array>
#include <cmath>
#include <cstddef>
#include <limits>
#include <random>
#include <type_traits>
#include <vector>

namespace {

namespace method = adomian::method;
using terms = std::array<double, 3>;

constexpr auto all_of_them = [](auto u, auto v, double two) {
  using adomian::sign, adomian::where;
  return std::array{where(u > 0 && log(u) < two, sqrt(u), v),
                    exp(sign(u)) * v,
                    floor(u) * v,
                    ceil(u),
                    fmod(u, v),
                    copysign(v, u),
                    where(u == v || !(u <= two), 20.0, 0.0),
                    where(floor(u) + v >= two, 1, 0) + fmax(fabs(u), two)};
};
constexpr std::size_t outputs = 8;
using table = std::array<terms, outputs>;

struct example {
  terms u, v;
  table expected;
};

double const e = std::exp(1.0);

std::vector<example> const examples{
    // No tie.
    {{4, 1, 0},
     {3, 1, 0},
     {{{2, 0.25, -1.0 / 64}, {3 * e, e, 0}, {12, 4, 0}, {5, 0, 0}, {1, 0, 0}, {3, 1, 0}, {20, 0, 0}, {5, 1, 0}}}},
    // The logarithm and the root have no value.
    {{-2.5, 1, 1},
     {2, 1, 0},
     {{{2, 1, 0}, {2 / e, 1 / e, 0}, {-6, -3, 0}, {-2, 0, 0}, {-0.5, 2, 1}, {-2, -1, 0}, {0, 0, 0}, {2.5, -1, -1}}}},
    // Order 2 breaks the tie at zero, and the floor that it gives is a tie in the last output.
    {{0, 0, -1},
     {3, 1, 0},
     {{{3, 1, 0}, {3 / e, 1 / e, 0}, {-3, -1, 0}, {0, 0, 0}, {0, 0, -1}, {-3, -1, 0}, {0, 0, 0}, {3, 0, 0}}}},
    {{0, -1, 0},
     {3, -1, 0},
     {{{3, -1, 0}, {3 / e, -1 / e, 0}, {-3, 1, 0}, {0, 0, 0}, {0, -1, 0}, {-3, 1, 0}, {0, 0, 0}, {2, 0, 0}}}},
    // u stays at zero.
    {{0, 0, 0}, {3, 1, 0}, {{{3, 1, 0}, {3, 1, 0}, {0, 0, 0}, {0, 0, 0}, {0, 0, 0}, {3, 1, 0}, {0, 0, 0}, {3, 0, 0}}}},
    // u equals v, or falls behind it.
    {{1, 2, 0},
     {1, 2, 0},
     {{{1, 1, -0.5}, {e, 2 * e, 0}, {1, 2, 0}, {2, 0, 0}, {0, 0, 0}, {1, 2, 0}, {20, 0, 0}, {3, 0, 0}}}},
    {{1, 2, 0},
     {1, 2, 1},
     {{{1, 1, -0.5}, {e, 2 * e, e}, {1, 2, 1}, {2, 0, 0}, {1, 2, 0}, {1, 2, 1}, {0, 0, 0}, {3, 0, 0}}}},
    // A negative multiple of a negative divisor, moving towards zero.
    {{-4, 1, 0},
     {-2, 0, 0},
     {{{-2, 0, 0}, {-2 / e, 0, 0}, {8, 0, 0}, {-3, 0, 0}, {-2, 1, 0}, {-2, 0, 0}, {0, 0, 0}, {4, -1, 0}}}},
};

void expect_table(auto const& actual, table const& expected, std::size_t from = 0) {
  for (std::size_t i = 0; i < outputs; ++i) {
    for (std::size_t k = from; k < 3; ++k)
      EXPECT_DOUBLE_EQ(actual[i][k], expected[i][k]) << "output " << i << ", A_" << k;
  }
}

void expect_examples(auto const& polynomials_of) {
  for (std::size_t i = 0; i < examples.size(); ++i) {
    SCOPED_TRACE(i);
    expect_table(polynomials_of(examples[i].u, examples[i].v), examples[i].expected);
  }
}

std::vector<double> in_vector(terms const& u) { return {u.begin(), u.end()}; }

constexpr auto plain = [](auto u, auto v) { return all_of_them(u, v, 2); };
constexpr auto by_value = [two = 2.0](auto u, auto v) { return all_of_them(u, v, two); };
double const outside = 2;
auto const by_reference = [&two = outside](auto u, auto v) { return all_of_them(u, v, two); };

TEST(Piecewise, Unrolled) {
  static_assert(adomian::is_unrolled_v<decltype(plain), double, 2, 2>);
  static_assert(adomian::is_unrolled_v<decltype(by_value), double, 2, 2>);
  expect_examples([](terms u, terms v) { return adomian::polynomials(method::recurrence, plain, u, v); });
  expect_examples([](terms u, terms v) { return adomian::polynomials(by_value, u, v); });
}

TEST(Piecewise, Partition) {
  expect_examples([](terms u, terms v) { return adomian::polynomials(method::partition, plain, u, v); });
}

TEST(Piecewise, Jets) {
  expect_examples([](terms u, terms v) { return adomian::polynomials(by_reference, u, v); });
}

TEST(Piecewise, FromData) {
  expect_examples([](terms u, terms v) { return adomian::polynomials(by_reference, in_vector(u), in_vector(v)); });
}

// Small whole components tie often. The same callable on plain numbers, just past λ = 0, must agree with the series.
TEST(Piecewise, SeededTiesFollowThePlainCallable) {
  constexpr double lambda = 0x1p-16;
  constexpr double truncation = 1e-12;  // the terms in λ³ have coefficients below 100
  auto const sum = [](terms const& c) { return c[0] + lambda * (c[1] + lambda * c[2]); };
  std::mt19937 random(11);
  auto const draw = [&](unsigned reach) { return static_cast<double>(random() % (2 * reach + 1)) - reach; };
  for (int trial = 0; trial < 2000; ++trial) {
    terms const u{draw(4), draw(1), draw(1)};
    terms const v{draw(3), draw(1), draw(1)};
    if (v[0] == 0 || (u[0] == 0 && sum(u) > 0)) continue;  // fmod or sqrt has no series
    auto const a = adomian::polynomials(method::recurrence, plain, u, v);
    auto const expected = plain(sum(u), sum(v));
    for (std::size_t i = 0; i < outputs; ++i) ASSERT_NEAR(sum(a[i]), expected[i], truncation) << trial << ' ' << i;
  }
}

// Side by side, like operations share vectors where the target has them.
TEST(Piecewise, AllExamplesInOneCallable) {
  std::vector<std::vector<double>> rows;
  for (example const& each : examples) rows.push_back(in_vector(each.u)), rows.push_back(in_vector(each.v));
  auto const f = []<class X>(std::vector<X> const& x) {
    std::vector<X> y;
    for (std::size_t i = 0; i < x.size(); i += 2) {
      for (X const& each : plain(x[i], x[i + 1])) y.push_back(each);
    }
    return y;
  };
  auto const a = adomian::polynomials(f, rows);
  for (std::size_t i = 0; i < examples.size(); ++i) expect_table(&a[i * outputs], examples[i].expected);
}

// Only the last polynomial of a stream has seen every component.
TEST(Piecewise, AStreamGoesBackWhenATieIsBroken) {
  auto const expect_last = [](auto stream) {
    for (example const& each : examples) {
      stream.reset();
      table actual{};
      for (std::size_t k = 0; k < 3; ++k) {
        auto const a = stream.push(each.u[k], each.v[k]);
        for (std::size_t i = 0; i < outputs; ++i) actual[i][k] = a[i];
      }
      expect_table(actual, each.expected, each.u[2] == 0 && each.v[2] == 0 ? 1 : 2);
    }
  };
  expect_last(adomian::stream<double, 2, 2>(method::recurrence, plain));
  expect_last(adomian::stream<double, 2, 2>(by_reference));
}

TEST(Piecewise, EachPointOfAGridTakesItsOwnBranch) {
  std::vector<double> const u{0, 0, 0, 0.5, -1, /**/ 1, -1, 0, 1, -1};
  std::vector<double> a(u.size());
  adomian::grid_polynomials<1>([](auto x) { return where(x > 0, 3 * x + 5, floor(x) * x + floor(x)); }, a, u);
  EXPECT_EQ(a, (std::vector<double>{5, -1, 0, 6.5, 0, /**/ 3, 1, 0, 3, 2}));
}

TEST(Piecewise, AComparisonWithNaNChoosesNeitherBranch) {
  auto const a = adomian::polynomials([](auto u) { return where(sqrt(u) > 1, u, -u); }, terms{-1, 1, 0});
  for (double const each : a) EXPECT_TRUE(std::isnan(each));
}

TEST(Piecewise, ConditionsMixWithPlainValues) {
  double const infinity = std::numeric_limits<double>::infinity();
  for (bool const flag : {false, true}) {
    auto const f = [&](auto u) {
      static_assert(!std::is_convertible_v<decltype(u > 0), bool>);
      return where(flag && u < infinity, 1, 0) + where(0 > u || flag, 2, 0) + where(flag, u, 8) + fmod(u, infinity);
    };
    EXPECT_EQ(adomian::polynomials(f, std::vector{4.0, 1.0}), (flag ? std::vector{11.0, 2.0} : std::vector{12.0, 1.0}));
  }
}

TEST(Piecewise, PlainNumbers) {
  static_assert(adomian::where(2 > 1, 20.0, 0) == 20);
  static_assert(adomian::sign(-3.0) == -1 && adomian::floor(-2.5F) == -3 && adomian::ceil(2.5L) == 3);
  static_assert(adomian::copysign(2.0, -1) == -2 && adomian::fmin(1.0, 2) == 1 && adomian::fabs(-1.0) == 1);
  constexpr terms remainders{adomian::fmod(0.9, 0.3), adomian::fmod(-1e300, 0.7), adomian::fmod(5.0, -2)};
  EXPECT_EQ(remainders, (terms{std::fmod(0.9, 0.3), std::fmod(-1e300, 0.7), 1}));
}

static_assert(adomian::polynomials([](auto u) { return sign(u) * u + floor(u) + fmod(u + 3, 1.5); }, terms{0, -1, 0}) ==
              terms{0.5, 0, 0});

// A constant expression never enters a branch that is not taken.
constexpr auto root = [](auto u) {
  return where(u > 0 && log(u) < 2, sqrt(u), where(u != -1, 1 / (u + 1), exp(u + 1)));
};
static_assert(adomian::polynomials(root, terms{4, 1, 0}) == terms{2, 0.25, -1.0 / 64});
static_assert(adomian::polynomials(root, terms{0, -1, 0}) == terms{1, 1, 1});
static_assert(adomian::polynomials(method::partition, root, terms{-2, 1, 0}) == terms{-1, -1, -1});
static_assert(adomian::polynomial<0>(root, terms{-1, 0, 0}) == 1);
static_assert(adomian::polynomials(by_value, terms{-2.5, 1, 1}, terms{2, 1, 0})[0] == terms{2, 1, 0});

namespace user {

template <class T>
constexpr T sign(T x) {
  return 7 * x;
}
constexpr auto floor(auto const& x) { return 5 * x; }
constexpr auto where(auto a, auto b, auto c) { return a + b + c; }

static_assert(adomian::polynomials([](auto u) { return sign(u) + floor(u) + where(u, u, u); }, terms{1, 2, 0}) ==
              terms{15, 30, 0});

}  // namespace user

}  // namespace
