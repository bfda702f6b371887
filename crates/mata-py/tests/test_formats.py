import pickle

import pytest

import mata
from mata import ANY, Language, Nfa, SymbolNames, Transducer
from support import FIXTURES

SAMPLES = sorted((FIXTURES.parents[3] / "fixtures" / "formats").iterdir())
FORMATS = ["mata", "explicit", "ba", "timbuk", "att", "foma", "hfst", "jflap", "dot", "aalpy"]
NAMED = "@NFT\n%Initial idle\n%Final idle\n%Levels idle:0 half:1\nidle {} half\nhalf {} idle"


def test_every_sample_is_found_to_be_the_same_language():
    languages = mata.read_files(SAMPLES)
    assert len(languages) == 7
    assert all(it == Language.from_regex("(é|oé*c)*") for it in languages)
    assert all(Language.from_text(it.read_text("utf-8")) == languages[0] for it in SAMPLES)


@pytest.mark.parametrize("format", FORMATS)
def test_what_is_saved_reads_back(format, tmp_path):
    language = Language.from_regex("(a|bc)*d").minimize()
    language.save(tmp_path / "file", format=format)
    assert Language.from_file(tmp_path / "file") == language
    assert Language.from_text(language.to_text(format), format=format) == language


def test_a_format_can_be_given(tmp_path):
    assert list(Language.from_text("p", format="ba")) == [()]
    with pytest.raises(mata.ParseError, match="section line"):
        Language.from_mata("a,p->q")
    with pytest.raises(ValueError, match="format is one of"):
        Language.from_regex("a").save(tmp_path / "file", format="vtf")
    assert not (tmp_path / "file").exists()


def test_a_bare_nfa_keeps_its_numbers():
    nfa = Nfa.from_text("3\n7,3->5\n5")
    assert list(nfa.transitions()) == [(3, 7, 5)]
    assert Nfa.from_text(nfa.to_text("timbuk")) == nfa


def test_a_warning_is_for_files_and_not_for_pickles():
    language = Language.from_mata('@NFA\n%Initial "a b"\n%Final q\n"a b" x q')
    with pytest.warns(mata.WriteWarning, match="libmata"):
        language.to_mata()
    assert pickle.loads(pickle.dumps(language)) == language


def test_a_transducer_may_have_names():
    assert Transducer.from_mata(NAMED.format(97, 98)).accepts(["aa", "bb"])
    assert Transducer.from_mata(NAMED.format("x", "y")).accepts(["xx", "yy"])
    names = SymbolNames(["stop"])
    assert Transducer.from_mata(NAMED.format("go", "stop"), names=names).accepts([[1], [0]])
    assert list(names) == ["stop", "go"]
    with pytest.warns(mata.ParseWarning, match="numbered"):
        assert Transducer.from_mata(NAMED.format("go", "stop")).accepts([[0], [1]])


@pytest.mark.parametrize("output", [97, 98])
def test_a_transducer_comes_back_from_att_text(output):
    again = Transducer.from_text(Transducer([(0, [97, output], 0)], [0], [0]).to_text("att"))
    assert again.accepts([[97], [output]])
    assert not again.accepts([[97], [99]])


@pytest.mark.parametrize("steps", [([ANY, 120], [97, 121]), ([120, ANY], [120, 97])])
def test_any_letter_beside_a_letter_is_saved(steps):
    transducer = Transducer([(0, step, 0) for step in steps], [0], [0])
    text = transducer.to_mata(max_memory=10**6)
    for pair in [["a", "x"], ["a", "y"], ["b", "x"], ["b", "y"], ["x", "a"], ["x", "b"]]:
        assert Transducer.from_mata(text).accepts(pair) == transducer.accepts(pair)


def test_dot_labels_can_be_stated(tmp_path):
    path = tmp_path / "range.dot"
    path.write_text('digraph { init -> p; p -> q [label="a-c"]; q [shape=doublecircle] }')
    with pytest.warns(mata.ParseWarning, match="looks like a range"):
        assert list(Language.from_file(path)) == [("a-c",)]
    assert mata.read_files([path], dot_labels="ranges") == [Language.from_regex("[a-c]")]
    assert list(Language.from_file(path, dot_labels="ranges")) == ["a", "b", "c"]
    assert list(Language.from_text(path.read_text(), dot_labels="letters")) == [("a-c",)]
    with pytest.raises(ValueError, match="dot_labels is one of"):
        Language.from_file(path, dot_labels="classes")


def test_a_rule_of_foma_copies_the_letters_that_it_does_not_name():
    rule = "0\t0\ta\t0\n0\t0\t0\t0\n0\t0\t@_IDENTITY_SYMBOL_@\t@_IDENTITY_SYMBOL_@\n0\n"
    transducer = Transducer.from_text(rule)
    for it in (transducer, Transducer.from_text(transducer.to_text("foma"))):
        assert it.image(Language.from_regex("ban+a€")) == Language.from_regex("b0n+0€")
    names = SymbolNames()
    Transducer.from_text(rule, names=names)
    assert len(names) == 2


def test_any_other_letter_outlives_a_pickle():
    language = Language.from_text(Language.from_regex("[^a]b").to_text("foma"))
    again = pickle.loads(pickle.dumps(language))
    assert again == Language.from_regex("[^a]b")
    assert again.accepts("zb")
    assert not again.accepts("ab")
