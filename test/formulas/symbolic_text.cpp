// Prints formulas for symbolic_text.py: N in SymPy's syntax, n, and A_n as text and as LaTeX.
#include <adomian/symbolic.hpp>
#include <complex>
#include <cstdio>
#include <random>
#include <string>
#include <vector>

namespace {

using namespace adomian::symbols;

void print(char const* nonlinearity, int n, adomian::formula const& a) {
  std::printf("%s\t%d\t%s\t%s\n", nonlinearity, n, adomian::to_string(a).c_str(), adomian::to_latex(a).c_str());
}

void print_to_order(int order, char const* nonlinearity, adomian::formula a) {
  for (int n = 0; n <= order; a = adomian::operator_t(a) / ++n) print(nonlinearity, n, a);
}

constexpr adomian::linear_operator stencil("D", [](auto const& field) { return field.second_difference(); });

constexpr auto m = adomian::formula::parameter("m");
constexpr auto k1 = adomian::formula::parameter("k1");
constexpr auto alpha = adomian::formula::parameter("alpha");

// A formula, and the same with every bracket in SymPy's syntax.
struct spelled {
  adomian::formula value;
  std::string text;
};

// With the texts of its operands in place of @ and #.
spelled filled(spelled const& pattern, std::string const& left, std::string const& right) {
  std::string text(1, '(');
  for (char const c : pattern.text) text += c == '@' ? left : c == '#' ? right : std::string(1, c);
  return {pattern.value, text += ')'};
}

// With `operators` it is smooth, so that SymPy can differentiate it. Otherwise it has kinks and roots.
spelled random_formula(std::mt19937& random, int depth, bool operators) {
  if (depth == 0) {
    std::vector<spelled> const leaves{{u<0>, "u"},
                                      {v<0>, "v"},
                                      {u<0> - 2 * w<0>, "(u - 2*w)"},
                                      {-0.25 * v<0>, "(-v/4)"},
                                      {2 + w<0>, "(2 + w)"},
                                      {1.5e-7 * u<0>, "(1.5e-7*u)"},
                                      {2 * u<0> / 3, "(2*u/3)"}};
    return leaves[random() % leaves.size()];
  }
  auto const [a, left] = random_formula(random, depth - 1, operators);
  auto const [b, right] = random_formula(random, static_cast<int>(random() % static_cast<unsigned>(depth)), operators);
  std::vector<spelled> choices{{a - b / 3, "@ - #/3"},
                               {a * b, "@*#"},
                               {a / (3 + b * b), "@/(3 + #^2)"},
                               {a * a, "@^2"},
                               {sin(a), "sin(@)"},
                               {exp(sin(a)), "exp(sin(@))"},
                               {pow(2, cos(a)), "2^cos(@)"}};
  std::vector<spelled> const linear{{dx(a), "dx(@)"},
                                    {dy(a) * b, "dy(@)*#"},
                                    {integrate(a), "antiderivative(@)"},
                                    {integrate(a) * integrate<1>(b), "antiderivative(@)*antiderivative_y(#)"},
                                    {stencil(a), "D(@)"}};
  std::vector<spelled> const rough{{cbrt(-a * a), "-(@^2)^(1/3)"},
                                   {abs(a), "abs(@)"},
                                   {max(a, b), "max(@, #)"},
                                   {pow(1 + a * a, adomian::rational(-2, 3)), "(1 + @^2)^(-2/3)"},
                                   {pow(sqrt(exp(sin(a))), cos(b)), "sqrt(exp(sin(@)))^cos(#)"},
                                   {pow(abs(a), 1.5), "abs(@)^1.5"}};
  for (spelled const& each : operators ? linear : rough) choices.push_back(each);
  return filled(choices[random() % choices.size()], left, right);
}

// One that is positive, so that it can be the base of any power.
spelled random_with_parameters(std::mt19937& random, int depth) {
  if (depth == 0) {
    std::vector<spelled> const leaves{{u<0>, "u"},           {v<0>, "v"},
                                      {k1 * u<0>, "(k1*u)"}, {alpha + u<0>, "(alpha + u)"},
                                      {1 + m, "(1 + m)"},    {1 + k1 * u<0> * v<0>, "(1 + k1*u*v)"}};
    return leaves[random() % leaves.size()];
  }
  spelled const left = random_with_parameters(random, depth - 1);
  spelled const right = random_with_parameters(random, static_cast<int>(random() % static_cast<unsigned>(depth)));
  adomian::formula const& a = left.value;
  adomian::formula const& b = right.value;
  std::vector<spelled> const choices{{a + b / 3, "@ + #/3"},
                                     {a * b, "@*#"},
                                     {a / (a + b), "@/(@ + #)"},
                                     {pow(a, m) * b, "@^m*#"},
                                     {b / pow(a, 2 * m - alpha / 2 - 1), "#/@^(2*m - alpha/2 - 1)"},
                                     {pow(a, 1 / m + 1.0 / 3), "@^(1/m + 1/3)"},
                                     {pow(k1, a) * sqrt(b), "k1^@*sqrt(#)"},
                                     {exp(-alpha * a), "exp(-alpha*@)"}};
  return filled(choices[random() % choices.size()], left.text, right.text);
}

void print_with_parameters() {
  adomian::formula const x = u<0>;
  adomian::formula const y = v<0>;
  auto const named = [](char const* name) { return adomian::formula::parameter(name); };
  print("u^m", 6, adomian::symbolic<6>([](auto z) { return pow(z, m); }));
  print_to_order(3, "alpha*u/(k1 + u)", alpha * x / (k1 + x));
  print_to_order(2, "u^m/(k1^m + u^m)", pow(x, m) / (pow(k1, m) + pow(x, m)));
  print_to_order(2, "(1 + k1*u)^(m + 2) + sin(alpha)*m^u", pow(1 + k1 * x, m + 2) + sin(alpha) * pow(m, x));
  print_to_order(2, "u^(4/3)*v^(0.3*m - 1/7)", pow(x, 4.0 / 3) * pow(y, 0.3 * m - 1.0 / 7));
  print_to_order(2, "u*(1 - u)*(u - alpha) - (m + k1)*u^2", x * (1 - x) * (x - alpha) - (m + k1) * x * x);
  print_to_order(2, "Piecewise((u^2, u > m), (k1*u, True))", where(x > m, x * x, k1 * x));
  print_to_order(1, "dx(k1*u^m*dx(u) + alpha) + antiderivative(m)*u",
                 dx(k1 * pow(x, m) * dx(x) + alpha) + integrate(m) * x);
  print_to_order(1, "conjugate(k1*u)*k1*u", norm(k1 * x));
  print_to_order(2, "exp(e*u)*e^u", exp(named("e") * x) * pow(named("e"), x));
  print_to_order(1, "mu_max*u^Re + gamma*Omega_2^2*exp(lamda*theta*u)",
                 named("mu_max") * pow(x, named("Re")) +
                     named("gamma") * pow(named("Omega_2"), 2) * exp(named("lamda") * named("theta") * x));
  std::mt19937 random(2);
  for (int trial = 0; trial < 30; ++trial) {
    spelled const each = random_with_parameters(random, 2);
    print(each.text.c_str(), 1, adomian::operator_t(each.value));
  }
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
  print_to_order(2, "antiderivative(u)^2 + dx(u*v)^2 + D(u)^3",
                 pow(integrate(x), 2) + pow(dx(x * y), 2) + pow(stencil(x), 3));
  print_to_order(1, "antiderivative(u)*sin(v)*dx(u)/dy(v)", integrate(x) * sin(y) * dx(x) / dy(y));
  print_to_order(1, "antiderivative(u) - antiderivative_z(u)*antiderivative_3(v) + d_3(u) - dz(u)",
                 integrate(x) - integrate<2>(x) * integrate<3>(y) + differentiate<3>(x) - dz(x));
  print_to_order(1, "re(u)^2 + im(u*v)^3", pow(real(x), 2) + pow(imag(x * y), 3));
  print_to_order(2, "-(8*u)^(1/3)", cbrt(-8 * x));
  print_to_order(1, "2^u*(3 + u) + (1e-30)^v/3 + 1e30*u/7", pow(2, x) * (3 + x) + pow(1e-30, y) / 3 + 1e30 * x / 7);
  print("u*antiderivative(u)", 2, adomian::symbolic<2>([](auto z) { return z * integrate(z); }));
  print_with_parameters();
  std::mt19937 random(1);
  for (int trial = 0; trial < 120; ++trial) {
    spelled const each = random_formula(random, 2 + trial % 4 / 2, trial % 2 == 0);
    print(each.text.c_str(), 0, each.value);
  }
}
