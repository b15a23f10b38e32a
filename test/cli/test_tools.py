"""The tools for those who work on Fuda: the check of includes, and the settings for gdb."""
import shutil
import subprocess
import sys
import unittest

from command import FUDA, ROOT, SECONDS, FolderTest


class Includes(FolderTest):
    def check(self, files):
        for name, text in files.items():
            (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
            (self.folder / name).write_text(text)
        done = subprocess.run([sys.executable, ROOT / "tools/check_includes.py", self.folder],
                              capture_output=True, text=True)
        return done.returncode, [line.split(": ")[0] for line in done.stderr.splitlines()]

    def test_includes_that_point_down_pass(self):
        self.assertEqual(self.check({"vm/a.cpp": '#include <map>\n#include "gc/b.h"\n',
                                     "gc/b.h": '#include "arch/c.h"\n',
                                     "arch/c.h": "#ifdef __x86_64__\n"}), (0, []))

    def test_each_fault_is_named_by_its_place(self):
        files = {"gc/up.h": '\n#include "vm/a.h"\n',
                 "gc/angled.h": "#  include <cli/a.h>\n",
                 "gc/relative.h": '#include "../vm/a.h"\n#include "gc/../vm/a.h"\n',
                 "vm/cpu.h": '#if defined(__aarch64__)\nasm volatile("nop");\n',
                 "vm/cycle.h": '#include "vm/cycle2.h"\n',
                 "vm/cycle2.h": '#include "vm/cycle.h"\n',
                 "vm/native/toolchain/lisp.h": '#include "gc/value.h"\n',
                 "vm/syntax/runs.h": '#include "vm/interp/calls.h"\n'}
        self.assertEqual(self.check(files), (1, [
            "gc/angled.h:1", "gc/relative.h:1", "gc/relative.h:2", "gc/up.h:2", "vm/cpu.h:1",
            "vm/cpu.h:2", "vm/native/toolchain/lisp.h:1", "vm/syntax/runs.h:1", "vm/cycle.h"]))


@unittest.skipUnless(shutil.which("gdb") and len(FUDA) == 1, "it needs gdb, and no emulator")
class Debugger(FolderTest):
    def debug(self, program, *commands):
        commands = ["python gdb.lookup_type('fuda::SymbolRecord')", "run", *commands]
        steps = [word for command in commands for word in ["-ex", command]]
        done = subprocess.run(["gdb", "-nx", "-batch", "-x", "tools/fuda.gdb", *steps, "--args",
                               *FUDA, "--crash-test", "-E", program], cwd=ROOT, text=True,
                              stdin=subprocess.DEVNULL, capture_output=True, timeout=SECONDS,
                              env=self.environment)
        if "ptrace" in done.stderr or "No type named" in done.stderr:
            self.skipTest("gdb may not trace here, or this build has no types")
        return done.stdout + done.stderr

    def test_it_passes_traps_by_and_shows_values_at_a_crash(self):
        program = """(catch 'caught
                       (let ((err:argument-type '(lambda (a b) (throw 'caught a)))) (car 5)))
                     (setq ring (list 1))
                     (rplacd ring ring)
                     (setplist nil (list -7 "two" 1.5 (expt -10 21) (vector 2 'a) '(b . c)
                                         (getd 'car) ring))
                     (crash)"""
        output = self.debug(program, "backtrace", "print 'fuda::nil_record'.plist", "lisp 0x1001")
        self.assertIn("fault_deliberately", output)
        self.assertIn('= (-7 "two" 1.5 -1000000000000000000000 #(a a) (b . c) C#car (1 1 ', output)
        self.assertIn(" 1 ...))\n#<unreadable 0x1001>\n", output)
