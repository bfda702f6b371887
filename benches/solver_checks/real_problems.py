"""Times mata beside z3 and cvc5 on a sample of a table of scripts, and has z3 confirm its models.

The three take turns, 100 problems at a time. Each time is of one run, from text to answer, and a
ratio is over the problems that the peer solves. Rows whose answer is `?` are always confirmed.
"""

import argparse
import csv
import random
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from peers import ANSWERS, PEERS
from worker import Worker

BATCH = 100
Row = dict[str, str]


def our_times(binaries: Path, root: Path, rows: list[Row]) -> list[Row]:
    with tempfile.NamedTemporaryFile("w", suffix=".tsv") as table:
        table.write(
            "file\texpected\n" + "".join(f"{it['file']}\t{it['expected']}\n" for it in rows)
        )
        table.flush()
        command = [str(binaries / "mata-bench"), "solve", table.name, "--root", str(root)]
        printed = subprocess.check_output([*command, "--in-process", "--strict"], text=True)
    return list(csv.DictReader(printed.splitlines(), delimiter="\t"))


def script_of(path: Path) -> str:
    """Without its `:status`, which is often wrong, and which the peers hold themselves to."""
    return re.sub(r"\(set-info :status \w+\)", "", path.read_text())


def compare(args: argparse.Namespace, rows: list[Row], worker: Worker) -> None:
    solved: dict[str, list[tuple[float, float]]] = {peer: [] for peer in PEERS}
    for start in range(0, len(rows), BATCH):
        for ours in our_times(args.binaries, args.root, rows[start : start + BATCH]):
            for peer in PEERS:
                answer, taken = worker.ask(peer, script_of(args.root / ours["file"]), args.timeout)
                if answer == ours["answer"]:
                    solved[peer].append((taken * 1000, float(ours["ms"])))
                elif answer in ANSWERS:
                    print(f"{ours['file']}: {peer} says {answer}")
    for peer, times in solved.items():
        theirs, own = (sum(it) for it in zip(*times, strict=True))
        median = sorted(left / right for left, right in times)[len(times) // 2]
        print(
            f"{peer} solves {len(times)} of {len(rows)} in {theirs:.0f} ms, and mata those in "
            f"{own:.1f} ms: {theirs / own:.0f} times less, and {median:.0f} at the median"
        )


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
    compare(args, sample, worker)
    is_refuted = False
    for expected, pool in [("sat", sample), ("?", rows)]:
        found = [confirmation(args, it, worker) for it in pool if it["expected"] == expected]
        print(f"expected {expected}:", {it: found.count(it) for it in sorted(set(found))})
        is_refuted |= bool({"mata sat, z3 unsat", "mata unsat, z3 sat"} & set(found))
    return int(is_refuted)


if __name__ == "__main__":
    sys.exit(main())
