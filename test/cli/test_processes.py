"""The process tests under each scheduler, and processes at the REPL and under signals."""

import signal
import subprocess
import sys
import unittest

from command import FUDA, ROOT, SECONDS, FolderTest

sys.path.insert(0, str(ROOT / "test"))
from lisp_tests import load  # noqa: E402

SCHEDULES = [["--workers", "1"], ["--workers", "8", "--quantum", "50"], ["--seed", "1"],
             ["--seed", "2"], ["--scheduler", "interleave", "--quantum", "1"]]

SHARED_TABLES = """
(setq table (make-hash-table))
(defun work (id)
  (dotimes (i 2000)
    (puthash (cons id i) i table)
    (putprop 'shared i (+ (* id 100) (\\ i 100)))
    (intern (string-append "name" (number-image i)))
    (setq latest (list id (gensym)))
    (and (0= (\\ i 100)) (print (list id id id id id id))))
  (intern "name1999"))
(dotimes (id 6) (starteval ((gensym) (work id))))
(ccr (asonterm 1))
(print (list (hash-table-count table) (length (plist 'shared))
             (length (remq 'name1999 (sonval 1)))))
"""

RACE = """
(defun note (letter) (dotimes (i 300) (setq trail (cons letter trail))))
(setq trail nil printlength 0)
(starteval ('a (note 'a)) ('b (note 'b)))
(ccr (asonterm 1) (print trail))
"""


class Processes(FolderTest):
    def test_each_program_under_each_schedule(self):
        for path in sorted((ROOT / "test/lisp/processes").glob("*.l")):
            expected = load(path)
            for flags in SCHEDULES:
                with self.subTest(program=path.name, flags=flags):
                    status, output, _ = self.fuda(*flags, str(path))
                    self.assertEqual((status, output.splitlines()),
                                     (expected.status, expected.output))

    def test_shared_tables_lose_nothing_and_prints_are_whole(self):
        status, output, errors = self.run_program(SHARED_TABLES, "--workers=4", "--quantum=99")
        *lines, last = output.splitlines()
        self.assertEqual((status, errors, last), (0, "", "(12000 1200 0)"))
        whole = ["(" + " ".join([str(number)] * 6) + ")" for number in range(6) for _ in range(20)]
        self.assertEqual(sorted(lines), whole)

    def test_a_seed_repeats_its_run_however_often_the_heap_is_collected(self):
        runs = [self.run_program(RACE, "--seed", str(seed)) for seed in range(4)]
        self.assertGreater(len(set(runs)), 1)
        self.assertEqual(self.run_program(RACE, "--seed", "3"), runs[3])
        self.assertEqual(self.run_program(RACE, "--seed", "3", "--gc-stress"), runs[3])

    def test_the_count_of_processes(self):
        _, _, errors = self.fuda("--stats", "-e", "(starteval ('a (list)) ('b (list)))")
        self.assertIn("processes: 2\n", errors)

    def test_a_deadlock_at_the_repl_returns_to_the_prompt(self):
        typed = "(starteval ('stuck (ccr (recmail) 'freed)))\n(ccr (termp 'stuck))\n" \
                "(mail 1 'stuck)\n(ccr (termp 'stuck) (procval 'stuck))\n"
        status, output, errors = self.fuda(given=typed)
        self.assertEqual(status, 0)
        self.assertIn("stuck (2): waiting for (recmail)", errors)
        self.assertIn("> freed\n", output)

    def test_the_program_ends_although_a_child_is_in_an_endless_builtin(self):
        program = "(setq ring (list 1)) (rplacd ring ring) (setq begun nil)" \
                  "(starteval ('p (progn (loop (and begun (exit))) (length ring))))" \
                  "(dotimes (i 1000000)) (setq begun t) (dotimes (i 1000000)) (print 'done)"
        self.assertEqual(self.run_program(program, "--workers", "2"), (0, "done\n", ""))

    def test_ctrl_c_with_many_processes_running(self):
        program = "(dotimes (i 2000) (starteval ((gensym) (cr (loop))))) " \
                  "(print 'started) (sleep 0.001) (ccr nil)"
        for scheduler in ("interleave", "threads"):
            with self.subTest(scheduler=scheduler), subprocess.Popen(
                    [*FUDA, "--scheduler", scheduler, "--quantum", "100000", "-E", program],
                    stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as fuda:
                self.assertEqual(fuda.stdout.readline(), "started\n")
                fuda.send_signal(signal.SIGINT)
                self.assertEqual(fuda.wait(SECONDS), 130)

    def test_wrong_flags(self):
        for flags in (["--workers", "0"], ["--scheduler", "fair"], ["--quantum", "x"]):
            status, _, errors = self.fuda(*flags, "-e", "1")
            self.assertEqual(status, 2)
            self.assertIn(flags[0], errors)


if __name__ == "__main__":
    unittest.main()
