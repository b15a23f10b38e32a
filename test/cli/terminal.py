"""Runs fuda on a pseudo-terminal."""
import fcntl
import os
import pty
import re
import select
import signal
import struct
import termios
from pathlib import Path

from command import FUDA, SECONDS, FolderTest

ESCAPE_CODE = re.compile(r"\x1b\[[\d;?]*[@-~]|\x1b[=>]")


class Terminal:
    """A fuda whose controlling terminal is ours."""

    def __init__(self, words: tuple[str, ...], folder: Path, environment: dict[str, str]) -> None:
        self.pid, self.descriptor = pty.fork()
        if self.pid == 0:
            os.chdir(folder)
            os.execvpe(FUDA[0], [*FUDA, *words], environment)
        self.resize(100)
        self.received = b""
        self.seen = 0
        self.status: int | None = None

    def resize(self, columns: int) -> None:
        fcntl.ioctl(self.descriptor, termios.TIOCSWINSZ, struct.pack("4H", 24, columns, 0, 0))

    def receive(self) -> bool:
        """False once the program has closed the terminal."""
        if not select.select([self.descriptor], [], [], SECONDS)[0]:
            raise AssertionError(f"nothing more after {self.received[-500:]!r}")
        try:
            chunk = os.read(self.descriptor, 1 << 16)
        except OSError:
            return False
        self.received += chunk
        return bool(chunk)

    def type(self, keys: str) -> None:
        rest = keys.encode(errors="surrogateescape")
        while rest:
            readable, writable, _ = select.select([self.descriptor], [self.descriptor], [], SECONDS)
            if readable or not writable:
                self.receive()
            if writable:
                rest = rest[os.write(self.descriptor, rest[:512]):]

    def expect_pattern(self, pattern: str) -> str:
        """Waits for a match, and returns all that has come since the last wait."""
        while True:
            screen = ESCAPE_CODE.sub("", self.received.decode(errors="replace")).replace("\r", "")
            fresh = screen[self.seen:]
            if found := re.search(pattern, fresh):
                self.seen += found.end()
                return fresh[:found.end()]
            if not self.receive():
                raise AssertionError(f"ended before {pattern!r}: {screen[-500:]!r}")

    def expect(self, text: str) -> str:
        return self.expect_pattern(re.escape(text))

    def expect_prompt(self) -> str:
        return self.expect_pattern(r"(^|\n)[>@] ")

    def ask(self, keys: str, answer: str, prompt: str = "> ") -> str:
        self.type(keys + "\r")
        return self.expect(f"\n{answer}\n{prompt}")

    def wait(self) -> int:
        while self.receive():
            pass
        self.status = os.waitstatus_to_exitcode(os.waitpid(self.pid, 0)[1])
        return self.status

    def close(self) -> None:
        if self.status is None:
            os.kill(self.pid, signal.SIGKILL)
            os.waitpid(self.pid, 0)
        os.close(self.descriptor)


class TerminalTest(FolderTest):
    def start(self, *words: str, prompt: str = "> ", **environment: str) -> Terminal:
        terminal = Terminal(words, self.folder, {**self.environment, **environment})
        self.addCleanup(terminal.close)
        terminal.expect(prompt)
        return terminal
