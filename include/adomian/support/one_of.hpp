#pragma once

#include <adomian/support/target.hpp>
#include <concepts>

namespace adomian::detail {

template <class T, class... Choices>
concept one_of = (std::same_as<T, Choices> || ...);

}  // namespace adomian::detail
