#pragma once

#include <adomian/scalars/number_traits.hpp>
#include <cstddef>
#include <cstdint>

// A primitive is one recurrence. step(k, r, operands...) gives coefficient k of its result from r_0..r_(k-1) and the
// operands' coefficients up to k. Every engine runs these steps. A constant is a series of which only [0] is read.
namespace ADOMIAN_NAMESPACE::detail {

inline constexpr std::size_t max_operands = 4;

// How the degree in λ of a result follows from its operands.
enum class growth : std::uint8_t {
  constant,  // the result is one number, computed at order 0
  zero,      // a series of degree 0
  linear,    // degree 1
  largest,   // the largest degree of the operands
  sum,       // the sum of their degrees
  full       // unbounded
};

// Where order 0 of a result comes from: its own step, zero, or order 0 of an operand.
enum class start : std::uint8_t { computed, zero, first_operand, second_operand };

// The properties of a primitive by which a graph is analysed and scheduled. Masks have one bit for each operand, the
// first one lowest.
struct shape {
  growth degree = growth::largest;
  std::uint8_t arity = 1;
  std::uint8_t history = 0;  // operands whose earlier coefficients are read, and so must be stored
  std::uint8_t late = 0;     // operands read only at earlier orders, so they may depend on the result
  bool recursive = false;    // reads its own earlier coefficients
  bool convolution = false;  // takes O(k) at order k, and can share a vector with others of its kind
  bool termwise = false;     // plain arithmetic on coefficient k, so it can run on a vector of convolutions' results
  start from = start::computed;
};

constexpr bool has_bit(std::uint8_t mask, std::size_t i) { return ((static_cast<unsigned>(mask) >> i) & 1U) != 0; }

// A primitive derives from one of these, which says on what types of number it can run.
struct primitive {
  template <class T>
  static constexpr bool works_on = true;
};

struct dividing_primitive {
  template <class T>
  static constexpr bool works_on = !integer_number<T> && requires(T const& x) { x / x; };
};

// A step of a function such as sqrt or exp, which exact numbers do not have.
struct analytic_primitive {
  template <class T>
  static constexpr bool works_on = !exact_number<T> && dividing_primitive::works_on<T>;
};

template <class Series>
using value_t = typename Series::value_type;

}  // namespace ADOMIAN_NAMESPACE::detail
