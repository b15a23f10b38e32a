"""The REPL, through a pseudo-terminal and through pipes."""
import termios
import unittest

from command import FUDA, FolderTest
from terminal import TerminalTest

CONTROL_A, CONTROL_C, CONTROL_D, CONTROL_U, UP, LEFT = "\1", "\3", "\4", "\25", "\33[A", "\33[D"
needs_libedit = unittest.skipIf(len(FUDA) > 1, "a cross build has no libedit")


@needs_libedit
class Editing(TerminalTest):
    def test_moving_and_erasing(self):
        repl = self.start()
        repl.ask(f"nonsense{CONTROL_U}+ 1 3){LEFT}{LEFT}2{CONTROL_A}(", "24")

    def test_history_keeps_whole_forms_between_runs(self):
        repl = self.start()
        repl.ask("(list 1 ; one\r2)", "(1 2)")
        repl.ask("(* 6 7)", "42")
        repl.ask(UP + UP, "(1 2)")
        repl.type(CONTROL_D)
        self.assertEqual(repl.wait(), 0)
        repl = self.start()
        repl.ask(UP, "(1 2)")
        repl.ask(UP + UP, "42")

    def test_the_history_file_is_private_and_stays_small(self):
        history = self.folder / "state/fuda/history"
        history.parent.mkdir(parents=True)
        history.write_text("".join(f"(1+ {n})\n" for n in range(5000)))
        self.start(XDG_STATE_HOME=str(self.folder / "state")).ask(UP, "5000")
        self.assertEqual(len(history.read_text().splitlines()), 1001)
        self.assertEqual(history.stat().st_mode & 0o777, 0o600)

    def test_history_that_cannot_be_kept_does_no_harm(self):
        (self.folder / ".local").write_text("not a folder")
        repl = self.start()
        repl.ask("(+ 1 2)", "3")
        repl.ask(UP, "3")

    def test_completion(self):
        repl = self.start()
        repl.ask("(defun frobnicate-one () 1) (defun frobnicate-two () 2)", "frobnicate-two")
        repl.type("(frob\t")
        repl.expect("frobnicate-")
        repl.type("\t")
        repl.expect("frobnicate-one  frobnicate-two\n")
        repl.type("t\t")
        repl.expect("two ")
        repl.ask(")", "2")
        repl.type("printleng\t")
        repl.expect("printlength")
        repl.ask("", "10")

    def test_pasting_a_long_program_with_tabs(self):
        program = "".join(f"(defun f{n} (x)\r\t(cond\t((0= x) {n})\t; stri\t\r\t(t x)))\r"
                          for n in range(1000))
        program += "(setq long '(" + "item " * 3000 + '))\r(setq tabbed "a\tb")\r'
        repl = self.start()
        shown = repl.ask(program + "(list (f999 0) (length long) (sref tabbed 1))", "(999 3000 9)")
        self.assertEqual(shown.count("(defun f"), 1000)
        self.assertNotIn("@", shown)

    def test_bytes_survive_whatever_the_locale(self):
        for locale in "C.UTF-8", "C", "xx_XX.none":
            self.start(LC_ALL=locale).ask('(string-length "札é\udcff")', "6")

    def test_a_change_of_size_keeps_the_line(self):
        repl = self.start()
        repl.type("(+ 40")
        repl.expect("40")
        repl.resize(60)
        repl.ask(" 2)", "42")

    def test_the_terminal_is_left_as_it_was_found(self):
        repl = self.start()
        repl.type(CONTROL_D)
        repl.wait()
        usual = termios.ECHO | termios.ICANON
        self.assertEqual(termios.tcgetattr(repl.descriptor)[3] & usual, usual)


class Conversation(TerminalTest):
    """What holds with the line editor. The subclass repeats it without."""

    def test_a_form_over_several_lines_and_the_last_value(self):
        repl = self.start()
        repl.type("(list 1\r2)\r")
        repl.expect("(1 2)\n> ")
        repl.ask("(cdr ?)", "(2)")

    def test_the_break_loop(self):
        repl = self.start()
        repl.ask("(defun inner (x) (car x)) (defun outer (y) (list (inner (1+ y))))", "outer")
        repl.type("(outer 4)\r")
        shown = repl.expect("\n@ ")
        self.assertIn("car: expected a cons, got 5\n  in inner\n  in outer\n", shown)
        self.assertIn("(toplevel)", shown)
        repl.ask("(list x y)", "(5 4)", "@ ")
        repl.ask("(setq y 'new)", "new", "@ ")
        repl.ask("(frames)", "  in inner\n      x = 5\n  in outer\n      y = new\nnil", "@ ")
        repl.type("(cdr 1)\r")
        self.assertNotIn("inner", repl.expect("\n@ "))
        repl.type("(toplevel)\r")
        repl.expect("\n> ")
        repl.ask("(boundp 'x)", "nil")

    def test_a_syntax_error_opens_no_break_loop(self):
        repl = self.start()
        repl.type("(a . b c) (print 'dropped)\r")
        self.assertNotIn("\ndropped", repl.expect("\n> "))
        repl.ask("(+ 1 2)", "3")

    def test_ctrl_c_stops_a_computation_and_keeps_the_definitions(self):
        repl = self.start()
        repl.ask("(progn (setq ring (list 1)) (rplacd ring ring) 'made)", "made")
        for endless in "(loop)", "(length ring)", "(last ring)":
            repl.type(f"(progn (print 'running) {endless})\r")
            repl.expect("\nrunning\n")
            repl.type(CONTROL_C)
            self.assertIn("interrupted", repl.expect("\n@ "))
            repl.type("(toplevel)\r")
            repl.expect("\n> ")
        repl.ask("(car ring)", "1")

    def test_ctrl_c_cuts_a_flood_of_output_short(self):
        repl = self.start()
        repl.type("(let ((printlength 0) (ring (list 7))) (print (rplacd ring ring)))\r")
        repl.expect("(7 7 7")
        repl.type(CONTROL_C)
        self.assertLess(len(repl.expect("\n@ ")), 500_000)

    def test_unbreak_resumes_after_ctrl_c(self):
        repl = self.start()
        repl.type("(let ((done nil)) (print 'running) (loop (and done (exit done))))\r")
        repl.expect("\nrunning\n")
        repl.type(CONTROL_C)
        repl.expect("\n@ ")
        repl.ask("(setq done 'finished)", "finished", "@ ")
        repl.ask("(unbreak)", "finished")

    def test_a_program_chooses_the_attention_handler(self):
        repl = self.start()
        repl.ask("(setq attention-handler (defun mine () (throw 'out 'handled)))", "mine")
        repl.type("(catch 'out (print 'running) (loop))\r")
        repl.expect("\nrunning\n")
        repl.type(CONTROL_C)
        repl.expect("handled\n> ")

    def test_ctrl_c_at_the_prompt_drops_the_form(self):
        repl = self.start()
        repl.type("(list 1\r")
        repl.expect_pattern("\n[> ] ")
        repl.type(CONTROL_C)
        repl.expect("^C\n> ")
        repl.ask("(+ 1 2)", "3")

    def test_ctrl_d_leaves_with_status_0(self):
        for keys, prompt in ("", ""), ("(car 1)\r", "\n@ "):
            repl = self.start()
            repl.type(keys)
            repl.expect(prompt)
            repl.type(CONTROL_D)
            self.assertEqual(repl.wait(), 0)

    def test_a_program_asks_with_its_own_prompt(self):
        repl = self.start()
        repl.type('(let ((prompt (string-append "Who" "? "))) (list (read)))\r')
        repl.expect("Who? ")
        repl.ask("me", "(me)")

    def test_a_program_in_a_file_calls_break(self):
        (self.folder / "main.l").write_text("(let ((x 1)) (break) (print (list x)))")
        repl = self.start("main.l", prompt="@ ")
        repl.ask("(setq x 2)", "2", "@ ")
        repl.ask("(unbreak)", "(2)", "")
        self.assertEqual(repl.wait(), 0)


class PlainConversation(Conversation):
    def setUp(self):
        super().setUp()
        self.environment["TERM"] = "dumb"


class EscapeCodes(TerminalTest):
    def after_an_error(self, **environment):
        repl = self.start(**environment)
        repl.type("(car 1)\r")
        repl.expect("\n@ ")
        return repl.received

    def test_colour_and_no_color(self):
        self.assertRegex(self.after_an_error(), rb"\x1b\[[\d;]+mcar")
        self.assertNotRegex(self.after_an_error(NO_COLOR="1"), rb"\x1b\[[\d;]*m")

    def test_none_in_emacs_or_on_a_dumb_terminal(self):
        self.assertNotIn(b"\33", self.after_an_error(TERM="dumb"))
        self.assertNotIn(b"\33", self.after_an_error(INSIDE_EMACS="29.1,comint"))

    def test_a_pipe_gets_the_transcript_of_utilisp_c(self):
        status, out, err = self.fuda(given="(+ 1 2)\n(car 5)\n(unbreak)\n'end")
        self.assertEqual(out, "> 3\n> \n@@@ illegal argument type\n5 -- C#car\n@ > end\n> ")
        self.assertEqual(status, 0)
        self.assertIn("car: expected a cons, got 5\n", err)
        self.assertNotIn("\33", err)


class Mishaps(FolderTest):
    def test_the_repl_outlives_ruined_streams(self):
        for ruin in ["(setq terminal-input 5)", "(setq terminal-output 5)",
                     "(setq standard-input 5)", "(close terminal-output)",
                     "(make-unbound 'terminal-input)"]:
            with self.subTest(ruin):
                status, out, _ = self.fuda(given=f"{ruin}\n(car 1)\n(toplevel)\n(* 6 7)\n")
                self.assertEqual((status, out[-7:]), (0, "> 42\n> "))

    def test_a_ruined_readtable_fails_once_a_line(self):
        status, _, err = self.fuda(given="(setq readtable 5)\n1\n2\n!!!!!!!!!!\n3\n")
        self.assertEqual(status, 1)
        self.assertLessEqual(len(err.splitlines()), 3)

    def test_data_that_fills_the_heap_can_be_let_go(self):
        lines = "(setq kept nil)\n(loop (push 1 kept))\n(setq kept nil)\n(gc)\n(* 6 7)\n"
        status, out, err = self.fuda("--max-heap", "8M", given=lines)
        self.assertEqual((status, out[-7:], err.count("exhausted")), (0, "> 42\n> ", 1))

    def test_a_thousand_errors(self):
        status, out, err = self.fuda(given="(defun f () (car 1))\n" + "(f)\n" * 1000 + "(* 6 7)\n")
        self.assertEqual((status, out[-7:], err.count("  in f\n")), (0, "@ 42\n@ ", 1000))


if __name__ == "__main__":
    unittest.main()
