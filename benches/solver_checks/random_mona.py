"""Seeded MONA programs: mata has to give the verdict and the least lengths that `mona` gives, and
`mona` has to accept mata's example.

The programs keep clear of the differences that docs/logic.md lists: `mona` runs without its
optimizer, and they have no `let0`, and no call in an `assert`.
"""

import argparse
import collections
import json
import random
import re
import subprocess
import sys
import tempfile
from pathlib import Path

# A capital stands for a term: Formula, Position, Set or Integer. So the sets are `v` and `w`.
LEAVES = {
    "F": ["a", "b", "P < P", "P in S", "P = P", "S sub S"],
    "P": ["x", "x", "y", "y", "z", "I"],
    "S": ["v", "v", "w", "w", "empty", "{I,I}"],
}
BRANCHES = {
    "F": [
        *[f"(F {it} F)" for it in ["&", "&", "|", "|", "=>", "<=>"]],
        *["F & F | F", "F => F <=> F", "~F", "~(F)", "true", "false", "empty(S)"],
        *[f"P {it} P" for it in ["=", "~=", "<", "<=", ">", ">="]],
        *["P in S", "P notin S", "S sub S", "S = S", "S ~= S"],
        *[f"({it}{rest}: F)" for it in ["ex", "all"] for rest in ["0 a", "1 x", "1 y, z", "2 v"]],
        *[f"({it}{rest} where F: F)" for it in ["ex", "all"] for rest in ["1 x", "2 w"]],
        *["(let1 x = P, y = P in F)", "(let2 v = S in F)", "restrict(F)"],
        *["near(P, P)", "holds(F, S)", "fits(P, S)", "idle(P, S)", "skip(P, F)"],
    ],
    "P": [*LEAVES["P"] * 2, "P + I", "(P - I)", "min S", "max S", "(P + I % P)", "(P - I % P)"],
    "S": [
        *LEAVES["S"] * 2,
        *["(S union S)", "(S inter S)", "(S \\ S)", "(S + I)", "(S - I)"],
        *["{P}", "{P,P}", "{P,...,P}", "pconst(I)"],
    ],
}
INTEGERS = ["0", "1", "1", "2", "3", "k"]
DEFAULTS = ["defaultwhere1(p) = p < 4;", "defaultwhere2(q) = 1 notin q;"]
PREDICATES = """pred near(var1 p, q) = p + 1 = q | q + 1 = p;
macro holds(var0 c, var2 s) = c & x in s;
pred fits(var1 p where p > 0, var2 s) = p in s | a;
pred idle(var1 p where p > 0, var2 s) = a;
macro skip(var1 p, var0 c) = b;
"""
Found = tuple[str, int | None, int | None]


def term(kind: str, depth: int, rng: random.Random) -> str:
    if kind not in LEAVES:
        return rng.choice(INTEGERS) if kind == "I" else kind
    shape = rng.choice((BRANCHES if depth > 0 else LEAVES)[kind])
    return "".join(term(part, depth - 1, rng) for part in shape)


def program_of(seed: int) -> str:
    rng = random.Random(seed)
    header = rng.choice(["ws1s;", "ws1s;", "m2l-str;"])
    lines = [header, *[it for it in DEFAULTS if header == "ws1s;" and rng.random() < 0.15]]
    restriction = rng.choice(["", "", "", " where z > x"])
    lines += [f"const k = 2; var0 a, b; var1 x, y, z{restriction}; var2 v, w;", PREDICATES]
    lines += [f"assert {term('F', 0, rng)};"] if rng.random() < 0.1 else []
    lines += [term("F", rng.randint(1, 4), rng) + ";" for _ in range(rng.randint(1, 2))]
    return "\n".join(lines) + "\n"


def with_mona(program: str, seconds: float) -> Found | None:
    """The verdict and the two lengths, unless it fails."""
    with tempfile.NamedTemporaryFile("w", suffix=".mona") as file:
        file.write(program)
        file.flush()
        command = ["timeout", str(seconds), "mona", "-q", "-o0", file.name]
        run = subprocess.run(command, capture_output=True, text=True, check=False)
    if run.returncode != 0:
        return None
    found = [re.search(rf"{it}example of least length \((\d+)", run.stdout) for it in " -"]
    example, counterexample = (int(it[1]) if it else None for it in found)
    answer = "unsat" if example is None else "valid" if counterexample is None else "sat"
    return answer, example, counterexample


def equations(values: dict[str, bool | int | list[int]]) -> str:
    def equation(name: str, value: bool | int | list[int]) -> str:
        if isinstance(value, list):
            return f"{name} = {{{','.join(map(str, value))}}};"
        return f"{name} {'<=>' if isinstance(value, bool) else '='} {str(value).lower()};"

    return " ".join(equation(*it) for it in values.items())


def outcome(program: str, args: argparse.Namespace) -> str:
    if (theirs := with_mona(program, args.timeout)) is None:
        return "mona fails"
    command = [args.mata, "solve", "--json", "--timeout", "10"]
    run = subprocess.run(command, input=program, capture_output=True, text=True, check=False)
    ours = json.loads(run.stdout)
    if "a position cannot be" in ours.get("error", ""):
        return "negative, where mona never looks"
    lengths = (ours.get(it) and ours[it]["length"] for it in ["example", "counterexample"])
    if (ours.get("answer"), *lengths) != theirs:
        return f"different: mata {ours}, mona {theirs}"
    if ours["example"]:
        fixed = with_mona(program + equations(ours["example"]["values"]), args.timeout)
        if fixed and fixed[0] == "unsat":
            return f"different: mona refutes {ours['example']}"
    return theirs[0]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--mata", type=Path, default=Path("target/release/mata"))
    parser.add_argument("--rounds", type=int, default=1000)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--timeout", type=float, default=2, help="seconds for mona")
    args = parser.parse_args()
    counts: collections.Counter[str] = collections.Counter()
    for seed in range(args.seed, args.seed + args.rounds):
        found = outcome(program := program_of(seed), args)
        counts[found.partition(":")[0]] += 1
        if found.startswith("different"):
            print(f"seed {seed}: {found}\n{program.replace(PREDICATES, '')}")
    print(dict(sorted(counts.items())))
    return int(counts["different"] > 0)


if __name__ == "__main__":
    sys.exit(main())
