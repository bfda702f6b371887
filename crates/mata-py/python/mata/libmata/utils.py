"""The relation that `nfa.compute_relation` returns."""

from __future__ import annotations

from copy import deepcopy

from mata import MemoryLimitError, default_max_memory
from mata.libmata._numbers import natural

__all__ = ["BinaryRelation"]


class BinaryRelation:
    """A square matrix of booleans. `rowSize` is accepted and ignored."""

    def __init__(self, size: int = 0, defVal: bool = False, rowSize: int = 16) -> None:
        self._rows: list[bytearray] = []
        self.resize(size, defVal)

    def size(self) -> int:
        """The number of rows."""
        return len(self._rows)

    def resize(self, size: int, defValue: bool = False) -> None:
        """Drops rows and columns, or adds ones filled with `defValue`."""
        size = natural(size)
        if size * size > default_max_memory():
            raise MemoryLimitError(f"a relation of size {size} is over the memory limit")
        rows = self._rows[:size] + [bytearray()] * (size - self.size())
        self._rows = [row[:size].ljust(size, bytes([defValue])) for row in rows]

    def get(self, row: int, col: int) -> bool:
        """Whether `row` is related to `col`."""
        return bool(self._rows[natural(row)][natural(col)])

    def set(self, row: int, col: int, value: bool) -> None:
        """Sets whether `row` is related to `col`."""
        self._rows[natural(row)][natural(col)] = bool(value)

    def to_matrix(self) -> list[list[bool]]:
        """The rows."""
        return [list(map(bool, row)) for row in self._rows]

    def reset(self, defValue: bool = False) -> None:
        """Sets every entry."""
        self._rows = [bytearray([defValue]) * self.size() for _ in self._rows]

    def split(self, at: int, reflexive: bool = True) -> None:
        """Adds a copy of the row and column `at`, related to itself if `reflexive`."""
        at = natural(at)
        copy = self._rows[at] + bytes([reflexive])
        for row in self._rows:
            row.append(row[at])
        self._rows.append(copy)

    def alloc(self) -> int:
        """Adds an empty row and column, and returns their number."""
        self.resize(self.size() + 1)
        return self.size() - 1

    def is_symmetric_at(self, row: int, col: int) -> bool:
        """Whether the two are related both ways."""
        return self.get(row, col) and self.get(col, row)

    def restrict_to_symmetric(self) -> None:
        """Keeps only the pairs that are related both ways."""
        pairs = zip(self._rows, self.transpose()._rows, strict=True)
        self._rows = [bytearray(map(min, row, column)) for row, column in pairs]

    def build_equivalence_classes(self) -> tuple[list[int], list[int]]:
        """For an equivalence: the class of each element, and the first element of each class."""
        projection = self.transpose().get_quotient_projection()
        heads = sorted({*projection})
        classes = {head: number for number, head in enumerate(heads)}
        return [classes[head] for head in projection], heads

    def get_quotient_projection(self) -> list[int]:
        """For an equivalence: the first element of the class of each element."""
        heads: list[int] = []
        projection = []
        for element in range(self.size()):
            head = next((head for head in heads if self.get(head, element)), element)
            if head == element:
                heads.append(element)
            projection.append(head)
        return projection

    def build_index(self) -> list[list[int]]:
        """For each x, the y that it is related to."""
        return [[col for col, holds in enumerate(row) if holds] for row in self._rows]

    def build_inverse_index(self) -> list[list[int]]:
        """For each y, the x that are related to it."""
        return self.transpose().build_index()

    def build_indexes(self) -> tuple[list[list[int]], list[list[int]]]:
        """Both `build_index` and `build_inverse_index`."""
        return self.build_index(), self.build_inverse_index()

    def transpose(self) -> BinaryRelation:
        """The inverse relation."""
        inverse = BinaryRelation()
        inverse._rows = [bytearray(column) for column in zip(*self._rows, strict=True)]
        return inverse

    def __copy__(self) -> BinaryRelation:
        return deepcopy(self)

    def __str__(self) -> str:
        return "\n".join("  ".join(f"{x!s:5}" for x in row).rstrip() for row in self.to_matrix())
