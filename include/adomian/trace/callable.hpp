#pragma once

#include <adomian/functions/algebra.hpp>
#include <adomian/support/inline.hpp>
#include <array>
#include <boost/hana/concept/foldable.hpp>
#include <boost/hana/ext/std/pair.hpp>
#include <boost/hana/ext/std/tuple.hpp>
#include <boost/hana/for_each.hpp>
#include <boost/hana/length.hpp>
#include <concepts>
#include <cstddef>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

// How a user's callable is called, and how its result is read. The callable is generic, and is called on values of an
// *algebra* X (functions/algebra.hpp): a type such as traced<T> that has all the operators and functions.
namespace ADOMIAN_NAMESPACE::detail {

// An order or a number of variables that is chosen at run time.
inline constexpr std::size_t dynamic = std::dynamic_extent;

// What with_parameters() returns.
template <class F, class P, std::size_t Count>
struct parameterized {
  F callable;
  std::array<P, Count> parameters;
};

// The *body* is the callable without its parameters.
template <class F>
struct callable_traits {
  using body = F;
  using values = std::array<int, 0>;
  static constexpr std::size_t parameters = 0;
  static constexpr bool takes_parameters = false;
};

template <class F, class P, std::size_t Count>
struct callable_traits<parameterized<F, P, Count>> {
  using body = F;
  using values = std::array<P, Count>;
  static constexpr std::size_t parameters = Count;
  static constexpr bool takes_parameters = true;
};

template <class F>
using traits_of = callable_traits<std::remove_cvref_t<F>>;

template <class Values>
constexpr bool check_settable() {
  static_assert(std::tuple_size_v<Values> != 0,
                "adomian: set_parameters needs a callable that was made by with_parameters(f, {a, b, ...})");
  return std::tuple_size_v<Values> != 0;
}

// What with_switches() returns. trace/switches.hpp explains switches and saturation.
template <class F>
struct switching : F {
  static constexpr bool with_switches = true;
};

template <class F>
concept reports_switches = traits_of<F>::body::with_switches;

template <class F>
concept watches_saturation = traits_of<F>::body::with_saturation;

// It has no captures or members, so that its type says all about it. A wrapper of such callables has `is_stateless`.
template <class F>
concept stateless = (std::is_empty_v<F> || requires { requires F::is_stateless; }) && std::default_initializable<F>;

template <class F>
ADOMIAN_INLINE constexpr auto& body_of(F& f) {
  if constexpr (traits_of<F>::takes_parameters) {
    return f.callable;
  } else {
    return f;
  }
}

// An adapter specialises this so that a callable can return another library's vector. It gives the vector's `count`,
// which may be `dynamic`, its `value_type`, and `listed(r)`, which copies it to a std::array or a std::vector.
template <class R>
struct result_traits {};

template <class R, class X>
concept foreign_result = requires { result_traits<R>::count; } && !operand_of<R, X>;

// Such a result may refer to the arguments, so it is read in the expression that makes the call.
template <class X, class Body, class... Arguments>
concept gives_foreign_result = foreign_result<std::remove_cvref_t<std::invoke_result_t<Body&, Arguments&...>>, X>;

template <class R>
auto listed(R const& result) {
  return result_traits<R>::listed(result);
}

// body(x..., p), where p holds parameter(0), parameter(1), ... if F takes parameters.
template <class X, class F, class Body, class Parameter, class... Arguments>
ADOMIAN_FLATTEN ADOMIAN_INLINE constexpr auto call_body(Body& body, [[maybe_unused]] Parameter parameter,
                                                        Arguments&... x) {
  if constexpr (traits_of<F>::takes_parameters) {
    std::array<X, traits_of<F>::parameters> p;
    for (std::size_t i = 0; i < p.size(); ++i) p[i] = parameter(i);
    if constexpr (gives_foreign_result<X, Body, Arguments..., decltype(p)>) {
      return detail::listed(body(x..., p));
    } else {
      return body(x..., p);
    }
  } else if constexpr (gives_foreign_result<X, Body, Arguments...>) {
    return detail::listed(body(x...));
  } else {
    return body(x...);
  }
}

// f(x...), with f's own parameters as constants of X.
template <class X, class F, class... Arguments>
ADOMIAN_INLINE constexpr auto call_on(F& f, Arguments&... x) {
  auto const parameter = [&]<class G = F>([[maybe_unused]] std::size_t i) ADOMIAN_INLINE_LAMBDA {
    if constexpr (traits_of<G>::takes_parameters) return X(static_cast<G&>(f).parameters[i]);
  };
  return detail::call_body<X, F>(detail::body_of(f), parameter, x...);
}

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

template <class X, std::size_t>
using repeated = X;

template <class F, class... Arguments>
struct result_on {};

template <class F, class X, class... Arguments>
  requires(!traits_of<F>::takes_parameters)
struct result_on<F, X, Arguments...> : std::invoke_result<F&, Arguments&...> {};

template <class F, class X, class... Arguments>
  requires traits_of<F>::takes_parameters
struct result_on<F, X, Arguments...> : std::invoke_result<decltype(body_of(std::declval<F&>())), Arguments&...,
                                                          std::array<X, traits_of<F>::parameters>&> {};

template <class F, class X, class Variables>
struct result_with;

template <class F, class X, std::size_t... I>
struct result_with<F, X, std::index_sequence<I...>> : result_on<F, X, repeated<X, I>...> {};

// A number of variables that is chosen at run time arrives as one std::vector.
template <class F, class X, std::size_t Arity>
struct result_for : result_with<F, X, std::make_index_sequence<Arity>> {};

template <class F, class X>
struct result_for<F, X, dynamic> : result_on<F, X, std::vector<X>> {};

template <class F, class X, std::size_t Arity>
using result_t = std::remove_cvref_t<typename result_for<F, X, Arity>::type>;

// What a callable returned: one value, a fixed number of them, or a vector.
struct result_layout {
  bool valid = true;
  bool single = false;
  std::size_t count = 1;
};

template <class X, class R>
constexpr result_layout layout_of_result(std::type_identity<R> /*result*/) {
  if constexpr (std::is_void_v<R>) {
    return {.valid = false};
  } else if constexpr (operand_of<R, X>) {
    return {.single = true};
  } else if constexpr (foreign_result<R, X>) {
    return {.valid = operand_of<typename result_traits<R>::value_type, X>, .count = result_traits<R>::count};
  } else if constexpr (boost::hana::Foldable<R>::value) {
    return {.count = decltype(boost::hana::length(std::declval<R>()))::value};
  } else {
    return {.valid = false};
  }
}

template <class X, class V, std::size_t Count>
constexpr result_layout layout_of_result(std::type_identity<std::array<V, Count>> /*result*/) {
  return {.valid = operand_of<V, X>, .count = Count};
}

template <class X, class V>
constexpr result_layout layout_of_result(std::type_identity<std::vector<V>> /*result*/) {
  return {.valid = operand_of<V, X>, .count = dynamic};
}

template <class F, class X, std::size_t Arity>
inline constexpr result_layout results_of = layout_of_result<X>(std::type_identity<result_t<F, X, Arity>>{});

// The results and the switches after them. Only a trace tells how many switches there are.
template <class F, class X, std::size_t Arity>
inline constexpr result_layout outputs_of =
    reports_switches<F> ? result_layout{.count = dynamic} : results_of<F, X, Arity>;

template <class F>
constexpr bool check_no_switches() {
  static_assert(!reports_switches<F>,
                "adomian: with_switches is for stream, workspace, and polynomials of a std::vector of components");
  return !reports_switches<F>;
}

// visit(x) on each output in turn. Those of a tuple may be constants of any type.
template <class X, class R, class Visit>
ADOMIAN_INLINE constexpr void for_each_output(R const& result, Visit visit) {
  if constexpr (operand_of<R, X>) {
    visit(result);
  } else if constexpr (requires { result.begin(); }) {
    for (auto const& output : result) visit(output);
  } else {
    boost::hana::for_each(result, visit);
  }
}

// Whether F can be called and its result read. If not, the user gets one error.
template <class F, class X, std::size_t Arity>
constexpr bool check_callable() {
  // Instantiating algebra_of gives the user an error if X cannot take parameters of this type.
  static_assert(algebra<algebra_of<X, typename traits_of<F>::values::value_type>>);
  constexpr bool invocable = requires { typename result_t<F, X, Arity>; };
  static_assert(invocable,
                "adomian: the callable must take one `auto` argument for each variable (and then the parameters, if "
                "any): check the number of its arguments, and write [](auto u) instead of [](double u). If there is "
                "an earlier error in its body, mend that first");
  if constexpr (!makes_graph<X>) check_no_switches<F>();
  if constexpr (invocable) {
    constexpr result_layout outputs = results_of<F, X, Arity>;
    static_assert(outputs.valid, "adomian: the callable must return a value, or a std::array or std::tuple of values");
    static_assert(outputs.count != dynamic || Arity == dynamic,
                  "adomian: with a fixed number of variables, return a std::array or std::tuple, not a std::vector "
                  "or another result whose size is not in its type");
    return outputs.valid && (outputs.count != dynamic || Arity == dynamic);
  }
  return false;
}

}  // namespace ADOMIAN_NAMESPACE::detail

namespace adomian {

// Run-time constants that leave a captureless callable on the unrolled path. It gets them as its last argument.
template <class F, class P, std::size_t Count>
  requires std::is_class_v<F> && (!detail::algebra<P> || detail::acts_as_constant<P>)
constexpr auto with_parameters(F callable, std::array<P, Count> const& parameters) {
  return detail::parameterized<F, P, Count>{std::move(callable), parameters};
}

// The same from a list in braces.
template <class F, class P, std::size_t Count>
  requires std::is_class_v<F> && (!detail::algebra<P> || detail::acts_as_constant<P>)
constexpr auto with_parameters(F callable, P const (&parameters)[Count]) {
  return adomian::with_parameters(std::move(callable), std::to_array(parameters));
}

// The same callable, with more outputs after its own: one for each place where it decides on a branch. Its polynomials
// hold up to the first root of any of those.
template <class F>
  requires std::is_class_v<F> && (!std::is_final_v<typename detail::traits_of<F>::body>)
constexpr auto with_switches(F callable) {
  if constexpr (detail::reports_switches<F>) {
    return callable;
  } else if constexpr (detail::traits_of<F>::takes_parameters) {
    return adomian::with_parameters(adomian::with_switches(std::move(callable.callable)), callable.parameters);
  } else {
    return detail::switching<F>{std::move(callable)};
  }
}

}  // namespace adomian
