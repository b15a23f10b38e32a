"""A program that runs out of memory gets a Lisp error, and the session goes on."""
import re
import resource
import unittest

from command import FUDA, FolderTest, is_sanitized

ENDLESS_RECURSION = "(defun deeper (n) (1+ (deeper n))) (deeper 0)"
ENDLESS_CONSING = "(let ((kept nil)) (loop (push 1 kept)))"
ENDLESS_VECTORS = "(let ((kept nil)) (loop (push (vector 300000) kept)))"

# For each dialect: a definition of (kept), and the programs with the limit that each meets.
EXCESSES = {
    "utilisp": ("(defun kept () 'still-here)", {
        "(expt 7 (expt 10 12))": "--max-heap",
        "(vector (expt 10 13))": "--max-heap",
        ENDLESS_RECURSION: "--max-stack",
        ENDLESS_CONSING: "--max-heap"}),
    "pailisp": ("(define (kept) 'still-here)", {
        "(expt 7 (expt 10 12))": "--max-heap",
        "(make-vector (expt 10 13))": "--max-heap",
        "(define (deeper n) (+ 1 (deeper n))) (deeper 0)": "--max-stack",
        "(let more ((list '())) (more (cons 1 list)))": "--max-heap"}),
}

MANY_WORKERS = """(defun work (size)
  (let ((kept nil)) (dotimes (i size) (push (ncons i) kept)) (length kept)))
(dotimes (i 24) (starteval ((gensym) (work 50000))))
(ccr (asonterm (self)))
(print (apply 'plus (sonval (self))))
"""


class LimitTest(FolderTest):
    def assert_exhausts(self, result, cause):
        status, _, err = result
        self.assertEqual(status, 1, err)
        self.assertIn(cause, err)
        self.assertLess(len(err.splitlines()), 30)


class FromTheCommandLine(LimitTest):
    def test_each_limit_holds(self):
        self.assert_exhausts(self.run_program(ENDLESS_RECURSION, "--max-stack=1M"), "--max-stack")
        for program in (ENDLESS_CONSING, ENDLESS_VECTORS):
            self.assert_exhausts(self.run_program(program, "--max-heap", "8M"), "--max-heap")

    def test_definitions_survive_exhaustion_at_the_repl(self):
        lines = ["(defun kept () 'still-here)", ENDLESS_RECURSION, ENDLESS_CONSING] * 2
        status, out, err = self.fuda("--max-stack=1M", "--max-heap=8M",
                                     given="\n".join([*lines, "(kept)\n"]))
        self.assertEqual(status, 0)
        self.assertEqual((err.count("--max-stack"), err.count("--max-heap")), (2, 2))
        self.assertTrue(out.endswith("> still-here\n> "), out)


class UnderALimitOnAddressSpace(LimitTest):
    def setUp(self):
        super().setUp()
        if len(FUDA) > 1 or is_sanitized():
            self.skipTest("an emulator or a sanitizer needs more address space than that")

    def confined(self, *words, given=""):
        def confine():
            resource.setrlimit(resource.RLIMIT_AS, (1_000_000 * 1024,) * 2)

        return self.fuda(*words, given=given, preexec_fn=confine)

    def test_deep_recursion_works(self):
        deep = "(defun f (n) (cond ((0= n) 0) (t (1+ (f (1- n)))))) (f 1000000)"
        self.assertEqual(self.confined("-e", deep), (0, "f\n1000000\n", ""))

    def test_processes_that_all_recurse_without_end_get_errors(self):
        define = "(define (f) (pcall + (f) (f))) (define (g) (+ 1 (g)))"
        bodies = ["(f)", "(pcall list (g) (g) (g) (g) (g) (g))",
                  "(touch (future (g)))", "(for-each touch (list (future (g)) (future (g))))"]
        tries = "".join(f"(display (guard (e (#t 'caught)) {body}))" for body in bodies)
        for tier in ("off", "all"):
            for workers in ("1", "4"):
                with self.subTest(tier=tier, workers=workers):
                    result = self.confined("--dialect", "pailisp", "--native", tier, "--workers",
                                           workers, "-E", define + tries + "(f)")
                    self.assert_exhausts(result, "stack overflow (")
                    self.assertEqual(result[1], "caught" * len(bodies))

    def test_a_race_that_recurses_without_end_is_no_crash(self):
        race = "(define (f) (par-or (f) (f))) (display 'before) (f)"
        status, out, err = self.confined("--dialect", "pailisp", "--workers", "4", "-E", race)
        self.assertEqual((status, out), (1, "before"))
        self.assertRegex(err, "memory|exhausted|overflow")

    def test_many_workers_leave_room_for_the_stack_and_the_heap(self):
        lines = [MANY_WORKERS, ENDLESS_RECURSION, ENDLESS_VECTORS]
        _, out, err = self.confined("--workers", "200", given="\n".join(lines) + "\n")
        self.assertIn("1200000", out)
        self.assertEqual((err.count("--max-stack"), err.count("--max-heap")), (1, 1), err)

    def test_each_excess_is_an_error(self):
        for dialect, (_, programs) in EXCESSES.items():
            for program, limit in programs.items():
                with self.subTest(dialect, program=program):
                    self.assert_exhausts(self.confined("--dialect", dialect, "-e", program), limit)

    def test_definitions_survive_them_all_at_the_repl(self):
        for dialect, (definition, programs) in EXCESSES.items():
            with self.subTest(dialect):
                lines = "\n".join([definition, *programs, "(kept)\n"])
                status, out, err = self.confined("--dialect", dialect, given=lines)
                self.assertEqual(status, 0)
                self.assertEqual(re.findall(r"--max-\w+", err), list(programs.values()))
                self.assertTrue(out.endswith("> still-here\n> "), out)


if __name__ == "__main__":
    unittest.main()
