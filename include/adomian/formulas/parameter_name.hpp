#pragma once

#include <adomian/functions/elementary.hpp>
#include <adomian/printing/names.hpp>
#include <adomian/support/fail.hpp>
#include <cstddef>
#include <stdexcept>
#include <string>
#include <string_view>

namespace ADOMIAN_NAMESPACE::detail::formulas {

// It is not constexpr, so a constant expression stops at the call, and the compiler shows the line with the message.
[[noreturn, gnu::cold]] inline void refuse_name(char const* message, std::string_view name) {
  fail<std::invalid_argument>(std::string(message).append(": \"").append(name).append("\"").c_str());
}

template <template <class...> class List, class... Rule>
constexpr bool names_one_of(std::string_view name, List<Rule...> /*rules*/) {
  return ((name == Rule::name) || ...);
}

// The characters are held in place, so a name made at run time cannot dangle, and a constexpr formula can keep one.
class parameter_name {
 public:
  constexpr parameter_name() = default;

  constexpr explicit parameter_name(std::string_view name) {
    if (!printing::is_identifier(name)) {
      refuse_name("adomian: formula::parameter needs an identifier in ASCII, such as m, alpha, k1 or mu_max", name);
    }
    if (name.size() > max_length) refuse_name("adomian: formula::parameter takes 30 characters at most", name);
    if (is_symbol(name)) {
      refuse_name("adomian: formula::parameter needs a name that is no unknown, component or derivative of N", name);
    }
    if (printing::is_among(name, taken) || names_one_of(name, rules::elementary{})) {
      refuse_name("adomian: formula::parameter needs a name that is no function or mathematical constant", name);
    }
    for (std::size_t i = 0; i < name.size(); ++i) text_[i] = name[i];
  }

  [[nodiscard]] constexpr std::string_view text() const { return text_; }

 private:
  static constexpr std::size_t max_length = 30;  // every step has room for a name

  // Besides the elementary functions, these have a meaning in callables or in printed formulas. A clash with any other
  // function is found when the formula is printed.
  static constexpr std::string_view taken =
      "pi i I ln sqrt cbrt real_root pow hypot atan2 abs fabs min max fmin fmax sign sgn copysign floor ceil fmod "
      "where Heaviside conj conjugate real re imag im norm dx dy dz differentiate integrate antiderivative tgamma "
      "lgamma digamma polygamma lambert_w0 cyl_bessel_j cyl_bessel_i sigmoid exprel sinc";

  // Whether it reads as a component or a derivative of N: u, u0, u_0, u4_1, the same with v and w, N2 or N1_0.
  static constexpr bool is_symbol(std::string_view name) {
    bool const unknown = printing::is_among(name.substr(0, 1), "u v w");
    bool const derivative = name[0] == 'N' && name.size() > 1 && printing::is_digit(name[1]);
    bool letters = false;
    for (char const c : name.substr(1)) letters = letters || printing::is_letter(c);
    return (unknown || derivative) && !letters;
  }

  char text_[max_length + 1]{};
};

}  // namespace ADOMIAN_NAMESPACE::detail::formulas
