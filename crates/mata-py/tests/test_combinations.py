"""Named automata, quotients, shuffles, edits, UTF-8, and many operands at once."""

import itertools

import pytest

import mata
from mata import Language, Nfa
from support import BITS, NAMES, WORDS, random_nfa, regex, words_of


def finite(seed):
    """Some short words, and their automaton."""
    words = {word for word in words_of(random_nfa(seed)) if len(word) <= 2}
    return words, Nfa.word_set(words)


def one_edit(word):
    cuts = [(word[:at], word[at:]) for at in range(len(word) + 1)]
    middles = [(), (0,), (1,)]
    return {a + middle + b[drop:] for a, b in cuts for middle in middles for drop in (0, 1)}


def interleavings(a, b):
    if not a or not b:
        return {a + b}
    return {x[:1] + rest for x, y in ((a, b), (b, a)) for rest in interleavings(x[1:], y)}


@pytest.mark.parametrize("seed", range(30))
def test_against_sets_of_words(seed):
    (xs, a), (ys, b) = finite(seed), finite(seed + 100)
    assert words_of(a.left_quotient(b)) == {w for w in WORDS if any(y + w in xs for y in ys)}
    assert words_of(a.right_quotient(b)) == {w for w in WORDS if any(w + y in xs for y in ys)}
    assert words_of(a.shuffle(b)) == {w for x in xs for y in ys for w in interleavings(x, y)}
    assert words_of(a.within_edit_distance(1, [0, 1])) == {w for x in xs for w in one_edit(x)}
    many = [random_nfa(seed + step) for step in range(3)]
    assert words_of(Nfa.union_all(iter(many))) == set.union(*map(words_of, many))
    assert words_of(Nfa.intersect_all(many)) == set.intersection(*map(words_of, many))


def test_languages_have_them_too():
    assert regex("ab+c").left_quotient(regex("a.")) == regex("b*c")
    assert regex("ab+c").right_quotient(regex(".c")) == regex("ab*")
    assert list(regex("ab").shuffle(regex("x"))) == ["abx", "axb", "xab"]
    near = regex("kitten").within_edit_distance(2)
    assert "bitte" in near and "sitting" not in near
    assert Language.union_all(map(regex, ["a", "b+"])) == regex("a|b+")
    assert list(Language.intersect_all(map(regex, ["a.*", ".*b", ".."]))) == ["ab"]
    assert not Language.union_all([]) and Language.intersect_all([]).is_universal()


def test_a_word_is_inserted_between_two_states():
    nfa = Nfa(initial=[0], finals=[1])
    nfa.insert_word(0, "ab", 1)
    nfa.insert_word(1, "", 0)
    assert Language.from_code_points(nfa) == regex("(ab)+")
    assert list(nfa.transitions(source=1, target=0)) == [(1, mata.EPSILON, 0)]


def test_utf8():
    texts = ["", "a", "é", "€x", "😀"]
    encoded = Nfa.word_set(texts).encode_utf8()
    assert set(map(bytes, encoded.words())) == {text.encode() for text in texts}
    assert encoded.decode_utf8().is_equivalent(Nfa.word_set(texts))
    assert list(regex("é|€").encode_utf8()) == ["é".encode(), "€".encode()]
    assert list(regex(rb"\xc3[\xa9\x41]").decode_utf8()) == ["é"]


def test_named_states_and_letters():
    steps = [("idle", "send", "busy"), ("busy", "ack", 7), (7, None, "x"), ("x", "", "idle")]
    built = Language.from_transitions(steps, "idle", ["idle"])
    assert built == Language.from_mata(NAMES)
    assert built.state_names == ["idle", "busy", "7", "x"]
    assert ("stop",) not in ~built
    assert ("stop",) in ~Language.from_transitions(steps, "idle", "idle", alphabet=["stop"])
    even = Language.from_transitions([(0, "a", 1), (1, "a", 0)], 0, 0)
    assert "aa" in even and even == regex("(aa)*")
    with pytest.raises(TypeError, match="a name is a str or an int"):
        Language.from_transitions([((1, 2), "a", 0)], 0, 0)


def test_languages_that_cannot_be_aligned_are_unequal():
    languages = [regex("a"), Language.from_mata(BITS), Language.from_mata(NAMES)]
    for (i, a), (j, b) in itertools.product(enumerate(languages), repeat=2):
        assert (a == b, a != b) == (i == j, i != j)
    assert languages.index(Language.from_mata(NAMES)) == 2
    with pytest.raises(mata.AlphabetError):
        languages[0].is_equivalent(languages[1])


def test_numbers_keep_their_meaning_in_a_file(tmp_path):
    seven = Language(Nfa.single_word([7]))
    seven.save(tmp_path / "a.mata")
    loaded = Language.from_file(tmp_path / "a.mata")
    assert (loaded.to_regex(), list(loaded)) == (r"\x07", [(7,)])
    assert Nfa.from_file(tmp_path / "a.mata") == seven.to_nfa()
    with pytest.warns(mata.WriteWarning, match="taken for digits"):
        text = seven.to_text("ba")
    assert Language.from_text(text, symbols="code_points").to_regex() == r"\x07"
