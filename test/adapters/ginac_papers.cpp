// Prints the components of problems from the literature, for ginac_papers.py to check with SymPy. A line has the name,
// the unknown, k, and u_k as text and as LaTeX.
#include <adomian/adapters/ginac.hpp>
#include <array>
#include <cstddef>
#include <exception>
#include <iostream>
#include <string>

namespace {

using namespace adomian::ginac;
using GiNaC::ex;
using GiNaC::I;

void show(std::string const& name, auto const& components, std::size_t unknown = 0) {
  for (std::size_t k = 0; k < components.size(); ++k) {
    std::cout << name << '\t' << unknown << '\t' << k << '\t' << adomian::to_string(components[k]) << '\t'
              << adomian::to_latex(components[k]) << '\n';
  }
}

void solve(std::string const& name, ex const& f, auto G, std::size_t order = 8) {
  show(name, adomian::decompose(f, G, order).components);
}

void solve_all() {
  GiNaC::realsymbol const a("a");
  GiNaC::realsymbol const m("m");
  GiNaC::possymbol const q("q");
  auto const J = fractional_integral(q);

  solve("kdv", -2 / pow(cosh(x), 2), [](auto u) { return integrate(6 * u * dx(u) - dx(dx(dx(u)))); });
  solve("burgers", 1 - tanh(x / 2), [](auto u) { return integrate(dx(dx(u)) - u * dx(u)); });
  solve("fisher", pow(1 + exp(x), -2), [](auto u) { return integrate(dx(dx(u)) + 6 * u * (1 - u)); });
  solve("schrodinger", exp(I * x), [&](auto u) { return I * integrate(dx(dx(u)) + a * norm(u) * u); });
  solve("fractional_fisher", pow(1 + exp(x), -2), [&](auto u) { return J(dx(dx(u)) + 6 * u * (1 - u)); });
  solve("blasius", a * t * t / 2,
        [](auto f) { return -0.5 * integrate(integrate(integrate(f * differentiate(differentiate(f))))); });

  solve("soliton", exp(I * x) / cosh(x), [](auto u) { return I * integrate(dx(dx(u)) + 2 * u * u * conj(u)); }, 5);
  solve("heat_like", y * y, [](auto u) { return integrate(y * y * dx(dx(u)) + x * x * dy(dy(u))) / 2; });
  solve("wave_like", pow(x, 4) + t * pow(y, 4) + pow(z, 4),
        [](auto u) { return integrate(integrate(x * x * dx(dx(u)) + y * y * dy(dy(u)) + z * z * dz(dz(u)))) / 12; });
  solve("klein_gordon", 1 + sin(x), [](auto u) { return integrate(integrate(dx(dx(u)) - u * u)); }, 5);
  solve(
      "klein_gordon_source", x + integrate(integrate(x * x * pow(cos(t), 2) - x * cos(t))),
      [](auto u) { return integrate(integrate(dx(dx(u)) - u * u)); }, 2);
  solve("sine_gordon", a * x, [](auto u) { return integrate(integrate(dx(dx(u)) - sin(u))); }, 4);
  solve("lane_emden", 1, [&](auto u) { return -integrate(integrate(t * t * pow(u, m)) / (t * t)); });
  solve("fractional_diffusion", sin(x) * sin(y),
        [half = fractional_integral(0.5)](auto u) { return half(dx(dx(u)) + dy(dy(u))); });
  solve("riccati", t, [](auto u) { return integrate(2 * u - u * u); });
  solve("fractional_riccati", J(1), [&](auto u) { return -J(u * u); }, 5);
  solve("forced", integrate(exp(x + t) + t * exp(-t) + sin(t)), [](auto u) { return -integrate(u * dx(u)); }, 2);
  solve("porous_medium", x, [&](auto u) { return integrate(dx(pow(u, m) * dx(u))); }, 5);
  solve("root", sqrt(1 - x), [](auto u) { return integrate(dx(u) / (1 + 2 * x) + pow(u, -1)); }, 3);

  auto const coupled = adomian::decompose<4>(std::array<ex, 2>{sin(x), cos(x)}, [](auto u, auto v) {
    return std::array{integrate(dx(dx(u)) + 2 * u * dx(u) - dx(u * v)),
                      integrate(dx(dx(v)) + 2 * v * dx(v) - dx(u * v))};
  });
  for (std::size_t j = 0; j < 2; ++j) show("coupled_burgers", coupled.components[j], j);
}

}  // namespace

int main() try { solve_all(); } catch (std::exception const& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
