"""A job of the benchmark, and the text in which the two drivers get it."""

from dataclasses import dataclass, field

EPSILON = -1

# A source, one label for each tape, and a target.
Edge = tuple[int, ...]


@dataclass
class Automaton:
    """An automaton of one tape or two. Symbols are code points."""

    initial: list[int] = field(default_factory=list)
    final: list[int] = field(default_factory=list)
    edges: list[Edge] = field(default_factory=list)

    def num_states(self) -> int:
        ends = (max(edge[0], edge[-1]) for edge in self.edges)
        return 1 + max([*self.initial, *self.final, *ends], default=0)

    def symbols(self) -> set[int]:
        return {label for edge in self.edges for label in edge[1:-1]} - {EPSILON}


@dataclass
class Job:
    """One operation with its operands. Its transducers are the `rules` and then the `transducers`.

    | operation | what is timed |
    |---|---|
    | chain | making the rules and composing them |
    | compose | composing the transducers |
    | squares | three compositions of the transducer with itself, reducing it in between |
    | image, preimage | that of the first left automaton, under the composed transducers |
    | apply | the output of the composed transducers for `word` |
    | noodles | every noodle of left = right |
    | through | every noodle of left = right, through the composed transducers |

    The first three are checked by the image of the first left automaton under their result.
    """

    operation: str
    alphabet: list[int] = field(default_factory=list)
    # Each replaces all occurrences of a word by another.
    rules: list[tuple[str, str]] = field(default_factory=list)
    transducers: list[Automaton] = field(default_factory=list)
    left: list[Automaton] = field(default_factory=list)
    right: list[Automaton] = field(default_factory=list)
    word: str = ""

    def to_text(self) -> str:
        """Lines of a keyword and numbers. `initial`, `final` and `edge` add to an automaton."""
        lines: list[list[object]] = [["alphabet", *self.alphabet], ["word", *map(ord, self.word)]]
        for pattern, replacement in self.rules:
            lines.append(["rule", len(pattern), *map(ord, pattern + replacement)])
        kinds = {"transducer": self.transducers, "left": self.left, "right": self.right}
        for kind, automata in kinds.items():
            for automaton in automata:
                lines += [[kind, automaton.num_states()], ["initial", *automaton.initial]]
                lines += [["final", *automaton.final], *(["edge", *it] for it in automaton.edges)]
        return "".join(" ".join(map(str, line)) + "\n" for line in lines)
