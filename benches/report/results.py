"""The tables of several runs as one, and the jobs that two libraries have in common."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import count, takewhile
from pathlib import Path
from statistics import geometric_mean, median

import tables
from report.markdown import factor, factor_with_range, figure
from tables import MISSING, Row, has, number

INSTANCE = ("family", "id")
MEASURED = ("load_ms", "ops_ms", "ms", "peak_kib")
ALL = "all"
# Stands in for a time of zero in a ratio: a nanosecond, in milliseconds.
TICK = 1e-6

Choice = Callable[[Row], bool]


def where(column: str, value: str) -> Choice:
    return lambda row: value in (ALL, row[column])


@dataclass(frozen=True)
class Pairs:
    """Two libraries' measurements of the same jobs. Each job has a list with one for each run."""

    ours: list[list[float]]
    theirs: list[list[float]]

    def __len__(self) -> int:
        return len(self.ours)

    def ratios(self) -> list[float]:
        """Their total over ours, in each run."""
        totals = zip(_totals(self.ours), _totals(self.theirs), strict=False)
        return [theirs / max(ours, TICK) for ours, theirs in totals]

    def speedups(self) -> list[str]:
        """Their total, our total, the ratio of the two, and the geometric mean of the jobs'."""
        jobs = zip(map(median, self.ours), map(median, self.theirs), strict=True)
        # Published times are rounded, some to nothing.
        ratios = [theirs / max(ours, TICK) for ours, theirs in jobs if theirs > 0]
        if not ratios:
            return [MISSING] * 4
        totals = [figure(median(_totals(side))) for side in (self.theirs, self.ours)]
        return [*totals, factor_with_range(self.ratios()), factor(geometric_mean(ratios))]


def _totals(jobs: list[list[float]]) -> list[float]:
    return [sum(run) for run in zip(*jobs, strict=True)]


class Results:
    """The table `name` of a folder of results, which is one run or has run-1, run-2 and so on.

    Its rows have the medians of the runs. A job has no number if it ended without one in some run.
    """

    def __init__(self, folder: Path, name: str, key: Sequence[str] = INSTANCE) -> None:
        self.key = key
        runs = list(takewhile(Path.is_dir, (folder / f"run-{n}" for n in count(1)))) or [folder]
        paths = [path for run in runs if (path := run / f"{name}.tsv").exists()]
        # Of the rows with one key the last counts, since a resumed run may repeat a batch.
        self._runs = [{self._key_of(row): row for row in tables.read(it, key)} for it in paths]
        keys = dict.fromkeys(job for run in self._runs for job in run)
        self._rows = {job: _medians([run[job] for run in self._runs if job in run]) for job in keys}

    def __iter__(self) -> Iterator[Row]:
        return iter(self._rows.values())

    def __bool__(self) -> bool:
        return bool(self._rows)

    def _key_of(self, row: Row) -> tuple[str, ...]:
        return tuple(row[column] for column in self.key)

    def matching(self, other: Row) -> Row:
        """The row with the key of `other`, or an empty one."""
        return self._rows.get(self._key_of(other), {})

    def by_run(self, job: Row, column: str) -> list[float]:
        """The number of each run. The median stands in where a run has not come to the job."""
        return [
            number(run.get(self._key_of(job), self.matching(job)), column) for run in self._runs
        ]

    def distinct(self, column: str) -> list[str]:
        return sorted({row[column] for row in self})

    def families(self) -> list[str]:
        return [*self.distinct("family"), ALL]

    def numbers(self, column: str, chosen: Choice) -> list[float]:
        return [number(row, column) for row in self if chosen(row) and has(row, column)]

    def pairs(self, peer: "Results", column: str, chosen: Choice = lambda _: True) -> Pairs:
        """The chosen jobs that have a number in `column`, both here and in `peer`."""
        jobs = [
            it for it in self if chosen(it) and has(it, column) and has(peer.matching(it), column)
        ]
        return Pairs(*([side.by_run(job, column) for job in jobs] for side in (self, peer)))

    def unsolved(self, column: str, chosen: Choice = lambda _: True) -> str:
        """Such as "2 of 30": the chosen jobs that have no number in `column`."""
        rows = list(filter(chosen, self))
        return f"{sum(not has(row, column) for row in rows)} of {len(rows)}"


def _medians(rows: list[Row]) -> Row:
    merged = dict(rows[0])
    for column in MEASURED:
        values = [number(row, column) for row in rows]
        merged[column] = MISSING if any(map(math.isnan, values)) else str(median(values))
    return merged
