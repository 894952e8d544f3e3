#pragma once

#include <adomian/combinatorics/rational.hpp>
#include <adomian/numbers/series.hpp>
#include <adomian/numbers/series_extent.hpp>
#include <adomian/scalars/number_traits.hpp>
#include <adomian/support/fail.hpp>
#include <adomian/support/names.hpp>
#include <charconv>
#include <concepts>
#include <cstddef>
#include <initializer_list>
#include <iosfwd>
#include <stdexcept>
#include <string>
#include <string_view>
#include <system_error>
#include <type_traits>
#include <vector>

// A series as text that SymPy reads, and as LaTeX. No stream header is included, since every user of series would pay
// for it: only a class of numbers is written through a stream, and such a class brings <sstream> itself.
namespace ADOMIAN_NAMESPACE::detail::printing {

template <class T>
inline constexpr bool printable = std::same_as<T, scalar_t<T>> && std::totally_ordered<T> && !custom_order<T> &&
                                  (std::is_arithmetic_v<T> || requires(std::ostream& out, T const& x) { out << x; });
template <complex_number T>
inline constexpr bool printable<T> = printable<typename T::value_type>;
template <class T, std::size_t Order>
inline constexpr bool printable<series<T, Order>> = printable<T>;

inline constexpr int default_precision = 6;  // as of a stream

struct style {
  bool latex = false;
  int precision = default_precision;
  std::chars_format format = std::chars_format::general;
  std::initializer_list<std::string_view> names{};  // of the variables, from the innermost; x, y, z, x4, ... if empty
};

template <class T, class Stream = std::basic_ostringstream<std::enable_if_t<printable<T>, char>>>
std::string digits_of(T const& x, [[maybe_unused]] style const& how) {
  if constexpr (std::integral<T>) {
    return std::to_string(x);
  } else if constexpr (std::same_as<T, rational>) {
    return std::to_string(x.numerator).append("/").append(std::to_string(x.denominator));
  } else if constexpr (std::floating_point<T>) {
    for (std::string text;; text.resize(2 * text.size() + sizeof(T))) {
      auto const [end, error] = std::to_chars(text.data(), text.data() + text.size(), x, how.format, how.precision);
      if (error == std::errc{}) return {text.data(), end};
    }
  } else {
    Stream out;
    out.precision(how.precision);
    if (how.format == std::chars_format::fixed) out.setf(Stream::fixed);
    if (how.format == std::chars_format::scientific) out.setf(Stream::scientific);
    out << x;
    return out.str();
  }
}

// ± top / bottom, times the factors.
struct term {
  bool negative = false;
  std::string top = "1";
  std::string bottom = "1";
  std::string factors{};
};

using terms = std::vector<term>;

// For one type S of series. As a template it costs a unit that prints none no more than its parsing.
template <class S>
class series_printer {
 public:
  explicit series_printer(style const& how) : how_(how) {}

  // The outermost level always ends in its O term.
  [[nodiscard]] std::string operator()(S const& s) const { return written(terms_of(s, true)); }

 private:
  template <class T>
  [[nodiscard]] terms terms_of(T const& c) const {
    if constexpr (complex_number<T>) {
      terms all = terms_of(c.real());
      for (term const& each : terms_of(c.imag())) all.push_back(times(each, how_.latex ? "i" : "I"));
      return all;
    } else {
      if (c == T(0)) return {};
      std::string const digits = printing::digits_of(c, how_);
      bool const negative = digits.starts_with('-');
      std::string_view rest = std::string_view(digits).substr(negative ? 1 : 0);
      std::string_view const top = next_word(rest, '/');
      return {{negative && top != "nan", numeral(top), std::string(rest.empty() ? "1" : rest)}};
    }
  }

  template <class T, std::size_t Order>
  [[nodiscard]] terms terms_of(series<T, Order> const& s, bool outermost = false) const {
    std::string const name = variable(series_depth<T>);
    terms all;
    for (std::size_t k = 0; k < s.known(); ++k) {
      terms inner = terms_of(s[k]);
      if (k != 0 && inner.size() > 1) inner = {{.factors = bracketed(written(inner))}};
      for (term const& each : inner) all.push_back(k == 0 ? each : times(each, power(name, k)));
    }
    if (outermost || !extent_of(s).whole()) {
      all.push_back({.factors = std::string("O(").append(power(name, s.known())).append(")")});
    }
    return all;
  }

  [[nodiscard]] std::string variable(std::size_t axis) const {
    constexpr std::string_view axes = "xyz";
    std::string name = how_.names.size() != 0 ? std::string(how_.names.begin()[axis])
                       : axis < axes.size()   ? std::string(1, axes[axis])
                                              : std::string("x").append(std::to_string(axis + 1));
    return how_.latex && is_identifier(name) ? latex_identifier(name) : name;
  }

  [[nodiscard]] std::string power(std::string base, std::size_t n) const {
    if (n <= 1) return n == 0 ? "1" : base;
    return base.append(how_.latex ? "^{" : "^").append(std::to_string(n)).append(how_.latex ? "}" : "");
  }

  [[nodiscard]] std::string bracketed(std::string const& text) const {
    return std::string(how_.latex ? "\\left(" : "(").append(text).append(how_.latex ? "\\right)" : ")");
  }

  [[nodiscard]] std::string numeral(std::string_view digits) const {
    if (digits == "inf") return how_.latex ? "\\infty" : "oo";
    if (!how_.latex) return std::string(digits);
    if (digits == "nan") return "\\mathrm{NaN}";
    std::string const mantissa(next_word(digits, 'e'));
    if (digits.empty()) return mantissa;
    std::string text = mantissa == "1" ? std::string() : mantissa + " \\cdot ";
    return text.append("10^{").append(std::to_string(std::stoll(std::string(digits)))).append("}");
  }

  [[nodiscard]] std::string product(std::string a, std::string const& b) const {
    if (b.empty()) return a;
    return a.empty() || a == "1" ? b : a.append(how_.latex ? " " : "*").append(b);
  }

  [[nodiscard]] term times(term t, std::string const& factor) const {
    t.factors = product(t.factors, factor);
    return t;
  }

  // As in a formula: 2*x^5/15, and \frac{2}{15} x^{5}.
  [[nodiscard]] std::string magnitude(term const& t) const {
    if (t.bottom == "1") return product(t.top, t.factors);
    if (!how_.latex) return product(t.top, t.factors).append("/").append(t.bottom);
    return product(std::string("\\frac{").append(t.top).append("}{").append(t.bottom).append("}"), t.factors);
  }

  [[nodiscard]] std::string written(terms const& all) const {
    std::string text;
    for (term const& each : all) {
      text += text.empty() ? (each.negative ? "-" : "") : (each.negative ? " - " : " + ");
      text += magnitude(each);
    }
    return text;
  }

  style how_;
};

}  // namespace ADOMIAN_NAMESPACE::detail::printing

namespace adomian {

// With the stream's precision, and its choice of fixed or scientific.
template <class Traits, class T, std::size_t Order>
  requires detail::printing::printable<T>
std::basic_ostream<char, Traits>& operator<<(std::basic_ostream<char, Traits>& out, series<T, Order> const& s) {
  using stream = std::basic_ostream<char, Traits>;
  detail::printing::style how{.precision = static_cast<int>(out.precision())};
  if ((out.flags() & stream::floatfield) == stream::fixed) how.format = std::chars_format::fixed;
  if ((out.flags() & stream::floatfield) == stream::scientific) how.format = std::chars_format::scientific;
  return out << detail::printing::series_printer<series<T, Order>>(how)(s);
}

// For math mode. `names` are those of the variables, from the innermost. One that is no identifier is taken as LaTeX.
template <class T, std::size_t Order>
  requires detail::printing::printable<T>
[[nodiscard]] std::string to_latex(series<T, Order> const& s, std::initializer_list<std::string_view> names = {},
                                   int precision = detail::printing::default_precision) {
  bool valid = names.size() == 0 || names.size() == detail::series_depth<series<T, Order>>;
  for (std::string_view const name : names) valid = valid && !name.empty();
  if (!valid) detail::fail<std::invalid_argument>("adomian: to_latex needs one name for each level of the series");
  if (precision < 1) detail::fail<std::invalid_argument>("adomian: to_latex needs a precision of at least 1 digit");
  return detail::printing::series_printer<series<T, Order>>({.latex = true, .precision = precision, .names = names})(s);
}

template <class T, std::size_t Order>
  requires detail::printing::printable<T>
[[nodiscard]] std::string to_latex(series<T, Order> const& s, std::string_view name,
                                   int precision = detail::printing::default_precision) {
  return adomian::to_latex(s, {name}, precision);
}

}  // namespace adomian
