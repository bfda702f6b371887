#!/usr/bin/env python3
"""Runs a suite on libmata, by the rules and with the columns of `mata-bench run`.

The work is done by libmata_driver.cc, compiled against a libmata of your own.
"""

import argparse
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import emp
import tables
from harness import UNTIMED_SECONDS, run_command
from tables import Row

COLUMNS = ("family", "id", "answer", "load_ms", "ops_ms", "states", "min_dfa")
OPERATION_COLUMNS = ("family", "id", "operation", "ms")
# Each operation, with the column of the unary table that has the size of its result.
UNARY_OPERATIONS = {"determinize": "dfa_states", "minimize": "min_dfa", "reduce": "reduced_states"}
# libmata leaves out the minterm that no transition uses, which a complement needs.
ALWAYS_TRUE = "@NFA-bits\n%Initial q0\n%Final q0\nq0 \\true q0\n"


@dataclass(frozen=True)
class Settings:
    executable: Path
    root: Path
    timeout: float = 10.0
    reduce: bool = False
    min_dfa: bool = False
    # With this time-out the reduce variant follows, which spares loading the inputs again.
    then_reduce: float | None = None


@dataclass(frozen=True)
class Measured:
    row: Row
    operations: list[Row]
    reduced: Row


def has_bit_vectors(path: Path) -> bool:
    with path.open("rb") as file:
        return next((line for line in file if line.startswith(b"@")), b"").startswith(b"@NFA-bits")


@contextmanager
def prepared(instance: Row, root: Path) -> Iterator[tuple[emp.Program, list[Path]]]:
    """The program of an instance, and the files to load for it."""
    paths = [root / name for name in instance["inputs"].split()]
    program = emp.parse((root / instance["program"]).read_text(encoding="utf-8-sig"), len(paths))
    with tempfile.TemporaryDirectory() as folder:
        if program.uses("complement") and has_bit_vectors(paths[0]):
            paths.append(Path(folder, "true.mata"))
            paths[-1].write_text(ALWAYS_TRUE)
        yield program, paths


def measure(instance: Row, settings: Settings) -> Measured:
    limits = [UNTIMED_SECONDS, settings.timeout]
    limits += [settings.timeout if settings.min_dfa else UNTIMED_SECONDS]
    with prepared(instance, settings.root) as (program, paths):
        text = program.instructions(reduce=settings.reduce)
        if settings.then_reduce:
            text += program.instructions(reduce=True)
            limits.append(settings.then_reduce)
        job = "program-min-dfa" if settings.min_dfa else "program"
        cells, ending = run_command([settings.executable, job, *paths], text.encode(), limits)
    key = {"family": instance["family"], "id": instance["id"]}
    operations = [
        key | {"operation": name.removesuffix("_spent"), "ms": ms}
        for name, ms in cells.items()
        if name.endswith("_spent")
    ]
    reduced = {
        "answer": cells.get("reduced_answer", ending if settings.then_reduce else "timeout"),
        "ops_ms": cells.get("reduced_ms", tables.MISSING),
    }
    return Measured(key | {"answer": ending} | cells, operations, key | reduced)


def measure_unary(file: str, operation: str, settings: Settings) -> tuple[Row, str]:
    command = [settings.executable, "unary", operation, settings.root / file]
    limits = [UNTIMED_SECONDS, settings.timeout, settings.timeout, UNTIMED_SECONDS]
    return run_command(command, b"", limits)


def measure_regex(pattern: str, settings: Settings) -> tuple[Row, str]:
    # On a pattern that RE2 refuses, libmata logs the reason and ends the process.
    command, limits = [settings.executable, "regex"], [UNTIMED_SECONDS, settings.timeout]
    return run_command(command, pattern.encode("latin-1"), limits, quiet=True)


def program_memory(instance: Row, settings: Settings) -> tuple[Row, str]:
    with prepared(instance, settings.root) as (program, paths):
        command = [settings.executable, "program-memory", *paths]
        return run_command(command, program.instructions().encode(), [UNTIMED_SECONDS])


def determinization_memory(file: str, settings: Settings) -> tuple[Row, str]:
    command = [settings.executable, "determinize-memory", settings.root / file]
    return run_command(command, b"", [UNTIMED_SECONDS])


def is_wrong(instance: Row, row: Row) -> bool:
    return {instance["expected"], row["answer"]} == {"true", "false"}


def main() -> int:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("suite", type=Path, metavar="SUITE.tsv")
    arguments.add_argument("--root", type=Path, required=True, help="where the suite's paths start")
    arguments.add_argument("--libmata", type=Path, required=True, metavar="DRIVER")
    arguments.add_argument("--mode", choices=["eager", "reduce"], default="eager")
    tables.add_selection(arguments)
    arguments.add_argument("--solved", action="store_true", help="only rows with a libmata_ms")
    arguments.add_argument("--timeout", type=float, default=10.0, metavar="SECONDS")
    arguments.add_argument("--min-dfa", action="store_true", help="count minimal DFA states")
    arguments.add_argument("--operations", type=Path, metavar="FILE", help="per-operation times")
    options = arguments.parse_args()
    settings = Settings(
        options.libmata.resolve(),
        options.root,
        options.timeout,
        reduce=options.mode == "reduce",
        min_dfa=options.min_dfa,
    )
    try:
        settings.executable.stat()
        suite = tables.read(options.suite, tables.SUITE_COLUMNS[:5])
        if options.solved:
            suite = [row for row in suite if row.get("libmata_ms", "-") != "-"]
        suite = tables.select(suite, options)
        if options.operations:
            tables.write(options.operations, OPERATION_COLUMNS, [])
    except (OSError, tables.TableError) as error:
        arguments.error(str(error))

    wrong = False
    print("\t".join(COLUMNS), flush=True)
    for instance in suite:
        measured = measure(instance, settings)
        print(tables.line(COLUMNS, measured.row), flush=True)
        if options.operations:
            tables.append(options.operations, OPERATION_COLUMNS, measured.operations)
        if is_wrong(instance, measured.row):
            wrong = True
            print(f"{instance['family']} {instance['id']}: wrong answer", file=sys.stderr)
    return int(wrong)


if __name__ == "__main__":
    sys.exit(main())
