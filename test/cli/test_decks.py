"""Decks at the command line and the REPL: their reports, and input of unusual shape or size."""
import unittest

from terminal import TerminalTest

MAIN = "PROCESS NAME = MAIN\n"


class Decks(TerminalTest):
    def deck(self, text, *flags):
        (self.folder / "a.l15").write_bytes(text if isinstance(text, bytes) else text.encode())
        return self.fuda(*flags, "a.l15")

    def test_a_report_gives_the_place_and_the_cause(self):
        cases = {
            "\n CAR(A)": "a.l15:2:2: CAR: expected a cons, got A",
            "CAR()": "a.l15:1:1: CAR: expected 1 argument, got 0",
            "PROG(()\n (PRINT X))": "a.l15:2:2: unbound variable: X",
            "PROG(() (SETQ X 1))": "a.l15:1:9: no LAMBDA or PROG binds X",
            "PROG(() (SETQ X))": "a.l15:1:9: the form (SETQ X) is malformed",
            "PROG(() (GO AWAY))": "AWAY",
            "COND((NIL 1))": "a.l15:1:1: no clause of the COND is true",
            "REVRESE((A))": "a.l15:1:1: undefined function: REVRESE; did you mean REVERSE?",
            "VREF(A 1)": "a.l15:1:1: undefined function: VREF\n",
            "MAPLIST((A) (LAMBDA (T) 1))": "the function (LAMBDA (T) 1) is malformed",
            "PAIR((A) ())": "a.l15:1:1: PAIR: the lists differ in length",
            "DEFINE((F (LAMBDA () 1)))": "DEFINE: expected (name value), got F",
            "READ_FILE(1)": "a.l15:1:1: READ_FILE: the deck has no more expressions",
            "TERMP(NOBODY)": "TERMP: there is no process NOBODY",
            "CAR": "a.l15:1:1: the doublet CAR lacks its list of arguments",
            "CAR A": "a.l15:1:1: the doublet CAR lacks its list of arguments",
            "CAR((A)\nCDR((B))": "a.l15:1:4: unclosed parenthesis",
            "CAR((A . B C))": "a.l15:1:5: exactly one object must follow a dot",
            "CAR((. A))": "a.l15:1:6: a dot belongs",
            "CAR((A '))": "a.l15:1:8: an object must follow the quote",
            "ADD1(8Q)": "a.l15:1:6: an octal number has no digit above 7",
            "ADD1(1.0E999)": "a.l15:1:6: the number is too large",
            "ATOM($$/A)": "a.l15:1:6: the name after $$ lacks its closing delimiter",
        }
        for text, message in cases.items():
            with self.subTest(text):
                status, out, err = self.deck(text)
                self.assertEqual((status, out), (1, ""))
                self.assertIn(message, err)

    def test_a_deck_is_read_however_it_was_saved(self):
        text = "CONS(A\r\n B)\r\n"
        for encoding in ["ascii", "utf-8-sig", "utf-16"]:
            with self.subTest(encoding):
                self.assertEqual(self.deck(text.encode(encoding)), (0, MAIN + "(A . B)\n", ""))

    def test_depth_is_no_limit(self):
        depth = 100_000
        nested = "(" * depth + "A" + ")" * depth
        self.assertEqual(self.deck(f"COPY({nested})"), (0, MAIN + nested + "\n", ""))
        recursion = """(LABEL DOWN (LAMBDA (N) (COND ((ZEROP N) 0)
                                                     (T (PLUS (DOWN (SUB1 N)) STEP)))))"""
        self.assertEqual(self.deck(f"(LAMBDA (STEP) ({recursion} {depth})) (2)"),
                         (0, f"{MAIN}{2 * depth}\n", ""))

    def test_endless_recursion_is_an_error(self):
        status, _, err = self.deck("DEFINE(((F (LAMBDA (X) (CAR (F X)))))) F(1)", "--max-stack=1M")
        self.assertEqual(status, 1)
        self.assertIn("stack overflow", err)

    def test_expressions_come_before_the_deck(self):
        self.assertEqual(self.deck("EVAL(X)", "-E", "CSET(X 1)", "-e", "ADD1(1)"),
                         (0, f"{MAIN}2\n{MAIN}1\n", ""))

    def test_utilisp_sees_nothing_of_decks(self):
        self.assertEqual(self.fuda("-e", "(list (definedp 'CAR) (definedp 'SASSOC) 'a)"),
                         (0, "(nil nil a)\n", ""))

    def test_the_repl_outlives_errors_deadlocks_and_interrupts(self):
        repl = self.start("--dialect", "concurrent", TERM="dumb")
        repl.ask("car(a)", "CAR: expected a cons, got A")
        repl.ask("prog(() (starteval ('p (ccr nil 1))) (ccr (termp 'p) 1))",
                 "  P (2): waiting for NIL")
        repl.type("prog(() (starteval ('p (while t))) (print (add1 332)) (sleep 0.01) (while t))\n")
        repl.expect("333")
        repl.type("\x03")
        repl.expect("interrupted")
        repl.expect("> ")
        repl.ask("procnum(p)", MAIN + "NIL")
        repl.type("\x04")
        self.assertEqual(repl.wait(), 0)


if __name__ == "__main__":
    unittest.main()
