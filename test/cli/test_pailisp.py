"""Scheme programs on the command line: libraries, error reports and the REPL."""
import re
import unittest

from command import ROOT, FolderTest
from terminal import TerminalTest

COUNTER = """(define-library (util counter)
  (export next! (rename twice double) count)
  (import (scheme base) (scheme write))
  (cond-expand (fuda (include "parts/count.scm")) (else))
  (begin (display "ready ")
         (define-syntax twice (syntax-rules () ((_ form) (begin (step!) form form))))
         (define (next!) (step!) count)))
"""
COUNT = "(define count 0) (define (step!) (set! count (+ count 1)))"


class SchemeTest(FolderTest):
    def run_files(self, main, *flags, **others):
        for name, text in {"main.scm": main, **others}.items():
            (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
            (self.folder / name).write_text(text)
        return self.fuda(*flags, "main.scm")

    def assert_fails(self, main, message, **others):
        status, _, err = self.run_files(main, **others)
        self.assertEqual(status, 1)
        self.assertIn(message, err)


class Libraries(SchemeTest):
    def test_a_library_on_the_path_runs_once_and_keeps_its_names(self):
        main = """(import (scheme base) (scheme write) (prefix (util counter) c:)
                          (only (util counter) count))
                  (define (step!) 'mine)
                  (c:double (c:next!))
                  (write (list count c:count))"""
        files = {"lib/util/counter.sld": COUNTER, "lib/util/parts/count.scm": COUNT}
        self.assertEqual(self.run_files(main, "-I", "lib", **files), (0, "ready (3 3)", ""))
        self.assert_fails(main, "main.scm:1:1: import: there is no library (util counter)")

    def test_the_folder_of_the_program_is_searched(self):
        self.run_files("", **{"app/util/counter.sld": COUNTER, "app/util/parts/count.scm": COUNT,
                              "app/go.ss": "(import (util counter)) (write (next!))"})
        self.assertEqual(self.fuda("app/go.ss"), (0, "ready 1", ""))

    def test_a_program_sees_only_what_it_imports(self):
        self.assert_fails("(import (scheme base))\n(display 1)",
                          "main.scm:2:1: unbound variable: display; import (scheme write) for it")
        self.assert_fails("(import (except (scheme base) car)) car", "unbound variable: car")

    def test_every_name_of_r5rs_has_a_meaning(self):
        source = (ROOT / "vm/compile/pailisp/standard.cpp").read_text()
        names = "".join(re.findall(r'"(.*)"', source.split("r5rs_names =")[1].split(";")[0]))
        self.assertGreater(len(names.split()), 200)
        text = self.run_files(f"(for-each help '({names}))")[1]
        self.assertNotIn("is not defined", text)

    def test_mistakes(self):
        self.assert_fails("(import (only (scheme base) kar))", "kar is not among the names")
        self.assert_fails("(define-library (a) (export x))", "neither defines nor imports x")
        self.assert_fails("(import (a))", "the library (a) imports itself",
                          **{"a.sld": "(define-library (a) (import (b)))",
                             "b.sld": "(define-library (b) (import (a)))"})
        self.assert_fails("(import (c))", "c.sld does not define (c)",
                          **{"c.sld": "(define-library (d))"})
        self.assert_fails('(include "main.scm")', "includes itself")
        self.assert_fails('(include "none.scm")', "there is no file none.scm")
        self.assert_fails("""(define-library (v) (export x) (import (scheme base))
                               (begin (define x 1)))
                             (import (v)) (set! x 2)""", "x is imported")


class Reports(SchemeTest):
    def test_a_procedure_put_in_line_keeps_its_place_in_the_backtrace(self):
        main = ("(define (inner x)\n  (car x))\n"
                "(define (outer x)\n  (+ 1 (inner x)))\n(list (outer 5))")
        status, _, err = self.run_files(main)
        self.assertEqual((status, err.splitlines()[1:]), (1, [
            "  in inner (main.scm:2)", "  in outer (main.scm:4)",
            "  in a top-level form (main.scm:5)"]))
        self.assertRegex(err, r"\Amain.scm:2:3: car: expected a \w+, got 5")

    def test_an_error_inside_a_macro_is_placed_at_its_use(self):
        self.assert_fails("(define-syntax head (syntax-rules () ((_ x) (car x))))\n"
                          '(define (f y)\n  (head y))\n(f "s")', 'main.scm:3:3: car: expected')
        self.assert_fails("(define (f)\n  (let ((x 1 2)) x))", "main.scm:2:9: let: expected")

    def test_a_misspelt_name_gets_a_guess(self):
        self.assert_fails("(lenght '())", "did you mean length?")
        self.assert_fails("(define (f total) totla) (f 1)", "did you mean total?")
        self.assert_fails("1\n  missing", "main.scm:2:3: unbound variable: missing")


class TopLevel(TerminalTest):
    def test_expressions_print_their_values(self):
        words = ["-e", '(define x "a")', "-e", "(values x #t)", "-E", "x"]
        self.assertEqual(self.fuda("--dialect", "pailisp", *words), (0, '"a"\n#t\n', ""))

    def test_errors_and_ctrl_c_return_to_the_prompt(self):
        repl = self.start("--dialect", "pailisp")
        repl.ask("(begin (define kept 'safe) kept)", "safe")
        for mistake, report in ("(car 1)", "car: expected"), ("(if)", "expected (if"), (")", ")"):
            repl.type(mistake + "\r")
            self.assertIn(report, repl.expect("\n> "))
        repl.type("(begin (display 'running) (newline) (let loop () (loop)))\r")
        repl.expect("\nrunning\n")
        repl.type("\x03")
        self.assertIn("interrupted", repl.expect("\n> "))
        repl.type("(list kep\t")
        repl.expect("kept ")
        repl.ask(")", "(safe)")

    def test_help(self):
        given = """(define (area w h) "Of a rectangle." (* w h))
                   (help 'area) (help 'string-map) (help 'let) (apropos "vector->s")
                   (disassemble 'area) (help 'lenght)"""
        text = self.fuda("--dialect", "pailisp", given=given)[1]
        for part in ("(area w h)  [function]\n  Of a rectangle.", "(string-map ", "[special form]",
                     "(vector->string ", "Multiply", "did you mean length?"):
            self.assertIn(part, text)

    def test_the_reference_is_current_and_whole(self):
        text = self.fuda("--dialect", "pailisp", "--reference")[1]
        self.assertTrue(text == (ROOT / "docs/pailisp-reference.md").read_text(), "run `make docs`")
        self.assertEqual(re.findall(r"^.*\|  \|$", text, re.MULTILINE), [])


if __name__ == "__main__":
    unittest.main()
