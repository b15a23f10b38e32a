"""Measures processes: beside Erlang, in great numbers, and on one worker against two."""

import argparse
import resource
import shutil
from collections.abc import Callable, Mapping

from measure import (BENCH, Command, Fuda, alternate, discount, format_table, measure,
                     option_parser, run_driver, show_progress)

PROGRAMS = BENCH / "parallel"
BEAMS = BENCH.parent / "build" / "peers" / "erlang"
BESIDE_ERLANG = {"spawn": 1_000_000, "round-trip": 1_000_000, "ring": 100_000}
ROUNDS = 100

# Gives the command that runs a program at a size. Size 0 does all but the work.
Sized = Callable[[int], Command]


def in_fuda(fuda: Fuda, program: str, *flags: str) -> Sized:
    path = str(PROGRAMS / "programs.l").replace('"', '""')
    return lambda size: fuda.command(*flags, "-E", f'(exfile "{path}") ({program} {size})')


def in_erlang(program: str) -> Sized:
    return lambda size: Command(["erl", "+P", "2000000", "-noshell", "-pa", str(BEAMS),
                                 "-run", "programs", "main", program, str(size)])


def wall_seconds(runs: Mapping[str, tuple[Sized, int]], repeat: int) -> list[float]:
    """The best wall time of each run, less that of size 0."""
    commands = {f"{name} {amount}": sized(amount)
                for name, (sized, size) in runs.items() for amount in (0, size)}
    best = {name: min(run.wall_seconds for run in results)
            for name, results in alternate(commands, repeat).items()}
    return [discount(best[f"{name} {size}"], best[f"{name} 0"], name)
            for name, (_, size) in runs.items()]


def comparisons(fuda: Fuda) -> dict[str, dict[str, tuple[Sized, int]]]:
    """Each row's two runs. Its ratio is the first one's time over the second's."""
    waiters = in_fuda(fuda, "waiters")
    rows = {"start waiters": {"1,000,000": (waiters, 1_000_000), "100,000": (waiters, 100_000)},
            "compute beside waiters": {
                "1,000,000": (in_fuda(fuda, "compute-beside-waiters"), 4 * ROUNDS),
                "none": (in_fuda(fuda, "compute"), 4 * ROUNDS)}}
    for program in ("two-computing", "two-allocating"):
        rows[program] = {label: (in_fuda(fuda, program, "--workers", label[0]), ROUNDS)
                         for label in ("1 worker", "2 workers")}
    if not (shutil.which("erl") and shutil.which("erlc")):
        print("Skipping Erlang: it is not installed (the Debian package is erlang-base).")
        return rows
    BEAMS.mkdir(parents=True, exist_ok=True)
    measure(Command(["erlc", "-o", str(BEAMS), str(PROGRAMS / "programs.erl")]))
    for program, size in BESIDE_ERLANG.items():
        rows[program] = {"Erlang": (in_erlang(program), size),
                         "Fuda": (in_fuda(fuda, program), size)}
    return rows


def measure_processes(fuda: Fuda, options: argparse.Namespace) -> dict[str, object]:
    # This is the first child, so the peak among the children is its own.
    measure(in_fuda(fuda, "waiters")(1_000_000))
    peak_bytes = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * 1024
    report: dict[str, object] = {}
    lines = [["Program", "A", "B", "A (ms)", "B (ms)", "A / B"]]
    rows = comparisons(fuda)
    for program, runs in rows.items():
        show_progress(len(report), len(rows), program)
        first, second = wall_seconds(runs, options.repeat)
        report[program] = {"seconds": dict(zip(runs, (first, second))), "ratio": first / second}
        lines.append([program, *runs, f"{first * 1000:.0f}", f"{second * 1000:.0f}",
                      f"{first / second:.2f}"])
    print(format_table(lines, text_columns=3))
    print(f"A million processes that wait for mail take {peak_bytes / 1e6:.0f} MB at the peak.")
    return {**report, "million_waiters_bytes": peak_bytes}


if __name__ == "__main__":
    run_driver(option_parser(__doc__, repeat=3), measure_processes)
