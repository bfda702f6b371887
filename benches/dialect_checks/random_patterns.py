"""Compares seeded patterns with each engine: well-formed, soups of tokens, and written by mata."""

import argparse
import random
import re
from collections import Counter

from engines import ENGINES, Dialect, Regex
from sampling import compare, report

import mata

PIECES = r"""
a b a b k s i é 😀 \ud83d \ude00 . . \n \r \d \D \w \W \s \S \v [ab] [^a] [a-z] [^\W\d] [\s\S] [^\n]

^ $ ^ $ \b \B \A \Z \z

( (?: (?: (?= (?! (?<= (?<! (?> (?i: (?m: (?s: (?-i:

* + ? {2} {1,} {0,2} {1,3} {,2}

) ) ) ) ) | | [ [ [ [^ ] ] ] ] - - { } , 0 1 7 8 \ \ \ \ : # x u c e Q E N R h H V K G & ~
\Q \E \x4 \x41 \x{41} \u0041 \u{41} \U00000041 \101 \0 \o{101} \cA \N{U+41} \N{hyphen-minus}
\pL \p{Lu} \P{Ll} \p{^Lu} \p{Hebrew} \p{sc=Latin} \p{Xwd} [:alpha:] [:^upper:] [[:<:]]
(?i) (?m) (?s) (?x) (?x) (?xx) (?a) (?U) (?^) (?a: (?x: (?# (?| (?<n> (?P<m> (?'o' (*F) (*UCP)
(?^x) (?xxx) \p{Common} \k \1 \c \-
"""
ATOMS, ANCHORS, GROUPS, REPEATS, _ = (kind.split() for kind in PIECES.split("\n\n"))
TOKENS = [*PIECES.split(), *" \n\t"]
# A negated class before a named one, with which PCRE2 10.42 loses the characters above U+00FF.
PCRE_FAULT = re.compile(r"(\\[DSW]|\[:\^).*\[:[a-z]", re.DOTALL)


def well_formed(rng: random.Random, size: int) -> str:
    if size <= 1:
        return rng.choice(ANCHORS if rng.random() < 0.15 else ATOMS)
    kind, split = rng.random(), rng.randrange(1, size)
    if kind < 0.55:
        joint = "|" if kind < 0.12 else ""
        return well_formed(rng, split) + joint + well_formed(rng, size - split)
    if kind < 0.75:
        return f"{rng.choice(GROUPS)}{well_formed(rng, size - 1)})"
    item = rng.choice(ATOMS) if size == 2 else f"(?:{well_formed(rng, size - 1)})"
    return item + rng.choice(REPEATS) + rng.choice(["", "", "", "?", "+"])


def check(regex: Regex, rng: random.Random, tally: Counter[str]) -> None:
    try:
        pattern = regex.pattern()
        language = pattern.to_language(timeout=10)
    except mata.RegexError as error:
        if regex.answers([]) is None:
            tally["refused by both"] += 1
        elif "is not supported" in str(error) or "in byte mode" in str(error):
            tally["not supported"] += 1
        else:
            tally["WRONG"] += 1
            print(f"only the engine reads {regex}: {error}")
        return
    if regex.dialect == "pcre" and not regex.is_bytes and PCRE_FAULT.search(regex.text):
        tally["left out for a fault of the engine"] += 1
    else:
        compare(regex, language, rng, tally, pattern, count=6)


def check_written(dialect: Dialect, rng: random.Random, tally: Counter[str]) -> None:
    is_bytes = not dialect.startswith("js") and rng.random() < 0.2
    source = Regex(rng.choice(list(ENGINES)), random_text(rng), is_bytes=is_bytes)
    try:
        language = source.pattern().to_language(max_states=40)
        written = language.to_regex(dialect=dialect, max_memory=1 << 22)
    except mata.MataError:
        return
    if len(written) < 20_000:
        compare(Regex(dialect, written, is_bytes=is_bytes), language, rng, tally, count=4)
        tally["WRONG"] += tally.pop("refused by the engine alone", 0)


def random_text(rng: random.Random) -> str:
    if rng.random() < 0.5:
        return well_formed(rng, rng.randint(1, 9))
    soup = "".join(rng.choices(TOKENS, k=rng.randint(1, 5)))
    return f"[{soup}]" if rng.random() < 0.3 else soup


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=20_000, help="patterns for each dialect")
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    rng, verdicts = random.Random(arguments.seed), []
    for dialect in ENGINES:
        read: Counter[str] = Counter()
        written: Counter[str] = Counter()
        for _ in range(arguments.count):
            flags = "".join(letter for letter in "ims" if rng.random() < 0.2)
            # JavaScript has no bytes, and re2_checks has those of RE2.
            is_bytes = dialect in ("pcre", "python") and rng.random() < 0.3
            check(Regex(dialect, random_text(rng), flags, rng.random() < 0.5, is_bytes), rng, read)
            if rng.random() < 0.4:
                check_written(dialect, rng, written)
        verdicts += [report(f"read in {dialect}", read), report(f"written in {dialect}", written)]
    raise SystemExit(not all(verdicts))


if __name__ == "__main__":
    main()
