"""Measures the time and peak memory of `fuda -e 1` against those of an empty process."""

import argparse
import shutil

from measure import (BenchError, Command, Fuda, alternate, format_table, measure, option_parser,
                     run_driver)


def peak_megabytes(command: Command) -> float:
    # Linux carries a process's peak across exec, so a child of Python never reports less than
    # Python's own size. GNU time is a parent small enough not to hide the figure.
    gnu_time = shutil.which("time")
    if not gnu_time:
        raise BenchError("peak memory needs GNU time (the Debian package 'time')")
    stderr = measure(Command([gnu_time, "--format=%M", *command.words])).stderr
    return int(stderr.split()[-1]) * 1024 / 1e6


def measure_startup(fuda: Fuda, options: argparse.Namespace) -> dict[str, object]:
    commands = {"fuda": fuda.command("-e", "1"), "empty": Command([shutil.which("true") or "true"])}
    figures = {name: {"wall_ms": min(run.wall_seconds for run in runs) * 1000,
                      "cpu_ms": min(run.cpu_seconds for run in runs) * 1000,
                      "peak_mb": peak_megabytes(commands[name])}
               for name, runs in alternate(commands, options.repeat).items()}
    figures["difference"] = {key: value - figures["empty"][key]
                             for key, value in figures["fuda"].items()}
    labels = {"fuda": "fuda -e 1", "empty": "empty process", "difference": "difference"}
    lines = [["", "Elapsed (ms)", "CPU (ms)", "Peak memory (MB)"]]
    lines += [[labels[name], *(f"{value:.2f}" for value in values.values())]
              for name, values in figures.items()]
    print(format_table(lines, text_columns=1))
    return dict(figures)


if __name__ == "__main__":
    run_driver(option_parser(__doc__, repeat=50), measure_startup)
