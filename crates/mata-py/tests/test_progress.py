"""The argument progress. Each call here is endless, and its callback stops it."""

import threading

import pytest

import mata
from support import exploding, python


class Enough(Exception):
    pass


def reports_of(call):
    seen = []

    def callback(progress):
        assert threading.current_thread() is threading.main_thread()
        seen.append(progress)
        if len(seen) == 2:
            raise Enough

    with pytest.raises(Enough):
        call(progress=callback)
    return seen


@pytest.mark.parametrize("padding", [0, 1_000_000])
def test_an_operation_reports_its_states(padding):
    nfa = exploding()
    nfa.grow(nfa.num_states + padding)
    first, second = reports_of(nfa.determinize)
    assert (first.operation, first.total) == ("determinization", None)
    assert second.done > 0 or first.done == 0


def test_an_audit_reports_its_rules():
    slow = [f"[ab]*a[ab]{{{n}}}&~([ab]*b[ab]{{{n}}})" for n in range(40, 60)]
    options = {"boolean": True, "rule_timeout": 0.1, "threads": 1}
    last = reports_of(lambda **given: mata.audit(slow, **options, **given))[-1]
    assert (last.operation, last.total) == ("compiling", 20) and last.done > 0


def test_true_asks_for_tqdm():
    script = """if True:
        import sys, mata
        sys.stderr = sys.stdout
        try:
            mata.Language.from_regex("[xy]*x[xy]{60}").determinize(progress=True, timeout=0.5)
        except mata.TimeLimitError:
            pass
    """
    assert "determinization" in python("-c", script)


def test_progress_is_true_or_a_function():
    with pytest.raises(TypeError, match="progress is True or a function"):
        exploding().reverse(progress="yes")
    assert exploding().reverse(progress=False).num_states > 60
