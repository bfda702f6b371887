"""Automata as networkx graphs and pandas tables. Both libraries are optional."""

import importlib
from collections.abc import Iterator
from typing import Any

from mata._errors import MemoryLimitError
from mata._mata import Alphabet, Language, Nfa, default_max_memory

BYTES_PER_ROW = 200

Row = tuple[int, int | str | None, int]


def require(name: str) -> Any:
    """The optional module `name`, or an ImportError that says how to get it."""
    try:
        return importlib.import_module(name)
    except ImportError as error:
        raise ImportError(f"this needs {name}: pip install {name}", name=name) from error


def letters_among(symbols: Alphabet, nfa: Nfa) -> Alphabet:
    """The part of `symbols` that `nfa` does not treat as epsilons."""
    end = nfa.first_epsilon
    return Alphabet(range(part.start, min(part.stop, end)) for part in symbols.ranges())


def _labelled(language: Language, nfa: Nfa) -> Iterator[Row]:
    """A row for the letters of each edge, and one with the label None for its epsilons."""
    for source, symbols, target in nfa.edges():
        letters = letters_among(symbols, nfa)
        if letters:
            yield source, language.describe(letters), target
        if letters != symbols:
            yield source, None, target


def _parts(automaton: Nfa | Language) -> tuple[Nfa, Iterator[Row]]:
    """The automaton and its transitions. Those of a language have labels."""
    if isinstance(automaton, Language):
        nfa = automaton.to_nfa()
        return nfa, _labelled(automaton, nfa)
    rows = automaton.num_transitions + automaton.num_states
    if rows * BYTES_PER_ROW > default_max_memory():
        raise MemoryLimitError(f"exporting {rows} states and transitions is over the memory limit")
    return automaton, automaton.transitions()


def state_names_of(automaton: Nfa | Language) -> list[str] | None:
    return automaton.state_names if isinstance(automaton, Language) else None


def to_pandas(automaton: Nfa | Language) -> Any:
    table = require("pandas").DataFrame
    names, rows = state_names_of(automaton), _parts(automaton)[1]
    named = names and ((names[p], symbol, names[q]) for p, symbol, q in rows)
    return table(named or rows, columns=["source", "symbol", "target"])


def to_networkx(automaton: Nfa | Language) -> Any:
    graph = require("networkx").MultiDiGraph()
    nfa, transitions = _parts(automaton)
    for state in range(nfa.num_states):
        graph.add_node(state, initial=nfa.is_initial(state), final=nfa.is_final(state))
    graph.add_nodes_from(
        (q, {"name": name}) for q, name in enumerate(state_names_of(automaton) or ())
    )
    graph.add_edges_from((p, q, {"symbol": symbol}) for p, symbol, q in transitions)
    return graph
