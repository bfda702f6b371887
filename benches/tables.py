"""Tab-separated tables with a header, and the choice of their rows."""

import argparse
import math
import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

Row = dict[str, str]

MISSING = "-"
SUITE_COLUMNS = ("family", "id", "program", "inputs", "expected", "states", "min_dfa", "libmata_ms")
UNARY_COLUMNS = ("file", "trimmed_states", "reduced_states", "dfa_states", "min_dfa")
# Wherever these columns are, they hold numbers or MISSING.
NUMERIC = (
    *("load_ms", "ops_ms", "ms", "peak_kib", "transitions", "libmata_ms"),
    *("states", "published_states", *UNARY_COLUMNS[1:]),
)


class TableError(Exception):
    """A table, or a choice of its rows, that cannot be used."""


def has(row: Row, column: str) -> bool:
    return row.get(column, MISSING) != MISSING


def number(row: Row, column: str) -> float:
    """The number in a cell, or NaN if it has none."""
    try:
        return float(row.get(column, MISSING))
    except ValueError:
        return math.nan


def read(path: Path, required: Iterable[str] = ()) -> list[Row]:
    """The rows of a table that must have the `required` columns."""
    lines = path.read_text(encoding="utf-8-sig").splitlines()
    header = lines[0].split("\t") if lines else []
    if absent := [column for column in required if column not in header]:
        raise TableError(f"{path}:1: the header lacks {', '.join(absent)}")
    rows = []
    for at, content in enumerate(lines[1:], start=2):
        if not content.strip():
            continue
        cells = [cell.strip() for cell in content.split("\t")]
        if len(cells) != len(header):
            raise TableError(f"{path}:{at}: {len(cells)} cells for {len(header)} columns")
        row = dict(zip(header, cells, strict=True))
        for column in NUMERIC:
            if has(row, column) and not math.isfinite(number(row, column)):
                raise TableError(f"{path}:{at}: {column} is `{row[column]}`, not a number or -")
        rows.append(row)
    return rows


def read_suite(path: Path) -> list[Row]:
    suite = read(path, SUITE_COLUMNS[:5])
    for row in suite:
        if row["expected"] not in ("true", "false", "?", MISSING):
            cause = f"{row['id']} expects `{row['expected']}`, not true, false or ?"
            raise TableError(f"{path}: {cause}")
    return suite


def line(columns: Sequence[str], row: Mapping[str, str]) -> str:
    return "\t".join(row.get(column, MISSING) for column in columns)


def write(path: Path, columns: Sequence[str], rows: Iterable[Row]) -> None:
    path.unlink(missing_ok=True)
    append(path, columns, rows)


def append(path: Path, columns: Sequence[str], rows: Iterable[Row]) -> None:
    """Adds `rows` in one write, after the header if the file is new."""
    lines = [] if path.exists() else ["\t".join(columns)]
    lines += [line(columns, row) for row in rows]
    with path.open("a", encoding="utf-8") as file:
        file.write("".join(f"{text}\n" for text in lines))


def natural(text: str) -> str:
    """A sort key that puts aut2 before aut10."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(20), text)


def positive(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError("must be at least 1")
    return int(text)


def add_selection(parser: argparse.ArgumentParser) -> None:
    """Adds the options that `select` reads."""

    def names(text: str) -> list[str]:
        return text.split(",")

    parser.add_argument("--family", type=names, metavar="F,G", help="only these families")
    parser.add_argument("--id", type=names, metavar="I,J", help="only these instances")
    parser.add_argument(
        "--every", type=positive, default=1, metavar="N", help="every Nth row of each family"
    )


def select(suite: list[Row], options: argparse.Namespace) -> list[Row]:
    for column in ("family", "id"):
        if wanted := getattr(options, column):
            if unknown := set(wanted) - {row[column] for row in suite}:
                raise TableError(f"no instance has the {column} {', '.join(sorted(unknown))}")
            suite = [row for row in suite if row[column] in wanted]
    return sample(suite, options.every)


def sample(suite: list[Row], every: int) -> list[Row]:
    """The first instance of each family, and every `every`th after it."""
    seen: Counter[str] = Counter()
    chosen = []
    for row in suite:
        if seen[row["family"]] % every == 0:
            chosen.append(row)
        seen[row["family"]] += 1
    return chosen
