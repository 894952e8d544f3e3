"""Compiles and runs every ```cpp block of README.md and docs/*.md.

- A block that has `int main(` is a program of its own.
- The other blocks of a page make one program, in their order, and bring their own #include lines. They stand at
  namespace scope, but for those right after a line `<!-- in main -->`, which make the body of main().
- If the next block under the same heading is a ```text block, it is what the program or the part of main() prints.
"""

import re
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path
from typing import Iterator

from compiler import COMPILED_PART, ROOT, SEPARATE, Failure, libraries, precompiled, run_checks, run_compiler

BLOCK_OR_HEADING = re.compile(
    r"^(?P<in_main> *<!-- in main -->\s*)? *```(?P<language>\S*)\n(?P<body>.*?)^ *```$|^#+ ", re.MULTILINE | re.DOTALL)


def programs(page: Path) -> Iterator[tuple[str, str, str]]:
    """Yields a name, the source and the expected output, which is empty where the page shows none."""
    text = page.read_text("utf-8")
    blocks = list(BLOCK_OR_HEADING.finditer(text))
    declarations = statements = printed = ""
    for block, following in zip(blocks, [*blocks[1:], None]):
        if block["language"] != "cpp":
            continue
        line = text.count("\n", 0, block.start("body")) + 1
        code = f'#line {line} "{page.name}"\n{block["body"]}'
        output = following["body"] if following and following["language"] == "text" else ""
        if "int main(" in code:
            yield f"{page.name}:{line}", code, output
        elif block["in_main"]:
            statements += code
            printed += output
        else:
            declarations += code
    if declarations or statements:
        yield page.name, f"{declarations}int main() {{\n{statements}}}\n", printed


def lines(text: str) -> list[str]:
    return [line.rstrip() for line in text.rstrip().splitlines()]


def output_of(source: str, *flags: str) -> str:
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder) / "snippet"
        linked = ["-xnone", COMPILED_PART] if COMPILED_PART else []
        # A snippet may name a result just to show it.
        run_compiler(*flags, "-Wno-unused", "-o", program, "-xc++", "-", *linked, *libraries(source), source=source)
        result = subprocess.run([program], capture_output=True, encoding="utf-8", cwd=folder, timeout=120)
    if result.returncode != 0:
        raise Failure(f"it ended with status {result.returncode}\n{result.stderr}")
    return result.stdout


def check_program(source: str, expected: str, flags: list[str]) -> None:
    output = output_of(source, *flags)
    if expected and lines(output) != lines(expected):
        raise Failure(f"the page shows\n{expected}but it printed\n{output}")


def pages(root: Path) -> list[Path]:
    return [*root.glob("README.md"), *sorted(root.glob("docs/*.md"))]


def main() -> bool:
    found = [each for page in pages(ROOT) for each in programs(page)]
    with precompiled((source for _, source, _ in found), *([SEPARATE] if COMPILED_PART else [])) as flags:
        return run_checks({name: partial(check_program, source, shown, flags(source)) for name, source, shown in found})


if __name__ == "__main__":
    sys.exit(not main())
