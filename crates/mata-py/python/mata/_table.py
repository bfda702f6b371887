"""A deterministic automaton as dense arrays."""

from __future__ import annotations

from array import array
from dataclasses import dataclass, field
from typing import Any

from mata._export import require
from mata._mata import Alphabet


@dataclass(frozen=True, init=False)
class Table:
    """A complete deterministic automaton, with a row for each state and a column for each class of
    symbols. `to_table` makes one.

    A run starts in the state `initial`. `classes` has the symbols of each column. The first class
    is listed as empty, and stands for all the symbols that no state reads. The arrays are read-only
    views, which `numpy.asarray` takes without a copy.

    >>> table = Language.from_regex("[0-9]+").minimize().to_table()
    >>> table.transitions.tolist(), table.class_of("7")
    ([[2, 1], [2, 1], [2, 2]], 1)
    """

    initial: int = field(init=False)
    classes: tuple[Alphabet, ...] = field(init=False)
    _transitions: bytes = field(init=False, repr=False)
    _finals: bytes = field(init=False, repr=False)

    def __init__(self) -> None:
        raise TypeError("a Table comes from Language.to_table or Nfa.to_table")

    @classmethod
    def _of(
        cls, initial: int, classes: tuple[Alphabet, ...], transitions: bytes, finals: bytes
    ) -> Table:
        table = cls.__new__(cls)
        vars(table).update(
            initial=initial, classes=classes, _transitions=transitions, _finals=finals
        )
        return table

    @property
    def transitions(self) -> memoryview:
        """The targets as 32-bit ints: `transitions[state, column]`."""
        return memoryview(self._transitions).cast("i", [len(self._finals), len(self.classes)])

    @property
    def finals(self) -> memoryview[bool]:
        """For each state, whether it is final."""
        return memoryview(self._finals).cast("?")

    @property
    def dead(self) -> int:
        """The last state, to which every missing transition leads. It accepts nothing."""
        return len(self._finals) - 1

    def class_of(self, symbol: int | str) -> int:
        """The column of a symbol, or of a character."""
        code = ord(symbol) if isinstance(symbol, str) else symbol
        return next((column for column, it in enumerate(self.classes) if code in it), 0)

    def class_map(self, size: int) -> memoryview:
        """The column of each symbol below `size`: 256 for bytes, and 0x110000 for Unicode."""
        if not 0 <= size <= 1 << 28:
            raise ValueError(f"size is from 0 to {1 << 28}, not {size}")
        columns = array("i", [0]) * size
        for column, symbols in enumerate(self.classes):
            for part in symbols.ranges():
                count = max(min(part.stop, size) - part.start, 0)
                columns[part.start : part.start + count] = array("i", [column]) * count
        return memoryview(columns)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        numpy = require("numpy")
        return (numpy.array if copy else numpy.asarray)(self.transitions, dtype)

    def __sizeof__(self) -> int:
        return object.__sizeof__(self) + len(self._transitions) + len(self._finals)
