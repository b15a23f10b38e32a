"""Measures how much ten times the live data slows short-lived allocation."""

import argparse

from measure import (BENCH, Command, Fuda, best_cpu_seconds, discount, format_table, option_parser,
                     run_driver, show_progress)

# For each program of scaling/, the smaller amount of live data: cells, or frames.
LIVE_SIZES = {"heap": 500_000, "stack": 50_000}
ROUNDS = 1_000_000  # Of a hundred cells each.


def churn_command(fuda: Fuda, program: str, size: int, rounds: int) -> Command:
    paths = [str(BENCH / "scaling" / f"{stem}.l").replace('"', '""') for stem in ("churn", program)]
    loads = " ".join(f'(exfile "{path}")' for path in paths)
    return fuda.command("-e", f"(progn {loads} (churn-beside {size} {rounds}))")


def churn_seconds(fuda: Fuda, program: str, size: int, repeat: int) -> tuple[float, float]:
    """The times beside size and ten times size, less those of only building the live data."""
    amounts = {"small": size, "large": 10 * size}
    best = best_cpu_seconds({f"{name} {rounds}": churn_command(fuda, program, amount, rounds)
                             for name, amount in amounts.items() for rounds in (0, ROUNDS)}, repeat)
    small, large = (discount(best[f"{name} {ROUNDS}"], best[f"{name} 0"], program)
                    for name in amounts)
    return small, large


def measure_scaling(fuda: Fuda, options: argparse.Namespace) -> dict[str, object]:
    report: dict[str, object] = {}
    lines = [["Live data", "1x", "At 1x (ms)", "At 10x (ms)", "Ratio"]]
    for program, size in LIVE_SIZES.items():
        show_progress(len(report), len(LIVE_SIZES), program)
        small, large = churn_seconds(fuda, program, size, options.repeat)
        report[program] = {"size": size, "seconds_1x": small, "seconds_10x": large,
                           "ratio": large / small}
        lines.append([program, f"{size:,}", f"{small * 1000:.0f}", f"{large * 1000:.0f}",
                      f"{large / small:.2f}"])
    print(format_table(lines, text_columns=1))
    return report


if __name__ == "__main__":
    run_driver(option_parser(__doc__, repeat=3), measure_scaling)
