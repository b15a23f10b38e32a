"""The programs of the contest, which are the files of contest/, and the choice among them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from measure import BENCH, BenchError

ROWS_HELP = "numbers or names of the rows to run (default: all)"


@dataclass(frozen=True)
class Row:
    number: str  # As in the paper. It is empty for an extra program, which no mean includes.
    name: str
    path: Path

    @property
    def label(self) -> str:
        return f"{self.number} {self.name}".strip()


def contest_rows() -> list[Row]:
    rows = []
    for path in (BENCH / "contest").glob("*.l"):
        parts = re.fullmatch(r"(\d+(?:-\d+)?)-(.+)", path.stem)
        if not parts:
            raise BenchError(f"{path}: expected a name like 1-1-tarai.l")
        rows.append(Row(parts[1], parts[2], path))
    return sorted(rows, key=lambda row: [int(part) for part in row.number.split("-")])


def extra_rows() -> list[Row]:
    return [Row("", path.stem, path) for path in sorted((BENCH / "contest" / "extra").glob("*.l"))]


def select_rows(wanted: Sequence[str], default: Sequence[Row]) -> list[Row]:
    """The rows with the wanted numbers or names, in the order of the table."""
    known = contest_rows() + extra_rows()
    for word in wanted:
        if not any(word in (row.number, row.name) for row in known):
            choices = ", ".join(row.label for row in known)
            raise BenchError(f"unknown row '{word}'; give a number or a name from: {choices}")
    return [row for row in known if row.number in wanted or row.name in wanted] or list(default)
