"""Checks that each header compiles alone, without exceptions or RTTI, that it includes no later layer, and that two
units which include them all link together.

One compilation checks a chain of headers, each of which includes the one before it, directly or not. Each then sees
only what it would have included anyway. For the same reason, the headers that include a certain large one can start
from a precompiled copy of that."""

import re
import sys
import tempfile
from functools import cache, partial
from pathlib import Path
from typing import Callable

from compiler import ROOT, Failure, libraries, precompiled, run_checks, run_compiler

INCLUDE = ROOT / "include"
LAYERS = ["support", "combinatorics", "scalars", "primitives", "functions", "trace", "interpreted", "unrolled",
          "engines", "calls", "printing", "numbers", "formulas", "fourier", "solvers", "adapters"]
FREESTANDING = ["-fno-exceptions", "-fno-rtti"]


def check_layer(header: Path) -> None:
    folder = header.parts[1]
    # The headers at the top gather all but the adapters.
    allowed = LAYERS[:LAYERS.index(folder) + 1] if folder in LAYERS else LAYERS[:-1]
    for layer in re.findall(r"#include <adomian/(\w+)/", (INCLUDE / header).read_text("utf-8")):
        if layer not in allowed:
            raise Failure(f"it includes from {layer}/, but may use only {', '.join(allowed)}")


@cache
def included(header: Path) -> frozenset[Path]:
    direct = [Path(name) for name in re.findall(r"#include <(adomian/.*)>", (INCLUDE / header).read_text("utf-8"))]
    return frozenset(direct).union(*map(included, direct))


def adapter(header: Path) -> str:
    return Path(header.parts[2]).stem if header.parts[1] == "adapters" else ""


def chains(headers: list[Path]) -> list[list[Path]]:
    """The fewest that hold every header, by bipartite matching. An adapter may be skipped, so it has its own."""
    after: dict[Path, Path] = {}

    def link(header: Path, tried: set[Path]) -> bool:
        candidates = included(header).intersection(headers)
        for earlier in sorted(candidates, key=lambda each: (each in after, -len(included(each)), each)):
            if earlier not in tried and adapter(earlier) == adapter(header):
                tried.add(earlier)
                if earlier not in after or link(after[earlier], tried):
                    after[earlier] = header
                    return True
        return False

    def chain(header: Path) -> list[Path]:
        return [header, *(chain(after[header]) if header in after else [])]

    for header in sorted(headers, key=lambda each: -len(included(each))):
        link(header, set())
    return [chain(header) for header in headers if header not in after.values()]


def check_alone(chain: list[Path], flags: list[str], usable: list[str]) -> None:
    for header in chain:
        check_layer(header)
    lines = [f"#include <{header}>\n" for header in chain]
    run_compiler("-fsyntax-only", *flags, "-xc++", "-", source="".join(2 * line for line in lines))
    usable.extend(lines)


def check_linking(includes: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        run_compiler("-c", "-o", f"{folder}/other.o", "-xc++", "-", source=includes)
        run_compiler("-o", f"{folder}/both", f"{folder}/other.o", "-xc++", "-", *libraries(includes),
                     source=includes + "int main() {}\n")


def main() -> bool:
    usable: list[str] = []
    headers = sorted(path.relative_to(INCLUDE) for path in INCLUDE.rglob("*.hpp") if path.name != "src.hpp")
    base = max(headers, key=lambda each: len(included(each)) * sum(each in included(other) for other in headers))
    base_line = f"#include <{base}>"
    on_base = [each for each in headers if base in included(each)]
    # Boost.Interval throws, and GiNaC needs both.
    own_flags = {"boost_interval": ["-fno-rtti"], "ginac": []}
    checks: dict[str, Callable[[], None]] = {}
    with precompiled([base_line] * len(on_base), *FREESTANDING) as flags:
        for chain in chains(on_base) + chains([each for each in headers if each not in on_base]):
            usual = flags(base_line) if chain[0] in on_base else FREESTANDING
            checks[" ".join(map(str, chain))] = partial(check_alone, chain, own_flags.get(adapter(chain[0]), usual),
                                                        usable)
        return run_checks(checks) and run_checks({"two units link": partial(check_linking, "".join(sorted(usable)))})


if __name__ == "__main__":
    sys.exit(not main())
