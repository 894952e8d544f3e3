#pragma once

#include <ginac/ginac.h>

#include <adomian/adapters/ginac/monomial.hpp>
#include <adomian/adapters/ginac/symbols.hpp>
#include <algorithm>
#include <array>
#include <cstddef>
#include <map>
#include <sstream>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

// GiNaC orders terms by their addresses. This printer gives the same text at every run, with rising powers.
namespace ADOMIAN_NAMESPACE::detail::closed_forms {

// Both notations are made at once, and sorted by the text, so that they agree in their order.
struct printed {
  std::string text;
  std::string latex;

  friend printed operator+(printed const& a, printed const& b) { return {a.text + b.text, a.latex + b.latex}; }
};

inline printed print(ex const& e);

inline printed print_by_ginac(ex const& e) {
  std::ostringstream text;
  std::ostringstream latex;
  text << e;
  latex << GiNaC::latex << e;
  return {e.is_equal(GiNaC::Pi) ? "pi" : text.str(), latex.str()};
}

inline printed bracketed(printed const& p) { return printed{"(", "\\left("} + p + printed{")", "\\right)"}; }

inline printed joined(std::vector<printed> const& parts, printed const& between) {
  printed result;
  for (printed const& each : parts) result = result.text.empty() ? each : result + between + each;
  return result;
}

inline printed function_name(std::string const& name) {
  static std::map<std::string, printed> const special{{"tgamma", {"gamma", "\\Gamma"}},
                                                      {"log", {"log", "\\ln"}},
                                                      {"asin", {"asin", "\\arcsin"}},
                                                      {"acos", {"acos", "\\arccos"}},
                                                      {"atan", {"atan", "\\arctan"}},
                                                      {"sin", {"sin", "\\sin"}},
                                                      {"cos", {"cos", "\\cos"}},
                                                      {"tan", {"tan", "\\tan"}},
                                                      {"sec", {"sec", "\\sec"}},
                                                      {"sinh", {"sinh", "\\sinh"}},
                                                      {"cosh", {"cosh", "\\cosh"}},
                                                      {"tanh", {"tanh", "\\tanh"}},
                                                      {"csgn", {"sign", "\\mathop{\\mathrm{sgn}}\\nolimits"}}};
  if (auto const found = special.find(name); found != special.end()) return found->second;
  std::string escaped;
  for (char const c : name) escaped += c == '_' ? "\\_" : std::string(1, c);
  return {name, "\\mathop{\\mathrm{" + escaped + "}}\\nolimits"};
}

inline bool is_simple(ex const& e) { return is_a<GiNaC::symbol>(e) || is_a<GiNaC::constant>(e) || is_natural(e); }

inline printed superscript(ex const& exponent) {
  if (exponent.is_equal(1)) return {};
  printed const p = print(exponent);
  return {"^" + (is_simple(exponent) ? p : bracketed(p)).text, "^{" + p.latex + "}"};
}

inline printed print_call(std::string const& name, GiNaC::exvector const& arguments, ex const& exponent) {
  std::vector<printed> list;
  for (ex const& each : arguments) list.push_back(print(each));
  printed const f = function_name(name);
  printed const inside = joined(list, {", ", ", "});
  printed const up = superscript(exponent);
  std::string const latex = name == "conjugate" ? "\\overline{" + inside.latex + "}" + up.latex
                            : name == "abs"     ? "\\left|" + inside.latex + "\\right|" + up.latex
                                                : f.latex + up.latex + bracketed(inside).latex;
  return {f.text + bracketed(inside).text + up.text, latex};
}

inline bool is_plain_call(ex const& e) { return GiNaC::is_exactly_a<GiNaC::function>(e); }

inline printed print_power(ex const& base, ex const& exponent) {
  if (base.is_equal(euler())) return {"exp(" + print(exponent).text + ")", "e" + superscript(exponent).latex};
  if (exponent.is_equal(numeric(1, 2))) return printed{"sqrt(", "\\sqrt{"} + print(base) + printed{")", "}"};
  if (is_plain_call(base) && !is_call<GiNaC::exp_SERIAL>(base)) {
    return print_call(ex_to<GiNaC::function>(base).get_name(), {base.begin(), base.end()}, exponent);
  }
  bool const ours =
      is_sum(base) || is_a<GiNaC::mul>(base) || is_a<GiNaC::power>(base) || is_a<numeric>(base) || is_plain_call(base);
  printed const p = ours ? print(base) : print_by_ginac(base);
  return (ours && !is_simple(base) ? bracketed(p) : p) + superscript(exponent);
}

// The size of an exponent with 1 for each symbol, to sort by.
inline numeric weight(ex const& e) {
  if (is_a<numeric>(e)) return ex_to<numeric>(e).real() + ex_to<numeric>(e).imag();
  numeric result = is_sum(e) ? 0 : 1;
  for (ex const& each : e) {
    if (is_sum(e)) result += weight(each);
    if (is_a<GiNaC::mul>(e) && !is_sum(each)) result *= weight(each);
  }
  return result;
}

inline bool has_minus(numeric const& n) { return n.csgn() < 0; }

// A term as it is printed: the factors above and below the line, and what it is sorted by.
class term_layout {
 public:
  explicit term_layout(ex const& term) {
    monomial m(term);
    coefficient_ = m.coefficient;
    take_secants<GiNaC::cosh_SERIAL>(m, "sech", "tanh", [](ex const& a) -> ex { return GiNaC::sinh(a); });
    take_secants<GiNaC::cos_SERIAL>(m, "sec", "tan", [](ex const& a) -> ex { return GiNaC::sin(a); });
    for (auto const& [base, exponent] : m.powers) {
      if (!exponent.is_zero()) take(is_sum(base) && is_integer(exponent) ? primitive(base, exponent) : base, exponent);
    }
    std::ranges::sort(factors_, {}, [](factor const& f) { return std::tie(f.rank, f.shown.text); });
    for (factor const& each : factors_) name_ += (each.below ? "/" : "*") + each.shown.text;
  }

  static std::vector<term_layout> sorted(ex const& sum) {
    std::vector<term_layout> result;
    for (ex const& each : terms_of(sum)) result.emplace_back(each);
    std::sort(result.begin(), result.end(), [](term_layout const& a, term_layout const& b) {
      for (std::size_t i = 0; i < a.sizes_.size(); ++i) {
        if (a.sizes_[i] != b.sizes_[i]) return a.sizes_[i] < b.sizes_[i];
      }
      return a.name_ < b.name_;
    });
    return result;
  }

  [[nodiscard]] bool negative() const { return has_minus(coefficient_); }

  [[nodiscard]] printed without_sign() const {
    numeric const size = negative() ? -coefficient_ : coefficient_;
    std::vector<printed> above = print_whole(size.numer());
    std::vector<printed> below = print_whole(size.denom());
    for (factor const& each : factors_) (each.below ? below : above).push_back(each.shown);
    printed const top = above.empty() ? printed{"1", "1"} : print_product(above);
    if (below.empty()) return top;
    printed const bottom = print_product(below);
    return {top.text + "/" + (below.size() > 1 ? bracketed(bottom) : bottom).text,
            "\\frac{" + top.latex + "}{" + bottom.latex + "}"};
  }

 private:
  enum class kind : unsigned char { number, parameter, variable, exponential, call, sum };

  enum : unsigned char { power_of_t, degree_in_t, frequency_in_t, degree, frequency };

  struct factor {
    kind rank;
    bool below;
    printed shown;
  };

  static kind kind_of(ex const& base) {
    if (base.is_equal(euler())) return kind::exponential;
    if (is_a<numeric>(base)) return kind::number;
    if (!is_simple(base)) return is_sum(base) ? kind::sum : kind::call;
    return std::ranges::any_of(axes, [&](auto* v) { return base.is_equal(*v); }) ? kind::variable : kind::parameter;
  }

  static printed print_product(std::vector<printed> factors) {
    for (std::size_t i = 1; i < factors.size(); ++i) {  // 2·3^t
      if (char const c = factors[i].latex[0]; c >= '0' && c <= '9') factors[i].latex.insert(0, "\\cdot ");
    }
    return joined(factors, {"*", " "});
  }

  // The factors of a Gaussian integer that is not negative.
  static std::vector<printed> print_whole(numeric const& n) {
    std::vector<printed> result;
    if (n.is_real()) {
      if (n != 1) result.push_back(print_by_ginac(n));
    } else if (n.real().is_zero()) {
      (result = print_whole(n.imag())).push_back({"I", "i"});
    } else {
      printed const sign = n.imag() < 0 ? printed{" - ", " - "} : printed{" + ", " + "};
      result.push_back(bracketed(print_by_ginac(n.real()) + sign + print(GiNaC::I * GiNaC::abs(n.imag()))));
    }
    return result;
  }

  // The sum with whole coefficients that share no factor, the first of them positive.
  ex primitive(ex const& sum, ex const& exponent) {
    std::vector<term_layout> const parts = sorted(sum);
    numeric top = 0;
    numeric bottom = 1;
    for (term_layout const& each : parts) {
      top = GiNaC::gcd(top, GiNaC::gcd(each.coefficient_.numer().real(), each.coefficient_.numer().imag()));
      bottom = GiNaC::lcm(bottom, each.coefficient_.denom());
    }
    numeric content = top / bottom;
    if (parts[0].coefficient_.real().is_zero()) content *= GiNaC::I;
    if (has_minus(parts[0].coefficient_ / content)) content = -content;
    coefficient_ *= content.power(ex_to<numeric>(exponent));
    return sum / content;
  }

  void take(ex const& base, ex const& exponent) {
    bool const below = !base.is_equal(euler()) && is_a<numeric>(exponent) && has_minus(ex_to<numeric>(exponent));
    factors_.push_back({kind_of(base), below, print_power(base, below ? -exponent : exponent)});
    if (base.is_equal(ginac::t)) {
      sizes_[power_of_t] = weight(exponent);
    } else if (!is_sum(base)) {
      bool const depends_on_t = base.has(ginac::t) || exponent.has(ginac::t);
      sizes_[depends_on_t ? degree_in_t : degree] += GiNaC::abs(weight(exponent));
      if (is_plain_call(base)) sizes_[depends_on_t ? frequency_in_t : frequency] += GiNaC::abs(weight(base.op(0)));
    }
  }

  // GiNaC has no sech, so sech² tanh is held as sinh / cosh³.
  template <class Cosine>
  void take_secants(monomial& m, char const* secant, char const* tangent, ex (*sine)(ex const&)) {
    for (auto& [base, exponent] : m.powers) {
      if (!is_call<Cosine>(base) || !is_natural(-exponent) || exponent.is_zero()) continue;
      sizes_[base.has(ginac::t) ? degree_in_t : degree] -= weight(exponent);
      if (ex const partner = sine(base.op(0)); m.exponent_of(partner).is_equal(1)) {
        factors_.push_back({kind::call, false, print_call(tangent, {base.op(0)}, 1)});
        m.powers[partner] = 0;
        exponent += 1;
      }
      if (!exponent.is_zero()) factors_.push_back({kind::call, false, print_call(secant, {base.op(0)}, -exponent)});
      exponent = 0;
    }
  }

  numeric coefficient_;
  std::vector<factor> factors_;
  std::array<numeric, frequency + 1> sizes_;
  std::string name_;
};

inline printed print(ex const& e) {
  printed result;
  for (term_layout const& each : term_layout::sorted(e)) {
    char const* const sign = result.text.empty() ? (each.negative() ? "-" : "") : each.negative() ? " - " : " + ";
    result = result + printed{sign, sign} + each.without_sign();
  }
  return result.text.empty() ? printed{"0", "0"} : result;
}

inline bool starts_with_minus(ex const& e) { return !e.is_zero() && term_layout::sorted(e)[0].negative(); }

}  // namespace ADOMIAN_NAMESPACE::detail::closed_forms
