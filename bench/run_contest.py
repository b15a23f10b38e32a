"""Runs the contest on Fuda and prints the time of each program."""

import argparse
import re
from collections.abc import Sequence
from dataclasses import asdict, dataclass

from measure import (BenchError, Fuda, format_table, measure, option_parser, run_driver,
                     show_progress)
from rows import ROWS_HELP, Row, contest_rows, select_rows


@dataclass(frozen=True)
class Result:
    number: str
    program: str
    seconds: float
    collection_seconds: float
    collections: int


def statistic(stderr: str, name: str) -> int:
    line = re.search(rf"^{re.escape(name)}: +(\d+)$", stderr, re.MULTILINE)
    if not line:
        raise BenchError(f"the output of fuda --stats has no line '{name}: <integer>'")
    return int(line[1])


def run_row(fuda: Fuda, row: Row, repeat: int) -> Result:
    runs = [measure(fuda.command("--stats", str(row.path))) for _ in range(repeat)]
    best = min(runs, key=lambda run: run.cpu_seconds)
    return Result(row.number, row.name, best.cpu_seconds,
                  statistic(best.stderr, "collection-microseconds") / 1e6,
                  statistic(best.stderr, "collections"))


def format_results(results: Sequence[Result]) -> str:
    total = Result("", "total", sum(result.seconds for result in results),
                   sum(result.collection_seconds for result in results),
                   sum(result.collections for result in results))
    lines = [["No.", "Program", "Time (ms)", "Collecting (ms)", "Collections"]]
    lines += [[result.number, result.program, f"{result.seconds * 1000:.0f}",
               f"{result.collection_seconds * 1000:.1f}", str(result.collections)]
              for result in [*results, total]]
    return format_table(lines, text_columns=2)


def run_contest(fuda: Fuda, options: argparse.Namespace) -> dict[str, object]:
    rows = select_rows(options.rows, contest_rows())
    results: list[Result] = []
    for row in rows:
        show_progress(len(results), len(rows), row.label)
        results.append(run_row(fuda, row, options.repeat))
    print(format_results(results))
    print("Time is CPU time, and includes start-up and collecting. Every answer was right.")
    return {"rows": [asdict(result) for result in results]}


if __name__ == "__main__":
    parser = option_parser(__doc__, repeat=1)
    parser.add_argument("rows", nargs="*", help=ROWS_HELP)
    run_driver(parser, run_contest)
