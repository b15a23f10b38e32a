"""Draws the results of `make compare` and `make r7rs` as a bar chart in SVG."""

import argparse
import json
import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from html import escape
from pathlib import Path
from statistics import geometric_mean
from typing import Any

from tiers import COLD, OFF, TIERS, WARM

BASE = "chez"
LABELS = {WARM: "Fuda", COLD: "Fuda, cold cache", OFF: "Fuda, --native off", BASE: "Chez Scheme",
          "sbcl": "SBCL", "guile": "Guile", "guile-nojit": "Guile, no JIT"}
CAPTION = "Time over that of Chez Scheme, by geometric mean. Shorter is faster."
LEAST_SHARE = 0.9  # Of the rows. A system that has fewer of them gets no bar.

WIDTH, MARGIN, LINE, BAR_START, LONGEST_BAR = 680, 16, 24, 160, 450
INK, STRONG, PALE, GREY = "#24292f", "#c2410c", "#f3b48f", "#aab2bb"


@dataclass(frozen=True)
class Panel:
    title: str
    bars: Mapping[str, float]  # By system, shortest first.


def panel_of(title: str, results: Mapping[str, Any]) -> Panel:
    rows = [row["seconds"] for row in results["rows"]
            if row["is_in_mean"] and BASE in row["seconds"]]
    if not rows:
        raise ValueError(f"no row has a time for {BASE}")
    bars = {}
    for system in sorted({system for row in rows for system in row}):
        ratios = [row[system] / row[BASE] for row in rows if system in row]
        if len(ratios) >= LEAST_SHARE * len(rows):
            bars[system] = geometric_mean(ratios)
    ordered = sorted(bars.items(), key=lambda bar: bar[1])
    return Panel(f"{title}, {len(rows)} programs", dict(ordered))


def text(x: float, y: float, words: str, style: str = "") -> str:
    return f'<text x="{x:.1f}" y="{y}"{style}>{escape(words)}</text>'


def draw(panels: Sequence[Panel]) -> str:
    scale = LONGEST_BAR / max(ratio for panel in panels for ratio in panel.bars.values())
    bold = ' font-weight="bold"'
    shapes = []
    y = MARGIN + LINE // 2
    for panel in panels:
        shapes.append(text(MARGIN, y, panel.title, bold))
        for system, ratio in panel.bars.items():
            y += LINE
            colour = STRONG if system == WARM else PALE if system in TIERS.values() else GREY
            style = bold if system == WARM else ""
            label = LABELS.get(system, system)
            shapes += [text(BAR_START - 8, y, label, ' text-anchor="end"' + style),
                       f'<rect x="{BAR_START}" y="{y - 13}" width="{ratio * scale:.1f}" '
                       f'height="17" fill="{colour}"/>',
                       text(BAR_START + ratio * scale + 6, y, f"{ratio:.2f}", style)]
        y += LINE * 3 // 2
    return "\n".join([
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{y + MARGIN}" role="img" '
        f'font-family="sans-serif" font-size="13" fill="{INK}">',
        f"<title>{CAPTION}</title>", '<rect width="100%" height="100%" fill="white"/>',
        *shapes, text(MARGIN, y, CAPTION), "</svg>\n"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--panel", nargs=2, action="append", required=True,
                        metavar=("TITLE", "JSON"))
    parser.add_argument("--output", type=Path, required=True)
    options = parser.parse_args()
    panels = []
    for title, path in options.panel:
        try:
            panels.append(panel_of(title, json.loads(Path(path).read_text())))
        except (OSError, ValueError, KeyError, TypeError) as error:
            sys.exit(f"{parser.prog}: {path} has no results of make compare or make r7rs: {error}")
    options.output.write_text(draw(panels))


if __name__ == "__main__":
    main()
