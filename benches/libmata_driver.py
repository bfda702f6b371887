#!/usr/bin/env python3
"""Runs a suite on libmata, by the rules and with the columns of `mata-bench run`."""

import argparse
import sys
import tempfile
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from time import perf_counter
from typing import Any

from libmata import alphabets, parser
from libmata.nfa import nfa

import emp
import tables
from harness import (
    REPEAT_UNDER_SECONDS,
    UNTIMED_SECONDS,
    Steps,
    best_of,
    milliseconds,
    run_fresh,
    timed,
)
from tables import Row

COLUMNS = ("family", "id", "answer", "load_ms", "ops_ms", "states", "min_dfa")
OPERATION_COLUMNS = ("family", "id", "operation", "ms")
HOPCROFT: Any = {"algorithm": "hopcroft"}
# libmata leaves out the minterm that no transition uses, which a complement needs.
ALWAYS_TRUE = "@NFA-bits\n%Initial q0\n%Final q0\nq0 \\true q0\n"


@dataclass(frozen=True)
class Settings:
    root: Path
    timeout: float = 10.0
    reduce: bool = False
    min_dfa: bool = False
    per_operation: bool = False
    # With this time-out the reduce variant follows, which spares loading the inputs again.
    then_reduce: float | None = None


@dataclass(frozen=True)
class Measured:
    row: Row
    operations: list[Row]
    reduced: Row


@dataclass(frozen=True)
class Inputs:
    automata: list[Any]
    alphabet: Any
    seconds: float


def has_bit_vectors(path: Path) -> bool:
    with path.open("rb") as file:
        return next((line for line in file if line.startswith(b"@")), b"").startswith(b"@NFA-bits")


def load(paths: tuple[Path, ...], *, complete: bool = False) -> Inputs:
    """Parses and mintermizes `paths` together."""
    for path in paths:
        path.stat()
    files = [str(path) for path in paths]
    alphabet = alphabets.OnTheFlyAlphabet()
    with tempfile.NamedTemporaryFile("w", suffix=".mata") as extra:
        if complete:
            extra.write(ALWAYS_TRUE)
            extra.flush()
            files.append(extra.name)
        seconds, automata = timed(parser.from_mata, files, alphabet)
    return Inputs(automata[: len(paths)], alphabet, seconds)


def prepare(instance: Row, root: Path) -> tuple[emp.Program, Inputs]:
    paths = tuple(root / name for name in instance["inputs"].split())
    program = emp.parse((root / instance["program"]).read_text(encoding="utf-8-sig"), len(paths))
    return program, load(paths, complete=program.uses("complement") and has_bit_vectors(paths[0]))


def runner(
    program: emp.Program, inputs: Inputs, *, reduce: bool = False, clocked: bool = False
) -> Callable[[], tuple[float, Any]]:
    """A function that times one run. Inputs that the run consumes are copied off the clock."""
    scope: dict[str, Any] = {"nfa": nfa, "alphabet": inputs.alphabet, "clock": perf_counter}
    exec(program.source(reduce=reduce, clocked=clocked), scope)  # noqa: S102 - emp's own code
    run, consumed = scope["run"], program.consumed_inputs()
    return lambda: timed(
        run, *[a.deepcopy() if at in consumed else a for at, a in enumerate(inputs.automata)]
    )


def minimal_dfa(automaton: Any) -> Any:
    return nfa.minimize(nfa.determinize(automaton.deepcopy().trim()).trim(), HOPCROFT)


def instance_steps(instance: Row, settings: Settings) -> Steps:
    program, inputs = prepare(instance, settings.root)
    plain = runner(program, inputs, reduce=settings.reduce)
    clocked = runner(program, inputs, reduce=settings.reduce, clocked=True)
    yield {"load_ms": milliseconds(inputs.seconds)}, settings.timeout

    # Reading the clock between operations is nothing to a long run, and too much for a short one.
    seconds, (answer, operand, spent) = clocked()
    if seconds < REPEAT_UNDER_SECONDS:
        seconds = best_of(plain)[0]
        if settings.per_operation:
            spent = clocked()[1][2]
    totals: defaultdict[str, float] = defaultdict(float)
    for operation, part in spent:
        totals[operation] += part
    cells = {f"{operation}_spent": milliseconds(total) for operation, total in totals.items()}
    cells |= {"answer": str(answer).lower(), "ops_ms": milliseconds(seconds)}
    yield cells | {"states": str(operand.num_of_states())}, settings.timeout

    if settings.min_dfa:
        yield {"min_dfa": str(minimal_dfa(operand).num_of_states())}, UNTIMED_SECONDS

    if settings.then_reduce:
        del operand
        reducing = runner(program, inputs, reduce=True)
        yield {}, settings.then_reduce
        seconds, (answer, *_) = best_of(reducing)
        cells = {"reduced_answer": str(answer).lower(), "reduced_ms": milliseconds(seconds)}
        yield cells, UNTIMED_SECONDS


def measure(instance: Row, settings: Settings) -> Measured:
    cells, ending = run_fresh(instance_steps, instance, settings)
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


def is_wrong(instance: Row, row: Row) -> bool:
    return {instance["expected"], row["answer"]} == {"true", "false"}


def main() -> int:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("suite", type=Path, metavar="SUITE.tsv")
    arguments.add_argument("--root", type=Path, required=True, help="where the suite's paths start")
    arguments.add_argument("--mode", choices=["eager", "reduce"], default="eager")
    tables.add_selection(arguments)
    arguments.add_argument("--solved", action="store_true", help="only rows with a libmata_ms")
    arguments.add_argument("--timeout", type=float, default=10.0, metavar="SECONDS")
    arguments.add_argument("--min-dfa", action="store_true", help="count minimal DFA states")
    arguments.add_argument("--operations", type=Path, metavar="FILE", help="per-operation times")
    options = arguments.parse_args()
    settings = Settings(
        options.root,
        options.timeout,
        reduce=options.mode == "reduce",
        min_dfa=options.min_dfa,
        per_operation=options.operations is not None,
    )
    try:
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
