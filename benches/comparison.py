"""The parts of the comparison with libmata."""

import argparse
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import product
from pathlib import Path

import libmata_driver as driver
import tables
from drivers import (
    COLUMNS,
    OPERATION_COLUMNS,
    UNARY_OPERATIONS,
    UNARY_RESULTS,
    Measured,
    Settings,
    is_wrong,
)
from measurement import Measurement, batches, key
from tables import MISSING, UNARY_COLUMNS, Row, has

REGEX_RESULTS = ("line", "status", "ms", "states")
MEMORY_RESULTS = ("operation", "family", "id", "status", "states", "peak_kib")
GROWTH_RESULTS = ("operation", "shape", "transitions", "status", "ms", "peak_kib")
# A series of growing instances is left after so many time-outs.
SERIES_TIMEOUTS = 2
# So many products, and as many determinizations, have their memory measured.
LARGEST = 5
GROWTH_OPERATIONS = ("parse", "trim", "union", "concat", "is-empty", "minimize")


def series(instance: Row) -> tuple[str, str]:
    """Instances named NAME-SIZE in a param family form a series; any other is one by itself."""
    family, name = key(instance)
    return family, name.rpartition("-")[0] if family.startswith("param-") else name


def timed_out(instance: Row) -> Row:
    return {"family": instance["family"], "id": instance["id"], "answer": "timeout"}


def largest(rows: list[Row], column: str, count: int) -> list[Row]:
    rows = [row for row in rows if has(row, column)]
    return sorted(rows, key=lambda row: -float(row[column]))[:count]


def is_product(program: Path) -> bool:
    """Whether the program intersects, and asks for emptiness with no other operation."""
    text = program.read_text(encoding="utf-8-sig")
    return "is_empty" in text and 0 < text.count("(inter") == text.count("(")


class Comparison(Measurement):
    def __init__(self, options: argparse.Namespace, run: int) -> None:
        super().__init__(options, run)
        self.root: Path = options.root
        self.settings = Settings(self.root, options.timeout, libmata=options.libmata)
        self.whole_suite = tables.read_suite(self.root / "suite.tsv")
        # A series runs from small to large.
        self.suite = sorted(
            tables.select(self.whole_suite, options), key=lambda row: tables.natural(row["inputs"])
        )

    def eager(self) -> None:
        """The suite on both libraries, over the instances that libmata solves."""
        is_rated = any(has(row, "libmata_ms") for row in self.whole_suite)
        earlier = self._results("libmata-eager")
        timeouts = Counter(series(row) for row in earlier if not has(row, "ops_ms"))
        given_up = self._given_up("libmata-eager", "ops_ms")
        to_reduce = set(map(key, self._to_reduce())) if "reduce" in self.options.parts else set()
        plain = self.settings
        with_reduce = replace(plain, then_reduce=self.options.short_timeout)
        for batch in batches(self._pending(self.suite, "libmata-eager"), 25):
            rows, operations, solved, reduced = [], [], [], []
            for instance in batch:
                if is_rated:
                    is_hopeless = not has(instance, "libmata_ms")
                else:
                    is_hopeless = timeouts[series(instance)] >= SERIES_TIMEOUTS
                if is_hopeless or key(instance) in given_up:
                    rows.append(timed_out(instance))
                    continue
                found = self._peer(instance, with_reduce if key(instance) in to_reduce else plain)
                rows.append(found.row)
                operations += found.operations
                if not has(found.row, "ops_ms"):
                    timeouts[series(instance)] += 1
                    continue
                solved.append(instance | self._answer_to_expect(instance, found.row))
                if key(instance) in to_reduce:
                    reduced.append((solved[-1], found.reduced))
            self._run_ours(solved, "eager", by_operation=True)
            self._add_reduced(reduced)
            self._add("libmata-eager-operations", OPERATION_COLUMNS, operations)
            self._add("libmata-eager", COLUMNS, rows)

    def hard(self) -> None:
        """mata's eager mode on the instances that libmata does not solve."""
        unsolved = {key(row) for row in self._results("libmata-eager") if not has(row, "ops_ms")}
        earlier = self._results("mata-eager")
        timeouts = Counter(series(row) for row in earlier if not has(row, "ops_ms"))
        given_up = self._given_up("mata-eager", "ops_ms")
        for instance in self._pending([r for r in self.suite if key(r) in unsolved], "mata-eager"):
            if timeouts[series(instance)] >= SERIES_TIMEOUTS or key(instance) in given_up:
                self._add("mata-eager", COLUMNS, [timed_out(instance)])
            elif not has(self._run_ours([instance], "eager")[0], "ops_ms"):
                timeouts[series(instance)] += 1

    def lazy(self) -> None:
        """mata's lazy mode on every instance."""
        for batch in batches(self._pending(self.suite, "mata-lazy"), 200):
            self._run_ours(batch, "lazy")

    def reduce(self) -> None:
        """The variant that reduces before each operation, on what libmata solves without that."""
        solved = [row for row in self._rated(self._to_reduce()) if has(row, "libmata_ms")]
        settings = replace(self.settings, timeout=self.options.short_timeout, mode="reduce")
        for batch in batches(solved, 25):
            self._add_reduced([(it, self._peer(it, settings).row) for it in batch])

    def unary(self) -> None:
        """Determinization, minimization and reduction, where libmata finishes them."""
        table = tables.read(self.root / "unary.tsv", UNARY_COLUMNS)
        is_rated = any(has(row, "trimmed_states") for row in table)
        pending = self._pending(table[:: self.options.every], "libmata-unary", ["file"])
        for batch in batches(pending, 10):
            rows: list[Row] = []
            for file in batch:
                for operation, column in UNARY_OPERATIONS.items():
                    has_no_dfa = operation == "minimize" and not has(rows[-1], "ms")
                    cells: Row = {}
                    ending = "timeout"
                    if has(file, column) if is_rated else not has_no_dfa:
                        cells, ending = driver.measure_unary(file["file"], operation, self.settings)
                    rows.append(
                        {"file": file["file"], "operation": operation, "status": ending} | cells
                    )
            ours = [
                self.ours.unary(file, operation, self.settings)
                for file in self._sized(batch, rows)
                for operation, column in UNARY_OPERATIONS.items()
                if has(file, column)
            ]
            self._add("mata-unary", UNARY_RESULTS, ours)
            self._add("libmata-unary", UNARY_RESULTS, rows)

    def regex(self) -> None:
        """Regex to NFA, in byte mode."""
        timeout = self.options.short_timeout
        settings = replace(self.settings, timeout=timeout)
        lines = (self.root / "patterns.re2").read_bytes().splitlines()
        table = [
            {"line": str(n), "text": t.decode("latin-1")} for n, t in enumerate(lines, start=1)
        ]
        pending = self._pending(table[:: self.options.every], "libmata-regex", ["line"])
        given_up = self._given_up("libmata-regex", "ms", ["line"])
        for batch in batches([job for job in pending if (job["line"],) not in given_up], 100):
            rows = []
            for job in batch:
                cells, ending = driver.measure_regex(job["text"], settings)
                rows.append(job | {"status": ending} | cells)
            ours = [job | self.ours.regex(job["text"], timeout) for job in batch]
            self._add("mata-regex", REGEX_RESULTS, ours)
            self._add("libmata-regex", REGEX_RESULTS, rows)

    def memory(self) -> None:
        """Peak memory on the five largest products and determinizations."""
        if self._results("libmata-memory"):
            return
        suite = [it for it in self._rated(self.suite) if is_product(self.root / it["program"])]
        # `states` counts what is left after trimming. The time stands in for what was built.
        products = largest([it for it in suite if has(it, "libmata_ms")], "states", 1)
        products += largest([it for it in suite if it not in products], "libmata_ms", LARGEST - 1)
        unary = tables.read(self.root / "unary.tsv", UNARY_COLUMNS)[:: self.options.every]
        automata = largest(
            self._sized(unary, self._results("libmata-unary")), "dfa_states", LARGEST
        )
        ours, theirs = [], []
        for instance in products:
            job = {"operation": "product", "family": instance["family"], "id": instance["id"]}
            ours.append(job | self.ours.program_memory(instance, self.root))
            cells, ending = driver.program_memory(instance, self.settings)
            theirs.append(job | {"status": ending} | cells)
        for file in (row["file"] for row in automata):
            job = {"operation": "determinize", "id": file}
            ours.append(job | self.ours.determinization_memory(self.root / file))
            cells, ending = driver.determinization_memory(file, self.settings)
            theirs.append(job | {"status": ending} | cells)
        self._add("mata-memory", MEMORY_RESULTS, ours)
        self._add("libmata-memory", MEMORY_RESULTS, theirs)

    def growth(self) -> None:
        """mata's time and memory up to ten million transitions."""
        if not self._results("mata-growth"):
            least = max(100, 100_000 // self.options.every)
            sizes = [least, 10 * least, 100 * least]
            jobs = product(GROWTH_OPERATIONS, ("local", "scattered"), sizes)
            self._add("mata-growth", GROWTH_RESULTS, [self.ours.growth(*job) for job in jobs])

    def _to_reduce(self) -> list[Row]:
        chosen = tables.sample(self.suite, self.options.reduce_every)
        given_up = self._given_up("libmata-reduce", "ops_ms")
        return [it for it in self._pending(chosen, "libmata-reduce") if key(it) not in given_up]

    def _add_reduced(self, measured: list[tuple[Row, Row]]) -> None:
        """Takes instances with libmata's rows for the reduce variant, and runs ours on them."""
        if measured:
            self._run_ours([it for it, _ in measured], "reduce", timeout=self.options.short_timeout)
            self._add("libmata-reduce", COLUMNS, [row for _, row in measured])

    def _peer(self, instance: Row, settings: Settings) -> Measured:
        # Neither library should be the one that waits for the disk.
        for name in instance["inputs"].split():
            (self.root / name).read_bytes()
        found = driver.measure(instance, settings)
        if is_wrong(instance, found.row) or is_wrong(instance, found.reduced):
            self._complain(instance, "libmata")
        return found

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
            file, column = sized.get(row["file"]), UNARY_OPERATIONS[row["operation"]]
            if file and not has(file, column):
                file[column] = row.get("states", MISSING)
        return list(sized.values())

    def _run_ours(
        self,
        batch: Sequence[Row],
        mode: str,
        *,
        timeout: float | None = None,
        by_operation: bool = False,
    ) -> list[Row]:
        settings = replace(self.settings, mode=mode, timeout=timeout or self.settings.timeout)
        measured = [self.ours.program(instance, settings) for instance in batch]
        if by_operation:
            operations = [row for it in measured for row in it.operations]
            self._add(f"mata-{mode}-operations", OPERATION_COLUMNS, operations)
        rows = [it.row for it in measured]
        self._add(f"mata-{mode}", COLUMNS, rows)
        return rows
