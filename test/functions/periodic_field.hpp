#pragma once

#include <adomian/scalars/number_traits.hpp>

#include <array>
#include <cmath>
#include <cstddef>
#include <functional>
#include <numbers>
#include <vector>

// A user's own component type: values on a periodic grid of 8 x 8 x 8 points, with spectral derivatives.
template <class T>
struct periodic_field {
  static constexpr std::size_t side = 8;
  static constexpr double spacing = 2 * std::numbers::pi / side;
  std::vector<T> values;

  periodic_field(T constant = 0) : values(side * side * side, constant) {}

  static periodic_field of(std::function<T(std::array<double, 3>)> const& f) {
    periodic_field result;
    auto const at = [](std::size_t index) { return spacing * static_cast<double>(index % side); };
    for (std::size_t i = 0; i < result.values.size(); ++i)
      result.values[i] = f({at(i), at(i / side), at(i / side / side)});
    return result;
  }

  periodic_field with(periodic_field other, auto operation) const {
    for (std::size_t i = 0; i < values.size(); ++i) other.values[i] = operation(values[i], other.values[i]);
    return other;
  }

  friend periodic_field operator+(periodic_field const& a, periodic_field const& b) { return a.with(b, std::plus{}); }
  friend periodic_field operator-(periodic_field const& a, periodic_field const& b) { return a.with(b, std::minus{}); }
  friend periodic_field operator*(periodic_field const& a, periodic_field const& b) {
    return a.with(b, std::multiplies{});
  }
  friend periodic_field operator-(periodic_field const& a) { return periodic_field() - a; }
};

template <class T>
struct adomian::number_traits<periodic_field<T>> {
  using field = periodic_field<T>;
  using scalar = T;

  static std::size_t size(field const& f) { return f.values.size(); }
  static T get(field const& f, std::size_t i) { return f.values[i]; }
  static void set(field& f, std::size_t i, T value) { f.values[i] = value; }

  template <std::size_t Axis>
  static field differentiate(field const& f) {
    constexpr std::size_t stride = Axis == 0 ? 1 : Axis == 1 ? field::side : field::side * field::side;
    field result;
    for (std::size_t j = 1; j < field::side; ++j) {
      double const weight = (j % 2 == 0 ? -0.5 : 0.5) / std::tan(field::spacing * static_cast<double>(j) / 2);
      for (std::size_t i = 0; i < size(f); ++i) {
        std::size_t const place = i / stride % field::side;
        result.values[i] += weight * f.values[i - place * stride + (place + j) % field::side * stride];
      }
    }
    return result;
  }
};
