"""The command line: options, arguments, limits and exit statuses."""
import re
import signal
import subprocess
import unittest

from command import FUDA, SECONDS, FolderTest


class Running(FolderTest):
    def test_expressions_are_evaluated_in_order_and_printed_in_full(self):
        long = "(1 2 3 4 5 6 7 8 9 10 11 ((((12)))))"
        self.assertEqual(self.fuda("-e", "(setq x 2)", "-e", "(+ x 1) x", "-e", "'" + long),
                         (0, f"2\n3\n2\n{long}\n", ""))

    def test_an_expression_sees_the_usual_print_limits(self):
        self.assertEqual(self.fuda("-e", "printlength"), (0, "10\n", ""))

    def test_silent_expressions_come_before_the_program(self):
        self.assertEqual(self.run_program("(print x)", "-E", "(setq x 'set)"), (0, "set\n", ""))

    def test_what_follows_the_program_is_its_own(self):
        (self.folder / "main.l").write_text("(print argv) (print (cdr (argv)))")
        _, out, _ = self.fuda("-n", "main.l", "--help", "b c")
        self.assertEqual(out, '("--help" "b c")\n("-n" "main.l" "--help" "b c")\n')

    def test_two_dashes_end_the_options(self):
        (self.folder / "-e").write_text("(print 1)")
        self.assertEqual(self.fuda("--", "-e"), (0, "1\n", ""))

    def test_a_dash_is_standard_input(self):
        self.assertEqual(self.fuda("-", "x", given="(print argv)"), (0, '("x")\n', ""))

    def test_a_program_can_be_a_filter(self):
        self.assertEqual(self.run_program("(print (1+ (read)))", given="41\n"), (0, "42\n", ""))

    def test_quit_and_abend_keep_a_partial_line(self):
        self.assertEqual(self.run_program("(princ 1) (quit) (princ 2)"), (0, "1", ""))
        self.assertEqual(self.run_program("(princ 1) (abend) (princ 2)"), (1, "1", ""))

    def test_flags_of_utilisp_c(self):
        flags = "-n -h 4096 -p 80 -ls 64 -bs 64 -cs 64 -es 64 -m 16 -gctype 1 -N -F".split()
        self.assertEqual(self.run_program("(print 1)", *flags), (0, "1\n", ""))
        self.assertEqual(self.fuda("-h", "65536", "-e", "(>= (heapsizeK) 65536)")[1], "t\n")

    def test_only_the_repl_reads_the_init_file(self):
        (self.folder / ".utilisprc").write_text("(setq mine 1)")
        self.assertEqual(self.fuda(given="(boundp 'mine)\n")[1], "> t\n> ")
        self.assertEqual(self.fuda("-n", given="(boundp 'mine)\n")[1], "> nil\n> ")
        self.assertEqual(self.fuda("-e", "(boundp 'mine)")[1], "nil\n")

    def test_statistics_come_however_the_program_ends(self):
        for program, wanted in ("(gc)", 0), ("(gc) (abend)", 1), ("(gc) (// 1 0)", 1):
            status, _, err = self.run_program(program, "--stats")
            counters = dict(re.findall(r"^([\w-]+): (\d+)$", err, re.MULTILINE))
            self.assertEqual(status, wanted)
            self.assertLessEqual({"traps", "processes", "steals", "native-functions"}, {*counters})
            self.assertGreater(int(counters["collections"]), 0)

    def test_ctrl_c_ends_a_program_with_130(self):
        (self.folder / "main.l").write_text("(defun spin () (print 'ready) (flush) (loop))\n(spin)")
        with subprocess.Popen([*FUDA, "main.l"], cwd=self.folder, text=True,
                              stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
            self.addCleanup(process.kill)
            self.assertEqual(process.stdout.readline(), "ready\n")
            process.send_signal(signal.SIGINT)
            _, err = process.communicate(timeout=SECONDS)
        self.assertEqual(process.returncode, 130)
        self.assertIn("interrupted\n  in spin (main.l:1)\n", err)

    def test_a_crash_report_has_the_lisp_backtrace(self):
        status, out, err = self.run_program("(defun f () (list (crash)))\n(princ 'before)\n(f)",
                                            "--crash-test")
        self.assertEqual((status, out), (-signal.SIGSEGV, "before"))
        self.assertIn("Lisp backtrace:\n  in crash\n  in f (main.l:1)\n", err)
        self.assertEqual(self.fuda("-e", "(definedp 'crash)")[1], "nil\n")


class Usage(FolderTest):
    def test_wrong_usage(self):
        cases = {
            "--max-haep 1G": "unknown option '--max-haep'; did you mean --max-heap?",
            "-f 64": "unknown option '-f'",
            "-e": "-e needs a value",
            "--stats=1": "--stats takes no value",
            "--checks none": "--checks needs trap or explicit, not 'none'",
            "--native=fast": "--native needs off, auto or all",
            "--max-heap lots": "a size such as 512M, not 'lots'",
            "--max-heap -1": "a size such as 512M",
            "--max-heap 5Q": "a size such as 512M",
            "--max-heap=": "a size such as 512M",
            "--max-stack 0": "at least 64K",
            "--max-heap 99999999999999999999999": "at most",
            "--max-heap 17179869184G": "at most",
            "--dialect cobol": "--dialect needs utilisp",
        }
        for words, message in cases.items():
            with self.subTest(words):
                status, out, err = self.fuda(*words.split())
                self.assertEqual((status, out), (2, ""))
                self.assertIn(message, err)

    def test_the_dialect_overrides_the_extension(self):
        (self.folder / "a.scm").write_text("(print 1)")
        self.assertEqual(self.fuda("--dialect", "utilisp", "a.scm"), (0, "1\n", ""))

    def test_version_and_help(self):
        self.assertRegex(self.fuda("--version")[1], r"\Afuda \d+\.\d+\.\d+\n\Z")
        self.assertIn("--max-heap SIZE", self.fuda("--help")[1])
        self.assertEqual(self.fuda("-h"), self.fuda("--help"))

    def test_the_last_of_a_repeated_flag_counts(self):
        _, out, _ = self.fuda("--max-heap", "1G", "--max-heap=64m", "--checks", "trap",
                              "--checks=explicit", "--info")
        self.assertIn("max-heap: 64M (from --max-heap)\n", out)
        self.assertIn("checks: explicit (from --checks)\n", out)

    def test_traps_are_granted_only_where_they_work(self):
        works = "checks: trap" in self.fuda("--info")[1]
        status, _, err = self.fuda("--checks", "trap", "-e", "1")
        self.assertEqual((status, "cannot work here" in err), (0, False) if works else (2, True))


if __name__ == "__main__":
    unittest.main()
