#pragma once

#include <adomian/primitives/catalogue.hpp>
#include <adomian/scalars/arithmetic.hpp>
#include <adomian/scalars/classify.hpp>
#include <adomian/scalars/pack.hpp>
#include <adomian/support/inline.hpp>
#include <adomian/trace/graph.hpp>
#include <cstddef>
#include <cstdint>
#include <type_traits>

// What the lifted and the data engine share: a view of a stored series, and how one instruction uses views.
namespace ADOMIAN_NAMESPACE::detail {

// Stride is an index<> or a std::size_t. With a stride of zero, every order reads the one coefficient that is kept.
template <class T, std::size_t Lanes, std::uint32_t Degree, class Stride>
struct series_view {
  using value_type = pack<std::remove_const_t<T>, Lanes>;
  static constexpr std::size_t degree = Degree;
  T* data;
  [[no_unique_address]] Stride stride;

  ADOMIAN_INLINE value_type operator[](std::size_t k) const { return load_pack<value_type>(data + k * stride); }
  ADOMIAN_INLINE void store(std::size_t k, value_type lanes) const { store_pack(data + k * stride, lanes); }
};

template <class T, std::uint32_t Degree, class Stride>
struct series_view<T, 1, Degree, Stride> {
  using value_type = T;
  static constexpr std::size_t degree = Degree;
  T* data;
  [[no_unique_address]] Stride stride;

  ADOMIAN_INLINE constexpr T const& operator[](std::size_t k) const { return data[k * stride]; }
  ADOMIAN_INLINE constexpr void store(std::size_t k, T value) const { data[k * stride] = static_cast<T&&>(value); }
};

// Coefficient k of one instruction. The context resolves payloads.
template <class Primitive, class K, class Context, class Payload, class Result, class... Operands>
ADOMIAN_INLINE constexpr typename Result::value_type coefficient([[maybe_unused]] K k,
                                                                 [[maybe_unused]] Context const& context,
                                                                 [[maybe_unused]] Payload payload,
                                                                 [[maybe_unused]] Result r, Operands... x) {
  if constexpr (std::is_same_v<Primitive, primitives::parameter>) {
    return context.parameter(payload);
  } else if constexpr (std::is_same_v<Primitive, primitives::literal>) {
    return detail::broadcast<typename Result::value_type>(context.literal(payload), typename Result::value_type{});
  } else if constexpr (std::is_same_v<Primitive, primitives::call>) {
    return context.call(payload, x[0]...);
  } else if constexpr (std::is_same_v<Primitive, primitives::map>) {
    return context.call(payload, x[k]..., x[k]...);
  } else if constexpr (std::is_same_v<Primitive, primitives::map_owned>) {
    return context.call_owned(payload, x[k]...);
  } else if constexpr (std::is_same_v<Primitive, primitives::decide>) {
    return Primitive::truth(x[0]..., context.answers, payload);
  } else {
    return Primitive::step(k, r, x...);
  }
}

// In a constant expression, before order 1: a function whose derivative is infinite takes the blame. Engines go
// through their reciprocals backwards, so that it is the function that the user called and not a part of its rule.
template <class T>
constexpr void check_inverse([[maybe_unused]] T const& inverse, [[maybe_unused]] function_entry<T> const& function) {
  if constexpr (floating_number<T> && std::is_same_v<T, scalar_t<T>>) {
    if (!is_finite(inverse)) function.blame();
  }
}

}  // namespace ADOMIAN_NAMESPACE::detail
