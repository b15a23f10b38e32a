"""The results of `make parallel` as Markdown."""

import textwrap
from collections.abc import Callable, Sequence

from parallel_programs import Timing, has_futures
from parallel_results import PREDICTED_WORKERS, STRATEGIES, Results, StrategyRow

PEER_NAMES = {"chez": "Chez, threads", "guile": "Guile, futures"}
NOISE = 1.1  # Times that are closer than this count as equal.


def table(head: Sequence[str], text_columns: int, rows: Sequence[Sequence[str]]) -> str:
    rule = "|" + "---|" * text_columns + "--:|" * (len(head) - text_columns)
    first, *rest = ("| " + " | ".join(cells) + " |" for cells in [head, *rows])
    return "\n".join([first, rule, *rest])


def paragraph(words: str) -> str:
    return textwrap.fill(words, 100)


def rounded(number: float) -> str:
    return f"{number:,.{0 if number >= 100 else 1 if number >= 10 else 2}f}"


def milliseconds(seconds: float) -> str:
    return rounded(seconds * 1000)


def label(program: str, size: int) -> str:
    return f"`{program}` {size:,}"


def strategy_cells(timings: dict[int, Timing], with_counts: bool) -> list[str]:
    one, two = timings[1], timings[2]
    times = f"{milliseconds(one.seconds)} / {milliseconds(two.seconds)}"
    return [times, f"{two.processes:,.0f} ({two.steals:,.0f})"] if with_counts else [times]


def strategy_section(results: Results) -> list[str]:
    head = ["Program", "Twin"]
    for strategy in STRATEGIES:
        head += [f"`{strategy}`"] + ["Processes"] * (strategy != "seq")
    rows = [[label(row.program, row.size), milliseconds(row.twin_seconds),
             *(cell for strategy in STRATEGIES
               for cell in strategy_cells(row.timings[strategy], strategy != "seq"))]
            for row in results.strategies]
    return ["### The strategies",
            paragraph("Interpreted, in milliseconds on one worker / on two. The twin is the same "
                      "program with no parallel construct. The processes are those on two workers, "
                      "with the steals in brackets."),
            table(head, 1, rows)]


def findings_section(results: Results) -> list[str]:
    def among(rows: Sequence[StrategyRow], holds: Callable[[StrategyRow], bool]) -> str:
        yes = [f"`{row.program}`" for row in rows if holds(row)]
        no = [f"`{row.program}`" for row in rows if not holds(row)]
        count = f"{len(yes)} of {len(rows)}"
        if not yes or not no:
            return count
        return f"{count}: " + (", ".join(yes) if len(yes) <= len(no) else "not " + ", ".join(no))

    def slower(one: str, other: str) -> Callable[[StrategyRow], bool]:
        return lambda row: row.seconds(one) > NOISE * row.seconds(other)

    def gains(strategy: str) -> Callable[[StrategyRow], bool]:
        return lambda row: NOISE * row.seconds(strategy) < row.twin_seconds

    every = results.strategies
    futures = [row for row in every if has_futures(row.program)]
    rows = [["`she` is faster than `etc`", "always", among(every, slower("etc", "she"))],
            ["`ltc` is slower than `etc`", "sometimes", among(futures, slower("ltc", "etc"))],
            ["`she` is slower than `ltc`", "sometimes, by little",
             among(futures, slower("she", "ltc"))],
            ["`ltc` is slower than `she`", "sometimes, by much",
             among(futures, slower("ltc", "she"))],
            ["`she` is faster than the twin", "nearly always", among(every, gains("she"))],
            ["`etc` is faster than the twin", "mostly", among(every, gains("etc"))]]
    return ["### The papers' findings",
            "The papers had six processors, and these two. A difference under 10% counts as none.",
            table(["Finding", "In the papers", "Here"], 3, rows)]


def scaling_section(results: Results) -> list[str]:
    head = ["Program", "Strategy", "Tier", "Twin (ms)", "One worker", "Over the twin",
            "Two workers", "Speed-up", "Machine", "Steals", "Collecting"]
    rows = [[label(row.program, row.size), f"`{row.strategy}`", row.tier,
             milliseconds(row.twin_seconds), milliseconds(row.one.seconds),
             f"{row.one.seconds / row.twin_seconds:.2f}", milliseconds(row.two.seconds),
             f"**{row.one.seconds / row.two.seconds:.2f}**",
             f"{2 * row.one.seconds / row.doubled.seconds:.2f}", f"{row.two.steals:,.0f}",
             f"{row.two.collecting_seconds / row.two.seconds:.0%}"] for row in results.scaling]
    return ["### Overhead and speed-up",
            paragraph("No program has a cut-off. *Machine* is the speed-up that two separate "
                      "runs at once get from the second core. The last two columns are for two "
                      "workers."),
            table(head, 3, rows)]


def peer_section(results: Results) -> list[str]:
    rows = [[label(row.program.removesuffix(", split"), row.size), PEER_NAMES[row.peer],
             "by hand" if row.program.endswith(", split") else "none",
             milliseconds(row.twin_seconds), milliseconds(row.parallel_seconds),
             f"{row.twin_seconds / row.parallel_seconds:.3g}"] for row in results.peers]
    head = ["Program", "Peer", "Cut-off", "Twin (ms)", "Two cores", "Speed-up"]
    return ["### Peers", table(head, 3, rows)]


def prediction_section(results: Results) -> list[str]:
    head = ["Program", "Work", "Span", "Steals", "2, measured",
            *(f"{workers}, predicted" for workers in (2, *PREDICTED_WORKERS))]
    rows = [[label(model.program, model.size), f"{model.shape.work:,}", f"{model.shape.span:,}",
             f"{model.steals:,.0f}", f"{model.one_seconds / model.two_seconds:.2f}",
             *(f"*{rounded(model.speed_up(workers))}*" for workers in (2, *PREDICTED_WORKERS))]
            for model in results.models]
    return ["### Predictions",
            paragraph("Speed-ups over one worker, interpreted and under `she`. **Those in italics "
                      "are predictions, not measurements.** They follow from the work and span, in "
                      "primitive operations, the steals on two workers, and a steal's cost of "
                      f"{results.steal_seconds * 1e6:.0f} µs. They leave out memory bandwidth and "
                      "the stops for collection."),
            table(head, 1, rows)]


def markdown(results: Results) -> str:
    parts = strategy_section(results) + findings_section(results)
    parts += scaling_section(results) if results.scaling else []
    parts += peer_section(results) if results.peers else []
    return "\n\n".join(parts + prediction_section(results))
