"""libmata's `Nfa`, as a wrapper of `mata.Nfa`."""

from __future__ import annotations

import sys
from collections import deque
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import Any

import mata
from mata import EPSILON
from mata._export import require
from mata._mata import libmata_dot, write_atomically
from mata.libmata._numbers import letter, letters, natural, naturals, sought
from mata.libmata._store import store
from mata.libmata.alphabets import Alphabet
from mata.libmata.nfa._params import Params, inclusion_method
from mata.libmata.nfa._values import Run, State, Symbol, SymbolPost, Transition


def wrap(native: mata.Nfa) -> Nfa:
    nfa = Nfa.__new__(Nfa)
    nfa.native = native
    return nfa


def with_epsilons_from(native: mata.Nfa, first_epsilon: Symbol) -> mata.Nfa:
    if (first_epsilon := letter(first_epsilon)) != native.first_epsilon:
        native = native.copy()
        native.first_epsilon = first_epsilon
    return native


def without_epsilon(native: mata.Nfa, epsilon: Symbol) -> mata.Nfa:
    """Removes the transitions under `epsilon` alone, whichever symbol that is."""
    if (epsilon := letter(epsilon)) == EPSILON:
        return native.remove_epsilon()
    swap = {epsilon: EPSILON, EPSILON: epsilon}
    return native.rename_symbols(swap).remove_epsilon().rename_symbols(swap)


def fill_run(run: Run, native: mata.Nfa, word: list[Symbol]) -> None:
    run.path, run.word = native.accepting_run(word) or ([], word)


class Nfa:
    """An automaton. `native` is the `mata.Nfa` inside, for all that libmata lacks.

    >>> from mata.libmata.nfa.nfa import Nfa
    >>> aut = Nfa(2)
    >>> aut.make_initial_state(0)
    >>> aut.make_final_state(1)
    >>> aut.add_transition(0, 97, 1)
    >>> aut.is_in_lang([97]), aut.native.count_words()
    (True, 1)
    """

    native: mata.Nfa
    label: Any = None
    _alphabet: Alphabet | None = None

    def __init__(
        self, state_number: int = 0, alphabet: Alphabet | None = None, label: Any = None
    ) -> None:
        self.native = mata.Nfa(num_states=natural(state_number))
        self._alphabet = alphabet
        self.label = label

    def deepcopy(self) -> Nfa:
        """An independent copy, without the label."""
        copy = wrap(self.native.copy())
        copy._alphabet = self._alphabet
        return copy

    def __copy__(self) -> Nfa:
        copy = type(self).__new__(type(self))
        vars(copy).update(vars(self), native=self.native.copy())
        return copy

    @property
    def initial_states(self) -> list[State]:
        """The initial states, ascending."""
        return sorted(self.native.initial)

    @initial_states.setter
    def initial_states(self, value: Iterable[State]) -> None:
        self.native.initial = naturals(value)

    @property
    def final_states(self) -> list[State]:
        """The final states, ascending."""
        return sorted(self.native.finals)

    @final_states.setter
    def final_states(self, value: Iterable[State]) -> None:
        self.native.finals = naturals(value)

    def num_of_states(self) -> int:
        """The number of states."""
        return self.native.num_states

    def is_state(self, state: State) -> bool:
        """Whether the automaton has `state`."""
        return bool(natural(state) < self.native.num_states)

    def add_new_state(self) -> State:
        """Adds a state, and returns it."""
        return self.native.add_state()

    def add_state(self, state: State) -> State:
        """Adds `state` with all below it, and returns it."""
        self.native.grow(natural(state) + 1)
        return int(state)

    def make_initial_state(self, state: State) -> None:
        """Makes `state` initial."""
        self.native.add_initial(natural(state))

    def make_initial_states(self, states: Iterable[State]) -> None:
        """Makes `states` initial as well."""
        for state in naturals(states):
            self.native.add_initial(state)

    def has_initial_state(self, st: State) -> bool:
        """Whether the state is initial."""
        return self.native.is_initial(sought(st))

    def remove_initial_state(self, state: State) -> None:
        """Makes `state` not initial."""
        self.native.remove_initial(sought(state))

    def clear_initial(self) -> None:
        """Leaves no state initial."""
        self.native.initial = ()

    def make_final_state(self, state: State) -> None:
        """Makes `state` final."""
        self.native.add_final(natural(state))

    def make_final_states(self, states: Iterable[State]) -> None:
        """Makes `states` final as well."""
        for state in naturals(states):
            self.native.add_final(state)

    def has_final_state(self, st: State) -> bool:
        """Whether the state is final."""
        return self.native.is_final(sought(st))

    def remove_final_state(self, state: State) -> None:
        """Makes `state` not final."""
        self.native.remove_final(sought(state))

    def clear_final(self) -> Nfa:
        """Leaves no state final."""
        self.native.finals = ()
        return self

    def unify_initial(self, force_new_state: bool = False) -> Nfa:
        """Replaces several initial states by a new one."""
        if force_new_state or len(self.native.initial) > 1:
            self.native.unify_initial()
        return self

    def unify_final(self, force_new_state: bool = False) -> Nfa:
        """Replaces several final states by a new one."""
        if force_new_state or len(self.native.finals) > 1:
            self.native.unify_finals()
        return self

    def clear(self) -> None:
        """Removes every state and transition."""
        self.native = mata.Nfa()

    def add_transition(
        self, source: State, symbol: Symbol | str, target: State, alphabet: Alphabet | None = None
    ) -> None:
        """Adds a transition. A name is looked up in `alphabet`, its own or that of `store()`."""
        if isinstance(symbol, str):
            alphabet = alphabet or self._alphabet or store()["alphabet"]
            if alphabet is None:
                raise mata.AlphabetError(f"the name {symbol!r} needs an alphabet to translate it")
            symbol = alphabet.translate_symbol(symbol)
        try:
            self.native.add_transition(source, symbol, target)
        except (TypeError, ValueError):
            # Most calls have plain ints, and need not pay for a conversion.
            self.native.add_transition(natural(source), letter(symbol), natural(target))

    def add_transition_object(self, tr: Transition) -> None:
        """Adds a transition."""
        self.add_transition(tr.source, tr.symbol, tr.target)

    def remove_trans(self, tr: Transition) -> None:
        """Like `remove_trans_raw`."""
        self.remove_trans_raw(tr.source, tr.symbol, tr.target)

    def remove_trans_raw(self, source: State, symbol: Symbol, target: State) -> None:
        """Removes a transition. Raises ValueError if `source` has none under `symbol`."""
        source, symbol, target = sought(source), letter(symbol), sought(target)
        if self.is_state(source) and not self.native.targets(source, symbol):
            raise ValueError(f"there is no transition {Transition(source, symbol, target)}")
        self.native.remove_transition(source, symbol, target)

    def has_transition(self, source: State, symbol: Symbol, target: State) -> bool:
        """Whether the transition is there."""
        return self.native.has_transition(sought(source), letter(symbol), sought(target))

    def get_num_of_transitions(self) -> int:
        """The number of transitions."""
        return self.native.num_transitions

    def iterate(self) -> Iterator[Transition]:
        """Iterates over the transitions."""
        return (Transition(*triple) for triple in self.native.transitions())

    def get_trans_as_sequence(self) -> list[Transition]:
        """The transitions."""
        return list(self.iterate())

    def get_trans_from_state_as_sequence(self, source: State) -> list[Transition]:
        """The transitions that leave `source`."""
        return [Transition(*triple) for triple in self.native.transitions(source=sought(source))]

    def get_transitions_to_state(self, state_to: State) -> list[Transition]:
        """The transitions that enter `state_to`."""
        return [Transition(*triple) for triple in self.native.transitions(target=sought(state_to))]

    def get_transitions_from_state(self, state: State) -> list[SymbolPost]:
        """Each symbol that `state` reads, with its targets."""
        runs = self.native.runs(sought(state))
        return [SymbolPost(symbol, targets) for symbols, targets in runs for symbol in symbols]

    def epsilon_symbol_posts(self, state: State, epsilon: Symbol = EPSILON) -> SymbolPost | None:
        """The targets of `state` under `epsilon`, if it has any."""
        targets = self.native.targets(sought(state), letter(epsilon))
        return SymbolPost(epsilon, targets) if targets else None

    def post_of(self, states: Iterable[State], symbol: Symbol) -> set[State]:
        """The targets of `states` under `symbol`."""
        symbol, targets = letter(symbol), self.native.targets
        return {target for state in states for target in targets(sought(state), symbol)}

    def post_map_of(self, st: State, alphabet: Alphabet) -> dict[Symbol, set[State]]:
        """The targets of the state under each symbol of `alphabet`."""
        return {symbol: self.post_of([st], symbol) for symbol in alphabet._symbols()}

    def get_symbols(self) -> set[Symbol]:
        """The symbols on transitions, epsilon included."""
        return {*self.native.used_symbols(), *([EPSILON] if self.native.has_epsilon() else [])}

    def is_epsilon(self, symbol: Symbol) -> bool:
        """Whether `symbol` is epsilon."""
        return bool(letter(symbol) == EPSILON)

    def get_useful_states(self) -> set[State]:
        """The states that are reachable and terminating."""
        return set(self.native.useful_states())

    def get_reachable_states(self) -> set[State]:
        """The states that an initial state reaches."""
        return set(self.native.reachable_states())

    def get_terminating_states(self) -> set[State]:
        """The states that reach a final state."""
        return set(self.native.terminating_states())

    def trim(self) -> Nfa:
        """Removes, in place, the states that are not useful."""
        self.native.trim()
        return self

    def trim_with_state_map(self) -> tuple[Nfa, dict[State, State]]:
        """Like `trim`, with the new number of each state that stays."""
        return self, state_map(self.native.trim_with_renaming())

    def concatenate(self, other: Nfa) -> Nfa:
        """Appends the words of `other`, in place."""
        self.native.concat_in_place(other.native)
        return self

    def union(self, other: Nfa) -> Nfa:
        """Adds the words of `other`, in place."""
        self.native.union_in_place(other.native)
        return self

    def remove_epsilon_inplace(self, epsilon: Symbol = EPSILON) -> None:
        """Removes the transitions under `epsilon`, and keeps the language."""
        self.native = without_epsilon(self.native, epsilon)

    def make_complete(self, sink_state: State, alphabet: Alphabet) -> None:
        """Sends every missing transition over `alphabet` to `sink_state`."""
        symbols, states = alphabet._symbols(), range(self.native.num_states)
        sink_state, completed = natural(sink_state), self.native.copy()
        sink = completed.complete(symbols)
        runs = ((state, *run) for state in states for run in completed.runs(state))
        missing = [(state, part, sink_state) for state, part, targets in runs if sink in targets]
        if sink_state not in states:
            missing += [(sink_state, part, sink_state) for part in symbols.ranges()]
        self.native.add_transitions(missing)

    def get_one_letter_aut(self) -> Nfa:
        """The automaton with the letter x on every transition."""
        return wrap(self.native.one_letter_abstraction("x").rename_symbols({EPSILON: "x"}))

    def is_lang_empty(self, run: Run | None = None) -> bool:
        """Whether no word is accepted. If one is, `run` gets it."""
        if run is None:
            return self.native.is_empty()
        word = self.native.shortest_word()
        if word is not None:
            fill_run(run, self.native, word)
        return word is None

    def is_deterministic(self) -> bool:
        """Whether there is exactly one initial state, no epsilon and no choice of targets."""
        return bool(self.native.initial) and self.native.is_deterministic()

    def is_complete(self, alphabet: Alphabet | None = None) -> bool:
        """Whether every reachable state reads all of `alphabet`: by default, the used symbols."""
        alphabet = alphabet or self._alphabet
        symbols = alphabet._symbols() if alphabet else self.native.used_symbols()
        return not self.native.initial or self.native.is_complete(symbols)

    def is_universal(self, alphabet: Alphabet, params: Params = None) -> bool:
        """Whether every word over `alphabet` is accepted."""
        method = inclusion_method(params)
        return self.native.universal_counterexample(alphabet._symbols(), method=method) is None

    def _read(self, word: Iterable[Symbol]) -> Iterator[set[State]]:
        """The states before and after each symbol, with epsilon as a symbol like any other."""
        states = set(self.native.initial)
        yield states
        for symbol in word:
            states = self.post_of(states, symbol)
            yield states

    def is_in_lang(
        self, word: Iterable[Symbol], use_epsilon: bool = False, match_prefix: bool = False
    ) -> bool:
        """Whether `word`, or with `match_prefix` some prefix of it, is accepted."""
        word = letters(word)
        if use_epsilon or not self.native.has_epsilon():
            return (self.native.accepts_prefix if match_prefix else self.native.accepts)(word)
        reached = self._read(word) if match_prefix else [self.read_word(word)]
        return any(any(map(self.native.is_final, states)) for states in reached)

    def read_word(self, word: Iterable[Symbol], use_epsilon: bool = False) -> set[State]:
        """The states that `word` leads to."""
        if use_epsilon or not self.native.has_epsilon():
            return set(self.native.states_after(self.native.initial, letters(word)))
        return deque(self._read(word), maxlen=1).pop()

    def read_word_det(self, word: Iterable[Symbol]) -> State | None:
        """The state that `word` leads to in a deterministic automaton, or None."""
        return min(self.read_word(word), default=None)

    def get_word_for_path(self, path: list[State]) -> tuple[list[Symbol], bool]:
        """The symbols along `path`, and whether it is a path."""
        word = []
        for source, target in pairwise(map(sought, path)):
            step = next(self.native.transitions(source=source, target=target), None)
            if step is None:
                return [], False
            word.append(step[1])
        return word, True

    def to_dot_str(
        self,
        encoding: str = "utf-8",
        decode_ascii_chars: bool = False,
        use_intervals: bool = False,
        max_label_lenght: int = -1,
    ) -> str:
        """The automaton in Graphviz's DOT language. A label length of -1 is no limit."""
        return _dot(self.native, decode_ascii_chars, use_intervals, max_label_lenght)

    def to_dot_file(
        self,
        output_file: str = "aut.dot",
        output_format: str = "pdf",
        decode_ascii_chars: bool = False,
        use_intervals: bool = False,
        max_label_length: int = -1,
    ) -> None:
        """Writes DOT to `output_file`, and beside it the picture in `output_format`."""
        source = _dot(self.native, decode_ascii_chars, use_intervals, max_label_length)
        write_atomically(output_file, source.encode())
        mata.Picture(source).save(f"{output_file}.{output_format}")

    def to_dataframe(self) -> Any:
        """A pandas DataFrame with the columns source, symbol and target."""
        return self.native.to_pandas()

    def to_networkx_graph(self) -> Any:
        """A networkx DiGraph. Of parallel transitions, an edge keeps the highest `symbol`."""
        graph = require("networkx").DiGraph()
        graph.add_edges_from((p, q, {"symbol": a}) for p, a, q in self.native.transitions())
        return graph

    def __repr__(self) -> str:
        states = f"initial_states: {self.initial_states}\nfinal_states: {self.final_states}\n"
        return states + "transitions:\n" + "".join(f"{step}\n" for step in self.iterate())


def _dot(nfa: mata.Nfa, as_ascii: object, as_ranges: object, max_label_length: int) -> str:
    """Like libmata, it takes any value for a flag, and any number for the length."""
    length = min(max(int(max_label_length), -1), sys.maxsize)
    return libmata_dot(nfa, bool(as_ascii), bool(as_ranges), length)


def state_map(renaming: list[State | None]) -> dict[State, State]:
    return {old: new for old, new in enumerate(renaming) if new is not None}
