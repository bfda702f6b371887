"""Has z3 confirm mata's models on a sample of a table, and on all scripts whose answer is `?`."""

import argparse
import csv
import random
import re
import subprocess
import sys
from pathlib import Path

from peers import script_of
from worker import Worker

Row = dict[str, str]


def confirmation(args: argparse.Namespace, row: Row, worker: Worker) -> str:
    """mata's answer, and z3's once the constants are defined as in mata's model."""
    script = script_of(args.root / row["file"]).partition("(check-sat)")[0] + "(check-sat)\n"
    command, asking = [args.binaries / "mata", "solve"], script + "(get-model)"
    printed = subprocess.run(command, input=asking, capture_output=True, text=True, check=False)
    answer, *model = printed.stdout.splitlines()
    for line in model:
        if defined := re.match(r"  \(define-fun (\S+) \(\) (String|Int|Bool) ", line):
            declared = rf"\(declare-(const|fun) {re.escape(defined[1])} (\(\) )?\w+\)"
            script, count = re.subn(declared, line.replace("\\", r"\\"), script)
            if count != 1:
                raise ValueError(f"{row['file']}: no declaration for {line}")
    return f"mata {answer}, z3 {worker.ask('z3', script, 10 * args.timeout)[0]}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", type=Path)
    parser.add_argument("--root", type=Path, required=True)
    parser.add_argument("--binaries", type=Path, default=Path("target/release"))
    parser.add_argument("--sample", type=int, default=1000)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--timeout", type=float, default=2, help="seconds for a peer")
    args, worker = parser.parse_args(), Worker()
    rows = list(csv.DictReader(args.table.read_text().splitlines(), delimiter="\t"))
    sample = random.Random(args.seed).sample(rows, args.sample)
    is_refuted = False
    for expected, pool in [("sat", sample), ("?", rows)]:
        found = [confirmation(args, it, worker) for it in pool if it["expected"] == expected]
        print(f"expected {expected}:", {it: found.count(it) for it in sorted(set(found))})
        is_refuted |= bool({"mata sat, z3 unsat", "mata unsat, z3 sat"} & set(found))
    return int(is_refuted)


if __name__ == "__main__":
    sys.exit(main())
