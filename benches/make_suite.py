#!/usr/bin/env python3
"""Writes suite.tsv, unary.tsv, patterns.re2 and programs/ into nfa-bench's benchmarks/ folder.

The instances follow from the names of the files. Their answers are `?`, except where a name
gives it; compare.py checks the two libraries against each other.
"""

import argparse
import math
import random
import re
import sys
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

import tables
from tables import Row, natural

EMAIL_INSTANCES = 500
DOUBLINGS = 10
PROGRAMS = {
    "inclusion": ["load_automaton small", "load_automaton large", "incl small large"],
    "complement": ["load_automaton a", "b = (compl a)", "is_empty b"],
    "intersection": ["load_automata", "all = (interall)", "is_empty all"],
    "union": ["load_automata", "any = (unionall)", "is_empty any"],
    "difference": [
        *(f"load_automaton {name}" for name in "ab"),
        "not_b = (compl b)",
        "rest = (inter a not_b)",
        "is_empty rest",
    ],
    "doubling": [
        "load_automaton x1",
        *(f"x{2 << n} = (concat x{1 << n} x{1 << n})" for n in range(DOUBLINGS)),
        f"is_empty x{1 << DOUBLINGS}",
    ],
    "filters": [
        *(f"load_automaton {name}" for name in "abcde"),
        "caught = (inter a b c d)",
        "incl caught e",
    ],
}
SIDE = r"-[lr]hs"
NUMBERED = r"-aut\d+"
# A family, its program, its folder, and the suffix that tells one instance's files apart.
LAYOUT = [
    ("armc-incl", "inclusion", "automata_inclusion", SIDE),
    ("b-smt", None, "bool_comb/ere", NUMBERED),
    ("lia-explicit", "complement", "presburger-explicit/complement", ""),
    ("lia-symbolic", "complement", "presburger/complement", ""),
    ("noodler-compl", "complement", "z3-noodler/automatark/complement", ""),
    ("noodler-compl", "complement", "z3-noodler/automatark/complement-big", ""),
    ("noodler-conc", "doubling", "z3-noodler/automatark/complement", ""),
    ("noodler-inter", "intersection", "z3-noodler/automatark/intersection", r"-\d+"),
    ("param-inter", "intersection", "bool_comb/cox", SIDE),
    ("param-inter", "intersection", "bool_comb/intersect", NUMBERED),
    ("param-union", "union", "bool_comb/cox", SIDE),
    ("param-union", "union", "bool_comb/intersect", NUMBERED),
    ("param-diff", "difference", "bool_comb/cox", SIDE),
]
# A folder, and the files of it from which the unary table takes an even sample of so many.
UNARY_LAYOUT = [
    ("automata_inclusion", "*-rhs.mata", 40),
    ("regexps", "*.mata", 120),
    ("ws1s", "*.mata", 80),
    ("z3-noodler/automatark/univ", "*.mata", 80),
]


def files(root: Path, folder: str, pattern: str = "*.mata") -> list[str]:
    found = (path.relative_to(root).as_posix() for path in (root / folder).rglob(pattern))
    return sorted(found, key=natural)


def instance(family: str, name: str, program: str, inputs: list[str]) -> Row:
    answer = re.match(r"(true|false)-", name) if family == "armc-incl" else None
    cells = (family, name, program, " ".join(inputs), answer[1] if answer else "?")
    return dict(zip(tables.SUITE_COLUMNS, cells, strict=False))


def instances(root: Path) -> Iterator[Row]:
    for family, program, folder, suffix in LAYOUT:
        groups: defaultdict[str, list[str]] = defaultdict(list)
        for file in files(root, folder):
            if match := re.fullmatch(rf"(.*){suffix}\.mata", file):
                groups[match[1]].append(file)
        for stem, inputs in groups.items():
            name = ("big-" if folder.endswith("-big") else "") + Path(stem).name
            if program is None:
                if (root / f"{stem}-program.emp").exists():
                    yield instance(family, name, f"{stem}-program.emp", inputs)
            elif family != "param-diff" or name.startswith("diff_"):
                yield instance(family, name, f"programs/{program}.emp", inputs)


def email_instances(root: Path) -> Iterator[Row]:
    """A seeded choice of five filters at a time."""
    filters = files(root, "email_filter", "aut*.mata")
    generator = random.Random(0)
    chosen: set[tuple[int, ...]] = set()
    while len(chosen) < min(EMAIL_INSTANCES, math.comb(len(filters), 5)):
        chosen.add(tuple(sorted(generator.sample(range(len(filters)), 5))))
    for numbers in sorted(chosen):
        inputs = [filters[number] for number in numbers]
        name = "-".join(Path(file).stem.removeprefix("aut") for file in inputs)
        yield instance("email-filter", name, "programs/filters.emp", inputs)


def unary_rows(root: Path) -> Iterator[Row]:
    for folder, pattern, count in UNARY_LAYOUT:
        found = files(root, folder, pattern)
        yield from ({"file": file} for file in found[:: math.ceil(len(found) / count) or 1])


def patterns(root: Path) -> bytes:
    """The patterns that the automata under regexps/ were made from."""
    texts = ((root / file).read_bytes() for file in files(root, "regexps"))
    found = (re.search(rb"^# regex: ?([^\r\n]+)", text, re.MULTILINE) for text in texts)
    return b"".join(match[1] + b"\n" for match in found if match)


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("root", type=Path, metavar="BENCHMARKS")
    root = arguments.parse_args().root
    programs = {root / "programs" / f"{name}.emp": lines for name, lines in PROGRAMS.items()}
    for path in [root / "suite.tsv", root / "unary.tsv", root / "patterns.re2", *programs]:
        if path.exists():
            arguments.error(f"{path} exists; remove it to have it written again")
    suite = sorted([*instances(root), *email_instances(root)], key=lambda row: row["family"])
    if not suite:
        arguments.error(f"{root} has no automata in the layout of nfa-bench's benchmarks/ folder")

    (root / "programs").mkdir(exist_ok=True)
    for path, lines in programs.items():
        path.write_text("".join(f"{line}\n" for line in lines))
    tables.write(root / "suite.tsv", tables.SUITE_COLUMNS, suite)
    tables.write(root / "unary.tsv", tables.UNARY_COLUMNS, unary_rows(root))
    (root / "patterns.re2").write_bytes(patterns(root))
    print(f"{root / 'suite.tsv'}: {len(suite)} instances", file=sys.stderr)


if __name__ == "__main__":
    main()
