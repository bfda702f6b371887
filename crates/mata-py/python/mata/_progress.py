"""The argument `progress` of long calls."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeAlias

from mata._export import require


@dataclass(frozen=True, kw_only=True)
class Progress:
    """How far a long call has come. A function that is given as `progress` gets these.

    The call has `done` so many steps out of `total`. If the total is not known it is None, `done`
    counts states, and `memory` has the bytes that they take. The wording of `operation` may change.

    >>> def give_up(progress):
    ...     if progress.done > 1000:
    ...         raise RuntimeError("too many states")
    >>> Language.from_regex("[ab]*a[ab]{60}").determinize(progress=give_up)
    Traceback (most recent call last):
    RuntimeError: too many states
    """

    operation: str
    done: int
    total: int | None
    memory: int | None


Asked: TypeAlias = bool | Callable[[Progress], object] | None
Reporter: TypeAlias = Callable[[str, int, int | None, int | None], object]


class _Bar:
    """A bar of tqdm, which appears with the first report and goes with the call."""

    def __init__(self) -> None:
        require("tqdm")
        self.bar: Any = None

    def __call__(self, progress: Progress) -> None:
        if self.bar is None:
            self.bar = require("tqdm.auto").tqdm(
                desc=progress.operation, total=progress.total, leave=False
            )
        elif progress.done < self.bar.n or progress.total != self.bar.total:
            self.bar.total = progress.total
            self.bar.reset()
        self.bar.unit = " states" if progress.total is None else "it"
        self.bar.set_description(progress.operation, refresh=False)
        self.bar.update(progress.done - self.bar.n)

    def __del__(self) -> None:
        if getattr(self, "bar", None) is not None:
            self.bar.close()


def reporter(progress: Asked) -> Reporter | None:
    if progress is None or progress is False:
        return None
    callback = _Bar() if progress is True else progress
    if not callable(callback):
        raise TypeError(f"progress is True or a function, not {type(progress).__name__}")
    return lambda operation, done, total, memory: callback(
        Progress(operation=operation, done=done, total=total, memory=memory)
    )
