"""Runs soak.scm under each parallel strategy at once, and checks that its needs stay level."""

import argparse
import os
import shlex
import subprocess
import sys
import tempfile
import time
from dataclasses import astuple, dataclass
from pathlib import Path

PROGRAM = Path(__file__).with_name("soak.scm")
STRATEGIES = ("she", "ltc", "etc")
SECONDS_TO_FINISH = 120  # After the time is up; a run that takes longer hangs.
LEAST_JUDGED_SECONDS = 120  # Before then the heap is still finding its size.
MOST_GROWTH, SLACK = 1.2, 8


@dataclass(frozen=True)
class Needs:
    megabytes: int
    descriptors: int
    mappings: int

    def __str__(self) -> str:
        return f"{self.megabytes} MB, {self.descriptors} descriptors, {self.mappings} mappings"

    def is_level_with(self, earlier: "Needs") -> bool:
        pairs = zip(astuple(self), astuple(earlier))
        return all(now <= MOST_GROWTH * then + SLACK for now, then in pairs)


def peak(samples: list[Needs]) -> Needs:
    return Needs(*(max(column) for column in zip(*map(astuple, samples))))


class Run:
    def __init__(self, command: list[str], output: Path) -> None:
        self.output = output
        with output.open("w") as file:
            self.process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=file,
                                            stderr=subprocess.STDOUT)
        self.samples: list[Needs] = []

    def sample(self) -> None:
        folder = Path(f"/proc/{self.process.pid}")
        try:
            pages = int((folder / "statm").read_text().split()[1])
            self.samples.append(Needs(pages * os.sysconf("SC_PAGE_SIZE") >> 20,
                                      len(os.listdir(folder / "fd")),
                                      (folder / "maps").read_text().count("\n")))
        except OSError:
            pass  # It has just ended.

    def report(self, seconds: int) -> bool:
        """Prints what happened, and returns whether all is well."""
        print("  " + ", ".join(self.output.read_text().splitlines()))
        if self.process.poll() != 0:
            status = self.process.returncode
            print("  FAIL: it hangs" if status is None else f"  FAIL: the status is {status}")
            return False
        if seconds < LEAST_JUDGED_SECONDS:
            return True
        half = len(self.samples) // 2
        first, second = peak(self.samples[:half]), peak(self.samples[half:])
        print(f"  peak of the first half: {first}\n  peak of the second half: {second}")
        if not second.is_level_with(first):
            print("  FAIL: it grows")
        return second.is_level_with(first)


def soak(fuda: list[str], seconds: int, scratch: Path) -> bool:
    os.environ["XDG_CACHE_HOME"] = str(scratch)
    workers = str(2 * len(os.sched_getaffinity(0)) + 1)
    runs = {name: Run([*fuda, "--strategy", name, "--workers", workers, "--stats", str(PROGRAM),
                       str(seconds)], scratch / name) for name in STRATEGIES}
    try:
        end = time.monotonic() + seconds + SECONDS_TO_FINISH
        while time.monotonic() < end and any(run.process.poll() is None for run in runs.values()):
            time.sleep(0.2)
            for run in runs.values():
                if run.process.poll() is None:
                    run.sample()
        verdicts = []
        for name, run in runs.items():
            print(f"{name}, on {workers} workers for {seconds} s")
            verdicts.append(run.report(seconds))
        return all(verdicts)
    finally:
        for run in runs.values():
            run.process.kill()
            run.process.wait()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--fuda", type=shlex.split, default=["build/fuda"], help="the command")
    parser.add_argument("--seconds", type=int, default=600)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        sys.exit(0 if soak(options.fuda, options.seconds, Path(scratch)) else 1)


if __name__ == "__main__":
    main()
