"""Checks each source file of a Meson folder once: with its compiler alone, or with the clang-tidy that follows."""

import argparse
import json
import os
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path


def passes(tidy: list[str], entry: dict[str, str]) -> bool:
    compiler, *arguments = shlex.split(entry["command"])
    if tidy:
        command = [*tidy, entry["file"], "--", *(each for each in arguments if each != entry["file"])]
    else:
        command = [compiler, *arguments, "-fsyntax-only"]
    result = subprocess.run(command, cwd=entry["directory"], capture_output=True, text=True)
    if result.returncode != 0:
        print(result.stdout + result.stderr, end="")
    return result.returncode == 0


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", action="append", help="check the sources whose paths have this in them")
    parser.add_argument("folder", type=Path)
    parser.add_argument("tidy", nargs=argparse.REMAINDER)
    options = parser.parse_args()
    entries = json.loads((options.folder / "compile_commands.json").read_text())
    entries = [entry for entry in entries if any(part in entry["file"] for part in options.only or [""])]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        units = {entry["file"]: entry for entry in reversed(entries)}
        results = list(pool.map(partial(passes, options.tidy), units.values()))
    print(f"{sum(results)} of {len(results)} units pass")
    sys.exit(not (results and all(results)))
