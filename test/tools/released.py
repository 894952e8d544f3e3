"""Builds the snippets and examples of each commit in .ci/releases against today's headers, runs them, and compares
what they print with what they printed then. The arguments are the compiler and its flags.

The programs are kept in test/released/COMMIT.md, as a checkout may have no history. .ci/releases holds a checksum of
that file, so it cannot be mended in passing: an output that had to change belongs in CORRECTED. To add a release, list
its commit there with no checksum. The next run records it from git, and prints the checksum.
"""

import hashlib
import math
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from os import cpu_count
from pathlib import Path

from compiler import ROOT, Failure, Skip, precompiled, run_checks
from snippets import lines, output_of, pages, programs

# (commit, program, what it printed, what it prints now): why the release was wrong.
CORRECTED: dict[tuple[str, str, str, str], str] = {}

# An example prints all the digits it has, and its own rounding errors. What a page showed must be met exactly.
ROUNDING = 1e-13

NUMBER = re.compile(r"(\d+\.\d+(?:e[-+]\d+)?)")
PROGRAM = re.compile(r"^## (\S+)\n\n```cpp\n(.*?)^```\n\n```text\n(.*?)^```$", re.MULTILINE | re.DOTALL)


def record(commit: str) -> str:
    """Where the release shows no output, the program is built against the release's own headers."""
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(["tar", "-x", "-C", folder], check=True,
                       input=subprocess.check_output(["git", "-C", ROOT, "archive", commit]))
        found = [each for page in pages(Path(folder)) for each in programs(page)]
        found += [(path.name, path.read_text("utf-8"), "") for path in sorted(Path(folder).glob("docs/examples/*.cpp"))
                  if "<mpi.h>" not in path.read_text("utf-8")]  # which needs a launcher
        sys.argv.insert(next(i for i, word in enumerate(sys.argv) if word.startswith("-I")), f"-I{folder}/include")
        with ThreadPoolExecutor(cpu_count()) as pool:
            outputs = list(pool.map(lambda each: each[2] or output_of(each[1]), found))
    return f"# The programs of {commit}\n" + "".join(
        f"\n## {name}\n\n```cpp\n{source}```\n\n```text\n{output}```\n"
        for (name, source, _), output in zip(found, outputs))


def released(commit: str, checksum: str = "") -> dict[str, tuple[str, str]]:
    """The source of each program, and what it must print."""
    path = ROOT / "test" / "released" / f"{commit}.md"
    if not checksum:
        path.write_text(record(commit), "utf-8")
    text = path.read_text("utf-8")
    if (actual := hashlib.sha256(text.encode()).hexdigest()) != checksum:
        sys.exit(f"{path} has the checksum {actual}, which .ci/releases does not list")
    found = {name: (source, output) for name, source, output in PROGRAM.findall(text)}
    for name, then, now in (key[1:] for key in CORRECTED if key[0] == commit):
        source, output = found[name]
        if then not in output:
            sys.exit(f"{name} of {commit} never printed {then}")
        found[name] = source, output.replace(then, now)
    return {f"{commit} {name}": program for name, program in found.items()}


def same_but_for_rounding(then: str, now: str) -> bool:
    old, new = NUMBER.split(then), NUMBER.split(now)
    return old[::2] == new[::2] and all(
        math.isclose(float(a), float(b), rel_tol=ROUNDING, abs_tol=ROUNDING) for a, b in zip(old[1::2], new[1::2]))


def check(source: str, printed: dict[str, str], flags: list[str]) -> None:
    try:
        now = output_of(source, *flags)
    except Skip:
        raise Failure("it needs a library that is missing")
    for name, then in printed.items():
        if not (same_but_for_rounding(then, now) if name.endswith(".cpp") else lines(then) == lines(now)):
            raise Failure(f"{name} printed\n{then}but now it prints\n{now}")


def main() -> bool:
    # A program that several releases have, on whatever line of its page, is built once.
    sources: dict[str, str] = {}
    printed: dict[str, dict[str, str]] = {}
    for line in (ROOT / ".ci" / "releases").read_text().splitlines():
        for name, (source, output) in released(*line.split()).items():
            first = sources.setdefault(re.sub(r"#line .*\n", "", source), source)
            printed.setdefault(first, {})[name] = output
    with precompiled(printed) as flags:
        return run_checks({", ".join(outputs): partial(check, source, outputs, flags(source))
                           for source, outputs in printed.items()})


if __name__ == "__main__":
    sys.exit(not main())
