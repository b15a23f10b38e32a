"""Compiled files, machine code, and C functions."""
import os
import re
import subprocess
import unittest

from command import FUDA, ROOT, FolderTest

SOURCE = """(defmacro square (x) `(* ,x ,x))
(defun area (r) (times (halve 6.25) (square r)))
(defun head (x)
  (car x))
(print 'loaded)
"""
MACROS = "(defun halving (x) (list 'quotient x 2.000000001)) (defmacro halve (x) (halving x))"


class CompiledFiles(FolderTest):
    def compile(self):
        (self.folder / "shapes.l").write_text(SOURCE)
        self.assertEqual(self.fuda("-E", MACROS, "-e", '(compfile "shapes.l")'),
                         (0, '"shapes.o"\n', ""))
        return self.folder / "shapes.o"

    def test_it_loads_in_every_way_without_its_source_or_its_macros(self):
        self.compile()
        (self.folder / "shapes.l").unlink()
        for load in ['(loadfile "shapes")', '(exfile "shapes.o")', '(code-load \'("shapes.o"))']:
            self.assertEqual(self.fuda("-E", load, "-e", "(list (fix (area 4)) (getd 'area))"),
                             (0, "loaded\n(49 C#area)\n", ""))
        self.assertEqual(self.fuda("shapes.o"), (0, "loaded\n", ""))

    def test_an_error_names_the_source_line(self):
        self.compile()
        errors = self.fuda("-E", '(loadfile "shapes") (head 5)')[2]
        self.assertIn("shapes.l:4:3: car: expected a cons, got 5\n  in head (shapes.l:4)", errors)

    def test_a_file_of_version_1_loads(self):
        stored = ROOT / "test/cli/data/version-1.o"
        self.assertEqual(self.fuda("-E", f'(exfile "{stored}")', "-e", "(fix (area 4))"),
                         (0, "loaded\n49\n", ""))

    def test_loadfile_prefers_a_newer_source_and_ignores_a_foreign_object(self):
        compiled = self.compile()
        (self.folder / "shapes.l").write_text("(print 'source)")
        os.utime(compiled, (0, 0))
        self.assertEqual(self.fuda("-E", '(loadfile "shapes")')[1], "source\n")
        compiled.write_bytes(b"\x7fELF\0\0")
        self.assertEqual(self.fuda("-E", '(loadfile "shapes")')[1], "source\n")
        self.assertIn("is not a file that", self.fuda("-E", '(code-load "shapes.o")')[2])

    def test_nothing_of_a_damaged_or_later_file_is_run(self):
        compiled = self.compile()
        whole = compiled.read_bytes()
        for content, cause in [(whole[:-9], "is damaged"), (whole[:28], "is damaged"),
                               (whole.replace(b"6.25", b"6.26"), "is damaged"),
                               (whole.replace(b"version 1", b"version 2"), "a later release")]:
            compiled.write_bytes(content)
            status, output, errors = self.fuda("shapes.o")
            self.assertEqual((status, output), (1, ""))
            self.assertIn(cause, errors)

    def test_a_failure_keeps_the_earlier_file(self):
        whole = self.compile().read_bytes()
        (self.folder / "shapes.l").write_text("(halve 1)\n(defun")
        self.assertIn("shapes.l:2:", self.fuda("-E", "(compfile shapes)")[2])
        (self.folder / "shapes.l").write_text("(halve 1)")
        unprintable = "(putd 'halve `(macro lambda (x) ,(gensym))) (compfile shapes)"
        self.assertIn("halve cannot be written", self.fuda("-E", unprintable)[2])
        self.assertIn('cannot open "absent.l"', self.fuda("-E", '(compfile "absent")')[2])
        self.assertEqual((self.folder / "shapes.o").read_bytes(), whole)


class MachineCode(FolderTest):
    DOUBLE = ["-E", "(defun double (x) (* 2 x)) (compile double) (setq code (getd 'double))"]

    def test_compile_makes_it_and_revert_drops_it(self):
        form = "(list (plusp (codesize code)) (double 4) (revert double) (codesize code))"
        status, output, errors = self.fuda("--stats", *self.DOUBLE, "-e", form)
        self.assertEqual((status, output), (0, "(t 8 (double) 0)\n"))
        self.assertIn("native-functions: 1\n", errors)

    def test_disassemble_shows_all_of_it(self):
        output = self.fuda(*self.DOUBLE, "-E", "(disassemble 'double)")[1]
        size, listing = re.search(r"(?s)Multiply.*code: (\d+) bytes\n(.*)", output).groups()
        addresses = [int(line.split()[0], 16) for line in listing.splitlines()]
        self.assertIn(int(size) - (addresses[-1] - addresses[0]), range(1, 16))
        if "cpu: x86_64" in self.fuda("--info")[1]:
            self.assertRegex(listing, r"(?m)^  0x\w+  ret$")

    def test_disassemble_shows_that_of_a_scheme_procedure(self):
        output = self.fuda("--native", "all", "--dialect", "pailisp", "-e",
                           "(define (f x) (car x)) (apply f '((1))) (disassemble f)")[1]
        self.assertIn("machine code: ", output)

    def test_a_loaded_function_gets_it_when_called(self):
        (self.folder / "two.l").write_text("(defun used () 1) (defun unused () 2)")
        form = "(list (used) (plusp (codesize (getd 'used))) (codesize (getd 'unused)))"
        self.assertEqual(self.fuda("-E", "(exfile (compfile two))", "-e", form),
                         (0, "(1 t 0)\n", ""))

    def test_without_it_the_code_piece_is_interpreted(self):
        words = [*self.DOUBLE, "-e", "(list code (codesize code) (double 4))"]
        self.assertEqual(self.fuda("--native", "off", *words), (0, "(C#double 0 8)\n", ""))
        self.environment["FUDA_CC"] = "absent"
        self.assertEqual(self.fuda(*words), (0, "(C#double 0 8)\n", ""))


@unittest.skipUnless(len(FUDA) == 1, "a cross build has no libffi")
class CFunctions(FolderTest):
    def call(self, libraries, functions, form):
        return self.fuda("-E", f"(program-load '({libraries}) {functions})", "-e", form)

    def test_each_type(self):
        functions = """'(arctan2 "atan2" (float float) nil float)
            '(root "sqrtf" (single) nil single)
            '(parse "atoi" (string) nil fix) '(wide "atol" (string) nil long)
            '(magnitude "labs" (long) nil long) '(find "strchr" (string fix) nil string)
            '(say "puts" (string) nil nil) '(copy "strcpy" (string string) nil string)"""
        form = """(let ((buffer (make-string 3 45)))
                    (print 1) (say "two") (copy buffer "xyz")
                    (list (fix (times 100.0 (arctan2 1.0 1))) (fix (root 81)) (parse "-12")
                          (wide "-9223372036854775807") (magnitude -5000000000)
                          (find "a=b" 61) (find "a" 61) buffer))"""
        self.assertEqual(self.call('"-lm"', functions, form), (
            0, '1\ntwo\n(78 9 -12 -9223372036854775807 5000000000 "=b" nil "xyz")\n', ""))

    def test_no_library_and_no_parameter(self):
        self.assertEqual(self.call("", """'(pid "getpid" () nil fix)""", "(= (pid) (getpid))"),
                         (0, "t\n", ""))

    def test_sources_objects_and_shared_libraries(self):
        (self.folder / "mine.c").write_text(
            "#include <math.h>\nint side(int area) { return sqrt(area); }\n")
        for flags in [["-c", "-o", "mine.o"], ["-shared", "-o", "libmine.so", "-lm"]]:
            subprocess.run(["cc", "-fPIC", "mine.c", *flags], cwd=self.folder, check=True)
        for libraries in ['"mine.c"', '"mine.o"', '"libmine.so"', '"-lmine" "-L."']:
            self.assertEqual(self.call(libraries, """'(side "side" (fix) nil fix)""", "(side 49)"),
                             (0, "7\n", ""))

    def test_mistakes_are_lisp_errors(self):
        good = """'(f "abs" (fix) nil fix)"""
        for libraries, functions, form, cause in [
                ('"-lnone"', good, "1", 'program-load: cannot load "-lnone": libnone.so'),
                ('"none.c"', good, "1", "none.c: No such file"),
                ("", good.replace("abs", "absent"), "1", 'has the C function "absent"'),
                ("", good.replace("(fix)", "(nil)"), "1", "expected one of the types"),
                ("", "'(f)", "1", "expected (name"),
                ("", good, "(f 1.5)", "expected a fixnum, got +0.1500000^+01\n  in f"),
                ("", good, "(f 5000000000)", "fits a C int"),
                ("", good, "(f)", "argument")]:
            status, _, errors = self.call(libraries, functions, form)
            self.assertEqual(status, 1)
            self.assertIn(cause, errors)
