#pragma once

#include <adomian/scalars/arithmetic.hpp>
#include <adomian/scalars/classify.hpp>
#include <adomian/scalars/number_traits.hpp>
#include <adomian/support/buffer.hpp>
#include <adomian/support/inline.hpp>
#include <array>
#include <cstddef>
#include <type_traits>

// A comparison x > 0 is decided at order 0. At a *tie*, where x_0 = 0, only a later order tells which side holds as λ →
// 0 from above. So an engine takes x > 0 to be false at a tie, and if that proves wrong it runs again from order 0 with
// the answer.
namespace ADOMIAN_NAMESPACE::detail {

// Whether test(scalars...) holds for every element, or at both ends of an interval. The arguments are signs or truth
// values, so if they are functions they are constant, and their first coefficient stands for them. False for a type
// that has no order, or whose scalars cannot be read.
template <class Test, class T, class... Rest>
ADOMIAN_INLINE constexpr bool holds_everywhere([[maybe_unused]] Test test, [[maybe_unused]] T const& x,
                                               [[maybe_unused]] Rest const&... y) {
  if constexpr (!ordered_number<T>) {
    return false;
  } else if constexpr (elementwise<T>) {
    bool all = true;
    for (std::size_t i = 0; i < detail::element_count(x); ++i) {
      all &= detail::holds_everywhere(test, detail::element(x, i), detail::element(y, i)...);
    }
    return all;
  } else if constexpr (!custom_order<T>) {
    return test(x, y...);
  } else if constexpr (has_primal<T>) {
    return test(x.primal(), y.primal()...);
  } else if constexpr (has_coefficients<T>) {
    return detail::holds_everywhere(test, number_traits<T>::coefficients(x)[0],
                                    number_traits<T>::coefficients(y)[0]...);
  } else if constexpr (interval_number<T>) {
    return test(x.lower(), y.lower()...) && test(x.upper(), y.upper()...);
  } else {
    return false;
  }
}

// What an engine remembers about ties from one run to the next. Answers is a std::array or a buffer, with a T for each
// comparison.
template <class T, class Answers>
class ties {
 public:
  // The truth value that each comparison takes at a tie, or null if all are false.
  [[nodiscard]] ADOMIAN_INLINE constexpr T const* answers() const { return answered_ ? &answers_[0] : nullptr; }

  // Makes room in a buffer for this many comparisons, so that a tie does not allocate during a run.
  constexpr void reserve(std::size_t count) { answers_.assign(count, T{}); }

  // Call this before order 0 of each run.
  ADOMIAN_INLINE constexpr void begin() {
    answered_ = again_;
    if (!again_) repeats_ = 0;
    again_ = false;
  }

  // Updates the answers, and returns whether to run again. first(i) is the sign of comparison i at order 0, and last(i)
  // is the sign of its first nonzero coefficient so far.
  template <class First, class Last>
  ADOMIAN_INLINE constexpr bool revise(std::size_t count, First const& first, Last const& last) {
    if constexpr (ordered_number<T>) {
      for (std::size_t i = 0; i < count; ++i) {
        if (detail::holds_everywhere([](auto const& sign) { return !detail::is_zero(sign); }, first(i))) [[likely]] {
          continue;
        }
        answer(count, i, first(i), last(i));
      }
    }
    // Each run settles at least the innermost comparison that was still wrong.
    again_ = again_ && repeats_ < count;
    repeats_ = again_ ? repeats_ + 1 : 0;
    return again_;
  }

 private:
  ADOMIAN_INLINE constexpr void answer(std::size_t count, std::size_t i, T const& first, T const& last) {
    T const no = detail::constant_like(0, first);
    if (!answered_) {
      if constexpr (requires { answers_.assign(count, no); }) {
        answers_.assign(count, no);
      } else {
        answers_.fill(no);
      }
      answered_ = true;
    }
    T const truth = detail::select(first, no, detail::select(last, no, no, detail::constant_like(1, no)), no);
    auto const same = [](auto const& a, auto const& b) { return a == b || (detail::is_nan(a) && detail::is_nan(b)); };
    again_ |= !detail::holds_everywhere(same, truth, answers_[i]);
    answers_[i] = truth;
  }

  Answers answers_{};
  std::size_t repeats_ = 0;  // reruns in a row
  bool answered_ = false;    // answers_ holds for this run
  bool again_ = false;       // an answer has changed
};

}  // namespace ADOMIAN_NAMESPACE::detail
