"""Runs the same algorithms on Fuda and on its peers, and prints the ratios of their times."""

import argparse
import dataclasses
from collections.abc import Mapping, Sequence
from pathlib import Path

from comparison import Comparison, add_options, installed, report, time_all, time_program
from measure import BENCH, Command, Fuda, option_parser, run_driver
from rows import ROWS_HELP, Row, contest_rows, extra_rows, select_rows
from systems import PEERS, Peer, select_peers
from tiers import select_tiers, tier_commands


@dataclasses.dataclass(frozen=True)
class Contest:
    fuda: Fuda
    tiers: Sequence[str]
    peers: Sequence[Peer]
    empty: Mapping[str, Command]
    build: Path
    repeat: int

    def time(self, row: Row) -> Comparison:
        commands = tier_commands(self.fuda, self.tiers, str(row.path))
        for peer in self.peers:
            source = peer.language.path(row.path.stem)
            if source.exists():
                commands[peer.name] = peer.prepare(source.stem, source.read_text(), self.build)
        result = time_program(row.number, row.name, commands, self.empty, self.repeat)
        return dataclasses.replace(result, is_in_mean=bool(row.number))


def compare(fuda: Fuda, options: argparse.Namespace) -> dict[str, object]:
    rows = select_rows(options.rows, contest_rows() + extra_rows())
    tiers = select_tiers(options.tiers)
    wanted = select_peers(options.peers)
    peers = installed(wanted)
    build = options.build.resolve()
    empty = {**tier_commands(fuda, tiers, "-e", "1"),
             **{peer.name: peer.prepare("empty", "", build) for peer in peers}}
    contest = Contest(fuda, tiers, peers, empty, build, options.repeat)
    comparisons = time_all(contest.time, {row.label: row for row in rows}, options.jobs)
    return {**report(comparisons, "No.", tiers, [peer.name for peer in peers], options.repeat),
            "skipped": [peer.name for peer in wanted if peer not in peers]}


if __name__ == "__main__":
    parser = option_parser(__doc__, repeat=3)
    parser.add_argument("rows", nargs="*", help=ROWS_HELP)
    add_options(parser, PEERS)
    parser.add_argument("--build", type=Path, default=BENCH.parent / "build" / "peers",
                        help="where the peers' compiled programs go")
    run_driver(parser, compare)
