#pragma once

#include <adomian/combinatorics/rational.hpp>
#include <adomian/numbers/series.hpp>
#include <adomian/numbers/series_extent.hpp>
#include <adomian/printing/names.hpp>
#include <adomian/printing/phrase.hpp>
#include <adomian/scalars/number_traits.hpp>
#include <adomian/support/fail.hpp>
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

inline constexpr int default_precision = 6;  // the default of a stream

struct style {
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

// Prints series of type S. It is a template so that a translation unit which prints no series only has to parse it.
template <class S>
class series_printer {
 public:
  explicit series_printer(style const& how) : how_(how) {}

  // The outermost level always ends in its O term.
  [[nodiscard]] phrase operator()(S const& s) const { return sum_of(terms_of(s, true)); }

 private:
  // ± numerator / denominator, times the factors.
  struct term {
    bool negative;
    phrase numerator;
    phrase denominator;
    std::vector<phrase> factors;
  };

  static term term_of(phrase const& factor) { return {false, word("1"), word("1"), std::vector<phrase>(1, factor)}; }

  template <class T>
  [[nodiscard]] std::vector<term> terms_of(T const& c) const {
    if constexpr (complex_number<T>) {
      std::vector<term> all = terms_of(c.real());
      for (term const& each : terms_of(c.imag())) all.emplace_back(each).factors.push_back(imaginary_unit());
      return all;
    } else {
      if (c == T(0)) return {};
      std::string const digits = printing::digits_of(c, how_);
      bool const negative = digits.starts_with('-');
      std::string_view rest = std::string_view(digits).substr(negative ? 1 : 0);
      std::string_view const numerator = next_word(rest, '/');
      return {{negative && numerator != "nan", coefficient(numerator), word(rest.empty() ? "1" : rest),
               std::vector<phrase>()}};
    }
  }

  template <class T, std::size_t Order>
  [[nodiscard]] std::vector<term> terms_of(series<T, Order> const& s, bool outermost = false) const {
    auto const monomial = [name = variable(series_depth<T>)](std::size_t k) {
      return k == 0 ? word("1") : power(name, word(std::to_string(k)));
    };
    std::vector<term> all;
    for (std::size_t k = 0; k < s.known(); ++k) {
      std::vector<term> inner = terms_of(s[k]);
      if (k != 0 && inner.size() > 1) {
        phrase group = sum_of(inner);
        group.tall = true;
        inner.assign(1, term_of(bracketed(group)));
      }
      for (term const& each : inner) {
        all.push_back(each);
        if (k != 0) all.back().factors.push_back(monomial(k));
      }
    }
    if (outermost || !extent_of(s).exact()) all.push_back(term_of(call(word("O"), monomial(s.known()))));
    return all;
  }

  [[nodiscard]] phrase variable(std::size_t axis) const {
    constexpr std::string_view axes = "xyz";
    if (how_.names.size() == 0) {
      return axis < axes.size() ? word(axes.substr(axis, 1))
                                : identifier(concatenated({"x", std::to_string(axis + 1)}));
    }
    std::string_view const name = how_.names.begin()[axis];
    return is_identifier(name) ? identifier(name) : word(name);
  }

  // The text keeps the digits as a stream writes them.
  static phrase coefficient(std::string_view digits) {
    if (digits == "inf") return {"oo", "\\infty"};
    if (digits == "nan") return {"nan", "\\mathrm{NaN}"};
    phrase result = numeral(digits);
    result.text = digits;
    return result;
  }

  static phrase sum_of(std::vector<term> const& all) {
    phrase result;
    for (term const& each : all)
      append_term(result, each.negative, multiple(each.numerator, each.denominator, each.factors));
    return result;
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
  return out << detail::printing::series_printer<series<T, Order>>(how)(s).text;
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
  return detail::printing::series_printer<series<T, Order>>({.precision = precision, .names = names})(s).latex;
}

template <class T, std::size_t Order>
  requires detail::printing::printable<T>
[[nodiscard]] std::string to_latex(series<T, Order> const& s, std::string_view name,
                                   int precision = detail::printing::default_precision) {
  return adomian::to_latex(s, {name}, precision);
}

}  // namespace adomian
