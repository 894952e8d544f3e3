#pragma once

#include <adomian/primitives/catalogue.hpp>
#include <adomian/scalars/arithmetic.hpp>
#include <adomian/scalars/pack.hpp>
#include <adomian/support/inline.hpp>
#include <adomian/support/utility.hpp>
#include <cstddef>
#include <cstdint>
#include <type_traits>

// What every engine needs to run a primitive: a view of a stored series, and a call of the primitive on such views.
namespace ADOMIAN_NAMESPACE::detail {

// Coefficient k is the Lanes numbers at data + k * stride, and is zero past Degree. Stride is an index<> or a
// std::size_t. With a stride of zero, every order reads the one coefficient that is kept.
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

template <class Primitive>
concept reads_payload = one_of<Primitive, primitives::parameter, primitives::literal, primitives::call, primitives::map,
                               primitives::map_owned, primitives::decide>;

// Coefficient k of a primitive with the result r and the operands x. The payload is the number of a parameter, a
// literal, a function or a comparison, which the engine's context looks up.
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
    return context.call(payload, x[k]..., x[k]...);  // a function of one argument ignores the second
  } else if constexpr (std::is_same_v<Primitive, primitives::map_owned>) {
    return context.call_owned(payload, x[k]...);
  } else if constexpr (std::is_same_v<Primitive, primitives::decide>) {
    return Primitive::truth(x[0]..., context.answers, payload);
  } else {
    return Primitive::step(k, r, x...);
  }
}

}  // namespace ADOMIAN_NAMESPACE::detail
