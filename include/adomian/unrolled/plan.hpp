#pragma once

#include <adomian/primitives/primitive.hpp>
#include <adomian/support/buffer.hpp>
#include <cstddef>
#include <cstdint>

// A *plan* is a scheduled graph: the instructions of one order, and where their results are stored. The unrolled engine
// repeats those instructions for each order. A *cell* is the storage for one number.
namespace ADOMIAN_NAMESPACE::detail {

enum class storage : std::uint8_t {
  history,   // all orders, for a series that a later order reads
  constant,  // one number, written at order 0
  scratch,   // the present order alone
};

// Where a result is kept: in one lane of `width`. In history, coefficient k lies at offset * capacity + k * width +
// lane, where the capacity is the highest order plus 1. In the other storages it lies at offset + lane.
struct place {
  std::uint32_t offset = 0;
  std::uint32_t degree = 0;  // past this order the result is zero
  storage stored_in = storage::scratch;
  std::uint8_t width = 1;
  std::uint8_t lane = 0;
};

// One primitive on result.width lanes. The members are as for a node. A gather packs scalars into a vector, and its
// payload is the position of the first of them in plan::sources.
struct instruction {
  std::uint8_t op = 0;
  bool constant = false;
  std::uint32_t payload = 0;
  place result;
  place operand[max_operands];
};

// How many numbers each storage holds. The history holds that many for each order.
struct footprint {
  std::size_t history = 0;
  std::size_t constants = 0;
  std::size_t scratch = 0;
  std::uint32_t substitutions = 0;  // how many instructions are a `substitute`, each with a table of its own
};

struct plan {
  buffer<instruction> instructions;
  buffer<place> sources;
  buffer<place, 16> outputs;
  footprint cells;
};

}  // namespace ADOMIAN_NAMESPACE::detail
