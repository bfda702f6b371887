"""The small values of libmata's `nfa.nfa`."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field

from mata.libmata._numbers import letter, natural, naturals

State = int
Symbol = int


@dataclass
class Run:
    """A word, with the states that it leads through."""

    word: list[Symbol] = field(default_factory=list)
    path: list[State] = field(default_factory=list)


@dataclass(init=False, repr=False, unsafe_hash=True)
class Transition:
    """A source, a symbol and a target."""

    source: State
    symbol: Symbol
    target: State

    def __init__(self, source: State = 0, s: Symbol = 0, target: State = 0) -> None:
        self.source, self.symbol, self.target = natural(source), letter(s), natural(target)

    def __repr__(self) -> str:
        return f"{self.source}-[{self.symbol}]→{self.target}"


class SymbolPost:
    """A symbol with its targets. Posts are ordered by their symbols."""

    def __init__(self, symbol: Symbol, states: Iterable[State]) -> None:
        self.symbol: Symbol = letter(symbol)
        self.targets = sorted(set(naturals(states)))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, SymbolPost) and vars(self) == vars(other)

    def __lt__(self, other: SymbolPost) -> bool:
        return self.symbol < other.symbol

    def __le__(self, other: SymbolPost) -> bool:
        return self.symbol <= other.symbol

    def __repr__(self) -> str:
        return f"[{self.symbol}]→{{{','.join(map(str, self.targets))}}}"
