"""The structure editor, with files and at a terminal."""
import unittest

from command import FolderTest
from terminal import TerminalTest


class Files(FolderTest):
    TEXT = '(setq a 0.1234567890123)\n(defun f (x) "a ""b""" x)'

    def edit(self, commands):
        (self.folder / "data.l").write_text(self.TEXT)
        status, _, errors = self.run_program('(edf "data.l")', given=commands)
        return status, errors, (self.folder / "data.l").read_text()

    def test_the_objects_are_written_back_exactly(self):
        status, errors, text = self.edit("2 r f g q\n")
        self.assertEqual((0, ""), (status, errors))
        self.assertEqual('(defun g (x) "a ""b""" x)', text.splitlines()[1])
        self.assertEqual((0, "t\n", ""),
                         self.run_program('(exfile "data.l") (print (equal a 0.1234567890123))'))

    def test_the_file_is_untouched_unless_the_session_ends_with_q(self):
        for commands in ("d 1 k\n", "d 1\n", "d 1 zork"):
            self.assertEqual((0, "", self.TEXT), self.edit(commands), commands)

    def test_what_is_no_list_is_not_written(self):
        status, errors, text = self.edit("a tail q\n")
        self.assertEqual((1, self.TEXT), (status, text))
        self.assertIn("expected a list of objects", errors)


class Session(TerminalTest):
    def test_errors_and_ctrl_c_keep_the_session(self):
        repl = self.start()
        repl.ask("(setq v '(a b c))", "(a b c)")
        repl.type("(edv v)\r")
        repl.expect("? ")
        repl.ask("d 1 p", "(b c)", "? ")
        repl.ask("(car 1)", "1 -- C#car", "? ")
        repl.type("(dropped\x03")
        repl.expect("? ")
        repl.ask("q", "(b c)")

    def test_ctrl_d_ends_only_the_session(self):
        repl = self.start()
        repl.type("(use '(a))\r")
        repl.expect("? ")
        repl.type("\x04")
        repl.expect("nil")
        repl.expect_prompt()
        repl.ask("(+ 1 2)", "3")


if __name__ == "__main__":
    unittest.main()
