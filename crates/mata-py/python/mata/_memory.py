"""The default memory limit: low enough that an exception comes before the system steps in."""

import os
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

ASSUMED_MEMORY = 8 << 30
CGROUP_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


def _ceilings() -> Iterator[int]:
    if sys.platform != "win32":
        import resource

        yield os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
        yield resource.getrlimit(resource.RLIMIT_AS)[0]
        yield resource.getrlimit(resource.RLIMIT_DATA)[0]
    for path in CGROUP_LIMITS:
        with suppress(OSError, ValueError):
            yield int(Path(path).read_text())


def default_limit() -> int:
    """A quarter of what the process may use. The rest is for operands and growing vectors."""
    return min((ceiling for ceiling in _ceilings() if ceiling > 0), default=ASSUMED_MEMORY) // 4
