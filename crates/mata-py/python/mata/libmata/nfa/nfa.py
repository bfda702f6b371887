"""Automata, and the operations on them."""

import shlex
import subprocess
from collections.abc import Iterable
from itertools import groupby
from typing import Any

import mata
from mata import EPSILON
from mata.libmata._numbers import natural
from mata.libmata._store import store
from mata.libmata.alphabets import Alphabet
from mata.libmata.nfa._automaton import (
    Nfa,
    fill_run,
    state_map,
    with_epsilons_from,
    without_epsilon,
    wrap,
)
from mata.libmata.nfa._params import Params, choose, direction, inclusion_method
from mata.libmata.nfa._values import Run, State, Symbol, SymbolPost, Transition
from mata.libmata.utils import BinaryRelation

__all__ = [
    "Nfa",
    "Run",
    "State",
    "SymbolPost",
    "Transition",
    "accepts_epsilon",
    "complement",
    "compute_relation",
    "concatenate",
    "concatenate_with_result_state_maps",
    "determinize",
    "determinize_with_subset_map",
    "divisible_by",
    "encode_word",
    "epsilon",
    "equivalence_check",
    "get_elements_from_bool_vec",
    "intersection",
    "intersection_with_product_map",
    "is_included",
    "is_included_with_cex",
    "minimize",
    "reduce",
    "reduce_residual_after",
    "reduce_residual_with",
    "reduce_with_state_map",
    "remove_epsilon",
    "revert",
    "run_safely_external_command",
    "store",
    "union",
]


def epsilon() -> Symbol:
    """The epsilon symbol."""
    return EPSILON


def determinize(lhs: Nfa) -> Nfa:
    """A deterministic automaton of the same language."""
    return wrap(lhs.native.determinize())


def determinize_with_subset_map(lhs: Nfa) -> tuple[Nfa, dict[tuple[State, ...], State]]:
    """Like `determinize`, with the new state of each set of old ones."""
    result, subsets = lhs.native.subset_construction()
    return wrap(result), {tuple(sorted(subset)): state for state, subset in enumerate(subsets)}


def union(lhs: Nfa, rhs: Nfa) -> Nfa:
    """The words of either automaton."""
    return wrap(lhs.native.union(rhs.native))


def intersection(lhs: Nfa, rhs: Nfa, first_epsilon: Symbol = EPSILON) -> Nfa:
    """The words of both automata. The symbols from `first_epsilon` up are preserved epsilons."""
    if first_epsilon == EPSILON:
        return wrap(lhs.native.intersect(rhs.native))
    return intersection_with_product_map(lhs, rhs, first_epsilon)[0]


def intersection_with_product_map(
    lhs: Nfa, rhs: Nfa, first_epsilon: Symbol = EPSILON
) -> tuple[Nfa, dict[tuple[State, State], State]]:
    """Like `intersection`, with the new state of each pair of old ones."""
    left, right = (with_epsilons_from(side.native, first_epsilon) for side in (lhs, rhs))
    result, pairs = left.product(right)
    result.first_epsilon = EPSILON
    return wrap(result), {pair: state for state, pair in enumerate(pairs)}


def concatenate(lhs: Nfa, rhs: Nfa, use_epsilon: bool = False) -> Nfa:
    """The words of `lhs` followed by those of `rhs`, joined by epsilons if asked."""
    if use_epsilon:
        return wrap(lhs.native.concat_with_epsilon(rhs.native, EPSILON))
    return wrap(lhs.native.concat(rhs.native))


def concatenate_with_result_state_maps(
    lhs: Nfa, rhs: Nfa, use_epsilon: bool = False
) -> tuple[Nfa, dict[State, State], dict[State, State]]:
    """Like `concatenate`, with the new number of each state of either operand."""
    offset = lhs.num_of_states()
    left = {state: state for state in range(offset)}
    right = {state: state + offset for state in range(rhs.num_of_states())}
    return concatenate(lhs, rhs, use_epsilon), left, right


def complement(nfa: Nfa, alphabet: Alphabet, params: Params = None) -> Nfa:
    """The other words over `alphabet`. "algorithm" is "classical" or "brzozowski"."""
    native = nfa.native
    if params and choose(params, "algorithm", "classical", "brzozowski") == "brzozowski":
        native = native.minimize_brzozowski()
    return wrap(native.complement(alphabet._symbols()))


def revert(lhs: Nfa) -> Nfa:
    """The automaton of the reversed words."""
    return wrap(lhs.native.reverse())


def remove_epsilon(lhs: Nfa, epsilon: Symbol = EPSILON) -> Nfa:
    """An automaton of the same language with no transition under `epsilon`."""
    return wrap(without_epsilon(lhs.native, epsilon))


def minimize(lhs: Nfa, params: Params = None) -> Nfa:
    """The minimal DFA. "algorithm" is "brzozowski" or "hopcroft", and either takes any input."""
    if choose(params, "algorithm", "brzozowski", "hopcroft") == "hopcroft":
        return wrap(lhs.native.minimize())
    # Both methods give the same automaton, so one that was not asked for by name is the faster.
    result = lhs.native.minimize_brzozowski() if params else lhs.native.minimize()
    # libmata's Brzozowski keeps an initial state for the empty language.
    result.add_initial(0)
    return wrap(result)


def reduce_with_state_map(aut: Nfa, params: Params = None) -> tuple[Nfa, dict[State, State]]:
    """Like `reduce`, with the new number of each state that stays."""
    is_residual = choose(params, "algorithm", "simulation", "residual") == "residual"
    result, renaming = aut.native.reduce_with_renaming(
        method="residual" if is_residual else "simulation", direction=direction(params)
    )
    return wrap(result), state_map(renaming)


def reduce(aut: Nfa, params: Params = None) -> Nfa:
    """A trimmed, smaller automaton. "algorithm" is "simulation" or "residual"."""
    return reduce_with_state_map(aut, params)[0] if params else wrap(aut.native.reduce())


def reduce_residual_after(aut: Nfa) -> Nfa:
    """The canonical residual automaton."""
    return wrap(aut.native.reduce(method="residual"))


def reduce_residual_with(aut: Nfa) -> Nfa:
    """The same as `reduce_residual_after`."""
    return reduce_residual_after(aut)


def compute_relation(lhs: Nfa, params: Params = None) -> BinaryRelation:
    """The greatest simulation: `get(p, q)` says whether q simulates p."""
    choose(params, "relation", "simulation")
    relation = BinaryRelation(lhs.num_of_states())
    simulation = lhs.native.simulation(direction=direction(params))
    for state in range(simulation.num_states):
        for larger in simulation.simulators(state):
            relation.set(state, larger, True)
    return relation


def is_included(
    lhs: Nfa, rhs: Nfa, alphabet: Alphabet | None = None, params: Params = None
) -> bool:
    """Whether every word of `lhs` is one of `rhs`. "algorithm" is "antichains" or "naive"."""
    if params is None:
        return lhs.native.is_subset(rhs.native)
    return lhs.native.subset_counterexample(rhs.native, method=inclusion_method(params)) is None


def is_included_with_cex(
    lhs: Nfa, rhs: Nfa, alphabet: Alphabet | None = None, params: Params = None
) -> tuple[bool, Run]:
    """Like `is_included`, with a counterexample and its path in `lhs`."""
    word = lhs.native.subset_counterexample(rhs.native, method=inclusion_method(params))
    run = Run()
    if word is not None:
        fill_run(run, lhs.native, word)
    return word is None, run


def equivalence_check(
    lhs: Nfa, rhs: Nfa, alphabet: Alphabet | None = None, params: Params = None
) -> bool:
    """Whether the automata accept the same words."""
    method = inclusion_method(params)
    return lhs.native.equivalence_counterexample(rhs.native, method=method) is None


def accepts_epsilon(lhs: Nfa) -> bool:
    """Whether some initial state is final."""
    return lhs.is_in_lang([])


def encode_word(alphabet: Alphabet, word: Iterable[str]) -> list[Symbol]:
    """The symbol of each name in `word`."""
    return [alphabet.translate_symbol(name) for name in word]


def divisible_by(k: int) -> Nfa:
    """The words over 0 and 1 whose number of ones is a positive multiple of `k`."""
    if (k := natural(k)) < 1:
        raise ValueError(f"k is at least 1, not {k}")
    steps = ((q, bit, q % k + 1 if bit else q) for q in range(k + 1) for bit in (0, 1))
    return wrap(mata.Nfa(steps, [0], [k]))


def get_elements_from_bool_vec(bool_vec: Iterable[int]) -> set[State]:
    """The positions that are true."""
    return {position for position, holds in enumerate(bool_vec) if holds}


def run_safely_external_command(
    cmd: str,
    check_results: bool = True,
    quiet: bool = True,
    timeout: float | None = None,
    **kwargs: Any,
) -> tuple[Any, Any]:
    """Runs commands joined by `|`, without a shell, and returns the last output and errors."""
    output = errors = None
    for is_pipe, command in groupby(shlex.split(cmd), key="|".__eq__):
        if not is_pipe:
            done = subprocess.run(
                list(command),
                input=output,
                capture_output=True,
                timeout=timeout,
                check=False,
                **kwargs,
            )
            if check_results and done.returncode != 0 and not quiet:
                print(done.stdout, done.stderr, sep="\n")
            if check_results:
                done.check_returncode()
            output, errors = done.stdout, done.stderr
    return output, errors
