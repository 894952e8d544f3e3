// Prints formulas for symbolic_text.py: N in SymPy's syntax, n, and A_n as text and as LaTeX.
#include <adomian/symbolic.hpp>
#include <complex>
#include <cstdio>

namespace {

using namespace adomian::symbols;

void print(char const* nonlinearity, int n, adomian::formula const& a) {
  std::printf("%s\t%d\t%s\t%s\n", nonlinearity, n, adomian::to_string(a).c_str(), adomian::to_latex(a).c_str());
}

void print_to_order(int order, char const* nonlinearity, adomian::formula a) {
  for (int n = 0; n <= order; a = adomian::operator_t(a) / ++n) print(nonlinearity, n, a);
}

}  // namespace

int main() {
  adomian::formula const x = u<0>;
  adomian::formula const y = v<0>;
  print("exp(sin(u))", 6, adomian::symbolic<6>([](auto z) { return exp(sin(z)); }));
  print("exp(0.123*u)", 7, adomian::symbolic<7>([](auto z) { return exp(0.123 * z); }));
  print("N0(u)", 10, adomian::symbolic<10>());
  print("N0_0(u, v)", 3, adomian::symbolic<3, 2>());
  print_to_order(3, "log(u)", log(x));
  print_to_order(3, "1/(1 + u^2)", 1 / (1 + x * x));
  print_to_order(3, "0.1*u^3 - 9.8*sin(u/2)", 0.1 * x * x * x - 9.8 * sin(x / 2));
  print_to_order(2, "sqrt(u) + u^1.875 - cbrt(u) + (1 + u)^(-2/3)",
                 sqrt(x) + pow(x, 1.875) - cbrt(x) + pow(1 + x, adomian::rational(-2, 3)));
  print_to_order(2, "2^u + exp(u)^2 - 1 + log(u, 2) + log(u, 10) + log(1 + u)",
                 exp2(x) + expm1(x) * (exp(x) + 1) + log2(x) + log10(x) + log1p(x));
  print_to_order(2, "tan(u) + asin(u) + 2*acos(u) + atan(u)", tan(x) + asin(x) + 2 * acos(x) + atan(x));
  print_to_order(2, "sinh(u) + cosh(u) + tanh(u) + asinh(u) + acosh(2 + u) + atanh(u)",
                 sinh(x) + cosh(x) + tanh(x) + asinh(x) + acosh(2 + x) + atanh(x));
  print_to_order(2, "erf(u) + 3*erfc(2*u)", erf(x) + 3 * erfc(2 * x));
  print_to_order(2, "u^v", pow(x, y));
  print_to_order(2, "atan2(u, v) + sqrt(u^2 + v^2)", atan2(x, y) + hypot(x, y));
  print_to_order(2, "abs(u - 1) + max(u, v) + 2*min(u^2, v)", abs(x - 1) + max(x, y) + 2 * min(x * x, y));
  print_to_order(2, "1e20*u^2*w + 1.5e-30*exp(3.141592653589793*u)",
                 1e20 * x * x * w<0> + 1.5e-30 * exp(3.141592653589793 * x));
  print_to_order(2, "conjugate(u)*u^2/(1 + conjugate(I*v))", norm(x) * x / (1 + conj(std::complex(0.0, 1.0) * y)));
  print_to_order(2, "re(u^2)*im(v)", real(x * x) * imag(y));
  print_to_order(2, "u*dx(u) + dy(u*v) + dz(dz(w))^2", x * dx(x) + dy(x * y) + pow(dz(dz(w<0>)), 2));
}
