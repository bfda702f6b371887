"""Alphabets, printable words, named subsets, comparisons, and what both types have."""

import itertools
import random
import re

import pytest

import mata
from mata import Language, Pattern
from support import BITS, NAMES, regex

PIECES = ["a", "b", ".", "[^a]", "a*", "(ab|b)+", "b?", r"\b", "^", "$", "(?=a)", "(?<!b)", " "]


def texts(alphabet, length=4):
    return ["".join(it) for n in range(length + 1) for it in itertools.product(alphabet, repeat=n)]


def random_regex(rng):
    return re.compile("".join(rng.choices(PIECES, k=rng.randint(1, 4))))


def random_automaton(rng):
    steps = [
        (rng.choice("pqrs"), rng.choice(["a", "b", None]), rng.choice("pqrs")) for _ in "1234567"
    ]
    return steps, Language.from_transitions(steps, "p", steps[0][2], alphabet="ab")


@pytest.mark.parametrize("make", [Language.from_regex, Pattern])
def test_an_alphabet_is_all_that_there_is(make):
    rng = random.Random(1)
    for _ in range(200):
        pattern = random_regex(rng)
        made = make(pattern, alphabet="ab ")
        rejected = [text for text in texts(" ab") if not pattern.fullmatch(text)]
        assert [text for text in texts(" abc") if text in ~made] == rejected
        assert "c" not in made
        assert len(made.universal_counterexample()) == len(rejected[0])
    assert make("(a|b)*", alphabet={"a", "b"}).is_universal()
    assert make(b"a*", alphabet=b"ab").universal_counterexample() == b"b"
    assert (make("a*", alphabet="a") | make("b", alphabet="b")).universal_counterexample() == "ab"
    assert "c" in ~(make("a*", alphabet="a") | make("b"))
    assert make(".{2}", alphabet="a😀", dialect="js-legacy") == make("aa|😀")


def test_a_language_over_an_alphabet_is_one_of_texts():
    binary = regex("1[01]*", alphabet="01")
    assert (binary.kind, binary.shortest_word(), binary.to_regex()) == ("characters", "1", "1[01]*")
    assert list((~binary).words(max_length=2)) == ["", "0", "00", "01"]
    assert ~Language.from_mata(binary.to_mata()) == ~binary
    assert mata.Transducer.replace_all("1", "x", range(128)).image(binary) == regex("x[0x]*")
    named = Language.from_transitions([("p", "1", "q")], "p", "q")
    assert named.compare(binary) == mata.Comparison(extra="10", missing=None)
    assert named.with_alphabet("01").state_names == ["p", "q"]
    assert (~named.with_alphabet("01")).count_words_by_length(2) == [1, 1, 4]


def test_what_does_not_fit_an_alphabet_is_said():
    with pytest.warns(mata.ParseWarning, match="not in the alphabet"):
        regex("a|c", alphabet="ab")
    with pytest.raises(mata.AlphabetError, match="reads 'c'"):
        Language.from_transitions([(0, "c", 0)], 0, 0).with_alphabet("ab")
    for text in (BITS, NAMES):
        with pytest.raises(mata.AlphabetError):
            Language.from_mata(text).with_alphabet("ab")
    with pytest.raises(mata.RegexError, match="no byte"):
        regex(b"a", alphabet="a€")
    with pytest.raises(TypeError, match="single characters"):
        regex("a", alphabet=["ab"])


@pytest.mark.parametrize("make", [Language.from_regex, Pattern])
def test_printable_witnesses(make):
    rng, pieces = random.Random(2), [r"\t", "a", r"[\t~]", r"\n?", "(é|ab)", r"(\x00|!!)*"]
    everything = texts("!ab~", 6)
    for _ in range(100):
        left, right = ("".join(rng.choices(pieces, k=3)) for _ in "12")
        plain = [it for it in everything if re.fullmatch(left, it) and not re.fullmatch(right, it)]
        found = make(left).subset_counterexample(make(right), printable=True)
        if plain:
            assert found in plain and len(found) == len(plain[0])
        else:
            assert found == make(left).subset_counterexample(make(right))
    odd = make(r"\t|abc")
    assert odd.shortest_word() == "\t"
    assert odd.shortest_word(printable=True) == odd.find_word(printable=True) == "abc"
    assert type(odd).common_word([odd, odd], printable=True) == "abc"
    assert odd.equivalence_counterexample(make(r"[^\s\S]"), printable=True) == "abc"
    assert (~odd).universal_counterexample(printable=True) == "abc"


def test_printable_samples():
    def drawn(pattern):
        samples = regex(pattern).sample_words(seed=1, printable=True)
        return set(itertools.islice(samples, 3000))

    assert drawn(r".|\n\n") == set(map(chr, range(32, 127)))
    assert drawn(r"[λβ][\x00-!]") == {"λ ", "λ!", "β ", "β!"}


def test_states_are_named_by_their_subsets():
    rng = random.Random(3)
    for _ in range(200):
        steps, language = random_automaton(rng)

        def closed(states, steps=steps):
            more = states | {q for p, letter, q in steps if p in states and letter is None}
            return states if more == states else closed(more)

        dfa = language.determinize(subset_names=True)
        complete = dfa.complete()
        assert dfa.is_deterministic() and complete == language == language.remove_epsilon()
        assert complete.to_nfa().is_complete(complete.alphabet)
        assert not language.remove_epsilon().to_nfa().has_epsilon()
        for text in texts("ab"):
            states = closed({"p"})
            for letter in text:
                states = closed({q for p, own, q in steps if p in states and own == letter})
            nfa, word = complete.to_nfa(), map(complete.names.symbol, text)
            [state] = nfa.states_after(nfa.initial, word)
            name = complete.state_names[state]
            assert set(name[1:-1].split(",")) == states if states else name == "sink"
            run = language.accepting_run(text)
            assert (run is not None) == (steps[0][2] in states)
            if run:
                names = [language.state_names[it] for it in run[0]]
                letters = [None if it == mata.EPSILON else language.names[it] for it in run[1]]
                assert set(zip(names, letters, names[1:], strict=False)) <= set(steps)
                assert "".join(filter(None, letters)) == text


def test_names_with_commas_stay_apart():
    steps = [("s", "a", "x,y"), ("s", "b", "x"), ("s", "b", "y")]
    dfa = Language.from_transitions(steps, "s", "x").determinize(subset_names=True)
    assert dfa.state_names == ["{s}", '{"x,y"}', "{x,y}"]
    assert sorted(Language.from_mata(dfa.to_mata()).state_names) == sorted(dfa.state_names)


def test_a_comparison_has_both_counterexamples():
    rng = random.Random(4)
    for _ in range(200):
        reference, candidate = (random_automaton(rng)[1].with_alphabet("ab") for _ in "12")
        found = reference.compare(candidate)
        pairs = [(found.extra, candidate, reference), (found.missing, reference, candidate)]
        for word, has, lacks in pairs:
            words = [it for it in texts("ab", 6) if it in has and it not in lacks]
            assert word in words if words else word is None
        assert found.is_equivalent == (reference == candidate)
    with pytest.raises(TypeError, match="is_equivalent"):
        bool(found)


def test_the_operators_of_patterns_are_those_of_sets():
    rng, short = random.Random(5), texts("ab ")
    for _ in range(150):
        left, right = random_regex(rng), random_regex(rng)
        joined, either = Pattern(left) + Pattern(right), Pattern(left) ^ Pattern(right)
        for text in short:
            halves = [(text[:at], text[at:]) for at in range(len(text) + 1)]
            assert (text in joined) == any(
                left.fullmatch(a) and right.fullmatch(b) for a, b in halves
            )
            assert (text in either) == (bool(left.fullmatch(text)) != bool(right.fullmatch(text)))
        for pattern in (joined, either):
            found, expected = pattern.shortest_word(), pattern.to_language().shortest_word()
            assert found is expected is None or (found in pattern and len(found) == len(expected))
    unit = Pattern(".", dialect="js-legacy")
    assert "😀" not in unit + unit and "ab" in unit + unit
    assert Pattern("^a{5000000}$") + Pattern("a$") == Pattern("a{5000001}")
