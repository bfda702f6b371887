import copy
import importlib.util
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

import mata
from mata.libmata import alphabets, parser, plotting
from mata.libmata.nfa import nfa, strings
from support import BITS, PACKAGE, ROOT, python

SCENARIO = PACKAGE / "tests" / "libmata_scenario.py"


@pytest.fixture(scope="module")
def ours():
    return json.loads(python(SCENARIO, "mata.libmata"))


@pytest.fixture(scope="module")
def theirs():
    interpreter = os.environ.get("LIBMATA_PYTHON")
    if not interpreter and importlib.util.find_spec("libmata") is None:
        pytest.skip("libmata is absent: set LIBMATA_PYTHON to a Python that has libmata==1.28.2")
    command = [interpreter or sys.executable, SCENARIO, "libmata"]
    return json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout)


def test_the_scenario_runs(ours):
    assert all(ours["behaviour"][f"counterexample {seed}"] for seed in range(40))
    assert ours["behaviour"]["IntAlphabet"] == ["20", "10"]


@pytest.mark.parametrize("part", ["signatures", "behaviour"])
def test_both_libraries_agree(theirs, ours, part):
    pairs = {key: (value, ours[part].get(key)) for key, value in theirs[part].items()}
    assert len(pairs) > 100
    assert {key: pair for key, pair in pairs.items() if pair[0] != pair[1]} == {}


def test_the_example_of_the_paper(graphviz, capsys, monkeypatch, tmp_path):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    aut = nfa.concatenate(parser.from_regex("((a+b)*a)*"), parser.from_regex("aab*")).trim()
    alphabet = alphabets.OnTheFlyAlphabet.from_symbol_map({"a": 97, "b": 98})
    monkeypatch.setitem(plotting.store(), "alphabet", alphabet)
    highlights = {
        "node_highlight": [(lambda a, q: q in a.final_states, {"fillcolor": "red"})],
        "edge_highlight": [(lambda _, step: step.symbol == 98, plotting.Style.dashed("green"))],
    }
    plotting.plot(aut, with_scc=True, **highlights)
    svg = Path(capsys.readouterr().out.strip()).read_text(encoding="utf-8")
    for part in (">a</text>", ">b</text>", 'class="cluster"', 'fill="red"', 'stroke="green"'):
        assert part in svg
    assert b'fill="red"' in plotting.plot_using_graphviz(aut, **highlights).pipe(format="svg")


def test_dot_output(graphviz, tmp_path):
    aut = parser.from_regex("[a-cx]")
    assert '"97,98,99,120"' in aut.to_dot_str()
    assert '"[a-c],x"' in aut.to_dot_str(decode_ascii_chars=True, use_intervals=True)
    aut.to_dot_file(str(tmp_path / "a.dot"), "svg")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a.dot", "a.dot.svg"]


def test_dot_text_is_libmatas():
    aut = nfa.Nfa(3)
    aut.add_transition(0, 34, 1)
    aut.add_transition(0, 200, 1)
    aut.make_initial_state(0)
    aut.make_final_state(1)
    assert aut.to_dot_str() == (
        "digraph finiteAutomaton {\nnode [shape=circle];\n1 [shape=doublecircle];\n"
        '0 -> 1 [label="34,200"];\n2 [shape=circle];\nnode [shape=none, label=""];\ni0 -> 0;\n}\n'
    )
    cut = aut.to_dot_str(decode_ascii_chars=True, max_label_lenght=1)
    assert '[label="...", tooltip="\\",&lt;200&gt;"]' in cut


def test_numbers_are_taken_as_libmata_takes_them():
    aut = nfa.Nfa(2.0)
    aut.add_transition(0.0, 97.0, 1.0)
    aut.initial_states, aut.final_states = [0.0], [1.0]
    assert aut.is_in_lang([97.0]) and not aut.has_final_state(2**40)
    for triple in [(-1, 0, 0), (0, 2**32, 0), (0, 0, 2**64)]:
        for error in (OverflowError, ValueError):
            with pytest.raises(error):
                aut.add_transition(*triple)
    with pytest.raises(TypeError):
        aut.add_transition(0.5, 0, 0)
    assert str(aut.get_trans_as_sequence()) == "[0-[97]→1]"


def test_a_state_at_two_depths_has_the_first():
    aut = nfa.Nfa()
    for triple in [(0, 1, 1), (0, 5, 2), (2, 2, 1), (1, 5, 3)]:
        aut.add_transition(*triple)
    aut.initial_states, aut.final_states = [0], [3]
    cut = strings.Segmentation(aut, {5})
    assert str(cut.get_epsilon_depths()) == "{0: [0-[5]→2, 1-[5]→3]}"
    assert list(map(strings.get_shortest_words, cut.get_segments())) == [[[]], [[]]]
    assert len(strings.noodlify(aut, 5)) == 2


def test_a_copy_is_independent():
    aut, alphabet = nfa.Nfa(1, label="one"), alphabets.OnTheFlyAlphabet()
    for copier in (copy.copy, copy.deepcopy):
        twin = copier(aut)
        twin.add_transition(0, 0, 1)
        copier(alphabet).translate_symbol("new")
        assert (twin.label, aut.num_of_states(), alphabet.get_symbol_map()) == ("one", 1, {})


def test_a_complement_has_no_word_outside_its_alphabet():
    aut = parser.from_regex("a|x")
    others = nfa.complement(aut, alphabets.OnTheFlyAlphabet.from_symbol_map({"a": 97}))
    assert others.is_in_lang([97, 97]) and not others.is_in_lang([120, 97])


def test_anchors_have_their_real_meaning():
    assert parser.from_regex(r"a\bb").is_lang_empty()


def test_what_kills_libmata_raises(tmp_path):
    (tmp_path / "empty.mata").touch()
    alphabet = alphabets.OnTheFlyAlphabet()
    for attempt, error in [
        (lambda: parser.from_regex("("), mata.RegexError),
        (lambda: parser.from_mata(tmp_path / "empty.mata", alphabet), mata.ParseError),
        (lambda: parser.from_mata([tmp_path / "none.mata"], alphabet), FileNotFoundError),
        (lambda: alphabet.reverse_translate_symbol(3), mata.AlphabetError),
        (lambda: nfa.minimize(nfa.Nfa(), {"algorithm": "x"}), ValueError),
        (lambda: nfa.Nfa().add_state(2**40), mata.LimitError),
    ]:
        with pytest.raises(error):
            attempt()


def test_a_complement_is_over_all_bit_vectors(tmp_path):
    (tmp_path / "a.mata").write_text(BITS)
    alphabet = alphabets.OnTheFlyAlphabet()
    aut = parser.from_mata(tmp_path / "a.mata", alphabet)
    assert len(alphabet.get_alphabet_symbols()) == len(aut.get_symbols()) + 1


@pytest.mark.parametrize("reduce", ["false", "forward", "backward", "bidirectional"])
@pytest.mark.parametrize("include_empty", [False, True])
def test_noodle_options(reduce, include_empty):
    left, right = [parser.from_regex("a*")] * 2, parser.from_regex("aa")
    noodles = strings.noodlify_for_equation(left, right, include_empty, {"reduce": reduce})
    assert sorted(len(strings.get_shortest_words(it[0])[0]) for it in noodles) == [0, 1, 2]


def test_boolean_operations_on_files_that_are_loaded_together():
    root = ROOT / "crates" / "mata-bench" / "tests" / "fixtures"
    alphabet = alphabets.OnTheFlyAlphabet()
    files = [str(root / f"ends_in_{letter}.mata") for letter in "ab"]
    ends_in_a, ends_in_b = parser.from_mata(files, alphabet)
    assert nfa.intersection(ends_in_a, ends_in_b).trim().is_lang_empty()
    assert nfa.is_included(ends_in_a, nfa.complement(ends_in_b, alphabet))
    either = ends_in_a.deepcopy().union(ends_in_b)
    assert nfa.is_included(nfa.concatenate(ends_in_a, ends_in_b), nfa.reduce(either))
    assert not nfa.is_included(either, ends_in_a)
