"""Source files as people save them, data files, and what happens when input or output fails."""
import resource
import signal
import subprocess

from command import FUDA, SECONDS, FolderTest

PROGRAM = '; a comment\n(print (string-length "a\nb"))\n(princ "{}") ; {}\n(print 1)\n'
RING = "(setq printlength 0 ring (list 1)) (rplacd ring ring)"


class InFolder(FolderTest):
    def start(self, program, name="main.l", **streams):
        if program is not None:
            text = program.encode() if isinstance(program, str) else program
            (self.folder / name).write_bytes(text)
        streams = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE,
                   **streams}
        process = subprocess.Popen([*FUDA, name], cwd=self.folder, **streams)
        self.addCleanup(process.__exit__, None, None, None)
        self.addCleanup(process.kill)
        return process

    def finish(self, process, given=b""):
        out, err = process.communicate(given, timeout=SECONDS)
        return process.returncode, out, err

    def assert_prints(self, program, expected, given=b""):
        self.assertEqual(self.finish(self.start(program), given), (0, expected, b""))

    def assert_fails(self, program, *texts, **options):
        status, _, err = self.finish(self.start(program, **options))
        self.assertEqual(status, 1)
        for text in texts:
            self.assertIn(text, err.decode())
        return err


class SourceFiles(InFolder):
    def test_line_ends_marks_and_endings(self):
        text = PROGRAM.format("札𠮷", "é")
        forms = {
            "LF": text.encode(),
            "CRLF": text.replace("\n", "\r\n").encode(),
            "CR": text.replace("\n", "\r").encode(),
            "UTF-8 mark": text.encode("utf-8-sig"),
            "UTF-16 LE": ("\ufeff" + text.replace("\n", "\r\n")).encode("utf-16-le"),
            "UTF-16 BE": ("\ufeff" + text).encode("utf-16-be"),
            "#! line": ("#!/usr/bin/env fuda\n" + text).encode(),
            "form feed": text.replace("(print 1)", "\f(print\f1)").encode(),
            "Ctrl-Z": (text + "\x1a\x1a").encode(),
            "no final newline": (text + "nil").encode(),
        }
        for name, program in forms.items():
            with self.subTest(name):
                self.assert_prints(program, "3\n札𠮷1\n".encode())

    def test_legacy_bytes_pass_through(self):
        # In Shift-JIS, the second bytes of these are a bar, a backquote and a backslash.
        for encoding, word in [("shift_jis", "ポチ表"), ("euc_jp", "ポチ表"), ("latin-1", "ÿé")]:
            with self.subTest(encoding):
                self.assert_prints(PROGRAM.format(word, word).encode(encoding),
                                   f"3\n{word}1\n".encode(encoding))

    def test_a_lone_cr_among_lfs_is_data(self):
        self.assert_prints('(print (character "\r"))\n\n', b"13\n")

    def test_unclosed_things_are_reported_where_they_open(self):
        self.assert_fails("1\n\n  (defun f ()\n (list 1)\n(f)\n", "main.l:3:3", "unclosed paren")
        self.assert_fails('1\r(print\r  "abc)\r\r', "main.l:3:3", "unclosed string")

    def test_a_variable_by_itself_has_a_position(self):
        self.assert_fails("t\n  nonesuch\n", "main.l:2:3", "unbound variable")

    def test_a_file_that_loads_itself_is_stopped(self):
        self.assert_fails('(exfile "main.l")', "load itself")

    def test_what_is_no_program_gets_one_line(self):
        (self.folder / "folder.l").mkdir()
        for program, name, cause in [(None, "missing.l", "No such file"),
                                     (None, "folder.l", "directory"),
                                     (b"\x7fELF\x02\x01\x01\0\0", "a.out", "binary")]:
            with self.subTest(name):
                self.assertEqual(self.assert_fails(program, name, cause, name=name).count(b"\n"), 1)

    def test_autoload_loads_once_and_on_demand(self):
        (self.folder / "extra.l").write_text("(print 9) (defun twice (x) (* 2 x)) (defun one () 1)")
        self.assert_prints('(autoload (twice one) "extra" loadfile)'
                           "(print 0) (print (twice 2)) (print (one))",
                           b"0\n9\n4\n1\n")


class DataStreams(InFolder):
    def test_bytes_are_unchanged(self):
        data = b"\xef\xbb\xbfa\r\n" + bytes(range(256)) * 1000
        (self.folder / "data").write_bytes(data)
        self.assert_prints("(setq err:end-of-file '(lambda (stream place) (quit)))"
                           '(setq in (inopen (stream "data"))) (loop (tyo (tyi in)))', data)

    def test_a_filter_shows_no_prompt(self):
        self.assert_prints("(print (readline terminal-input)) (print (read terminal-input))",
                           b'"a b"\nc\n', given=b"a b\nc")

    def test_output_is_flushed_on_every_way_out(self):
        deadlock = "(starteval ('child (ccr nil))) (ccr nil)"
        for ending in ["", "(quit)", "(abend)", "(car 1)", "(", deadlock, "(vector (expt 10 13))",
                       "(starteval ('child (quit))) (loop)"]:
            with self.subTest(ending):
                program = f'(princ "file" (outopen (stream "out"))) (princ "out") {ending}'
                self.assertEqual(self.finish(self.start(program))[1], b"out")
                self.assertEqual((self.folder / "out").read_bytes(), b"file")

    def test_output_is_flushed_when_a_signal_ends_the_program(self):
        actions = ["(loop)", "(sleep 1000)", "(starteval ('child (loop))) (ccr (termp 'child))"]
        for number, status in (signal.SIGINT, 130), (signal.SIGTERM, -15), (signal.SIGHUP, -1):
            for action in actions:
                with self.subTest(signal=number, action=action):
                    process = self.start(f"""(setq file (outopen (stream "out")))
                        (progn (princ "file" file) (print 'ready (outopen (stream 2))) {action})""")
                    process.stderr.readline()
                    process.send_signal(number)
                    self.assertEqual(process.wait(SECONDS), status)
                    self.assertEqual((self.folder / "out").read_bytes(), b"file")

    def test_standard_output_and_error_keep_their_order(self):
        process = self.start("(setq e (outopen (stream 2))) (print 1) (print 2 e) (print 3)",
                             stderr=subprocess.STDOUT)
        self.assertEqual(self.finish(process)[1], b"1\n2\n3\n")

    def test_a_failed_write_is_never_silent(self):
        for action in ["(print 1 full)", "(princ 1 full) (close full)", "(princ 1 full)",
                       "(princ 1 full) (setq full nil openfiles nil) (gc)"]:
            with self.subTest(action):
                self.assert_fails(f'(setq full (outopen (stream "/dev/full"))) {action}',
                                  "/dev/full", "No space left")
        with open("/dev/full", "wb") as full:
            self.assert_fails("(print 1)", "No space left", stdout=full)

    def test_a_file_that_outgrows_its_limit_is_an_error(self):
        self.assert_fails('(setq out (outopen (stream "out"))) (loop (print 1 out))', "too large",
                          preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (999, 999)))

    def test_a_closed_pipe_ends_the_program_quietly(self):
        process = self.start("(loop (print 'again))")
        process.stdout.readline()
        process.stdout.close()
        self.assertEqual((process.stderr.read(), process.wait(SECONDS)), (b"", 0))

    def test_ctrl_c_stops_printing_a_ring_and_waiting_for_input(self):
        for action in ['(print ring (outopen (stream "/dev/null")))', "(read terminal-input)"]:
            with self.subTest(action):
                process = self.start(f"{RING} (progn (print 'ready) (flush) {action})")
                process.stdout.readline()
                process.send_signal(signal.SIGINT)
                self.assertEqual(process.wait(SECONDS), 130)
