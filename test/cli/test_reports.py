"""The report of an error that no handler takes."""
import unittest

from command import FolderTest

DOWN = "(defun down (n)\n  (cond ((0= n) (car n))\n        (t (list (down (1- n))))))\n"


class Reports(FolderTest):
    def report(self, program, *flags):
        status, out, err = self.run_program(program, *flags)
        self.assertEqual((status, out), (1, ""))
        return err.splitlines()

    def test_place_cause_culprit_and_folded_calls(self):
        for checks in [], ["--checks", "explicit"], ["--observe-all"]:
            self.assertEqual(self.report(DOWN + "(down 31)", *checks), [
                "main.l:2:17: car: expected a cons, got 0",
                "  in down (main.l:2)",
                "  in down (main.l:3), 31 times",
                "  in a top-level form (main.l:4)"])

    def test_a_million_calls(self):
        self.assertIn("  in down (main.l:3), 1000000 times", self.report(DOWN + "(down 1000000)"))

    def test_a_cycle_of_calls(self):
        program = "(defun ping (n) (list (pong (// n n) n)))\n(defun pong (a n) (ping (1- n)))\n"
        self.assertEqual(self.report(program + "(ping 500)")[1:], [
            "  in ping (main.l:1)",
            "  in pong (main.l:2)",
            "  ... these 2 calls, 500 times",
            "  in ping (main.l:1)",
            "  in a top-level form (main.l:3)"])

    def test_calls_with_no_pattern_are_cut_in_the_middle(self):
        chain = "".join(f"(defun f{n} () (list (f{n + 1})))\n" for n in range(100))
        lines = self.report(chain + "(defun f100 () (car 1))\n(f0)")
        self.assertEqual(len(lines), 18)
        self.assertEqual(lines[12:15], ["  in f89 (main.l:90)", "  ... 86 more calls",
                                        "  in f2 (main.l:3)"])

    def test_only_public_library_functions_are_shown(self):
        (self.folder / "other.l").write_text("\n (vref 1 2)")
        self.assertEqual(self.report('(exfile "other.l")'), [
            "other.l:2:2: vref: expected a vector, got 1",
            "  in a top-level form (other.l:2)",
            "  in exfile",
            "  in a top-level form (main.l:1)"])

    def test_a_culprit_of_any_size_takes_one_short_line(self):
        for culprit in ["(make-string 100000 10)", "(let ((x (list 1))) (rplacd x x))",
                        "(let ((x (list 1))) (rplaca x x))"]:
            [line] = self.report(f"(vref {culprit} 0)")
            self.assertLess(len(line), 500)

    def test_suggestions(self):
        cases = {
            "(lenght '(1))": "length",
            "(CAR '(1))": "car",
            "(cra '(1))": "car",
            "(defun compute-total () 1) (compute-totl)": "compute-total",
            "(defnu f () 1)": "defun",
            "(porgn 1)": "progn",
            "(print printlenght)": "printlength",
            "(defun f (count) (1+ cuont)) (f 1)": "count",
        }
        for program, name in cases.items():
            with self.subTest(program):
                self.assertTrue(self.report(program)[0].endswith(f"; did you mean {name}?"))

    def test_a_function_that_wants_a_quote(self):
        self.assertIn("did you mean the function, 'mapcar?", self.report("(help mapcar)")[0])

    def test_no_suggestion_when_nothing_is_close(self):
        for program in "(zyxwvut)", "(print zyxwvut)", "(print q)", "(funcall 'cond)":
            self.assertNotIn("did you mean", self.report(program)[0])

    def test_a_program_calls_a_standard_handler(self):
        program = "(defun check (x) (funcall err:argument-type x 'check))\n(check 5)"
        self.assertEqual(self.report(program)[:2],
                         ["main.l:1:18: check: illegal argument type: 5", "  in check (main.l:1)"])

    def test_a_handler_that_passes_the_error_on(self):
        program = "(setq err:index '(lambda (x at) (err:index x at)))\n(vref (vector 1) 3)"
        self.assertRegex(self.report(program)[0], r"^main\.l:2:1: vref: .*3")

    def test_a_handler_that_returns_does_not_end_the_program_quietly(self):
        program = "(setq err:argument-type '(lambda (x at) 0))\n(car 1)\n(print 'next)"
        self.assertEqual(self.report(program), ["main.l:2:1: car: expected a cons, got 1"])

    def test_a_handler_that_fails_for_ever(self):
        program = "(setq err:argument-type '(lambda (x at) (car x))) (car 1)"
        self.assertIn("stack overflow", self.report(program, "--max-stack", "1M")[0])

    def test_an_overflow_in_the_handler_of_an_overflow(self):
        program = "(defun f (a b) (list (f a b))) (setq err:stack-overflow 'f) (f 1 2)"
        self.assertIn("again in its handler", self.report(program, "--max-stack", "1M")[0])

    def test_a_ruined_environment_does_not_spoil_the_report(self):
        program = ("(setq terminal-output 1 standard-output 2 printlevel 'x)\n"
                   "(defun princ () 0) (make-unbound 'err:zero-division)\n(// 1 0)")
        self.assertEqual(self.report(program), ["main.l:3:1: /: division by zero"])

    def test_a_break_loop_whose_input_ends(self):
        status, _, err = self.run_program("(break) (print 'next)")
        self.assertEqual((status, err), (1, "fuda: the input ended inside a break loop\n"))

    def test_an_expression_has_no_position(self):
        self.assertEqual(self.fuda("-e", "1", "-e", "(cdr 'a)", "-e", "2"),
                         (1, "1\n", "cdr: expected a cons, got a\n"))


if __name__ == "__main__":
    unittest.main()
