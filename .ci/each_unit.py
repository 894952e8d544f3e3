"""Checks each source file of a Meson folder once: with its compiler alone, or with the clang-tidy that follows."""

import json
import os
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path


def passes(entry: dict[str, str]) -> bool:
    compiler, *arguments = shlex.split(entry["command"])
    if tidy := sys.argv[2:]:
        command = [*tidy, entry["file"], "--", *(each for each in arguments if each != entry["file"])]
    else:
        command = [compiler, *arguments, "-fsyntax-only"]
    result = subprocess.run(command, cwd=entry["directory"], capture_output=True, text=True)
    if result.returncode != 0:
        print(result.stdout + result.stderr, end="")
    return result.returncode == 0


if __name__ == "__main__":
    entries = json.loads(Path(sys.argv[1], "compile_commands.json").read_text())
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        results = list(pool.map(passes, {entry["file"]: entry for entry in reversed(entries)}.values()))
    print(f"{sum(results)} of {len(results)} units pass")
    sys.exit(not (results and all(results)))
