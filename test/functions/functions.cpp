#include <adomian/polynomials.hpp>

#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <limits>
#include <string_view>
#include <vector>

#include "operations.hpp"
#include "reference.hpp"
#include "with_autodiff.hpp"

namespace {

using operations::operate;
using reference::wide;
using components = std::vector<double>;

constexpr double epsilon = std::numeric_limits<double>::epsilon();

components by_library(std::size_t which, components const& u, components const& v) {
  return adomian::polynomials([which](auto x, auto y) { return operate(which, x, y); }, u, v);
}

reference::series by_reference(std::size_t which, components const& u, components const& v) {
  return operate(which, reference::series(u), reference::series(v));
}

// A_k may be small by chance, so its error is measured against the largest of A_0..A_k.
void expect_close(components const& found, reference::series const& wanted) {
  double largest = 0;
  for (std::size_t k = 0; k < found.size(); ++k) {
    largest = std::max(largest, std::abs(static_cast<double>(wanted[k])));
    EXPECT_NEAR(found[k], static_cast<double>(wanted[k]), 32 * epsilon * largest) << "A_" << k;
  }
}

TEST(functions, dense_components_against_closed_forms) {
  operations::generator random{1};
  for (std::size_t which = 0; which < operations::all.size(); ++which) {
    auto const& [text, low, high] = operations::all[which];
    SCOPED_TRACE(text);
    for (std::size_t const order : {0U, 1U, 7U, 16U}) {
      auto const u = random.dense(random.between(low, high), order);
      auto const v = random.dense(random.between(0.5, 1.5), order);
      expect_close(by_library(which, u, v), by_reference(which, u, v));
    }
  }
}

TEST(functions, dense_components_against_boost_autodiff) {
  operations::generator random{2};
  for (std::size_t which = 0; which < operations::all.size(); ++which) {
    auto const& [text, low, high] = operations::all[which];
    SCOPED_TRACE(text);
    auto const u = random.dense(random.between(low, high), 6);
    auto const v = random.dense(random.between(0.5, 1.5), 6);
    reference::series wanted;
    wanted.at = with_autodiff::polynomials<wide, 6>(which, u, v);
    expect_close(by_library(which, u, v), wanted);
  }
}

// The documented cases in which a coefficient exists and is not found.
bool may_overflow(std::string_view text, double first) {
  double const size = std::abs(first);
  return size < 1e-308 || (text == "pow(u, v)" && size < 1e-100) || (text.starts_with("erf") && size > 1e150);
}

// On u = u_0 + u_1 λ nothing has to cancel, so each A_k is held to its own size.
void check_scale(std::size_t which, double first, double second) {
  std::string_view const text = operations::all[which].text;
  SCOPED_TRACE(testing::Message() << text << " at " << first << ", " << second);
  components const u{first, second, 0, 0};
  components const v{1.25, 0.5, 0, 0};
  auto const found = by_library(which, u, v);
  if (std::isinf(found[0])) return;
  if (text == "pow(u, v)" && std::fpclassify(found[0]) == FP_SUBNORMAL) return;  // a documented limit
  auto const wanted = std::isnan(found[0]) ? reference::series(found[0]) : by_reference(which, u, v);
  for (std::size_t k = 0; k < found.size(); ++k) {
    auto const exact = static_cast<double>(wanted[k]);
    if (std::isnan(found[0]) || std::isinf(exact)) {
      EXPECT_FALSE(std::isfinite(found[k])) << "A_" << k;
    } else if (std::isfinite(found[k]) || !may_overflow(text, first)) {
      EXPECT_NEAR(found[k], exact, 64 * epsilon * std::abs(exact) + 1e-320) << "A_" << k;
    }
  }
}

TEST(functions, at_every_scale) {
  for (std::size_t which = 0; which < operations::all.size(); ++which) {
    std::string_view const text = operations::all[which].text;
    bool const periodic = text == "sin(u)" || text == "cos(u)" || text == "tan(u)";
    for (double const size : {1e-310, 1e-250, 1e-120, 1e-9, 1 - 1e-9, 1 + 1e-9, 19.0, 300.0, 1e20, 1e140, 1e300}) {
      if (periodic && size > 1e20) continue;  // the reference cannot reduce these
      for (double const first : {size, -size}) {
        check_scale(which, first, 1);
        check_scale(which, first, std::max(size, 1e-300));
      }
    }
  }
}

// The power underflows, and the polynomials come back into range one after another.
TEST(functions, powers_of_a_tiny_base) {
  operations::generator random{4};
  for (double const first : {3e-320, 1e-300, 1e-170, 1e-60}) {
    for (double const p : {1.3, 2.5, 6.1, 9.0}) {
      for (std::size_t const gap : {0U, 1U}) {
        auto u = random.dense(first, 14);
        for (double& each : u) each = std::abs(each);
        if (gap == 1) u[1] = 0;
        auto const found = adomian::polynomials(
            adomian::with_parameters([](auto x, auto const& q) { return pow(x, q[0]); }, std::array{p}), u);
        auto const wanted = pow(reference::series(u), p);
        for (std::size_t k = 0; k < u.size(); ++k) {
          SCOPED_TRACE(testing::Message() << "A_" << k << " of u^" << p << " at " << first << ", " << u[1]);
          auto const exact = static_cast<double>(wanted[k]);
          if (std::isinf(exact)) {
            EXPECT_FALSE(std::isfinite(found[k]));
            break;
          }
          EXPECT_NEAR(found[k], exact, 256 * epsilon * std::abs(exact) + 1e-320);
        }
      }
    }
  }
}

// With a whole v_0 the terms of exp(v log u) cancel, and with a large one u_0^(v_0) underflows.
TEST(functions, series_powers_of_a_small_base) {
  operations::generator random{5};
  std::size_t const which = operations::find("pow(u, v)");
  for (auto const& [base, exponent] : {std::array{1e-12, 0.0}, {1e-12, 1.0}, {1e-12, 2.0}, {0.7, 5.0}, {1e-40, 8.5}}) {
    SCOPED_TRACE(testing::Message() << base << '^' << exponent);
    auto const u = random.dense(base, 6);
    auto const v = random.dense(exponent, 6);
    expect_close(by_library(which, u, v), by_reference(which, u, v));
  }
}

// The logistic function, whose derivative uses its own value.
struct logistic {
  static constexpr auto value(auto x) { return 1 / (1 + adomian::exp(-x)); }
  static constexpr auto derivative(auto /*x*/, auto y) { return y * (1 - y); }
};

// e^x sin x and e^x cos x, each in the derivative of the other.
struct spiral_cosine;

struct spiral_sine {
  static constexpr auto value(auto x) { return adomian::exp(x) * adomian::sin(x); }
  template <class X, class Other = spiral_cosine>
  static constexpr X derivative(X x, X y) {
    return y + adomian::function<Other>()(x);
  }
};

struct spiral_cosine {
  static constexpr auto value(auto x) { return adomian::exp(x) * adomian::cos(x); }
  template <class X>
  static constexpr X derivative(X x, X y) {
    return y - adomian::function<spiral_sine>()(x);
  }
};

TEST(functions, defined_by_a_user) {
  auto const u = operations::generator{3}.dense(0.4, 5);
  std::array<double, 6> fixed{};
  std::copy(u.begin(), u.end(), fixed.begin());
  reference::series const x(u);
  auto const wanted = 1 / (1 + exp(-x * x)) + exp(x) * sin(x) * exp(2 * x) * cos(2 * x);

  auto const f = [](auto w, auto two) {
    using adomian::function;
    return function<logistic>()(w * w) + function<spiral_sine>()(w) * function<spiral_cosine>()(two * w);
  };
  auto const plain = [](auto w) { return decltype(f)()(w, 2); };
  auto const capturing = [f, two = 2.0](auto w) { return f(w, two); };
  for (auto const& found : {adomian::polynomials(plain, fixed), adomian::polynomials(capturing, fixed),
                            adomian::polynomials(adomian::method::partition, plain, fixed)}) {
    expect_close({found.begin(), found.end()}, wanted);
  }
  expect_close(adomian::polynomials(capturing, u), wanted);
}

}  // namespace
