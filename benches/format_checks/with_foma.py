"""Sends random acceptors and transducers from foma and HFST through mata, and back."""

import itertools
import random
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import command

# Each atom as foma and HFST write it, and as a regex does.
ATOMS = [("a", "a"), ("%0", "0"), ("1", "1"), ('" "', " "), ("é", "é"), ("?", "(?s:.)")]
PAIRS = ["a:1", "%0:0", '0:" "', "?:a", "1:?", "?:?", "[a -> %0]", "é:a"]
# No automaton names `z`.
WORDS = ["".join(it) for length in (1, 2, 3) for it in itertools.product("a01 éz", repeat=length)]


def random_regex(rng: random.Random, atoms: list[tuple[str, str]], depth: int) -> tuple[str, str]:
    if depth == 0 or rng.random() < 0.2:
        return rng.choice(atoms)
    (a, x), (b, y) = (random_regex(rng, atoms, depth - 1) for _ in range(2))
    return rng.choice(
        [(f"[{a} {b}]", x + y), (f"[{a} | {b}]", f"(?:{x}|{y})"), (f"({a})", f"(?:{x})?")]
    )


def piped(text: str, *words: object) -> bytes:
    arguments = list(map(str, words))
    return subprocess.run(arguments, input=text.encode(), capture_output=True, check=True).stdout


def compile_regex(tool: str, regex: str, att: Path) -> None:
    if tool == "foma":
        command.output("foma", "-e", f"regex {regex};", "-e", f"write att {att}", "-s")
    else:
        binary = att.with_suffix(".bin")
        binary.write_bytes(piped(regex, "hfst-regexp2fst"))
        att.write_text(command.output("hfst-fst2txt", binary))


def pairs(tool: str, att: Path) -> set[tuple[str, str]]:
    """The outputs for `WORDS` of the automaton that `tool` reads. foma looks them up for both."""
    binary = att.with_suffix(".bin")
    if tool == "hfst":
        command.output("hfst-txt2fst", att, "-o", binary)
        text = command.output("hfst-fst2txt", binary)
        att = att.with_suffix(".again")
        att.write_text(text.replace("@_SPACE_@", " "))
    command.output("foma", "-e", f"read att {att}", "-e", f"save stack {binary}", "-s")
    lines = piped("\n".join(WORDS) + "\n", "flookup", "-i", binary).decode().split("\n")
    found = (line.split("\t") for line in lines if line)
    return {(word, image) for word, image in found if image != "+?"}


def check_acceptor(mata: Path, tool: str, folder: Path, rng: random.Random) -> None:
    theirs, pattern = random_regex(rng, ATOMS, 3)
    att = folder / "a.att"
    compile_regex(tool, theirs, att)
    command.output(mata, "equiv", "--from", tool, att, "-e", pattern)
    # Without the format, it is read as well, or gets a warning.
    guessed = command.run(mata, "equiv", att, "-e", pattern)
    assert guessed.returncode == 0 or "foma" in guessed.stderr, theirs
    pattern += rng.choice(["", "[^a1]*", "[^ ]"])
    command.output(mata, "convert", "-e", pattern, "--to", tool, "-o", att)
    expected = {(word, word) for word in WORDS if re.fullmatch(pattern, word)}
    assert pairs(tool, att) == expected, pattern
    assert not command.run(mata, "equiv", att, "-e", pattern).stderr, pattern


def check_transducer(mata: Path, tool: str, folder: Path, rng: random.Random) -> None:
    theirs = random_regex(rng, [*ATOMS, *((it, "") for it in PAIRS)], 2)[0]
    att, copy, again = folder / "t.att", folder / "t.mata", folder / "again.att"
    compile_regex(tool, theirs, att)
    command.output(mata, "convert", "--from", tool, att, "-o", copy)
    command.output(mata, "convert", copy, "--to", tool, "-o", again)
    assert pairs(tool, att) == pairs(tool, again), theirs


def main() -> int:
    args = command.arguments(__doc__).parse_args()
    rng = random.Random(args.seed)
    with tempfile.TemporaryDirectory() as folder:
        for _, tool in itertools.product(range(args.rounds), ("foma", "hfst")):
            check_acceptor(args.mata, tool, Path(folder), rng)
            check_transducer(args.mata, tool, Path(folder), rng)
    print(f"{args.rounds} acceptors and as many transducers agree, for each of foma and HFST")
    return 0


if __name__ == "__main__":
    sys.exit(main())
