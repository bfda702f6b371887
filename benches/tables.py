"""Tab-separated tables with a header, and the choice of their rows."""

import argparse
import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

Row = dict[str, str]

MISSING = "-"
SUITE_COLUMNS = ("family", "id", "program", "inputs", "expected", "states", "min_dfa", "libmata_ms")
UNARY_COLUMNS = ("file", "trimmed_states", "reduced_states", "dfa_states", "min_dfa")


class TableError(Exception):
    """A table, or a choice of its rows, that cannot be used."""


def parse(text: str, origin: str, required: Iterable[str] = ()) -> list[Row]:
    """The rows of `text`, which came from `origin` and must have the `required` columns."""
    lines = text.splitlines()
    header = lines[0].split("\t") if lines else []
    if absent := [column for column in required if column not in header]:
        raise TableError(f"{origin}: the header lacks {', '.join(absent)}")
    rows = []
    for number, content in enumerate(lines[1:], start=2):
        if not content.strip():
            continue
        cells = content.split("\t")
        if len(cells) != len(header):
            raise TableError(f"{origin}:{number}: {len(cells)} cells for {len(header)} columns")
        rows.append(dict(zip(header, cells, strict=True)))
    return rows


def read(path: Path, required: Iterable[str] = ()) -> list[Row]:
    return parse(path.read_text(encoding="utf-8-sig"), str(path), required)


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
    """Adds the options that `select` reads. `mata-bench run` has the same."""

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
