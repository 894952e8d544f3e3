#pragma once

#include <ginac/ginac.h>

#include <adomian/adapters/ginac/monomial.hpp>
#include <adomian/adapters/ginac/symbols.hpp>
#include <adomian/printing/functions.hpp>
#include <adomian/printing/phrase.hpp>
#include <algorithm>
#include <array>
#include <cstddef>
#include <sstream>
#include <string>
#include <tuple>
#include <vector>

// GiNaC orders terms by their addresses. This printer gives the same text at every run, with rising powers.
namespace ADOMIAN_NAMESPACE::detail::closed_forms {

using printing::phrase;

// The result is marked as tall, so that all brackets in LaTeX stretch.
inline phrase print(ex const& e);

inline phrase print_by_ginac(ex const& e) {
  std::ostringstream text;
  std::ostringstream latex;
  text << e;
  latex << GiNaC::latex << e;
  return {e.is_equal(GiNaC::Pi) ? "pi" : text.str(), latex.str()};
}

inline bool is_simple(ex const& e) { return is_a<GiNaC::symbol>(e) || is_a<GiNaC::constant>(e) || is_natural(e); }
inline bool is_plain_call(ex const& e) { return GiNaC::is_exactly_a<GiNaC::function>(e); }

// In the text, any exponent but a simple one is bracketed.
inline phrase print_exponent(ex const& e) {
  phrase result = print(e);
  if (!is_simple(e)) result.in_text = printing::precedence::sum;
  return result;
}

// GiNaC's function of this name.
inline phrase print_call(std::string const& name, GiNaC::exvector const& arguments) {
  phrase list;
  for (ex const& each : arguments) append_item(list, print(each));
  if (name == "abs") return application("abs", list);
  if (name == "conjugate") return application("conj", list);
  if (name == "csgn") return application("sign", list);
  if (name == "tgamma") return call({"gamma", "\\Gamma"}, list);
  if (name == "sec") return call({"sec", "\\sec"}, list);
  return call(printing::function_name(name), list);
}

inline phrase print_base(ex const& base) {
  if (is_plain_call(base) && !is_call<GiNaC::exp_SERIAL>(base)) {
    return print_call(ex_to<GiNaC::function>(base).get_name(), {base.begin(), base.end()});
  }
  bool const compound = is_sum(base) || is_a<GiNaC::mul>(base) || is_a<GiNaC::power>(base) || is_plain_call(base) ||
                        (is_a<numeric>(base) && !is_natural(base));
  return compound ? bracketed(print(base)) : print_by_ginac(base);
}

inline phrase print_power(ex const& base, ex const& exponent) {
  if (base.is_equal(euler())) return exponent.is_equal(1) ? phrase{"exp(1)", "e"} : application("exp", print(exponent));
  if (exponent.is_equal(numeric(1, 2))) return square_root(print(base));
  return exponent.is_equal(1) ? print_base(base) : power(print_base(base), print_exponent(exponent));
}

// The value of an exponent with 1 for each symbol. Terms are sorted by it.
inline numeric sort_value(ex const& e) {
  if (is_a<numeric>(e)) return ex_to<numeric>(e).real() + ex_to<numeric>(e).imag();
  numeric result = is_sum(e) ? 0 : 1;
  for (ex const& each : e) {
    if (is_sum(e)) result += sort_value(each);
    if (is_a<GiNaC::mul>(e) && !is_sum(each)) result *= sort_value(each);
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
      if (!exponent.is_zero())
        take(is_sum(base) && is_integer(exponent) ? primitive_part(base, exponent) : base, exponent);
    }
    std::ranges::sort(factors_, {}, [](factor const& f) { return std::tie(f.rank, f.shown.text); });
    for (factor const& each : factors_) last_key_ += (each.below ? "/" : "*") + each.shown.text;
  }

  static std::vector<term_layout> sorted(ex const& sum) {
    std::vector<term_layout> result;
    for (ex const& each : terms_of(sum)) result.emplace_back(each);
    std::sort(result.begin(), result.end(), [](term_layout const& a, term_layout const& b) {
      for (std::size_t i = 0; i < a.keys_.size(); ++i) {
        if (a.keys_[i] != b.keys_[i]) return a.keys_[i] < b.keys_[i];
      }
      return a.last_key_ < b.last_key_;
    });
    return result;
  }

  [[nodiscard]] bool negative() const { return has_minus(coefficient_); }

  [[nodiscard]] phrase without_sign() const {
    numeric const size = negative() ? -coefficient_ : coefficient_;
    std::vector<phrase> above;
    std::vector<phrase> below;
    for (factor const& each : factors_) (each.below ? below : above).push_back(each.shown);
    return quotient(product(print_whole(size.numer()), above), product(print_whole(size.denom()), below));
  }

 private:
  // Factors are written in this order.
  enum class kind : unsigned char { number, parameter, variable, exponential, call, sum };

  // The keys by which terms are sorted, from the first to the last. A frequency is the sort_value of an argument.
  enum : unsigned char { power_of_t, degree_in_t, frequency_in_t, degree, frequency };

  struct factor {
    kind rank;
    bool below;
    phrase shown;
  };

  static kind kind_of(ex const& base) {
    if (base.is_equal(euler())) return kind::exponential;
    if (is_a<numeric>(base)) return kind::number;
    if (!is_simple(base)) return is_sum(base) ? kind::sum : kind::call;
    return std::ranges::any_of(axes, [&](auto* v) { return base.is_equal(*v); }) ? kind::variable : kind::parameter;
  }

  // A Gaussian integer that is not negative.
  static phrase print_whole(numeric const& n) {
    if (n.is_real()) return print_by_ginac(n);
    if (n.real().is_zero()) return product(print_by_ginac(n.imag()), std::array{printing::imaginary_unit()});
    phrase both = print_by_ginac(n.real());
    append_term(both, n.imag() < 0, print(GiNaC::I * GiNaC::abs(n.imag())));
    return bracketed(both);
  }

  // The sum with whole coefficients that share no factor, the first of them positive.
  ex primitive_part(ex const& sum, ex const& exponent) {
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
      keys_[power_of_t] = sort_value(exponent);
    } else if (!is_sum(base)) {
      bool const depends_on_t = base.has(ginac::t) || exponent.has(ginac::t);
      keys_[depends_on_t ? degree_in_t : degree] += GiNaC::abs(sort_value(exponent));
      if (is_plain_call(base)) keys_[depends_on_t ? frequency_in_t : frequency] += GiNaC::abs(sort_value(base.op(0)));
    }
  }

  // GiNaC has no sech, and holds sech² tanh as sinh / cosh³. This takes such quotients out of m, and writes them back.
  template <class Cosine>
  void take_secants(monomial& m, char const* secant, char const* tangent, ex (*sine)(ex const&)) {
    for (auto& [base, exponent] : m.powers) {
      if (!is_call<Cosine>(base) || !is_natural(-exponent) || exponent.is_zero()) continue;
      keys_[base.has(ginac::t) ? degree_in_t : degree] -= sort_value(exponent);
      if (ex const partner = sine(base.op(0)); m.exponent_of(partner).is_equal(1)) {
        factors_.push_back({kind::call, false, print_call(tangent, {base.op(0)})});
        m.powers[partner] = 0;
        exponent += 1;
      }
      if (!exponent.is_zero())
        factors_.push_back({kind::call, false, power(print_call(secant, {base.op(0)}), print(-exponent))});
      exponent = 0;
    }
  }

  numeric coefficient_;
  std::vector<factor> factors_;
  std::array<numeric, frequency + 1> keys_;
  std::string last_key_;
};

inline phrase print(ex const& e) {
  phrase result = printing::word(e.is_zero() ? "0" : "");
  for (term_layout const& each : term_layout::sorted(e)) append_term(result, each.negative(), each.without_sign());
  result.tall = true;
  return result;
}

inline bool starts_with_minus(ex const& e) { return !e.is_zero() && term_layout::sorted(e)[0].negative(); }

}  // namespace ADOMIAN_NAMESPACE::detail::closed_forms
