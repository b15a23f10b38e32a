"""Type checks by hardware trap: that they happen, stay cheap, and give way where they cannot."""
import re
import shutil
import signal
import subprocess
import unittest

from command import FUDA, SECONDS, FolderTest

CAUGHT = """
(defun try (x)
  (catch 'failed
    (let ((err:argument-type (function (lambda (culprit place)
                                         (throw 'failed (list culprit place))))))
      (car x))))
"""


class Traps(FolderTest):
    def setUp(self):
        super().setUp()
        self.info = self.fuda("--info")[1]
        self.traps_work = "checks: trap" in self.info

    def output_and_traps(self, program, *flags):
        status, out, err = self.run_program(program, "--stats", *flags)
        self.assertEqual(status, 0, err)
        return out, int(re.search(r"^traps: (\d+)$", err, re.M)[1])

    def test_car_of_a_symbol_is_one_real_fault(self):
        program = CAUGHT + "(print (try 'a))"
        self.assertEqual(self.output_and_traps(program), ("(a C#car)\n", int(self.traps_work)))
        self.assertEqual(self.output_and_traps(program, "--checks", "explicit"), ("(a C#car)\n", 0))

    def test_a_correct_program_takes_no_trap(self):
        self.assertEqual(self.output_and_traps(CAUGHT + "(print (try '(1)))"), ("1\n", 0))

    def test_a_site_traps_only_once(self):
        program = CAUGHT + "(dotimes (i 1000) (try i)) (print (try '(1)))"
        self.assertEqual(self.output_and_traps(program), ("1\n", int(self.traps_work)))

    def test_a_sum_of_large_numbers_or_of_flonums_traps_only_once(self):
        traps = int(self.traps_work and "cpu: sparc64" in self.info)
        for number, total in [("500000000", "1000000000"), ("1.5", "3")]:
            program = f"""(defun twice (x) (plus x x))
                          (dotimes (i 1000) (twice {number}))
                          (print (fix (twice {number})))"""
            self.assertEqual(self.output_and_traps(program), (total + "\n", traps))

    def test_any_other_fault_is_a_crash_in_both_modes(self):
        for flags in [], ["--checks", "explicit"]:
            status, _, err = self.run_program("(crash)", "--crash-test", *flags)
            self.assertEqual(status, -signal.SIGSEGV)
            self.assertRegex(err, r"(?s)SIGSEGV.*Native backtrace:\n  0x.*Lisp backtrace:")

    @unittest.skipUnless(shutil.which("valgrind") and len(FUDA) == 1, "needs valgrind, natively")
    def test_under_valgrind_the_checks_are_explicit(self):
        if not self.traps_work:
            self.skipTest("this build has no traps to give up")

        def run(*words):
            done = subprocess.run(["valgrind", "-q", "--tool=none", *FUDA, *words],
                                  capture_output=True, text=True, timeout=SECONDS)
            return done.returncode, done.stdout + done.stderr

        self.assertIn("checks: explicit (running under valgrind)", run("--info")[1])
        self.assertEqual(run("-e", f"(progn {CAUGHT} (try 'a))"), (0, "(a C#car)\n"))
        status, text = run("--checks", "trap", "-e", "1")
        self.assertEqual(status, 2)
        self.assertIn("running under valgrind", text)
