"""Timing rules, and a worker process whose time-out or crash costs one row."""

import gc
import multiprocessing
import resource
import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from time import perf_counter
from typing import TYPE_CHECKING, Any, TypeVar

if TYPE_CHECKING:
    from typing_extensions import Self

from tables import Row

T = TypeVar("T")

REPEAT_UNDER_SECONDS = 0.020
REPEATS = 5
UNTIMED_SECONDS = 120.0

# A task yields the cells it has so far, with the seconds that its next step may take.
Steps = Iterator[tuple[Row, float]]
Task = Callable[..., Steps]


def milliseconds(seconds: float) -> str:
    return f"{seconds * 1e3:.6f}"


def timed(function: Callable[..., T], *arguments: object) -> tuple[float, T]:
    start = perf_counter()
    result = function(*arguments)
    return perf_counter() - start, result


def best_of(run: Callable[[], tuple[float, T]]) -> tuple[float, T]:
    """The seconds and result of `run`, the best of five if the first run is short."""
    best, result = run()
    if best < REPEAT_UNDER_SECONDS:
        for _ in range(REPEATS - 1):
            best = min(best, run()[0])
    return best, result


class Worker:
    """Runs tasks in a forked process, which is replaced only when it dies or overruns."""

    def __init__(self, max_memory: int = 8 << 30) -> None:
        self._max_memory = max_memory
        self._child: tuple[BaseProcess, Connection] | None = None

    def __enter__(self) -> "Self":
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    def run(self, task: Task, *arguments: Any) -> tuple[Row, str]:
        """The cells that `task` yielded, and how it ended: ok, timeout or failed."""
        pipe = self._pipe()
        cells: Row = {}
        seconds = UNTIMED_SECONDS
        try:
            pipe.send((task, arguments))
            while pipe.poll(seconds):
                message = pipe.recv()
                if isinstance(message, str):
                    return cells, message
                cells.update(message[0])
                seconds = message[1]
            ending = "timeout"
        except (EOFError, ConnectionError):
            ending = "failed"
        self.stop()
        return cells, ending

    def stop(self) -> None:
        """Ends the process. The next task gets a fresh one."""
        if self._child:
            process, pipe = self._child
            process.kill()
            process.join()
            pipe.close()
            self._child = None

    def _pipe(self) -> Connection:
        if not self._child:
            context = multiprocessing.get_context("fork")
            ours, theirs = context.Pipe()
            process = context.Process(target=self._serve, args=(theirs, ours), daemon=True)
            process.start()
            theirs.close()
            self._child = process, ours
        return self._child[1]

    def _serve(self, pipe: Connection, parents_end: Connection) -> None:
        parents_end.close()
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        # Automata are freed by reference counting; a collection would only disturb the clock.
        gc.disable()
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        # Not RLIMIT_DATA: libmata's BDD package sizes its cache by that, which slows each load.
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_AS, (self._max_memory, self._max_memory))
        with suppress(EOFError, ConnectionError):
            while True:
                task, arguments = pipe.recv()
                try:
                    for step in task(*arguments):
                        pipe.send(step)
                except Exception as error:  # noqa: BLE001 - whatever it is, it costs one row
                    print(f"{task.__name__}: {error!r}", file=sys.stderr)
                    pipe.send("failed")
                else:
                    pipe.send("ok")
