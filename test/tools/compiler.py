"""What the checks in this folder share. Each takes the compiler and its flags as its arguments."""

import os
import re
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Callable, Mapping

ROOT = Path(__file__).resolve().parents[2]
OPTIONAL_HEADER_MISSING = re.compile(r"fatal error: .?(xsimd|Eigen|ginac|cln)/.*(No such file|not found)")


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
