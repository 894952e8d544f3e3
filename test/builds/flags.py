"""Builds the programs of this folder as real solvers are built: with fast-math flags, for several instruction sets in
one program, and with nvcc where there is one. Arguments choose the checks whose names contain them."""

import platform
import re
import shutil
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path
from typing import Callable

HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(HERE.parent / "tools"))

from compiler import ROOT, Failure, run_checks  # noqa: E402

COMMON = ["-std=c++20", f"-I{ROOT / 'include'}"]
WARNINGS = ["-Wall", "-Wextra", "-Wno-psabi", "-Werror"]
CURE = "add -fno-finite-math-only"

# With these, all of the library must be right.
REORDERING = [f"{each} -O2 -ffast-math -fno-finite-math-only" for each in ["g++", "clang++-19", "clang++-14"]]
# With these the polynomials must be, and the solvers must refuse.
FINITE = ["g++ -Ofast", "clang++-19 -O2 -ffast-math", "clang++-14 -O2 -ffp-model=fast"]
# These define no macro, so only the optimiser can refuse.
SILENT = ["clang++-19 -O1 -fno-honor-nans"]


def attempt(*command: str | Path) -> subprocess.CompletedProcess[str]:
    return subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, timeout=600)


def output_of(*command: str | Path) -> str:
    result = attempt(*command)
    if result.returncode != 0:
        raise Failure(f"{command[0]} ended with status {result.returncode}\n{result.stdout}")
    return result.stdout


def is_right(compiler: str, *flags: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        output_of(*compiler.split(), *COMMON, *WARNINGS, "-march=native", *flags, HERE / "fast_math.cpp",
                  "-o", f"{folder}/a")
        output_of(f"{folder}/a")


def refuses(compiler: str, once: bool) -> None:
    stage = ["-fsyntax-only"] if once else ["-c", "-o", "/dev/null"]
    errors = re.findall(r"error: .*", attempt(*compiler.split(), *COMMON, *stage, HERE / "fast_math.cpp").stdout)
    if not errors or not all(CURE in each for each in errors) or (once and len(errors) > 1):
        raise Failure(f"it should stop with one error that says '{CURE}', and gave {errors}")


def weak_symbols(unit: str) -> set[str]:
    return set(re.findall(r" W (_ZNK?7adomian\w+)", output_of("nm", unit)))


def targets_link(compiler: str) -> None:
    """Nothing is inlined at -O0, so each function that the two units could share is there to be seen."""
    with tempfile.TemporaryDirectory() as folder:
        units: dict[str, list[str]] = {"narrow": ["-DUNIT=narrow"], "wide": ["-DUNIT=wide", "-mavx2"], "main": []}
        objects = [f"{folder}/{name}.o" for name in units]
        narrow, wide, main = objects
        for flags, each in zip(units.values(), objects):
            output_of(compiler, *COMMON, *WARNINGS, *flags, "-c", HERE / "targets.cpp", "-o", each)
        first, second = weak_symbols(narrow), weak_symbols(wide)
        shared = {name for name in first & second if not re.search(r"7adomian\d+(ode_|number_traits)", name)}
        if not first or shared:
            raise Failure(f"the units share {sorted(shared)[:10]}")
        for order in [[narrow, wide], [wide, narrow]]:
            output_of(compiler, main, *order, "-o", f"{folder}/a")
            if order[0] == narrow or "avx2" in Path("/proc/cpuinfo").read_text():
                output_of(f"{folder}/a")


def nvcc(*arguments: str | Path) -> list[str | Path]:
    return ["nvcc", *COMMON, "--expt-relaxed-constexpr", "-Werror=all-warnings", HERE / "kernels.cu", *arguments]


def kernels_compile() -> None:
    with tempfile.TemporaryDirectory() as folder:
        output_of(*nvcc("-c", "-o", f"{folder}/kernels.o", "--keep", f"--keep-dir={folder}"))
        ptx = (Path(folder) / "kernels.ptx").read_text()
    kernels = dict(re.findall(r"\.entry (\w+)\((.*?)^}", ptx, re.MULTILINE | re.DOTALL))
    if len(kernels) != 7:
        raise Failure(f"the kernels are {list(kernels)}")
    for name, code in kernels.items():
        # A call of the host's code is undefined, and takes all that follows with it.
        if "st.global" not in code or not re.search(r"\b(fma|mul)\.(rn\.)?f", code):
            raise Failure(f"{name} computes nothing")
        if name.startswith("straight_") and re.search(r"\bcall\b|\.local", code):
            raise Failure(f"{name} has calls or local memory")


def kernel_is_refused() -> None:
    said = attempt(*nvcc("-DREFUSED", "-cubin", "-o", "/dev/null")).stdout
    if "needs_a_callable_that_is_unrolled" not in said:
        raise Failure(f"a kernel that is interpreted should not build, and nvcc said\n{said}")


def main() -> bool:
    checks: dict[str, Callable[[], None]] = {}
    if shutil.which("nvcc"):
        checks |= {"CUDA kernels": kernels_compile, "CUDA refusal": kernel_is_refused}
    else:
        print("skipped CUDA: there is no nvcc")
    if platform.machine() == "x86_64":
        checks |= {f"two targets with {each}": partial(targets_link, each) for each in ["g++", "clang++-19"]}
    checks |= {each: partial(is_right, each) for each in REORDERING}
    checks |= {f"{each}: polynomials": partial(is_right, each, "-DPOLYNOMIALS_ONLY") for each in FINITE}
    checks |= {f"{each}: solvers": partial(refuses, each, each in FINITE) for each in FINITE + SILENT}
    return run_checks({name: check for name, check in checks.items() if all(each in name for each in sys.argv[1:])})


if __name__ == "__main__":
    sys.exit(not main())
