"""Input and output while several processes run. A wait that holds up the others hangs a test."""
import os
import subprocess
import time
import unittest

from command import FUDA, SECONDS, FolderTest
from terminal import TerminalTest

SCHEDULERS = (["--scheduler", "interleave"], ["--scheduler", "threads", "--workers", "1"],
              ["--scheduler", "threads", "--workers", "4"])


class Pipes(FolderTest):
    def setUp(self):
        super().setUp()
        os.mkfifo(self.folder / "fifo")

    def assert_prints(self, program, expected):
        for flags in SCHEDULERS:
            with self.subTest(flags):
                self.assertEqual(self.run_program(program, *flags), (0, expected, ""))

    def assert_reads_drops(self, name, program, given, expected):
        """Once the program has said that it is ready, its input comes one byte at a time."""
        (self.folder / name).write_text(program)
        for flags in SCHEDULERS:
            with self.subTest(flags), subprocess.Popen(
                    [*FUDA, *flags, name], cwd=self.folder, stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE, bufsize=0) as child:
                self.addCleanup(child.kill)
                self.assertEqual(child.stdout.readline(), b"ready\n")
                for byte in given.encode():
                    child.stdin.write(bytes([byte]))
                    time.sleep(0.003)
                self.assertEqual(child.communicate(timeout=SECONDS)[0].decode(), expected)

    def test_utilisp_loses_nothing_while_it_waits(self):
        program = """
            (readmacro "!" (function (lambda () (list 'bang (read)))))
            (defun churn () (gc) (print 'ready) (flush) (loop (gc) (call "true")))
            (starteval ('other (churn)))
            (let ((printlevel 0) (printlength 0)) (print (list (read) (readline) (tyi))))"""
        given = "(ab/ c \"d\"\"e\" ; f\n -12 #x0f #\\space #'g !h `(,@i) #! j\n (k . l)) line\nz"
        expected = ('((ab/ c "d""e" -12 15 32 (function g) (bang h) (append i) (k . l))'
                    ' " line" 122)\n')
        self.assert_reads_drops("main.l", program, given, expected)

    def test_scheme_loses_nothing_while_it_waits(self):
        program = """
            (define (churn) (display "ready\\n") (flush-output-port) (let again () (again)))
            (starteval ('other (churn)))
            (for-each (lambda (reader) (write (reader)))
                      (list read read-line read-char (lambda () (read-string 3))
                            (lambda () (read-bytevector 2))))"""
        given = ('#0=(ab |c d| "e\\x41;\\ \n f" #|g #|h|# |# #;i ; j\n #\\space #u8(1) ,@k . #0#)'
                 " 札\r\nλé札zAB")
        expected = ('#0=(ab |c d| "eAf" #\\space #u8(1) (unquote-splicing k) . #0#)'
                    '" 札"#\\λ"é札z"#u8(65 66)')
        self.assert_reads_drops("main.scm", program, given, expected)

    def test_both_ends_of_a_fifo_that_fills_up(self):
        self.assert_prints("""
            (defun produce ()
              (let ((out (outopen (stream "fifo"))))
                (dotimes (i 100000) (print (list i) out))
                (close out)))
            (starteval ('producer (produce)))
            (let ((in (inopen (stream "fifo"))) (sum 0))
              (dotimes (i 100000)
                (and (0= (remainder i 20000)) (gc))
                (setq sum (plus sum (car (read in)))))
              (print sum))""", "4999950000\n")

    def test_a_program_from_a_fifo(self):
        self.assert_prints("""
            (starteval ('writer (call "(printf '(print (+ 1'; sleep 0.1; echo ' 2))') >fifo")))
            (exfile "fifo")""", "3\n")

    def test_a_command_that_waits_for_another_process(self):
        self.assert_prints("""
            (starteval ('caller (call "read status <fifo; exit $status")))
            (let ((out (outopen (stream "fifo")))) (gc) (print 7 out) (close out))
            (print (ccr (termp 'caller) (procval 'caller)))""", "7\n")

    def test_each_datum_of_a_shared_stream_is_read_once_and_printed_whole(self):
        lines = [f'(item {n} "of the list" ({n}))' for n in range(20000)]
        (self.folder / "in").write_text("\n".join(lines) + "\n")
        program = """
            (setq in (inopen (stream "in")))
            (defun copy-some () (dotimes (i 5000) (print (read in))))
            (starteval ('a (copy-some)) ('b (copy-some)) ('c (copy-some)) ('d (copy-some)))
            (ccr (asonterm 1) nil)"""
        for flags in SCHEDULERS:
            status, output, errors = self.run_program(program, *flags)
            self.assertEqual((status, errors), (0, ""))
            self.assertEqual(sorted(output.splitlines()), sorted(lines))


class Prompt(TerminalTest):
    def test_a_process_runs_while_a_line_is_half_typed(self):
        os.mkfifo(self.folder / "fifo")
        for kind in "xterm", "dumb":
            repl = self.start("--scheduler", "interleave", TERM=kind)
            repl.ask("""(defun relay () (print (read (inopen (stream "fifo")))) (ccr nil nil))""",
                     "relay")
            repl.ask("(null (starteval ('other (relay))))", "nil")
            repl.type("(+ 40")
            repl.expect("(+ 40")
            (self.folder / "fifo").write_text("relayed\n")
            repl.expect("relayed")
            repl.ask(" 2)", "42")
            repl.type("(list 1")
            repl.expect("(list 1")
            repl.type("\3")
            repl.expect_prompt()
            repl.ask("(list 2)", "(2)")
            repl.type("\4")
            self.assertEqual(repl.wait(), 0)


if __name__ == "__main__":
    unittest.main()
