"""Times `mata solve` beside its peers on a table of problems, and prints a row for each family.

The peer of a MONA program is `mona`, and both are timed as commands. Those of a script are z3 and
cvc5, which are timed in a process that is already running. They take turns on each problem. A time
is the sum over a family, where a problem that is not solved counts as the whole limit.
"""

import argparse
import csv
import re
import resource
import subprocess
import sys
import time
from collections import defaultdict
from pathlib import Path

from peers import PEERS
from real_problems import script_of
from worker import Worker

MEMORY = 4 << 30
ANSWERS = ("valid", "sat", "unsat")


def run(command: list[str], seconds: float) -> tuple[str, float]:
    def limit() -> None:
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))

    start = time.perf_counter()
    try:
        done = subprocess.run(
            command, capture_output=True, text=True, timeout=seconds, preexec_fn=limit, check=False
        )
    except subprocess.TimeoutExpired:
        return "", seconds
    return done.stdout if done.returncode == 0 else "", time.perf_counter() - start


def with_mona(path: Path, seconds: float) -> tuple[str, float]:
    output, taken = run(["mona", "-q", str(path)], seconds)
    if "satisfying example" in output:
        return "sat" if "counter-example" in output else "valid", taken
    return "unsat" if output else "", taken


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", type=Path)
    parser.add_argument("--root", type=Path, required=True)
    parser.add_argument("--mata", default="target/release/mata")
    parser.add_argument("--file", default="", help="only the paths that this regex finds")
    parser.add_argument("--over", type=float, help="only the rows whose mona_ms is over this")
    parser.add_argument("--timeout", type=float, default=10, help="seconds for each solver")
    args, worker, is_wrong = parser.parse_args(), Worker(), False
    times: dict[str, dict[str, list[float | None]]] = defaultdict(lambda: defaultdict(list))
    for row in csv.DictReader(args.table.read_text().splitlines(), delimiter="\t"):
        is_easy = args.over and (row["expected"] == "?" or float(row["mona_ms"]) <= args.over)
        if is_easy or not re.search(args.file, row["file"]):
            continue
        path = args.root / row["file"]
        output, taken = run([args.mata, "solve", str(path)], args.timeout)
        found = {"mata": (output.partition("\n")[0], taken)}
        if path.suffix == ".mona":
            found["mona"] = with_mona(path, args.timeout)
        else:
            found |= {it: worker.ask(it, script_of(path), args.timeout) for it in PEERS}
        if len({row["expected"], *(it[0] for it in found.values())}.intersection(ANSWERS)) > 1:
            is_wrong = True
            print(f"{row['file']}: expected {row['expected']}, found {found}")
        for family in (Path(row["file"]).parts[1], "~all"):
            for solver, (answer, taken) in found.items():
                times[family][solver].append(taken if answer in ANSWERS else None)
    for family, solvers in sorted(times.items()):
        cells = []
        for solver, own in solvers.items():
            total = sum(it or args.timeout for it in own)
            cells.append(f"{solver} {len(own) - own.count(None)} in {total:.2f} s")
        print(family.lstrip("~"), len(solvers["mata"]), *cells, sep=" | ")
    return int(is_wrong)


if __name__ == "__main__":
    sys.exit(main())
