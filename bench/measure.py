"""Runs a command and measures it, and holds the options that every driver shares."""

import argparse
import json
import os
import resource
import shlex
import subprocess
import sys
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

BENCH = Path(__file__).resolve().parent
EMULATION_NOTE = "Fuda ran under emulation: these times say nothing about the hardware."


class BenchError(Exception):
    """A failure that the user can mend from its message alone."""


@dataclass(frozen=True)
class Command:
    words: Sequence[str]
    environment: Mapping[str, str] = field(default_factory=dict)
    input: str = ""
    folder: Path | None = None  # To run in.


@dataclass(frozen=True)
class Measurement:
    cpu_seconds: float
    wall_seconds: float
    stdout: str
    stderr: str


@dataclass(frozen=True)
class Fuda:
    binary: str
    emulator: Sequence[str] = ()
    flags: Sequence[str] = ()

    def command(self, *arguments: str) -> Command:
        return Command([*self.emulator, self.binary, *self.flags, *arguments])

    def describe(self) -> dict[str, object]:
        return {"flags": list(self.flags), "emulated": bool(self.emulator)}

    def warn_of_emulation(self) -> None:
        if self.emulator:
            print(EMULATION_NOTE)


def children_cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def measure(command: Command) -> Measurement:
    """Runs the command once. A failure is an error, so a wrong answer never has a time."""
    environment = {**os.environ, **command.environment}
    cpu_before, wall_before = children_cpu_seconds(), time.perf_counter()
    try:
        done = subprocess.run(command.words, env=environment, input=command.input,
                              cwd=command.folder, capture_output=True, text=True, errors="replace")
    except OSError as error:
        raise BenchError(f"cannot run {command.words[0]}: {error.strerror}") from error
    wall_seconds = time.perf_counter() - wall_before
    if done.returncode != 0:
        cause = f"status {done.returncode}" if done.returncode > 0 else f"signal {-done.returncode}"
        message = f"{shlex.join(command.words)} ended with {cause}\n{done.stdout}{done.stderr}"
        raise BenchError(message.rstrip())
    return Measurement(children_cpu_seconds() - cpu_before, wall_seconds, done.stdout, done.stderr)


def alternate(commands: Mapping[str, Command], repeat: int) -> dict[str, list[Measurement]]:
    """Runs the commands in turn, so that a change in the machine's load affects them alike."""
    runs: dict[str, list[Measurement]] = {name: [] for name in commands}
    for _ in range(repeat):
        for name, command in commands.items():
            runs[name].append(measure(command))
    return runs


def best_cpu_seconds(commands: Mapping[str, Command], repeat: int) -> dict[str, float]:
    return {name: min(run.cpu_seconds for run in runs)
            for name, runs in alternate(commands, repeat).items()}


def discount(seconds: float, overhead: float, what: str) -> float:
    """The time beyond a fixed overhead. It is positive, so it can be part of a ratio."""
    if seconds <= overhead:
        raise BenchError(f"{what} took no longer than an empty run, so it cannot be timed")
    return seconds - overhead


def format_table(lines: Sequence[Sequence[str]], text_columns: int) -> str:
    """Aligns the first text_columns columns on the left, and the others on the right."""
    widths = [max(len(cell) for cell in column) for column in zip(*lines)]
    return "\n".join(
        "  ".join(cell.ljust(width) if index < text_columns else cell.rjust(width)
                  for index, (cell, width) in enumerate(zip(line, widths))).rstrip()
        for line in lines)


def show_progress(done: int, total: int, label: str) -> None:
    print(f"[{done + 1}/{total}] {label}", file=sys.stderr, flush=True)


def write_json(path: Path, report: Mapping[str, object]) -> None:
    try:
        path.write_text(json.dumps(report, indent=2) + "\n")
    except OSError as error:
        raise BenchError(f"cannot write {path}: {error.strerror}") from error


def positive_integer(text: str) -> int:
    if not text.isdecimal() or int(text) == 0:
        raise argparse.ArgumentTypeError(f"expected a positive integer, got '{text}'")
    return int(text)


def default_binary() -> str:
    """That of the checkout, or else of the prefix under which this is share/fuda/bench/."""
    installed = BENCH.parent.parent.parent / "bin" / "fuda"
    is_installed = BENCH.parts[-3:-1] == ("share", "fuda") and installed.exists()
    return str(installed if is_installed else BENCH.parent / "build" / "fuda")


def option_parser(description: str | None, repeat: int) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--fuda", default=default_binary(), help="the binary")
    parser.add_argument("--run", type=shlex.split, default=[], help="an emulator and its options")
    parser.add_argument("--flags", type=shlex.split, default=[], help="options for Fuda")
    parser.add_argument("--json", type=Path, help="also write the results to this file")
    parser.add_argument("--repeat", type=positive_integer, default=repeat,
                        help=f"runs of each program, of which the best counts (default {repeat})")
    return parser


Driver = Callable[[Fuda, argparse.Namespace], Mapping[str, object]]


def run_driver(parser: argparse.ArgumentParser, driver: Driver) -> None:
    """Calls a driver, which prints its table and returns the same figures for the JSON file."""
    options = parser.parse_args()
    fuda = Fuda(options.fuda, options.run, options.flags)
    try:
        report = driver(fuda, options)
        fuda.warn_of_emulation()
        if options.json:
            write_json(options.json, {**fuda.describe(), **report})
    except BenchError as error:
        sys.exit(f"{parser.prog}: {error}")
    except KeyboardInterrupt:
        sys.exit(130)
