"""Queries and transducers take a `Language`, and answer in its letters."""

import pytest

import mata
from mata import Alphabet, Language, Nfa, Query, SymbolNames, Transducer
from support import BITS, NAMES, code_points, regex

HARD = "[ab]*a[ab]{30}c[ab]{30}a[ab]*"


@pytest.mark.parametrize("level", [regex, code_points])
def test_one_expression_on_both_sides(level):
    query = Query("abc")
    x, z = query.automaton(level(HARD)), query.automaton(level("[abc]*b[abc]{30}"))
    for smaller, larger in [(x, x), (x & z, x), (x, x | z), (x | z, z | x)]:
        assert query.subset_counterexample(smaller, larger, max_states=1000) is None
    assert query.find_word(x - x, max_states=1000) is None
    assert query.equivalence_counterexample(x, x, max_states=1000) is None


def test_a_query_answers_in_the_letters_of_its_languages():
    query = Query()
    word, digits, data = (query.automaton(regex(it)) for it in (r"\w\w", r"\d+", b"\xff+"))
    assert query.shortest_word(word & digits & ~query.automaton(regex("0."))) == "10"
    assert query.find_word(digits - word - query.automaton(regex(".|...+"))) is None
    assert query.shortest_word(data) == b"\xff"
    assert query.find_word(word & query.automaton(Nfa.single_word("ab"))) == "ab"
    protocol = query.automaton(Language.from_mata(NAMES))
    assert query.shortest_word(~protocol) in [("ack",), ("send",)]
    bits = query.automaton(Language.from_mata(BITS))
    assert query.shortest_word(bits) == ({"a": True, "b": False},)
    with pytest.raises(mata.AlphabetError):
        query.find_word(bits & word)


def test_an_alphabet_restricts_a_query_of_languages():
    query = Query("xy")
    assert query.shortest_word(~query.automaton(regex("x*"))) == "y"
    a, b = query.automaton(regex("[xa]")), query.automaton(regex("[xb]"))
    assert query.equivalence_counterexample(a, b) is None
    query = Query(range(0x110000))
    assert query.find_word(query.automaton(regex("€"))) == "€"
    # Its symbols are classes, which would be misread as code points.
    with pytest.raises(TypeError, match="brings its own alphabet"):
        Query(regex("a").alphabet).automaton(regex("a"))
    with pytest.raises(TypeError, match="an Nfa or a Language, not str"):
        query.automaton("a")


def test_a_transducer_answers_in_kind():
    strip = Transducer.replace_re_all(regex("<[a-z]>"), "", range(0x110000))
    assert strip.image(regex("é<[bi]>x")) == regex("éx")
    assert strip.image(regex(b"a<b>")).shortest_word() == b"a"
    assert strip.preimage(regex(".*<b>.*")).shortest_word() == "<<a>b>"
    assert isinstance(strip.image(code_points("a")), Nfa)
    assert Transducer.identity(regex("a+")).restrict(0, regex("..")).find_tuple() == ([97] * 2,) * 2


def test_a_transducer_of_names():
    names = SymbolNames()
    text = "@NFT\n%Levels q:1 r:1\n%Initial p\n%Final p\np send q\nq out p\np ack r\nr in p\n"
    rename, protocol = Transducer.from_mata(text, names=names), Language.from_mata(NAMES)
    renamed = rename.image(protocol, names=names)
    assert next(renamed.words(min_length=1)) == ("out", "in")
    assert rename.preimage(renamed, names=names) == protocol
    assert rename.image(protocol) == renamed
    with pytest.raises(ValueError, match="pass the names"):
        Transducer.from_levels(*rename.to_levels(), 2).image(protocol)


def test_words_and_identities_are_labels():
    vowels = Alphabet("aeiou")
    steps = [(0, ("<", "&lt;"), 0), (0, (vowels, vowels), 0), (0, (b"--", ""), 0)]
    escape = Transducer(steps, [0], [0])
    assert list(escape.image(regex("a<--[ux]"))) == ["a&lt;u"]
    assert escape.tuple_of_lengths([1, 4]) == (list(b"<"), list(b"&lt;"))
    assert escape.tuple_of_lengths([1, 3]) is None
    with pytest.raises(mata.TransducerError):
        Transducer([(0, (vowels, "ab"), 0)], [0], [0])


def test_noodles_through_a_transducer():
    double = Transducer.replace_all("a", "aa", "ab")
    found = set()
    for noodle in double.noodlify([regex("[ab]*")] * 2, [regex("aabaa")], reduce="simulation"):
        x, y = (Language.from_code_points(noodle.left_language(at)) for at in (0, 1))
        found |= {(first, second) for first in x for second in y}
        for piece in noodle.pieces:
            assert piece.transducer.image(piece.nfa).is_equivalent(piece.right_nfa)
    assert found == {("aba"[:at], "aba"[at:]) for at in range(4)}
    piece = next(mata.noodlify([regex("a")], [regex("a")])).pieces[0]
    assert piece.transducer is None and piece.right_nfa == piece.nfa


def test_a_final_state_that_nothing_else_names_gets_a_warning():
    with pytest.warns(mata.ParseWarning, match='final state "bussy"'):
        assert Language.from_transitions([("idle", "a", "busy")], "idle", ["bussy"]).is_empty()
    assert Language.from_transitions([], "idle", "idle").accepts([])
