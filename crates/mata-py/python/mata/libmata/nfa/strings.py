"""Segmentation and noodlification."""

from collections import defaultdict, deque
from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import chain, product, starmap
from typing import Literal

import mata
from mata.libmata._numbers import letter, letters
from mata.libmata.nfa._automaton import Nfa, wrap
from mata.libmata.nfa._params import Params, choose
from mata.libmata.nfa._values import Symbol, Transition

__all__ = ["Segmentation", "get_shortest_words", "noodlify", "noodlify_for_equation"]

_Triple = tuple[int, int, int]


def _separators(native: mata.Nfa, symbols: mata.Alphabet) -> list[list[_Triple]]:
    """Those at each depth. A state that lies at several has the one at which it is first found."""
    with suppress(mata.SegmentError):
        cut = mata.Segmentation(native, symbols)
        return [cut.separators(depth) for depth in range(cut.num_segments - 1)]
    depths = dict.fromkeys(native._marked()[0], 0)
    pending = deque(depths)
    found: defaultdict[int, list[_Triple]] = defaultdict(list)
    while pending:
        for source, symbol, target in native.transitions(source=pending.popleft()):
            if symbol in symbols:
                found[depths[source]].append((source, symbol, target))
            if target not in depths:
                depths[target] = depths[source] + (symbol in symbols)
                pending.append(target)
    return [found[depth] for depth in range(len(found))]


def _pieces(
    native: mata.Nfa, layers: list[list[_Triple]], taken: Sequence[list[_Triple]]
) -> list[Nfa]:
    """The trimmed automata between the separators that are `taken` from each of the `layers`."""
    starts = [native.initial, *(frozenset(it[2] for it in some) for some in taken)]
    ends = [*(frozenset(it[0] for it in some) for some in taken), native.finals]
    pieces = []
    for initial, finals, layer in zip(starts, ends, [*layers, []], strict=True):
        piece = native.copy()
        for separator in layer:
            piece.remove_transition(*separator)
        piece.initial, piece.finals = initial, finals
        pieces.append(wrap(piece).trim())
    return pieces


class Segmentation:
    """An automaton cut into segments at the transitions under `symbols`."""

    def __init__(self, aut: Nfa, symbols: Iterable[Symbol]) -> None:
        self._native = aut.native.copy()
        self._separators = _separators(self._native, mata.Alphabet(letters(symbols)))

    def get_epsilon_depths(self) -> dict[int, list[Transition]]:
        """The transitions that leave the segment at each depth."""
        return {d: list(starmap(Transition, it)) for d, it in enumerate(self._separators)}

    def get_segments(self) -> list[Nfa]:
        """The trimmed segments, from left to right."""
        return _pieces(self._native, self._separators, self._separators)


def _listed(noodles: Iterable[mata.Noodle]) -> list[list[Nfa]]:
    return [[wrap(piece.nfa) for piece in noodle.pieces] for noodle in noodles]


def _with_empty(native: mata.Nfa, symbol: Symbol) -> list[list[Nfa]]:
    """A noodle for every choice of separators, whether or not a run can take them all."""
    layers = _separators(native, mata.Alphabet([symbol]))
    return [_pieces(native, layers, [[it] for it in chosen]) for chosen in product(*layers)]


def noodlify(aut: Nfa, symbol: Symbol, include_empty: bool = False) -> list[list[Nfa]]:
    """For each choice of one `symbol` between any two segments, the automata between them."""
    symbol = letter(symbol)
    if include_empty:
        return _with_empty(aut.native, symbol)
    with suppress(mata.SegmentError):
        return _listed(mata.Segmentation(aut.native, [symbol]).noodles())
    noodles = _with_empty(aut.native, symbol)
    return [noodle for noodle in noodles if not any(map(Nfa.is_lang_empty, noodle))]


def noodlify_for_equation(
    left_side_automata: list[Nfa],
    right_side_automaton: Nfa,
    include_empty: bool = False,
    params: Params = None,
) -> list[list[Nfa]]:
    """The ways to narrow the left side so that its concatenation lies in the right side.

    "reduce" is "false", "forward", "backward" or "bidirectional": the simulation that reduces
    the pieces.
    """
    how = choose(params, "reduce", "false", "forward", "backward", "bidirectional")
    left, right = [nfa.native for nfa in left_side_automata], right_side_automaton.native
    if not left:
        return []
    if include_empty:
        *rest, joined = (nfa.remove_epsilon() for nfa in left)
        for nfa in reversed(rest):
            joined = nfa.concat_with_epsilon(joined, mata.EPSILON)
        both = wrap(joined.intersect(right.remove_epsilon())).trim()
        return [] if both.is_lang_empty() else noodlify(both, mata.EPSILON, include_empty)
    reduce: Literal["simulation"] | None = None if how == "false" else "simulation"
    first: Literal["forward", "backward"] = "backward" if how == "backward" else "forward"
    noodles = _listed(mata.noodlify(left, [right], reduce=reduce, direction=first))
    if how == "bidirectional":
        for piece in chain.from_iterable(noodles):
            piece.native = piece.native.reduce(direction="backward")
    return noodles


def get_shortest_words(nfa: Nfa) -> list[list[Symbol]]:
    """All accepted words of the least length."""
    return list(nfa.native.shortest_words())
