"""Writes seeded QF_LIA problems of the kinds that a new user tries, with z3's answers and times.

Problems with an even number are loose, and likely to be sat. The others are tight, and likely to be
unsat. The table has what z3 says.
"""

import argparse
import csv
from collections.abc import Iterable, Iterator
from pathlib import Path
from random import Random

from integer_numbers import NUMBERS
from integer_plans import PLANS
from integer_problem import Problem
from integer_puzzles import PUZZLES
from peers import ANSWERS, script_of
from worker import Worker

KINDS = {it.__name__: it for it in [*PUZZLES, *PLANS, *NUMBERS]}
FIRST_CALL = "(declare-const x Int) (assert (< 0 (* 2 x) 5)) (check-sat)"


def write_problems(root: Path, kinds: Iterable[str], seed: int, each: int) -> Iterator[str]:
    """Yields the name of each file once it is written."""
    for kind in kinds:
        (root / kind).mkdir(parents=True, exist_ok=True)
        for number in range(each):
            problem, file = Problem(), f"{kind}/{number}.smt2"
            KINDS[kind](problem, Random(f"{seed} {file}"), number % 2 == 0)
            (root / file).write_text(problem.script())
            yield file


def timed(root: Path, files: Iterable[str], seconds: float) -> Iterator[str]:
    """A line for each file, with z3's answer or `?`, and its milliseconds."""
    worker, is_warm = Worker(), False
    for file in files:
        # A process is slower on its first call, and one that overran its limit has been replaced.
        if not is_warm:
            worker.ask("z3", FIRST_CALL, 10)
        answer, taken = worker.ask("z3", script_of(root / file), seconds)
        is_warm = answer in ANSWERS
        yield f"{file}\t{answer if answer in ANSWERS else '?'}\t{1000 * taken:.2f}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    mode = parser.add_mutually_exclusive_group(required=True)
    mode.add_argument("out", type=Path, nargs="?", metavar="OUT_DIR")
    mode.add_argument("--time", type=Path, metavar="TABLE", help="only time z3 on its files")
    parser.add_argument("--root", type=Path, help="of the files of TABLE; by default its folder")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--each", type=int, default=4, help="problems of each kind")
    parser.add_argument("--kind", choices=KINDS, action="append", help="only these kinds")
    parser.add_argument("--timeout", type=float, default=10, help="seconds for z3")
    args = parser.parse_args()
    if args.time:
        rows = csv.DictReader(args.time.read_text().splitlines(), delimiter="\t")
        for line in timed(args.root or args.time.parent, (it["file"] for it in rows), args.timeout):
            print(line, flush=True)
        return
    files = write_problems(args.out, args.kind or KINDS, args.seed, args.each)
    lines = ["file\texpected\tz3_ms", *timed(args.out, files, args.timeout)]
    (args.out / "kinds.tsv").write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    main()
