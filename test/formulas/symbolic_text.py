"""Checks that the text and the LaTeX of a program's formulas mean what SymPy's own expansion gives, and typeset.

Usage: symbolic_text.py PROGRAM [FOLDER], where FOLDER is where to keep the typeset page.
"""

import random
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import sympy
from read_latex import PARAMETERS, read_latex

LAMBDA, X, Y, Z = sympy.symbols("lambda x y z", real=True)
AXES = {"dx": X, "dy": Y, "dz": Z}
# Formulas know only that these are linear, so any operators that differ and commute with little will do.
STRETCHES = {"antiderivative": 2, "antiderivative_y": 3, "antiderivative_z": 4, "antiderivative_3": 5, "d_3": 6, "D": 7}


def general(name: str, at: list[Any]) -> Any:
    """The derivative that a name like N2 or N1_0 stands for, of one fixed N."""
    variables = sympy.symbols("a b")
    value = 1 / (3 + variables[0]) + sympy.exp(variables[0] / 3 + variables[1] / 2)
    for variable, order in zip(variables, name[1:].split("_")):
        value = value.diff(variable, int(order))
    return value.subs(dict(zip(variables, [*at, 0])), simultaneous=True)


def parse(text: str, values: dict[str, Any]) -> Any:
    """Reads the text with no help but the symbols and the functions that SymPy cannot know."""
    names = dict(values)
    for name in re.findall(r"\bN[0-9_]+", text):
        names[name] = lambda *at, name=name: general(name, list(at))
    for name, axis in AXES.items():
        names[name] = lambda field, axis=axis: field.diff(axis)
    for name, by in STRETCHES.items():
        names[name] = lambda field, by=by: (by + X) * field.subs(X, X / by)
    sympify: Any = sympy.sympify
    return sympify(text, locals=names, rational=True)


def check(nonlinearity: str, n: int, text: str, latex: str, source: random.Random) -> None:
    if re.search(r"(?<![\w.^/])1\*|\+ -|- -|\^1\b(?!\.)|(?<![\w.])0\*", text):
        sys.exit(f"untidy: {text}")

    def component() -> Any:
        def fraction() -> Any:
            return sympy.Rational(source.randint(10, 90), 101)

        if re.search(r"\b(d[xyz]|d_3|D|antiderivative\w*)\(", nonlinearity):
            return fraction() * (X + fraction() * Y + fraction() * Z) ** 3
        return fraction() + (sympy.I * fraction() if re.search(r"conjugate|re\(", nonlinearity) else 0)

    components = {f"{letter}{k}": component() for letter in "uvw" for k in range(n + 1)}
    # Exact exponents would have SymPy search for roots of huge integers.
    parameters = {name: sympy.Rational(30 + 11 * i, 103).evalf(150) for i, name in enumerate(PARAMETERS.values())}
    if "conjugate" in nonlinearity:
        parameters["k1"] += sympy.I
    series = {letter: sum(components[f"{letter}{k}"] * LAMBDA**k for k in range(n + 1)) for letter in "uvw"}
    expected = parse(nonlinearity, series | parameters)
    if expected.has(sympy.Abs, sympy.Max, sympy.Min):
        expected = expected.rewrite(sympy.Piecewise)
    for k in range(1, n + 1):
        expected = expected.diff(LAMBDA) / k
    point = {LAMBDA: 0, X: 1, Y: 2, Z: 3}
    expected = expected.subs(point).evalf(80)
    for printed, read in (text, text), (latex, read_latex(latex, e_is_a_parameter=bool(re.search(r"\be\b", text)))):
        found = parse(read, components | parameters).subs(point).evalf(80)
        if not abs(found - expected) <= 1e-70 * abs(expected) + 1e-120:
            sys.exit(f"A_{n} of {nonlinearity} is {expected}, but this gives {found}:\n{printed}")


def typeset(rows: list[list[str]], folder: Path) -> None:
    lines = [rf"\verb|{name[:80]}|\\ $\displaystyle A_{{{n}}} = {latex}$\par\medskip" for name, n, _, latex in rows]
    preamble = r"\documentclass{article}\textwidth 17cm\oddsidemargin 0cm\begin{document}\raggedright\lineskip 4pt"
    (folder / "formulas.tex").write_text("\n".join([preamble, *lines, r"\end{document}"]), "utf-8")
    result = subprocess.run(["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "formulas.tex"],
                            cwd=folder, capture_output=True, encoding="latin-1", timeout=120)
    if result.returncode != 0 or r"Overfull \hbox" in result.stdout:
        sys.exit(result.stdout)


def main() -> None:
    printed = subprocess.run([sys.argv[1]], check=True, capture_output=True, encoding="utf-8").stdout
    rows = [line.split("\t") for line in printed.splitlines()]
    if not rows:
        sys.exit("the program printed no formula")
    source = random.Random(1)
    for nonlinearity, n, text, latex in rows:
        check(nonlinearity, int(n), text, latex, source)
    with tempfile.TemporaryDirectory() as folder:
        typeset(rows, Path(sys.argv[2] if len(sys.argv) > 2 else folder))
    print(f"{len(rows)} formulas agree with SymPy and typeset")


if __name__ == "__main__":
    main()
