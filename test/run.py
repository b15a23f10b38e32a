"""Runs Fuda's tests in parallel, and ends with the line "N passed, N failed"."""

import argparse
import os
import re
import shlex
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import lisp_tests

TEST_FOLDER = Path(__file__).resolve().parent
ROOT = TEST_FOLDER.parent
LISP_FOLDERS = [TEST_FOLDER / "lisp", ROOT / "examples"]
LISP_PATTERNS = ["*.l", "*.l15", "*.scm"]
SECONDS_FOR_A_LISP_TEST = 300
SECONDS_FOR_A_SUITE = 1200
SLOW_SECONDS = 15


@dataclass
class Result:
    passed: int = 0
    failed: int = 0
    skipped: int = 0
    details: str = ""

    def add(self, name: str, result: "Result") -> None:
        """Counts a job's result, and shows it if it failed."""
        if result.failed:
            details = result.details.strip().replace("\n", "\n    ")
            print(f"FAIL {name}\n    {details}", flush=True)
        self.passed += result.passed
        self.failed += result.failed
        self.skipped += result.skipped


Job = tuple[str, Callable[[], Result]]


def execute(command: list[str], seconds: int, folder: Path = ROOT) -> tuple[int, str, str]:
    """The exit status, standard output and standard error of a command."""
    with subprocess.Popen(command, cwd=folder, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                          stderr=subprocess.PIPE, start_new_session=True) as process:
        try:
            output, errors = process.communicate(timeout=seconds)
        except subprocess.TimeoutExpired:
            os.killpg(process.pid, signal.SIGKILL)
            output, errors = process.communicate()
            errors += f"\nno answer in {seconds} s".encode()
    return process.returncode, output.decode(errors="replace"), errors.decode(errors="replace")


def count(pattern: str, text: str) -> int:
    return sum(int(number) for number in re.findall(pattern, text, re.MULTILINE))


def suite_result(status: int, result: Result) -> Result:
    """A suite that dies, or that has no tests, has failed whatever it printed."""
    if status != 0 or result.passed + result.skipped == 0:
        result.failed = max(result.failed, 1)
    return result


def run_program(command: list[str]) -> Result:
    """Runs a GoogleTest program, or one that ends as this script does."""
    status, output, errors = execute(command, SECONDS_FOR_A_SUITE)
    return suite_result(status, Result(
        passed=count(r"^\[  PASSED  \] (\d+) test", output) + count(r"^(\d+) passed, ", output),
        failed=count(r"^\[  FAILED  \] (\d+) test", output) + count(r", (\d+) failed$", output),
        skipped=count(r"^\[  SKIPPED \] (\d+) test", output),
        details=output + errors))


def run_python(path: Path) -> Result:
    command = [sys.executable, "-B", "-m", "unittest", "discover", "-s", str(path.parent),
               "-p", path.name]
    status, output, errors = execute(command, SECONDS_FOR_A_SUITE)
    verdict = errors.strip().rpartition("\n")[2]
    failed = count(r"(?:failures|errors)=(\d+)", verdict)
    skipped = count(r"skipped=(\d+)", verdict)
    passed = max(count(r"^Ran (\d+) test", errors) - failed - skipped, 0)
    return suite_result(status, Result(passed, failed, skipped, output + errors))


def run_lisp(command: list[str], test: lisp_tests.LispTest, path: Path) -> Result:
    command = [*command, *test.flags, path.name]
    fault = test.fault(*execute(command, SECONDS_FOR_A_LISP_TEST, path.parent))
    return Result(passed=1) if fault is None else Result(failed=1, details=fault)


def lisp_jobs(fuda: list[str], path: Path, modes: list[str]) -> Iterator[Job]:
    name = os.path.relpath(path)
    try:
        test = lisp_tests.load(path)
    except ValueError as error:
        yield name, partial(Result, failed=1, details=str(error))
        return
    for mode in test.modes:
        if mode in modes:
            yield f"{name} ({mode})", partial(run_lisp, fuda + lisp_tests.MODES[mode], test, path)


def files_under(paths: list[Path], pattern: str) -> list[Path]:
    files = [path for path in paths if path.is_file() and path.match(pattern)]
    files += [file for path in paths if path.is_dir() for file in path.rglob(pattern)]
    return sorted(file.resolve() for file in files)


def run_jobs(jobs: list[Job]) -> int:
    def timed(name: str, job: Callable[[], Result]) -> Result:
        start = time.monotonic()
        result = job()
        if (seconds := time.monotonic() - start) >= SLOW_SECONDS:
            print(f"{name} took {seconds:.0f} s", flush=True)
        return result

    total = Result()
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        try:
            for name, future in [(name, pool.submit(timed, name, job)) for name, job in jobs]:
                total.add(name, future.result())
        finally:
            pool.shutdown(cancel_futures=True)  # Ctrl-C does not wait for the rest.
    if total.skipped:
        print(f"{total.skipped} skipped")
    print(f"{total.passed} passed, {total.failed} failed")
    return 0 if total.passed and not total.failed else 1


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="*", type=Path,
                        help="Lisp and Python tests, or folders of them (default: all)")
    parser.add_argument("--fuda", type=Path, default=ROOT / "build/fuda")
    parser.add_argument("--emulator", default="", help="the command that runs a cross build")
    parser.add_argument("--flags", default="", help="further flags for the Lisp tests")
    parser.add_argument("--program", type=Path, action="append", default=[],
                        help="a compiled test program to run as well")
    parser.add_argument("--mode", choices=lisp_tests.MODES, action="append",
                        help="run the Lisp tests in this mode only; may be repeated")
    options = parser.parse_args()
    for path in [options.fuda, *options.program, *options.paths]:
        if not path.exists():
            parser.error(f"{path} does not exist")
    return options


def main() -> int:
    options = parse_options()
    emulator = shlex.split(options.emulator)
    fuda = [*emulator, str(options.fuda.resolve())]
    os.environ["FUDA"] = shlex.join(fuda)
    os.environ["XDG_CACHE_HOME"] = str(options.fuda.resolve().parent / "cache")
    os.environ["GTEST_BRIEF"] = "1"

    # The long jobs come first, so that the short ones fill the other cores.
    jobs: list[Job] = [(str(path), partial(run_program, [*emulator, str(path.resolve())]))
                       for path in options.program]
    for path in files_under(options.paths or [TEST_FOLDER], "test_*.py"):
        jobs.append((os.path.relpath(path), partial(run_python, path)))
    for pattern in LISP_PATTERNS:
        for path in files_under(options.paths or LISP_FOLDERS, pattern):
            jobs += lisp_jobs(fuda + shlex.split(options.flags), path,
                              options.mode or list(lisp_tests.MODES))
    return run_jobs(jobs)


if __name__ == "__main__":
    sys.exit(main())
