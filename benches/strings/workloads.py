"""The families of jobs. Random ones are seeded."""

import string
from collections import defaultdict
from collections.abc import Iterator
from itertools import product
from pathlib import Path
from random import Random
from typing import TypeVar

from strings.jobs import EPSILON, Automaton, Edge, Job

T = TypeVar("T")

INSTANCES = Path("z3-noodler/automatark/intersection")
PRINTABLE = list(range(32, 127))
HTML = [("&", "&amp;"), ("<", "&lt;"), (">", "&gt;"), ('"', "&quot;"), ("'", "&#39;")]
STRIPPING = [("<script>", ""), ("../", ""), ("--", "-")]
# A bound on the pieces of an equation times their transitions, past which libmata takes minutes.
LARGEST_EQUATION = 5e6

Named = Iterator[tuple[str, Job]]


def letters(count: int) -> list[int]:
    return list(range(ord("a"), ord("a") + count))


def any_word(alphabet: list[int]) -> Automaton:
    return Automaton([0], [0], [(0, symbol, 0) for symbol in alphabet])


def words(*texts: str) -> Automaton:
    """One path for each text, with nothing shared."""
    automaton, start = Automaton(), 0
    for text in texts:
        automaton.initial.append(start)
        automaton.edges += [(at, ord(it), at + 1) for at, it in enumerate(text, start)]
        automaton.final.append(start + len(text))
        start += len(text) + 1
    return automaton


def trie(texts: list[str]) -> Automaton:
    prefixes = sorted({text[:end] for text in texts for end in range(len(text) + 1)})
    states = {prefix: state for state, prefix in enumerate(prefixes)}
    edges: list[Edge] = [(states[it[:-1]], ord(it[-1]), states[it]) for it in prefixes[1:]]
    return Automaton([0], [states[text] for text in texts], edges)


def random_automaton(
    rng: Random, states: int, labels: list[tuple[int, ...]], degree: int
) -> Automaton:
    """Each state has `degree` edges, one of them to the next state."""
    edges = {
        (source, *rng.choice(labels), rng.randrange(states) if nth else (source + 1) % states)
        for source in range(states)
        for nth in range(degree)
    }
    return Automaton([0], rng.sample(range(states), 1 + states // 4), sorted(edges))


def random_language(rng: Random, states: int, alphabet: list[int], degree: int) -> Automaton:
    return random_automaton(rng, states, [(it,) for it in alphabet], degree)


def one_swap(alphabet: list[int]) -> Automaton:
    """Swaps at most one pair of neighbours."""
    swap = Automaton([0], [0, 1], [(state, a, a, state) for state in (0, 1) for a in alphabet])
    unequal = [(a, b) for a, b in product(alphabet, repeat=2) if a != b]
    for middle, (a, b) in enumerate(unequal, 2):
        swap.edges += [(0, a, b, middle), (middle, b, a, 1)]
    return swap


def compositions() -> Named:
    pairs = [string.ascii_letters[at : at + 2] for at in range(0, 40, 2)]
    probe = [words("abcdcabdefba<&'GHKL", "xx../....//<scr<script>ipt>---")]
    for rules in (
        [(it, "#") for it in pairs],
        [(it, it[::-1]) for it in pairs],
        [(it, f"<{number}>") for number, it in enumerate(pairs)],
        [(it, "#") for it in pairs[:3]],
        HTML,
        STRIPPING + HTML,
    ):
        yield "chains of rules", Job("chain", PRINTABLE, rules, left=probe)
        yield "composing rules", Job("compose", PRINTABLE, rules, left=probe)
    for size in (2, 3):
        swap = [one_swap(letters(size))]
        yield "squares", Job("squares", transducers=swap, left=[words("aaabbbabab")])
    for seed, (states, silent) in enumerate(product((10, 30, 100), ([], [EPSILON]))):
        rng, labels = Random(seed), list(product([*letters(4), *silent], repeat=2))
        labels = [it for it in labels if it != (EPSILON, EPSILON)]
        both = [random_automaton(rng, states, labels, 4) for _ in range(2)]
        probe = [words()] if silent else [words("abcabd", "ddab", "cb")]
        yield "composing random", Job("compose", transducers=both, left=probe)


def read(path: Path) -> Automaton:
    """An automaton of nfa-bench. Its symbol 0 becomes 256, since 0 is the epsilon of pynini."""
    automaton = Automaton()
    for line in path.read_text().splitlines()[1:]:
        key, *values = line.replace("q", "").split()
        if key == "%Initial":
            automaton.initial += map(int, values)
        elif key == "%Final":
            automaton.final += map(int, values)
        else:
            automaton.edges.append((int(key), int(values[0]) or 256, int(values[1])))
    return automaton


def alphabet_of(*automata: Automaton) -> list[int]:
    """Their symbols, and all that rules read and write."""
    return sorted(set(PRINTABLE).union(*(it.symbols() for it in automata)))


def spread(items: list[T], count: int) -> list[T]:
    count = min(count, len(items))
    return [items[index * len(items) // count] for index in range(count)]


def instances(root: Path, count: int) -> Iterator[list[Automaton]]:
    """The automata of evenly spread intersections that Z3-Noodler computed."""
    files = defaultdict(list)
    for path in sorted((root / INSTANCES).glob("*.mata")):
        files[path.stem.rpartition("-")[0]].append(path)
    for name in spread(list(files), count):
        yield [read(path) for path in files[name]]


def images(root: Path, count: int) -> Named:
    for *_, language in instances(root, count):
        for operation in ("image", "preimage"):
            for rules in (HTML, STRIPPING + HTML):
                yield "images, rules", Job(operation, alphabet_of(language), rules, left=[language])
    for size, operation in product((3, 30, 300), ("image", "preimage")):
        rng, swap = Random(size), [one_swap(letters(3))]
        language = trie(["".join(rng.choices("abc", k=12)) for _ in range(size)])
        yield "images, swap", Job(operation, transducers=swap, left=[language])
    for length in (20, 1000, 100_000):
        text = "".join(Random(length).choices(["a ", "<b>", "x&y", "../", "text"], k=length // 3))
        yield "applying to a word", Job("apply", PRINTABLE, STRIPPING + HTML, word=text)


def noodles(root: Path, count: int) -> Named:
    for first, *_, last in instances(root, count):
        alphabet = alphabet_of(first, last)
        free = any_word(alphabet)
        for family, left, right in (
            ("x y = A", [free, free], [last]),
            ("x y z = A", [free, free, free], [last]),
            ("x B = A y", [free, first], [last, free]),
            ("x y = z A w", [free, free], [free, last, free]),
        ):
            size = len(last.edges) * last.num_states() ** (1 + (len(left + right) > 3))
            if size * sum(it.num_states() for it in left) <= LARGEST_EQUATION:
                yield f"noodles, {family}", Job("noodles", left=left, right=right)
        if len(last.edges) * last.num_states() <= LARGEST_EQUATION / 100:
            for rules in (HTML[1:2], STRIPPING[1:]):
                yield (
                    "through, x y = A",
                    Job("through", alphabet, rules, left=[free, free], right=[last]),
                )
                yield (
                    "through, A = x y",
                    Job("through", alphabet, rules, left=[last], right=[free, free]),
                )
    yield "noodles, words", Job("noodles", left=[words("a")] * 12, right=[words("a")] * 12)
    yield (
        "noodles, words",
        Job("noodles", left=[any_word(letters(3))] * 3, right=[words(*["abc"] * 4)]),
    )


def random_equations(count: int) -> Named:
    for seed in range(count):
        rng = Random(seed)
        left, right = (
            [
                random_language(rng, rng.randint(1, 4), letters(2), 2)
                for _ in range(rng.randint(1, 3))
            ]
            for _ in range(2)
        )
        yield "noodles, random", Job("noodles", left=left, right=right)
        labels = list(product([*letters(2), EPSILON], repeat=2))[:-1]
        through = [random_automaton(rng, rng.randint(1, 3), labels, 3)]
        yield "through, random", Job("through", transducers=through, left=left[:2], right=right[:2])
