"""Pictures of automata, with conditional styles."""

import html
import os
import sys
import tempfile
from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import Any, Literal

import mata
from mata._drawing import draw, fitted
from mata._export import require
from mata.libmata._store import store
from mata.libmata.alphabets import Alphabet
from mata.libmata.nfa._automaton import Nfa
from mata.libmata.nfa._values import State, Transition

__all__ = [
    "Condition",
    "Style",
    "display_inline",
    "get_configuration_for",
    "get_interactive_mode",
    "plot",
    "plot_using_graphviz",
    "setup",
    "store",
]

_Rules = Iterable[tuple[Callable[..., object], dict[str, Any]]] | None


class Style:
    """Common styles for nodes and edges."""

    @classmethod
    def filled(cls, fillcolor: str, edgecolor: str | None = None) -> dict[str, str]:
        """Fills it, and colours its border if asked."""
        return {"fillcolor": fillcolor} | (cls.colored(edgecolor) if edgecolor else {})

    @classmethod
    def colored(cls, color: str) -> dict[str, str]:
        """Colours its lines."""
        return {"color": color}

    @classmethod
    def dashed(cls, color: str | None = None) -> dict[str, str]:
        """Dashes its lines, and colours them if asked."""
        return {"style": "dashed"} | (cls.colored(color) if color else {})

    @classmethod
    def hidden(cls) -> dict[str, str]:
        """Hides it."""
        return {"style": "invis"}


class Condition:
    """Common predicates for styles."""

    @classmethod
    def state_is_initial(cls, automaton: Nfa, state: State) -> bool:
        """Whether `state` is initial."""
        return automaton.has_initial_state(state)

    @classmethod
    def state_is_final(cls, automaton: Nfa, state: State) -> bool:
        """Whether `state` is final."""
        return automaton.has_final_state(state)

    @classmethod
    def transition_is_cycle(cls, _: Nfa, trans: Transition) -> bool:
        """Whether the transition is a loop."""
        return trans.source == trans.target


def setup(**kwargs: Any) -> None:
    """Updates `store()`."""
    store().update(kwargs)


def get_configuration_for(default: dict[str, Any], rules: _Rules, *args: Any) -> dict[str, Any]:
    """`default`, updated with the style of every rule whose predicate holds for `args`."""
    configuration = dict(default)
    for holds, style in rules or ():
        if holds(*args):
            configuration.update(style)
    return configuration


def _picture(
    aut: Nfa, with_scc: bool, node_rules: _Rules, edge_rules: _Rules, alphabet: Alphabet | None
) -> mata.Picture:
    alphabet = alphabet or store()["alphabet"]
    node_rules, edge_rules = list(node_rules or ()), list(edge_rules or ())

    def name(symbol: int) -> str:
        if alphabet is not None:
            with suppress(mata.AlphabetError):
                return alphabet.reverse_translate_symbol(symbol)
        return "ε" if symbol == mata.EPSILON else str(symbol)

    def node_style(state: State) -> dict[str, Any]:
        return get_configuration_for(store()["node_style"], node_rules, aut, state)

    def edge_style(edge: mata.Edge) -> dict[str, Any]:
        style = {"label": fitted(" | ".join(map(name, edge.symbols))), **store()["edge_style"]}
        for symbol in edge.symbols:
            transition = Transition(edge.source, symbol, edge.target)
            style = get_configuration_for(style, edge_rules, aut, transition)
        return style

    return draw(aut.native, node_style, edge_style, clusters=with_scc)


def plot_using_graphviz(
    aut: Nfa,
    with_scc: bool = False,
    node_highlight: _Rules = None,
    edge_highlight: _Rules = None,
    alphabet: Alphabet | None = None,
) -> Any:
    """The picture as a `graphviz.Digraph`, or as a `mata.Picture` if that package is missing."""
    picture = _picture(aut, with_scc, node_highlight, edge_highlight, alphabet)
    try:
        graphviz = require("graphviz")
    except ImportError:
        return picture
    return graphviz.Digraph("dot", body=picture.source.splitlines(keepends=True)[1:-1])


def plot(
    *automata: Nfa,
    with_scc: bool = False,
    node_highlight: _Rules = None,
    edge_highlight: _Rules = None,
    alphabet: Alphabet | None = None,
) -> None:
    """Shows the automata in a notebook. Elsewhere it writes SVG files, and prints their paths.

    The highlights are (predicate, style) pairs. A predicate gets the automaton, and a state or a
    transition.
    """
    pictures = [_picture(a, with_scc, node_highlight, edge_highlight, alphabet) for a in automata]
    if get_interactive_mode() == "notebook":
        display_inline(*pictures)
        return
    for picture in pictures:
        svg = picture.render()
        descriptor, path = tempfile.mkstemp(prefix="mata-", suffix=".svg")
        with os.fdopen(descriptor, "wb") as file:
            file.write(svg)
        print(path)


def get_interactive_mode() -> Literal["none", "notebook", "terminal"]:
    """Where this runs: in a "notebook", in IPython's "terminal", or in "none" of them."""
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    if shell is None:
        return "none"
    return "notebook" if hasattr(shell, "kernel") else "terminal"


def _html(item: Any) -> str:
    if isinstance(item, mata.Picture):
        svg = item.render().decode()
    elif hasattr(item, "pipe"):
        svg = item.pipe(format="svg").decode()
    elif hasattr(item, "_repr_svg_"):
        svg = item._repr_svg_()
    elif hasattr(item, "_repr_html_"):
        return str(item._repr_html_())
    else:
        return html.escape(str(item))
    return svg[svg.index("<svg") :]


def display_inline(*args: Any, per_row: int | None = None, show: Any = None) -> None:
    """Shows pictures side by side in a notebook, at most `per_row` in a row."""
    width = f"flex: 0 0 {100 // per_row}%" if per_row else ""
    cells = "".join(f'<div style="{width}">{_html(item)}</div>' for item in args)
    display = require("IPython.display")
    display.display(display.HTML(f'<div style="display: flex; flex-wrap: wrap">{cells}</div>'))
