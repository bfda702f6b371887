"""Each method reaches the right algorithm, with its arguments in the right order."""

from itertools import islice

import pytest

from mata import EPSILON, Nfa, Query
from support import MAX_LENGTH, WORDS, code_points, random_nfa, words_of

PAIRS = [(random_nfa(seed), random_nfa(seed + 1000)) for seed in range(60)]


def joined(left, right):
    return {u + v for u in left for v in right if len(u + v) <= MAX_LENGTH}


def in_place(method, *arguments):
    def run(nfa, *others):
        nfa = nfa.copy()
        method(nfa, *others, *arguments)
        return nfa

    return run


@pytest.mark.parametrize(
    ("operation", "oracle"),
    [
        (Nfa.union, set.union),
        (in_place(Nfa.union_in_place), set.union),
        (Nfa.intersect, set.intersection),
        (Nfa.intersect_trimmed, set.intersection),
        (lambda a, b: a.product(b, epsilons="remove")[0], set.intersection),
        (Nfa.difference, set.difference),
        (Nfa.symmetric_difference, set.symmetric_difference),
        (Nfa.concat, joined),
        (in_place(Nfa.concat_in_place), joined),
        (lambda a, b: a.concat_with_epsilon(b, EPSILON - 1), joined),
    ],
)
def test_binary_constructions(operation, oracle):
    for a, b in PAIRS:
        assert words_of(operation(a, b)) == oracle(words_of(a), words_of(b))


@pytest.mark.parametrize(
    "operation",
    [
        Nfa.determinize,
        Nfa.minimize,
        Nfa.minimize_brzozowski,
        Nfa.remove_epsilon,
        Nfa.reduce,
        lambda a: a.reduce(method="bisimulation", direction="backward"),
        lambda a: a.reduce(method="residual"),
        in_place(Nfa.trim),
        in_place(Nfa.complete, [0, 1]),
        in_place(Nfa.unify_initial),
        in_place(Nfa.unify_finals),
    ],
)
def test_the_language_stays(operation):
    for a, _ in PAIRS:
        assert words_of(operation(a)) == words_of(a)


@pytest.mark.parametrize(
    ("operation", "pattern"),
    [
        (Nfa.star, "(abc)*"),
        (Nfa.plus, "(abc)+"),
        (Nfa.optional, "(abc)?"),
        (Nfa.reverse, "cba"),
        (Nfa.prefix_closure, "|a|ab|abc"),
        (Nfa.suffix_closure, "|c|bc|abc"),
        (lambda a: a.repeat(2, 3), "(abc){2,3}"),
        (lambda a: a.repeat(2, None), "(abc){2,}"),
        (lambda a: a.project("ac"), "ac"),
        (lambda a: a.one_letter_abstraction("x"), "xxx"),
        (lambda a: a.rename_symbols({"a": "b", "b": "a"}), "bac"),
        (lambda a: a.rename_symbols([("a", "x"), ("a", "y")]), "[xy]bc"),
        (lambda _: Nfa.empty_word(), ""),
        (lambda _: Nfa.all_words("ab"), "[ab]*"),
        (lambda _: Nfa.word_set(["a", b"bc", []]), "|a|bc"),
    ],
)
def test_operators(operation, pattern):
    assert operation(Nfa.single_word("abc")).is_equivalent(code_points(pattern))


@pytest.mark.parametrize("method", ["antichain", "naive"])
def test_questions_and_witnesses(method):
    for a, b in PAIRS:
        assert {word for word in WORDS if a.accepts(word)} == words_of(a)
        assert words_of(a.complement([0, 1])) == set(WORDS) - words_of(a)
        assert a.is_empty() if a.find_word() is None else a.accepts(a.find_word())
        word = a.subset_counterexample(b, method=method)
        assert a.is_subset(b) == (word is None) == a.difference(b).is_empty()
        assert word is None or (a.accepts(word) and not b.accepts(word))
        word = a.equivalence_counterexample(b, method=method)
        assert a.is_equivalent(b) == (word is None) == (a.minimize() == b.minimize())
        word = a.universal_counterexample([0, 1], method=method)
        assert a.is_universal([0, 1]) if word is None else not a.accepts(word)


def test_maps():
    nfa = Nfa([(1, 0, 2), (1, 0, 3)], [1], [2, 3])
    assert nfa.subset_construction()[1] == [{1}, {2, 3}]
    assert sorted(nfa.product(Nfa.single_word([0]))[1]) == [(1, 0), (2, 1), (3, 1)]
    assert nfa.reduce_with_renaming()[1] == [None, 0, 1, 1]
    assert nfa.trim_with_renaming() == [None, 0, 1, 2]


def test_analyses():
    nfa = Nfa([(0, 0, 1), (1, 1, 0), (1, EPSILON, 2), (3, 0, 2), (0, 1, 4)], [0], [2])
    assert nfa.reachable_states() == {0, 1, 2, 4}
    assert nfa.terminating_states() == {0, 1, 2, 3}
    assert nfa.useful_states() == {0, 1, 2}
    assert nfa.epsilon_closure([1]) == nfa.states_after([0], [0]) == {1, 2}
    assert nfa.distances_from_initial() == [0, 1, 1, None, 1]
    assert nfa.distances_to_final() == [1, 0, 0, 1, None]
    assert sorted(map(sorted, nfa.strongly_connected_components())) == [[0, 1], [2], [3], [4]]
    assert nfa.is_flat() and not (nfa.is_acyclic() or nfa.is_finite() or nfa.is_deterministic())
    assert nfa.determinize().is_deterministic() and not nfa.is_complete([0, 1])
    assert nfa.accepting_run([0]) == ([0, 1, 2], [0, EPSILON])
    assert nfa.word_of_path([0, 1, 0]) == [0, 1] and nfa.word_of_path([0, 3]) is None
    assert nfa.accepts_prefix([0, 5]) and not nfa.accepts_prefix([5])


def test_simulation():
    simulation = Nfa([(0, 0, 2), (1, 0, 2), (1, 1, 2)], [0], [2]).simulation()
    assert simulation.simulates(1, 0) and not simulation.simulates(0, 1)
    assert simulation.simulators(0) == [0, 1]
    assert len({simulation.class_of(state) for state in range(3)}) == simulation.num_classes == 3
    with pytest.raises(IndexError, match="no state 3"):
        simulation.simulators(3)


def test_words():
    for a, _ in PAIRS:
        expected = [list(word) for word in WORDS if word in words_of(a)]
        assert list(a.words(max_length=MAX_LENGTH)) == expected
        assert sum(a.count_words_by_length(MAX_LENGTH)) == len(expected)
        if expected:
            assert a.shortest_word() == expected[0]
            assert list(a.shortest_words()) == [w for w in expected if len(w) == len(expected[0])]
            assert all(w in expected for w in islice(a.sample_words(max_length=MAX_LENGTH), 5))
    assert Nfa.single_word("aab").count_words(weights={"a": 10**30}) == 10**60
    assert Nfa.all_words("a").count_words() is None


def test_seeds_repeat():
    assert Nfa.random(20, 2, seed=1) == Nfa.random(20, 2, seed=1) != Nfa.random(20, 2, seed=2)
    assert Nfa.random(20, 3, transition_density=2).num_transitions == 120


def test_an_unknown_option_lists_the_known_ones():
    with pytest.raises(ValueError, match="direction is one of 'forward', 'backward', not 'up'"):
        Nfa().reduce(direction="up")


def test_queries_agree_with_constructions():
    for a, b in PAIRS:
        query = Query([0, 1])
        x, y = query.automaton(a), query.automaton(b)
        for expr, built in [
            (x & y, a.intersect(b)),
            (query.all([x, ~y]), a.difference(b)),
            (x - y, a.difference(b)),
            (x | y, a.union(b)),
            (~query.any([x, y]), a.union(b).complement([0, 1])),
            (x ^ y, a.symmetric_difference(b)),
        ]:
            word, shortest = query.find_word(expr), query.shortest_word(expr)
            assert built.is_empty() if word is None else built.accepts(word)
            assert word is None or len(shortest) == len(built.shortest_word())
        assert (query.subset_counterexample(x, y) is None) == a.is_subset(b)
        assert (query.equivalence_counterexample(x, y) is None) == a.is_equivalent(b)


def test_a_query_may_be_deep_and_keeps_to_its_own_expressions():
    query, nfa = Query("a"), Nfa.single_word("a")
    expr = query.automaton(nfa)
    nfa.finals = ()
    for _ in range(100_000):
        expr = ~expr
    assert query.find_word(expr) == [97]
    with pytest.raises(ValueError, match="another query"):
        Query("a").find_word(expr)
    with pytest.raises(TypeError, match="no truth value"):
        bool(expr)
