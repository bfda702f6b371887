"""SMT-LIB scripts."""

import pickle
import sys

import pytest

import mata
from support import ctrl_c_soon

X = "(declare-const x String)"
HARD = (
    X
    + """(assert (= (str.len x) 999))
    (assert (not (str.in_re (str.++ x x)
        (re.++ re.all (str.to_re "a") ((_ re.^ 40) re.allchar) (str.to_re "a") re.all))))"""
)


def test_a_model_has_python_values():
    verdict = mata.solve(
        X
        + r"""(declare-const |a b| Bool) (declare-const n Int) (declare-const r RegLan)
        (assert (and |a b| (= x "\u{d83d}\u{de00}\u{1f600}") (= n (- 100000000000000000000))))
        (check-sat) (get-model)"""
    )
    assert (verdict.answer, verdict.reason, str(verdict)) == ("sat", None, "sat")
    assert verdict.model == {"x": chr(0xD83D) + chr(0xDE00) + "😀", "a b": True, "n": -(10**20)}
    assert pickle.loads(pickle.dumps(verdict)) == verdict
    with pytest.raises(TypeError, match="three answers"):
        bool(verdict)


def test_unknown_has_its_reason():
    assert mata.solve("(assert false)") == mata.Verdict("unsat", None, None, False)
    outside = mata.solve(X + "(assert (str.in_re x (str.to_re x)))")
    assert (outside.answer, outside.model, outside.is_limit) == ("unknown", None, False)
    assert outside.reason.endswith("(str.to_re x)")
    for limits in [{"timeout": 0.1}, {"max_states": 1000}, {"max_memory": 1 << 20}]:
        stopped = mata.solve(HARD, **limits)
        assert (stopped.answer, stopped.is_limit) == ("unknown", True)


def test_a_solver_keeps_its_state_and_outlives_an_error():
    solver = mata.Solver()
    assert solver.run(X + '(assert (str.prefixof "ab" x))') == []
    with pytest.raises(mata.ParseError, match="unknown constant y") as caught:
        solver.run("(push)\n(assert (= x y)) (assert false)")
    assert (caught.value.line, caught.value.column) == (2, 14)
    responses = solver.run('(check-sat) (assert (= x "")) (check-sat) (pop)')
    assert list(map(str, responses)) == ["unknown", "unsat"]
    verdict, value = solver.run("(check-sat) (get-value (x))")
    assert (verdict.model, value) == ({"x": "ab"}, '((x "ab"))')


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_ctrl_c_ends_the_script():
    solver = mata.Solver()
    with pytest.raises(KeyboardInterrupt), ctrl_c_soon():
        solver.run(f"(push) {HARD} (check-sat) (pop) (assert false)")
    assert solver.run("(pop) (check-sat)")[0].answer == "sat"


def test_a_verdict_with_a_huge_integer_has_a_repr():
    for digits in (3, 5000):
        verdict = mata.solve(f"(declare-const n Int) (assert (= n (- {'7' * digits})))")
        assert eval(repr(verdict), vars(mata)) == verdict
    unsat = "Verdict(answer='unsat', model=None, reason=None, is_limit=False)"
    assert repr(mata.solve("(assert false)")) == unsat


def test_a_solver_gives_cores_and_statistics():
    solver = mata.Solver()
    solver.run("(declare-const n Int) (assert (! (> n 1) :named a)) (assert (! (< n 9) :named b))")
    assert solver.run("(assert (< n 0)) (check-sat) (get-unsat-core)")[1] == "(a)"
    statistics = solver.statistics()
    assert statistics["checks"] == 1
    assert statistics["time"] >= statistics["search-time"] >= 0


def test_integers_come_back_whole():
    for number in [0, 127, 128, 255, 256, 2**63, 2**64 - 1, 2**128, 2**200 + 1]:
        script = f"(declare-const n Int) (declare-const m Int) (assert (= n {number} (- m)))"
        assert mata.solve(script).model == {"n": number, "m": -number}
