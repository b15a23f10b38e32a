"""The results of `make parallel` as two plots in one SVG."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from chart import GREY, INK, STRONG, text
from parallel_results import PREDICTED_WORKERS, Model, Results, StrategyRow

WIDTH, TOP, LINE = 900, 64, 20
STRATEGY_COLOURS = {"etc": "#6b7280", "she": STRONG, "ltc": "#1d4ed8"}
CURVE_COLOURS = {"pfib": STRONG, "ptarai": "#1d4ed8", "pqueen": "#15803d", "pmsort": "#7e22ce",
                 "pmap2": "#6b7280"}
BOLD, MIDDLE, END = ' font-weight="bold"', ' text-anchor="middle"', ' text-anchor="end"'


@dataclass(frozen=True)
class LogAxis:
    least: float
    most: float
    start: float
    end: float

    def place(self, value: float) -> float:
        share = math.log(max(value, self.least) / self.least, self.most / self.least)
        return self.start + share * (self.end - self.start)


def line(points: Sequence[tuple[float, float]], colour: str, style: str = "") -> str:
    path = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
    return f'<polyline points="{path}" fill="none" stroke="{colour}"{style}/>'


def dot(x: float, y: float, colour: str, radius: float = 4, is_filled: bool = True) -> str:
    return (f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{radius}" stroke="{colour}" stroke-width="1.5" '
            f'fill="{colour if is_filled else "none"}"/>')


def strategy_plot(rows: Sequence[StrategyRow], bottom: int) -> list[str]:
    ratios = [row.seconds(name) / row.twin_seconds for row in rows for name in STRATEGY_COLOURS]
    powers = range(math.floor(math.log10(min(*ratios, 0.5))),
                   math.ceil(math.log10(max(*ratios, 2))) + 1)
    axis = LogAxis(10.0 ** powers[0], 10.0 ** powers[-1], 100, 430)
    shapes = [text(16, 24, "Time on two workers over the sequential twin's", BOLD),
              text(265, bottom + 40, "Left of 1, the parallel program is faster.", MIDDLE)]
    for power in powers:
        x = axis.place(10.0 ** power)
        shapes += [line([(x, TOP - 10), (x, bottom)], INK if power == 0 else "#e5e7eb"),
                   text(x, bottom + 18, f"{10.0 ** power:g}", MIDDLE)]
    # The mark of ltc is a ring, so that it shows where it falls on that of she.
    marks = {name: (colour, 6.5 if name == "ltc" else 4, name != "ltc")
             for name, colour in STRATEGY_COLOURS.items()}
    for index, (name, mark) in enumerate(marks.items()):
        shapes += [dot(106 + 70 * index, 40, *mark), text(118 + 70 * index, 44, name)]
    for index, row in enumerate(rows):
        y = TOP + index * LINE
        shapes.append(text(90, y + 4, row.program, END))
        shapes += [dot(axis.place(row.seconds(name) / row.twin_seconds), y, *mark)
                   for name, mark in marks.items()]
    return shapes


def speed_up_plot(models: Sequence[Model], bottom: int) -> list[str]:
    most = PREDICTED_WORKERS[-1]
    across, up = LogAxis(1, most, 520, 820), LogAxis(1, most, bottom, TOP)
    shapes = [text(490, 24, "Speed-up over one worker, under she", BOLD),
              text(490, 44, "Solid: measured. Dashed: predicted, not measured."),
              text(670, bottom + 40, "Workers", MIDDLE),
              line([(across.start, up.start), (across.end, up.end)], GREY)]
    for count in (1, 2, *PREDICTED_WORKERS):
        x, y = across.place(count), up.place(count)
        shapes += [line([(x, up.start), (x, up.end)], "#e5e7eb"),
                   line([(across.start, y), (across.end, y)], "#e5e7eb"),
                   text(x, bottom + 18, str(count), MIDDLE),
                   text(across.start - 8, round(y) + 4, str(count), END)]
    label_y = 0
    for model in sorted(models, key=lambda each: -each.speed_up(most)):
        colour = CURVE_COLOURS[model.program]
        measured = (across.place(2), up.place(model.one_seconds / model.two_seconds))
        predicted = [(across.place(count), up.place(model.speed_up(count)))
                     for count in PREDICTED_WORKERS]
        label_y = max(label_y + 15, round(predicted[-1][1]) + 4)
        shapes += [line([(across.start, up.start), measured], colour, ' stroke-width="2"'),
                   line([measured, *predicted], colour, ' stroke-dasharray="4 4"'),
                   dot(*measured, colour, 3), *(dot(x, y, colour, 3, False) for x, y in predicted),
                   text(across.end + 10, label_y, model.program, f' fill="{colour}"')]
    return shapes


def draw(results: Results) -> str:
    bottom = TOP + max(len(results.strategies), 12) * LINE - LINE // 2
    curves = [model for model in results.models if model.program in CURVE_COLOURS]
    return "\n".join([
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{bottom + 56}" '
        f'role="img" font-family="sans-serif" font-size="13" fill="{INK}">',
        "<title>The strategies on two workers, and the speed-ups predicted for more</title>",
        '<rect width="100%" height="100%" fill="white"/>',
        *strategy_plot(results.strategies, bottom), *speed_up_plot(curves, bottom), "</svg>\n"])
