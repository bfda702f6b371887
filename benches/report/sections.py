"""The sections of the report. Each yields its paragraphs, or nothing if its part has no results."""

import math
from collections.abc import Iterator, Sequence
from statistics import mean, median, pstdev

from report.markdown import factor_with_range, figure, table
from report.results import Pairs, Results, where
from tables import MISSING, Row, has, number

Paragraphs = Iterator[str]

# Below this many milliseconds of the peer, a single instance is mostly noise.
NOISE_MS = 1
MOST_LISTED = 30
STATISTICS = ("mean", "median", "deviation")


def speedup_header(peer: str = "libmata", ours: str = "mata") -> list[str]:
    return [f"{peer}, ms", f"{ours}, ms", "total speed-up", "geometric mean"]


def eager(ours: Results, peer: Results) -> Paragraphs:
    if ours.pairs(peer, "ops_ms"):
        yield "## Operations"
        yield from _disagreements(ours, peer)
        yield _speedups(ours, peer, "family", ours.families(), "ops_ms")
        yield from _losses(ours, peer, "ops_ms")
        yield from _distributions(ours, peer, "family", "ops_ms")
        yield "## Loading"
        yield _speedups(ours, peer, "family", ours.families(), "load_ms")


def by_operation(ours: Results, peer: Results) -> Paragraphs:
    if ours.pairs(peer, "ms"):
        yield "## By operation"
        yield "The time that the instances spend in an operation."
        yield _speedups(ours, peer, "operation", ours.distinct("operation"), "ms")
        yield from _distributions(ours, peer, "operation", "ms")


def reducing(ours: Results, peer: Results) -> Paragraphs:
    if ours.pairs(peer, "ops_ms"):
        yield "## With simulation reduction before each operation"
        yield from _disagreements(ours, peer)
        yield _speedups(ours, peer, "family", ours.families(), "ops_ms")
        yield from _distributions(ours, peer, "family", "ops_ms")


def lazy(ours: Results, eager: Results) -> Paragraphs:
    if not ours:
        return
    yield "## Lazy against eager"
    yield from _disagreements(ours, eager)
    yield "Both are mata. The totals are over the instances that both modes finish."
    rows = []
    for family in ours.families():
        chosen = where("family", family)
        slowest = figure(max(ours.numbers("ops_ms", chosen), default=math.nan))
        pairs = ours.pairs(eager, "ops_ms", chosen)
        unsolved = ours.unsolved("ops_ms", chosen)
        rows.append([family, unsolved, slowest, str(len(pairs)), *pairs.speedups()])
    header = ["family", "lazy time-outs", "slowest lazy, ms", "in both"]
    yield table([*header, *speedup_header("eager", "lazy")], rows)


def unary(ours: Results, peer: Results) -> Paragraphs:
    if ours.pairs(peer, "ms"):
        yield "## Determinization, minimization and reduction"
        yield _speedups(ours, peer, "operation", ours.distinct("operation"), "ms")
        yield from _losses(ours, peer, "ms")
        yield from _distributions(ours, peer, "operation", "ms")


def regex(ours: Results, peer: Results) -> Paragraphs:
    if pairs := ours.pairs(peer, "ms"):
        yield "## Regex to NFA"
        header = ["patterns that both compile", *speedup_header()]
        yield table(header, [[str(len(pairs)), *pairs.speedups()]], labels=0)
        unsolved = f"{peer.unsolved('ms')} by libmata, {ours.unsolved('ms')} by mata"
        yield f"Refused or not finished: {unsolved}."
        yield from _losses(ours, peer, "ms")


def memory(ours: Results, peer: Results) -> Paragraphs:
    rows = [
        [
            *(row[column] for column in ("operation", "id", "states")),
            *(_mebibytes(side) for side in (peer.matching(row), row)),
            factor_with_range(
                Pairs(*([it.by_run(row, "peak_kib")] for it in (ours, peer))).ratios()
            ),
        ]
        for row in ours
    ]
    if rows:
        yield "## Peak memory"
        header = [
            "operation",
            "input",
            "states of the result",
            "libmata, MiB",
            "mata, MiB",
            "ratio",
        ]
        yield table(header, rows, labels=2)


def growth(ours: Results) -> Paragraphs:
    if not ours:
        return
    sizes = sorted(ours.distinct("transitions"), key=int)
    rows = []
    for first in filter(where("transitions", sizes[0]), ours):
        jobs = [ours.matching(first | {"transitions": size}) for size in sizes]
        cells = [f"{figure(number(job, 'ms'))} ms, {_mebibytes(job)} MiB" for job in jobs]
        rows.append([first["operation"], first["shape"], *cells])
    yield "## Growth"
    yield "Time and peak memory, by the number of transitions."
    yield table(["operation", "targets", *sizes], rows, labels=2)


def problems(title: str, ours: Results, peers: dict[str, Results]) -> Paragraphs:
    yield f"## {title}"
    yield "The times are over the problems that both solve."
    for name, peer in peers.items():
        rows = []
        for family in ours.families():
            chosen = where("family", family)
            unsolved = [side.unsolved("ms", chosen) for side in (peer, ours)]
            rows.append([family, *unsolved, *ours.pairs(peer, "ms", chosen).speedups()])
        yield table(["family", f"{name} leaves", "mata leaves", *speedup_header(name)], rows)


def _mebibytes(row: Row) -> str:
    return figure(number(row, "peak_kib") / 1024)


def _speedups(ours: Results, peer: Results, group: str, names: Sequence[str], column: str) -> str:
    groups = {name: ours.pairs(peer, column, where(group, name)) for name in names}
    rows = [[name, str(len(pairs)), *pairs.speedups()] for name, pairs in groups.items() if pairs]
    return table([group, "instances", *speedup_header()], rows)


def _distributions(ours: Results, peer: Results, group: str, column: str) -> Paragraphs:
    """The time-outs and the distribution of `column`, for each library in each group of rows."""
    yield (
        "Time-outs include rows that ran out of memory or failed. The times, in milliseconds, "
        "are over the rows that both libraries finish."
    )
    rows = []
    for name in ours.distinct(group):
        chosen = where(group, name)
        pairs = ours.pairs(peer, column, chosen)
        rows.append([name, "libmata", peer.unsolved(column, chosen), *_statistics(pairs.theirs)])
        rows.append(["", "mata", ours.unsolved(column, chosen), *_statistics(pairs.ours)])
    yield table([group, "library", "time-outs", *STATISTICS], rows, labels=2)


def _statistics(jobs: list[list[float]]) -> list[str]:
    """The cells under STATISTICS."""
    times = [median(runs) for runs in jobs]
    if not times:
        return [MISSING] * len(STATISTICS)
    return [figure(mean(times)), figure(median(times)), figure(pstdev(times))]


def _losses(ours: Results, peer: Results, column: str) -> Paragraphs:
    """The jobs on which the peer is faster by more than noise."""
    considered = [
        (
            " ".join(row[it] for it in ours.key),
            theirs,
            number(row, column) if has(row, column) else math.inf,
        )
        for row in ours
        if (theirs := number(peer.matching(row), column)) > NOISE_MS
    ]
    losses = sorted(
        (theirs / own, name, theirs, own) for name, theirs, own in considered if own > theirs
    )
    yield (
        f"mata is slower on {len(losses)} of the {len(considered)} that take libmata "
        f"over {NOISE_MS} ms."
    )
    if losses:
        rows = [[name, figure(theirs), figure(own)] for _, name, theirs, own in losses]
        yield table(["worst first", "libmata, ms", "mata, ms"], rows[:MOST_LISTED])


def _disagreements(ours: Results, other: Results) -> Paragraphs:
    for row in ours:
        if {row["answer"], other.matching(row).get("answer")} == {"true", "false"}:
            yield f"**The answers differ** on `{row['family']}` `{row['id']}`."
