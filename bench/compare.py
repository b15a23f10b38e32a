"""Runs the same algorithms on Fuda and on its peers, and prints the ratios of their times."""

import argparse
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean

from measure import (BENCH, BenchError, Command, Fuda, best_cpu_seconds, discount, format_table,
                     option_parser, run_driver, show_progress)
from rows import ROWS_HELP, Row, contest_rows, extra_rows, select_rows
from systems import PEERS, Peer, select_peers

ATTEMPTS = 3


@dataclass(frozen=True)
class Comparison:
    row: Row
    seconds: Mapping[str, float]  # For "fuda", and for each peer that has the program.

    @property
    def ratios(self) -> dict[str, float]:
        return {name: seconds / self.seconds["fuda"]
                for name, seconds in self.seconds.items() if name != "fuda"}


def installed(peers: Sequence[Peer]) -> list[Peer]:
    present = [peer for peer in peers if peer.executable()]
    for peer in peers:
        if peer not in present:
            print(f"Skipping {peer.name}: {peer.executables[0]} is not installed.", flush=True)
    if not present:
        raise BenchError("no peer to compare with is installed")
    return present


def empty_commands(fuda: Fuda, peers: Sequence[Peer], build: Path) -> dict[str, Command]:
    return {"fuda": fuda.command("-e", "1"),
            **{peer.name: peer.prepare("empty", "", build) for peer in peers}}


def row_commands(fuda: Fuda, peers: Sequence[Peer], row: Row, build: Path) -> dict[str, Command]:
    commands = {"fuda": fuda.command(str(row.path))}
    for peer in peers:
        source = peer.language.path(row.path.stem)
        if source.exists():
            commands[peer.name] = peer.prepare(source.stem, source.read_text(), build)
    return commands


def without_startup(row: Row, best: Mapping[str, float],
                    startup: Mapping[str, float]) -> Comparison:
    return Comparison(row, {name: discount(seconds, startup[name], f"{row.label} on {name}")
                            for name, seconds in best.items()})


def time_row(row: Row, programs: Mapping[str, Command], empty: Mapping[str, Command],
             repeat: int) -> Comparison:
    """Times the start-ups beside each row, since Chez starts for longer than most rows run.

    A burst of load can still make the empty program the slower one; the row is then run again.
    """
    commands = {**programs, **{f"empty {name}": empty[name] for name in programs}}
    for _ in range(ATTEMPTS):
        best = best_cpu_seconds(commands, repeat)
        startup = {name: best.pop(f"empty {name}") for name in programs}
        if all(best[name] > startup[name] for name in programs):
            break
    return without_startup(row, best, startup)


def contest_ratios(comparisons: Sequence[Comparison]) -> dict[str, list[float]]:
    """Each peer's ratios on the rows of the contest, which leaves out the extra programs."""
    ratios: dict[str, list[float]] = {}
    for comparison in comparisons:
        if comparison.row.number:
            for name, ratio in comparison.ratios.items():
                ratios.setdefault(name, []).append(ratio)
    return ratios


def geometric_means(comparisons: Sequence[Comparison]) -> dict[str, float]:
    return {name: geometric_mean(ratios) for name, ratios in contest_ratios(comparisons).items()}


def format_comparisons(comparisons: Sequence[Comparison], names: Sequence[str]) -> str:
    def cells(values: Mapping[str, float], style: str = ".2f") -> list[str]:
        return [format(values[name], style) if name in values else "-" for name in names]

    counts = {name: len(ratios) for name, ratios in contest_ratios(comparisons).items()}
    lines = [["No.", "Program", "Fuda (ms)", *names]]
    lines += [[each.row.number, each.row.name, f"{each.seconds['fuda'] * 1000:.0f}",
               *cells(each.ratios)] for each in comparisons]
    lines.append(["", "geometric mean", "", *cells(geometric_means(comparisons))])
    lines.append(["", "rows in the mean", "", *cells(counts, "d")])
    return format_table(lines, text_columns=2)


def compare(fuda: Fuda, options: argparse.Namespace) -> dict[str, object]:
    rows = select_rows(options.rows, contest_rows() + extra_rows())
    wanted = select_peers(options.peers)
    peers = installed(wanted)
    build = options.build.resolve()
    empty = empty_commands(fuda, peers, build)
    comparisons: list[Comparison] = []
    for row in rows:
        show_progress(len(comparisons), len(rows), row.label)
        programs = row_commands(fuda, peers, row, build)
        comparisons.append(time_row(row, programs, empty, options.repeat))
    print(format_comparisons(comparisons, [peer.name for peer in peers]))
    print("A ratio is the peer's time over Fuda's: above 1, Fuda is faster.")
    print(f"Each time is the best CPU time of {options.repeat}, less the system's start-up.")
    return {"repeat": options.repeat,
            "skipped": [peer.name for peer in wanted if peer not in peers],
            "rows": [{"number": each.row.number, "program": each.row.name,
                      "seconds": each.seconds, "ratios": each.ratios} for each in comparisons],
            "geometric_means": geometric_means(comparisons)}


if __name__ == "__main__":
    parser = option_parser(__doc__, repeat=3)
    parser.add_argument("rows", nargs="*", help=ROWS_HELP)
    parser.add_argument("--peers", type=str.split, default=[],
                        help=f"some of '{' '.join(peer.name for peer in PEERS)}' (default: all)")
    parser.add_argument("--build", type=Path, default=BENCH.parent / "build" / "peers",
                        help="where the peers' compiled programs go")
    run_driver(parser, compare)
