#pragma once

#include <adomian/primitives/primitive.hpp>
#include <adomian/support/buffer.hpp>
#include <adomian/trace/graph.hpp>
#include <cstddef>
#include <cstdint>

// What the planning interpreter runs: a list of steps for order 0, and one for the later orders. Every number lies in
// one array of *cells*, and is named by its position there. A *history* is a run of cells with all orders of a series.
namespace ADOMIAN_NAMESPACE::detail {

using cell_id = std::uint32_t;

inline constexpr std::size_t max_cells = std::size_t{1} << 31U;

struct plan_options {
  std::size_t inputs;
  std::size_t capacity;           // the order plus 1
  bool closed_loop = false;       // all inputs but the last are outputs of the order before, as in an ODE
  std::size_t record_length = 0;  // of the variables, as interpreted/blocks.hpp explains; 0 to find it
  std::size_t room = max_cells;   // no matrix is made that would bring the number of cells past this
  bool settable = false;          // the parameters may change after the trace
};

// Whether one instruction picks any lanes out of two vectors of eight.
#if defined(__AVX512F__)
inline constexpr bool shuffles_two_vectors = true;
#else
inline constexpr bool shuffles_two_vectors = false;
#endif

// Where the lanes of a vector lie: side by side, within two vectors, all in one cell, or anywhere.
enum class lane_pattern : std::uint8_t { adjacent, shuffled, same, scattered };

// One term of a sum: a weight times a vector. Here and in a step, load_both() reads two neighbouring members at once,
// so their order matters.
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
  // Selects the kernel: 0 for a scalar and 1 for a vector. A sum of vectors has 1 plus the lane_pattern that its
  // summands share, which is `scattered` if they differ.
  std::uint8_t variant;
  std::uint32_t degree;
  std::uint32_t payload;    // a convolution's cell for its partial sum (carrying_order); a sum's factor, or `none`
  cell_id result, history;  // `none` if nothing reads it
  cell_id operand[max_operands];
  std::uint32_t run = 0;  // how many steps from this one on have the same kernel, and the same kinds of result
};

// Sets step::run, so that one call of a kernel runs all the like steps in a row.
inline void find_runs(step* first, step* end) {
  step const* after = nullptr;
  for (step* each = end; each != first; after = each) {
    --each;
    bool const alike = after != nullptr && after->op == each->op && after->variant == each->variant &&
                       (after->payload == none) == (each->payload == none) &&
                       (after->result == none) == (each->result == none) &&
                       (after->history == none) == (each->history == none);
    each->run = alike ? after->run + 1 : 1;
  }
}

// A cell that holds a literal or its negative, and is filled once before any step runs.
struct preset {
  cell_id at, from;
  bool minus;
};

// The first cells are the inputs of order 0, those of the later orders, the literals, and the fields.
struct step_list {
  buffer<step> steps[2];  // for order 0 and for the later orders, as are the other pairs
  buffer<cell_id, 16> outputs[2];
  buffer<summand, 4> fed_back[2];  // in a closed loop, the outputs that become inputs, padded with zeros
  buffer<summand, 256> summands;
  buffer<cell_id, 256> scattered;
  buffer<preset> presets;
  cell_id inputs[2] = {};
  cell_id literals = 0, fields = 0;
  std::uint32_t substitutions = 0;
  bool in_place = true;  // no vector that is fed back reads the inputs before its own
  std::size_t cells = 0;
};

}  // namespace ADOMIAN_NAMESPACE::detail
