"""Seeded MONA programs: mata has to give the verdict and the least lengths that `mona` gives, and
`mona` has to accept mata's example.

The programs keep clear of the differences that docs/logic.md lists. `mona` runs without its
optimizer, and gets a copy of a predicate for each call, so that no call depends on an earlier one.
There is no `let0`, the parameter of a macro has no `where`, and the variable that predicates use is
never an argument.
"""

import argparse
import collections
import itertools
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
        *["one(P, S)", "two(P, S)", "three(P, S)"] * 3,
    ],
    "P": [*LEAVES["P"] * 2, "P + I", "(P - I)", "min S", "max S", "(P + I % P)", "(P - I % P)"],
    "S": [
        *LEAVES["S"] * 2,
        *["(S union S)", "(S inter S)", "(S \\ S)", "(S + I)", "(S - I)"],
        *["{P}", "{P,P}", "{P,...,P}", "pconst(I)"],
    ],
}
INTEGERS = ["0", "1", "1", "2", "3", "k"]
DEFAULTS = [
    ["defaultwhere1(p) = p < 4;", "defaultwhere1(p) = p > 0;", "defaultwhere1(p) = p <= @g;"],
    ["defaultwhere2(q) = 1 notin q;", "defaultwhere2(q) = all1 p: p in q => p < 3;"],
]
PREDICATES = {
    "near": "pred near(var1 p, q) = p + 1 = q | q + 1 = p;",
    "holds": "macro holds(var0 c, var2 s) = c & @g in s;",
    "fits": "pred fits(var1 p where p > 0, var2 s) = p in s | a;",
    "idle": "pred idle(var1 p where p > 0, var2 s) = a;",
    "skip": "macro skip(var1 p, var0 c) = b;",
}
# Each of these three is drawn anew, and may call those before it. C is the name of one.
DRAWN = ["one", "two", "three"]
BODIES = [
    *["C(p, s)", "~C(p, s)", "C(p + 1, s)", "C(p - 1, s + 1)", "C(p, s) | C(p + 2, {1})"],
    *["ex1 r: r < p & C(r, s)", "all1 r where C(r, s): r < p", "let1 r = p + 1 in C(r, s)"],
    *["p > 0", "p in s", "empty(s)", "true", "skip(p, empty(s))", "near(p, @g + 1)"],
]
CALL = re.compile(rf"\b({'|'.join([*PREDICATES, *DRAWN])})\(")
Found = tuple[str, int | None, int | None]


def term(kind: str, depth: int, rng: random.Random) -> str:
    if kind not in LEAVES:
        return rng.choice(INTEGERS) if kind == "I" else kind
    shape = rng.choice((BRANCHES if depth > 0 else LEAVES)[kind])
    return "".join(term(part, depth - 1, rng) for part in shape)


def constant(rng: random.Random) -> str:
    """A sum of signed products and quotients."""
    signs = rng.choices(["*", "/", "* -", "/ -", "+", "-"], k=rng.randint(1, 3))
    return "24 " + " ".join(f"{it} {rng.randint(1, 3)}" for it in signs)


def predicates_of(rng: random.Random) -> dict[str, str]:
    predicates = dict(PREDICATES)
    for at, name in enumerate(DRAWN):
        body = rng.choice(BODIES).replace("C", rng.choice(["fits", *DRAWN[:at] * 3]))
        keyword = rng.choice(["pred", "pred", "macro"])
        p = "p where p > 1" if keyword == "pred" and rng.random() < 0.3 else "p"
        s = "s where 0 notin s" if keyword == "pred" and rng.random() < 0.3 else "s"
        predicates[name] = f"{keyword} {name}(var1 {p}, var2 {s}) = {body};"
    return predicates


def with_copies(text: str, predicates: dict[str, str]) -> str:
    """The definitions that `text` needs, one for each call, and then `text` with their names."""
    definitions: list[str] = []
    numbers = itertools.count()

    def copy(call: re.Match[str]) -> str:
        name = f"{call[1]}_{next(numbers)}("
        definitions.append(CALL.sub(copy, predicates[call[1]].replace(call[0], name, 1)))
        return name

    text = CALL.sub(copy, text)
    return "\n".join([*definitions, text])


def programs_of(seed: int) -> tuple[str, str]:
    """A program, and the same with copies of its predicates."""
    rng = random.Random(seed)
    header, predicates = rng.choice(["ws1s;", "m2l-str;"]), predicates_of(rng)
    defaults = [rng.choice(it) for it in DEFAULTS if header == "ws1s;" and rng.random() < 0.4]
    early = rng.randint(0, len(defaults))
    restriction = rng.choice(["", "", "", " where z > x"])
    head = [header, "var1 @g;", *defaults[:early], "const k = 2; var0 a, b;"]
    head += [f"var1 x, y, z{restriction}; var2 v, w;", *defaults[early:]]
    lines = [f"assert {term('F', rng.randint(0, 1), rng)};"] if rng.random() < 0.1 else []
    lines += [term("F", rng.randint(1, 4), rng) + ";" for _ in range(rng.randint(1, 2))]
    lines += [f"const n = {constant(rng)}; x + n = y;"] if rng.random() < 0.05 else []
    start, rest = "\n".join(head), "\n".join(lines)
    return (
        "\n".join([start, *predicates.values(), rest, ""]),
        "\n".join([start, with_copies(rest, predicates), ""]),
    )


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


def outcome(program: str, copied: str, args: argparse.Namespace) -> str:
    if (theirs := with_mona(copied, args.timeout)) is None:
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
        fixed = with_mona(copied + equations(ours["example"]["values"]), args.timeout)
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
        program, copied = programs_of(seed)
        found = outcome(program, copied, args)
        counts[found.partition(":")[0]] += 1
        if found.startswith("different"):
            print(f"seed {seed}: {found}\n{program}")
    print(dict(sorted(counts.items())))
    return int(counts["different"] > 0)


if __name__ == "__main__":
    sys.exit(main())
