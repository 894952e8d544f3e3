"""Checks the optional compiled part. The arguments are the compiler and its flags, and the environment variable
COMPILED_PART is the path of a library that holds <adomian/src.hpp>, built with the same flags."""

import platform
import re
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path
from typing import Callable

HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(HERE.parent / "tools"))

from compiler import COMPILED_PART, ROOT, SEPARATE, Failure, run_checks, run_compiler, try_compiler  # noqa: E402

PROGRAM = HERE / "both_modes.cpp"
SMALLEST_UNIT = "#include <adomian/support/target.hpp>\nint main() {}\n"
CURE = "link_the_compiled_part_built_with_the_same_flags"

HARMLESS = ["-O0", "-O3", "-g", "-DNDEBUG", "-std=c++2b"]
MISMATCHED = ["-fno-exceptions", "-fno-rtti", "-ffast-math", "-ffast-math -fno-finite-math-only", "-ffinite-math-only",
              "-D_GLIBCXX_DEBUG", "-D_GLIBCXX_USE_CXX11_ABI=0"]
if platform.machine() == "x86_64":
    MISMATCHED += ["-mavx2", "-mlong-double-64"]


def link_smallest_unit(flags: str) -> subprocess.CompletedProcess[str]:
    with tempfile.TemporaryDirectory() as folder:
        return try_compiler(SEPARATE, *flags.split(), "-o", f"{folder}/a", "-xc++", "-", "-xnone", COMPILED_PART,
                            source=SMALLEST_UNIT)


def links(flags: str) -> None:
    if (result := link_smallest_unit(flags)).returncode != 0:
        raise Failure(result.stderr)


def fails_to_link(flags: str) -> None:
    if (result := link_smallest_unit(flags)).returncode == 0 or CURE not in result.stderr:
        raise Failure(f"the linker should name {CURE}, and said\n{result.stderr}")


def same_results() -> None:
    with tempfile.TemporaryDirectory() as folder:
        run_compiler(PROGRAM, "-o", f"{folder}/headers")
        run_compiler(SEPARATE, "-c", PROGRAM, "-o", f"{folder}/unit.o")
        run_compiler(f"{folder}/unit.o", COMPILED_PART, "-o", f"{folder}/compiled")
        undefined = subprocess.check_output(["nm", "--undefined-only", f"{folder}/unit.o"], text=True).split()
        headers, compiled = (subprocess.check_output(f"{folder}/{name}", text=True) for name in ["headers", "compiled"])
    if not any("adomian" in symbol and CURE not in symbol for symbol in undefined):
        raise Failure("the program calls nothing in the compiled part")
    if not headers or headers != compiled:
        raise Failure(f"header-only it printed\n{headers}and with the compiled part\n{compiled}")


def follows_other_code() -> None:
    run_compiler(SEPARATE, "-fsyntax-only", "-xc++", "-", source=f'#include "{PROGRAM}"\n#include <adomian/src.hpp>\n')


def needs_the_macro() -> None:
    result = try_compiler("-E", "-xc++", "-", source="#include <adomian/src.hpp>\n")
    if result.returncode == 0 or "define ADOMIAN_SEPARATE_COMPILATION for every unit" not in result.stderr:
        raise Failure(f"the compiler said\n{result.stderr}")


def namespace(*flags: str) -> str:
    return try_compiler(*flags, "-E", "-P", "-xc++", "-", source=SMALLEST_UNIT + "ADOMIAN_NAMESPACE").stdout.split()[-1]


def names_the_version() -> None:
    """Header-only, the namespace names the instruction set and the arithmetic alone."""
    version = re.findall(r"\bversion: '([\d.]+)'", (ROOT / "meson.build").read_text())[0].replace(".", "_")
    if f"_v{version}_" not in namespace(SEPARATE) or not re.fullmatch(r"\w+_exact", namespace()):
        raise Failure(f"the version is {version}, and the namespaces are {namespace()} and {namespace(SEPARATE)}")


def main() -> bool:
    checks: dict[str, Callable[[], None]] = {
        each.__name__: each for each in [same_results, follows_other_code, needs_the_macro, names_the_version]}
    checks |= {f"links with {each}": partial(links, each) for each in HARMLESS}
    checks |= {f"does not link with {each}": partial(fails_to_link, each) for each in MISMATCHED}
    return run_checks(checks)


if __name__ == "__main__":
    sys.exit(not main())
