"""Cactus plots as SVG: each library's times in ascending order, on a logarithmic scale.

The background is transparent and every colour is a mid-tone, so that one file reads on light and
dark pages.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from html import escape
from itertools import count

INK = "#7d8590"
WIDTH = 840
LEGEND_HEIGHT, CAPTION_HEIGHT = 34, 22
# Around the axes of a panel.
LEFT, RIGHT, TOP, BOTTOM = 60, 18, 26, 28
MOST_POINTS = 300
# The colour and the dashes of each curve. Those of one panel differ in both.
PENS = {
    "mata": ("#2f81f7", "none"),
    "mata, eager": ("#2f81f7", "6 3"),
    "mata, lazy": ("#1fa35c", "none"),
    "libmata": ("#e0701a", "6 3"),
    "z3": ("#e0701a", "6 3"),
    "cvc5": ("#1fa35c", "2 3"),
    "MONA": ("#a371f7", "9 3 2 3"),
    "published": ("#db61a2", "12 4"),
}


@dataclass(frozen=True)
class Panel:
    title: str
    # The milliseconds of the solved jobs, by the name of a pen.
    curves: dict[str, list[float]]


def svg(title: str, panels: Sequence[Panel]) -> str:
    columns = 2 if len(panels) == 4 else min(len(panels), 3)
    width, height = WIDTH / columns, 360 if columns == 1 else 200
    bottom = LEGEND_HEIGHT + height * math.ceil(len(panels) / columns) + CAPTION_HEIGHT
    opening = (
        f"<svg xmlns='http://www.w3.org/2000/svg' width='{WIDTH}' height='{bottom}' "
        f"viewBox='0 0 {WIDTH} {bottom}' role='img' font-family='sans-serif' font-size='12' "
        f"fill='{INK}'>"
    )
    lines = [
        opening,
        f"<title>{escape(title)}</title>",
        _text(8, 20, "font-size='15' font-weight='bold'", title),
        *_legend(panels),
    ]
    for at, panel in enumerate(panels):
        row, column = divmod(at, columns)
        x, y = width * column + LEFT, height * row + LEGEND_HEIGHT + TOP
        drawing = _panel(panel, width - LEFT - RIGHT, height - TOP - BOTTOM)
        lines += [f"<g transform='translate({x:.0f} {y:.0f})'>", *drawing, "</g>"]
    caption = "instances solved, fastest first (lower and further right is better)"
    lines += [_text(WIDTH / 2, bottom - 8, "text-anchor='middle'", caption), "</svg>\n"]
    return "\n".join(lines)


def _legend(panels: Sequence[Panel]) -> list[str]:
    """Each pen once, at the top right."""
    lines, x = [], WIDTH
    for pen in reversed(dict.fromkeys(pen for panel in panels for pen in panel.curves)):
        x -= 56 + 8 * len(pen)
        lines += [_curve(pen, [(x, 16), (x + 33, 16)]), _text(x + 40, 20, "font-size='14'", pen)]
    return lines


def _panel(panel: Panel, width: float, height: float) -> list[str]:
    # The axis spans whole powers of ten. A time that was rounded to 0 is drawn on its floor.
    levels = [math.log10(ms) for times in panel.curves.values() for ms in times if ms > 0]
    low = math.floor(min(levels, default=0))
    high = math.ceil(max([low + 1, *levels]))
    most = max([1, *map(len, panel.curves.values())])

    def x(solved: int) -> float:
        return width * solved / most

    def y(ms: float) -> float:
        return height * (high - (math.log10(ms) if ms > 0 else low)) / (high - low)

    lines = [_text(0, -9, "font-size='13' font-weight='bold'", panel.title)]
    for decade in range(low, high + 1):
        level = y(10.0**decade)
        lines.append(f"<path d='M0 {level:.1f}H{width:.0f}' stroke='{INK}' opacity='0.3'/>")
        lines.append(_text(-6, level + 4, "text-anchor='end'", _time_label(decade)))
    for solved in range(0, most + 1, _tick_step(most, min(int(width / 45), 8))):
        lines.append(f"<path d='M{x(solved):.1f} {height:.0f}v4' stroke='{INK}'/>")
        lines.append(_text(x(solved), height + 17, "text-anchor='middle'", str(solved)))
    for pen, unsorted in panel.curves.items():
        if times := sorted(unsorted):
            last = len(times) - 1
            shown = [*range(0, last, last // MOST_POINTS + 1), last]
            points = [(x(at + 1), y(times[at])) for at in shown]
            lines.append(_curve(pen, [(0, y(times[0])), *points]))
    return lines


def _tick_step(most: int, parts: int) -> int:
    """The least of 1, 2, 5, 10, 20 and so on that cuts `most` into at most `parts`."""
    steps = (int(digit * 10**power) for power in count() for digit in (1, 2, 5))
    return next(step for step in steps if most // step <= parts)


def _time_label(decade: int) -> str:
    """The label of 10 ** `decade` milliseconds."""
    unit = min(max(decade // 3, -2), 1)
    name = ("ns", "\N{MICRO SIGN}s", "ms", "s")[unit + 2]
    return f"{10.0 ** (decade - 3 * unit):g} {name}"


def _curve(pen: str, points: Sequence[tuple[float, float]]) -> str:
    colour, dashes = PENS[pen]
    path = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
    return (
        f"<polyline points='{path}' fill='none' stroke='{colour}' stroke-width='2' "
        f"stroke-dasharray='{dashes}' stroke-linejoin='round'/>"
    )


def _text(x: float, y: float, attributes: str, content: str) -> str:
    printable = "".join(letter if letter.isprintable() else " " for letter in content)
    return f"<text x='{x:.1f}' y='{y:.1f}' {attributes}>{escape(printable)}</text>"
