"""Checks that build.py finds each kind of fault in a small manual, and accepts its good links."""

import logging
import sys
import tempfile
from pathlib import Path

from build import make

FILES = {
    "README.md": "# Home\n[a](docs/a.md#padé-and-a_n--more) [b](LICENSE) [c](docs/a.md#pade) [d](docs/gone.md)\n"
                 "[e](#no) ![f](gone.png) ![g](https://example.org/g.png) `[](auto)`\n\n"
                 "## Manual\n\n| [A](docs/a.md) |\n",
    "LICENSE": "Free.\n",
    "docs/a.md": "# A\n## Padé, and `A_n` & more\n[a](../README.md#manual) [b](examples/gone.cpp)\n",
    "docs/unlisted.md": "# B\n",
}
EXPECTED = {
    "index.html: docs/a.html#pade leads to no heading",
    "index.html: docs/gone.md leads to no file",
    "index.html: #no leads to no heading",
    "index.html: gone.png leads to no file",
    "index.html: https://example.org/g.png needs the network",
    "docs/a.html: examples/gone.cpp leads to no file",
    "unlisted.md is not in the table of pages in README.md",
}

if __name__ == "__main__":
    logging.disable(logging.WARNING)
    with tempfile.TemporaryDirectory() as folder:
        root = Path(folder).resolve()
        (root / "docs").mkdir()
        for name, text in FILES.items():
            (root / name).write_text(text, "utf-8")
        if wrong := EXPECTED ^ set(make(root, root / "site")):
            sys.exit(f"missed, or reported wrongly: {wrong}")
