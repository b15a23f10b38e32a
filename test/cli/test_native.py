"""When programs become native code, and what the C compiler gets to see."""
import os
import re
import shutil
import signal
import subprocess
import time
import unittest

from command import FUDA, SECONDS
from test_toolchain import ToolchainTest

FIB = """(defun secret-fib (n)
  (cond ((< n 2) (length '("secret text" secret-symbol)))
        (t (+ (secret-fib (- n 1)) (secret-fib (- n 2))))))
(print (secret-fib {}))"""
KEEPING = 'for word; do case "$word" in *.c) cat "$word" >> texts;; esac; done; exec $CC "$@"'


def counter(name, errors):
    return int(re.search(rf"^{name}: (\d+)$", errors, re.MULTILINE)[1])


class Tiering(ToolchainTest):
    def wait_until(self, condition):
        deadline = time.monotonic() + SECONDS
        while not condition():
            self.assertLess(time.monotonic(), deadline)
            time.sleep(0.02)

    def wait_for_builds(self):
        self.wait_until(lambda: any(self.cache.glob("*.so")) and not any(self.cache.glob("work-*")))

    def native_functions(self, text, *flags):
        status, _, errors = self.run_program(text, "--stats", *flags)
        self.assertEqual(status, 0, errors)
        return counter("native-functions", errors)

    def test_a_short_program_starts_no_compiler(self):
        self.use_compiler(KEEPING)
        self.assertEqual(self.native_functions(FIB.format(22)), 0)
        self.assertFalse((self.folder / "texts").exists())

    def test_the_code_of_an_old_definition_is_unloaded(self):
        rounds = "".join(f"(defun f (n) (+ n {i})) (compile f) (print (f 1))" for i in range(4))
        (self.folder / "main.l").write_text(rounds + "(gc) (print (f 10)) (flush) (read)")
        with subprocess.Popen([*FUDA, "main.l"], cwd=self.folder, env=self.environment, text=True,
                              stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
            self.assertEqual([int(process.stdout.readline()) for _ in range(5)], [1, 2, 3, 4, 13])
            with open(f"/proc/{process.pid}/maps") as maps:
                loaded = {line.split()[-1] for line in maps if str(self.cache) in line}
            process.communicate("end\n")
        self.assertEqual(len(loaded), 1)

    def test_the_second_run_finds_its_code_in_the_cache(self):
        self.use_compiler(KEEPING)
        self.native_functions(FIB.format(33))
        self.wait_for_builds()
        text = (self.folder / "texts").read_text()
        self.assertNotIn("secret", text)
        self.assertEqual(self.native_functions(FIB.format(33)), 1)
        self.assertEqual((self.folder / "texts").read_text(), text)
        self.assertEqual(self.native_functions(FIB.format(33), "--native", "off"), 0)

    def test_a_loop_switches_over_and_takes_ctrl_c(self):
        (self.folder / "main.l").write_text("(do ((i 0 (logxor i 1))) (nil))")
        with subprocess.Popen([*FUDA, "--stats", "main.l"], cwd=self.folder, env=self.environment,
                              stdin=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True) as fuda:
            try:
                self.wait_for_builds()
                with open(f"/proc/{fuda.pid}/maps") as maps:
                    self.wait_until(lambda: maps.seek(0) == 0 and str(self.cache) in maps.read())
                time.sleep(0.2)
                fuda.send_signal(signal.SIGINT)
                fuda.communicate(timeout=SECONDS)
            finally:
                fuda.kill()
        self.assertEqual(fuda.returncode, 130)

    def test_all_leaves_forms_without_a_loop_alone(self):
        self.assertEqual(self.native_functions("(print (+ 1 2))", "--native", "all"), 0)
        program = "(defun f (x) x) (f 1) (loop (exit))"
        self.assertEqual(self.native_functions(program, "--native", "all"), 2)

    @unittest.skipIf("FUDA_CC" in os.environ or not shutil.which("clang"), "needs a native clang")
    def test_clang_serves_too(self):
        self.environment["FUDA_CC"] = "clang"
        program = "(defun f (x) (car x)) (f '(1))"
        self.assertEqual(self.native_functions(program, "--native", "all"), 1)

    def test_a_failing_compiler_changes_nothing(self):
        self.use_compiler("exit 1")
        for mode in ("auto", "all"):
            self.assertEqual(self.run_program(FIB.format(30), "--native", mode),
                             (0, "2692538\n", ""))


class SameMeaning(ToolchainTest):
    def compare(self, text, *flags):
        expected = self.run_program(text, "--native", "off", *flags)
        self.assertEqual(self.run_program(text, "--native", "all", *flags), expected)
        return expected

    def test_the_report_of_an_error_in_line(self):
        status, _, errors = self.compare("""(defun head (x) (car x))
            (defun walk (n x) (cond ((= n 0) (head x)) (t (1+ (walk (1- n) x)))))
            (head '(1)) (walk 3 '(1)) (walk 3 5)""")
        self.assertEqual(status, 1)
        self.assertIn("in head", errors)

    def test_a_site_traps_once(self):
        program = """(setq err:argument-type '(lambda (culprit place) (throw 'out culprit)))
            (defun head (x) (car x))
            (mapc '((1) 2 3 (4)) (function (lambda (x) (princ (catch 'out (head x))))))"""
        runs = [self.run_program(program, "--stats", "--native", mode) for mode in ("off", "all")]
        self.assertEqual([output for _, output, _ in runs], ["1234", "1234"])
        self.assertEqual(counter("traps", runs[1][2]), counter("traps", runs[0][2]))

    def test_a_seed_gives_the_same_interleaving(self):
        _, output, _ = self.compare("""(setq log nil)
            (defun down (n) (cond ((= n 0) 0) (t (1+ (down (1- n))))))
            (defun work (name) (do ((i 0 (1+ i))) ((= i 30)) (down 5) (setq log (cons name log))))
            (starteval ('a (work 'a)) ('b (work 'b)))
            (ccr (= (length log) 60) (mapc log (function princ)))""",
                                    "--scheduler", "interleave", "--seed", "3", "--quantum", "20")
        self.assertRegex(output, "ab.*ba")


if __name__ == "__main__":
    unittest.main()
