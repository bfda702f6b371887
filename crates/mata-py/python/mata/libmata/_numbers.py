"""Numbers as libmata takes them."""

from collections.abc import Iterable
from operator import index
from typing import Any, SupportsInt

_STATES = 2**64
_SYMBOLS = 2**32
# No automaton that fits in memory has this state.
_ABSENT = 2**31 - 1


class OutOfRangeError(OverflowError, ValueError):
    """libmata's programs expect the first of its bases, and those of `mata` the second."""


def natural(value: Any, bound: int = _STATES) -> Any:
    """`value` as an int, if it is a whole number. A character is left for `mata` to read."""
    if type(value) is not int:
        if isinstance(value, str):
            return value
        is_whole = isinstance(value, SupportsInt) and int(value) == value
        value = int(value) if is_whole else index(value)
    if not 0 <= value < bound:
        raise OutOfRangeError(f"expected a number from 0 to {bound - 1}, not {value}")
    return value


def naturals(values: Iterable[Any]) -> list[Any]:
    return [natural(value) for value in values]


def sought(state: Any) -> Any:
    """A state to look for. One that is too high for `mata` is just not there."""
    state = natural(state)
    return _ABSENT if type(state) is int and state > _ABSENT else state


def letter(value: Any) -> Any:
    return natural(value, _SYMBOLS)


def letters(word: Iterable[Any]) -> list[Any]:
    return [it if type(it) is int and 0 <= it < _SYMBOLS else letter(it) for it in word]
