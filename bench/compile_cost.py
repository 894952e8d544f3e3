"""Prints, as JSON, what small units cost a compiler: seconds, memory and bytes of code."""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Iterator, NamedTuple

ROOT = Path(__file__).resolve().parents[1]
FLAGS = ["-std=c++20", "-O3", "-march=native", "-ffp-contract=fast", f"-I{ROOT}/include", f"-I{ROOT}/bench"]
EXP_SIN = "[](auto u) { return exp(sin(u)); }"


def call(header: str, method: str, callable_: str, order: int) -> str:
    return (f"#include <adomian/{header}.hpp>\nauto f(std::array<double, {order + 1}> const& x, double c) "
            f"{{ return adomian::polynomials(adomian::method::{method}, {callable_}, x); }}")


def products(count: int) -> str:
    return f"[](auto u) {{ auto x = u; for (int i = 0; i < {count}; ++i) x = x * (u - x); return x; }}"


def integration(rhs: str, state: str = "std::array<double, 4>") -> str:
    return (f"#include <adomian/integrate.hpp>\n#include <models.hpp>\nauto f({state} y, models::kepler m) "
            f"{{ return adomian::integrate({rhs}, y, 0.0, 1.0); }}")


BY_HAND = "#include <by_hand.hpp>\ntemplate void by_hand::exp_sin<20>(double const*, double*);"
ODEINT = """#include <boost/numeric/odeint/integrate/integrate_adaptive.hpp>
#include <boost/numeric/odeint/stepper/generation.hpp>
#include <models.hpp>
using state = std::array<double, 4>;
auto f(state y, models::kepler m) {
  using namespace boost::numeric::odeint;
  integrate_adaptive(make_controlled(1e-15, 1e-15, runge_kutta_fehlberg78<state>()),
                     [m](state const& x, state& slope, double t) { slope = m(t, x); }, y, 0.0, 1.0, 0.01);
  return y;
}"""


class Target(NamedTuple):
    """With g++, a unit is to take at most `most` times as long as its peer."""
    name: str
    source: str
    peer: str
    most: float


def targets() -> Iterator[Target]:
    yield Target("`polynomials`, literals", call("polynomials", "recurrence", EXP_SIN, 20), BY_HAND, 2.5)
    yield Target("`polynomials`, a capture",
                 call("polynomials", "recurrence", "[c](auto u) { return exp(c * sin(u)); }", 20), BY_HAND, 4)
    for name, source, header_only, compiled in [
            ("literals", integration("[](auto t, auto const& y) { return models::kepler{}(t, y); }"), 0.6, 0.5),
            ("by value", integration("m"), 1.7, 1.0),
            ("`[&]`", integration("[&](auto t, auto const& y) { return m(t, y); }"), 2.0, 0.6),
            ("a vector state", integration("m", "std::vector<double>"), 2.0, 0.6)]:
        yield Target(f"`integrate`, {name}", source, ODEINT, header_only)
        yield Target(f"`integrate`, {name}, with the compiled part", "#define ADOMIAN_SEPARATE_COMPILATION\n" + source,
                     ODEINT, compiled)


def units() -> Iterator[tuple[str, str]]:
    for header in ["adomian/polynomials.hpp", "adomian/adomian.hpp", "boost/math/differentiation/autodiff.hpp"]:
        yield f"including `{header}`", f"#include <{header}>"
    for method, orders in {"recurrence": [4, 20, 40, 64], "partition": [4, 10, 20]}.items():
        for order in orders:
            yield f"`{method}`, n = {order}", call("polynomials", method, EXP_SIN, order)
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
    yield "`integrate`, 6 bodies in an array", integration("models::six_bodies", "std::array<double, 36>")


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


def ratios(compiler: list[str], rounds: int) -> list[dict[str, object]]:
    """The units and their peers take turns, so that all meet the same machine. Each counts with its best time."""
    best = {source: float("inf") for each in targets() for source in (each.peer, each.source)}
    for _ in range(rounds):
        for source in best:
            best[source] = min(best[source], cost(compiler, source)["seconds"])
    return [{"name": each.name, "seconds": best[each.source], "ratio": best[each.source] / best[each.peer],
             "target": each.most} for each in targets()]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--targets", action="store_true", help="compare with code by hand and with Boost.Odeint")
    parser.add_argument("--rounds", type=int, default=3, help="of that comparison")
    parser.add_argument("compiler", nargs="?", default="c++")
    options = parser.parse_args()
    command = [options.compiler, *FLAGS]
    rows = (ratios(command, options.rounds) if options.targets
            else [dict(best_cost(command, source), name=name) for name, source in units()])
    print(json.dumps({"benchmarks": rows}, indent=1))


if __name__ == "__main__":
    main()
