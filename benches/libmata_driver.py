"""libmata's side of the benchmarks: the calls of libmata_driver.cc, which you compile yourself."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import emp
import tables
from drivers import Measured, Settings, program_rows
from harness import UNTIMED_SECONDS, run_command
from tables import Row

# libmata leaves out the minterm that no transition uses, which a complement needs.
ALWAYS_TRUE = "@NFA-bits\n%Initial q0\n%Final q0\nq0 \\true q0\n"


def has_bit_vectors(path: Path) -> bool:
    with path.open("rb") as file:
        return next((line for line in file if line.startswith(b"@")), b"").startswith(b"@NFA-bits")


@contextmanager
def prepared(instance: Row, root: Path) -> Iterator[tuple[emp.Program, list[Path]]]:
    """The program of an instance, and the files to load for it."""
    paths = [root / name for name in instance["inputs"].split()]
    program = emp.parse((root / instance["program"]).read_text(encoding="utf-8-sig"), len(paths))
    with tempfile.TemporaryDirectory() as folder:
        if program.uses("complement") and has_bit_vectors(paths[0]):
            paths.append(Path(folder, "true.mata"))
            paths[-1].write_text(ALWAYS_TRUE)
        yield program, paths


def measure(instance: Row, settings: Settings) -> Measured:
    limits = [UNTIMED_SECONDS, settings.timeout]
    limits += [settings.timeout if settings.min_dfa else UNTIMED_SECONDS]
    with prepared(instance, settings.root) as (program, paths):
        text = program.instructions(reduce=settings.mode == "reduce")
        if settings.then_reduce:
            text += program.instructions(reduce=True)
            limits.append(settings.then_reduce)
        job = "program-min-dfa" if settings.min_dfa else "program"
        cells, ending = run_command([settings.libmata, job, *paths], text.encode(), limits)
    row, operations = program_rows(instance, cells, ending)
    reduced = {
        "answer": cells.get("reduced_answer", ending if settings.then_reduce else "timeout"),
        "ops_ms": cells.get("reduced_ms", tables.MISSING),
    }
    return Measured(row, operations, {"family": row["family"], "id": row["id"]} | reduced)


def measure_unary(file: str, operation: str, settings: Settings) -> tuple[Row, str]:
    command = [settings.libmata, "unary", operation, settings.root / file]
    limits = [UNTIMED_SECONDS, settings.timeout, settings.timeout, UNTIMED_SECONDS]
    return run_command(command, b"", limits)


def measure_regex(pattern: str, settings: Settings) -> tuple[Row, str]:
    # On a pattern that RE2 refuses, libmata logs the reason and ends the process.
    command, limits = [settings.libmata, "regex"], [UNTIMED_SECONDS, settings.timeout]
    return run_command(command, pattern.encode("latin-1"), limits, quiet=True)


def program_memory(instance: Row, settings: Settings) -> tuple[Row, str]:
    with prepared(instance, settings.root) as (program, paths):
        command = [settings.libmata, "program-memory", *paths]
        return run_command(command, program.instructions().encode(), [UNTIMED_SECONDS])


def determinization_memory(file: str, settings: Settings) -> tuple[Row, str]:
    command = [settings.libmata, "determinize-memory", settings.root / file]
    return run_command(command, b"", [UNTIMED_SECONDS])
