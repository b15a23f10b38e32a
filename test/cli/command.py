"""Runs the fuda that is under test."""
import os
import re
import shlex
import subprocess
import tempfile
import unittest
from pathlib import Path
from typing import Any

FUDA = [os.path.abspath(word) if os.path.isfile(word) else word
        for word in shlex.split(os.environ.get("FUDA", "build/fuda"))]
ROOT = Path(__file__).resolve().parents[2]
SECONDS = 120


def is_sanitized() -> bool:
    return re.search(rb"__[at]san_init", Path(FUDA[-1]).read_bytes()) is not None


class FolderTest(unittest.TestCase):
    """A test in an empty folder, which is also the user's home."""

    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        personal = ("XDG_STATE_HOME", "NO_COLOR", "INSIDE_EMACS", "EDITRC")
        self.environment = {name: text for name, text in os.environ.items() if name not in personal}
        self.environment.update(HOME=folder.name, TERM="xterm", LC_ALL="C.UTF-8")

    def fuda(self, *words: str, given: str = "", **options: Any) -> tuple[int, str, str]:
        """The exit status, standard output and standard error."""
        done = subprocess.run([*FUDA, *words], cwd=self.folder, env=self.environment, input=given,
                              capture_output=True, text=True, errors="replace", timeout=SECONDS,
                              **options)
        return done.returncode, done.stdout, done.stderr

    def run_program(self, text: str, *flags: str, given: str = "") -> tuple[int, str, str]:
        (self.folder / "main.l").write_text(text)
        return self.fuda(*flags, "main.l", given=given)
