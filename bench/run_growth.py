"""Measures how much longer the VM's own work takes on ten times the input; 13 is the aim."""

import argparse
from typing import NamedTuple

from measure import (BENCH, BenchError, Command, Fuda, alternate, discount, format_table,
                     option_parser, run_driver, show_progress)


class Task(NamedTuple):
    dialect: str
    name: str  # Of its function in growth/.
    size: int  # The smaller one.


TASKS = [Task(dialect, name, size) for dialect in ("utilisp", "pailisp") for name, size in [
    ("reading", 100_000), ("compiling-functions", 10_000), ("compiling-one-function", 10_000),
    ("interning", 200_000), ("sorting", 300_000)]] + [
    Task("pailisp", "compiling-definitions", 20_000),
    Task("pailisp", "sorting-a-vector", 300_000),
    Task("pailisp", "writing-to-a-string", 1_000_000),
    Task("utilisp", "appending-strings", 300_000),
    Task("utilisp", "collecting", 500_000)]


def command(fuda: Fuda, task: Task, form: str) -> Command:
    tasks = BENCH / "growth" / "tasks"
    load = f'(exfile "{tasks}.l")' if task.dialect == "utilisp" else f'(load "{tasks}.scm")'
    return fuda.command("--dialect", task.dialect, "--native", "off", "-E", load, "-e", form)


def seconds(fuda: Fuda, task: Task, size: int, repeat: int) -> float:
    """The CPU time of the work, less that of only making its input."""
    making = f"({task.name}-input {size})"
    runs = alternate({"work": command(fuda, task, f"({task.name} {making})"),
                      "input": command(fuda, task, f"(not {making})")}, repeat)
    if runs["work"][0].stdout != f"{size}\n":
        raise BenchError(f"{task.name} gave {runs['work'][0].stdout.strip()}, not {size}")
    work, overhead = (min(run.cpu_seconds for run in runs[name]) for name in runs)
    return discount(work, overhead, task.name)


def measure_growth(fuda: Fuda, options: argparse.Namespace) -> dict[str, object]:
    report: dict[str, object] = {}
    lines = [["Task", "Dialect", "1x", "At 1x (ms)", "At 10x (ms)", "Ratio"]]
    tasks = [task for task in TASKS if task.name in options.tasks or not options.tasks]
    for task in tasks:
        show_progress(len(report), len(tasks), task.name)
        small, large = (seconds(fuda, task, task.size * times, options.repeat) for times in (1, 10))
        report[f"{task.name} {task.dialect}"] = {
            "size": task.size, "seconds_1x": small, "seconds_10x": large, "ratio": large / small}
        lines.append([task.name, task.dialect, f"{task.size:,}", f"{small * 1000:.0f}",
                      f"{large * 1000:.0f}", f"{large / small:.1f}"])
    print(format_table(lines, text_columns=2))
    return report


if __name__ == "__main__":
    parser = option_parser(__doc__, repeat=3)
    parser.add_argument("tasks", nargs="*", choices=[[], *sorted({task.name for task in TASKS})],
                        metavar="TASK", help="only these (default: all)")
    run_driver(parser, measure_growth)
