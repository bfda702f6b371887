"""Alphabets that translate between names and symbols."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from copy import deepcopy

import mata
from mata.libmata._numbers import letter

__all__ = ["Alphabet", "IntAlphabet", "OnTheFlyAlphabet", "Symbol"]

Symbol = int


class Alphabet:
    """The base of the alphabets."""

    def translate_symbol(self, symbol: str) -> Symbol:
        """The symbol that has this name."""
        raise NotImplementedError

    def reverse_translate_symbol(self, symbol: Symbol) -> str:
        """The name of this symbol."""
        raise NotImplementedError

    def _symbols(self) -> mata.Alphabet:
        name = type(self).__name__
        raise RuntimeError(f"{name} cannot list its symbols: use an OnTheFlyAlphabet")


class IntAlphabet(Alphabet):
    """Each symbol is named by its number."""

    def translate_symbol(self, symbol: str) -> Symbol:
        """The number that `symbol` spells."""
        if not (symbol.isascii() and symbol.isdigit()):
            raise mata.AlphabetError(f"an IntAlphabet has numbers only, not {symbol!r}")
        return int(symbol)

    def reverse_translate_symbol(self, symbol: Symbol) -> str:
        """The number as text."""
        return str(letter(symbol))


class OnTheFlyAlphabet(Alphabet):
    """Numbers names as it meets them, from `initial_symbol` up."""

    def __init__(self, initial_symbol: Symbol = 0) -> None:
        self._next: Symbol = letter(initial_symbol)
        self._by_name: dict[str, Symbol] = {}
        self._by_symbol: dict[Symbol, str] = {}
        self._cached: mata.Alphabet | None = None

    @classmethod
    def from_symbol_map(cls, symbol_map: Mapping[str, Symbol]) -> OnTheFlyAlphabet:
        """The alphabet with these names and symbols."""
        alphabet = cls()
        alphabet.add_symbols_from_symbol_map(symbol_map)
        return alphabet

    @classmethod
    def for_symbol_names(cls, symbol_map: Iterable[str]) -> OnTheFlyAlphabet:
        """The alphabet with these names, numbered from 0."""
        alphabet = cls()
        alphabet.add_symbols_for_names(symbol_map)
        return alphabet

    def add_symbols_from_symbol_map(self, symbol_map: Mapping[str, Symbol]) -> None:
        """Adds names with their symbols. A known name keeps its symbol."""
        for name, symbol in [(name, letter(it)) for name, it in symbol_map.items()]:
            self._next = max(self._next, symbol + 1)
            if name not in self._by_name:
                self._by_name[name] = symbol
                self._by_symbol.setdefault(symbol, name)
                self._cached = None

    def add_symbols_for_names(self, symbol_names: Iterable[str]) -> None:
        """Gives each new name the next symbol."""
        for name in symbol_names:
            self.translate_symbol(name)

    def get_symbol_map(self) -> dict[str, Symbol]:
        """The symbol of each name."""
        return dict(self._by_name)

    def get_alphabet_symbols(self) -> set[Symbol]:
        """The symbols that have a name."""
        return set(self._by_symbol)

    def translate_symbol(self, symbol: str) -> Symbol:
        """The symbol that has this name, which is added if it is new."""
        if symbol not in self._by_name:
            self.add_symbols_from_symbol_map({symbol: self._next})
        return self._by_name[symbol]

    def reverse_translate_symbol(self, symbol: Symbol) -> str:
        """The name of this symbol."""
        if letter(symbol) not in self._by_symbol:
            raise mata.AlphabetError(f"symbol {symbol} is not in the alphabet")
        return self._by_symbol[symbol]

    def __copy__(self) -> OnTheFlyAlphabet:
        return deepcopy(self)

    def _symbols(self) -> mata.Alphabet:
        if self._cached is None:
            self._cached = mata.Alphabet(self._by_symbol)
        return self._cached
