"""Prints, as JSON, what small units cost the compiler named in the arguments: seconds, memory and bytes of code."""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Iterator

ROOT = Path(__file__).resolve().parents[1]
FLAGS = ["-std=c++20", "-O3", "-march=native", "-ffp-contract=fast", f"-I{ROOT}/include", f"-I{ROOT}/bench"]
EXP_SIN = "[](auto u) { return exp(sin(u)); }"


def call(header: str, method: str, callable_: str, order: int) -> str:
    return (f"#include <adomian/{header}.hpp>\nauto f(std::array<double, {order + 1}> const& x, double c) "
            f"{{ return adomian::polynomials(adomian::method::{method}, {callable_}, x); }}")


def products(count: int) -> str:
    return f"[](auto u) {{ auto x = u; for (int i = 0; i < {count}; ++i) x = x * (u - x); return x; }}"


def integration(rhs: str, size: int) -> str:
    return (f"#include <adomian/integrate.hpp>\n#include <models.hpp>\nauto f(std::array<double, {size}> y, "
            f"models::kepler m) {{ return adomian::integrate({rhs}, y, 0.0, 1.0); }}")


def units() -> Iterator[tuple[str, str]]:
    for header in ["adomian/polynomials.hpp", "adomian/adomian.hpp", "boost/math/differentiation/autodiff.hpp"]:
        yield f"including `{header}`", f"#include <{header}>"
    yield "by hand, n = 20", "#include <by_hand.hpp>\ntemplate void by_hand::exp_sin<20>(double const*, double*);"
    for method, orders in {"recurrence": [4, 10, 20, 40, 64], "partition": [4, 10, 15, 20]}.items():
        for order in orders:
            yield f"`{method}`, n = {order}", call("polynomials", method, EXP_SIN, order)
    yield "with a capture, n = 20", call("polynomials", "recurrence", "[c](auto u) { return exp(c * sin(u)); }", 20)
    yield "n at run time", ("#include <adomian/polynomials.hpp>\n"
                            f"auto f(std::vector<double> const& x) {{ return adomian::polynomials({EXP_SIN}, x); }}")
    for method, header in {"fourier": "fourier", "fourier_recursive": "symbolic"}.items():
        yield f"`{method}`, n = 10", call(header, method, EXP_SIN, 10)
    for name, formula in {"10 of a general N": "symbolic<10>()", "6": f"symbolic<6>({EXP_SIN})"}.items():
        yield f"`symbolic`, n = {name}, in a `static_assert`", (
            f"#include <adomian/symbolic.hpp>\nconstexpr auto a = adomian::{formula};\n"
            "static_assert(a != adomian::formula{});")
    for method, counts in {"recurrence": [10, 100, 1000], "partition": [10, 100]}.items():
        for count in counts:
            yield f"`{method}`, n = 10, {count} products", call("polynomials", method, products(count), 10)
    forms = {"literals": "[](auto t, auto const& y) { return models::kepler{}(t, y); }", "by value": "m",
             "`[&]`": "[&](auto t, auto const& y) { return m(t, y); }"}
    for name, rhs in forms.items():
        for level in ["", " at -O0"]:
            yield f"`integrate`, Kepler, {name}{level}", integration(rhs, 4)
    yield "`integrate`, 6 bodies in an array", integration("models::six_bodies", 36)


def cost(compiler: list[str], source: str) -> dict[str, float]:
    with tempfile.TemporaryDirectory() as folder:
        unit, result = Path(folder, "unit.cpp"), Path(folder, "unit.o")
        unit.write_text(source + "\n")
        process = subprocess.Popen([*compiler, "-c", unit, "-o", result])
        _, status, usage = os.wait4(process.pid, 0)
        if status != 0:
            sys.exit(f"this does not compile:\n{source}")
        text = subprocess.run(["size", result], capture_output=True, text=True, check=True).stdout.split()[6]
    return {"seconds": usage.ru_utime + usage.ru_stime, "megabytes": usage.ru_maxrss / 1024, "bytes": int(text)}


def best_cost(compiler: list[str], source: str) -> dict[str, float]:
    """The best of three, where that takes little time."""
    runs = [cost(compiler, source)]
    if runs[0]["seconds"] < 2:
        runs += [cost(compiler, source) for _ in range(2)]
    return min(runs, key=lambda run: run["seconds"])


if __name__ == "__main__":
    command = [*(sys.argv[1:] or ["c++"]), *FLAGS]
    rows = [dict(best_cost([*command, "-O0"] if name.endswith("-O0") else command, source), name=name)
            for name, source in units()]
    print(json.dumps({"benchmarks": rows}, indent=1))
