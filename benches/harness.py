"""Timing rules, and the supervisor of every library's jobs.

Each job runs in a fresh process, so that its time-out or crash costs one row.
"""

import gc
import multiprocessing
import resource
import select
import signal
import subprocess
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from multiprocessing.connection import Connection
from time import perf_counter
from typing import TypeVar

from tables import Row

T = TypeVar("T")

REPEAT_UNDER_SECONDS = 0.020
REPEATS = 5
UNTIMED_SECONDS = 120.0
MAX_MEMORY = 8 << 30
# The exit status of mata-bench when it runs out of memory. Other programs end with a signal.
OUT_OF_MEMORY = 3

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


def run_fresh(task: Task, *arguments: object) -> tuple[Row, str]:
    """Runs `task` in a new process. Returns the cells that it yielded, and ok, timeout or failed.

    A process that has done other work is no fair start: libmata is several times slower in one.
    """
    context = multiprocessing.get_context("fork")
    replies, childs_end = context.Pipe(duplex=False)
    process = context.Process(target=_serve, args=(childs_end, task, arguments), daemon=True)
    process.start()
    childs_end.close()
    cells: Row = {}
    seconds = UNTIMED_SECONDS
    try:
        while replies.poll(seconds):
            message = replies.recv()
            if isinstance(message, str):
                return cells, message
            cells.update(message[0])
            seconds = message[1]
        return cells, "timeout"
    except (EOFError, ConnectionError):
        return cells, "failed"
    finally:
        process.kill()
        process.join()
        replies.close()


def run_command(
    command: Sequence[object], text: bytes, limits: Sequence[float], *, quiet: bool = False
) -> tuple[Row, str]:
    """Like `run_steps`, with the cells of all lines in one row."""
    lines, ending = run_steps(command, text, limits, quiet=quiet)
    return {name: cell for line in lines for name, cell in line.items()}, ending


def run_steps(
    command: Sequence[object], text: bytes, limits: Sequence[float], *, quiet: bool = False
) -> tuple[list[Row], str]:
    """Runs a program that reads `text`, and prints a line of NAME=VALUE cells after each step.

    `limits` has the seconds that each step may take. Returns the lines and the ending: ok, timeout,
    failed if the program ran out of memory or was killed, or error if it reported one.
    """
    lines: list[Row] = []
    with subprocess.Popen(
        list(map(str, command)),
        bufsize=0,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL if quiet else None,
        preexec_fn=_limit_process,  # noqa: PLW1509 - there are no threads
    ) as process:
        assert process.stdin is not None
        assert process.stdout is not None
        try:
            with suppress(BrokenPipeError), process.stdin:
                process.stdin.write(text)
            for seconds in limits:
                if not select.select([process.stdout], [], [], seconds)[0]:
                    return lines, "timeout"
                line = process.stdout.readline().decode()
                if not line.endswith("\n"):
                    status = process.wait()
                    return lines, "failed" if status < 0 or status == OUT_OF_MEMORY else "error"
                lines.append(dict(cell.partition("=")[::2] for cell in line.split()))
            return lines, "ok"
        finally:
            process.kill()


def _limit_process() -> None:
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    # Not RLIMIT_DATA: libmata's BDD package sizes its cache by that, which slows each load.
    with suppress(ValueError, OSError):
        resource.setrlimit(resource.RLIMIT_AS, (MAX_MEMORY, MAX_MEMORY))


def _serve(pipe: Connection, task: Task, arguments: tuple[object, ...]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # Automata are freed by reference counting; a collection would only disturb the clock.
    gc.disable()
    _limit_process()
    try:
        for step in task(*arguments):
            pipe.send(step)
    except Exception as error:  # noqa: BLE001 - whatever it is, it costs one row
        print(f"{task.__name__}: {error!r}", file=sys.stderr)
        pipe.send("failed")
    else:
        pipe.send("ok")
