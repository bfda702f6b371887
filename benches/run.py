#!/usr/bin/env python3
"""Runs one library on a table of jobs, checks the results, and prints a row of TSV for each job.

The exit status is 1 if a result is wrong or an input is broken, and 2 if the run could not start.
A job that runs out of time or memory costs its row, and with --strict counts as wrong.
"""

import argparse
import sys
from collections.abc import Iterator
from pathlib import Path

import libmata_driver
import mata_driver
import tables
from drivers import COLUMNS, UNARY_OPERATIONS, UNARY_RESULTS, Settings, is_wrong
from mata_driver import Driver
from tables import Row, has

HARD_RESULTS = ("file", "method", "best_seconds", "status", "ms", "states")
SOLVE_RESULTS = ("file", "status", "answer", "ms")


def suite(options: argparse.Namespace, ours: Driver) -> Iterator[Row]:
    """The .emp programs of a suite."""
    instances = tables.read_suite(options.table)
    instances = [it for it in instances if has(it, "libmata_ms") or not options.solved]
    settings = Settings(
        options.root,
        options.timeout,
        options.mode,
        options.min_dfa,
        libmata=options.libmata and options.libmata.resolve(strict=True),
        reverse=options.reverse,
        shuffle=options.shuffle,
    )
    for instance in tables.select(instances, options):
        if not settings.libmata:
            yield ours.program(instance, settings).row
            continue
        row = libmata_driver.measure(instance, settings).row
        if is_wrong(instance, row):
            ours.complain(f"{instance['family']} {instance['id']}", "libmata's answer is wrong")
        yield row


def unary(options: argparse.Namespace, ours: Driver) -> Iterator[Row]:
    """Determinization, minimization and simulation reduction."""
    settings = Settings(options.root, options.timeout)
    for file in files(options):
        for operation, column in UNARY_OPERATIONS.items():
            if has(file, column) or not options.solved:
                yield ours.unary(file, operation, settings, check_language=True)


def hard(options: argparse.Namespace, ours: Driver) -> Iterator[Row]:
    """Minimization of automata whose subset construction blows up."""
    for file in files(options):
        for method in options.method.split(","):
            flags = f"--method={method}", f"--threads={options.threads}"
            yield ours.hard(file, options.root, options.timeout, *flags) | {"method": method}


def solve(options: argparse.Namespace, ours: Driver) -> Iterator[Row]:
    """SMT-LIB scripts and MONA programs."""
    problems = files(options, "expected")
    return ours.solve(problems, options.root, options.timeout, per_process=options.per_process)


def files(options: argparse.Namespace, *required: str) -> list[Row]:
    rows = tables.read(options.table, ["file", *required])
    return [row for row in rows if options.file in row["file"]][:: options.every]


def argument_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=__doc__)
    commands = parser.add_subparsers(required=True)
    results = {suite: COLUMNS, unary: UNARY_RESULTS, hard: HARD_RESULTS, solve: SOLVE_RESULTS}
    for rows, columns in results.items():
        command = commands.add_parser(rows.__name__, help=rows.__doc__, description=rows.__doc__)
        command.set_defaults(rows=rows, columns=columns)
        add = command.add_argument
        add("table", type=Path, metavar="TABLE.tsv")
        add("--root", type=Path, required=True, help="the folder where the table's paths start")
        add("--timeout", type=float, default=10.0, metavar="SECONDS", help="default: 10")
        add("--strict", action="store_true", help="a job that reaches a limit counts as wrong")
        mata_driver.add_option(command)
        if rows in (suite, unary):
            add("--solved", action="store_true", help="only what the table says libmata finishes")
        if rows is suite:
            tables.add_selection(command)
            add("--mode", choices=["eager", "reduce", "lazy"], default="eager")
            add("--min-dfa", action="store_true", help="count the states of minimal DFAs too")
            add("--reverse", action="store_true", help="reverse every automaton")
            add("--shuffle", type=int, metavar="SEED", help="shuffle states and operands")
            add("--libmata", type=Path, metavar="DRIVER", help="run this libmata_driver.cc instead")
        else:
            add("--file", default="", metavar="TEXT", help="only the paths that have this text")
            add("--every", type=tables.positive, default=1, metavar="N", help="every Nth file")
        if rows is hard:
            add("--method", default="race", metavar="M,N", help="as in `mata minimize --method`")
            add("--threads", type=tables.positive, default=2, metavar="N", help="default: 2")
        if rows is solve:
            add("--per-process", type=tables.positive, default=1, metavar="N", help="default: 1")
    return parser


def main() -> int:
    parser = argument_parser()
    options = parser.parse_args()
    if getattr(options, "libmata", None) and (
        options.mode == "lazy" or options.reverse or options.shuffle is not None
    ):
        parser.error("--libmata takes no lazy mode, --reverse or --shuffle")
    ours = Driver(options.mata_bench, strict=options.strict)
    print("\t".join(options.columns), flush=True)
    try:
        for row in options.rows(options, ours):
            print(tables.line(options.columns, row), flush=True)
    except (OSError, tables.TableError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    return int(not ours.all_well)


if __name__ == "__main__":
    sys.exit(main())
