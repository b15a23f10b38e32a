"""Times one program on several systems, and reports on many such comparisons."""

import argparse
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from statistics import geometric_mean
from typing import TypeVar

from measure import (BenchError, Command, Measurement, discount, format_table, positive_integer,
                     show_progress)
from systems import Peer
from tiers import COLD, OFF, TIERS, take_turns

ATTEMPTS = 3
Item = TypeVar("Item")


@dataclass(frozen=True)
class Comparison:
    number: str  # The row's number in the contest, or a program's repeat count.
    program: str
    seconds: Mapping[str, float]  # For each tier of Fuda, and each peer that has the program.
    cold_over_off: float | None = None  # In elapsed time, with start-up.
    is_in_mean: bool = True

    def ratios(self, tier: str) -> dict[str, float]:
        """Each peer's time over that of a tier."""
        return {name: seconds / self.seconds[tier]
                for name, seconds in self.seconds.items() if name not in TIERS.values()}


def add_options(parser: argparse.ArgumentParser, peers: Sequence[Peer]) -> None:
    for option, names in [("--peers", [peer.name for peer in peers]), ("--tiers", list(TIERS))]:
        parser.add_argument(option, type=str.split, default=[],
                            help=f"some of '{' '.join(names)}' (default: all)")
    parser.add_argument("--jobs", type=positive_integer, default=1, help="programs timed at once")


def installed(peers: Sequence[Peer]) -> list[Peer]:
    present = [peer for peer in peers if peer.executable()]
    for peer in peers:
        if peer not in present:
            print(f"Skipping {peer.name}: {peer.executables[0]} is not installed.", flush=True)
    if not present:
        raise BenchError("no peer to compare with is installed")
    return present


def best_seconds(system: str, runs: Sequence[Measurement]) -> float:
    """A cold run's compiler works beside it, so there only the elapsed time means anything."""
    return min(run.wall_seconds if system == COLD else run.cpu_seconds for run in runs)


def without_startup(program: str, best: Mapping[str, float],
                    startup: Mapping[str, float]) -> dict[str, float]:
    return {name: discount(seconds, startup[name], f"{program} on {name}")
            for name, seconds in best.items()}


def time_program(number: str, program: str, commands: Mapping[str, Command],
                 empty: Mapping[str, Command], repeat: int,
                 check: Callable[[str, str], None] = lambda system, output: None) -> Comparison:
    """Times the start-ups beside each program, since Chez starts for longer than most rows run.

    A burst of load can still make the empty program the slower one; all is then run again.
    """
    for _ in range(ATTEMPTS):
        runs = take_turns({**commands, **{f"empty {name}": empty[name] for name in commands}},
                          repeat)
        for name in commands:
            for run in runs[name]:
                check(name, run.stdout)
        best = {name: best_seconds(name, runs[name]) for name in commands}
        startup = {name: best_seconds(name, runs[f"empty {name}"]) for name in commands}
        if all(best[name] > startup[name] for name in commands):
            break
    cold_over_off = (best[COLD] / min(run.wall_seconds for run in runs[OFF])
                     if COLD in commands and OFF in commands else None)
    return Comparison(number, program, without_startup(program, best, startup), cold_over_off)


def time_all(time: Callable[[Item], Comparison], items: Mapping[str, Item],
             jobs: int) -> list[Comparison]:
    """The jobs are processes, since a process has one count of its children's CPU time."""
    comparisons: list[Comparison] = []
    pool = ProcessPoolExecutor(jobs)
    try:
        for label, future in [(label, pool.submit(time, item)) for label, item in items.items()]:
            show_progress(len(comparisons), len(items), label)
            comparisons.append(future.result())
    finally:
        pool.shutdown(cancel_futures=True)
    return comparisons


def ratios_in_mean(comparisons: Sequence[Comparison], tier: str) -> dict[str, dict[str, float]]:
    """By peer, and then by program."""
    ratios: dict[str, dict[str, float]] = {}
    for each in comparisons:
        for peer, ratio in each.ratios(tier).items() if each.is_in_mean else ():
            ratios.setdefault(peer, {})[each.program] = ratio
    return ratios


def geometric_means(comparisons: Sequence[Comparison], tier: str) -> dict[str, float]:
    return {peer: geometric_mean(ratios.values())
            for peer, ratios in ratios_in_mean(comparisons, tier).items()}


def format_rows(comparisons: Sequence[Comparison], heading: str, tiers: Sequence[str],
                peers: Sequence[str]) -> str:
    def cells(values: Mapping[str, float], style: str = ".2f") -> list[str]:
        return [format(values[name], style) if name in values else "-" for name in peers]

    def own_cells(each: Comparison) -> list[str]:
        return [*(f"{each.seconds[tier] * 1000:.0f}" for tier in tiers),
                *([f"{each.cold_over_off:.2f}"] if each.cold_over_off else [])]

    own = [f"{word} (ms)" for word, tier in TIERS.items() if tier in tiers]
    own += ["cold/off"] if any(each.cold_over_off for each in comparisons) else []
    counts = {peer: len(ratios) for peer, ratios in ratios_in_mean(comparisons, tiers[0]).items()}
    lines = [[heading, "Program", *own, *peers]]
    lines += [[each.number, each.program, *own_cells(each), *cells(each.ratios(tiers[0]))]
              for each in comparisons]
    blanks = [""] * len(own)
    lines.append(["", "geometric mean", *blanks, *cells(geometric_means(comparisons, tiers[0]))])
    lines.append(["", "rows in the mean", *blanks, *cells(counts, "d")])
    return format_table(lines, text_columns=2)


def format_summary(comparisons: Sequence[Comparison], tiers: Sequence[str]) -> str:
    lines = [["Fuda's time", "over that of", "geometric mean", "at worst", ""]]
    for word, tier in TIERS.items():
        for peer, ratios in ratios_in_mean(comparisons, tier).items() if tier in tiers else ():
            worst = min(ratios, key=ratios.__getitem__)
            lines.append([word, peer, f"{1 / geometric_mean(ratios.values()):.2f}",
                          f"{1 / ratios[worst]:.2f}", worst])
    colds = {each.program: each.cold_over_off for each in comparisons if each.cold_over_off}
    if colds:
        worst = max(colds, key=colds.__getitem__)
        lines.append(["cold", "off", f"{geometric_mean(colds.values()):.2f}",
                      f"{colds[worst]:.2f}", worst])
    return format_table(lines, text_columns=2) if lines[1:] else ""


def report(comparisons: Sequence[Comparison], heading: str, tiers: Sequence[str],
           peers: Sequence[str], repeat: int) -> dict[str, object]:
    """Prints the tables, and returns the same figures."""
    print(format_rows(comparisons, heading, tiers, peers))
    print("A peer's ratio is its time over that of the first column: above 1, Fuda is faster.")
    print(f"Each time is the best of {repeat}, less the system's start-up. It is CPU time, but "
          "elapsed time for a cold cache.")
    print("\n" + format_summary(comparisons, tiers))
    return {"repeat": repeat,
            "rows": [{"number": each.number, "program": each.program, "seconds": each.seconds,
                      "ratios": each.ratios(tiers[0]), "cold_over_off": each.cold_over_off,
                      "is_in_mean": each.is_in_mean} for each in comparisons],
            "geometric_means": geometric_means(comparisons, tiers[0])}
