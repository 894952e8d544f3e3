"""Checks that each mistake in test/compile_fail/*.cpp is refused with the right words.

A file holds any number of cases, and must compile when none is selected. A case is

    #ifdef CASE_ORDER_TOO_HIGH
    // first error: text that the line of the first error contains
    ...
    #endif

or has `// diagnostics: text` for text that may stand anywhere in the compiler's output.
"""

import re
import sys
from functools import partial
from pathlib import Path
from typing import Callable

from compiler import ROOT, Failure, precompiled, run_checks, run_compiler, try_compiler


def check_case(path: Path, macro: str, flags: list[str]) -> None:
    expectation = re.search(rf"#ifdef {macro}\s+// (first error|diagnostics): (\S.*)", path.read_text("utf-8"))
    if not expectation:
        raise Failure(f"`#ifdef {macro}` must be followed by `// first error: ...` or `// diagnostics: ...`")
    where, text = expectation.groups()
    result = try_compiler("-fsyntax-only", *flags, f"-D{macro}", path)
    if result.returncode == 0:
        raise Failure("it compiled")
    # The compilers quote the source, which must not pass for their own words.
    diagnostics = result.stderr.replace(f"// {where}: {text}", "")
    first_error = next((line for line in diagnostics.splitlines() if re.match(r"\S.*\berror: ", line)), "")
    if text not in (first_error if where == "first error" else diagnostics):
        raise Failure(f"expected in the {where}: {text}\n{result.stderr}")


def main() -> bool:
    checks: dict[str, Callable[[], None]] = {}
    sources = {path: path.read_text("utf-8") for path in sorted((ROOT / "test" / "compile_fail").glob("*.cpp"))}
    cases = [(path, macro) for path in sources for macro in re.findall(r"\bCASE_\w+", sources[path]) or ["CASE_NAME"]]
    with precompiled(sources[path] for path, _ in cases) as flags:
        for path, source in sources.items():
            checks[path.name] = partial(run_compiler, "-fsyntax-only", *flags(source), path)
        for path, macro in cases:
            checks[f"{path.name} {macro}"] = partial(check_case, path, macro, flags(sources[path]))
        return run_checks(checks)


if __name__ == "__main__":
    sys.exit(not main())
