"""Seeded scripts over the whole fragment: mata has to agree with z3 and cvc5 wherever they answer.

A script on which only one of the two differs from mata, and the other agrees, is counted apart.
So is one of word equations that mata leaves unknown.
"""

import argparse
import collections
import random
import subprocess
import sys
from pathlib import Path

from peers import ANSWERS, PEERS
from worker import Worker

CHARACTERS = [*"aaaabbbc0", '""', r"\u{0}", r"\u{d7ff}", r"\ud800", r"\u{e000}", r"\u{2ffff}"]
# A capital stands for a term: Formula, Text, Word, Regex, Length, Number, Character or Index.
LEAVES = {
    "F": ["p", "q", "(str.in_re T R)", "(= T W)", "(< L N)"],
    "T": ["x", "x", "y", "z"],
    "R": ["(str.to_re W)"] * 3 + ["(re.range C C)", "re.allchar", "re.all", "re.none", "r"],
    "L": ["(str.len T)"],
}
BRANCHES = {
    "F": [
        *["(str.in_re T R)"] * 8,
        *[f"({name} F F)" for name in ["and", "or", "or", "xor", "=>", "="]],
        *[f"({name} L N)" for name in ["=", "distinct", "<", "<=", ">", ">="]],
        *[
            f"({name} {sides})"
            for name in ["=", "str.prefixof", "str.suffixof", "str.contains", "str.<", "str.<="]
            for sides in ["T W", "W T"]
        ],
        *["(not F)"] * 4,
        *["(ite F F F)", "(= R R)", "(str.in_re W R)", "(str.is_digit T)", "(within T R)"],
        *["(let ((p F) (q p)) F)", "(let ((y T)) F)", "(let ((r R)) F)"],
    ],
    "T": [
        *LEAVES["T"] * 3,
        *["(str.++ T T)", "(str.++ T W)", "(str.++ W T W)", "(ite F T W)"],
        *["(str.replace T W W)", "(str.replace_all T W W)"],
        *["(str.replace_re T R W)", "(str.replace_re_all T R W)"],
    ],
    "R": [
        *LEAVES["R"],
        *[f"({name} R R)" for name in ["re.++", "re.++", "re.union", "re.inter", "re.diff"]],
        *[f"({name} R)" for name in ["re.*", "re.+", "re.opt", "re.comp"]],
        *["((_ re.loop I I) R)", "((_ re.^ I) R)", "(re.++ R R R)"],
    ],
    "L": [*LEAVES["L"] * 4, "(+ L N)", "(- N L)", "(* N L)", "(ite F L N)"],
}
# The same with integers, where an Expression is linear and a Divisor is not zero.
ARITHMETIC = {
    "F": [
        *[f"({name} F F)" for name in ["and", "and", "or", "or", "xor", "=>", "="]],
        *[f"({name} E E)" for name in ["=", "=", "distinct", "<", "<=", ">", ">="]],
        *[f"({name} ({it}) F)" for name in ["forall", "exists"] for it in ["(i int)", "(j int)"]],
        *["(forall ((k int) (p bool)) F)", "(exists ((j int) (k int)) F)", "(exists ((q bool)) F)"],
        *["(not F)", "(ite F F F)", "(let ((i E) (j E)) F)", "(<= E E E)", "(between E E)"],
    ],
    "E": [
        *["i", "j", "k", "N", "(* D i)", "(* D j)", "(+ E E)", "(+ E E N)", "(- E E)", "(- E)"],
        *["(* D E)", "(div E D)", "(mod E D)", "(abs E)", "(ite F E E)"],
    ],
}
ARITHMETIC_LEAVES = {"F": ["p", "q", "(< E E)", "(= E E)", "(<= E N)"], "E": [*"ijkN"]}
DIVISORS = ["2", "2", "3", "4", "5", "7", "12", "(- 2)", "(- 3)"]
COMPARISONS = ["=", "=", "=", "distinct", "str.prefixof", "str.suffixof", "str.contains"]
# Any strings are compared, and an Expression may be a position in one.
EQUATIONS = {
    "F": [
        *[f"({name} T T)" for name in [*COMPARISONS, *COMPARISONS, "str.<", "str.<="]],
        *[f"({name} E E)" for name in ["=", "=", "distinct", "<", "<="]],
        *[f"({name} F F)" for name in ["and", "or", "=>"]],
        *["(str.in_re T R)", "(not F)"] * 5,
    ],
    "T": [
        *"xxyyzWW",
        *["(str.++ T T)", "(str.++ T T)", "(str.++ T W T)", "(ite F T T)", "(str.from_code E)"],
        *["(str.at T E)", "(str.substr T E E)", "(str.replace T T T)", "(str.replace T W W)"],
    ],
    "E": [
        *"ijNN",
        *["(str.len T)", "(str.len T)", "(+ E E)", "(- E E)", "(str.to_code T)", "97"],
        *["(str.indexof T T E)", "(str.indexof T W 0)"],
    ],
    "R": BRANCHES["R"],
}
EQUATION_LEAVES = {**LEAVES, "F": ["p", "(= T T)", "(< E E)"], "T": [*"xxyyzW"], "E": [*"ijNN"]}
# The whole theory. A Bound text may have the string of a quantifier, which is only in memberships.
WHOLE = {
    "F": [*EQUATIONS["F"], *["(forall ((w string)) B)", "(exists ((w string)) B)"] * 2],
    "B": ["(and B B)", "(or B B)", "(=> B B)", "(not B)", *["(str.in_re V R)"] * 3],
    "V": ["w", "w", "(str.++ w W)", "(str.++ x w)", "(str.++ w W y)"],
    "T": [
        *EQUATIONS["T"],
        *["(str.from_int E)", "(str.from_int E)", "(str.replace_all T T T)"],
        *["(str.replace_all T W W)", "(str.replace_re T R T)", "(str.replace_re_all T R W)"],
    ],
    "E": [*EQUATIONS["E"], "(str.to_int T)", "(str.to_int T)", "(* D E)", "(mod E D)", "10"],
    "R": [*BRANCHES["R"], '(re.+ (re.range "0" "9"))'],
}
WHOLE_LEAVES = {**EQUATION_LEAVES, "B": ["(str.in_re V R)"], "V": ["w"]}
GRAMMARS = {
    "whole": (WHOLE_LEAVES, WHOLE),
    "equations": (EQUATION_LEAVES, EQUATIONS),
    "strings": (LEAVES, BRANCHES),
    "arithmetic": (ARITHMETIC_LEAVES, ARITHMETIC),
    "lengths": (
        {**LEAVES, "L": ["(str.len T)", "(str.len T)", "i"]},
        {
            **BRANCHES,
            "F": [*BRANCHES["F"], *["(= L L)", "(< L L)", "(exists ((j int)) (= L (* D j)))"] * 12],
            "T": [*LEAVES["T"] * 3, "(str.++ T T)", "(str.++ W T W)", "(ite F T W)"],
            "L": [*BRANCHES["L"], "i", "(+ L L)", "(mod L D)", "(div L D)"],
        },
    ),
}
HEAD = """(set-logic ALL)
(declare-const x String) (declare-fun y () String) (declare-const z String)
(declare-const p Bool) (declare-const q Bool)
(declare-const i Int) (declare-const j Int) (declare-const k Int)
(define-fun between ((m Int) (n Int)) Bool (exists ((h Int)) (and (< m (* 3 h)) (< (* 2 h) n))))
(define-fun r () RegLan (re.+ (re.range "a" "b")))
(define-fun within ((w String) (s RegLan)) Bool (str.in_re w (re.++ re.all s re.all)))
"""


def term(kind: str, depth: int, rng: random.Random, theory: str) -> str:
    leaves, branches = GRAMMARS[theory]
    if kind == "D":
        return rng.choice(DIVISORS)
    if kind in "WC":
        characters = [*CHARACTERS, *"0119"] if theory == "whole" else CHARACTERS
        letters = rng.choices(characters, k=1 if kind == "C" else rng.randrange(4))
        return '"' + "".join(letters) + '"'
    if kind in "NI":
        return "(- 1)" if kind == "N" and rng.random() < 0.1 else str(rng.randrange(5))
    if kind not in leaves:
        return kind
    shape = rng.choice((branches if depth > 0 else leaves)[kind])
    text = "".join(term(part, depth - 1, rng, theory) for part in shape)
    for sort in ["Int", "Bool", "String"]:
        text = text.replace(f" {sort.lower()})", f" {sort})")
    return text


def script_of(seed: int, theory: str) -> str:
    rng = random.Random(seed)
    formulas = [term("F", rng.randint(1, 4), rng, theory) for _ in range(rng.randint(1, 4))]
    definition = term("T", 2, rng, theory)
    if theory != "arithmetic" and "z" not in definition and "exists" not in definition:
        formulas.append(f"(= z {definition})")
    return HEAD + "".join(f"(assert {it})\n" for it in formulas) + "(check-sat)\n"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--mata", type=Path, default=Path("target/release/mata"))
    parser.add_argument("--theory", choices=GRAMMARS, default="strings")
    parser.add_argument("--rounds", type=int, default=1000)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--timeout", type=float, default=0.5, help="seconds for a peer")
    parser.add_argument("--mata-timeout", default="10", help="seconds for a command")
    args, worker = parser.parse_args(), Worker()
    command = [args.mata, "solve", "--timeout", args.mata_timeout]
    counts: collections.Counter[str] = collections.Counter()
    for seed in range(args.seed, args.seed + args.rounds):
        script = script_of(seed, args.theory)
        run = subprocess.run(command, input=script, capture_output=True, text=True, check=False)
        ours = run.stdout.strip()
        theirs = {peer: worker.ask(peer, script, args.timeout)[0] for peer in PEERS}
        counts[f"mata {ours}"] += 1
        counts.update(f"{peer} agrees" for peer in PEERS if theirs[peer] == ours)
        may_give_up = args.theory in ("equations", "whole") and "fault" not in run.stderr
        if ours == "unknown" and may_give_up:
            counts["only a peer answers"] += any(it in ANSWERS for it in theirs.values())
        elif ours not in ANSWERS or any(it in ANSWERS and it != ours for it in theirs.values()):
            counts["the peers disagree" if ours in theirs.values() else "different"] += 1
            print(f"seed {seed}: mata {ours} {run.stderr}{theirs}\n{script.removeprefix(HEAD)}")
    print(dict(sorted(counts.items())))
    return int(counts["different"] > 0)


if __name__ == "__main__":
    sys.exit(main())
