#pragma once

#include <adomian/functions/all.hpp>
#include <adomian/scalars/arithmetic.hpp>
#include <adomian/scalars/classify.hpp>
#include <adomian/support/fail.hpp>
#include <adomian/trace/graph.hpp>
#include <bit>
#include <cstdint>
#include <stdexcept>
#include <type_traits>
#include <utility>

namespace ADOMIAN_NAMESPACE::detail {

// The graph that this thread is tracing at run time, for constants that must join it before they meet a variable.
template <class T>
graph<T>*& open_graph() {
  thread_local graph<T>* open = nullptr;
  return open;
}

namespace rules {

// |x|, but at least 1 and never infinite.
struct scale_of {
  template <class T>
  static constexpr T value(T const& x) {
    auto const at_least_one = []<class C>(C const& c) {
      return C(magnitude(c) > 1 && is_finite(c) ? magnitude(c) : 1);
    };
    return detail::transform_elements(at_least_one, x);
  }
};

}  // namespace rules

// The value that a callable gets while it is traced. It is a handle to a node, and each operation on it adds nodes to
// the graph. A scalar constant stays outside the graph until it meets a node, so that operations on constants alone are
// folded.
//
// Every operator and function ends in apply(). The rule then builds its result from the other static members.
template <class T>
class traced : public algebra_base<traced<T>, T> {
  using scalar = scalar_t<T>;

 public:
  constexpr traced() : traced(0) {}
  constexpr traced(graph<T>& owner, node_id id) : graph_(&owner), id_(id) {}

  template <constant_for<T> V>
    requires(!shaped_constant_for<V, T>)
  constexpr traced(V const& v) : value_(to_scalar<scalar>(v)) {
    if constexpr (std::is_arithmetic_v<scalar>) {
      note_if_exact(value_);
    } else if constexpr (std::is_arithmetic_v<V>) {
      note_if_exact(v);
    }
  }

  template <shaped_constant_for<T> V>
  constexpr traced(V const& v) : traced(field(open(), v)) {}

  template <class Rule, class... Operands>
  static constexpr traced apply(Rule const& rule, Operands const&... operands) {
    check_exactness<Rule, T>();
    graph<T>* owner = nullptr;
    (find_owner(owner, operands), ...);
    return record(rule, owner, as_traced(owner, operands)...);
  }

  // record() in trace/trace.hpp makes the callable's arguments with from(), and reads its outputs with result(). Here
  // both are the identity. They convert in expansion<T>, the other type that a callable is traced on.
  static constexpr traced from(traced const& x) { return x; }
  [[nodiscard]] constexpr traced result() const { return *this; }

  // A constant that may change after the trace. So it is not simplified, nor merged with an equal one.
  template <constant_for<T> V>
  static constexpr traced settable(graph<T>& owner, V const& v) {
    ++owner.settable_parameters;
    traced result(v);
    result.is_known_ = false;
    return {owner, result.id(owner)};
  }

  [[nodiscard]] constexpr bool is_constant() const { return graph_ == nullptr || at().constant; }
  [[nodiscard]] constexpr bool is(traced const& other) const {
    return graph_ != nullptr && graph_ == other.graph_ && id_ == other.id_;
  }

  // Whether it is a constant outside the graph whose value a double holds exactly.
  [[nodiscard]] constexpr bool is_known() const { return is_known_; }
  [[nodiscard]] constexpr double known() const { return known_; }
  [[nodiscard]] constexpr bool equals(double x) const { return is_known_ && known_ == x; }

  template <class... Primitives>
  [[nodiscard]] constexpr bool is_a() const {
    return graph_ != nullptr && ((at().op == code<Primitives>) || ...);
  }

  // This value's node in `owner`. A constant becomes a literal.
  [[gnu::noinline]] constexpr node_id id(graph<T>& owner) const {
    if (graph_ == &owner) return id_;
    if (graph_ != nullptr) fail<std::invalid_argument>("adomian: a traced value was kept from another call");
    auto const bits = std::bit_cast<std::uint64_t>(known_);
    auto const slot = static_cast<std::uint32_t>(owner.literals.size());
    node const literal{
        code<primitives::literal>, true, 0, slot, {static_cast<node_id>(bits), static_cast<node_id>(bits >> 32U)}};
    node_id const found = is_known_ ? owner.intern(literal) : owner.append(literal);
    if (owner.nodes[found].payload == slot) owner.literals.push_back(value_);
    return found;
  }

  // A node of this primitive.
  template <class Primitive, class... Operands>
  static constexpr traced emit(Operands const&... operands) {
    return make<Primitive>(owner_of(operands...), 0, operands...);
  }

  // The constant Rule::value(x_0, ...).
  template <class Rule, class... Rest>
  static constexpr traced call(traced const& x, Rest const&... rest) {
    graph<T>& owner = owner_of(x, rest...);
    std::uint32_t const function = owner.function_number(entry<Rule, T, 1 + sizeof...(Rest)>);
    traced const both[] = {head(x), head(rest)...};
    return make<primitives::call>(owner, function, both[0], both[sizeof...(Rest)]);
  }

  // The constant 1 / x_0. If that is infinite in a constant expression, the error names Rule.
  template <class Rule>
  static constexpr traced inverse(traced const& x) {
    return make<primitives::inverse>(*x.graph_, x.graph_->function_number(singularity_entry<Rule, T>), head(x));
  }

  // Derivative m of a special function at the series x, for a Rule that gives all its Taylor coefficients. The constant
  // p is the function's other argument, such as the order of a Bessel function.
  template <class Rule>
  static constexpr traced substitute(traced const& x, traced const& p, traced const& m) {
    graph<T>& owner = owner_of(x, p, m);
    traced const argument = series(x, owner);
    traced const y = make<primitives::substitute>(owner, owner.function_number(substitution_entry<Rule, T>), argument,
                                                  head(p), head(m));
    if (saturates<Rule> && owner.derivative_depth == 0) owner.saturating_calls.push_back({argument.id_, y.id_});
    return y;
  }

  // The *head* of a series is its order 0, as a constant. Some primitives have it as an operand already.
  [[gnu::noinline]] static constexpr traced head(traced const& x) {
    if (x.is_constant()) return x;
    bool const given =
        x.template is_a<primitives::rebase, primitives::unweighted, primitives::root, primitives::power>();
    return given ? x.operand(1) : emit<primitives::head>(x);
  }

  // The series x with another order 0.
  [[gnu::noinline]] static constexpr traced with_head(traced const& x, traced const& value) {
    if (x.is_constant()) return value;
    return emit<primitives::rebase>(x.template is_a<primitives::rebase>() ? x.operand(0) : x, value);
  }

  static constexpr traced scale_of([[maybe_unused]] traced const& x) {
    if constexpr (floating_number<T>) return call<rules::scale_of>(x);
    return 1;
  }

  // λ x', whose coefficients are k x_k.
  [[gnu::noinline]] static constexpr traced weighted(traced const& x) {
    if (x.template is_a<primitives::unweighted>()) return x.operand(0);
    return emit<primitives::weighted>(x.template is_a<primitives::rebase>() ? x.operand(0) : x);
  }

  // x as a series, with zeros past order 0 if it is a constant.
  [[gnu::noinline]] static constexpr traced series(traced const& x, graph<T>& owner) {
    return x.is_constant() ? make<primitives::lift>(owner, 0, x) : x;
  }

  // The same, in the graph of `beside` if x is in none.
  static constexpr traced series(traced const& x, traced const& beside) { return series(x, owner_of(x, beside)); }

  // The chain rule: the y with y_0 = value and y' = x' slope(y). The slope is traced once y has its node, so that it
  // can use y, or a function whose own slope uses y.
  template <class Rule, class Slope>
  static constexpr traced integrate(traced const& value, traced const& x, Slope slope) {
    graph<T>& owner = owner_of(value, x);
    traced const w = weighted(x);
    // set_slope() may give the chain node -w as its operand, and an operand must come before its node.
    node_id const minus_w = (-w).id_;
    if (node_id const marker = find_or_mark_integral(owner, value.id_, w.id_, 0); marker != none) {
      return {owner, marker + 2};  // the marker, the chain, and then y
    }
    traced const sum(owner, owner.append({code<primitives::chain>, false, unbounded, 0, {w.id_}}));
    traced y = emit<primitives::unweighted>(sum, value);
    if (saturates<Rule> && owner.derivative_depth == 0) owner.saturating_calls.push_back({x.id_, sum.id_});
    enter_derivative(owner);
    traced const factor = series(slope(y), owner);
    --owner.derivative_depth;
    set_slope(sum, minus_w, factor, singularity_entry<Rule, T>);
    return y;
  }

  // The same for y' = a' slopes(y)[0] + b' slopes(y)[1], where a or b may be a constant.
  template <class Rule, class Slopes>
  static constexpr traced integrate(traced const& value, traced const& a, traced const& b, Slopes slopes) {
    graph<T>& owner = owner_of(value, a, b);
    traced const operands[] = {a, b};
    node_id const w[] = {a.is_constant() ? none : weighted(a).id_, b.is_constant() ? none : weighted(b).id_};
    bool const both = w[0] != none && w[1] != none;
    if (node_id const marker = find_or_mark_integral(owner, value.id_, w[0], w[1]); marker != none) {
      return {owner, marker + (both ? 4 : 2)};  // with both, a second chain and a sum come before y
    }
    traced sum;
    node_id chains[] = {none, none};
    for (std::size_t i = 0; i < 2; ++i) {
      if (w[i] == none) continue;
      chains[i] = owner.append({code<primitives::chain>, false, unbounded, 0, {w[i]}});
      sum = sum + traced(owner, chains[i]);
      if (saturates<Rule> && owner.derivative_depth == 0)
        owner.saturating_calls.push_back({operands[i].id_, chains[i]});
    }
    traced y = emit<primitives::unweighted>(sum, value);
    enter_derivative(owner);
    auto const factors = slopes(y);
    --owner.derivative_depth;
    for (std::size_t i = 0; i < 2; ++i) {
      if (w[i] == none) continue;
      node_id const factor = series(factors[i], owner).id(owner);
      owner.nodes[chains[i]].operand[1] = factor;
    }
    return y;
  }

  // Notes that the power x^p has no exact value in T. The error comes when the trace is finished, so that it can be a
  // static_assert for a trace at compile time.
  static constexpr void refuse_truncation(traced const& x, traced const& p) { owner_of(x, p).truncates = true; }

 private:
  [[nodiscard]] constexpr node const& at() const { return graph_->nodes[id_]; }
  [[nodiscard]] constexpr traced operand(std::size_t i) const { return {*graph_, at().operand[i]}; }

  // Finds common subexpressions among the results of integrate(), which also ends the recursion from sin to cos and
  // back. A chain node cannot be hashed, because its slope is traced after it. So each integral begins with a marker
  // node, a `gather` that nothing computes, whose operands are the integral's value at order 0 and its weighted
  // arguments. Returns the marker of an equal integral. If there is none, it adds the marker and returns `none`.
  static constexpr node_id find_or_mark_integral(graph<T>& owner, node_id value, node_id first, node_id second) {
    std::size_t const size = owner.nodes.size();
    node_id const marker = owner.intern({code<primitives::gather>, true, 0, 0, {value, first, second}});
    return marker < size ? marker : none;
  }

  // Gives the chain node `sum` its late operand.
  [[gnu::noinline]] static constexpr void set_slope(traced const& sum, node_id minus_w, traced const& slope,
                                                    function_entry<T> const& singularity) {
    graph<T>& owner = *sum.graph_;
    node chain = sum.at();
    chain.operand[1] = slope.id(owner);
    if (slope.template is_a<primitives::negate>()) {
      // The slope is on the critical path from one order to the next and w is not, so the negation moves to w.
      chain.operand[0] = minus_w;
      chain.operand[1] = slope.operand(0).id_;
    } else if (slope.template is_a<primitives::quotient>() && slope.operand(0).template is_a<primitives::lift>()) {
      // A slope c / b takes one convolution instead of two.
      traced const divisor = slope.operand(1);
      chain.op = code<primitives::chain_quotient>;
      chain.operand[1] = divisor.id_;
      chain.operand[2] = make<primitives::inverse>(owner, owner.function_number(singularity), head(divisor)).id_;
      chain.operand[3] = slope.operand(0).operand(0).id_;
    }
    owner.nodes[sum.id_] = chain;
  }

  static constexpr void enter_derivative(graph<T>& owner) {
    constexpr std::size_t deepest = 32;  // the library's own rules need a few
    if (++owner.derivative_depth > deepest) {
      fail<std::invalid_argument>("adomian: a function's derivative keeps asking for new functions or arguments");
    }
  }

  // A constant that a double holds exactly can be merged and simplified.
  template <class V>
  constexpr void note_if_exact(V v) {
    if constexpr (std::is_integral_v<V>) {
      is_known_ = static_cast<long double>(v) > -0x1p53L && static_cast<long double>(v) < 0x1p53L;
    } else {
      is_known_ = magnitude(static_cast<long double>(v)) <= 0x1p1023L && static_cast<V>(static_cast<double>(v)) == v;
    }
    if (is_known_) known_ = static_cast<double>(v);
  }

  static graph<T>& open() {
    if (open_graph<T>() == nullptr) fail<std::invalid_argument>("adomian: a traced value was made outside a call");
    return *open_graph<T>();
  }

  // Sets `owner` to the graph of the operand, if it has one.
  template <class V>
  static constexpr void find_owner(graph<T>*& owner, [[maybe_unused]] V const& operand) {
    if constexpr (algebra<V>) {
      if (operand.graph_ != nullptr) owner = operand.graph_;
    }
  }

  template <class... Operands>
  static constexpr graph<T>& owner_of(Operands const&... operands) {
    graph<T>* owner = nullptr;
    (find_owner(owner, operands), ...);
    return owner != nullptr ? *owner : open();
  }

  // An operand as a traced value. A field joins the graph at once.
  template <class V>
  static constexpr traced as_traced([[maybe_unused]] graph<T>*& owner, V const& v) {
    if constexpr (shaped_constant_for<V, T>) {
      if (owner == nullptr) owner = &open();
      return field(*owner, v);
    } else {
      return v;
    }
  }

  static constexpr run_time_payloads<T>& payloads(graph<T>& owner) {
    if (owner.payloads == nullptr) fail<std::logic_error>("adomian: this callable can only be traced at run time");
    return *owner.payloads;
  }

  template <class V>
  static constexpr traced field(graph<T>& owner, V const& v) {
    auto& fields = payloads(owner).fields;
    fields.push_back(v);
    return make<primitives::field>(owner, static_cast<std::uint32_t>(fields.size() - 1));
  }

  // `owner` is null if all the operands are constants outside the graph. It is a reference, so that it is read only
  // after as_traced() may have set it.
  template <class Rule, class... Rest>
  [[gnu::noinline]] static constexpr traced record(Rule const& rule, graph<T>* const& owner, traced const& x,
                                                   Rest const&... rest) {
    if constexpr (lookup_rule<Rule>) {
      return owner == nullptr ? traced(rule(x.value_)) : map(rule, head(x));
    } else if constexpr (linear_rule<Rule>) {
      return map(rule, x);
    } else {
      if constexpr (!std::is_same_v<Rule, rules::pow> || !exact_number<T>) {
        if (owner == nullptr) return detail::number_value<Rule>(x.value_, rest.value_...);
      } else {
        // An exact type has only whole powers. Any other goes into the graph, which reports it.
        if (owner == nullptr && (rest.is_known_ && ...) && (is_small_integer(rest.known_) && ...)) {
          if (!integer_number<T> || ((rest.known_ >= 0) && ...)) return Rule::expand(x, rest...);
        }
      }
      if constexpr (std::is_same_v<Rule, rules::pow> && !testable_number<T>) {
        if (((rest.graph_ != nullptr && rest.is_constant()) && ...)) owner->has_unknown_exponent = true;
      }
      if constexpr (expands<Rule, traced, Rest...>) {
        return Rule::expand(x, rest...);
      } else {
        traced const value = call<Rule>(x);
        if (x.is_constant()) return value;
        auto const slope = [&](traced const& y) { return derivative_of<Rule>(x, y); };
        return within_domain<Rule>(integrate<Rule>(value, x, slope));
      }
    }
  }

  // A linear operator, which acts on each coefficient.
  template <class Rule>
  static constexpr traced map(Rule const& rule, traced const& x) {
    if constexpr (requires { Rule::keeps_reals; }) {
      if (x.graph_ == nullptr) return rule(x.value_);
      if constexpr (!complex_number<scalar> && !custom_conjugate<scalar>) return Rule::keeps_reals ? x : traced(0);
    }
    graph<T>& owner = owner_of(x);
    if constexpr (requires { requires !Rule::stateless; }) {
      auto& operators = payloads(owner).operators;
      operators.push_back(owned_function<T>::of(rule));
      return make<primitives::map_owned>(owner, static_cast<std::uint32_t>(operators.size() - 1), x);
    } else {
      return make<primitives::map>(owner, owner.function_number(entry<Rule, T, 1>), x);
    }
  }

  template <class Primitive, class... Operands>
  static constexpr traced make(graph<T>& owner, std::uint32_t payload, Operands const&... operands) {
    return {owner, owner.make({code<Primitive>, false, 0, payload, {operands.id(owner)...}})};
  }

  graph<T>* graph_ = nullptr;  // null for a constant, which is value_
  node_id id_ = 0;
  bool is_known_ = false;
  double known_ = 0;
  scalar value_{};
};

}  // namespace ADOMIAN_NAMESPACE::detail
