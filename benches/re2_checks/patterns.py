"""Holds the automata of patterns.re2 to google-re2, on words inside and outside their languages.

Every pattern that RE2 accepts must compile. Words come from random walks through the automaton
that `mata convert` writes, and from small edits of those.
"""

import random
import re
import sys
from collections import defaultdict, deque
from collections.abc import Iterator

import peer

MEMBER = re.compile(r"\\u\{(\w+)\}|\\(min|max)|\\(.)|(.)")


def members(guard: str) -> bytes:
    """The bytes of a class of @NFA-intervals."""
    body = guard[1:-1]
    found: list[int] = []
    in_range = False
    for code, end, escaped, plain in MEMBER.findall(body.removeprefix("^")):
        if plain == "-":
            in_range = True
            continue
        value = int(code, 16) if code else 255 * (end == "max") if end else ord(escaped + plain)
        found += range(found[-1] + 1, value + 1) if in_range else [value]
        in_range = False
    return bytes(sorted(set(range(256)) - set(found)) if body.startswith("^") else found)


class Automaton:
    def __init__(self, text: str) -> None:
        self.keys: dict[str, set[str]] = defaultdict(set)
        self.edges: dict[str, list[tuple[bytes, str]]] = defaultdict(list)
        sources: dict[str, list[str]] = defaultdict(list)
        guards: dict[str, bytes] = {}
        for first, *rest in map(str.split, text.splitlines()[1:]):
            if first.startswith("%"):
                self.keys[first].update(rest)
                continue
            guard, target = rest
            if guard not in guards:
                guards[guard] = members(guard)
            self.edges[first].append((guards[guard], target))
            sources[target].append(first)
        self.distance = dict.fromkeys(sorted(self.keys["%Final"]), 0)
        queue = deque(self.distance)
        while queue:
            state = queue.popleft()
            for source in sources[state]:
                if source not in self.distance:
                    self.distance[source] = self.distance[state] + 1
                    queue.append(source)

    def accepts(self, word: bytes) -> bool:
        states = self.keys["%Initial"]
        for byte in word:
            states = {to for state in states for guard, to in self.edges[state] if byte in guard}
        return bool(states & self.keys["%Final"])

    def walk(self, rng: random.Random) -> bytes:
        """A word of the language, unless there is none."""
        word = bytearray()
        state = min(self.keys["%Initial"], default="")
        while (edges := self.edges[state]) and (self.distance[state] or rng.random() < 0.6):
            if rng.random() < 0.5:
                edges = [min(edges, key=lambda edge: self.distance[edge[1]])]
            guard, state = rng.choice(edges)
            word.append(rng.choice(guard))
        return bytes(word)


def words(automaton: Automaton, rng: random.Random, walks: int) -> Iterator[bytes]:
    for _ in range(walks):
        word = automaton.walk(rng)
        at = rng.randrange(len(word) + 1)
        other = bytes([rng.choice(b"\n\r a0" + word + rng.randbytes(9))])
        yield word
        yield word[:at]
        yield word[:at] + word[at + 1 :]
        yield word[:at] + other + word[at:]
        yield word[:at] + other + word[at + 1 :]
        yield word[:at] + word[at:].swapcase()


def main() -> int:
    parser = peer.arguments(__doc__)
    parser.add_argument("--every", type=int, default=1, help="check every n-th pattern")
    parser.add_argument("--walks", type=int, default=4, help="random walks for each pattern")
    parser.add_argument("--search", action="store_true", help="match anywhere in a word")
    args = parser.parse_args()
    rng = random.Random(1)
    patterns = faults = inside = outside = 0
    for pattern in peer.lines(args.corpus / "patterns.re2")[:: args.every]:
        if (theirs := peer.compiled(pattern)) is None:
            continue
        patterns += 1
        mode = ["--search"] if args.search else []
        result = peer.run(args.mata, "convert", "--bytes", *mode, "-e", pattern)
        if result.returncode:
            faults += 1
            print(f"refused: {pattern}: {result.stderr.decode()}")
            continue
        ours = Automaton(result.stdout.decode())
        for word in words(ours, rng, args.walks):
            expected = bool(theirs.search(word) if args.search else theirs.fullmatch(word))
            inside, outside = inside + expected, outside + (not expected)
            if ours.accepts(word) != expected:
                faults += 1
                print(f"RE2 says {expected}: {pattern} on {word!r}")
    print(f"{patterns} patterns, {inside} words inside, {outside} outside, {faults} faults")
    return 1 if faults or not patterns else 0


if __name__ == "__main__":
    sys.exit(main())
