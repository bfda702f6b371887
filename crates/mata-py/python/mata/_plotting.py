"""`plot`, and the pictures that automata show in Jupyter."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from itertools import islice
from typing import TypeVar

from mata._dot import MAX_LABEL, Style, draw, fitted
from mata._errors import LimitError
from mata._mata import ANY, EPSILON, Alphabet, Language, Nfa, Solutions, SymbolNames, Transducer
from mata._picture import Picture, bundle
from mata._types import Edge

Names = Mapping[int, str] | SymbolNames
Item = TypeVar("Item")

# Larger automata are unreadable inline, and slow to lay out.
MAX_INLINE_STATES = 100
MAX_INLINE_EDGES = 400
MAX_INLINE_BYTES = 1 << 16
MAX_STATES = 1_000_000


def _numbers(symbols: range) -> Iterable[str]:
    return [f"{symbols[0]}-{symbols[-1]}"] if len(symbols) > 2 else map(str, symbols)


def _name(names: Names, symbol: int) -> str:
    try:
        return names[symbol]
    except KeyError:
        return str(symbol)


def _epsilon(symbol: int) -> str:
    return f"ε{EPSILON - symbol or ''}"


def _parts(
    automaton: Nfa | Language | Transducer, nfa: Nfa, symbols: Alphabet, names: Names | None
) -> Iterator[str]:
    """The pieces of an edge's label: its letters, then its epsilons."""
    end = min(nfa.first_epsilon, ANY if isinstance(automaton, Transducer) else EPSILON)
    letters = Alphabet(range(part.start, min(part.stop, end)) for part in symbols.ranges())
    if names is not None:
        yield from (_name(names, symbol) for symbol in letters)
    elif not isinstance(automaton, Language):
        yield from (text for part in letters.ranges() for text in _numbers(part))
    elif letters:
        yield automaton.describe(letters)
    for part in symbols.ranges():
        for symbol in range(max(part.start, end), part.stop):
            yield "any" if symbol < nfa.first_epsilon else _epsilon(symbol)


def _styled(label: str, rules: list[tuple[Callable[[Item], object], Style]], item: Item) -> Style:
    style: dict[str, object] = {"label": label}
    for applies, attributes in rules:
        if applies(item):
            style.update(attributes)
    return style


def plot(
    automaton: Nfa | Language | Transducer,
    *,
    names: Names | None = None,
    node_styles: Iterable[tuple[Callable[[int], object], Style]] = (),
    edge_styles: Iterable[tuple[Callable[[Edge], object], Style]] = (),
    clusters: bool = False,
) -> Picture:
    """A picture of the automaton, with one arrow for each pair of states.

    `names` gives the text of symbols. `node_styles` and `edge_styles` are (predicate, style)
    pairs: a state, or an `Edge`, gets the Graphviz attributes of every style whose predicate
    holds for it, and later ones win. `clusters` boxes each strongly connected component.
    """
    levels: list[int] = []
    if isinstance(automaton, Transducer):
        nfa, levels = automaton.to_levels()
    elif isinstance(automaton, Language):
        nfa = automaton.to_nfa()
    elif isinstance(automaton, Nfa):
        nfa = automaton
    else:
        raise TypeError(f"cannot plot a {type(automaton).__name__}")
    if nfa.num_states > MAX_STATES:
        raise LimitError(f"a picture has at most {MAX_STATES} states, not {nfa.num_states}")
    node_rules, edge_rules = list(node_styles), list(edge_styles)

    def node_style(state: int) -> Style:
        return _styled(
            f"{state}\ntape {levels[state]}" if levels else str(state), node_rules, state
        )

    def edge_style(edge: Edge) -> Style:
        parts = islice(_parts(automaton, nfa, edge.symbols, names), MAX_LABEL)
        return _styled(fitted(", ".join(parts)), edge_rules, edge)

    return draw(nfa, node_style, edge_style, clusters=clusters)


def inline(automaton: Nfa | Language | Transducer) -> dict[str, str]:
    """What Jupyter shows for a bare automaton."""
    if automaton.num_states <= MAX_INLINE_STATES:
        picture = plot(automaton)
        if picture.source.count(" -> ") <= MAX_INLINE_EDGES:
            return bundle(picture, repr(automaton))
    return {"text/plain": f"{automaton!r}\nToo large to show unasked; mata.plot draws it."}


def inline_solutions(solutions: Solutions) -> dict[str, str]:
    """What Jupyter shows for the solutions of a formula."""
    if solutions.num_states <= MAX_INLINE_STATES:
        with suppress(LimitError):
            return bundle(Picture(solutions.to_dot(max_memory=MAX_INLINE_BYTES)), repr(solutions))
    return {"text/plain": f"{solutions!r}\nToo large to show unasked; to_dot draws it."}
