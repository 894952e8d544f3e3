#include <gtest/gtest.h>

#include <adomian/adapters/eigen.hpp>
#include <adomian/integrate.hpp>
#include <array>
#include <cmath>
#include <complex>
#include <stdexcept>
#include <type_traits>
#include <vector>

namespace {

using adomian::status;

Eigen::Matrix2d rotation(double angle) {
  return Eigen::Matrix2d{{std::cos(angle), std::sin(angle)}, {-std::sin(angle), std::cos(angle)}};
}

Eigen::Matrix2d const turn{{0, 1}, {-1, 0}};

TEST(EigenStates, FixedVectorWithAnEventInAnEnsemble) {
  Eigen::Vector2d const none = Eigen::Vector2d::Zero();
  auto const rhs = [&](auto t, auto y) {
    return 2 * (turn * y) / (2 * y.norm()) + t * none;
  };  // refers to its argument
  auto const axis = adomian::terminal_event([&](auto /*t*/, auto const& y) { return y.dot(Eigen::Vector2d::UnitX()); });
  auto const all =
      adomian::integrate_ensemble(rhs, std::array{Eigen::Vector2d(1, 0), Eigen::Vector2d(2, 0)}, 0.0, 2.0, axis);
  EXPECT_EQ(all[0].status, status::event);
  EXPECT_NEAR(all[0].t, std::acos(0.0), 1e-15);
  EXPECT_LT((all[1].y - rotation(1) * Eigen::Vector2d(2, 0)).norm(), 1e-15);
}

TEST(EigenStates, DynamicMatrixInEitherOrder) {
  using matrix = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;
  Eigen::MatrixXd const left = turn;
  Eigen::MatrixXd const right = Eigen::Vector3d(1, 2, 3).asDiagonal();
  matrix const start{{1, 2, 3}, {4, 5, 6}};
  bool transposed = false;
  auto const rhs = [&](auto /*t*/, auto const& y) {
    Eigen::MatrixX<typename std::remove_cvref_t<decltype(y)>::Scalar> slopes = left * y - y * right;
    if (transposed) slopes.transposeInPlace();
    return slopes;
  };
  auto path = adomian::stepper(rhs, start, 0.0);
  ASSERT_EQ(path.advance(1.0), status::ok);
  Eigen::Vector3d const decay(std::exp(-1), std::exp(-2), std::exp(-3));
  EXPECT_LT((path.y() - rotation(1) * start * decay.asDiagonal()).norm(), 1e-14);
  EXPECT_THROW(path.reset(0.0, start.transpose()), std::invalid_argument);
  transposed = true;
  EXPECT_THROW(path.reset(0.0, start), std::invalid_argument);
}

TEST(EigenStates, ComplexScalarsAreConjugated) {
  constexpr std::complex<double> i(0, 1);
  auto const rhs = adomian::odeint_form([&](auto const& psi, auto& slope, auto /*t*/) {
    slope = i * psi.squaredNorm() * psi + psi.dot(psi) * (turn * psi);
  });
  Eigen::Vector2cd const start(0.6, 0.8 * i);
  auto const r = adomian::integrate(rhs, start, 0.0, 2.0);
  EXPECT_LT((r.y - std::polar(1.0, 2.0) * rotation(2) * start).norm(), 1e-14);
}

TEST(EigenStates, ResultsOfPolynomials) {
  auto const f = [](auto u, auto v) {
    Eigen::Vector2<decltype(u)> const x(u, v);
    return (turn * x.cwiseAbs() * u).eval();
  };
  auto const a = adomian::polynomials(f, std::array{2.0, 1.0}, std::array{-3.0, 1.0});
  EXPECT_EQ(a[0], (std::array{6.0, 1.0}));
  EXPECT_EQ(a[1], (std::array{-4.0, -4.0}));
  Eigen::MatrixXd const ones = Eigen::MatrixXd::Ones(2, 30);
  auto stream = adomian::stream<double>(
      [&]<class X>(std::vector<X> const& u) { return ones * Eigen::Map<Eigen::VectorX<X> const>(u.data(), 30); }, 1,
      30);
  EXPECT_EQ(stream.push(std::vector(30, 0.5))[1], 15);
}

}  // namespace
