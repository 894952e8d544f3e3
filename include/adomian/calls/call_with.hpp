#pragma once

#include <adomian/trace/callable.hpp>
#include <cstddef>
#include <utility>

namespace ADOMIAN_NAMESPACE::detail {

// f of the variables x: as one argument each, or as the vector itself if their number is chosen at run time.
template <std::size_t Arity, class F, class Variables>
constexpr auto call_with(F& f, Variables& x) {
  using X = typename Variables::value_type;
  if constexpr (Arity == dynamic) {
    return detail::call_on<X>(f, x);
  } else {
    return [&]<std::size_t... I>(std::index_sequence<I...>) {
      return detail::call_on<X>(f, x[I]...);
    }(std::make_index_sequence<Arity>{});
  }
}

}  // namespace ADOMIAN_NAMESPACE::detail
