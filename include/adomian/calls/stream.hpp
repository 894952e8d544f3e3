#pragma once

#include <adomian/engines/choice.hpp>
#include <adomian/engines/orders.hpp>
#include <adomian/support/buffer.hpp>
#include <adomian/support/fail.hpp>
#include <adomian/support/index.hpp>
#include <adomian/support/inline.hpp>
#include <adomian/trace/callable.hpp>
#include <array>
#include <concepts>
#include <cstddef>
#include <span>
#include <stdexcept>
#include <type_traits>
#include <utility>

namespace ADOMIAN_NAMESPACE {

namespace detail {

template <class Engine, class T, std::size_t Order, std::size_t Arity, result_layout Outputs, class Parameters>
class stream {
  using several = std::conditional_t<Outputs.count == dynamic, std::span<T const>,
                                     std::array<T, Outputs.count == dynamic ? 0 : Outputs.count>>;

  // The components so far are kept if the callable has a comparison, because a tie may need them pushed again.
  static constexpr std::size_t local_past =
      Order != dynamic && Arity != dynamic && cheap_number<T> ? (Order + 1) * Arity : 0;
  using past = member_if<Engine::may_tie, buffer<T, local_past>>;

 public:
  using result_type = std::conditional_t<Outputs.single, T, several>;

  template <class F>
  ADOMIAN_INLINE constexpr stream(F& f, std::size_t order, std::size_t variables)
      : engine_(f, order, variables, true), order_(order), variables_(variables) {
    if constexpr (Outputs.count == dynamic) outputs_.assign(engine_.outputs(), T{});
    reset();
    if constexpr (Engine::may_tie) {
      detail::with_engine(engine_, [&](auto& engine) ADOMIAN_INLINE_LAMBDA {
        if (engine.comparisons() != 0) past_.assign((order + 1) * variables, T{});
      });
    }
  }

  // Takes u_k of each variable and returns A_k, where k = size().
  template <constant_for<T>... U>
    requires(Arity != dynamic)
  ADOMIAN_INLINE constexpr result_type push(U const&... u) {
    static_assert(sizeof...(U) == Arity, "adomian: push takes one component for each variable of the stream");
    T const components[] = {detail::to_number<T>(u)...};
    return advance(components);
  }

  // The same from one range. A std::span that it returns is valid until the next push.
  ADOMIAN_INLINE constexpr result_type push(std::span<T const> u) {
    if (u.size() != variables()) fail<std::invalid_argument>("adomian: push takes one component for each variable");
    return advance(u.data());
  }

  // Starts again at u_0, and keeps the memory.
  ADOMIAN_INLINE constexpr void reset() {
    size_ = 0;
    detail::with_engine(engine_, [&]<class One>(One& /*engine*/)
                                     ADOMIAN_INLINE_LAMBDA { unrolled_order_ = One::unrolled ? 0 : not_unrolled; });
  }

  // The same with other values for those of with_parameters.
  ADOMIAN_INLINE constexpr void set_parameters(Parameters const& values) {
    if constexpr (check_settable<Parameters>()) {
      detail::with_engine(engine_, [&](auto& engine) ADOMIAN_INLINE_LAMBDA { engine.set_parameters(values); });
      reset();
    }
  }

  [[nodiscard]] ADOMIAN_INLINE constexpr std::size_t size() const { return size_; }
  [[nodiscard]] ADOMIAN_INLINE constexpr std::size_t order() const { return Order == dynamic ? order_ : Order; }
  [[nodiscard]] ADOMIAN_INLINE constexpr std::size_t variables() const { return Arity == dynamic ? variables_ : Arity; }
  [[nodiscard]] ADOMIAN_INLINE constexpr bool full() const { return size_ > order(); }

 private:
  // While the unrolled engine runs, unrolled_order_ is the order of the next push, and otherwise it has this value. So
  // one number chooses both the engine and the order, and a compiler can follow it round the caller's loop.
  static constexpr std::size_t not_unrolled = dynamic;

  static constexpr bool first_may_tie =
      std::remove_reference_t<decltype(detail::first_of(std::declval<Engine&>()))>::may_tie;

  ADOMIAN_INLINE constexpr result_type advance(T const* u) {
    result_type result{};
    next_order<!first_may_tie>(u, result);
    if constexpr (first_may_tie) resolve_ties(u, result);
    if constexpr (Outputs.count == dynamic) result = {outputs_.begin(), outputs_.size()};
    return result;
  }

  ADOMIAN_INLINE constexpr void resolve_ties(T const* u, result_type& result) {
    if (past_.size() == 0) return;
    for (std::size_t i = 0; i < variables(); ++i) past_[(size_ - 1) * variables() + i] = u[i];
    if (revise()) push_again(result);
  }

  ADOMIAN_INLINE constexpr bool revise() {
    bool again = false;
    detail::with_engine(engine_, [&](auto& engine) ADOMIAN_INLINE_LAMBDA { again = engine.revise(size_ - 1); });
    return again;
  }

  // The last component has shown that a tie was broken wrongly, so all the components so far are pushed again.
  [[gnu::noinline]] constexpr void push_again(result_type& result) {
    std::size_t const count = size_;
    do {
      reset();
      while (size_ < count) next_order<false>(&past_[size_ * variables()], result);
    } while (revise());
  }

  // If only the fallback of a pair may tie, ResolvesTies keeps that work out of the unrolled code.
  template <bool ResolvesTies>
  ADOMIAN_INLINE constexpr void next_order(T const* u, result_type& result) {
    auto const step = [&](auto& engine, auto k) ADOMIAN_INLINE_LAMBDA {
      engine.advance(
          k, [&](std::size_t i) ADOMIAN_INLINE_LAMBDA -> T const& { return u[i]; },
          [&](std::size_t i, T const& value) ADOMIAN_INLINE_LAMBDA {
            if constexpr (Outputs.count == dynamic) {
              outputs_[i] = value;
            } else {
              output_at<Outputs.single>(result, i) = value;
            }
          });
      size_ = k + 1;
    };
    auto const looped = [&]() ADOMIAN_INLINE_LAMBDA {
      if ((single_engine<Engine> && Engine::unrolled) || full()) {
        fail<std::out_of_range>("adomian: the stream is at its order: reset() it, or give it a higher one");
      }
      detail::with_engine(engine_, [&]<class One>(One& engine) ADOMIAN_INLINE_LAMBDA {
        if constexpr (!One::unrolled)
          size_ == 0 ? step(engine, index<0>{}) : step(engine, typename One::counter{size_});
      });
      if constexpr (ResolvesTies && Engine::may_tie) resolve_ties(u, result);
      unrolled_order_ = not_unrolled;
    };
    if constexpr (Engine::unrolled) {
      detail::with_index<Order + 1>(
          unrolled_order_,
          [&](auto k) ADOMIAN_INLINE_LAMBDA {
            step(detail::first_of(engine_), k);
            unrolled_order_ = k + 1;
          },
          looped);
    } else {
      looped();
    }
  }

  Engine engine_;
  std::size_t size_ = 0;
  std::size_t unrolled_order_ = not_unrolled;
  std::size_t order_;
  std::size_t variables_;
  [[no_unique_address]] std::conditional_t<Outputs.count == dynamic, buffer<T, 0>, std::array<T, 0>> outputs_{};
  [[no_unique_address]] past past_;
};

template <class T, std::size_t Order, std::size_t Arity, class Method, class F>
ADOMIAN_INLINE constexpr auto make_stream(F& f, std::size_t order, std::size_t variables) {
  if constexpr (check_call<Method, F, T, Arity, Order>()) {
    using engine = engine_for<Method, F, T, Arity, Order>;
    constexpr result_layout outputs = outputs_of<F, algebra_for<Method, T>, Arity>;
    return stream<engine, T, Order, Arity, outputs, typename traits_of<F>::values>(f, order, variables);
  }
}

}  // namespace detail

// A_0..A_Order one at a time, for a solver that finds u_(k+1) from A_k.
template <class T, std::size_t Order, std::size_t Arity = 1, detail::graph_method Method, class F>
  requires(Order != std::dynamic_extent && Arity != std::dynamic_extent)
ADOMIAN_INLINE constexpr auto stream(Method /*method*/, F&& f) {
  return detail::make_stream<T, Order, Arity, Method>(f, Order, Arity);
}

template <class T, std::size_t Order, std::size_t Arity = 1, class F>
  requires(Order != std::dynamic_extent && Arity != std::dynamic_extent)
ADOMIAN_INLINE constexpr auto stream(F&& f) {
  return adomian::stream<T, Order, Arity>(detail::cheaper_method{}, f);
}

// The order is chosen at run time.
template <class T, std::size_t Order = std::dynamic_extent, std::size_t Arity = 1, class F>
  requires(Order == std::dynamic_extent && Arity != std::dynamic_extent && !detail::any_method<std::remove_cvref_t<F>>)
constexpr auto stream(F&& f, std::size_t order) {
  using method = detail::recurrence_method;
  return detail::make_stream<T, Order, Arity, method>(f, detail::checked_order<method>(order), Arity);
}

// So is the number of variables, which the callable takes as one std::vector.
template <class T, class F>
  requires std::is_class_v<std::remove_cvref_t<F>>
constexpr auto stream(F&& f, std::size_t order, std::size_t variables) {
  using method = detail::recurrence_method;
  if (variables == 0 || variables >= detail::max_nodes) {
    detail::fail<std::length_error>("adomian: a stream needs at least one variable, and fewer than 2^24");
  }
  return detail::make_stream<T, detail::dynamic, detail::dynamic, method>(f, detail::checked_order<method>(order),
                                                                          variables);
}

}  // namespace ADOMIAN_NAMESPACE
