"""One run of the comparison: its folder of tables, and which jobs they still lack."""

import argparse
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TypeVar

import tables
from mata_driver import Driver
from tables import Row, has

T = TypeVar("T")

INSTANCE = ("family", "id")


def batches(items: Sequence[T], size: int) -> Iterator[Sequence[T]]:
    for start in range(0, len(items), size):
        if sys.stderr.isatty():
            print(f"  {start} of {len(items)}", end="\r", file=sys.stderr)
        yield items[start : start + size]


def key(row: Row, columns: Sequence[str] = INSTANCE) -> tuple[str, ...]:
    return tuple(row[column] for column in columns)


class Measurement:
    """A subclass has a method for each part, which adds the rows that its tables still lack."""

    def __init__(self, options: argparse.Namespace, run: int) -> None:
        self.options = options
        self.out: Path = options.out / f"run-{run}"
        self.out.mkdir(parents=True, exist_ok=True)
        self.ours = Driver(options.mata_bench)

    def _results(self, name: str) -> list[Row]:
        path = self.out / f"{name}.tsv"
        return tables.read(path) if path.exists() else []

    def _pending(self, jobs: list[Row], name: str, columns: Sequence[str] = INSTANCE) -> list[Row]:
        done = {key(row, columns) for row in self._results(name)}
        return [job for job in jobs if key(job, columns) not in done]

    def _given_up(
        self, name: str, value: str, columns: Sequence[str] = INSTANCE
    ) -> set[tuple[str, ...]]:
        """The jobs that ended without a `value` in the first run. They are not tried again."""
        path = self.out.with_name("run-1") / f"{name}.tsv"
        rows = tables.read(path) if path.exists() else []
        return {key(row, columns) for row in rows if not has(row, value)}

    def _add(self, name: str, columns: Sequence[str], rows: list[Row]) -> None:
        tables.append(self.out / f"{name}.tsv", columns, rows)

    def _complain(self, job: Row, peer: str) -> None:
        self.ours.complain(f"{job['family']} {job['id']}", f"the answer of {peer} is wrong")
