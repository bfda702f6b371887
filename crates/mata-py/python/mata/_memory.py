"""The default memory limit: low enough that an exception comes before the system steps in."""

import os
import sys

from mata._mata import memory_ceiling

ASSUMED_MEMORY = 8 << 30


def _physical_memory() -> int:
    """For systems other than Linux. Windows has no `sysconf`, so its memory is assumed."""
    if sys.platform != "win32" and (pages := os.sysconf("SC_PHYS_PAGES")) > 0:
        return pages * os.sysconf("SC_PAGE_SIZE")
    return ASSUMED_MEMORY


def default_limit() -> int:
    """A quarter of what the process may use. The rest is for operands and growing vectors."""
    return (memory_ceiling() or _physical_memory()) // 4
