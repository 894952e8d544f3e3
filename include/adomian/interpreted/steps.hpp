#pragma once

#include <adomian/primitives/primitive.hpp>
#include <adomian/support/buffer.hpp>
#include <adomian/trace/graph.hpp>
#include <cstddef>
#include <cstdint>

// A graph made ready to run from data. Every number lies in one array of cells, and is named by its position there.
namespace ADOMIAN_NAMESPACE::detail {

using cell_id = std::uint32_t;

// Whether one instruction picks any lanes out of two vectors of eight.
#if defined(__AVX512F__)
inline constexpr bool shuffles_two_vectors = true;
#else
inline constexpr bool shuffles_two_vectors = false;
#endif

enum class lane_pattern : std::uint8_t { adjacent, shuffled, same, scattered };

// weight · a vector from anywhere. Neighbouring members are loaded as one, here and in a step.
struct summand {
  cell_id at;  // of the first lane or vector, or the position of the lanes' cells in step_list::scattered
  cell_id weight = 0;
  lane_pattern pattern;
  cell_id second = 0;       // the other vector of a shuffle
  std::uint32_t picks = 0;  // four bits for each lane of a shuffle
};

// Computes coefficient k of one task or of a block. An operand is a history, with coefficient j of a lane at
// j * width + lane, if the primitive reads it so, and otherwise the present coefficient alone. A sum has the begin and
// the end of its summands as operands.
struct step {
  std::uint8_t op;
  std::uint8_t variant;  // 0 for a scalar; else 1, plus for a sum the pattern of all its summands, or `scattered`
  std::uint32_t degree;
  std::uint32_t payload;    // for a convolution, the cell of its carry; for a sum, that of a factor, or `none`
  cell_id result, history;  // `none` if nothing reads it
  cell_id operand[max_operands];
  std::uint32_t run = 0;  // how many steps from this one on have the same kernel, and the same kinds of result
};

constexpr void find_runs(buffer<step>& steps) {
  step const* after = nullptr;
  for (step* each = steps.end(); each != steps.begin(); after = each) {
    --each;
    bool const alike = after != nullptr && after->op == each->op && after->variant == each->variant &&
                       (after->payload == none) == (each->payload == none) &&
                       (after->result == none) == (each->result == none) &&
                       (after->history == none) == (each->history == none);
    each->run = alike ? after->run + 1 : 1;
  }
}

// A cell that holds ± another one, which is a literal.
struct preset {
  cell_id at, from;
  bool minus;
};

// The first cells are the inputs of order 0, those of the later orders, the literals, and the fields.
struct step_list {
  buffer<step> steps[2];  // by phase, as are the next
  buffer<cell_id, 16> outputs[2];
  buffer<summand, 4> fed_back[2];  // in a closed loop, the outputs that become inputs, padded with zeros
  buffer<summand, 256> summands;
  buffer<cell_id, 256> scattered;
  cell_id inputs[2] = {};
  cell_id literals = 0, fields = 0;
  std::uint32_t substitutions = 0;
  bool in_place = true;  // no vector that is fed back reads the inputs before its own
  std::size_t cells = 0;
};

}  // namespace ADOMIAN_NAMESPACE::detail
