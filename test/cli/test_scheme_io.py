"""Scheme's files, source encodings and system interface."""
import unittest

from command import FolderTest


class SchemeTest(FolderTest):
    def scheme(self, text, *arguments, given=""):
        (self.folder / "main.scm").write_bytes(text if isinstance(text, bytes) else text.encode())
        return self.fuda("main.scm", *arguments, given=given)

    def assert_prints(self, text, expected, *arguments, given=""):
        self.assertEqual(self.scheme(text, *arguments, given=given), (0, expected, ""))

    def assert_fails(self, text, *messages):
        status, _, errors = self.scheme(text)
        self.assertEqual(status, 1)
        for message in messages:
            self.assertIn(message, errors)


class Files(SchemeTest):
    def test_text_goes_out_and_comes_back(self):
        self.assert_prints("""
            (with-output-to-file "札.txt" (lambda () (write '(λ "b")) (newline)))
            (write (call-with-input-file "札.txt" read))
            (call-with-port (open-binary-input-file "札.txt")
              (lambda (port) (write (read-bytevector 3 port))))
            (delete-file "札.txt")
            (write (file-exists? "札.txt"))""", '(λ "b")#u8(40 206 187)#f')

    def test_a_port_that_is_left_open_is_written(self):
        self.assert_prints('(display "kept" (open-output-file "out"))', "")
        self.assertEqual((self.folder / "out").read_text(), "kept")

    def test_characters_and_line_ends_that_straddle_a_buffer(self):
        (self.folder / "in").write_bytes("\ufeff".encode() + "札\r\n".encode() * 100_000)
        self.assert_prints("""
            (define (count reader wanted)
              (with-input-from-file "in"
                (lambda ()
                  (do ((item (reader) (reader)) (n 0 (if (equal? item wanted) (+ n 1) n)))
                      ((eof-object? item) n)))))
            (write (list (count read-line "札") (count read-char #\\札) (count read '札)
                         (count (lambda () (read-string 3)) "札\\r\\n")))""",
                           "(100000 100000 100000 100000)")

    def test_file_errors(self):
        self.assert_prints("""
            (define (kind action file) (guard (e (#t (file-error? e))) (action file)))
            (write (list (kind open-input-file "none") (kind open-input-file ".")
                         (kind open-output-file "no/folder") (kind delete-file "none")))""",
                           "(#t #t #t #t)")
        self.assert_fails('(open-input-file "none")', "cannot open none: No such file")

    def test_a_failed_write_is_never_silent(self):
        for action in ["(write 1 full)", "(write 1 full) (close-port full)",
                       "(write 1 full) (flush-output-port full)", "(write 1 full) (exit 0)",
                       "(write 1 full) (emergency-exit 0)", "(let loop () (write 1 full) (loop))",
                       '(with-output-to-file "/dev/full" newline)']:
            with self.subTest(action):
                self.assert_fails(f'(define full (open-output-file "/dev/full")) {action}',
                                  "/dev/full", "No space left")

    def test_data_that_is_not_utf8(self):
        (self.folder / "in").write_bytes(b"ok\ncaf\xe9\n")
        self.assert_fails('(define p (open-input-file "in")) (read-line p) (read-line p)',
                          "in:2:4", "#xe9", "not UTF-8")

    def test_the_standard_ports(self):
        program = """(write (read)) (write (read-line)) (write (read-u8)) (write (read-char))
                     (display "oh" (current-error-port))"""
        self.assertEqual(self.scheme(program, given="(a\nb) c\nd"), (0, '(a b)" c"100#<eof>', "oh"))


class Source(SchemeTest):
    def test_as_editors_save_it(self):
        text = '; 札\n(write "札\\\n  é\n")\n'
        for encoding in "utf-8", "utf-8-sig", "utf-16":
            for ending in "\n", "\r\n", "\r":
                self.assert_prints(text.replace("\n", ending).encode(encoding), '"札é\\n"')

    def test_an_extension_in_upper_case(self):
        (self.folder / "OLD.SCM").write_text("(write #t)")
        self.assertEqual(self.fuda("OLD.SCM"), (0, "#t", ""))

    def test_comments_may_be_in_any_encoding(self):
        for encoding in "shift_jis", "euc_jp":
            self.assert_prints("; 表\n#| 札 |#(write 1)".encode(encoding), "1")

    def test_a_declared_encoding(self):
        status, output, errors = self.scheme('; coding: latin-1\n(display "é")'.encode("latin-1"))
        if "cannot be converted" in errors:
            self.skipTest("this C library has no converters")
        self.assertEqual((status, output), (0, "é"))
        for name, encoding in ("Shift_JIS-dos", "shift_jis"), ("euc-jp", "euc_jp"):
            text = f';; -*- coding: {name} -*-\n(display "表\\n")'
            self.assert_prints(text.encode(encoding), "表\n")

    def test_what_only_looks_like_a_declaration(self):
        self.assert_prints('; Huffman coding: an example\n(display "é")', "é")
        self.assert_prints('\ufeff; coding: latin-1\n(display "é")', "é")

    def test_an_undeclared_or_unknown_encoding(self):
        self.assert_fails(b'\n(display "caf\xe9")', "main.scm:2:10", "not UTF-8", "coding:")
        self.assert_fails(b'; coding: martian\n"\xe9"', "cannot be converted from martian")

    def test_a_syntax_error_names_the_place(self):
        self.assert_fails("1\n (define (f)\n(g)", "main.scm:2:2", "unclosed parenthesis")
        self.assert_fails('1\n(f "a)\n(g)', "main.scm:2:4", "unclosed string")
        self.assert_fails("1\n#| a\n\n", "main.scm:2:1", "unclosed #| comment")
        self.assert_fails("(f [a\nb))", "main.scm:2:2", "cannot close the [ on line 1")


class System(SchemeTest):
    def test_the_command_line_and_the_environment(self):
        self.environment["FUDA_TEST"] = "a=札"
        self.assert_prints("""
            (write (list (command-line) (get-environment-variable "FUDA_TEST")
                         (assoc "FUDA_TEST" (get-environment-variables))
                         (get-environment-variable "FUDA_UNSET")))""",
                           '(("main.scm" "é") "a=札" ("FUDA_TEST" . "a=札") #f)', "é")

    def test_exit_statuses(self):
        for argument, status in ("", 0), ("#t", 0), ("#f", 1), ("7", 7):
            program = f"(display 1) (emergency-exit {argument}) (display 2)"
            self.assertEqual(self.scheme(program), (status, "1", ""))


if __name__ == "__main__":
    unittest.main()
