"""The sides of FAdo and automata-lib in compare_libraries.py."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from harness import Steps, best_of, milliseconds, timed


@dataclass(frozen=True)
class Automaton:
    num_states: int
    initial: list[int]
    finals: list[int]
    moves: list[tuple[int, str, int]]

    @classmethod
    def parse(cls, line: str) -> "Automaton":
        states, num_initial, num_finals, _, *rest = map(int, line.split())
        moves = rest[num_initial + num_finals :]
        triples = zip(moves[::3], map(str, moves[1::3]), moves[2::3], strict=True)
        return cls(states, rest[:num_initial], rest[num_initial:][:num_finals], list(triples))


# How a library builds an automaton, and its call for each operation.
Library = tuple[Callable[[Automaton], Any], dict[str, Callable[[Any, Any], Any]]]


def fado(symbols: set[str]) -> Library:
    from FAdo import fa

    def build(automaton: Automaton) -> Any:
        nfa = fa.NFA()
        nfa.States = list(range(automaton.num_states))
        nfa.setSigma(symbols)
        nfa.setInitial(automaton.initial)
        nfa.setFinal(automaton.finals)
        for move in automaton.moves:
            nfa.addTransition(*move)
        return nfa

    def complement(nfa: Any, _: Any) -> Any:
        nfa.setSigma(symbols)
        if not nfa.Initial:
            return build(Automaton(1, [0], [0], [(0, symbol, 0) for symbol in symbols]))
        return (~nfa.toDFA()).toNFA()

    def is_empty(nfa: Any, _: Any = None) -> bool:
        return not nfa.Initial or set(nfa.Final).isdisjoint(nfa.initialComp())

    return build, {
        "intersection": lambda left, right: left & right,
        "union": lambda left, right: (left | right).elimEpsilon(),
        "concatenation": lambda left, right: left.concat(right).elimEpsilon(),
        "complement": complement,
        "trim": lambda nfa, _: nfa.trim(),
        "emptiness": is_empty,
        "inclusion": lambda left, right: is_empty(left & complement(right, None)),
    }


def automata_lib(symbols: set[str]) -> Library:
    from automata.base import config
    from automata.fa.dfa import DFA
    from automata.fa.nfa import NFA

    config.should_validate_automata, config.allow_mutable_automata = False, True

    def build(automaton: Automaton) -> Any:
        start = automaton.num_states
        rows: dict[int, dict[str, set[int]]] = {state: {} for state in range(start)}
        rows[start] = {"": set(automaton.initial)}
        for source, symbol, target in automaton.moves:
            rows[source].setdefault(symbol, set()).add(target)
        nfa = NFA(
            states=set(rows),
            input_symbols=symbols,
            transitions=rows,
            initial_state=start,
            final_states=set(automaton.finals),
        )
        return nfa.eliminate_lambda()

    def complement(nfa: Any, _: Any) -> Any:
        return NFA.from_dfa(DFA.from_nfa(nfa, minify=False).complement(minify=False))

    def is_empty(nfa: Any, _: Any = None) -> bool:
        seen, pending = {nfa.initial_state}, [nfa.initial_state]
        while pending and pending[-1] not in nfa.final_states:
            new = set().union(*nfa.transitions.get(pending.pop(), {}).values()) - seen
            seen |= new
            pending += new
        return not pending

    return build, {
        "intersection": lambda left, right: left.intersection(right),
        "union": lambda left, right: left.union(right),
        "concatenation": lambda left, right: left.concatenate(right),
        "complement": complement,
        # It has no trimming for an NFA.
        "trim": lambda nfa, _: nfa,
        "emptiness": is_empty,
        "inclusion": lambda left, right: is_empty(left.intersection(complement(right, None))),
    }


LIBRARIES = {"FAdo": fado, "automata-lib": automata_lib}


def steps(name: str, text: str, timeout: float) -> Steps:
    """Runs the automata and instructions of `text`."""
    counts, *lines = text.strip().splitlines()
    num_inputs, num_symbols = map(int, counts.split())
    build, calls = LIBRARIES[name](set(map(str, range(num_symbols))))
    inputs = [build(Automaton.parse(line)) for line in lines[:num_inputs]]
    program = [
        (calls[call.removesuffix("-in-place")], int(result), int(left), int(right))
        for call, _, result, left, right in map(str.split, lines[num_inputs:])
        if call != "drop"
    ]
    yield {}, timeout

    def run() -> Any:
        values = dict(enumerate(inputs))
        for call, result, left, right in program:
            values[result] = call(values[left], values[right])
        return values[program[-1][1]]

    seconds, answer = best_of(lambda: timed(run))
    yield {"answer": str(answer).lower(), "ops_ms": milliseconds(seconds)}, timeout
