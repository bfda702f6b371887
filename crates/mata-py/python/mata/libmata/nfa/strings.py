"""Segmentation and noodlification."""

from collections.abc import Iterable
from itertools import chain, product
from typing import Literal

import mata
from mata.libmata.nfa._automaton import Nfa, wrap
from mata.libmata.nfa._params import Params, choose
from mata.libmata.nfa._values import Symbol, Transition

__all__ = ["Segmentation", "get_shortest_words", "noodlify", "noodlify_for_equation"]


class Segmentation:
    """An automaton cut into segments at the transitions under `symbols`."""

    def __init__(self, aut: Nfa, symbols: Iterable[Symbol]) -> None:
        self._native = mata.Segmentation(aut.native, symbols)

    def get_epsilon_depths(self) -> dict[int, list[Transition]]:
        """The transitions that leave the segment at each depth."""
        depths = range(self._native.num_segments - 1)
        return {d: [Transition(*triple) for triple in self._native.separators(d)] for d in depths}

    def get_segments(self) -> list[Nfa]:
        """The trimmed segments, from left to right."""
        depths = range(self._native.num_segments)
        return [wrap(self._native.segment(depth)).trim() for depth in depths]


def _listed(noodles: Iterable[mata.Noodle]) -> list[list[Nfa]]:
    return [[wrap(piece.nfa) for piece in noodle.pieces] for noodle in noodles]


def _with_empty(native: mata.Nfa, symbol: Symbol) -> list[list[Nfa]]:
    """A noodle for every choice of separators, whether or not a run can take them all."""
    cut = mata.Segmentation(native, [symbol])
    inner = native.copy()
    choices = [cut.separators(depth) for depth in range(cut.num_segments - 1)]
    for separator in chain.from_iterable(choices):
        inner.remove_transition(*separator)

    def between(initial: Iterable[int], finals: Iterable[int]) -> Nfa:
        piece = inner.copy()
        piece.initial, piece.finals = initial, finals
        return wrap(piece).trim()

    noodles = []
    for chosen in product(*choices):
        starts = [native.initial, *(frozenset([target]) for _, _, target in chosen)]
        ends = [*(frozenset([source]) for source, _, _ in chosen), native.finals]
        noodles.append(list(map(between, starts, ends)))
    return noodles


def noodlify(aut: Nfa, symbol: Symbol, include_empty: bool = False) -> list[list[Nfa]]:
    """For each choice of one `symbol` between any two segments, the automata between them."""
    if include_empty:
        return _with_empty(aut.native, symbol)
    return _listed(mata.Segmentation(aut.native, [symbol]).noodles())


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
