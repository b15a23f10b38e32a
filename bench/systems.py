"""The peers: how each compiles a program ahead of time, and how it then runs it."""

import json
import shutil
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from measure import BENCH, BenchError, Command, measure


@dataclass(frozen=True)
class Language:
    folder: str
    suffix: str

    def path(self, stem: str) -> Path:
        return BENCH / "peers" / self.folder / (stem + self.suffix)


SCHEME = Language("scheme", ".scm")
COMMON_LISP = Language("common-lisp", ".lisp")
LUA = Language("lua", ".lua")


@dataclass(frozen=True)
class Peer:
    """In the arguments, {source} and {compiled} are paths, and {..._string} their literals."""

    name: str
    executables: Sequence[str]  # The names under which it may be installed.
    language: Language
    run_arguments: Sequence[str]
    compile_arguments: Sequence[str] = ()
    preamble: Sequence[str] = ()  # The files that precede every program.
    environment: Mapping[str, str] = field(default_factory=dict)

    def executable(self) -> str | None:
        return next(filter(None, map(shutil.which, self.executables)), None)

    def prepare(self, stem: str, program: str, build: Path) -> Command:
        """Compiles the text of a program under build, and returns the command that runs it."""
        source = build / self.name / (stem + self.language.suffix)
        source.parent.mkdir(parents=True, exist_ok=True)
        preamble = [self.language.path(part).read_text() for part in self.preamble]
        source.write_text("\n".join([*preamble, program]))
        if self.compile_arguments:
            measure(self.command(self.compile_arguments, source))
        return self.command(self.run_arguments, source)

    def command(self, arguments: Sequence[str], source: Path) -> Command:
        paths = {"source": str(source), "compiled": str(source.with_suffix(".fasl"))}
        literals = {f"{key}_string": json.dumps(path, ensure_ascii=False)
                    for key, path in paths.items()}
        words = [argument.format(**paths, **literals) for argument in arguments]
        return Command([self.executable() or self.executables[0], *words], self.environment)


def guile(name: str, environment: Mapping[str, str]) -> Peer:
    # Parallel marking would add to Guile's CPU time without adding to its work.
    return Peer(name, ["guile-3.0", "guile"], SCHEME,
                ["--no-auto-compile", "-c", "(load-compiled {compiled_string})"],
                ["--no-auto-compile", "-c",
                 "(compile-file {source_string} #:output-file {compiled_string})"],
                ["prelude-guile", "harness"], {"GC_MARKERS": "1", **environment})


PEERS = [
    Peer("chez", ["chezscheme", "chez", "scheme"], SCHEME,
         ["--program", "{compiled}"],
         ["--script", str(SCHEME.path("compile-chez")), "{source}", "{compiled}"],
         ["prelude-chez", "harness"]),
    Peer("sbcl", ["sbcl"], COMMON_LISP,
         ["--script", "{compiled}"],
         ["--no-sysinit", "--no-userinit", "--non-interactive", "--eval",
          "(when (nth-value 2 (compile-file {source_string})) (exit :code 1))"],
         ["harness"]),
    guile("guile", {}),
    guile("guile-nojit", {"GUILE_JIT_THRESHOLD": "-1"}),
    Peer("luajit-joff", ["luajit"], LUA, ["-joff", "{source}"]),
]


def select_peers(wanted: Sequence[str], known: Sequence[Peer] = PEERS) -> list[Peer]:
    names = [peer.name for peer in known]
    for word in wanted:
        if word not in names:
            raise BenchError(f"unknown peer '{word}'; the peers are: {', '.join(names)}")
    return [peer for peer in known if not wanted or peer.name in wanted]
