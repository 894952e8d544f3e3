#pragma once

#include <adomian/support/target.hpp>
#include <concepts>

namespace ADOMIAN_NAMESPACE::detail {

struct method_tag {};

template <class M>
concept any_method = std::derived_from<M, method_tag>;

struct partition_method : method_tag {};
struct recurrence_method : method_tag {};
struct cheaper_method : method_tag {};

// A method that runs on the graph, one order at a time.
template <class M>
concept graph_method =
    std::same_as<M, partition_method> || std::same_as<M, recurrence_method> || std::same_as<M, cheaper_method>;

}  // namespace ADOMIAN_NAMESPACE::detail

namespace adomian {

// A method comes first among the arguments, like an execution policy.
namespace method {
inline constexpr detail::partition_method partition;
inline constexpr detail::recurrence_method recurrence;
}  // namespace method

}  // namespace adomian
