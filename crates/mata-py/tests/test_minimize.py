import pytest

import mata
from mata import Language, Nfa
from support import regex

METHODS = ["simulation", "on-the-fly", "on-the-fly-simulation"]
AROUND_SUBSETS = ["race", "backward", *METHODS, *(f"backward-{name}" for name in METHODS)]


def early_a():
    return regex("[ab]*a[ab]{40}[ab]*")


@pytest.mark.parametrize("method", AROUND_SUBSETS)
@pytest.mark.parametrize("threads", [None, 1, 3])
def test_every_method_gives_the_same_automaton(method, threads):
    language = early_a()
    expected = language.to_nfa().minimize_brzozowski()
    assert expected.num_states == 42
    options = {"method": method, "threads": threads, "max_states": 10_000}
    assert language.minimize(**options).to_nfa() == expected
    assert language.to_nfa().minimize(**options) == expected


def test_a_chosen_method_runs_alone():
    with pytest.raises(mata.StateLimitError, match=r"minimization \(subsets\)"):
        early_a().minimize(method="subsets", max_states=10_000)


def test_a_small_complement_may_be_a_reversal():
    language = regex("[ab]*a[ab]{40}")
    others = language.small_complement(threads=2)
    assert others.num_states == 43
    assert "a" * 41 not in others
    assert all(word in others for word in ["", "b" + "a" * 40, "c" + "a" * 41])
    assert language.to_code_points().small_complement("ab").num_states == 42


@pytest.mark.parametrize("operation", [Language.minimize, Language.small_complement])
def test_bad_options_are_refused(operation):
    with pytest.raises(ValueError, match="method is one of 'race', 'subsets'"):
        operation(Language(Nfa()), method="fast")
    with pytest.raises(ValueError, match="threads is at least 1"):
        operation(Language(Nfa()), threads=0)


def test_threads_change_no_construction():
    nfa = regex("[ab]*a[ab]{17}").to_nfa()
    alone = nfa.determinize(threads=1)
    assert alone.num_states >= 2**18
    assert nfa.determinize() == nfa.determinize(threads=3) == alone
    with pytest.raises(ValueError, match="at least 1"):
        nfa.determinize(threads=0)
