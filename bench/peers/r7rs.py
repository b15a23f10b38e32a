"""Runs a checkout of r7rs-benchmarks on Fuda and on Guile without its JIT, and compares them."""

import argparse
import dataclasses
import json
import os
import re
import shutil
import sys
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from statistics import geometric_mean

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from measure import (BenchError, Command, Fuda, alternate, best_cpu_seconds, discount,  # noqa: E402
                     format_table, option_parser, run_driver, show_progress)
from systems import select_peers  # noqa: E402

FUDA_PRELUDE = '(define (this-scheme-implementation-name) "fuda")'
FUDA_EMPTY = "(import (scheme base) (scheme write))\n"

# Guile as the suite's own script runs it: with its prelude, at level 3, and with a large heap.
GUILE_NOJIT = select_peers(["guile-nojit"])[0]
GUILE = dataclasses.replace(
    GUILE_NOJIT, preamble=(),
    compile_arguments=["--no-auto-compile", "-c",
                       "(compile-file {source_string} #:output-file {compiled_string}"
                       " #:optimization-level 3)"],
    environment={**GUILE_NOJIT.environment, "GC_INITIAL_HEAP_SIZE": "100000000"})
# Guile's equal? does not end on this program's cyclic data.
FUDA_ONLY = {"equal"}
# It is not among the suite's 57. It compares a list with a symbol, so it fails on every Scheme.
UNFINISHED = "read0"

# The repeat counts are divided by these, to bring the slower programs down to about a second.
USUAL_DIVISOR = 25
DIVISORS = {"chudnovsky": 1, "pi": 1, "string": 1, "browse": 50, "cat": 50, "divrec": 50,
            "ray": 50, "slatex": 50, "wc": 50, "mbrot": 100, "mbrotZ": 100, "pnpoly": 100,
            "sumfp": 100}

# The count is the first datum of an input.
COUNT = re.compile(r"\A((?:\s|;.*\n)*)(\d+)")
CORRECT = re.compile(r"^\+!CSVLINE!\+.*,[\d.e-]+$", re.MULTILINE)


@dataclasses.dataclass(frozen=True)
class Row:
    name: str
    count: int
    seconds: Mapping[str, float]  # For "fuda", and for "guile" if it has a time.

    @property
    def ratio(self) -> float | None:
        return self.seconds["guile"] / self.seconds["fuda"] if "guile" in self.seconds else None


@dataclasses.dataclass(frozen=True)
class Checkout:
    root: Path

    def read(self, path: str) -> str:
        try:
            return (self.root / path).read_text(encoding="utf-8")
        except OSError as error:
            raise BenchError(f"cannot read {self.root / path}: {error.strerror}") from error

    def names(self, wanted: Sequence[str]) -> list[str]:
        names = sorted(path.stem for path in self.root.glob("inputs/*.input"))
        if not names:
            raise BenchError(f"{self.root} is not a checkout of r7rs-benchmarks: no inputs/*.input")
        for name in wanted:
            if name not in names:
                raise BenchError(f"unknown program '{name}'; the programs are: {', '.join(names)}")
        return list(wanted) or [name for name in names if name != UNFINISHED]

    def missing_data(self, name: str) -> list[str]:
        """One program names its file without the suffix."""
        named = re.findall(r'"(inputs/[^"]+)"', self.read(f"inputs/{name}.input"))
        return [path for path in named if not any(self.root.glob(path + "*"))]

    def program(self, name: str, before: str, after: str) -> str:
        return "\n".join([before, self.read(f"src/{name}.scm"), self.read("src/common.scm"), after,
                          self.read("src/common-postlude.scm")])


def scaled_input(name: str, text: str) -> tuple[int, str]:
    """The smaller count, and the input with it."""
    found = COUNT.match(text)
    if not found:
        raise BenchError(f"the input of {name} does not start with a repeat count")
    count = max(1, int(found[2]) // DIVISORS.get(name, USUAL_DIVISOR))
    return count, f"{found[1]}{count}{text[found.end():]}"


def check_answer(name: str, system: str, output: str) -> None:
    if "ERROR" in output or not CORRECT.search(output):
        raise BenchError(f"{name} gave a wrong answer on {system}:\n{output[-1000:]}")


@dataclasses.dataclass
class Session:
    fuda: Fuda
    checkout: Checkout
    folder: Path  # The programs run here, since some write files.
    options: argparse.Namespace
    runs_guile: bool

    def commands(self, name: str, for_fuda: str, for_guile: str) -> dict[str, Command]:
        source = self.folder / f"{name}.scm"
        source.write_text(for_fuda, encoding="utf-8")
        commands = {"fuda": self.fuda.command(str(source))}
        if self.runs_guile and name not in FUDA_ONLY:
            commands["guile"] = GUILE.prepare(name, for_guile, self.folder)
        return commands

    def startup(self) -> dict[str, float]:
        prelude = self.checkout.read("src/Guile3-prelude.scm")
        return best_cpu_seconds(self.commands("empty", FUDA_EMPTY, prelude), repeat=5)

    def time(self, name: str, startup: Mapping[str, float]) -> Row:
        count, text = scaled_input(name, self.checkout.read(f"inputs/{name}.input"))
        prelude = self.checkout.read("src/Guile3-prelude.scm")
        commands = self.commands(name, self.checkout.program(name, "", FUDA_PRELUDE),
                                 self.checkout.program(name, prelude, ""))
        fed = {system: dataclasses.replace(command, input=text, folder=self.folder)
               for system, command in commands.items()}
        seconds = {}
        for system, runs in alternate(fed, self.options.repeat).items():
            for run in runs:
                check_answer(name, system, run.stdout)
            best = min(run.cpu_seconds for run in runs)
            seconds[system] = discount(best, startup[system], f"{name} on {system}")
        return Row(name, count, seconds)


def earlier_times(path: Path | None) -> dict[tuple[str, int], float]:
    """Guile's seconds in an earlier report, by program and count."""
    try:
        rows = json.loads(path.read_text())["rows"] if path else []
        return {(row["name"], row["count"]): row["seconds"]["guile"]
                for row in rows if "guile" in row["seconds"]}
    except (OSError, ValueError, KeyError, TypeError) as error:
        raise BenchError(f"{path} is not a report of this script: {error}") from error


def run_programs(session: Session, names: Sequence[str]) -> list[Row]:
    earlier = earlier_times(session.options.guile_times)
    startup = session.startup()
    rows: list[Row] = []
    for name in names:
        show_progress(len(rows), len(names), name)
        row = session.time(name, startup)
        if (name, row.count) in earlier:
            row = Row(name, row.count, {**row.seconds, "guile": earlier[name, row.count]})
        rows.append(row)
    return rows


def format_rows(rows: Sequence[Row]) -> str:
    def cell(value: float | None, style: str) -> str:
        return "-" if value is None else format(value, style)

    lines = [["Program", "Count", "Fuda (s)", "Guile (s)", "Ratio"]]
    lines += [[row.name, str(row.count), cell(row.seconds["fuda"], ".3f"),
               cell(row.seconds.get("guile"), ".3f"), cell(row.ratio, ".2f")] for row in rows]
    return format_table(lines, text_columns=1)


def summarise(rows: Sequence[Row]) -> dict[str, object]:
    print(format_rows(rows))
    print(f"All {len(rows)} answers are right. Times are CPU times, less the system's start-up.")
    ratios = {row.name: row.ratio for row in rows if row.ratio is not None}
    mean = geometric_mean(ratios.values()) if ratios else None
    if mean is not None:
        worst = min(ratios, key=ratios.__getitem__)
        print(f"Guile's time over Fuda's: {mean:.2f} by the geometric mean of {len(ratios)}, "
              f"and {ratios[worst]:.2f} at worst ({worst}).")
    return {"rows": [dataclasses.asdict(row) for row in rows], "geometric_mean": mean}


def compare(fuda: Fuda, options: argparse.Namespace) -> dict[str, object]:
    checkout = Checkout(options.checkout)
    names = []
    for name in checkout.names(options.programs):
        if missing := checkout.missing_data(name):
            print(f"Skipping {name}: the checkout has no {missing[0]}.", flush=True)
        else:
            names.append(name)
    runs_guile = not (options.alone or options.guile_times)
    if runs_guile and not GUILE.executable():
        raise BenchError("guile is not installed; --alone checks the answers without it")
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        shutil.copytree(checkout.root / "inputs", folder / "inputs")
        (folder / "outputs").mkdir()
        fuda = dataclasses.replace(fuda, binary=os.path.abspath(fuda.binary))
        return summarise(run_programs(Session(fuda, checkout, folder, options, runs_guile), names))


if __name__ == "__main__":
    parser = option_parser(__doc__, repeat=1)
    parser.add_argument("checkout", type=Path, help="of github.com/ecraven/r7rs-benchmarks")
    parser.add_argument("programs", nargs="*", help="their names (default: all)")
    parser.add_argument("--alone", action="store_true", help="run only Fuda")
    parser.add_argument("--guile-times", type=Path, metavar="JSON",
                        help="take Guile's times from an earlier report, and do not run it")
    run_driver(parser, compare)
