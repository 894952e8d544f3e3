#pragma once

#include <adomian/primitives/primitive.hpp>
#include <adomian/support/buffer.hpp>
#include <cstddef>
#include <cstdint>

// A graph made ready to run: the instructions of one order, and where their results are kept.
namespace ADOMIAN_NAMESPACE::detail {

enum class storage : std::uint8_t {
  history,   // every order, side by side
  constant,  // written at order 0
  scratch,   // the present order alone
};

// Coefficient k lies at offset * capacity + k * width + lane in history, and at offset + lane elsewhere.
struct place {
  std::uint32_t offset = 0;
  std::uint32_t degree = 0;
  storage kept = storage::scratch;
  std::uint8_t width = 1;
  std::uint8_t lane = 0;
};

// Works on result.width lanes. The payload of a gather is the position of its first source.
struct instruction {
  std::uint8_t op = 0;
  bool constant = false;
  std::uint32_t payload = 0;
  place result;
  place operand[max_operands];
};

// Numbers to keep of each storage; those of history for each order.
struct footprint {
  std::size_t history = 0;
  std::size_t constants = 0;
  std::size_t scratch = 0;
  std::uint32_t substitutions = 0;
};

struct plan {
  buffer<instruction> instructions;
  buffer<place> sources;
  buffer<place, 16> outputs;
  footprint cells;
};

// Convolutions share a vector if there are `fewest` of them. Its width is a power of two from `narrowest` to `widest`.
struct lane_options {
  std::size_t widest = 1;
  std::size_t narrowest = 2;
  std::size_t fewest = 2;
};

}  // namespace ADOMIAN_NAMESPACE::detail
