"""Runs r5rs-tests.scm and r7rs-tests.scm from a checkout of chibi-scheme, and counts the checks."""

import argparse
import dataclasses
import os
import re
import sys
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from measure import BENCH, BenchError, Fuda, measure, option_parser, run_driver  # noqa: E402

# It has the library (chibi test).
LIBRARIES = BENCH / "peers" / "libraries"
# The older suite uses chibi's own name for one procedure. This keeps its line numbers.
PRELUDES = {"r5rs": "(define (flush-output) (flush-output-port)) ", "r7rs": ""}
TOTAL = re.compile(r"^(\d+) out of (\d+) passed", re.MULTILINE)


def run_suite(fuda: Fuda, checkout: Path, suite: str) -> dict[str, int]:
    original = checkout / "tests" / f"{suite}-tests.scm"
    try:
        text = original.read_text(encoding="utf-8")
    except OSError as error:
        raise BenchError(f"cannot read {original}: {error.strerror}") from error
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, original.name).write_text(PRELUDES[suite] + text, encoding="utf-8")
        command = fuda.command("-I", str(LIBRARIES), original.name)
        output = measure(dataclasses.replace(command, folder=Path(folder))).stdout
    total = TOTAL.search(output)
    if not total:
        raise BenchError(f"{original.name} ended without its total:\n{output[-1000:]}")
    for failure in re.findall(r"^.*\[FAIL\]\n.*$", output, re.MULTILINE):
        print(failure)
    print(f"{original.name}: {total[0]}")
    return {"passed": int(total[1]), "checks": int(total[2])}


def run_suites(fuda: Fuda, options: argparse.Namespace) -> dict[str, object]:
    fuda = dataclasses.replace(fuda, binary=os.path.abspath(fuda.binary))
    counts = {suite: run_suite(fuda, options.checkout, suite) for suite in PRELUDES}
    failures = sum(each["checks"] - each["passed"] for each in counts.values())
    if failures:
        raise BenchError(f"{failures} checks failed")
    return dict(counts)


if __name__ == "__main__":
    parser = option_parser(__doc__, repeat=1)
    parser.add_argument("checkout", type=Path, help="of github.com/ashinn/chibi-scheme")
    run_driver(parser, run_suites)
