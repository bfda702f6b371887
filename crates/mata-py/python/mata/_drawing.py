"""Chooses the nodes, edges and labels of a picture. The extension writes them as DOT."""

import textwrap
from collections.abc import Callable, Container, Iterable, Mapping

from mata._mata import Nfa, styled_dot
from mata._picture import Picture
from mata._types import Edge

Style = Mapping[str, object]

LINE_WIDTH = 40
MAX_LABEL = 200


def _printable(value: object) -> str:
    """`value` as text, in which a character that would not show is spelled as Python does."""
    return "".join(c if c.isprintable() or c == "\n" else ascii(c)[1:-1] for c in str(value))


def fitted(label: str) -> str:
    """`label` in short lines, and cut off if it would swamp the picture."""
    if len(label) <= LINE_WIDTH:
        return label
    cut = label if len(label) <= MAX_LABEL else label[:MAX_LABEL] + "…"
    return "\n".join(textwrap.wrap(cut, LINE_WIDTH, break_on_hyphens=False))


def _pairs(style: Style) -> list[tuple[str, str]]:
    return [(_printable(key), _printable(value)) for key, value in style.items()]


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

    def node(state: int) -> tuple[int, list[tuple[str, str]]]:
        shape = {"shape": "doublecircle"} if nfa.is_final(state) else {}
        return state, _pairs({**shape, **node_style(state)})

    boxes = [
        (number, nodes)
        for number, component in enumerate(nfa.strongly_connected_components() if clusters else ())
        if (nodes := [node(state) for state in sorted(component) if state in drawn])
    ]
    unboxed = () if clusters else (node(q) for q in range(nfa.num_states) if q in drawn)
    arrows = ((edge.source, edge.target, _pairs(edge_style(edge))) for edge in edges)
    caption = _printable(fitted(caption)) if caption else None
    return Picture(styled_dot(caption, boxes, unboxed, sorted(nfa.initial), arrows))
