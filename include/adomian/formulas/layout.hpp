#pragma once

#include <adomian/formulas/factoring.hpp>
#include <adomian/formulas/factors.hpp>
#include <adomian/formulas/normal_form.hpp>
#include <adomian/printing/functions.hpp>
#include <adomian/printing/phrase.hpp>
#include <adomian/support/fail.hpp>
#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>
#include <tuple>
#include <utility>
#include <vector>

// Arranges a sum as a mathematician would: the order of terms and factors, and what goes below the line.
namespace ADOMIAN_NAMESPACE::detail::formulas {

template <class T>
class layout {
 public:
  explicit layout(normal_form<T>& sums) : sums_(sums) {
    for (id i = 0; i < sums.atom_count(); ++i) has_parameter_e_ |= sums.atom_at(i).op.parameter.text() == "e";
  }

  // Functions that every term has are written once, at the end.
  phrase operator()(sum const& unfactored) {
    sum const s = factoring<T>(sums_)(unfactored);
    term const common{common_functions(s), one};
    if (common.monomial == 0) return of_sum(s);
    phrase const rest = of_sum(sums_.multiply_out(s, sums_.raise(common, -1)));
    phrase const functions = of_term(common).magnitude;
    return {"(" + rest.text + ")*" + text_operand(functions, printing::precedence::product),
            "\\Bigl(" + rest.latex + "\\Bigr)" + latex_further_factor(functions, printing::precedence::product)};
  }

  // Refuses a parameter that the text would not tell from a function.
  void check_names() const {
    for (std::string const& name : parameters_) {
      if (std::find(functions_.begin(), functions_.end(), name) != functions_.end()) {
        refuse_name("adomian: a parameter and a function of the formula print alike: rename one", name);
      }
    }
  }

 private:
  // Characters in all the terms and atoms. A few steps that each use the last twice would otherwise exhaust the memory.
  static constexpr std::size_t max_written = std::size_t{1} << 26U;

  // Factors of equal rank are ordered by their text, so that equal formulas print alike.
  struct placed_factor {
    factor_rank rank;
    phrase written;

    bool operator<(placed_factor const& other) const {
      return std::tie(rank, written.text) < std::tie(other.rank, other.written.text);
    }
  };

  // Terms are in the order of Rach's formula: those with fewest components past u_0 first, then those with the highest.
  struct placed_term {
    // The sort keys: the number of components past u_0, the highest order (negated), the degree in the other factors,
    // and the degree in the parameters (negated).
    std::array<long double, 4> rank{};
    std::vector<placed_factor> above;
    std::string signed_text;
    bool negative = false;
    phrase magnitude;
  };

  // Returns its argument, and counts its characters against max_written.
  phrase counted(phrase made) {
    written_ += made.text.size();
    if (written_ > max_written) fail<std::length_error>("adomian: the formula is too long to print");
    return made;
  }

  // The monomial of the functions that have one and the same positive power in each of several terms.
  id common_functions(sum const& s) {
    id common = 0;
    for (id j = 0; s.size > 1 && j < sums_.length(sums_.term_at(s, 0).monomial); ++j) {
      factor const f = sums_.factor_at(sums_.term_at(s, 0).monomial, j);
      bool shared = sums_.atom_at(f.atom).op.what == kind::function && f.power.value > 0;
      for (id i = 1; shared && i < s.size; ++i)
        shared = sums_.power_in(sums_.term_at(s, i).monomial, f.atom).value == f.power.value;
      if (shared) common = sums_.product(common, f.atom, f.power);
    }
    return common;
  }

  phrase of_operand(sum const& s) { return of_sum(factoring<T>(sums_)(s)); }

  // x is a copy, since writing its operands adds atoms.
  phrase of_atom(atom<T> const x) {
    switch (x.op.what) {
      case kind::group:
        return of_operand(x.a);
      case kind::parameter:
        return printing::identifier(parameters_.emplace_back(x.op.parameter.text()));
      case kind::literal:
        return digits_of(x.op.number);
      case kind::component:
        return component_name(x.op.index, x.op.order);
      case kind::pi:
        return printing::identifier("pi");
      case kind::general:
        return general_derivative(x.op.index, x.op.order);
      default:
        return of_call(x);
    }
  }

  phrase of_call(atom<T> const& x) {
    phrase arguments = of_operand(x.a);
    if (is_rule<rules::pow>(x.op)) return power(arguments, of_operand(x.b), printing::precedence::atom);
    if (x.op.rule->binary) append_item(arguments, of_operand(x.b));
    std::string_view const name = functions_.emplace_back(x.op.name);
    if (has_parameter_e_ && name == "exp") return call({"exp", "\\exp"}, arguments);
    return application(name, arguments, x.op.what == kind::linear);
  }

  // The atom to the magnitude of its power.
  phrase of_factor(factor const& f) {
    atom<T> const& x = sums_.atom_at(f.atom);
    bool const minus_unit = x.op.what == kind::group && sums_.is_number(x.a, -1);
    if (minus_unit && abs(f.power.value) == rational(1, 2)) return printing::imaginary_unit();
    atoms_.resize(sums_.atom_count());
    if (atoms_[f.atom].text.empty()) {
      phrase written = counted(of_atom(x));
      atoms_[f.atom] = std::move(written);
    }
    phrase const& base = atoms_[f.atom];
    auto const [top, bottom] = digits_of(f.power);
    if (bottom.text == "1") return power(base, top);
    if (top.text == "1" && bottom.text == "2") return square_root(base);
    phrase exponent = quotient(top, bottom);
    return power(base, {exponent.text, exponent.text, exponent.in_text});
  }

  static std::vector<phrase> sort_factors(std::vector<placed_factor>& factors) {
    std::sort(factors.begin(), factors.end());
    std::vector<phrase> sorted;
    sorted.reserve(factors.size());
    for (placed_factor const& each : factors) sorted.push_back(each.written);
    return sorted;
  }

  placed_term of_term(term const& t) {
    placed_term result;
    auto& [later_components, minus_highest, degree, minus_parameter_degree] = result.rank;
    std::vector<placed_factor> below;
    for (id j = 0; j < sums_.length(t.monomial); ++j) {
      factor const f = sums_.factor_at(t.monomial, j);
      phrase const written = of_factor(f);
      (f.power.value < 0 ? below : result.above).push_back({rank_of(sums_, f.atom, written.text.size()), written});
      atom<T> const* const component = underlying_component(sums_, f.atom);
      std::uint64_t const order = component == nullptr ? 0 : component->op.order;
      auto const count = static_cast<long double>(fraction{abs(f.power.value)}.floor());
      if (sums_.dependence_at(f.atom).only_parameters()) {
        minus_parameter_degree -= count;
      } else {
        (order == 0 ? degree : later_components) += count;
      }
      minus_highest = std::min(minus_highest, -static_cast<long double>(order));
    }
    auto const [top, bottom] = digits_of(t.coefficient);
    std::vector<phrase> const above = sort_factors(result.above);
    result.magnitude = counted(below.empty() ? multiple(top, bottom, above)
                                             : quotient(product(top, above), product(bottom, sort_factors(below))));
    result.negative = t.coefficient.value < 0;
    phrase with_sign;
    append_term(with_sign, result.negative, result.magnitude);
    result.signed_text = with_sign.text;
    return result;
  }

  phrase of_sum(sum const& s) {
    if (s.size == 0) return printing::word("0");
    std::vector<placed_term> terms;
    terms.reserve(s.size);
    sums_.descend();
    for (id i = 0; i < s.size; ++i) terms.push_back(of_term(sums_.term_at(s, i)));
    sums_.ascend();
    std::sort(terms.begin(), terms.end(), [](placed_term const& a, placed_term const& b) {
      return std::tie(a.rank, a.above, a.signed_text) < std::tie(b.rank, b.above, b.signed_text);
    });
    if (terms.size() == 2 && terms[0].negative && !terms[1].negative) std::swap(terms[0], terms[1]);  // b - a
    phrase result;
    for (placed_term const& each : terms) append_term(result, each.negative, each.magnitude);
    return result;
  }

  normal_form<T>& sums_;
  bool has_parameter_e_ = false;  // then exp is not written as a power of e
  std::vector<phrase> atoms_;     // each is written once
  std::vector<std::string> parameters_;
  std::vector<std::string> functions_;
  std::size_t written_ = 0;
};

}  // namespace ADOMIAN_NAMESPACE::detail::formulas
