"""Cuts the project's own programs into small first inputs: seeds.py TARGET FOLDER."""

import re
import sys
from pathlib import Path
from typing import Iterator

ROOT = Path(__file__).resolve().parents[2]
SUFFIXES = {"utilisp": "l", "scheme": "scm", "deck": "l15"}
LARGEST = 1000

# Three little-endian words each: a check of SPARC, of MIPS, of ARM, and x86-64's `movaps`.
INSTRUCTIONS = ["f73f5ac2", "19400483", "ffff81dc", "110400d13ffedfc8", "00" * 8 + "440f2878ff"]


def forms(suffix: str) -> Iterator[bytes]:
    """Each run of lines that starts in the first column, without its comments."""
    for folder in ("test/lisp", "examples", "lisp", "bench"):
        for path in sorted((ROOT / folder).rglob(f"*.{suffix}")):
            text = re.sub(rb"(?m)(^|\s);.*", b"", path.read_bytes())
            yield from re.split(rb"\n(?=\S)", text)


def seeds(target: str) -> list[bytes]:
    if target == "decoders":
        return [bytes.fromhex(digits) for digits in INSTRUCTIONS]
    pieces = forms(SUFFIXES[target.split("-")[0]])
    return [piece + b"\n" for piece in pieces if 0 < len(piece.strip()) < LARGEST]


def main(target: str, folder: str) -> None:
    Path(folder).mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(seeds(target)):
        (Path(folder) / f"seed-{number}").write_bytes(seed)


if __name__ == "__main__":
    main(*sys.argv[1:])
