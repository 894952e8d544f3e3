#pragma once

#include <adomian/polynomials.hpp>
#include <adomian/scalars/pack.hpp>

#include <array>
#include <cstddef>
#include <vector>

// One callable through every evaluator.
namespace paths {

using components = std::vector<double>;

struct result {
  char const* path;
  std::vector<components> outputs;
};

template <class Outputs>
std::vector<components> to_vectors(Outputs const& outputs) {
  std::vector<components> all;
  all.reserve(outputs.size());
  for (auto const& each : outputs) all.emplace_back(each.begin(), each.end());
  return all;
}

template <class Stream>
std::vector<components> push_all(Stream stream, components const& u, components const& v) {
  std::vector<components> all;
  for (std::size_t k = 0; k < u.size(); ++k) {
    auto const polynomials = stream.push(u[k], v[k]);
    all.resize(polynomials.size());
    for (std::size_t i = 0; i < all.size(); ++i) all[i].push_back(polynomials[i]);
  }
  return all;
}

// The components in one lane of a batch, with ordinary ones in the other lanes.
template <class Batch, std::size_t Order, class F>
std::vector<components> in_lane(std::size_t lane, F f, components const& u, components const& v) {
  using traits = adomian::number_traits<Batch>;
  std::array<Batch, Order + 1> wide_u{};
  for (Batch& each : wide_u) each = each + 0.75;
  auto wide_v = wide_u;
  for (std::size_t k = 0; k <= Order; ++k) traits::set(wide_u[k], lane, u[k]), traits::set(wide_v[k], lane, v[k]);
  std::vector<components> all;
  for (auto const& output : adomian::polynomials(adomian::method::recurrence, f, wide_u, wide_v)) {
    all.emplace_back();
    for (Batch const& each : output) all.back().push_back(traits::get(each, lane));
  }
  return all;
}

// F()(u, v, two) returns a std::array. The constant 2.0 comes as a literal, a capture or a parameter. Missing
// components are zero.
template <std::size_t Order, class F>
std::vector<result> every_path(components u, components v) {
  using adomian::polynomials;
  namespace method = adomian::method;
  u.resize(Order + 1), v.resize(Order + 1);
  std::array<double, Order + 1> a{};
  std::array<double, Order + 1> b{};
  for (std::size_t k = 0; k <= Order; ++k) a[k] = u[k], b[k] = v[k];

  auto const plain = [](auto x, auto y) { return F()(x, y, 2.0); };
  auto const capturing = [two = 2.0](auto x, auto y) { return F()(x, y, two); };
  auto const with_two =
      adomian::with_parameters([](auto x, auto y, auto const& p) { return F()(x, y, p[0]); }, std::array{2.0});
  static_assert(adomian::is_unrolled_v<decltype(plain), double, Order, 2>);
  return {{"unrolled", to_vectors(polynomials(method::recurrence, plain, a, b))},
          {"partition", to_vectors(polynomials(method::partition, plain, a, b))},
          {"stream", push_all(adomian::stream<double, Order, 2>(method::recurrence, plain), u, v)},
          {"captures", to_vectors(polynomials(capturing, a, b))},
          {"stream with captures", push_all(adomian::stream<double, Order, 2>(capturing), u, v)},
          {"with_parameters", to_vectors(polynomials(method::recurrence, with_two, a, b))},
          {"run-time order", to_vectors(polynomials(plain, u, v))},
          {"batch", in_lane<adomian::detail::pack<double, 2>, Order>(1, plain, u, v)}};
}

}  // namespace paths
