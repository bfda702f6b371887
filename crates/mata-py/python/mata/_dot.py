"""Writes an automaton as DOT, with the caller's labels and styles."""

import textwrap
from collections.abc import Callable, Container, Iterable, Mapping

from mata._mata import Nfa
from mata._picture import Picture
from mata._types import Edge

Style = Mapping[str, object]

LINE_WIDTH = 40
MAX_LABEL = 200
HEADING = """digraph automaton {
  rankdir=LR; bgcolor=white; pad=0.1;
  node [shape=circle, fontname=Helvetica, fontsize=12, width=0.4, margin=0.03,
        style=filled, fillcolor=white];
  edge [fontname=Helvetica, fontsize=12, arrowsize=0.7];"""


def quoted(value: object) -> str:
    """A DOT string that shows `value` as text, whatever is in it."""
    text = "".join(c if c.isprintable() or c == "\n" else ascii(c)[1:-1] for c in str(value))
    # Graphviz reads entities even in plain strings.
    for special, escape in (("\\", "\\\\"), ('"', '\\"'), ("&", "&amp;"), ("\n", "\\n")):
        text = text.replace(special, escape)
    return f'"{text}"'


def fitted(label: str) -> str:
    """`label` in short lines, and cut off if it would swamp the picture."""
    if len(label) <= LINE_WIDTH:
        return label
    cut = label if len(label) <= MAX_LABEL else label[:MAX_LABEL] + "…"
    return "\n".join(textwrap.wrap(cut, LINE_WIDTH, break_on_hyphens=False))


def _attributes(style: Style) -> str:
    return ", ".join(f"{quoted(key)}={quoted(value)}" for key, value in style.items())


def draw(
    nfa: Nfa,
    node_style: Callable[[int], Style],
    edge_style: Callable[[Edge], Style],
    *,
    clusters: bool,
    part: tuple[Container[int], Iterable[Edge]] | None = None,
    caption: str | None = None,
) -> Picture:
    """The picture of `nfa`, or of a `part`: some states and arrows. The styles have the labels."""
    drawn, edges = part or (range(nfa.num_states), (Edge(*edge) for edge in nfa.edges()))

    def node(state: int) -> str:
        shape = {"shape": "doublecircle"} if nfa.is_final(state) else {}
        return f"  {state} [{_attributes({**shape, **node_style(state)})}];"

    lines = [HEADING]
    if caption:
        lines.append(f"  fontname=Helvetica; fontsize=12; label={quoted(fitted(caption))};")
    if clusters:
        for number, component in enumerate(nfa.strongly_connected_components()):
            if states := [state for state in sorted(component) if state in drawn]:
                lines.append(f"  subgraph cluster_{number} {{")
                lines.append(
                    '    style="rounded,filled"; color=gray70; fillcolor=gray95; label="";'
                )
                lines += [f"  {node(state)}" for state in states]
                lines.append("  }")
    else:
        lines += [node(state) for state in range(nfa.num_states) if state in drawn]
    for state in sorted(nfa.initial):
        lines.append(f"  start{state} [shape=point, style=invis, width=0];")
        lines.append(f"  start{state} -> {state};")
    for edge in edges:
        lines.append(f"  {edge.source} -> {edge.target} [{_attributes(edge_style(edge))}];")
    return Picture("\n".join([*lines, "}\n"]))
