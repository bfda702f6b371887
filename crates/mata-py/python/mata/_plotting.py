"""`plot`, and the pictures that automata show in Jupyter."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from itertools import islice
from typing import TypeVar

from mata._drawing import MAX_LABEL, Style, draw, fitted
from mata._errors import LimitError
from mata._export import letters_among, state_names_of
from mata._mata import EPSILON, Alphabet, Language, Nfa, Solutions, SymbolNames, Transducer
from mata._picture import Picture, bundle
from mata._types import Edge

Names = Mapping[int, str] | SymbolNames
Item = TypeVar("Item")

# Larger automata are unreadable inline, and slow to lay out.
MAX_INLINE_STATES = 100
MAX_INLINE_EDGES = 400
MAX_INLINE_BYTES = 1 << 16
MAX_STATES = 1_000_000
# An arrow of a transducer has a line for each way to take it, unless they are more.
MAX_LINES = 8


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
    automaton: Nfa | Language, nfa: Nfa, symbols: Alphabet, names: Names | None
) -> Iterator[str]:
    """The pieces of an edge's label: its letters, then its epsilons."""
    letters, end = letters_among(symbols, nfa), nfa.first_epsilon
    if names is not None:
        yield from (_name(names, symbol) for symbol in letters)
    elif not isinstance(automaton, Language):
        yield from (text for part in letters.ranges() for text in _numbers(part))
    elif letters:
        yield automaton.describe(letters)
    for part in symbols.ranges():
        yield from map(_epsilon, range(max(part.start, end), part.stop))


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
    """A picture of the automaton, with one arrow for each pair of states, and any names they have.

    `names` gives the text of symbols. `node_styles` and `edge_styles` are (predicate, style)
    pairs: a state, or an `Edge`, gets the Graphviz attributes of every style whose predicate
    holds for it, and later ones win. `clusters` boxes each strongly connected component.

    The arrows of a transducer show what each tape reads, as in `a/b`. Its states are those of
    `to_levels`, and an `Edge` has the symbols that it starts with.

    >>> nfa = Nfa.single_word([0])
    >>> picture = plot(nfa, names={0: "go"}, node_styles=[(nfa.is_final, {"color": "red"})])
    >>> '"label"="go"' in picture.source, picture.source.count("red")
    (True, 1)
    """
    node_rules, edge_rules = list(node_styles), list(edge_styles)
    if isinstance(automaton, Transducer):
        return _plot_transducer(automaton, names, node_rules, edge_rules, clusters)
    if not isinstance(automaton, Language | Nfa):
        raise TypeError(f"cannot plot a {type(automaton).__name__}")
    _check_size(automaton.num_states)
    nfa = automaton if isinstance(automaton, Nfa) else automaton.to_nfa()
    state_names = state_names_of(automaton)

    def node_style(state: int) -> Style:
        return _styled(fitted(state_names[state]) if state_names else str(state), node_rules, state)

    def edge_style(edge: Edge) -> Style:
        parts = islice(_parts(automaton, nfa, edge.symbols, names), MAX_LABEL)
        return _styled(fitted(", ".join(parts)), edge_rules, edge)

    return draw(nfa, node_style, edge_style, clusters=clusters)


def _check_size(num_states: int) -> None:
    if num_states > MAX_STATES:
        raise LimitError(f"a picture has at most {MAX_STATES} states, not {num_states}")


def _plot_transducer(
    transducer: Transducer,
    names: Names | None,
    node_rules: list[tuple[Callable[[int], object], Style]],
    edge_rules: list[tuple[Callable[[Edge], object], Style]],
    clusters: bool,
) -> Picture:
    _check_size(transducer.num_states)
    names = transducer.names if names is None else names
    pairs = enumerate(names) if isinstance(names, SymbolNames) else (names or {}).items()
    table = None if names is None else {symbol: str(name) for symbol, name in pairs}
    nfa, states, arrows, caption = transducer._sketch(table)
    labels = {Edge(source, symbols, target): ways for source, symbols, target, ways in arrows}

    def edge_style(edge: Edge) -> Style:
        ways = labels[edge]
        lines = map(fitted, ways if len(ways) <= MAX_LINES else [", ".join(ways)])
        return _styled("\n".join(lines), edge_rules, edge)

    return draw(
        nfa,
        lambda state: _styled(str(state), node_rules, state),
        edge_style,
        clusters=clusters,
        part=(set(states), labels),
        caption=caption,
    )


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
