"""Dense tables, lists of words, and the example of token masks."""

import itertools
import pickle
import random
import runpy
import sys

import numpy as np
import pytest

import mata
from mata import Language
from support import NAMES, PACKAGE, python, regex


@pytest.mark.parametrize(
    "language",
    [
        regex(r"[a-c]*é\pL?|\x{10ffff}"),
        regex(rb"[^a]\xe9*"),
        regex("(ab)*", alphabet="abé"),
        regex("a") & regex("b"),
    ],
)
def test_a_table_reads_code_points(language):
    table = pickle.loads(pickle.dumps(language.to_table()))
    steps, columns = np.asarray(table.transitions), np.asarray(table.class_map(0x110000))
    assert columns[0xD800] == 0 and (steps[table.dead] == table.dead).all()
    for word in itertools.chain(*(itertools.product("abé\U0010ffff", repeat=n) for n in range(5))):
        state = table.initial
        for letter in word:
            assert columns[ord(letter)] == table.class_of(letter)
            state = steps[state, columns[ord(letter)]]
        assert table.finals[state] == ("".join(word) in language)


def test_numpy_takes_a_table_without_a_copy():
    table = Language.from_mata(NAMES).to_table()
    assert np.shares_memory(np.asarray(table), np.asarray(table.transitions))
    assert (np.asarray(table).shape, np.asarray(table).dtype) == ((3, 3), np.int32)
    assert np.asarray(table.finals).tolist().count(True) == 1
    assert mata.Nfa([(0, 2**32 - 6, 1)], [0], [1]).to_table().transitions[0, 1] == 1


def test_a_table_needs_no_numpy():
    script = "import sys, mata; mata.Nfa().to_table().transitions; print('numpy' in sys.modules)"
    assert python("-c", script) == "False\n"


def test_a_table_has_a_limit():
    with pytest.raises(mata.MemoryLimitError):
        mata.Nfa.single_word(range(5000)).to_table(max_memory=10_000_000)


def test_words_give_their_minimal_automaton():
    rng = random.Random(1)
    for _ in range(200):
        words = [
            "".join(rng.choices("ab😀\0", k=rng.randint(0, 4))) for _ in range(rng.randint(0, 30))
        ]
        language = Language.from_words(iter(words))
        prefixes = {word[:at] for word in words for at in range(len(word) + 1)}
        futures = {frozenset(w[len(it) :] for w in words if w.startswith(it)) for it in prefixes}
        assert set(language) == set(words) and language.is_deterministic()
        assert language.num_states == len(futures)
    assert list(Language.from_words([b"\xff", b""])) == [b"", b"\xff"]


@pytest.mark.parametrize("words", ["word", [b"a", "b"], [1]])
def test_what_is_no_list_of_words(words):
    with pytest.raises(TypeError, match="words"):
        Language.from_words(words)


def test_the_size_of_an_object_is_that_of_its_automaton():
    large = regex("x{100000}")
    transducer = mata.Transducer.identity(large)
    for made in (large, large.to_nfa(), large.to_table(), transducer, mata.Pattern("ab" * 50_000)):
        assert sys.getsizeof(made) > 800_000
    assert sys.getsizeof(regex("x")) < 1000


def test_token_masks_allow_what_can_still_match():
    path, rng = PACKAGE / "examples" / "token_masks.py", random.Random(2)
    assert python(path) == "[b'1', b'12', b'.', b'.5', b'5 ']\n"
    example = runpy.run_path(str(path))
    tokens = sorted({bytes(rng.choices(b"ab1\xc3\xa9", k=rng.randint(1, 4))) for _ in range(300)})
    for pattern in ["(ab|é){1,3}1?", "[ab1]{4}", "aé|b", r"[^\s\S]"]:
        words = {word.encode() for word in regex(pattern)}
        prefixes = {word[:at] for word in words for at in range(len(word) + 1)}
        guide = example["Guide"](pattern, example["Vocabulary"](tokens))
        pending = [(b"", guide.initial)]
        while pending:
            text, state = pending.pop()
            assert guide.masks[state].tolist() == [text + it in prefixes for it in tokens]
            assert guide.finals[state] == (text in words)
            allowed = np.flatnonzero(guide.masks[state])
            pending += [(text + tokens[it], guide.advance(state, it)) for it in allowed]
