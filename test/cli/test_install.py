"""make install, make uninstall, make deb, and what they install."""
import os
import re
import shutil
import subprocess
import unittest

from command import FUDA, ROOT, SECONDS, FolderTest


class Installing(FolderTest):
    def output(self, *words):
        # The flags of the make that runs the tests are no business of this one.
        environment = {name: text for name, text in self.environment.items()
                       if name in ("PATH", "HOME", "LC_ALL")}
        done = subprocess.run(words, cwd=self.folder, env=environment, capture_output=True,
                              text=True, timeout=SECONDS)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        return done.stdout

    def make(self, *words):
        """Takes the binary under test as it is."""
        return self.output("make", "-C", ROOT, "-o", FUDA[-1], f"FUDA={FUDA[-1]}", *words)

    def files(self):
        return {str(path.relative_to(self.folder)) for path in self.folder.rglob("*")
                if path.is_file()}


@unittest.skipUnless(len(FUDA) == 1, "the binary runs only under an emulator")
class Targets(Installing):
    def assert_works(self, prefix):
        contest = self.output("python3", prefix / "share/fuda/bench/run_contest.py", "reverse",
                              "--flags=--native off")
        self.assertIn("Every answer was right", contest)
        self.assertEqual(self.output(prefix / "bin/fuda", "-E", "(defun f () 1) (compile f)",
                                     "-e", "(plusp (codesize (getd 'f)))"), "t\n")

    def test_uninstall_removes_what_install_has_put_there_and_no_more(self):
        stage = self.folder / "Ann's stage"
        places = [f"DESTDIR={stage}", "PREFIX=/opt/my lisp"]
        prefix = stage / "opt/my lisp"
        self.make("install", *places)
        for name in ["share/man/man1/fuda.1", "share/bash-completion/completions/fuda",
                     "share/doc/fuda/docs/tutorial.md", "share/doc/fuda/examples/race.l"]:
            self.assertTrue((prefix / name).is_file(), name)
        self.assert_works(prefix)
        shutil.rmtree(self.folder / ".cache", ignore_errors=True)
        (prefix / "share/doc/fuda/notes").write_text("mine")
        self.make("uninstall", *places)
        self.make("uninstall", *places)
        self.assertEqual(self.files(), {"Ann's stage/opt/my lisp/share/doc/fuda/notes"})
        self.assertFalse((prefix / "share/fuda").exists())

    def test_a_tilde_is_the_home(self):
        self.make("install", "PREFIX=~/.local")
        self.assertIn(".local/bin/fuda", self.files())

    def test_the_package(self):
        self.addCleanup(os.umask, os.umask(0o077))
        self.make("deb", f"BUILD={self.folder}")
        [package] = self.folder.glob("fuda_*.deb")
        self.assertEqual("fuda " + self.output("dpkg-deb", "-f", package, "Version"),
                         self.fuda("--version")[1])
        self.assertRegex(self.output("dpkg-deb", "-f", package, "Depends"),
                         r"libc6 \(>= 2\.\d+\).*, libedit2, gcc \| clang")
        listing = self.output("dpkg-deb", "-c", package)
        self.assertEqual(set(re.findall(r"^(\S+) (\S+)", listing, re.MULTILINE)), {
            (mode, "root/root") for mode in ["drwxr-xr-x", "-rwxr-xr-x", "-rw-r--r--"]})
        self.assertIn("./usr/share/man/man1/fuda.1.gz", listing)
        self.output("dpkg-deb", "-x", package, "unpacked")
        self.assert_works(self.folder / "unpacked/usr")


@unittest.skipUnless(len(FUDA) == 1, "the binary runs only under an emulator")
class Completion(Installing):
    def offers(self, *words):
        script = '''source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))
                    _fuda "$1" "${COMP_WORDS[-1]}"; echo "${COMPREPLY[@]}"'''
        completion = ROOT / "packaging/fuda.bash"
        return self.output("bash", "-c", script, completion, *FUDA, *words).split()

    def test_options(self):
        self.assertEqual(self.offers("--max"), ["--max-heap", "--max-stack"])
        self.assertEqual(self.offers("--workers", "2", "--checks", "=", "trap", "--ver"),
                         ["--version"])

    def test_values(self):
        self.assertEqual(self.offers("--native", "a"), ["auto", "all"])
        self.assertEqual(self.offers("--dialect", "="), ["utilisp", "pailisp", "concurrent"])
        self.assertIn("interleave", self.offers("--stats", "--scheduler", ""))
        self.assertEqual(self.offers("--workers", ""), [])

    def test_the_rest_is_left_to_the_shell(self):
        self.assertEqual(self.offers("pro"), [])
        self.assertEqual(self.offers("program.l", "--ver"), [])
