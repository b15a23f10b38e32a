"""Finding the C compiler and the cache, as --info reports it."""
import os
import shutil
import stat
import time
import unittest
from pathlib import Path

from command import SECONDS, FolderTest

COMPILER = shutil.which(os.environ.get("FUDA_CC", "cc"))


class ToolchainTest(FolderTest):
    """A test with a cache of its own."""

    def setUp(self):
        super().setUp()
        self.environment["XDG_CACHE_HOME"] = str(self.folder / "cache")
        self.cache = self.folder / "cache" / "fuda"

    def use_compiler(self, script):
        """In the script, $CC is the real compiler."""
        path = self.folder / "my-cc"
        path.write_text(f"#!/bin/sh\nCC='{COMPILER}'\ncd '{self.folder}'\n{script}\n")
        path.chmod(0o755)
        self.environment["FUDA_CC"] = str(path)


class InfoTest(ToolchainTest):
    def native(self, *flags, **options):
        status, output, errors = self.fuda(*flags, "--info", **options)
        self.assertEqual((status, errors), (0, ""))
        return dict(line.split(": ", 1) for line in output.splitlines())["native"]

    def test_a_working_compiler_leaves_a_private_cache_and_no_files(self):
        self.assertRegex(self.native(), rf"^auto \(compiled by /.* into {self.cache}\)$")
        self.assertEqual(stat.S_IMODE(self.cache.stat().st_mode), 0o700)
        self.assertEqual(os.listdir(self.cache), ["lock"])

    def test_the_cache_is_in_the_home_folder_by_default(self):
        self.environment["XDG_CACHE_HOME"] = "relative"
        self.assertRegex(self.native("--native=all"), rf"^all .* {self.folder}/.cache/fuda\)")

    def test_no_compiler_is_run_and_no_cache_made_without_need(self):
        self.use_compiler("touch ran")
        self.assertEqual(self.native("--native=off"), "off (from --native)")
        self.assertEqual(self.fuda("-e", "(car '(1))"), (0, "1\n", ""))
        self.assertEqual(os.listdir(self.folder), ["my-cc"])

    def test_a_missing_compiler(self):
        self.environment["FUDA_CC"] = "no-such-cc -O1"
        self.assertIn("off (no C compiler: FUDA_CC is no-such-cc,", self.native())

    def test_the_arguments_in_fuda_cc_meet_no_shell(self):
        self.use_compiler('printf "%s\\n" "$1" "$2" > words; shift 2; exec $CC "$@"')
        self.environment["FUDA_CC"] += "  $HOME;date  *"
        self.assertRegex(self.native(), "^auto")
        self.assertEqual((self.folder / "words").read_text(), "$HOME;date\n*\n")

    def test_a_failing_compiler_speaks_only_through_info(self):
        self.use_compiler("echo noise; echo 'an error: out of ink' >&2; exit 1")
        self.assertRegex(self.native(), r"^off \(the C compiler .* failed: an error: out of ink\)")
        self.assertIn("twice", (self.cache / "failed.c").read_text())

    def test_a_compiler_that_makes_nothing(self):
        self.use_compiler("true")
        self.assertRegex(self.native(), "^off .*made no shared object")

    def test_a_hanging_compiler_is_ended_with_its_children(self):
        self.use_compiler("sleep 600 & echo $! > child; wait")
        self.environment["FUDA_CC_MILLISECONDS"] = "300"
        self.assertRegex(self.native(), "^off .*gave no answer in 300 ms")
        for child in self.folder.glob("child"):
            wait_until(lambda: has_ended(child.read_text().strip()))

    def test_the_compiler_gets_none_of_the_programs_descriptors(self):
        self.use_compiler('ls -l /proc/$$/fd > files; exec $CC "$@"')
        with open(self.folder / "secret", "w") as secret:
            self.native(pass_fds=[secret.fileno()])
        self.assertNotRegex((self.folder / "files").read_text(), "secret|pipe:")

    def test_a_cache_that_cannot_be_made(self):
        (self.folder / "cache").write_text("")
        self.assertRegex(self.native(), "^off .*cannot make the cache .*Not a directory")

    def test_a_cache_that_others_can_write_is_refused(self):
        self.cache.mkdir(parents=True)
        self.cache.chmod(0o777)
        self.assertRegex(self.native(), "^off .*can be written by other users")

    @unittest.skipUnless(os.geteuid() == 0, "only root can give a folder away")
    def test_a_cache_of_another_user_is_refused(self):
        self.cache.mkdir(parents=True, mode=0o700)
        os.chown(self.cache, 12345, -1)
        self.assertRegex(self.native(), "^off .*belongs to another user")

    def test_the_least_recently_used_and_the_abandoned_go(self):
        (self.cache / "work-killed").mkdir(parents=True)
        (self.cache / "work-killed" / "unit.c").touch()
        os.utime(self.cache / "work-killed", (0, 0))
        for age in range(4):
            with open(self.cache / f"{age}.so", "w") as entry:
                entry.truncate(50 << 20)
            os.utime(entry.name, (1000 - age, 1000 - age))
        self.cache.chmod(0o700)
        self.native()
        self.assertEqual(sorted(os.listdir(self.cache)), ["0.so", "1.so", "lock"])


def has_ended(process):
    try:
        return not process or Path(f"/proc/{process}/stat").read_text().split()[2] == "Z"
    except OSError:
        return True


def wait_until(condition):
    deadline = time.monotonic() + SECONDS
    while not condition():
        if time.monotonic() > deadline:
            raise AssertionError("what was awaited did not happen")
        time.sleep(0.01)
