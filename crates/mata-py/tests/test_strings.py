import re
from itertools import product

import pytest

import mata
from mata import ANY, EPSILON, Alphabet, Nfa, Progression, Segmentation, Transducer
from support import code_points

TEXTS = ["".join(letters) for n in range(5) for letters in product("ab", repeat=n)]


def texts(nfa):
    return ["".join(map(chr, word)) for word in nfa.words()]


def outputs(transducer, text):
    return texts(transducer.image(Nfa.single_word(text)))


def test_lengths():
    nfa = code_points("a(bbb)*")
    assert nfa.lengths() == [Progression(first=1, step=3, last=None)]
    assert [n for n in range(9) if n in nfa.lengths()[0]] == [1, 4, 7]
    assert 4 not in Progression(0, 2, 2)
    assert (nfa.word_of_length(4), nfa.word_of_length(3)) == (list(b"abbb"), None)
    assert nfa.one_symbol_words() == Alphabet("a")
    assert Nfa.empty_word().is_only_empty_word() and not nfa.is_only_empty_word()


@pytest.mark.parametrize("reduce", [None, "simulation"])
def test_noodles_are_the_ways_to_split(reduce):
    left = [code_points("a*"), code_points("a*b")]
    noodles = mata.noodlify(left, [code_points("aab")], reduce=reduce)
    splits = {tuple(texts(piece.nfa)[0] for piece in noodle.pieces) for noodle in noodles}
    assert splits == {("", "aab"), ("a", "ab"), ("aa", "b")}


def test_noodles_of_an_equation():
    left, right = map(Nfa.single_word, ["a", "bc"]), map(Nfa.single_word, ["ab", "c"])
    [noodle] = mata.noodlify(left, right)
    assert [(piece.left, piece.right) for piece in noodle.pieces] == [(0, 0), (1, 0), (1, 1)]
    assert (texts(noodle.left_language(1)), texts(noodle.right_language(0))) == (["bc"], ["ab"])
    noodle.pieces[0].nfa.finals = ()
    assert texts(noodle.pieces[0].nfa) == ["a"]


def test_segmentation():
    nfa = Nfa([(0, "a", 1), (1, "#", 2), (1, "#", 3), (2, "b", 4), (3, "c", 4)], [0], [4])
    cut = Segmentation(nfa, "#")
    assert (cut.num_segments, cut.depth_of(4), cut.depth_of(9)) == (2, 1, None)
    assert cut.separators(0) == [(1, 35, 2), (1, 35, 3)]
    assert texts(cut.segment(1)) == ["b", "c"]
    assert sorted(texts(noodle.pieces[1].nfa) for noodle in cut.noodles()) == [["b"], ["c"]]
    with pytest.raises(IndexError):
        cut.segment(2)
    with pytest.raises(mata.SegmentError):
        Segmentation(Nfa.all_words("#"), "#")


@pytest.mark.parametrize(
    ("make", "pattern", "oracle"),
    [
        (Transducer.replace, "ab", lambda text: text.replace("ab", "x", 1)),
        (Transducer.replace_all, "ab", lambda text: text.replace("ab", "x")),
        (Transducer.replace_re, code_points("ab+"), lambda t: re.sub("ab+?", "x", t, count=1)),
        (Transducer.replace_re_all, code_points("a+"), lambda text: re.sub("a+?", "x", text)),
    ],
)
def test_replacing(make, pattern, oracle):
    transducer = make(pattern, "x", "ab")
    for text in TEXTS:
        assert outputs(transducer, text) == [oracle(text)]


def test_building_and_combining():
    letters = range(97, 123)
    drop_dashes = Transducer([(0, (letters, letters), 0), (0, ("-", EPSILON), 0)], [0], [0])
    to_x = Transducer([(0, (ANY, "x"), 1)], [0], [1])
    assert outputs(drop_dashes, "a-b") == ["ab"]
    assert outputs(drop_dashes.compose(to_x.star()), "a-b") == ["xx"]
    assert outputs(drop_dashes.compose_on(1, to_x.invert(), 1), "-b") == ["x"]
    assert outputs(drop_dashes.union(to_x).reduce(), "a") == ["a", "x"]
    assert outputs(to_x.concat(drop_dashes), "a-b") == ["xb"]
    assert drop_dashes.preimage(Nfa.single_word("a")).is_equivalent(code_points("-*a-*"))
    narrowed = drop_dashes.restrict(0, Nfa.single_word("-q"))
    narrowed.trim()
    assert narrowed.find_tuple() == (list(b"-q"), list(b"q"))
    assert texts(narrowed.language(1)) == ["q"]
    assert narrowed.project([1, 1, 0]).accepts(["q", "q", "-q"])
    assert narrowed.insert_tape(0, "empty").accepts(["", "-q", "q"])
    assert to_x.restrict(1, Nfa.single_word("y")).is_empty()
    assert Transducer.identity(Nfa.single_word("a"), num_tapes=3).accepts(["a", "a", "a"])


def test_files_and_levels(tmp_path):
    transducer = Transducer.replace_all("a", "bb", "ab")
    transducer.save(tmp_path / "t.mata")
    assert outputs(Transducer.from_file(tmp_path / "t.mata"), "ab") == ["bbb"]
    assert outputs(Transducer.from_levels(*transducer.to_levels(), 2), "ab") == ["bbb"]
    assert '[label="a/b"]' in transducer.to_dot()


@pytest.mark.parametrize(
    "misuse",
    [
        lambda: Transducer([(0, "a", 0)], [0], [0]),
        lambda: Transducer([(0, (range(5), "a"), 0)], [0], [0]),
        lambda: Transducer([], [0], [0], num_tapes=10**9),
        lambda: Transducer.identity(Nfa()).language(2),
        lambda: Transducer.from_levels(Nfa(num_states=2), [0], 2),
    ],
)
def test_misuse_raises(misuse):
    with pytest.raises(mata.TransducerError):
        misuse()
