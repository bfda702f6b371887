"""The parts of the comparison. Each adds rows to its files, and skips those already there."""

import argparse
import subprocess
import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TypeVar

import libmata_driver as driver
import libmata_parts as peer
import tables
from harness import Worker
from tables import MISSING, SUITE_COLUMNS, UNARY_COLUMNS, Row

T = TypeVar("T")

INSTANCE = ("family", "id")
UNARY_RESULTS = ("file", "operation", "status", "ms", "states")
REGEX_RESULTS = ("line", "status", "ms", "states")
MEMORY_RESULTS = ("operation", "family", "id", "status", "states", "peak_kib")
GROWTH_RESULTS = ("operation", "shape", "transitions", "status", "ms", "peak_kib")
# A series of growing instances is left after so many time-outs.
SERIES_TIMEOUTS = 2


def batches(items: Sequence[T], size: int) -> Iterator[Sequence[T]]:
    for start in range(0, len(items), size):
        if sys.stderr.isatty():
            print(f"  {start} of {len(items)}", end="\r", file=sys.stderr)
        yield items[start : start + size]


def key(row: Row, columns: Sequence[str] = INSTANCE) -> tuple[str, ...]:
    return tuple(row[column] for column in columns)


def series(instance: Row) -> tuple[str, str]:
    """Instances named NAME-SIZE in a param family form a series; any other is one by itself."""
    family, name = key(instance)
    return family, name.rpartition("-")[0] if family.startswith("param-") else name


def has(row: Row, column: str) -> bool:
    return row.get(column, MISSING) != MISSING


def timed_out(instance: Row) -> Row:
    return {"family": instance["family"], "id": instance["id"], "answer": "timeout"}


class Comparison:
    def __init__(self, options: argparse.Namespace, worker: Worker) -> None:
        self.options = options
        self.root: Path = options.root
        self.out: Path = options.out
        self.worker = worker
        self.all_well = True
        self.whole_suite = tables.read(self.root / "suite.tsv", SUITE_COLUMNS)
        # Instances with the same inputs become neighbours, so libmata loads those once.
        self.suite = sorted(
            tables.select(self.whole_suite, options), key=lambda row: tables.natural(row["inputs"])
        )

    def eager(self) -> None:
        """The suite on both libraries, over the instances that libmata solves."""
        is_rated = any(has(row, "libmata_ms") for row in self.whole_suite)
        earlier = self._results("libmata-eager")
        timeouts = Counter(series(row) for row in earlier if not has(row, "ops_ms"))
        settings = driver.Settings(self.root, self.options.timeout, per_operation=True)
        for batch in batches(self._pending(self.suite, "libmata-eager"), 25):
            rows, operations, solved = [], [], []
            for instance in batch:
                if is_rated:
                    is_hopeless = not has(instance, "libmata_ms")
                else:
                    is_hopeless = timeouts[series(instance)] >= SERIES_TIMEOUTS
                row, spent = (
                    (timed_out(instance), []) if is_hopeless else self._peer(instance, settings)
                )
                rows.append(row)
                operations += spent
                if has(row, "ops_ms"):
                    solved.append(instance | self._answer_to_expect(instance, row))
                else:
                    timeouts[series(instance)] += 1
            side = self.out / "batch-operations.tsv"
            if solved:
                self._run_ours(solved, "eager", "--operations", side)
                self._add("mata-eager-operations", driver.OPERATION_COLUMNS, tables.read(side))
                side.unlink()
            self._add("libmata-eager-operations", driver.OPERATION_COLUMNS, operations)
            self._add("libmata-eager", driver.COLUMNS, rows)

    def hard(self) -> None:
        """mata's eager mode on the instances that libmata does not solve."""
        unsolved = {key(row) for row in self._results("libmata-eager") if not has(row, "ops_ms")}
        earlier = self._results("mata-eager")
        timeouts = Counter(series(row) for row in earlier if not has(row, "ops_ms"))
        for instance in self._pending([r for r in self.suite if key(r) in unsolved], "mata-eager"):
            if timeouts[series(instance)] >= SERIES_TIMEOUTS:
                self._add("mata-eager", driver.COLUMNS, [timed_out(instance)])
            elif not has(self._run_ours([instance], "eager")[0], "ops_ms"):
                timeouts[series(instance)] += 1

    def lazy(self) -> None:
        """mata's lazy mode on every instance."""
        for batch in batches(self._pending(self.suite, "mata-lazy"), 200):
            self._run_ours(batch, "lazy")

    def reduce(self) -> None:
        """The variant that reduces before each operation, on a sample of what libmata solves."""
        solved = [row for row in self._rated(self.suite) if has(row, "libmata_ms")]
        chosen = tables.sample(solved, self.options.reduce_every)
        timeout = self.options.short_timeout
        settings = driver.Settings(self.root, timeout, reduce=True)
        for batch in batches(self._pending(chosen, "libmata-reduce"), 25):
            rows = [self._peer(instance, settings)[0] for instance in batch]
            self._run_ours(batch, "reduce", timeout=timeout)
            self._add("libmata-reduce", driver.COLUMNS, rows)

    def unary(self) -> None:
        """Determinization, minimization and reduction, where libmata finishes them."""
        table = tables.read(self.root / "unary.tsv", UNARY_COLUMNS)
        is_rated = any(has(row, "trimmed_states") for row in table)
        pending = self._pending(table[:: self.options.every], "libmata-unary", ["file"])
        for batch in batches(pending, 10):
            rows: list[Row] = []
            for file in batch:
                for operation, column in peer.UNARY_OPERATIONS.items():
                    has_no_dfa = operation == "minimize" and not has(rows[-1], "ms")
                    cells: Row = {}
                    ending = "timeout"
                    if has(file, column) if is_rated else not has_no_dfa:
                        arguments = (self.root / file["file"], operation, self.options.timeout)
                        cells, ending = self.worker.run(peer.unary_steps, *arguments)
                    rows.append(
                        {"file": file["file"], "operation": operation, "status": ending} | cells
                    )
            path = self._batch(UNARY_COLUMNS, self._sized(batch, rows))
            ours = self._mata("unary", path, "--root", self.root, "--solved", "--no-language-check")
            self._add("mata-unary", UNARY_RESULTS, ours)
            self._add("libmata-unary", UNARY_RESULTS, rows)

    def regex(self) -> None:
        """Regex to NFA, in byte mode."""
        timeout = self.options.short_timeout
        lines = (self.root / "patterns.re2").read_bytes().splitlines()
        table = [
            {"line": str(n), "text": t.decode("latin-1")} for n, t in enumerate(lines, start=1)
        ]
        pending = self._pending(table[:: self.options.every], "libmata-regex", ["line"])
        for batch in batches(pending, 100):
            rows = []
            for job in batch:
                cells, ending = self.worker.run(peer.regex_steps, job["text"], timeout)
                rows.append(job | {"status": ending} | cells)
            path = self.out / "batch"
            path.write_text("".join(f"{job['text']}\n" for job in batch), encoding="latin-1")
            ours = zip(self._mata("regex", path, timeout=timeout), batch, strict=True)
            self._add("mata-regex", REGEX_RESULTS, [row | job for row, job in ours])
            self._add("libmata-regex", REGEX_RESULTS, rows)

    def memory(self) -> None:
        """Peak memory on the five largest products and determinizations."""
        if self._results("libmata-memory"):
            return
        suite = self._rated(self.suite)
        unary = tables.read(self.root / "unary.tsv", UNARY_COLUMNS)[:: self.options.every]
        unary_path = self.out / "batch-unary.tsv"
        tables.write(unary_path, UNARY_COLUMNS, self._sized(unary, self._results("libmata-unary")))
        ours = self._mata(
            "memory", self._batch(SUITE_COLUMNS, suite), unary_path, "--root", self.root
        )
        unary_path.unlink()
        instances = {key(row): row for row in suite}
        rows = []
        for job in ours:
            self.worker.stop()
            if job["operation"] == "product":
                cells, ending = self.worker.run(
                    peer.product_memory_steps, instances[key(job)], self.root
                )
            else:
                cells, ending = self.worker.run(
                    peer.determinize_memory_steps, self.root / job["id"]
                )
            rows.append(job | {"status": ending, "states": MISSING, "peak_kib": MISSING} | cells)
        self._add("mata-memory", MEMORY_RESULTS, ours)
        self._add("libmata-memory", MEMORY_RESULTS, rows)

    def growth(self) -> None:
        """mata's time and memory up to ten million transitions."""
        if not self._results("mata-growth"):
            transitions = max(100, 100_000 // self.options.every)
            rows = self._mata("growth", "--transitions", transitions, timeout=60)
            self._add("mata-growth", GROWTH_RESULTS, rows)

    def calls(self) -> None:
        """The cost of a call through libmata's binding."""
        if not self._results("libmata-calls"):
            self._add("libmata-calls", ("call", "ns"), peer.call_costs())

    def _peer(self, instance: Row, settings: driver.Settings) -> tuple[Row, list[Row]]:
        # Neither library should be the one that waits for the disk.
        for name in instance["inputs"].split():
            (self.root / name).read_bytes()
        row, operations = driver.measure(self.worker, instance, settings)
        if driver.is_wrong(instance, row):
            print(f"{row['family']} {row['id']}: libmata's answer is wrong", file=sys.stderr)
            self.all_well = False
        return row, operations

    @staticmethod
    def _answer_to_expect(instance: Row, peers_row: Row) -> Row:
        return {"expected": peers_row["answer"]} if instance["expected"] == "?" else {}

    def _rated(self, suite: list[Row]) -> list[Row]:
        """`suite`, with what the eager part has found out where the table does not say."""
        found = {
            key(row): {"libmata_ms": row["ops_ms"], "states": row["states"]}
            for row in self._results("libmata-eager")
        }
        return [row if has(row, "libmata_ms") else row | found.get(key(row), {}) for row in suite]

    @staticmethod
    def _sized(table: Sequence[Row], peers_rows: list[Row]) -> list[Row]:
        """The unary `table`, with the sizes that libmata has found where it does not say."""
        sized = {row["file"]: dict(row) for row in table}
        for row in peers_rows:
            file, column = sized.get(row["file"]), peer.UNARY_OPERATIONS[row["operation"]]
            if file and not has(file, column):
                file[column] = row.get("states", MISSING)
        return list(sized.values())

    def _run_ours(
        self, batch: Sequence[Row], mode: str, *extra: object, timeout: float | None = None
    ) -> list[Row]:
        path = self._batch(SUITE_COLUMNS, batch)
        rows = self._mata("run", path, "--root", self.root, "--mode", mode, *extra, timeout=timeout)
        self._add(f"mata-{mode}", driver.COLUMNS, rows)
        return rows

    def _mata(self, *arguments: object, timeout: float | None = None) -> list[Row]:
        command = [
            self.options.mata_bench,
            *arguments,
            "--timeout",
            timeout or self.options.timeout,
        ]
        done = subprocess.run(
            list(map(str, command)), stdout=subprocess.PIPE, text=True, check=False
        )
        (self.out / "batch").unlink(missing_ok=True)
        if done.returncode not in (0, 1):
            raise OSError(f"mata-bench {arguments[0]} ended with status {done.returncode}")
        self.all_well &= done.returncode == 0
        return tables.parse(done.stdout, "mata-bench")

    def _batch(self, columns: Sequence[str], rows: Sequence[Row]) -> Path:
        tables.write(self.out / "batch", columns, rows)
        return self.out / "batch"

    def _results(self, name: str) -> list[Row]:
        path = self.out / f"{name}.tsv"
        return tables.read(path) if path.exists() else []

    def _pending(self, jobs: list[Row], name: str, columns: Sequence[str] = INSTANCE) -> list[Row]:
        done = {key(row, columns) for row in self._results(name)}
        return [job for job in jobs if key(job, columns) not in done]

    def _add(self, name: str, columns: Sequence[str], rows: list[Row]) -> None:
        tables.append(self.out / f"{name}.tsv", columns, rows)
