"""What the checks in this folder share. Each takes the compiler and its flags as its arguments."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Callable, Iterable, Iterator, Mapping

ROOT = Path(__file__).resolve().parents[2]
OPTIONAL_HEADER_MISSING = re.compile(r"fatal error: .?(xsimd|Eigen|ginac|cln)/.*(No such file|not found)")
USES_TO_PRECOMPILE = 4  # it costs about as much as parsing twice, and loading is not free

SEPARATE = "-DADOMIAN_SEPARATE_COMPILATION"
COMPILED_PART = os.environ.get("COMPILED_PART", "")  # the path of a library that holds it, if programs are to use it


class Failure(Exception):
    """A check did not pass, for the reason given."""


class Skip(Exception):
    """A check needs an optional library that is missing."""


def try_compiler(*arguments: str | Path, source: str = "") -> subprocess.CompletedProcess[str]:
    """Runs the compiler, which reads `source` where an argument is "-"."""
    result = subprocess.run([*sys.argv[1:], *arguments], input=source, capture_output=True, encoding="utf-8",
                            errors="replace", env={**os.environ, "LC_ALL": "C"})
    if OPTIONAL_HEADER_MISSING.search(result.stderr):
        raise Skip
    return result


def run_compiler(*arguments: str | Path, source: str = "") -> None:
    result = try_compiler(*arguments, source=source)
    if result.returncode != 0:
        raise Failure(result.stderr)


def libraries(source: str) -> list[str]:
    """The flags that link a program, to follow it on the command line. Only GiNaC is more than headers."""
    if "adapters/ginac" not in source:
        return []
    if not shutil.which("pkg-config"):
        return ["-lginac", "-lcln"]
    return subprocess.run(["pkg-config", "--libs", "ginac"], capture_output=True, encoding="utf-8").stdout.split()


def run_checks(checks: Mapping[str, Callable[[], None]]) -> bool:
    """Runs the checks side by side, and tells whether there were some and none failed."""
    def passes(name: str) -> bool:
        try:
            checks[name]()
            print(f"ok {name}\n", end="")
        except Skip:
            print(f"skipped {name}: an optional library is missing\n", end="")
        except Failure as failure:
            print(f"FAILED {name}\n{str(failure)[:4000]}\n", end="", file=sys.stderr)
            return False
        return True

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        results = list(pool.map(passes, checks))
    return bool(results) and all(results)


def first_include(source: str) -> str:
    match = re.match(r"(?:\s|//.*\n|#line .*\n)*(#include <adomian/(?!adapters).*>)", source)
    return match[1] if match else ""


@contextmanager
def precompiled(sources: Iterable[str], *flags: str) -> Iterator[Callable[[str], list[str]]]:
    """Precompiles the headers that many of the sources begin with, and yields a function that gives the flags for a
    source, `flags` among them. A source sees nothing that it does not include itself."""
    with tempfile.TemporaryDirectory() as folder:
        uses = Counter(map(first_include, sources))
        stubs = {line: f"{folder}/{i}.hpp" for i, line in enumerate(uses) if line and uses[line] >= USES_TO_PRECOMPILE}
        for line, stub in stubs.items():
            Path(stub).write_text(line + "\n")
        # If this fails, the stub is read as text and each source reports the error.
        run_checks({f"precompiling {line}": partial(run_compiler, *flags, "-xc++-header", stub, "-o", stub + ".gch")
                    for line, stub in stubs.items()})
        yield lambda source: [*flags, *(["-include", stubs[line]] if (line := first_include(source)) in stubs else [])]
