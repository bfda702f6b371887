"""Tables and numbers in Markdown."""

import math
import re
from collections.abc import Iterable, Sequence
from statistics import median

from tables import MISSING


def table(header: Sequence[str], rows: Iterable[Sequence[str]], labels: int = 1) -> str:
    """The columns after the first `labels` are numbers, and stand to the right."""
    lines = [_line(header), "|" + "---|" * labels + "--:|" * (len(header) - labels)]
    lines += [_line([re.sub(r"[\\|*`<[]", r"\\\g<0>", cell) for cell in row]) for row in rows]
    return "\n".join(lines)


def _line(cells: Sequence[str]) -> str:
    return f"| {' | '.join(cells)} |"


def figure(value: float) -> str:
    """Three significant digits, or all the whole ones."""
    if not math.isfinite(value):
        return MISSING
    magnitude = math.floor(math.log10(value)) if value > 0 else 2
    return f"{value:.{min(max(2 - magnitude, 0), 6)}f}"


def factor(value: float) -> str:
    return figure(value) + ("\N{MULTIPLICATION SIGN}" if math.isfinite(value) else "")


def factor_with_range(values: Sequence[float]) -> str:
    """The median of one factor for each run, with their range if there are several."""
    if len(values) < 2:
        return factor(values[0]) if values else MISSING
    return f"{factor(median(values))} ({figure(min(values))}\N{EN DASH}{figure(max(values))})"
