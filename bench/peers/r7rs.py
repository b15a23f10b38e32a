"""Runs a checkout of r7rs-benchmarks on Fuda, on Chez and on Guile without its JIT."""

import argparse
import dataclasses
import json
import os
import re
import shutil
import sys
import tempfile
from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from comparison import (Comparison, add_options, geometric_means, installed,  # noqa: E402
                        report, time_all, time_program)
from measure import BenchError, Command, Fuda, measure, option_parser, run_driver  # noqa: E402
from systems import Peer, select_peers  # noqa: E402
from tiers import select_tiers, tier_commands  # noqa: E402

FUDA_POSTLUDE = '(define (this-scheme-implementation-name) "fuda")'
FUDA_EMPTY = "(import (scheme base) (scheme write))\n"

CHEZ, GUILE = (dataclasses.replace(peer, preamble=())
               for peer in select_peers(["chez", "guile-nojit"]))
# Guile as the suite's own script runs it: at level 3, and with a large heap.
GUILE = dataclasses.replace(
    GUILE,
    compile_arguments=["--no-auto-compile", "-c",
                       "(compile-file {source_string} #:output-file {compiled_string}"
                       " #:optimization-level 3)"],
    environment={**GUILE.environment, "GC_INITIAL_HEAP_SIZE": "100000000"})
PEERS = [CHEZ, GUILE]

# The suite's files for each peer. Those for Petite Chez stand in for the R7RS libraries, which
# Debian's Chez lacks, and so replace a program's own `import`.
PRELUDES = {CHEZ.name: "src/Petite-Chez-prelude.scm", GUILE.name: "src/Guile3-prelude.scm"}
CHEZ_POSTLUDE = "src/Petite-Chez-postlude.scm"
IMPORT = re.compile(r"^\(import \(scheme.*\)$", re.MULTILINE)

# Guile's equal? does not end on this program's cyclic data.
ENDLESS = {(GUILE.name, "equal")}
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

    def program_for(self, peer: Peer, name: str) -> str:
        if peer != CHEZ:
            return self.program(name, self.read(PRELUDES[peer.name]), "")
        text = self.program(name, self.read(PRELUDES[peer.name]), self.read(CHEZ_POSTLUDE))
        return IMPORT.sub("", text)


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


@dataclasses.dataclass(frozen=True)
class Session:
    fuda: Fuda
    tiers: Sequence[str]
    peers: Sequence[Peer]
    checkout: Checkout
    folder: Path  # The programs run here, since some write files.
    repeat: int

    def fuda_commands(self, name: str, program: str) -> dict[str, Command]:
        source = self.folder / f"{name}.scm"
        source.write_text(program, encoding="utf-8")
        return tier_commands(self.fuda, self.tiers, str(source))

    def empty_commands(self) -> dict[str, Command]:
        return {**self.fuda_commands("empty", FUDA_EMPTY),
                **{peer.name: peer.prepare("empty", self.checkout.read(PRELUDES[peer.name]),
                                           self.folder) for peer in self.peers}}

    def time(self, empty: Mapping[str, Command], name: str) -> Comparison:
        """A peer that fails is left out of the row, whereas a failure of Fuda is an error."""
        count, text = scaled_input(name, self.checkout.read(f"inputs/{name}.input"))
        commands = self.fuda_commands(name, self.checkout.program(name, "", FUDA_POSTLUDE))
        for peer in self.peers:
            if (peer.name, name) not in ENDLESS:
                commands.update(self.peer_command(peer, name, text))
        fed = {system: dataclasses.replace(command, input=text, folder=self.folder)
               for system, command in commands.items()}
        return time_program(str(count), name, fed, empty, self.repeat, partial(check_answer, name))

    def peer_command(self, peer: Peer, name: str, text: str) -> dict[str, Command]:
        """Empty unless the peer compiles the program, and gets one round of it right."""
        try:
            command = peer.prepare(name, self.checkout.program_for(peer, name), self.folder)
            once = COUNT.sub(r"\g<1>1", text)
            done = measure(dataclasses.replace(command, input=once, folder=self.folder))
            check_answer(name, peer.name, done.stdout)
        except BenchError as error:
            cause = str(error).splitlines()[1:] or [str(error)]
            print(f"{peer.name} cannot run {name}: {cause[-1][:200]}", flush=True)
            return {}
        return {peer.name: command}


def earlier_times(path: Path | None) -> dict[tuple[str, str], float]:
    """Guile's seconds in an earlier report, by program and count."""
    try:
        rows = json.loads(path.read_text())["rows"] if path else []
        return {(row["name"], str(row["count"])): row["seconds"][name]
                for row in rows for name in (GUILE.name, "guile") if name in row["seconds"]}
    except (OSError, ValueError, KeyError, TypeError) as error:
        raise BenchError(f"{path} is not a report of this script: {error}") from error


def with_earlier(row: Comparison, earlier: Mapping[tuple[str, str], float]) -> Comparison:
    seconds = earlier.get((row.program, row.number))
    times = {**row.seconds, GUILE.name: seconds} if seconds else row.seconds
    return dataclasses.replace(row, seconds=times)


def runnable(checkout: Checkout, wanted: Sequence[str]) -> list[str]:
    names = []
    for name in checkout.names(wanted):
        if missing := checkout.missing_data(name):
            print(f"Skipping {name}: the checkout has no {missing[0]}.", flush=True)
        else:
            names.append(name)
    return names


def summarise(rows: Sequence[Comparison], tiers: Sequence[str], peers: Sequence[str],
              repeat: int) -> dict[str, object]:
    figures = report(rows, "Count", tiers, peers, repeat)
    figures["rows"] = [{**dataclasses.asdict(row), "name": row.program, "count": int(row.number)}
                       for row in rows]
    missed = {peer: [row.program for row in rows if peer not in row.seconds] for peer in peers}
    print(f"All {len(rows)} of Fuda's answers are right.")
    for peer, names in missed.items():
        if names:
            print(f"{peer} has no time for: {' '.join(names)}")
    return {**figures, "not_run": missed,
            "geometric_mean": geometric_means(rows, tiers[0]).get(GUILE.name)}


def compare(fuda: Fuda, options: argparse.Namespace) -> dict[str, object]:
    checkout = Checkout(options.checkout)
    names = runnable(checkout, options.programs)
    tiers = select_tiers(options.tiers)
    earlier = earlier_times(options.guile_times)
    is_alone = options.alone or (options.guile_times and not options.peers)
    peers = [] if is_alone else installed(select_peers(options.peers, PEERS))
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        shutil.copytree(checkout.root / "inputs", folder / "inputs")
        (folder / "outputs").mkdir()
        fuda = dataclasses.replace(fuda, binary=os.path.abspath(fuda.binary))
        session = Session(fuda, tiers, peers, checkout, folder, options.repeat)
        rows = time_all(partial(session.time, session.empty_commands()),
                        {name: name for name in names}, options.jobs)
    columns = [peer.name for peer in PEERS if peer in peers or (earlier and peer == GUILE)]
    return summarise([with_earlier(row, earlier) for row in rows], tiers, columns, options.repeat)


if __name__ == "__main__":
    parser = option_parser(__doc__, repeat=1)
    parser.add_argument("checkout", type=Path, help="of github.com/ecraven/r7rs-benchmarks")
    parser.add_argument("programs", nargs="*", help="their names (default: all)")
    add_options(parser, PEERS)
    parser.add_argument("--alone", action="store_true", help="run only Fuda")
    parser.add_argument("--guile-times", type=Path, metavar="JSON",
                        help="take Guile's times from an earlier report, and do not run it")
    run_driver(parser, compare)
