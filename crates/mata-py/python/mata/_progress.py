"""The argument `progress` of long calls."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeAlias

from mata._export import require


@dataclass(frozen=True)
class Progress:
    """How far a long call has come. The wording of `operation` may change.

    It has `done` so many of a `total`. Where that is None, `done` counts states, and `memory` has
    the bytes that they take.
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
    return lambda *fields: callback(Progress(*fields))
