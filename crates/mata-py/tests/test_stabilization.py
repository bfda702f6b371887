import pytest

import mata
from mata import Language, Transducer


def regexes(*patterns):
    return [Language.from_regex(it) for it in patterns]


def texts(words):
    return ["".join(map(chr, it)) for it in words]


def test_the_cases_have_all_solutions():
    cases = mata.stabilize(regexes(".*", "-", ".*", "20-12-25"), [([0, 1, 2], [3])], measured=[0])
    assert sorted(texts(it.words())[0] for it in cases) == ["20", "20-12"]
    assert list(mata.stabilize(regexes("a+", "b+"), [([0, 1], [1, 0])])) == []


def test_lengths_are_chosen_for_the_parts():
    [case] = mata.stabilize(regexes("a*", "b*", ".*"), [([0, 1], [2])], measured=[0, 2])
    assert case.is_exact and case.parts(2) == [0, 1] and case.parts(0) is None
    assert case.language(1).accepts("bb") and repr(case) == "<StableCase: 3 variables>"
    assert texts(case.words({0: 1, 1: 2})) == ["a", "bb", "abb"]
    with pytest.raises(ValueError, match="variable 2 is not measured, or has parts"):
        case.words({2: 1})


def test_a_transducer_relates_two_variables():
    escape = Transducer.replace_all("<", "&lt;", range(128))
    [case] = mata.stabilize(regexes("[a<]*", "a&lt;"), [], relations=[(0, escape, 1)])
    assert texts(case.words()) == ["a<", "a&lt;"]


def test_a_cycle_that_never_settles_is_not_exact():
    system = regexes("[ab]*", "a", "b"), [([0, 1], [2, 0])]
    cases = list(mata.stabilize(*system, max_refinements=3))
    assert cases and not any(it.is_exact or it.words() for it in cases)


def test_bad_systems_are_refused():
    with pytest.raises(IndexError, match="there is no variable 1 among 1"):
        mata.stabilize(regexes("a"), [([0], [1])])
    with pytest.raises(ValueError, match="expected 2 items, not 3"):
        mata.stabilize(regexes("a"), [([0], [0], [0])])
    with pytest.raises(ValueError, match="expected 3 items, not 2"):
        mata.stabilize(regexes("a"), [], relations=[(0, 0)])
    with pytest.raises(mata.LimitError):
        list(mata.stabilize(regexes("(a{7})*", "(a{9})*"), [([0], [1])], max_states=20))
