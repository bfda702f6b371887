"""Small values that operations return."""

from dataclasses import dataclass

from mata._mata import Alphabet


@dataclass(frozen=True)
class Progression:
    """The lengths `first + k * step` up to `last`, or without end if that is None."""

    first: int
    step: int
    last: int | None

    def __contains__(self, length: int) -> bool:
        within = self.first <= length and (self.last is None or length <= self.last)
        return within and (length - self.first) % self.step == 0


@dataclass(frozen=True)
class Edge:
    """An arrow of a picture: all the transitions from one state to another."""

    source: int
    symbols: Alphabet
    target: int
