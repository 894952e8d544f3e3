"""Joins test units into one source, so that they share the parsing and the instantiations of the library.

The arguments are the output and the units. Each unit's last unnamed namespace is put inside a named one, so that its
names meet no other unit's. The text is copied and not included, because some warnings are only given in the main file.
"""

import re
import sys
from pathlib import Path


def with_own_namespace(unit: Path) -> str:
    """An earlier unnamed namespace stays where it is: it holds a type for which the unit specialises a trait."""
    before, opening, rest = unit.read_text("utf-8").rpartition("\nnamespace {\n")
    if not opening:
        return rest
    rest = rest.replace("\n}  // namespace\n", "\n} }\n")
    return f"{before}\nnamespace {unit.parent.name}_{unit.stem}_unit {{ namespace {{\n{rest}"


def merged(units: list[Path]) -> str:
    result: list[str] = []
    for unit in units:
        included_before = {line for line in result if line.startswith("#include")}
        result.append(f'#line 1 "{unit}"')
        for line in with_own_namespace(unit).splitlines():
            if (header := re.match(r'#include "(.*)"', line)) and (unit.parent / header[1]).exists():
                line = f'#include "{(unit.parent / header[1]).resolve()}"'
            result.append("" if line in included_before else line)
    return "\n".join(result) + "\n"


if __name__ == "__main__":
    Path(sys.argv[1]).write_text(merged([Path(each).resolve() for each in sys.argv[2:]]), "utf-8")
