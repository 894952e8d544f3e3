"""Checks that each header compiles alone, without exceptions or RTTI, that it includes no later layer, and that two
units which include them all link together."""

import re
import sys
import tempfile
from functools import partial
from pathlib import Path

from compiler import ROOT, Failure, libraries, run_checks, run_compiler

INCLUDE = ROOT / "include"
LAYERS = ["support", "combinatorics", "scalars", "primitives", "functions", "graph", "engines", "calls", "numbers",
          "formulas", "fourier", "solvers", "adapters"]


def check_layer(header: Path) -> None:
    folder = header.parts[1]
    # The headers at the top gather all but the adapters.
    allowed = LAYERS[:LAYERS.index(folder) + 1] if folder in LAYERS else LAYERS[:-1]
    for layer in re.findall(r"#include <adomian/(\w+)/", (INCLUDE / header).read_text("utf-8")):
        if layer not in allowed:
            raise Failure(f"it includes from {layer}/, but may use only {', '.join(allowed)}")


def check_alone(header: Path, usable: list[str]) -> None:
    check_layer(header)
    line = f"#include <{header}>\n"
    exceptions = "-fexceptions" if header.name == "boost_interval.hpp" else "-fno-exceptions"  # Boost.Interval throws
    flags = [] if "adapters/ginac" in line else [exceptions, "-fno-rtti"]  # GiNaC needs both
    run_compiler("-fsyntax-only", *flags, "-xc++", "-", source=line + line)
    usable.append(line)


def check_linking(includes: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        run_compiler("-c", "-o", f"{folder}/other.o", "-xc++", "-", source=includes)
        run_compiler("-o", f"{folder}/both", f"{folder}/other.o", "-xc++", "-", *libraries(includes),
                     source=includes + "int main() {}\n")


def main() -> bool:
    usable: list[str] = []
    headers = sorted(path.relative_to(INCLUDE) for path in INCLUDE.rglob("*.hpp"))
    return (run_checks({str(header): partial(check_alone, header, usable) for header in headers})
            and run_checks({"two units link": partial(check_linking, "".join(sorted(usable)))}))


if __name__ == "__main__":
    sys.exit(not main())
