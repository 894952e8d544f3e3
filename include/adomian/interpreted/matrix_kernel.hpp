#pragma once

#include <adomian/interpreted/kernels.hpp>
#include <adomian/interpreted/matrix_planner.hpp>
#include <adomian/scalars/pack.hpp>
#include <adomian/support/index.hpp>
#include <adomian/support/inline.hpp>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <utility>

// Runs the later orders by the matrix of interpreted/matrix_planner.hpp. One infinity would spread to every row of the
// matrix, so a caller that meets one goes back to the steps.
namespace ADOMIAN_NAMESPACE::detail {

template <class T, std::size_t Lanes>
class matrix_kernel {
  using V = pack<T, Lanes>;

 public:
  // Several processors split an operation on 64 bytes in two, so a small matrix is faster in half a vector.
  using half_vector = pack<T, sizeof(V) == 64 ? Lanes / 2 : Lanes>;

  matrix_plan plan;

  [[nodiscard]] ADOMIAN_INLINE bool fits_half() const { return sizeof(V) == 64 && plan.rows <= Lanes / 2; }

  // Call it whenever the literals in the cells have changed.
  void prepare(T* cells, std::size_t capacity) {
    if (groups_ == 0) groups_ = plan.groups;
    if (groups_ == 0) return;
    capacity_ = capacity;
    // No product of factors along a path may come within the precision of T of the ends of its range.
    int const bits = std::numeric_limits<T>::max_exponent - 2 * std::numeric_limits<T>::digits;
    largest_ = std::ldexp(T{1}, bits / static_cast<int>(plan.longest));
    smallest_ = 1 / largest_;
    plan.groups = compute_matrix(cells, false) ? groups_ : 0;
  }

  // After order 0: whether the matrix stands for the steps at this point. If so, it is computed.
  ADOMIAN_INLINE bool begin(T* cells) const {
    if (plan.groups == 0) return false;
    for (cell_id const each : plan.decisions) {
      if (!(std::abs(cells[each]) > 0)) return false;
    }
    return compute_matrix(cells, true);
  }

  // Order k, from the inputs' cells to the outputs'. Returns a vector that is zero if those are finite.
  ADOMIAN_INLINE V advance(T* cells, std::size_t k) const {
    auto const order = static_cast<T>(static_cast<int>(k));
    T const inverse = 1 / order;
    std::size_t const groups = plan.groups;
    std::size_t const length = capacity_ * Lanes;
    T const* const graded = cells + plan.graded;
    T* as = cells + plan.histories;
    for (std::size_t i = 0; i < groups * Lanes; i += Lanes, as += 2 * length) {
      store_pack(cells + plan.sum_cells + i,
                 old_terms(as, as + length, k, 1) * if_graded(load_pack<V>(graded + i), inverse));
    }
    V check{};
    matrix_column const* column = plan.columns.begin();
    as = cells + plan.histories + k * Lanes;
    for (std::size_t i = 0; i < groups * Lanes; i += Lanes, as += 2 * length) {
      panel even{};
      panel odd{};
      for (matrix_column const* const end = column + plan.lengths[i / Lanes]; column != end; column += 2) {
        even.add(cells, column[0]);
        odd.add(cells, column[1]);
      }
      even += odd;
      store_pack(as, even.a * if_graded(load_pack<V>(graded + i), order));
      store_pack(as + length, even.b);
      store_pack(cells + plan.outputs + i, even.out);
      check += even.out * 0;
    }
    return check;
  }

  // The same, with whether they are finite.
  ADOMIAN_INLINE bool advance_finitely(T* cells, std::size_t k) const {
    if (fits_half()) return advance_one_group<half_vector>(cells, k);
    return plan.groups == 1 ? advance_one_group<V>(cells, k) : !detail::any_lane(advance(cells, k) != 0);
  }

  // Orders 1..last of one group whose outputs are fed back. next(k, outputs) returns the first `fed` inputs of order
  // k + 1, and `inputs` has those of order 1. The input after them is x_0 + rate λ, which is zero past order 1.
  // What the next order waits for stays in registers.
  template <class W, class Next>
  ADOMIAN_INLINE bool loop(T* cells, std::size_t last, W inputs, std::size_t fed, T rate, Next const& next) const {
    matrix_column const* const columns = plan.columns.begin();
    std::size_t const sums = plan.sums;
    T* const as = cells + plan.histories;
    T* const bs = as + capacity_ * Lanes;
    auto const graded = load_pack<W>(cells + plan.graded) != 0;
    W const one = W{} + 1;
    panel_of<W> now{};
    now.add(cells + columns[fed].panel, rate);
    now = multiply(cells, columns, fed, inputs, now);
    W const a1 = now.a;
    W b1{};  // at order 2 the two end terms are one
    W order = one;
    for (std::size_t k = 1;;) {
      W const weight = graded ? order : one;
      store_pack(as + k * Lanes, now.a * weight);
      store_pack(bs + k * Lanes, now.b);
      inputs = next(k, now.out);
      if (k == last) return !detail::any_lane(now.out * 0 != 0);
      ++k;
      order += 1;
      W const share = graded ? 1 / order[0] - W{} : one;
      W sum = share * old_terms<W>(as, bs, k, 2);
      sum += (share * a1) * now.b;
      sum += (share * weight * b1) * now.a;
      b1 = load_pack<W>(bs + Lanes);
      now = multiply(cells, columns, fed, inputs, panel_of<W>{});
      now += multiply(cells, columns + fed + 1, sums, sum, panel_of<W>{});
    }
  }

 private:
  template <class W>
  struct panel_of {
    W a, b, out;

    ADOMIAN_INLINE void add(T const* column, T factor) {
      a += load_pack<W>(column) * factor;
      b += load_pack<W>(column + Lanes) * factor;
      out += load_pack<W>(column + 2 * Lanes) * factor;
    }

    ADOMIAN_INLINE void add(T const* cells, matrix_column const& column) {
      auto const [number, at] = load_both(column.number, column.panel);
      add(cells + at, cells[number]);
    }

    ADOMIAN_INLINE void operator+=(panel_of const& other) {
      a += other.a;
      b += other.b;
      out += other.out;
    }
  };

  using panel = panel_of<V>;

  ADOMIAN_INLINE static panel load(T const* at) {
    return {load_pack<V>(at), load_pack<V>(at + Lanes), load_pack<V>(at + 2 * Lanes)};
  }

  // The sums stay in a register on their way to the matrix.
  template <class W>
  ADOMIAN_INLINE bool advance_one_group(T* cells, std::size_t k) const {
    auto const order = static_cast<T>(static_cast<int>(k));
    T* const as = cells + plan.histories;
    T* const bs = as + capacity_ * Lanes;
    W const graded = load_pack<W>(cells + plan.graded);
    matrix_column const* const columns = plan.columns.begin();
    panel_of<W> now{};
    for (std::size_t i = 0; i < plan.inputs; ++i) now.add(cells, columns[i]);
    if (k > 1) {
      W const share = if_graded(graded, 1 / order);
      W sum = share * old_terms<W>(as, bs, k, 2);
      sum += (share * load_pack<W>(as + Lanes)) * load_pack<W>(bs + (k - 1) * Lanes);
      if (k > 2) sum += (share * load_pack<W>(bs + Lanes)) * load_pack<W>(as + (k - 1) * Lanes);
      now = multiply(cells, columns + plan.inputs, plan.sums, sum, now);
    }
    store_pack(as + k * Lanes, now.a * if_graded(graded, order));
    store_pack(bs + k * Lanes, now.b);
    store_pack(cells + plan.outputs, now.out);
    return now.out[0] * 0 == 0;  // an input or a sum that is not finite has met every row
  }

  // The part that needs only literals, or the part that varies with order 0. Fails if a factor is of extreme size.
  [[gnu::noinline]] bool compute_matrix(T* cells, bool varying) const {
    for (cell_id const each : plan.factors[varying]) {
      T const size = std::abs(cells[each]);
      if (!(size <= largest_ && size >= smallest_) && size != 0) [[unlikely]] {
        return false;
      }
    }
    for (matrix_step const& each : plan.steps[varying]) {
      path_weight const& w = each.weight;
      T const part = w.divides ? cells[w.x] / cells[w.y] : cells[w.x] * cells[w.y];
      panel sum = load(cells + each.base);
      sum.add(cells + each.from, T{w.offset} + T{w.factor} * part);
      store_pack(cells + each.to, sum.a);
      store_pack(cells + each.to + Lanes, sum.b);
      store_pack(cells + each.to + 2 * Lanes, sum.out);
    }
    return true;
  }

  // start + the first `count` columns times the lanes of x.
  template <class W>
  ADOMIAN_INLINE static panel_of<W> multiply(T const* cells, matrix_column const* columns, std::size_t count, W x,
                                             panel_of<W> const& start) {
    panel_of<W> sums[2] = {{}, start};
    [&]<std::size_t... I>(std::index_sequence<I...>) ADOMIAN_INLINE_LAMBDA {
      static_cast<void>(((I < count && (sums[I % 2].add(cells + columns[I].panel, x[I]), true)) && ...));
    }(std::make_index_sequence<sizeof(W) / sizeof(T)>{});
    sums[0] += sums[1];
    return sums[0];
  }

  // Σ a_j b_(k-j) over from <= j <= k - from, from the middle outwards.
  template <class W = V>
  ADOMIAN_INLINE static W old_terms(T const* a, T const* b, std::size_t k, std::size_t from) {
    W low{};
    W high{};
    std::size_t down = (k - 1) / 2 * Lanes;
    std::size_t up = k * Lanes - down;
    if (k % 2 == 0 && k >= 2 * from) low = load_pack<W>(a + down + Lanes) * load_pack<W>(b + down + Lanes);
    for (; down >= from * Lanes; down -= Lanes, up += Lanes) {
      low += load_pack<W>(a + down) * load_pack<W>(b + up);
      high += load_pack<W>(a + up) * load_pack<W>(b + down);
    }
    return low + high;
  }

  // The factor in the lanes of graded sums, and 1 in the others.
  template <class W>
  ADOMIAN_INLINE static W if_graded(W graded, T factor) {
    return graded != 0 ? factor - W{} : 1 - W{};
  }

  std::size_t capacity_ = 0;
  std::uint32_t groups_ = 0;  // of the plan, also while the literals do not suit it
  T largest_{}, smallest_{};
};

}  // namespace ADOMIAN_NAMESPACE::detail
