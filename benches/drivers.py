"""What the drivers of mata and libmata share: their settings, and the columns of their results."""

from dataclasses import dataclass, field
from pathlib import Path

from tables import Row

COLUMNS = ("family", "id", "answer", "load_ms", "ops_ms", "states", "min_dfa")
OPERATION_COLUMNS = ("family", "id", "operation", "ms")
UNARY_RESULTS = ("file", "operation", "status", "ms", "states")
# Each operation, with the column of the unary table that has the size of its result.
UNARY_OPERATIONS = {"determinize": "dfa_states", "minimize": "min_dfa", "reduce": "reduced_states"}


@dataclass(frozen=True)
class Settings:
    # The folder where the paths of the tables start.
    root: Path
    timeout: float = 10.0
    # eager, reduce or lazy. libmata has no lazy mode.
    mode: str = "eager"
    min_dfa: bool = False
    # libmata_driver.cc, compiled.
    libmata: Path | None = None
    # With this time-out libmata's reduce variant follows, which spares loading the inputs again.
    then_reduce: float | None = None
    # How mata's instances are disguised: every automaton reversed, or shuffled with this seed.
    reverse: bool = False
    shuffle: int | None = None


@dataclass(frozen=True)
class Measured:
    row: Row
    operations: list[Row]
    reduced: Row = field(default_factory=dict)


def program_rows(instance: Row, cells: Row, ending: str) -> tuple[Row, list[Row]]:
    """What a driver printed for a program, as a row of COLUMNS and rows of OPERATION_COLUMNS."""
    key = {"family": instance["family"], "id": instance["id"]}
    operations = [
        key | {"operation": name.removesuffix("_spent"), "ms": ms}
        for name, ms in cells.items()
        if name.endswith("_spent")
    ]
    return key | {"answer": ending} | cells, operations


def is_wrong(instance: Row, row: Row) -> bool:
    return {instance["expected"], row["answer"]} == {"true", "false"}
