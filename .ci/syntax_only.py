"""Runs each command of a compile_commands.json with -fsyntax-only."""

import json
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path


def compiles(entry: dict[str, str]) -> bool:
    return subprocess.run(entry["command"] + " -fsyntax-only", shell=True, cwd=entry["directory"]).returncode == 0


if __name__ == "__main__":
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        results = list(pool.map(compiles, json.loads(Path(sys.argv[1]).read_text())))
    print(f"{sum(results)} of {len(results)} units compile")
    sys.exit(not (results and all(results)))
