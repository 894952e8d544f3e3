#pragma once

#include <adomian/numbers/wobble.hpp>
#include <adomian/scalars/arithmetic.hpp>
#include <adomian/scalars/classify.hpp>
#include <adomian/scalars/number_traits.hpp>
#include <array>
#include <concepts>
#include <cstddef>
#include <limits>
#include <type_traits>

// The recurrence of a quotient or a function can lose many digits in its later coefficients, which derivatives then
// bring to the front. So such a series, and what is made of it, is computed again from coefficients with other rounding
// errors. The drift is how far that twin lies. Constant expressions do without.
namespace ADOMIAN_NAMESPACE::detail {

template <class T>
concept rounded_scalar = floating_number<T> && std::same_as<T, scalar_t<T>>;

template <class T, std::size_t Length>
class drift {
  using coefficients = std::array<T, Length>;

 public:
  [[nodiscard]] constexpr bool exists() const { return exists_; }
  [[nodiscard]] constexpr coefficients const& values() const { return values_; }

  [[nodiscard]] coefficients twin_of(coefficients c) const {
    constexpr double units = 4;  // ten times a usual rounding error, since one draw may fall short
    for (std::size_t k = 0; k < Length; ++k) {
      T const moved = detail::plus(c[k], values_[k]);
      auto const part = to_scalar<real_t<T>>(units * detail::wobble_for(detail::magnitude(moved), k));
      c[k] = detail::plus(moved, detail::times(moved, T(real_t<T>(part * std::numeric_limits<real_t<T>>::epsilon()))));
    }
    return c;
  }

  // A twin that left the domain of a function says nothing about the error.
  void set(coefficients const& c, coefficients const& twin) {
    for (std::size_t k = 0; k < Length; ++k) values_[k] = is_finite(twin[k]) ? detail::minus(twin[k], c[k]) : T(0);
    exists_ = true;
  }

  constexpr void add(drift const& other) {
    for (std::size_t k = 0; k < Length && other.exists_; ++k) values_[k] = detail::plus(values_[k], other.values_[k]);
    exists_ = exists_ || other.exists_;
  }

 private:
  coefficients values_{};
  bool exists_ = false;
};

struct no_drift {};

template <class T, std::size_t Length>
using drift_of = std::conditional_t<rounded_scalar<T>, drift<T, Length>, no_drift>;

}  // namespace ADOMIAN_NAMESPACE::detail
