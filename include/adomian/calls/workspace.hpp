#pragma once

#include <adomian/calls/table.hpp>
#include <adomian/engines/choice.hpp>
#include <adomian/engines/orders.hpp>
#include <adomian/support/fail.hpp>
#include <adomian/support/inline.hpp>
#include <adomian/trace/callable.hpp>
#include <array>
#include <cstddef>
#include <span>
#include <stdexcept>
#include <type_traits>

namespace ADOMIAN_NAMESPACE {

namespace detail {

template <class Engine, class T, std::size_t Arity, class Parameters>
class workspace {
 public:
  template <class F>
  workspace(F& f, std::size_t order, std::size_t variables)
      : engine_(f, order, variables, true),
        order_(order),
        variables_(variables),
        check_overlap_(variables + outputs()) {}

  // Writes A_0..A_n of each output, for any n up to order(). Each variable is one range of n + 1 components.
  template <writable_table_of<T> Output, table_of<T>... U>
    requires(Arity != dynamic && (!nested_components<U> && ...))
  void operator()(Output&& a, U const&... u) {
    static_assert(sizeof...(U) == Arity, "adomian: pass the output, then the components of each variable");
    std::size_t const count = common_length(std::array<std::span<T const>, sizeof...(U)>{u...});
    T const* const rows[] = {std::data(u)...};
    check(a, count, u...);
    run(a, count, [&](std::size_t i) ADOMIAN_INLINE_LAMBDA { return rows[i]; });
  }

  // The same from one table, with a row for each variable.
  template <writable_table_of<T> Output, table_of<T> U>
    requires(Arity == dynamic)
  void operator()(Output&& a, U const& u) {
    std::size_t const count = row_length(u, variables_);
    if (count == 0) fail<std::invalid_argument>("adomian: pass u_0..u_n for each of the workspace's variables");
    check(a, count, u);
    run(a, count, [&](std::size_t i) ADOMIAN_INLINE_LAMBDA { return row_at(u, i, count); });
  }

  // Other values for those of with_parameters.
  void set_parameters(Parameters const& values) {
    if constexpr (check_settable<Parameters>()) {
      detail::with_engine(engine_, [&](auto& engine) { engine.set_parameters(values); });
    }
  }

  [[nodiscard]] std::size_t order() const { return order_; }
  [[nodiscard]] std::size_t variables() const { return variables_; }
  [[nodiscard]] std::size_t outputs() const { return engine_.outputs(); }

 private:
  template <class Output, class... U>
  ADOMIAN_INLINE void check(Output const& a, std::size_t count, U const&... u) {
    if (count > order_ + 1) fail<std::length_error>("adomian: more components than the workspace's order allows");
    if (row_length(a, outputs()) != count) {
      fail<std::invalid_argument>("adomian: each output needs room for as many polynomials as there are components");
    }
    check_overlap_(a, u...);
  }

  template <class Output, class Row>
  ADOMIAN_INLINE void run(Output& a, std::size_t count, Row const& input) {
    all_orders<Engine>::run(
        engine_, count - 1, [&](std::size_t i, std::size_t k) ADOMIAN_INLINE_LAMBDA -> T const& { return input(i)[k]; },
        [&](std::size_t i, std::size_t k, T const& value) ADOMIAN_INLINE_LAMBDA { row_at(a, i, count)[k] = value; });
  }

  Engine engine_;
  std::size_t order_;
  std::size_t variables_;
  overlap_check check_overlap_;
};

template <class T, std::size_t Arity, class F>
auto make_workspace(F& f, std::size_t order, std::size_t variables) {
  if constexpr (check_call<recurrence_method, F, T, Arity, dynamic>()) {
    using engine = engine_for<recurrence_method, F, T, Arity, dynamic>;
    return workspace<engine, T, Arity, typename traits_of<F>::values>(f, checked_order<recurrence_method>(order),
                                                                      variables);
  }
}

}  // namespace detail

// f, prepared once for any order up to `order`. Calls on it allocate nothing.
template <class T, std::size_t Arity = 1, class F>
  requires(Arity != std::dynamic_extent)
[[nodiscard]] auto workspace(F&& f, std::size_t order) {
  return detail::make_workspace<T, Arity>(f, order, Arity);
}

// The same for a callable that takes its variables as one std::vector.
template <class T, class F>
  requires std::is_class_v<std::remove_cvref_t<F>>
[[nodiscard]] auto workspace(F&& f, std::size_t order, std::size_t variables) {
  if (variables == 0 || variables >= detail::max_nodes) {
    detail::fail<std::length_error>("adomian: a workspace needs at least one variable, and fewer than 2^24");
  }
  return detail::make_workspace<T, detail::dynamic>(f, order, variables);
}

}  // namespace ADOMIAN_NAMESPACE
