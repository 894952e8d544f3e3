"""Checks that unrolled polynomials are straight-line code: no call, no loop, and no table read to find a term."""

import platform
import re
import subprocess
import sys

SKIPPED = 77


def instructions(program: str, function: str) -> list[str]:
    listing = subprocess.run(["objdump", "--no-show-raw-insn", f"--disassemble={function}", program],
                             check=True, capture_output=True, text=True).stdout
    return re.findall(r"^ *[0-9a-f]+:\t(.*)$", listing, re.MULTILINE)


def objections(code: list[str]) -> set[str]:
    found = set()
    for line in code:
        if "nop" in line:
            continue
        if re.match(r"call", line):
            found.add("a call")
        if re.match(r"j|loop|rep", line):
            found.add("a branch")
        # An address with an index register, or an integer read from constant data, would be a table look-up.
        if re.search(r"\((%\w+)?,%\w+", line) or re.match(r"mov[sz]?[bwlq]* .*\(%rip\),%[re]", line):
            found.add("a table read")
    return found


def main(program: str) -> int:
    if platform.machine() != "x86_64":
        return SKIPPED
    subprocess.run([program], check=True)
    faults = []
    for function in ("by_recurrence", "by_partition"):
        code = instructions(program, function)
        if sum("mul" in line or "fma" in line for line in code) < 40:
            faults.append(f"{function} does not hold the arithmetic")
        faults += [f"{function} has {what}" for what in objections(code)]
    if not {"a branch", "a table read"} <= objections(instructions(program, "by_loops")):
        faults.append("the inspection does not notice loops")
    print("\n".join(faults))
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
