"""The programs of parallel/constructs/, and how one of them is run and checked."""

import dataclasses
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from measure import BENCH, BenchError, Command, Fuda, Measurement, measure
from systems import Peer

FOLDER = BENCH / "parallel"


@dataclass(frozen=True)
class Family:
    """A sequential program, and its parallel variants. They take the same input."""

    twin: str
    variants: Sequence[str]
    size: int  # One at which etc, which makes every process, still fits in memory.
    large_size: int | None = None
    tiny_size: int = 6  # For a test of the programs and of the driver.
    file: str = ""


TARAI_FUTURES = [f"ftarai{places}" for places in ("100", "010", "001", "110", "101", "011", "111")]
FAMILIES = [
    Family("fib", ["pfib", "ffib1", "ffib2", "ffib3"], 25, 38),
    Family("tarai", ["ptarai", *TARAI_FUTURES], 10, 13),
    Family("queen", ["pqueen", "fqueen"], 10, 12),
    Family("msort", ["pmsort", "fmsort"], 50_000, 1_000_000),
    Family("map1", ["pmap1"], 20_000, file="map"),
    Family("map2", ["pmap2"], 100, tiny_size=2, file="map"),
    Family("tree", ["ptree"], 14, 23),
    Family("nrev", ["pnrev"], 2000, 30_000),
]
STEALS = Family("pairs", [], 500, file="steal")


def has_futures(program: str) -> bool:
    return program.startswith("f") and program != "fib"


def is_speculative(program: str) -> bool:
    """Whether it leaves futures that nobody needs, so that its work depends on the schedule."""
    return program in TARAI_FUTURES and program.endswith("1")


@dataclass(frozen=True)
class Call:
    family: Family
    program: str
    size: int

    def text(self, *preludes: str, rounds: int | None = None) -> str:
        parts = [FOLDER / "preludes" / f"{prelude}.scm" for prelude in preludes]
        parts.append(FOLDER / "constructs" / f"{self.family.file or self.family.twin}.scm")
        last = f"(report {self.program} {self.size} {rounds or ''})\n"
        return "\n".join([*(part.read_text() for part in parts), last])


@dataclass(frozen=True)
class Timing:
    """Of one round."""

    seconds: float
    processes: float = 0
    steals: float = 0
    collecting_seconds: float = 0


@dataclass(frozen=True)
class Shape:
    """What preludes/counted.scm counts."""

    work: int
    span: int


class Runner:
    """Runs calls, and insists that all those of one family and size give the same answer."""

    def __init__(self, fuda: Fuda, scratch: Path) -> None:
        self.fuda = fuda
        self.scratch = scratch
        self.answers: dict[tuple[str, int], tuple[str, str]] = {}

    def in_fuda(self, call: Call, rounds: int, *flags: str) -> Command:
        path = self.scratch / f"{call.program}-{call.size}-{rounds}.scm"
        path.write_text(call.text("fuda", "timed", rounds=rounds))
        return self.fuda.command("--stats", *flags, str(path))

    def in_peer(self, call: Call, peer: Peer) -> Command:
        bare = dataclasses.replace(peer, preamble=(), environment={})
        text = call.text(peer.name, "timed", rounds=1)
        return bare.prepare(f"{call.family.twin}-{call.program}-{call.size}", text, self.scratch)

    def timing(self, call: Call, rounds: int, run: Measurement) -> Timing:
        (microseconds,) = self.figures(call, run)
        lines = (line.partition(": ") for line in run.stderr.splitlines())
        counters = {name: int(count) for name, _, count in lines if count.isdecimal()}
        return Timing(max(microseconds, 1) / 1e6 / rounds,
                      counters.get("processes", 0) / rounds, counters.get("steals", 0) / rounds,
                      counters.get("collection-microseconds", 0) / 1e6 / rounds)

    def shape(self, call: Call) -> Shape:
        path = self.scratch / "counted.scm"
        path.write_text(call.text("counted"))
        return Shape(*self.figures(call, measure(self.fuda.command(str(path)))))

    def figures(self, call: Call, run: Measurement) -> list[int]:
        answer, *figures = run.stdout.split()
        first, program = self.answers.setdefault((call.family.twin, call.size),
                                                 (answer, call.program))
        if answer != first:
            raise BenchError(f"at size {call.size}, {call.program} gave {answer} "
                             f"where {program} had given {first}")
        return [int(figure) for figure in figures]
