"""Commands that are wrong in one way each, or that only some solver knows.

Where z3 or cvc5 takes one, mata has to take it too, or else answer `unknown` after it. Only what
both refuse may leave the answer `sat`.
"""

import argparse
import collections
import itertools
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from worker import Worker

PRELUDE = """(set-logic ALL) (declare-const x String) (declare-const n Int) (declare-const p Bool)
(declare-fun f (Int Int) Int) (define-fun g ((a Int) (b Bool)) Bool b)"""
FUNCTIONS = """not and or xor => implies iff = distinct ite if + - * div mod abs <= < >= > str.++
str.len str.< str.<= str.at str.substr str.prefixof str.suffixof str.contains str.indexof
str.replace str.replace_all str.replace_re str.replace_re_all str.is_digit str.to_code str.from_code
str.to_int str.from_int str.in_re str.to_re re.range re.++ re.union re.inter re.diff re.comp
re.complement re.* re.+ re.opt re.loop re.all true seq.len seq.++ f g n"""
INDEXED = ["(_ re.loop 1 2)", "(_ re.loop 1)", "(_ re.^ 2)", "(_ divisible 2)"]
ARGUMENTS = ["x", "n", "p", "re.allchar"]
TERMS = """n | p p | (let () p) | (let ((a 1) (a 2)) p) | (forall () p) | (forall ((a Int)) a)
| (exists ((a Int) (a Int)) p) | (! p :named n) | (! p :named 1) | (= f f) | (= (as n String) x)
| (= ((as f Int) 1 2) n) | (select (lambda ((a Int)) (not a a)) 1) | """
OTHERS = """declare-const n Int | declare-const n String | declare-fun f (Int) Int | declare-const y
| declare-const 1 Int | declare-fun f (Int Int) Int | define-fun n () Int 1 | define-fun g () Bool p
| define-fun h () Int p | define-fun not ((a Int)) Int a | declare-const true Bool | minimize n
| declare-const y Int Int | declare-const y Int :fresh | assert-soft p | pop 1"""


def commands() -> Iterator[str]:
    yield from (f"(assert {it.strip()})" for it in TERMS.split("|"))
    yield from (f"({it.strip()})" for it in OTHERS.split("|"))
    for function in FUNCTIONS.split() + INDEXED:
        for count in range(5):
            tuples = itertools.product(ARGUMENTS, repeat=count)
            # Four arguments are too many for most, so those are only tried alike.
            for arguments in tuples if count < 4 else ((it,) * count for it in ARGUMENTS):
                yield f"(assert (let ((t ({function} {' '.join(arguments)}))) true))"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--mata", type=Path, default=Path("target/release/mata"))
    args, worker = parser.parse_args(), Worker()
    counts: collections.Counter[str] = collections.Counter()
    for command in commands():
        script = f"{PRELUDE} {command}"
        ours = subprocess.run(
            [args.mata, "solve"],
            input=f"{script} (check-sat)",
            capture_output=True,
            text=True,
            check=False,
        ).stdout.splitlines()
        if not ours[0].startswith("(error"):
            counts["taken"] += 1
        elif ours[-1] == "unknown":
            counts["unknown after it"] += 1
        elif all("(error" in worker.ask(it, script, 10)[0] for it in ["z3", "cvc5"]):
            counts["refused by all"] += 1
        else:
            counts["wrong"] += 1
            print(f"a peer takes {command}: {ours[0]}")
    print(dict(sorted(counts.items())))
    return int(counts["wrong"] > 0)


if __name__ == "__main__":
    sys.exit(main())
