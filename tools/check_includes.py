"""Checks that includes point one way, and that only arch/ knows a CPU.

Usage: check_includes.py [ROOT]
"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

# A file may include its own layer and those before it.
LAYERS = ["arch", "gc", "vm", "builtins", "cli"]

# These folders may include only the given ones.
CONFINED = {
    "vm/native/toolchain/": ("vm/native/toolchain/",),
}

# These work on data alone, and may not include the parts of vm/ that compile or run code.
DATA_FOLDERS = ("vm/number/", "vm/syntax/", "vm/pailisp/")
CODE_FOLDERS = ("vm/compile/", "vm/interp/", "vm/native/", "vm/parallel/", "vm/process/")

INCLUDE = re.compile(r'\s*#\s*include\s*["<]([^">]*)[">]')
# An empty `asm` is only a barrier, and one after a declarator only a name.
CPU_CODE = re.compile(r"^\s*#.*\b__(x86_64|i386|aarch64|arm|sparc|mips|riscv|s390|powerpc)"
                      r'|(?<!\) )\b(asm|__asm__)\s*(volatile|goto)*\s*\("[^"]')


def include_fault(path: str, target: str, is_quoted: bool) -> str | None:
    layer, target_layer = path.split("/")[0], target.split("/")[0]
    if target_layer not in LAYERS:
        is_generated = target.endswith(".inc") and "/" not in target
        return "its path starts in no layer" if is_quoted and not is_generated else None
    if ".." in target.split("/"):
        return "a path has no .. in it"
    if LAYERS.index(target_layer) > LAYERS.index(layer):
        return f"{layer}/ is below {target_layer}/"
    for folder, allowed in CONFINED.items():
        if path.startswith(folder) and not target.startswith(allowed):
            return f"{folder} stands alone"
    if path.startswith(DATA_FOLDERS) and target.startswith(CODE_FOLDERS):
        return "this folder works on data alone"
    return None


def find_cycle(includes: dict[str, list[str]]) -> list[str]:
    finished: set[str] = set()

    def search(chain: list[str]) -> list[str]:
        for target in includes.get(chain[-1], []):
            if target in chain:
                return [*chain[chain.index(target):], target]
            if target not in finished and (cycle := search([*chain, target])):
                return cycle
        finished.add(chain[-1])
        return []

    return next(filter(None, (search([path]) for path in includes)), [])


def faults(root: Path) -> Iterator[str]:
    includes: dict[str, list[str]] = {}
    for file in sorted(file for layer in LAYERS for file in (root / layer).rglob("*")
                       if file.suffix in (".cpp", ".h")):
        path = file.relative_to(root).as_posix()
        for number, line in enumerate(file.read_text(errors="replace").splitlines(), 1):
            if found := INCLUDE.match(line):
                includes.setdefault(path, []).append(found[1])
                if fault := include_fault(path, found[1], '"' in found[0]):
                    yield f"{path}:{number}: may not include {found[1]}: {fault}"
            elif CPU_CODE.search(line) and not path.startswith("arch/"):
                yield f"{path}:{number}: assembly and tests for a CPU belong in arch/"
    if cycle := find_cycle(includes):
        yield f"{cycle[0]}: includes itself: {' -> '.join(cycle)}"


if __name__ == "__main__":
    root = Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).resolve().parents[1]
    sys.exit("\n".join(faults(root)) or 0)
