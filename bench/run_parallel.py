"""Times the parallel constructs under each strategy and beside peers, and prints Markdown."""

import argparse
import dataclasses
import math
import os
import sys
import tempfile
from collections.abc import Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from measure import BenchError, Command, Fuda, alternate, measure, option_parser, run_driver
from parallel_plot import draw
from parallel_programs import FAMILIES, STEALS, Call, Family, Runner, Timing, is_speculative
from parallel_report import markdown
from parallel_results import (INTERPRETED, NATIVE, STRATEGIES, WORKERS, Model, PeerRow, Results,
                              ScalingRow, StrategyRow)
from systems import select_peers
from tiers import measure_with, warm_up

LEAST_SECONDS = 0.05  # A shorter program is run for several rounds.
# Under she each future is allocated, and the large size would take minutes.
LARGE_FUTURES = {"ffib1": ("ltc",)}
GUILE_SIZE = 20  # For pfib with no cut-off. At 25 Guile's futures take more than ten minutes.
MOST_PEER_RUNS = 2
# Ends the name of a run of which two copies go at once. It shows what the second core is worth.
DOUBLED = "doubled"
NO_NATIVE = ("--native", "off")

Flags = tuple[str, ...]


def flags_for(strategy: str, workers: int) -> Flags:
    return ("--strategy", strategy, "--workers", str(workers))


class Suite:
    def __init__(self, runner: Runner, options: argparse.Namespace) -> None:
        self.runner = runner
        self.options = options
        self.results = Results()

    def size(self, family: Family, usual: int) -> int:
        return family.tiny_size if self.options.tiny else usual

    def short_timing(self, call: Call, *flags: str) -> Timing:
        """One long run, or the best of several with enough rounds."""
        def run(rounds: int) -> Timing:
            command = self.runner.in_fuda(call, rounds, *NO_NATIVE, *flags)
            return self.runner.timing(call, rounds, measure(command))

        first = run(1)
        if self.options.tiny or first.seconds > 4 * LEAST_SECONDS:
            return first
        # The futures that one round leaves would run on into the next.
        rounds = 1 if is_speculative(call.program) else math.ceil(LEAST_SECONDS / first.seconds)
        return min((run(rounds) for _ in range(self.options.repeat)), key=lambda each: each.seconds)

    def time_steals(self) -> None:
        call = Call(STEALS, STEALS.twin, self.size(STEALS, STEALS.size))
        one, two = self.best({str(count): (call, flags_for("she", count)) for count in WORKERS},
                             INTERPRETED).values()
        if two.steals < call.size / 2:
            print("Few branches were stolen: are both cores idle?", file=sys.stderr)
        lost = max(two.seconds - one.seconds / 2, 0)
        self.results.steal_seconds = lost / max(two.steals, call.size)

    def time_strategies(self, family: Family) -> None:
        size = self.size(family, family.size)
        twin = self.short_timing(Call(family, family.twin, size))
        for program in family.variants:
            call = Call(family, program, size)
            timings = {strategy: {count: self.short_timing(call, *flags_for(strategy, count))
                                  for count in WORKERS} for strategy in STRATEGIES}
            self.results.strategies.append(StrategyRow(program, size, twin.seconds, timings))

    def best(self, runs: Mapping[str, tuple[Call, Flags]], tier: str) -> dict[str, Timing]:
        """The runs take turns. Native code comes from a warm cache."""
        cache = self.runner.scratch / "cache"
        extra = NO_NATIVE if tier == INTERPRETED else ()
        commands = {name: self.runner.in_fuda(call, 1, *extra, *flags)
                    for name, (call, flags) in runs.items()}
        if tier == NATIVE:
            for command in commands.values():
                warm_up(cache, command)
        timings: dict[str, list[Timing]] = {name: [] for name in runs}
        for _ in range(self.options.repeat):
            for name, command in commands.items():
                copies = 2 if name.endswith(DOUBLED) else 1
                with ThreadPoolExecutor(copies) as pool:
                    done = pool.map(measure_with, [cache] * copies, [command] * copies)
                timings[name].append(max((self.runner.timing(runs[name][0], 1, run)
                                          for run in done), key=lambda one: one.seconds))
        return {name: min(each, key=lambda one: one.seconds) for name, each in timings.items()}

    def time_scaling(self, family: Family, size: int, tier: str) -> None:
        pairs = [(family.variants[0], "she")]
        pairs += [(program, strategy) for program in family.variants
                  for strategy in LARGE_FUTURES.get(program, ())]
        runs = {f"{program} {strategy} {count}":
                (Call(family, program, size), flags_for(strategy, count))
                for program, strategy in pairs for count in WORKERS}
        runs |= {f"{program} {strategy} {DOUBLED}": runs[f"{program} {strategy} 1"]
                 for program, strategy in pairs}
        best = self.best({"twin": (Call(family, family.twin, size), ()), **runs}, tier)
        self.results.scaling += [
            ScalingRow(program, size, strategy, tier, best["twin"].seconds,
                       *(best[f"{program} {strategy} {count}"] for count in (*WORKERS, DOUBLED)))
            for program, strategy in pairs]

    def time_peers(self, family: Family, size: int) -> None:
        for peer in select_peers(self.options.peers):
            if peer.executable() is None:
                print(f"Skipping {peer.name}: it is not installed.", file=sys.stderr)
                continue
            parallel = [Call(family, "split", size)]
            if peer.name == "guile" and family.twin == "fib":
                parallel.append(Call(family, "pfib", self.size(family, GUILE_SIZE)))
            for call in parallel:
                calls = {"twin": Call(family, family.twin, call.size), "parallel": call}
                commands: dict[str, Command] = {name: self.runner.in_peer(each, peer)
                                                for name, each in calls.items()}
                turns = alternate(commands, min(self.options.repeat, MOST_PEER_RUNS))
                seconds = [min(self.runner.timing(calls[name], 1, run).seconds for run in runs)
                           for name, runs in turns.items()]
                label = f"{family.twin}, split" if call.program == "split" else call.program
                self.results.peers.append(PeerRow(label, call.size, peer.name, *seconds))

    def models(self, family: Family) -> Iterator[Model]:
        """Each program at the largest size at which it was timed, interpreted and under she."""
        times = {row.program: (row.size, row.timings["she"][1], row.timings["she"][2])
                 for row in self.results.strategies}
        times |= {row.program: (row.size, row.one, row.two) for row in self.results.scaling
                  if (row.tier, row.strategy) == (INTERPRETED, "she")}
        for program in family.variants:
            if not is_speculative(program):
                size, one, two = times[program]
                yield Model(program, size, self.runner.shape(Call(family, program, size)),
                            one.seconds, two.seconds, two.steals, self.results.steal_seconds)

    def time_family(self, family: Family) -> None:
        self.time_strategies(family)
        if family.large_size is not None:
            size = self.size(family, family.large_size)
            for tier in (INTERPRETED,) if self.options.tiny else (INTERPRETED, NATIVE):
                self.time_scaling(family, size, tier)
            if self.options.peers:
                self.time_peers(family, size)
        self.results.models += self.models(family)


def keep_to_two_cores() -> None:
    """The peers take as many cores as they find."""
    cores = sorted(os.sched_getaffinity(0))
    if len(cores) < 2:
        print("There is only one core here, so two workers cannot gain.", file=sys.stderr)
    os.sched_setaffinity(0, cores[:2])


def measure_parallel(fuda: Fuda, options: argparse.Namespace) -> dict[str, object]:
    names = [family.twin for family in FAMILIES]
    for word in options.rows:
        if word not in names:
            raise BenchError(f"unknown program '{word}'; the programs are: {', '.join(names)}")
    options.peers = [name for name in options.peers or ["chez", "guile"] if name != "none"]
    if not set(options.peers) <= {"chez", "guile"}:
        raise BenchError("the peers are: chez, guile, none")
    keep_to_two_cores()
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        suite = Suite(Runner(fuda, Path(scratch)), options)
        suite.time_steals()
        for family in FAMILIES:
            if not options.rows or family.twin in options.rows:
                print(f"Timing {family.twin}", file=sys.stderr, flush=True)
                suite.time_family(family)
    print(markdown(suite.results))
    if options.plot:
        try:
            options.plot.write_text(draw(suite.results))
        except OSError as error:
            raise BenchError(f"cannot write {options.plot}: {error.strerror}") from error
    return dataclasses.asdict(suite.results)


if __name__ == "__main__":
    parser = option_parser(__doc__, repeat=3)
    parser.add_argument("rows", nargs="*", help="sequential programs, each with its variants")
    parser.add_argument("--peers", type=str.split, default=[], help="chez, guile or none")
    parser.add_argument("--plot", type=Path, help="draw the results in this SVG file")
    parser.add_argument("--tiny", action="store_true", help="only check that everything runs")
    run_driver(parser, measure_parallel)
