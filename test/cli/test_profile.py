"""--profile and --profile-stacks. Each program spends nearly all its time in one known place."""
import re

from command import ROOT, FolderTest

# `leaf` has no loop and calls nothing, and the function that is entered next is idle.
UTILISP = """(defun idle () nil)
(defun leaf (n)
  (idle)
  (expt 7 n)
  (idle))
(defun main ()
  (mapc '(1) 'repeat))
(defun repeat (ignored)
  (do ((start (time))) ((> (- (time) start) 15)) (leaf 100000) (idle)))
(main)
"""

SCHEME = """(define (idle x) x)
(define (square-it n)
  (idle (* n n)))
(define (spin big time start)
  (square-it big)
  (if (< (- (time) start) 15) (spin big time start)))
(let* ((big (expt 7 30000)) (time (utilisp 'time))) (spin big time (time)))
"""

HOT = """(defun fib (n) (cond ((< n 2) n) (t (+ (fib (- n 1)) (fib (- n 2))))))
(do ((start (time))) ((> (- (time) start) 15)) (fib 25))
"""


def rows(report, heading):
    """The rows of functions, as lists of words. In a slow build, the top level may take longest."""
    table = re.search(rf"^ +self .*{heading}\n((?: .*\n)+)", report, re.MULTILINE)
    return [line.split() for line in table[1].splitlines() if re.search(r"[a-z]$", line)]


class Profile(FolderTest):
    def profile(self, name, text, *flags):
        (self.folder / name).write_text(text)
        status, _, report = self.fuda("--profile", "--profile-stacks", "stacks", *flags, name)
        self.assertEqual(status, 0, report)
        folded = (self.folder / "stacks").read_text().splitlines()
        stacks = {line.rpartition(" ")[0]: int(line.rpartition(" ")[2]) for line in folded}
        self.assertRegex(report, rf"^profile: {sum(stacks.values())} samples in \d+\.\d\d s")
        stacks.pop("(top level)", None)
        return report, max(stacks, key=stacks.get)

    def test_a_builtin_is_charged_to_the_line_that_calls_it(self):
        for tier in ["off", "all"]:
            report, stack = self.profile("a.l", UTILISP, "--native", tier)
            self.assertEqual(rows(report, "function")[0][3], "leaf")
            self.assertEqual(rows(report, "line")[0][1:], ["a.l:4", "leaf"])
            self.assertEqual(stack, "(top level);main;mapc;repeat;leaf")

    def test_a_product_is_not_charged_to_the_call_that_follows(self):
        report, stack = self.profile("a.scm", SCHEME, "--native", "off")
        self.assertEqual(rows(report, "line")[0][1:], ["a.scm:3", "square-it"])
        self.assertTrue(stack.endswith("spin;square-it"), stack)

    def test_recursion_is_folded(self):
        report, stack = self.profile("a.l", HOT, "--native", "off")
        self.assertEqual(stack, "(top level);fib")
        self.assertEqual(rows(report, "function")[0][2:], ["0.0%", "fib"])

    def test_native_code_is_told_apart(self):
        report, stack = self.profile("a.l", HOT.replace("(do", "(compile fib) (do"))
        self.assertEqual(stack, "(top level);fib")
        self.assertGreater(float(rows(report, "function")[0][2].rstrip("%")), 50)

    def test_the_collector_and_other_processes(self):
        program = """(defun tidy () (do ((start (time))) ((> (- (time) start) 15)) (gc)))
                     (setq kept (vector 100000))
                     (starteval ('p (tidy)))
                     (ccr (termp 'p))"""
        stack = self.profile("a.l", program, "--workers", "2")[1]
        self.assertRegex(stack, r"tidy;.*\(collector\)$")

    def test_an_error_is_followed_by_the_report(self):
        status, _, errors = self.fuda("--profile", "-e", "(car 1)")
        self.assertEqual(status, 1)
        self.assertRegex(errors, r"expected a cons, got 1\nprofile: \d+ samples")

    def test_a_file_that_cannot_be_written(self):
        self.assertEqual(self.fuda("--profile-stacks", "no/such", "-e", "1"),
                         (1, "", "fuda: cannot write no/such: No such file or directory\n"))
        status, _, errors = self.run_program(HOT, "--profile-stacks", "/dev/full")
        self.assertEqual(status, 1)
        self.assertIn("cannot write /dev/full: No space", errors)

    def test_a_forgotten_name_does_not_cost_the_program(self):
        for flag in ["--profile-stacks", "--trace"]:
            self.assertEqual(self.run_program("(print 1)", flag)[0], 2)
            self.assertEqual((self.folder / "main.l").read_text(), "(print 1)")

    def test_frames_are_mended_and_collected_at_the_profiler_s_safepoints(self):
        for program in sorted((ROOT / "test/lisp/redefine").glob("*.l")):
            words = ["--native", "off", str(program)]
            self.assertEqual(self.fuda("--profile-stacks", "stacks", "--gc-stress", *words),
                             self.fuda(*words), program)
