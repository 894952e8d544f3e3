#pragma once

#include <adomian/formulas/normal_form.hpp>
#include <adomian/formulas/notation.hpp>
#include <adomian/support/fail.hpp>
#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace adomian::detail::formulas {

// Writes a sum as text or as LaTeX.
template <class T>
class printer {
  using text = std::string;

 public:
  printer(normal_form<T>& space, bool latex) : space_(space), latex_(latex) {}

  // Functions that every term has are written once, at the end.
  text operator()(sum const& s) {
    id common = 0;
    for (id j = 0; s.size > 1 && j < space_.length(space_.term_at(s, 0).monomial); ++j) {
      factor const f = space_.factor_at(space_.term_at(s, 0).monomial, j);
      if (space_.atom_at(f.atom).is.what != kind::function || f.power.value < 0) continue;
      id sharing = 0;
      for (id i = 0; i < s.size; ++i) {
        for (id k = 0, monomial = space_.term_at(s, i).monomial; k < space_.length(monomial); ++k) {
          factor const other = space_.factor_at(monomial, k);
          if (other.atom == f.atom && other.power.value == f.power.value) ++sharing;
        }
      }
      if (sharing == s.size) common = space_.product(common, space_.monomial(f.atom, f.power));
    }
    if (common == 0) return write(s);
    text const inside = write(space_.multiply_out(s, space_.raise({common, one}, -1)));
    text const outside = write(term{common, one}).second;
    return latex_ ? "\\Bigl(" + inside + "\\Bigr) " + outside : "(" + inside + ")*" + outside;
  }

 private:
  // Pieces are put in the order of their keys.
  using piece = std::pair<text, text>;

  // Of one length for every n, so that text sorts as numbers do.
  static text key(std::int64_t n) { return std::to_string(5'000'000'000 + n % 1'000'000'000); }

  [[nodiscard]] text bracket(text const& s) const {
    return latex_ && s.find("\\frac") != text::npos ? "\\left(" + s + "\\right)" : "(" + s + ")";
  }

  // The one atom that s is, if it is one.
  [[nodiscard]] atom<T> const* lone(sum const& s) const {
    if (s.size != 1) return nullptr;
    term const t = space_.term_at(s, 0);
    if (!t.coefficient.is(1) || space_.length(t.monomial) != 1) return nullptr;
    factor const f = space_.factor_at(t.monomial, 0);
    return f.power.is(1) ? &space_.atom_at(f.atom) : nullptr;
  }

  // The component under any conjugates and linear operators.
  [[nodiscard]] atom<T> const* core(atom<T> const* x) const {
    while (x != nullptr && x->is.what == kind::linear) x = lone(x->a);
    return x != nullptr && x->is.what == kind::component ? x : nullptr;
  }

  // s as the base or the exponent of a power.
  text operand(sum const& s) {
    text const plain = write(s);
    bool const digits = plain.find_first_not_of("0123456789.") == text::npos;
    return digits || (lone(s) != nullptr && lone(s)->is.what == kind::component) ? plain : bracket(plain);
  }

  text general(label<T> const& is) {
    text orders;
    text arguments;
    for (id i = 0; i < is.index; ++i) {
      orders += (i == 0 ? "" : latex_ ? "," : "_") + std::to_string(is.order >> (8 * i) & 255U);
      arguments += (i == 0 ? "" : ", ") + component_name(i, 0, latex_);
    }
    if (!latex_) return "N" + orders + bracket(arguments);
    bool const primes = is.order == 0 || (is.index == 1 && is.order <= 3);
    return "N" + (primes ? text(is.order, '\'') : "^{(" + orders + ")}") + bracket(arguments);
  }

  // `power` is the exponent as it follows a base, or empty.
  text applied(atom<T> const& x, text const& power) {
    std::string_view const rule = x.is.name;
    auto const raised = [&](text const& s) { return power.empty() ? s : bracket(s) + power; };
    if (rule == "pow" && x.is.rule->binary) {
      return raised(operand(x.a) + (latex_ ? "^{" + write(x.b) + "}" : "^" + operand(x.b)));
    }
    text const inside = write(x.a) + (x.is.rule->binary ? ", " + write(x.b) : "");
    text const name = function_name(rule, latex_);
    if (!latex_) return name + bracket(inside) + power;
    bool const bare = lone(x.a) != nullptr && core(lone(x.a)) != nullptr;
    if (rule == "exp") return raised("e^{" + inside + "}");
    if (rule == "abs") return "\\left|" + inside + "\\right|" + power;
    if (rule == "cbrt") return raised("\\sqrt[3]{" + inside + "}");
    if (rule == "conj") return "\\overline{" + inside + "}" + power;
    if (name.starts_with("\\partial") && bare) return raised(name + " " + inside);
    return x.is.what == kind::linear ? name + bracket(inside) + power : name + power + bracket(inside);
  }

  // x^|p|.
  text write(atom<T> const& x, fraction const& p) {
    auto const [top, bottom] = spell(p);
    text const exponent = bottom == "1" ? top : top + "/" + bottom;
    bool const root = exponent == "1/2";
    text const power = exponent == "1" || root ? ""
                       : latex_                ? "^{" + exponent + "}"
                                               : "^" + (bottom == "1" ? exponent : bracket(exponent));
    text s;
    if (x.is.what == kind::group) {
      if (root && space_.is_number(x.a) && space_.number_in(x.a).is(-1)) return latex_ ? "i" : "I";
      s = root ? write(x.a) : operand(x.a) + power;
    } else if (x.is.what == kind::literal) {
      s = spell(x.is.number, latex_);
      if (!power.empty()) s = (s.find_first_of("e^") == text::npos ? s : bracket(s)) + power;
    } else if (x.is.what == kind::component) {
      s = component_name(x.is.index, x.is.order, latex_) + power;
    } else {
      s = x.is.what == kind::pi        ? (latex_ ? "\\pi" : "pi") + power
          : x.is.what == kind::general ? general(x.is) + power
                                       : applied(x, power);
    }
    return !root ? s : latex_ ? "\\sqrt{" + s + "}" : "sqrt(" + s + ")";
  }

  // Constants, components, their images under linear operators, roots, functions, and exponentials last.
  [[nodiscard]] text rank(atom<T> const& x) const {
    if (x.is.what == kind::literal || x.is.what == kind::pi) return "0";
    if (x.is.what == kind::group) return space_.is_number(x.a) ? "1" : "5";
    if (atom<T> const* const c = core(&x)) {
      bool const plain = c == &x || same_name(x.is.name, "conj");
      return (plain ? "2" : "3") + key(c->is.index) + key(static_cast<std::int64_t>(c->is.order));
    }
    return x.is.what == kind::linear ? "4" : same_name(x.is.name, "exp") ? "7" : "6";
  }

  text product(text const& number, std::vector<piece>& factors) const {
    std::sort(factors.begin(), factors.end());
    text s = number == "1" && !factors.empty() ? "" : number;
    for (piece const& each : factors) {
      bool const digit = each.second[0] >= '0' && each.second[0] <= '9';
      char const* const gap = digit ? " \\cdot " : each.second.starts_with("\\partial") ? " \\, " : " ";
      s += (s.empty() ? "" : latex_ ? gap : "*") + each.second;
    }
    return s;
  }

  // The order of Rach's formula: terms with fewest components past u_0 first, then those with the highest one.
  piece write(term const& t) {
    std::vector<piece> above;
    std::vector<piece> below;
    std::int64_t parts = 0;
    std::int64_t highest = 0;
    std::int64_t degree = 0;
    for (id j = 0; j < space_.length(t.monomial); ++j) {
      factor const f = space_.factor_at(t.monomial, j);
      atom<T> const& x = space_.atom_at(f.atom);
      (f.power.value < 0 ? below : above).emplace_back(rank(x), write(x, f.power));
      atom<T> const* const c = core(&x);
      auto const order = c == nullptr ? 0 : static_cast<std::int64_t>(c->is.order);
      (order == 0 ? degree : parts) += abs(f.power.value).numerator / f.power.value.denominator % 1'000'000;
      highest = std::max(highest, order);
    }
    auto const [top, bottom] = spell(t.coefficient);
    text s;
    if (latex_ && below.empty() && !above.empty() && bottom != "1") {
      s = product("\\frac{" + top + "}{" + bottom + "}", above);
    } else {
      s = product(top, above);
      bool const several = below.size() + (bottom == "1" ? 0 : 1) > 1;
      bool const lone_group = !several && !below.empty() && below[0].first == "5" && below[0].second.ends_with(')');
      text divisor = product(bottom, below);
      if (latex_ && lone_group && divisor[0] == '(') divisor = divisor.substr(1, divisor.size() - 2);
      if (divisor != "1")
        s = latex_ ? "\\frac{" + s + "}{" + divisor + "}" : s + "/" + (several ? bracket(divisor) : divisor);
    }
    text order = key(parts) + key(-highest) + key(degree);
    for (piece const& each : above) order += each.first + each.second;
    return {order, (t.coefficient.value < 0 ? "-" : "") + s};
  }

  text write(sum const& s) {
    std::vector<piece> terms;
    terms.reserve(s.size);
    space_.descend();
    for (id i = 0; i < s.size; ++i) terms.push_back(write(space_.term_at(s, i)));
    space_.ascend();
    std::sort(terms.begin(), terms.end());
    if (s.size == 2 && terms[0].second[0] == '-' && terms[1].second[0] != '-') std::swap(terms[0], terms[1]);
    text all;
    for (auto const& [order, each] : terms)
      all += all.empty() ? each : each[0] == '-' ? " - " + each.substr(1) : " + " + each;
    if ((written_ += all.size()) > 8 * max_terms) fail<std::length_error>("adomian: the formula is too long to print");
    return all.empty() ? "0" : all;
  }

  normal_form<T>& space_;
  bool latex_;
  std::size_t written_ = 0;
};

}  // namespace adomian::detail::formulas
