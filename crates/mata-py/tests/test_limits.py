import itertools
import signal
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

import mata
from mata import Language, Nfa
from support import code_points, ctrl_c_soon, exploding, python, regex

HUGE = 2**31 - 1


@pytest.mark.parametrize(
    ("limits", "error", "builtin"),
    [
        ({"timeout": 0.01}, mata.TimeLimitError, TimeoutError),
        ({"max_memory": 1 << 20, "timeout": None}, mata.MemoryLimitError, MemoryError),
        ({"max_states": 1000}, mata.StateLimitError, mata.LimitError),
    ],
)
def test_each_limit_has_its_exception(limits, error, builtin):
    nfa = exploding()
    for operand in (nfa, Language(nfa)):
        with pytest.raises(error) as caught:
            operand.determinize(**limits)
        assert isinstance(caught.value, builtin)
    assert nfa == exploding()


def test_bad_limits_are_refused():
    with pytest.raises(TypeError, match="'timout'; the limits are timeout"):
        Nfa().determinize(timout=1)
    for limits in ({"timeout": -1}, {"timeout": float("nan")}, {"max_states": -1}):
        with pytest.raises(ValueError, match="from 0"):
            Nfa().determinize(**limits)
    assert Nfa().determinize(timeout=float("inf")).is_empty()


def test_limits_on_text_are_adjustable():
    with pytest.raises(mata.LimitError):
        regex("((a))", max_nesting=1)
    with pytest.raises(mata.LimitError):
        regex("a{100}", max_size=10)
    with pytest.raises(mata.LimitError):
        Language.from_mata("@NFA-bits\np a & b q\n", max_variables=1)


@pytest.mark.parametrize(
    "blow_up",
    [
        lambda: exploding().determinize(),
        lambda: ~Language(exploding()),
        lambda: Nfa(num_states=HUGE),
        lambda: Nfa([(0, 0, HUGE)]),
        lambda: Nfa(finals=[HUGE]),
        lambda: Nfa().grow(2**63),
        lambda: Nfa().add_transition(HUGE, 0, 0),
        lambda: Nfa().add_transitions([(0, 0, HUGE)]),
        lambda: Nfa().add_initial(HUGE),
        lambda: Nfa().add_final(HUGE),
        lambda: setattr(Nfa(), "finals", [HUGE]),
        lambda: Nfa.from_mata("@NFA-explicit\n%Initial q9999999\n"),
        lambda: Nfa().add_transitions((0, range(q, 4000), q) for q in range(4000)),
        lambda: Nfa().accepts(itertools.count()),
        lambda: Nfa().accepts("a" * 2_000_000),
        lambda: regex("a*").accepts(b"a" * 2_000_000),
        lambda: Nfa.single_word(range(10**12)),
        lambda: Nfa.word_set(itertools.repeat("a" * 1000)),
        lambda: Nfa.random(HUGE, 2),
        lambda: Nfa().insert_word(0, "a", HUGE),
        lambda: regex("a").within_edit_distance(10**8),
        lambda: Nfa.single_word("ab").repeat(10**9, None),
        lambda: Nfa.all_words(range(HUGE)).to_mata(),
        lambda: Nfa.all_words(range(HUGE)).to_pandas(),
        lambda: Nfa.all_words("ab").count_words_by_length(10**12),
        lambda: Nfa.all_words("ab").word_of_length(10**12),
        lambda: next(regex("a*").words(min_length=10**12)),
        lambda: regex("a*").sample_words(max_length=10**12),
        lambda: Nfa(num_states=5000).complete(range(0, 10_000, 2)),
    ],
)
def test_the_default_memory_limit_holds(little_memory, blow_up):
    with pytest.raises((mata.MemoryLimitError, mata.StateLimitError)):
        blow_up()


def test_looking_up_a_huge_state_costs_nothing():
    nfa = Nfa.single_word("a")
    assert not (nfa.is_final(HUGE) or nfa.remove_final(HUGE) or nfa.remove_initial(HUGE))
    assert not (nfa.remove_transition(HUGE, 0, HUGE) or nfa.targets(HUGE, 0) or nfa.runs(HUGE))
    assert not (nfa.epsilon_closure([HUGE]) or nfa.states_after([HUGE], "a"))
    assert nfa.word_of_path([HUGE, 0]) is None
    nfa.clear_post(HUGE)
    assert nfa == Nfa.single_word("a")


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces RLIMIT_AS")
def test_hostile_input_under_a_ulimit():
    script = """
import resource
resource.setrlimit(resource.RLIMIT_AS, (256 << 20, 256 << 20))
import mata
for attempt in (
    lambda: mata.Language.from_regex("(" * 100_000 + ")" * 100_000),
    lambda: mata.Language.from_regex("((x{1000}){1000}){1000}"),
    lambda: mata.Language.from_regex("[xy]*x[xy]{60}").determinize(),
    lambda: mata.Language.from_mata(""),
    lambda: mata.Nfa().add_final(100_000_000),
):
    try:
        attempt()
    except mata.MataError:
        print("refused")
"""
    assert python("-c", script).split() == ["refused"] * 5


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
@pytest.mark.parametrize("operation", [Nfa.determinize, lambda a: ~Language(a), Nfa.minimize])
def test_another_thread_runs_and_ctrl_c_stops_the_work(operation):
    nfa = exploding()
    with pytest.raises(KeyboardInterrupt), ctrl_c_soon():
        operation(nfa)
    assert Nfa.single_word("a").determinize(timeout=60).accepts("a")


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
@pytest.mark.parametrize("level", [regex, code_points])
def test_reading_a_long_word_stops(level):
    slow, word = level("[ab]*a[ab]{20000}"), "a" * 10**6
    with pytest.raises(mata.TimeLimitError):
        slow.accepts(word, timeout=0.01)
    with pytest.raises(KeyboardInterrupt), ctrl_c_soon():
        slow.accepts(word)


@pytest.fixture(scope="module")
def large():
    nfa = Nfa.single_word("ab").repeat(500_000, 500_000)
    nfa.add_state()
    return nfa


@pytest.mark.parametrize(
    "name", ["trim", "useful_states", "strongly_connected_components", "star", "edges", "reverse"]
)
def test_a_long_linear_pass_stops_and_changes_nothing(large, name):
    states = large.num_states
    with pytest.raises(mata.TimeLimitError):
        getattr(large, name)(timeout=0)
    assert large.num_states == states


def test_a_long_edit_is_made_whole(large):
    nfa = large.copy()
    nfa.trim(timeout=600)
    nfa.union_in_place(large)
    nfa.insert_word(0, "c" * 50_000, nfa.num_states - 2)
    assert nfa.accepts("ab" * 500_000) and nfa.accepts("c" * 50_000)
    assert nfa.num_states == 2 * large.num_states - 1 + 49_999


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_an_edit_during_another_call_says_what_is_wrong():
    nfa = exploding()
    # The handler runs inside the call, as another thread would.
    before = signal.signal(signal.SIGALRM, lambda *_: nfa.add_state())
    try:
        signal.setitimer(signal.ITIMER_REAL, 0.1)
        with pytest.raises(RuntimeError, match="Nfa cannot change while another thread is using"):
            nfa.determinize()
    finally:
        signal.signal(signal.SIGALRM, before)
    assert nfa == exploding()


def test_threads_share_operands():
    with ThreadPoolExecutor(4) as pool:
        results = pool.map(Language.minimize, [regex("[ab]*a[ab]{10}")] * 4)
    assert [result.num_states for result in results] == [2**11] * 4
