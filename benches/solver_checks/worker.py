"""Calls a peer in another process, since neither always stops at its time limit."""

import multiprocessing
import time

from peers import PEERS

GRACE_SECONDS = 1.0


class Worker:
    def __init__(self) -> None:
        self.pool = multiprocessing.Pool(1)

    def ask(self, peer: str, script: str, seconds: float) -> tuple[str, float]:
        """The first line of the peer's output, and its time."""
        start, call = time.perf_counter(), self.pool.apply_async(PEERS[peer], (script, seconds))
        try:
            output, taken = call.get(seconds + GRACE_SECONDS)
        except multiprocessing.TimeoutError:
            self.pool.terminate()
            self.pool = multiprocessing.Pool(1)
            return "unknown", time.perf_counter() - start
        return output.partition("\n")[0], taken
