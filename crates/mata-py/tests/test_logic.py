"""MONA programs, linear arithmetic, and the solutions of both."""

from itertools import islice

import pytest

import mata
from mata import Example, Solutions


def test_a_program_has_a_least_example_and_counterexample():
    found = mata.solve_mona("var0 a; var1 x; var2 S; a & x > 1 & S = {0, x};")
    assert (str(found), found.reason, found.is_limit) == ("sat", None, False)
    assert found.example == Example(3, {"a": True, "x": 2, "S": frozenset({0, 2})})
    assert found.counterexample.length == 1
    assert mata.solve_mona("all1 x: ex1 y: x < y;").answer == "valid"
    with pytest.raises(TypeError, match="four answers"):
        bool(found)


def test_only_a_program_from_a_file_includes_others(tmp_path):
    main, text = tmp_path / "main.mona", 'include "lib.mona"; var1 x; small(x);'
    main.write_text(text)
    (tmp_path / "lib.mona").write_text("pred small(var1 p) = p < 2;")
    assert mata.solve_mona(main).counterexample.values == {"x": 2}
    assert Solutions.of_mona(main).count() == 2
    with pytest.raises(mata.ParseError, match="comes from a file"):
        mata.solve_mona(text)
    (tmp_path / "lib.mona").write_text("\npred small(var1 p) = q < 2;")
    with pytest.raises(mata.ParseError, match="`q` is not declared") as caught:
        mata.solve_mona(main)
    assert (caught.value.file, caught.value.line) == (str(tmp_path / "lib.mona"), 2)
    with pytest.raises(FileNotFoundError):
        mata.solve_mona(tmp_path / "none.mona")


def test_an_export_is_passed_over_with_a_warning():
    for read in (mata.solve_mona, Solutions.of_mona):
        with pytest.warns(mata.ParseWarning, match="no file is written"):
            read('execute export("a.dfa", false);')


def test_wrong_programs_and_limits():
    for read in (mata.solve_mona, Solutions.of_mona):
        with pytest.raises(mata.ParseError, match="tree logics") as caught:
            read("\n ws2s; true;")
        assert (caught.value.line, caught.value.column) == (2, 2)
    wide = "var2 S, T; S = T + 60;"
    found = mata.solve_mona(wide, max_states=1000)
    assert (found.answer, found.example, found.is_limit) == ("unknown", None, True)
    with pytest.raises(mata.TimeLimitError):
        Solutions.of_mona(wide, timeout=0.05)
    with pytest.raises(ValueError, match="determines all others: x"):
        Solutions.of_smtlib("(declare-const x String) (declare-const y String)")


def test_integers_have_any_size_and_sign():
    script = f"(declare-const n Int) (declare-const p Bool) (assert (= (+ n {10**40}) 0))"
    assert mata.solve(script).model["n"] == -(10**40)
    solutions = Solutions.of_smtlib(script)
    assert (solutions.variables, solutions.count()) == (["n", "p"], 2)
    assert list(solutions) == [{"n": -(10**40), "p": it} for it in (False, True)]


def test_endless_solutions_are_listed_and_written():
    solutions = Solutions.of_mona("var2 S; 0 notin S;")
    assert solutions.count() is None
    assert [it["S"] for it in islice(solutions, 4)] == [set(), {1}, {2}, {1, 2}]
    assert mata.Language.from_mata(solutions.to_mata()).minimize().num_states == 2
    assert solutions.to_dot().startswith("digraph")


def test_a_guard_too_large_to_draw_is_not_shown_unasked():
    names = [f"p{it}" for it in range(30)]
    declared = "".join(f"(declare-const {it} Bool)" for it in names)
    parity = Solutions.of_smtlib(f"{declared} (assert (xor {' '.join(names)}))")
    assert parity.count() == 2**29
    assert "Too large" in parity._repr_mimebundle_()["text/plain"]


def test_the_solutions_for_one_string():
    script = '(declare-const x String) (assert (= (str.replace_all x "a" "é") "éé"))'
    solutions = Solutions.of_smtlib(script.replace("é", r"\u{e9}"))
    assert [it["x"] for it in solutions] == ["aa", "aé", "éa", "éé"]
    assert (solutions.variables, solutions.count(), solutions.num_states) == (["x"], 4, 3)
    assert mata.Language.from_mata(solutions.to_mata()) == mata.Language.from_regex("[aé]{2}")
    with pytest.raises(ValueError, match="not known to be regular"):
        Solutions.of_smtlib('(declare-const x String) (assert (= (str.++ x "a") (str.++ "a" x)))')
