"""Dialects against Python's own `re`, and the lazy `Pattern`."""

import itertools
import pickle
import random
import re
import warnings

import pytest

import mata
from mata import Language, Pattern
from support import FIXTURES, ctrl_c_soon

ATOMS = [*"abé.", r"\n", r"\w", r"\W", r"\d", r"\s", "[^a]"]
ASSERTIONS = ["^", "$", r"\b", r"\A", r"\Z", "(?<=a)", r"(?<!\w.)"]
FLAGS = [re.IGNORECASE, re.MULTILINE, re.DOTALL, re.ASCII]
WORDS = ["".join(it) for size in range(4) for it in itertools.product("abÉ٣\n", repeat=size)]


def random_regex(rng, size):
    if size == 1:
        return rng.choice(ASSERTIONS if rng.random() < 0.2 else ATOMS)
    if rng.random() < 0.55:
        split = rng.randrange(1, size)
        return (
            random_regex(rng, split) + rng.choice(["", "", "|"]) + random_regex(rng, size - split)
        )
    shape = rng.choice(["(?:%s)*", "(?:%s)+?", "(?:%s){,2}", "(?=%s)", "(?!%s)", "(?i:%s)"])
    return shape % random_regex(rng, size - 1)


@pytest.mark.parametrize("seed", range(4))
def test_a_compiled_pattern_means_what_it_does_in_re(seed):
    rng = random.Random(seed)
    for _ in range(50):
        flags = sum(flag for flag in FLAGS if rng.random() < 0.25)
        compiled, search = re.compile(random_regex(rng, rng.randint(1, 7)), flags), seed % 2 == 0
        match = compiled.search if search else compiled.fullmatch
        pattern, language = (
            Pattern(compiled, search=search),
            Language.from_regex(compiled, search=search),
        )
        for word in WORDS:
            assert (word in pattern) == (word in language) == bool(match(word)), (compiled, word)


@pytest.mark.parametrize("source", [r"\d\s\w", r"[^\d]\n|λ{2}", "[😀-😎&~]+", r"(?s).\b."])
def test_re_reads_what_is_written_for_it(source):
    language = Language.from_regex(source)
    written = re.compile(language.to_regex(dialect="python"))
    assert Language.from_regex(written) == language
    for word in [*WORDS, "1 a", "1\va", "٣ a", "λλ", "😀&"]:
        assert bool(written.fullmatch(word)) == (word in language)


def test_a_compiled_pattern_brings_its_flags_and_its_alphabet():
    assert "AB" in Pattern(re.compile("a b # comment", re.VERBOSE | re.IGNORECASE))
    assert Pattern(re.compile(rb"\w\xff")).find_word() == b"a\xff"
    for keywords in ({"dialect": "js"}, {"boolean": True}):
        with pytest.raises(ValueError, match="Python's syntax"):
            Pattern(re.compile("a"), **keywords)
    with pytest.raises(ValueError, match="LOCALE"):
        Pattern(re.compile(b"a", re.LOCALE))
    with pytest.raises(TypeError, match="not int"):
        Language.from_regex(1)


def test_errors_say_where_and_which_dialect_would_do():
    with pytest.raises(mata.RegexError, match="pcre, python and js") as caught:
        Pattern("ab(?=c)")
    assert caught.value.column == 3
    with pytest.raises(ValueError, match="'re2', 'pcre', 'python', 'js'"):
        Pattern("a", dialect="perl")


def test_counts_stay_counts():
    digits, words = Pattern(r"\d{1,3000000}"), Pattern(r"\w+")
    assert digits < words and digits != words and not digits - words and digits & words
    assert "7" * 3_000_000 in digits and "7" * 3_000_001 not in digits
    assert Pattern(r"\d+").subset_counterexample(digits) == "0" * 3_000_001
    assert (digits | ~digits).is_universal() and digits.universal_counterexample() == ""
    assert Pattern.common_word([digits, Pattern(".5")]) == "05"
    assert digits.equivalence_counterexample(Pattern(r"\d{2,3000000}")) == "0"
    with pytest.raises(mata.LimitError, match="size limit"):
        digits.to_language()
    assert Pattern("~a&.", boolean=True).to_language() == Language.from_regex(r"[^a\n]")


def test_a_long_match_can_be_stopped():
    slow, word = Pattern(".*((aa){0,9000000}&~(.*b))c", boolean=True), "a" * 1_000_000
    with pytest.raises(mata.TimeLimitError):
        slow.accepts(word, timeout=0.01)
    with pytest.raises(KeyboardInterrupt), ctrl_c_soon():
        slow.accepts(word)


def samples():
    """What fixtures/pickles/patterns.pickle holds."""
    compiled = Pattern(re.compile(r"a \d{1,9000000}", re.VERBOSE), search=True)
    return [
        compiled,
        Pattern(b"~\xff", boolean=True),
        (compiled | ~Pattern("a$\n", dialect="pcre")) - Pattern("b"),
    ]


def test_pickles_keep_the_regex():
    stored = pickle.loads((FIXTURES / "pickles" / "patterns.pickle").read_bytes())
    for loaded in (stored, pickle.loads(pickle.dumps(samples()))):
        assert loaded == samples()
        assert [it.universal_counterexample() for it in loaded] == ["", b"\xff", "b"]


def test_javascript_without_u_counts_code_units():
    two = mata.Pattern(r"\-..", dialect="js-legacy")
    assert "-😀" in two
    assert "-😀" in pickle.loads(pickle.dumps(two)).to_language()
    assert (two - mata.Pattern("-..", dialect="js")).find_word()[1:] > "\uffff"


@pytest.mark.parametrize("read", [mata.Pattern, mata.Language.from_regex])
def test_a_doubtful_pattern_warns_when_it_is_read_and_not_when_it_is_unpickled(read):
    with pytest.warns(mata.ParseWarning, match=r"\.NET"):
        vowels = read("[a-z-[aeiou]]")
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert "a]" in pickle.loads(pickle.dumps(vowels))
