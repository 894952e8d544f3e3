#pragma once

#include <adomian/functions/algebra.hpp>
#include <adomian/primitives/guards.hpp>
#include <adomian/primitives/rach.hpp>
#include <adomian/trace/traced.hpp>

namespace ADOMIAN_NAMESPACE::detail {

// What a callable is traced on for method::partition. A value is a smooth function N of one series u, its *source*. It
// is held as the Taylor coefficients N^(k)(u_0) / k!, which are those of N(u_0 + λ). Rach's formula turns them into the
// Adomian polynomials of N(u) only when those are needed: at an output, at a function such as abs that is not smooth,
// or where two sources meet. The result is then a source itself.
template <class T>
class expansion : public algebra_base<expansion<T>, T> {
 public:
  constexpr expansion() = default;

  template <constant_for<T> V>
  constexpr expansion(V const& v) : taylor_(v) {}

  static constexpr expansion from(traced<T> const& x) {
    return x.is_constant() ? expansion(x, 0) : expansion(emit<primitives::seed>(x), x);
  }

  [[nodiscard]] constexpr traced<T> result() const {
    if (taylor_.is_constant()) return taylor_;
    return taylor_.template is_a<primitives::seed>() ? source_ : emit<primitives::compose>(taylor_, source_);
  }

  template <class Rule, class... Operands>
  static constexpr expansion apply(Rule const& rule, Operands const&... operands) {
    if constexpr (!nonsmooth_rule<Rule>) {
      if (traced<T> source; (shares_source(source, operands) && ...)) {
        auto const taylor = traced<T>::apply(rule, taylor_of(operands)...);
        // A power may have a zero base. Then a derivative can be infinite although the polynomial of that order is not.
        if (!taylor.template is_a<primitives::guard_power, primitives::guard_exponent>()) return {taylor, source};
      }
    }
    return from(traced<T>::apply(rule, result_of(operands)...));
  }

 private:
  constexpr expansion(traced<T> const& taylor, traced<T> const& source) : taylor_(taylor), source_(source) {}

  // Whether the operand is a constant or has this source. The first operand that is no constant sets the source.
  static constexpr bool shares_source(traced<T>& /*source*/, auto const& /*constant*/) { return true; }
  static constexpr bool shares_source(traced<T>& source, expansion const& x) {
    if (x.taylor_.is_constant()) return true;
    if (source.is_constant()) source = x.source_;
    return source.is(x.source_);
  }

  static constexpr auto const& taylor_of(auto const& constant) { return constant; }
  static constexpr traced<T> const& taylor_of(expansion const& x) { return x.taylor_; }
  static constexpr auto const& result_of(auto const& constant) { return constant; }
  static constexpr traced<T> result_of(expansion const& x) { return x.result(); }

  traced<T> taylor_;
  traced<T> source_;
};

}  // namespace ADOMIAN_NAMESPACE::detail
