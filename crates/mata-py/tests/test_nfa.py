import copy

import pytest

import mata
from mata import EPSILON, Alphabet, Nfa, SymbolNames
from support import BITS, NAMES, random_nfa


def test_bulk_construction_sorts_and_merges():
    nfa = Nfa([(1, "b", 0), [0, 98, 1], (0, "a", 1), (0, 97, 1)], initial=[0], finals=iter([3]))
    assert list(nfa.transitions()) == [(0, 97, 1), (0, 98, 1), (1, 98, 0)]
    assert (nfa.num_states, nfa.num_transitions, nfa.initial, nfa.finals) == (4, 3, {0}, {3})
    assert nfa.runs(0) == [(range(97, 99), [1])]
    assert nfa.edges() == [(0, Alphabet("ab"), 1), (1, Alphabet("b"), 0)]
    assert repr(nfa) == "<Nfa: 4 states, 3 transitions, 1 initial, 1 final>"


def test_a_range_costs_one_transition():
    nfa = Nfa([(0, range(EPSILON), 1), (0, range(5, 5), 1)], [0], [1])
    assert nfa.num_transitions == EPSILON
    assert nfa.memory_usage < 1000
    assert next(nfa.transitions()) == (0, 0, 1)
    assert len(nfa.used_symbols()) == EPSILON


def test_single_edits():
    nfa = Nfa(num_states=2)
    assert nfa.add_state() == 2
    assert nfa.add_transition(0, 7, 4) and not nfa.add_transition(0, 7, 4)
    nfa.add_transitions([(0, 7, 1), (1, range(2), 1)])
    assert nfa.targets(0, 7) == [1, 4]
    assert list(nfa.transitions(target=1)) == [(0, 7, 1), (1, 0, 1), (1, 1, 1)]
    assert list(nfa.transitions(source=0, target=4)) == [(0, 7, 4)]
    assert list(nfa.transitions(source=99)) == []
    assert nfa.remove_transition(0, 7, 4) and not nfa.has_transition(0, 7, 4)
    nfa.clear_post(1)
    assert nfa.num_transitions == 1
    assert nfa.add_initial(0) and nfa.is_initial(0) and nfa.remove_initial(0)
    assert nfa.add_final(6) and nfa.is_final(6) and nfa.remove_final(6)
    nfa.initial, nfa.finals = range(2), (q for q in [8] if not nfa.is_final(q))
    assert (nfa.initial, nfa.finals, nfa.num_states) == ({0, 1}, {8}, 9)


def test_a_large_batch_merges_with_what_is_there():
    triples = [(n % 7, n % 101, n % 13) for n in range(3000)]
    nfa = Nfa(triples[:500])
    nfa.add_transitions(triples[400:])
    assert list(nfa.transitions()) == sorted(set(triples))


def test_further_epsilons():
    nfa = Nfa([(0, 100, 1)], [0], [1])
    assert not nfa.has_epsilon()
    nfa.first_epsilon = 100
    assert nfa.has_epsilon() and nfa.accepts([])


@pytest.mark.parametrize("duplicate", [Nfa.copy, copy.copy, copy.deepcopy])
def test_copies_are_independent(duplicate):
    nfa = random_nfa(1)
    other = duplicate(nfa)
    assert other == nfa
    other.add_state()
    assert other != nfa == random_nfa(1)


def test_an_iterator_outlives_edits():
    nfa = Nfa([(0, 0, 1), (1, 0, 2)])
    for source, symbol, target in nfa.transitions():
        nfa.add_transition(target, symbol, source)
    assert nfa.num_transitions == 4


def test_an_automaton_can_absorb_itself():
    nfa = Nfa.single_word("ab")
    nfa.concat_in_place(nfa)
    nfa.union_in_place(nfa)
    assert list(nfa.words()) == [list(b"abab")]


@pytest.mark.parametrize(
    ("triple", "error", "text"),
    [
        ((-1, 0, 0), ValueError, "a state is from 0 to 2147483647, not -1"),
        ((0, 0, 10**30), ValueError, "a state is from 0"),
        ((0, 2**32, 0), ValueError, "a symbol is from 0 to 4294967295"),
        ((0, "ab", 0), ValueError, "one character, not 'ab'"),
        ((0, range(0, 9, 2), 0), ValueError, "step 1"),
        ((0.5, 0, 0), TypeError, "a state is an int, not float"),
        ((0, 0), TypeError, r"\(source, symbol, target\), not \(0, 0\)"),
    ],
)
def test_a_bad_triple_changes_nothing(triple, error, text):
    nfa = Nfa()
    with pytest.raises(error, match=text):
        nfa.add_transitions([(0, 0, 1), triple])
    assert nfa == Nfa()


def test_files_keep_the_numbers(tmp_path):
    nfa = Nfa([(0, 97, 5), (5, EPSILON, 2)], [0], [2])
    nfa.save(tmp_path / "a.mata")
    assert Nfa.from_file(tmp_path / "a.mata") == nfa == Nfa.from_mata(nfa.to_mata())
    assert nfa.to_dot().startswith("digraph")


@pytest.mark.parametrize("text", [BITS, NAMES, mata.Transducer.identity(Nfa()).to_mata()])
def test_symbols_that_would_lose_their_meaning_are_refused(text):
    with pytest.raises(mata.ParseError):
        Nfa.from_mata(text)


def test_alphabets():
    alphabet = Alphabet(["a", range(10, 13), 13])
    assert list(alphabet) == [10, 11, 12, 13, 97]
    assert alphabet.ranges() == [range(10, 14), range(97, 98)]
    assert "a" in alphabet and 9 not in alphabet and None not in alphabet
    assert alphabet | Alphabet(range(14, 97)) == Alphabet(range(10, 98))
    assert repr(alphabet) == "Alphabet([range(10, 14), 97])"
    assert {alphabet: 1}[Alphabet(alphabet)] == 1
    assert list(Alphabet(range(0, 6, 2))) == [0, 2, 4]


def test_symbol_names():
    names = SymbolNames(["send", "ack", "send"])
    assert (names.intern("ack"), names.intern("drop"), names.symbol("x")) == (1, 2, None)
    assert (names[0], len(names), names.alphabet) == ("send", 3, Alphabet(range(3)))
    assert repr(names) == "SymbolNames(['send', 'ack', 'drop'])"
    with pytest.raises(KeyError):
        names[3]
