#!/usr/bin/env python3
"""Runs two builds of an SMT solver on equations.tsv, and prints a row for each family.

One is built on libmata, and one on this library. They start each problem together, on two cores.
"""

import argparse
import subprocess
import sys
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from time import perf_counter

import tables
from report.markdown import factor, figure, table

VERDICTS = ("sat", "unsat")
COLUMNS = ("file", "expected", "libmata", "libmata_s", "mata", "mata_s")
HEADER = (
    *("family", "problems", "solved on libmata", "on mata"),
    *("seconds on libmata, where both solve", "on mata", "speed-up"),
    *("seconds on libmata, in all", "on mata", "speed-up"),
)


@dataclass(frozen=True)
class Outcome:
    answer: str
    seconds: float


def solve(solver: Path, problem: Path, timeout: float) -> Outcome:
    start = perf_counter()
    try:
        ended = subprocess.run([solver, problem], capture_output=True, timeout=timeout, check=False)
    except subprocess.TimeoutExpired:
        return Outcome("timeout", timeout)
    lines = ended.stdout.decode(errors="replace").splitlines()
    answer = next((line for line in lines if line in (*VERDICTS, "unknown")), "error")
    return Outcome(answer, perf_counter() - start)


def summary(name: str, pairs: list[list[Outcome]]) -> list[str]:
    """The cells under HEADER."""
    cells = [name, str(len(pairs))]
    cells += [str(sum(pair[side].answer in VERDICTS for pair in pairs)) for side in (0, 1)]
    for some in ([pair for pair in pairs if all(it.answer in VERDICTS for it in pair)], pairs):
        theirs, ours = (sum(pair[side].seconds for pair in some) for side in (0, 1))
        cells += [figure(theirs), figure(ours), factor(theirs / ours) if ours else tables.MISSING]
    return cells


def main() -> int:
    arguments = argparse.ArgumentParser(description=__doc__)
    add = arguments.add_argument
    add("table", type=Path, metavar="equations.tsv")
    add("out", type=Path, help="the file for each problem's answers and times")
    add("--libmata", type=Path, required=True, metavar="SOLVER")
    add("--mata", type=Path, required=True, metavar="SOLVER")
    tables.add_selection(arguments)
    add("--timeout", type=float, default=3.0, metavar="SECONDS", help="default: 3")
    options = arguments.parse_args()
    try:
        solvers = [path.resolve(strict=True) for path in (options.libmata, options.mata)]
        problems = tables.read(options.table, COLUMNS[:2])
        named = [it | {"family": Path(it["file"]).parent.name, "id": it["file"]} for it in problems]
        problems = tables.select(named, options)
        tables.write(options.out, COLUMNS, [])
    except (OSError, tables.TableError) as error:
        arguments.error(str(error))

    families: defaultdict[str, list[list[Outcome]]] = defaultdict(list)
    contradictions = 0
    with ThreadPoolExecutor(len(solvers)) as pool:
        for problem in problems:
            file, expected = problem["file"], problem["expected"]
            run = partial(solve, problem=options.table.parent / file, timeout=options.timeout)
            theirs, ours = pair = list(pool.map(run, solvers))
            families[problem["family"]].append(pair)
            cells = [cell for it in pair for cell in (it.answer, f"{it.seconds:.4f}")]
            row = dict(zip(COLUMNS, [file, expected, *cells], strict=True))
            tables.append(options.out, COLUMNS, [row])
            if any({ours.answer, other} == set(VERDICTS) for other in (expected, theirs.answer)):
                contradictions += 1
                print(f"{file}: {ours.answer} is contradicted", file=sys.stderr)
    rows = [summary(name, pairs) for name, pairs in sorted(families.items())]
    rows.append(summary("all", [pair for pairs in families.values() for pair in pairs]))
    print(table(HEADER, rows))
    return int(contradictions > 0)


if __name__ == "__main__":
    sys.exit(main())
