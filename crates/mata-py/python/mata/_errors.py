"""The exceptions. All survive pickling, so they cross from a worker to its caller."""

import pickle
from contextvars import ContextVar

# Whoever made a pickled object has had the warnings about it, so opening it gives none. A filter
# of the module `warnings` would silence other threads too.
IS_UNPICKLING = ContextVar("IS_UNPICKLING", default=False)


class MataError(Exception):
    """The base of mata's own exceptions."""


class ParseError(MataError, ValueError):
    """A text was refused. `file`, `line` and `column` say where, from 1, if that is known.

    >>> try:
    ...     Language.from_regex("ab(c")
    ... except ParseError as error:
    ...     print(error.column)
    3
    """

    def __init__(
        self,
        message: str,
        file: str | None = None,
        line: int | None = None,
        column: int | None = None,
    ) -> None:
        super().__init__(message)
        self.file = file
        self.line = line
        self.column = column


class RegexError(ParseError):
    """A pattern is malformed, or has a feature that is not supported, such as a back-reference."""


class AlphabetError(MataError, ValueError):
    """Symbols have no meaning, or the letters of two languages cannot be aligned."""


class TransducerError(MataError, ValueError):
    """A transducer was given tapes, levels or labels that do not fit it."""


class SegmentError(MataError, ValueError):
    """A `Segmentation` found a state that paths reach through different numbers of separators."""


class LimitError(MataError):
    """An operation stopped at a limit. Its operands are as they were.

    >>> try:
    ...     Language.from_regex("[ab]*a[ab]{60}").determinize(max_states=1000)
    ... except LimitError as error:
    ...     print(type(error).__name__)
    StateLimitError
    """


class TimeLimitError(LimitError, TimeoutError):
    """An operation ran past its `timeout`."""


class MemoryLimitError(LimitError, MemoryError):
    """An operation needs more than `max_memory`, or than `default_max_memory()`."""


class StateLimitError(LimitError):
    """An operation needs more than `max_states`, or than 32-bit ids can address."""


class PickleError(MataError, pickle.UnpicklingError):
    """A pickle is corrupt, or comes from a later version of mata."""


class GraphvizError(MataError, RuntimeError):
    """Graphviz is not installed, or could not draw a picture."""


class ParseWarning(UserWarning):
    """A file or a pattern was read, but may not say what its author meant."""


class WriteWarning(UserWarning):
    """A file was written that mata reads back, but that its format's own tools may misread."""
