"""The parallel constructs under each strategy and schedule, their counts, and at the REPL."""

import re
import signal
import subprocess
import sys
import unittest

from command import FUDA, ROOT, SECONDS, FolderTest

sys.path.insert(0, str(ROOT / "test"))
from lisp_tests import load  # noqa: E402

STRATEGIES = ["etc", "she", "ltc"]
SCHEDULES = [["--workers", "1"], ["--workers", "8", "--quantum", "50"], ["--seed", "1"]]

PFIB = "(define (f n) (if (< n 2) n (pcall + (f (- n 1)) (f (- n 2)))))"
FFIB = "(define (f n) (if (< n 2) n (+ (future (f (- n 1))) (f (- n 2)))))"
PTARAI = """(define (f x y z)
              (if (> x y) (pcall f (f (- x 1) y z) (f (- y 1) z x) (f (- z 1) x y)) y))"""

# Each race kills branches that hold a wind, an error, a lock and branches of their own.
RACES = """
(define (spin) (spin))
(define locked (exlambda (thunk) (thunk)))
(do ((i 0 (+ i 1))) ((= i 30000))
  (par-or (dynamic-wind values spin values) (car i) (locked spin) (pbegin (spin) (spin)) #t))
(write (locked (lambda () 'free)))
"""


class Parallel(FolderTest):
    def scheme(self, text, *flags):
        return self.fuda("--dialect", "pailisp", "--native", "off", *flags, "-E", text)

    def counter(self, name, text, *flags):
        status, _, errors = self.scheme(text, "--stats", *flags)
        self.assertEqual(status, 0, errors)
        return int(re.search(f"^{name}: ([0-9]+)$", errors, re.MULTILINE)[1])

    def test_each_program_under_each_strategy_and_schedule(self):
        for path in sorted((ROOT / "test/lisp/parallel").iterdir()):
            expected = load(path)
            for flags in (["--strategy", each, *more] for each in STRATEGIES for more in SCHEDULES):
                with self.subTest(program=path.name, flags=flags):
                    status, output, errors = self.fuda("--native", "off", *flags, str(path))
                    self.assertIsNone(expected.fault(status, output, errors))

    def test_eager_task_creation_makes_the_processes_of_the_papers(self):
        counts = [self.counter("processes", text, "--strategy", "etc")
                  for text in (PFIB + "(f 20)", FFIB + "(f 20)", PTARAI + "(f 8 4 0)")]
        self.assertEqual(counts, [21890, 10945, 9453])

    def test_what_nobody_steals_makes_no_process(self):
        for strategy in ("seq", "she", "ltc"):
            for definition in (PFIB, FFIB):
                with self.subTest(strategy=strategy, definition=definition):
                    flags = ["--strategy", strategy, "--workers", "1", "--quantum", "1000000"]
                    self.assertEqual(self.counter("processes", definition + "(f 18)", *flags), 0)

    def test_a_second_worker_steals(self):
        self.assertEqual(self.counter("steals", PFIB + "(f 25)", "--workers", "1"), 0)
        self.assertGreater(self.counter("steals", PFIB + "(f 30)", "--workers", "2"), 0)

    def test_races_leak_nothing(self):
        for strategy in STRATEGIES:
            with self.subTest(strategy=strategy):
                flags = ["--strategy", strategy, "--quantum", "20", "--max-heap", "8M"]
                self.assertEqual(self.scheme(RACES, *flags), (0, "free", ""))

    def test_an_error_in_a_branch_returns_to_the_prompt(self):
        typed = "(define (spin) (spin))\n(pbegin (spin) (car 5))\n(define f (future (car 6)))\n" \
                "(+ f 1)\n(pcall + 20 22)\n"
        for strategy in STRATEGIES:
            with self.subTest(strategy=strategy):
                status, output, errors = self.fuda("--dialect", "pailisp", "--strategy", strategy,
                                                   given=typed)
                self.assertEqual((status, re.findall("got [0-9]", errors)), (0, ["got 5", "got 6"]))
                self.assertIn("42\n", output)

    def test_endless_futures_return_to_the_prompt(self):
        typed = "(define (f n) (+ (future (f n)) 1))\n(f 0)\n(pcall + 20 22)\n"
        for strategy in STRATEGIES:
            with self.subTest(strategy=strategy):
                status, output, errors = self.fuda("--dialect", "pailisp", "--strategy", strategy,
                                                   "--max-heap", "16M", given=typed)
                self.assertEqual((status, "42\n" in output), (0, True), errors)
                self.assertIn("heap exhausted", errors)

    def test_ctrl_c_stops_every_branch_and_future(self):
        typed = "(define (spin) (spin))\n(define f (list (future (spin))))\n" \
                "(par-or (begin (display \"started\\n\") (sleep 0.01) (spin)) (spin) (car f))\n"
        for strategy in STRATEGIES:
            command = [*FUDA, "--dialect", "pailisp", "--strategy", strategy]
            with self.subTest(strategy=strategy), subprocess.Popen(
                    command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE,
                    text=True, env=self.environment) as fuda:
                fuda.stdin.write(typed)
                fuda.stdin.flush()
                while "started" not in fuda.stdout.readline():
                    self.assertIsNone(fuda.poll())
                fuda.send_signal(signal.SIGINT)
                self.assertIn("interrupted", fuda.stderr.readline())
                output, _ = fuda.communicate("\n(pcall + 20 22)\n", timeout=SECONDS)
                self.assertEqual((fuda.returncode, "42\n" in output), (0, True))

    def test_a_wrong_strategy(self):
        status, _, errors = self.fuda("--strategy", "eager", "-e", "1")
        self.assertEqual(status, 2)
        self.assertIn("seq, etc, she or ltc", errors)


if __name__ == "__main__":
    unittest.main()
