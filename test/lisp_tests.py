"""Lisp tests: programs in test/lisp/ whose comments say what they must do.

    ; expect: TEXT     the next line of standard output
    ; flags: FLAGS     further flags for fuda
    ; status: N        the exit status, if not 0
    ; stderr: TEXT     text that standard error must contain; may be repeated
    ; modes: NAMES     run in these modes only
"""

import difflib
import re
import shlex
from dataclasses import dataclass, field
from pathlib import Path

# The default is traps, wherever they work.
MODES: dict[str, list[str]] = {
    "default": [],
    "explicit": ["--checks", "explicit"],
    "gc-stress": ["--gc-stress"],
    "observe-all": ["--observe-all"],
}

DIRECTIVE = re.compile(r"; (expect|flags|status|stderr|modes):(?: |$)(.*)")


@dataclass
class LispTest:
    output: list[str] = field(default_factory=list)
    flags: list[str] = field(default_factory=list)
    status: int = 0
    errors: list[str] = field(default_factory=list)
    modes: list[str] = field(default_factory=lambda: list(MODES))

    def apply(self, directive: str, text: str) -> None:
        if directive == "expect":
            self.output.append(text)
        elif directive == "flags":
            self.flags += shlex.split(text)
        elif directive == "status":
            self.status = int(text)
        elif directive == "stderr":
            self.errors.append(text)
        else:
            self.modes = text.replace(",", " ").split()
            if not self.modes or not set(self.modes) <= set(MODES):
                raise ValueError(f"the modes are {', '.join(MODES)}")

    def fault(self, status: int, output: str, errors: str) -> str | None:
        """What is wrong with a run of the test, if anything."""
        faults = [f"standard error lacks {text!r}" for text in self.errors if text not in errors]
        if status != self.status:
            faults.append(f"the exit status is {status}, not {self.status}")
        printed = output.removesuffix("\n").split("\n") if output else []
        faults += difflib.unified_diff(self.output, printed, "expected", "printed", lineterm="")
        return "\n".join([*faults, errors]) if faults else None


def parse(source: str) -> LispTest:
    """Raises ValueError if a comment makes no sense, or if the test asserts nothing."""
    test = LispTest()
    for number, line in enumerate(source.split("\n"), 1):
        if found := DIRECTIVE.search(line):
            try:
                test.apply(found[1], found[2])
            except ValueError as error:
                raise ValueError(f"line {number}: {error}") from error
    if not (test.output or test.errors or test.status):
        raise ValueError("the test expects nothing")
    return test


def load(path: Path) -> LispTest:
    return parse(path.read_bytes().decode(errors="replace"))
