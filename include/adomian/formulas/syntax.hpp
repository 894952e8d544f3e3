#pragma once

#include <adomian/support/target.hpp>
#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

// A formula as it is to be written, in no notation yet.
namespace ADOMIAN_NAMESPACE::detail::formulas {

enum class shape : std::uint8_t {
  // With any number of operands.
  terms,  // of a sum
  product,
  arguments,
  orders,  // of a partial derivative
  // With a fixed list.
  word,       // digits, a letter or primes, the same in every notation
  parameter,  // the node's word is its name
  pi,
  imaginary_unit,
  scientific,         // mantissa, exponent
  power_of_ten,       // exponent
  component,          // letter, order
  further_component,  // variable, order
  general,            // orders, arguments
  primed_general,     // orders, arguments, primes
  negative,
  quotient,
  share,     // (p x) / q or (p / q) x: p x, q, p, x
  ratio,     // an exponent p / q
  power,     // base, a positive number
  tower,     // base, any exponent
  root,      // square
  factored,  // a sum, the factors taken out of it
  function,  // arguments; the node's word is the name of the rule
  linear,    // likewise
};

// Nodes are numbered so that operands come first, and may be shared.
struct syntax_node {
  shape is;
  std::vector<std::size_t> operands{};
  std::string word{};
};

using syntax_tree = std::vector<syntax_node>;

}  // namespace ADOMIAN_NAMESPACE::detail::formulas
