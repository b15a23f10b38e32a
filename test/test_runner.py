"""The test runner must notice every way in which a test can fail."""

import sys
import unittest

import lisp_tests
import run


class LispTestComments(unittest.TestCase):
    def test_every_comment_is_read(self):
        test = lisp_tests.parse("(a) ; expect:  x\n; expect:\n; flags: -e '1 2'\n; status: 3\n"
                                "; stderr: one\n; stderr: two\n; modes: default explicit\n")
        self.assertEqual(test, lisp_tests.LispTest([" x", ""], ["-e", "1 2"], 3, ["one", "two"],
                                                   ["default", "explicit"]))

    def test_a_senseless_test_is_refused(self):
        for source, cause in [("(print 1)", "expects nothing"), ("\n; status: x", "line 2"),
                              ("; expect: 1\n; modes: fast", "the modes are")]:
            with self.assertRaisesRegex(ValueError, cause):
                lisp_tests.parse(source)

    def test_each_difference_is_a_fault(self):
        test = lisp_tests.parse("; expect: a\n; expect: b\n; stderr: oops\n")
        self.assertIsNone(test.fault(0, "a\nb\n", "an oops"))
        for outcome in [(1, "a\nb\n", "oops"), (0, "a\n", "oops"), (0, "a\nb\n\n", "oops"),
                        (0, "b\na\n", "oops"), (0, "a\nb\n", "")]:
            self.assertIsNotNone(test.fault(*outcome), outcome)


class Suites(unittest.TestCase):
    def counts(self, output, status):
        program = f"print({output!r}); raise SystemExit({status})"
        result = run.run_program([sys.executable, "-c", program])
        return result.passed, result.failed

    def test_both_kinds_of_summary_are_counted(self):
        self.assertEqual(self.counts("5 passed, 2 failed", 1), (5, 2))
        self.assertEqual(self.counts("[  PASSED  ] 7 tests.\n[  FAILED  ] 3 tests,", 1), (7, 3))

    def test_dying_or_running_nothing_is_a_failure(self):
        self.assertEqual(self.counts("5 passed, 0 failed", 1), (5, 1))
        self.assertEqual(self.counts("", 0), (0, 1))

    def test_a_hang_is_ended(self):
        status, _, errors = run.execute(["sleep", "60"], 0)
        self.assertNotEqual(status, 0)
        self.assertIn("no answer", errors)
