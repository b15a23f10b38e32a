"""The three ways in which Fuda is timed, and the care of the native-code cache that they need."""

import dataclasses
import fcntl
import tempfile
import time
from collections.abc import Mapping, Sequence
from pathlib import Path

from measure import BenchError, Command, Fuda, Measurement, measure

# From the word in TIERS to the name of the system. The first that is timed is the base of ratios.
TIERS = {"warm": "fuda", "off": "fuda-off", "cold": "fuda-cold"}
WARM, OFF, COLD = TIERS.values()
MOST_WARMING_RUNS = 6


def select_tiers(wanted: Sequence[str]) -> list[str]:
    for word in wanted:
        if word not in TIERS:
            raise BenchError(f"unknown tier '{word}'; the tiers are: {', '.join(TIERS)}")
    return [name for word, name in TIERS.items() if not wanted or word in wanted]


def tier_commands(fuda: Fuda, tiers: Sequence[str], *arguments: str) -> dict[str, Command]:
    return {tier: fuda.command(*(["--native", "off"] if tier == OFF else []), *arguments)
            for tier in tiers}


def await_compilers(cache: Path) -> None:
    """A compiler may outlive its program. It holds a lock in the cache soon after it starts."""
    if any(cache.glob("fuda/work-*")):
        time.sleep(0.2)
        with open(cache / "fuda" / "lock", "a") as lock:
            fcntl.lockf(lock, fcntl.LOCK_EX)


def measure_with(cache: Path, command: Command) -> Measurement:
    environment = {**command.environment, "XDG_CACHE_HOME": str(cache)}
    try:
        return measure(dataclasses.replace(command, environment=environment))
    finally:
        await_compilers(cache)


def warm_up(cache: Path, command: Command) -> None:
    """Runs the command until a run adds nothing to the cache."""
    for _ in range(MOST_WARMING_RUNS):
        before = set(cache.glob("fuda/*.so"))
        measure_with(cache, command)
        if set(cache.glob("fuda/*.so")) == before:
            return


def take_turns(commands: Mapping[str, Command], repeat: int) -> dict[str, list[Measurement]]:
    """Like `alternate`, but the warm tier finds its code in the cache, and the cold one nothing."""
    runs: dict[str, list[Measurement]] = {name: [] for name in commands}
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as temporary:
        caches = Path(temporary)
        if WARM in commands:
            warm_up(caches / "warm", commands[WARM])
        for turn in range(repeat):
            for name, command in commands.items():
                cache = caches / ("warm" if name == WARM else str(turn))
                runs[name].append(measure_with(cache, command))
    return runs
