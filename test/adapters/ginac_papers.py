"""Checks the closed forms that a program prints: against exact solutions, and against the recursion that defines them.

Usage: ginac_papers.py PROGRAM
"""

import re
import subprocess
import sys
import tempfile
from functools import lru_cache
from importlib import import_module
from pathlib import Path
from typing import Any, Callable, NamedTuple

import mpmath
import sympy

sys.path.append(str(Path(__file__).resolve().parents[1] / "formulas"))
read_latex = import_module("read_latex").read_latex

mpmath.mp.dps = 60
POINT = {name: mpmath.mpf(n) / 101 for name, n in zip("xyztamq", [37, 59, 83, 47, 131, 263, 71])}
SYMBOLS = {name: sympy.Symbol(name, real=True) for name in POINT}


class Problem(NamedTuple):
    """L u = N. In these, u_xx is a derivative, and u_q is Caputo's of order q. Unknowns are separated by `;`."""
    components: int
    first: str
    linear: str
    nonlinear: str
    solution: str = ""  # u_k is its term in t^k
    power: str = ""  # of t in u_k, for u_q


PROBLEMS = {
    "kdv": Problem(9, "-2*sech(x)^2", "u_t", "6*u*u_x - u_xxx", "-2*sech(x - 4*t)^2"),
    "burgers": Problem(9, "1 - tanh(x/2)", "u_t", "u_xx - u*u_x", "1 - tanh((x - t)/2)"),
    "fisher": Problem(9, "(1 + exp(x))^-2", "u_t", "u_xx + 6*u*(1 - u)", "(1 + exp(x - 5*t))^-2"),
    "schrodinger": Problem(9, "exp(I*x)", "u_t", "I*(u_xx + a*u^2*conjugate(u))", "exp(I*(x + (a - 1)*t))"),
    "fractional_fisher": Problem(9, "(1 + exp(x))^-2", "u_q", "u_xx + 6*u*(1 - u)", power="k*q"),
    "blasius": Problem(9, "a*t^2/2", "u_ttt", "-u*u_tt/2"),
    "soliton": Problem(6, "exp(I*x)*sech(x)", "u_t", "I*(u_xx + 2*u^2*conjugate(u))", "exp(I*x)*sech(x - 2*t)"),
    "heat_like": Problem(9, "y^2", "u_t", "(y^2*u_xx + x^2*u_yy)/2", "x^2*sinh(t) + y^2*cosh(t)"),
    "wave_like": Problem(9, "x^4 + t*y^4 + z^4", "u_tt", "(x^2*u_xx + y^2*u_yy + z^2*u_zz)/12"),
    "klein_gordon": Problem(6, "1 + sin(x)", "u_tt", "u_xx - u^2"),
    "klein_gordon_source": Problem(3, "x*cos(t) + x^2*(t^2 + sin(t)^2)/4", "u_tt", "u_xx - u^2"),
    "sine_gordon": Problem(5, "a*x", "u_tt", "u_xx - sin(u)"),
    "lane_emden": Problem(9, "1", "u_tt + 2*u_t/t", "-u^m"),
    "fractional_diffusion": Problem(9, "sin(x)*sin(y)", "u_q", "u_xx + u_yy", power="k/2"),
    "riccati": Problem(9, "t", "u_t", "2*u - u^2"),
    "fractional_riccati": Problem(6, "t^q/gamma(1 + q)", "u_q", "-u^2", power="(2*k + 1)*q"),
    "forced": Problem(3, "exp(x)*(exp(t) - 1) + 2 - (1 + t)*exp(-t) - cos(t)", "u_t", "-u*u_x"),
    "porous_medium": Problem(6, "x", "u_t", "m*u^(m - 1)*u_x^2 + u^m*u_xx"),
    "root": Problem(4, "sqrt(1 - x)", "u_t", "u_x/(1 + 2*x) + 1/u"),
    "coupled_burgers": Problem(5, "sin(x); cos(x)", "u_t; v_t",
                               "u_xx + 2*u*u_x - u_x*v - u*v_x; v_xx + 2*v*v_x - u_x*v - u*v_x"),
}


@lru_cache(maxsize=None)
def function(text: str) -> Callable[..., Any]:
    """The text as a function of its symbols, which are at POINT unless they are given."""
    sympify: Any = sympy.sympify
    lambdify: Any = sympy.lambdify
    expression = sympify(text, locals={**SYMBOLS, "Gamma": sympy.gamma}, rational=True)
    symbols = list(expression.free_symbols)
    compiled = lambdify(symbols, expression, "mpmath")
    return lambda **values: mpmath.mpmathify(compiled(*({**POINT, **values}[each.name] for each in symbols)))


def derivative(text: str, axes: str, **at: Any) -> Any:
    """Along one axis, as in "xx"."""
    if not axes:
        return function(text)(**at)
    return mpmath.diff(lambda s: function(text)(**{**at, axes[0]: s}), {**POINT, **at}[axes[0]], len(axes))


def expect(found: Any, expected: Any, what: str) -> None:
    if not abs(found - expected) <= 1e-40 * abs(expected) + 1e-50:
        sys.exit(f"{what} is {found}, and should be {expected}")


def check(name: str, problem: Problem, components: dict[str, list[str]], order: Any) -> None:
    def value(variable: str, k: int) -> Any:
        text, axes = components[variable[0]][k], variable[2:]
        if axes != "q":
            return derivative(text, axes)
        p = function(problem.power)(k=k)
        expect(function(text)(t=2), 2**p * function(text)(t=1), f"{name}: u_{k} at t = 2")
        return function(text)() * mpmath.gamma(p + 1) * mpmath.rgamma(p + 1 - order) / POINT["t"]**order

    def polynomials(text: str) -> Any:
        rows = {each: [value(each, k) for k in reversed(range(problem.components))]
                for each in re.findall(r"\b[uv](?:_\w+)?", text)}
        return mpmath.taylor(lambda s: function(text)(**{each: mpmath.polyval(row, s) for each, row in rows.items()}),
                             0, problem.components - 1, chop=False)

    for (letter, u), first, linear, nonlinear in zip(components.items(), *(each.split(";") for each in problem[1:4]),
                                                     strict=True):
        if len(u) != problem.components:
            sys.exit(f"{name} has {len(u)} components")
        expect(function(u[0])(), function(first)(), f"{name}: {letter}_0")
        left, right = polynomials(linear), polynomials(nonlinear)
        for k in range(1, len(u)):
            expect(left[k], right[k - 1], f"{name}: L {letter}_{k}")
            for conditions in range(len(linear.split()[0]) - len("u_")):
                expect(derivative(u[k], "t" * conditions, t=0), 0, f"{name}: an initial value of {letter}_{k}")
            if problem.solution:
                term = derivative(problem.solution, "t" * k, t=0) * POINT["t"]**k / mpmath.factorial(k)
                expect(function(u[k])(), term, f"{name}: {letter}_{k}")


def typeset(formulas: list[str]) -> None:
    with tempfile.TemporaryDirectory() as folder:
        lines = [r"\documentclass{article}\begin{document}", *(f"${each}$\\par" for each in formulas),
                 r"\end{document}"]
        (Path(folder) / "page.tex").write_text("\n".join(lines), "utf-8")
        result = subprocess.run(["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "page.tex"],
                                cwd=folder, capture_output=True, encoding="latin-1", timeout=120)
    if result.returncode != 0:
        sys.exit(result.stdout[-2000:])


def main() -> None:
    printed, again = (subprocess.run([sys.argv[1]], check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout
                      for _ in range(2))
    if printed != again:
        sys.exit("two runs printed different text")
    rows = [line.split("\t") for line in printed.splitlines()]
    found: dict[str, dict[str, list[str]]] = {name: {} for name in PROBLEMS}
    for name, unknown, k, text, latex in rows:
        if re.search(r"(?<![\w^/])1\*|\+ -|- -|\^1\b|\d\.|\(\(\w+\)\)", text):
            sys.exit(f"untidy: {text}")
        found[name].setdefault("uv"[int(unknown)], []).append(text)
        if int(k) <= 3:
            expect(function(read_latex(latex, e_is_a_parameter=False))(), function(text)(), latex)
    for name, problem in PROBLEMS.items():
        check(name, problem, found[name], mpmath.mpf(0.5) if name == "fractional_diffusion" else POINT["q"])
    typeset([latex for _, _, k, _, latex in rows if int(k) <= 3])
    print(f"{len(rows)} components of {len(PROBLEMS)} problems are right, and typeset")


if __name__ == "__main__":
    main()
