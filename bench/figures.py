"""Measures with g++ and clang 19, and rewrites the charts and each table between <!-- name --> and <!-- end -->.

Arguments name the programs to measure again. The others keep their results from the last run, in build/figures.
The name `plots` draws the plots of the worked problems, which need no measurement.
"""

import json
import math
import os
import re
import subprocess
import sys
from pathlib import Path
from typing import Any, Callable, Iterable, Sequence

import charts
import plots

ROOT = Path(__file__).resolve().parents[1]
COMPILERS = {"g++": "g++", "clang": "clang++-19"}
ORDERS = [4, 10, 20]
PROGRAMS = [*(f"overhead_{n}" for n in ORDERS), "peers", "partition", "sizes", "grid", "grid_avx2", "ode", "ode_plain",
            "systems", "growth", "ensemble", "sensitivities", "fractional", "compile_cost", "compile_targets"]
RUNS = 3
SLOW_PROGRAMS = {"ode", "ode_plain", "systems", "growth", "sensitivities", "fractional"}
# These take minutes each, and are measured with g++ alone.
FIRST_COMPILER_ONLY = {"ode_plain", "systems", "growth", "sensitivities", "fractional", "compile_cost"}

# The counters of each benchmark of one program, by the benchmark's name.
Results = dict[str, dict[str, Any]]


def output_of(*command: str | Path, **environment: str) -> str:
    return subprocess.run(command, cwd=ROOT, env={**os.environ, **environment}, stdout=subprocess.PIPE, text=True,
                          check=True).stdout


def build(compiler: str, programs: Iterable[str]) -> Path:
    folder = ROOT / "build" / f"bench-{compiler}"
    if not (folder / "build.ninja").exists():
        output_of("meson", "setup", "-Ddebug=false", "-Dtests=disabled", "-Dbenchmarks=true", folder, CXX=compiler)
    targets = [f"bench/{name}" for name in programs if not name.startswith("compile_")]
    if targets:
        subprocess.run(["ninja", "-C", folder, "-j", str(os.cpu_count()), *targets], check=True)
    return folder / "bench"


def parse(text: str) -> Results:
    rows = {row["name"].split("/iterations")[0].split("/min_time")[0]: row for row in json.loads(text)["benchmarks"]}
    for name, row in rows.items():
        if row.get("error_occurred"):
            sys.exit(f"{name}: {row['error_message']}")
    return rows


def measure(compiler: str, folder: Path, program: str) -> Results:
    """Each counter is the median of a few runs, since the addresses that a process gets move it a little."""
    if program.startswith("compile_"):
        which = ["--targets"] if program == "compile_targets" else []
        return parse(output_of(sys.executable, "bench/compile_cost.py", *which, compiler))
    options = ["--benchmark_format=json", *(["--benchmark_filter=speed/"] if program == "ode_plain" else [])]
    runs = [parse(output_of(folder / program, *options)) for _ in range(1 if program in SLOW_PROGRAMS else RUNS)]
    return {name: {key: sorted(run[name][key] for run in runs)[len(runs) // 2] for key in row}
            for name, row in runs[0].items()}


def labels_for(program: str) -> list[str]:
    return list(COMPILERS)[:1 if program in FIRST_COMPILER_ONLY else None]


def gather(wanted: Sequence[str]) -> dict[str, dict[str, Results]]:
    store = ROOT / "build" / "figures"
    store.mkdir(parents=True, exist_ok=True)
    for label, compiler in COMPILERS.items():
        due = [name for name in PROGRAMS if label in labels_for(name)
               and (name in wanted or not (store / f"{name}-{label}.json").exists())]
        folder = build(compiler, due)
        for name in due:
            print(f"measuring {name} with {compiler}", flush=True)
            (store / f"{name}-{label}.json").write_text(json.dumps(measure(compiler, folder, name)))
    return {name: {label: json.loads((store / f"{name}-{label}.json").read_text()) for label in labels_for(name)}
            for name in PROGRAMS}


def rounded(value: float) -> str:
    return f"{value:,.{0 if value >= 30 else 1 if value >= 3 else 2}f}"


class Figures:
    """Each public method but `draw` gives the table of its name."""

    def __init__(self, results: dict[str, dict[str, Results]]) -> None:
        self.results = results

    def _values(self, program: str, name: str, counter: str) -> dict[str, float]:
        """By compiler; empty for a peer that is not installed."""
        return {label: run[name][counter] for label, run in self.results[program].items() if counter in run[name]}

    def _cell(self, program: str, name: str, counter: str, scale: float = 1) -> str:
        return " / ".join(rounded(x * scale) for x in self._values(program, name, counter).values()) or "–"

    def _names(self, program: str, prefix: str = "") -> list[str]:
        return [name for name in self.results[program]["g++"] if name.startswith(prefix)]

    def _rows(self, program: str, counters: Sequence[str], prefix: str = "") -> list[list[str]]:
        return [[name.removeprefix(prefix).replace("/", ", n = ", 1), *(self._cell(program, name, c) for c in counters)]
                for name in self._names(program, prefix)]

    def _means(self, program: str, counter: str, prefix: str = "") -> str:
        found = [x for name in self._names(program, prefix) if (x := self._values(program, name, counter))]
        labels = found[0] if found else {}
        return " / ".join(rounded(math.prod(x[label] for x in found) ** (1 / len(found))) for label in labels) or "–"

    def _integrations(self, program: str, peers: dict[str, str], prefix: str = "") -> list[list[str]]:
        return [["", "adomian, µs", *peers.values()],
                *([name.removeprefix(prefix), self._cell(program, name, "adomian_ns", 1e-3),
                   *(self._cell(program, name, peer) for peer in peers)] for name in self._names(program, prefix)),
                ["geometric mean", "", *(self._means(program, peer, prefix) for peer in peers)]]

    def overhead(self) -> list[list[str]]:
        counters = ["hand_ns", "polynomials", "stream", "loop", "by_value", "loop_by_value", "by_reference"]
        problems = [name.rsplit("/", 1)[0] for name in self._names("overhead_4")]
        return [["N", "n", "by hand, ns", "`polynomials`", "`stream`", "in a plain loop",
                 "`polynomials`, `[=]`", "plain loop, `[=]`", "`polynomials`, `[&]`"],
                *([problem, str(n), *(self._cell(f"overhead_{n}", f"{problem}/{n}", each) for each in counters)]
                  for problem in problems for n in ORDERS)]

    def peers(self) -> list[list[str]]:
        return [["", "adomian, ns", "plain loops", "Boost.Math autodiff", "ADOL-C"],
                *self._rows("peers", ["adomian_ns", "loops", "autodiff", "adolc"])]

    def partition(self) -> list[list[str]]:
        return [["from", "typed out, ns", "`method::partition`"], *self._rows("partition", ["typed_ns", "partition"])]

    def sizes(self) -> list[list[str]]:
        counters = ["loops_ns", "workspace", "by_value", "by_reference", "stream", "vectors"]
        return [["n", "plain loops, ns", "`workspace`", "with `[=]`", "with `[&]`", "`stream` with `[&]`",
                 "`polynomials` on a vector"], *self._rows("sizes", counters, "order/")]

    def growth(self) -> list[list[str]]:
        return [["what", "how much"],
                *([f"bytes of a workspace, n = {n}", self._cell("sizes", f"memory/{n}", "bytes")] for n in [200, 2000]),
                *([f"ms to prepare a {shape} of {n:,} nodes", self._cell("sizes", f"{name}/{n}", "real_time")]
                  for name, shape in {"graph": "ring", "chain": "chain"}.items() for n in [10**4, 10**5, 10**6])]

    def grid(self) -> list[list[str]]:
        return [["vectors", "points", "ns for each point", "one call for each point", "with a capture", "run-time n"],
                *([label, str(n), self._cell(program, f"in_cache/{n}", "grid_ns", 1 / n),
                   *(self._cell(program, f"in_cache/{n}", each) for each in ["scalar", "captures", "run_time_order"])]
                  for program, label in {"grid": "native", "grid_avx2": "AVX2"}.items() for n in [200, 1003, 1024])]

    def bandwidth(self) -> list[list[str]]:
        return [["10⁷ points, GB/s", "as a fraction of a copy's"],
                [self._cell("grid", "in_memory", each) for each in ["grid_GB/s", "copy"]]]

    def odes(self) -> list[list[str]]:
        return self._integrations("ode", {"by_value": "by value", "by_reference": "`[&]`", "heyoka": "heyoka",
                                          "tuned": "heyoka, tuned", "rkf78": "RKF78"}, "speed/")

    def plain_odes(self) -> list[list[str]]:
        peers = {"by_value": "by value", "by_reference": "`[&]`", "heyoka": "heyoka", "tuned": "heyoka, tuned"}
        return self._integrations("ode_plain", peers, "speed/")

    def ode_errors(self) -> list[list[str]]:
        def error(name: str, who: str) -> str:
            return f"{max(found.values()):.1e}" if (found := self._values("ode", name, f"{who}_error")) else "–"

        entrants = {"adomian": "adomian", "by_reference": "with `[&]`", "heyoka": "heyoka", "rkf78": "RKF78"}
        return [["", *entrants.values()], *([name.removeprefix("speed/"), *(error(name, who) for who in entrants)]
                                            for name in self._names("ode", "speed/"))]

    def systems(self) -> list[list[str]]:
        return self._integrations("systems", {"compact": "heyoka, compact", "heyoka": "default", "tuned": "tuned"})

    def scaling(self) -> list[list[str]]:
        return [["variables", "Lorenz-96, ms", "MB", "reaction–diffusion, ms", "MB"],
                *([f"{n:,}", *(self._cell("growth", f"{shape}/{n}", *each) for shape in ["ring", "stencil"]
                               for each in [("real_time", 1.0), ("bytes", 1e-6)])] for n in [100, 1000, 10**4, 10**5])]

    def ensemble(self) -> list[list[str]]:
        others = ["by_value", "by_reference", "heyoka", "scalar"]
        return [["256 pendulums, µs", "by value", "`[&]`", "heyoka's batch mode", "one `integrate` for each"],
                [self._cell("ensemble", "pendulums", "adomian_ns", 1e-3),
                 *(self._cell("ensemble", "pendulums", each) for each in others)]]

    def sensitivities(self) -> list[list[str]]:
        return self._integrations("sensitivities", {"heyoka": "heyoka", "tuned": "heyoka, tuned"}, "sensitivities/")

    def fractional(self) -> list[list[str]]:
        return [["accuracy", "adomian, µs", "Adams, as a multiple", "Adams' steps"],
                *([f"1e-{name.split('/')[1]}", self._cell("fractional", name, "adomian_ns", 1e-3),
                   *(self._cell("fractional", name, each) for each in ["adams", "adams_steps"])]
                  for name in self._names("fractional", "at_accuracy/"))]

    def fractional_range(self) -> list[list[str]]:
        names = self._names("fractional", "lorenz/")
        return [["to t =", *(name.split("/")[1] for name in names)],
                ["ms", *(self._cell("fractional", name, "real_time") for name in names)]]

    def compile_targets(self) -> list[list[str]]:
        return [["unit", "seconds", "as a multiple of its peer"],
                *([name, *(self._cell("compile_targets", name, each) for each in ["seconds", "ratio"])]
                  for name in self._names("compile_targets"))]

    def compile_cost(self) -> list[list[str]]:
        return [["unit", "seconds", "compiler's memory, MB", "code, kB"],
                *([name, self._cell("compile_cost", name, "seconds"), self._cell("compile_cost", name, "megabytes"),
                   self._cell("compile_cost", name, "bytes", 1e-3)] for name in self._names("compile_cost"))]

    def draw(self, folder: Path) -> None:
        own = self._values("overhead_20", "exp(sin u)/20", "polynomials")
        series = {"unrolled by hand": {label: 1 / ratio for label, ratio in own.items()}}
        for peer, label in {"loops": "plain loops", "autodiff": "Boost.Math autodiff", "adolc": "ADOL-C"}.items():
            series[label] = self._values("peers", "exp(sin u)/20", peer)
        with_heyoka = bool(self._values("systems", "Pleiades", "compact"))
        peer, label = ("heyoka", "heyoka") if with_heyoka else ("rkf78", "Odeint's RKF78")
        odes = {name.removeprefix("speed/"): self._values("ode", name, peer) for name in self._names("ode", "speed/")}
        if with_heyoka:
            odes |= {name: self._values("systems", name, "heyoka") or self._values("systems", name, "compact")
                     for name in self._names("systems")}
        charts.ratios({"$A_0..A_{20}$ of exp(sin u)": {name: bars for name, bars in series.items() if bars},
                       f"ODEs at full precision, against {label}": odes}, folder / "speed.png")

        def curve(problem: str, who: str) -> list[tuple[float, float]]:
            rows = [self.results["ode"]["g++"][name] for name in self._names("ode", f"precision/{problem}/")]
            return [(row[f"{who}_error"], row["adomian_ns"] * row.get(who, 1) / 1000) for row in rows]

        problems = [name.removeprefix("speed/") for name in self._names("ode", "speed/")[:4]]
        charts.work_against_precision({each: {who: curve(each, who) for who in ["adomian", "rkf78", "dopri5"]}
                                       for each in problems}, folder / "precision.png")


def markdown(rows: list[list[str]]) -> str:
    return "".join(f"| {' | '.join(row)} |\n" for row in [rows[0], ["---"] * len(rows[0]), *rows[1:]])


def rewrite(name: str, table: Callable[[str], str]) -> None:
    page = ROOT / "docs" / name
    page.write_text(re.sub(r"<!-- (\w+) -->\n.*?<!-- end -->",
                           lambda found: f"<!-- {found[1]} -->\n{table(found[1])}<!-- end -->",
                           page.read_text("utf-8"), flags=re.DOTALL), "utf-8")


def main() -> None:
    names = ["plots", *PROGRAMS]
    wanted = sys.argv[1:] or names
    if unknown := set(wanted) - set(names):
        sys.exit(f"no program {', '.join(sorted(unknown))}; there are: {' '.join(names)}")
    if "plots" in wanted:
        plots.draw(ROOT / "docs" / "figures")
    if set(wanted) == {"plots"}:
        return
    figures = Figures(gather(wanted))
    figures.draw(ROOT / "docs" / "figures")
    rewrite("performance.md", lambda name: markdown(getattr(figures, name)()))
    rewrite("accuracy.md", lambda name: output_of(build("g++", [name]) / name))


if __name__ == "__main__":
    main()
