#pragma once

#include <adomian/support/target.hpp>
#include <concepts>

namespace ADOMIAN_NAMESPACE::detail {

template <class T, class... Choices>
concept one_of = (std::same_as<T, Choices> || ...);

}  // namespace ADOMIAN_NAMESPACE::detail
