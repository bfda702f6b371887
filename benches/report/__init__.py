"""Turns a folder of results into report.md, with Markdown tables, and cactus plots."""

from collections.abc import Sequence
from pathlib import Path

from report import cactus, sections
from report.cactus import Panel
from report.results import ALL, INSTANCE, Results, where
from tables import TableError

# The parts whose peers are not libmata: the name in their files, their title, and their peers.
PROBLEMS = {
    "minimize": ("Hard minimization", ["published"]),
    "strings": ("SMT-LIB strings", ["z3", "cvc5"]),
    "equations": ("Word equations", ["z3", "cvc5"]),
    "mona": ("WS1S", ["MONA"]),
    "arithmetic": ("Arithmetic", ["z3", "cvc5"]),
}
TITLES = {
    "cactus.svg": "Time for the operations of each instance",
    "cactus-families.svg": "Time for the operations of each instance, by family",
    "cactus-lazy.svg": "Lazy and eager evaluation, by family",
    "cactus-problems.svg": "Time for each problem",
    "cactus-equations.svg": "Time for each string problem",
}


def write_report(folder: Path) -> None:
    """Writes a section for each part that has results."""

    def sides(part: str, key: Sequence[str] = INSTANCE) -> tuple[Results, Results]:
        return Results(folder, f"mata-{part}", key), Results(folder, f"libmata-{part}", key)

    eager, libmata = sides("eager")
    lazy = Results(folder, "mata-lazy")
    paragraphs = [
        *sections.eager(eager, libmata),
        *sections.by_operation(*sides("eager-operations", (*INSTANCE, "operation"))),
        *sections.reducing(*sides("reduce")),
        *sections.lazy(lazy, eager),
        *sections.unary(*sides("unary", ("file", "operation"))),
        *sections.regex(*sides("regex", ("line",))),
        *sections.memory(*sides("memory", ("operation", *INSTANCE))),
        *sections.growth(Results(folder, "mata-growth", ("operation", "shape", "transitions"))),
    ]
    both, modes = {"libmata": libmata, "mata": eager}, {"mata, eager": eager, "mata, lazy": lazy}
    plots = {
        "cactus.svg": [_panel("all families", ALL, both, "ops_ms")],
        "cactus-families.svg": [_panel(it, it, both, "ops_ms") for it in eager.distinct("family")],
        "cactus-lazy.svg": [_panel(it, it, modes, "ops_ms") for it in lazy.distinct("family")],
        "cactus-problems.svg": [],
    }
    for part, (title, names) in PROBLEMS.items():
        if ours := Results(folder, f"mata-{part}"):
            peers = {name: Results(folder, f"{name.lower()}-{part}") for name in names}
            paragraphs += sections.problems(title, ours, peers)
            solvers = {"mata": ours} | peers
            # The families of word equations differ so much that each gets a panel.
            if part == "equations":
                plots["cactus-equations.svg"] = [_panel(it, it, solvers) for it in ours.families()]
            else:
                plots["cactus-problems.svg"].append(_panel(title, ALL, solvers))
    if not paragraphs:
        raise TableError(f"{folder}: no results to compare")

    paragraphs.append("## Plots")
    for file, panels in plots.items():
        if drawn := [panel for panel in panels if any(panel.curves.values())]:
            (folder / file).write_text(cactus.svg(TITLES[file], drawn), encoding="utf-8")
            paragraphs.append(f"![{TITLES[file]}]({file})")
    (folder / "report.md").write_text("\n\n".join(paragraphs) + "\n", encoding="utf-8")


def _panel(title: str, family: str, curves: dict[str, Results], column: str = "ms") -> Panel:
    chosen = where("family", family)
    return Panel(title, {pen: results.numbers(column, chosen) for pen, results in curves.items()})
