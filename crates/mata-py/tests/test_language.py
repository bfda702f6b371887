import copy
import re
from itertools import islice, product

import pytest

import mata
from mata import Language, Nfa, SymbolNames
from support import BITS, NAMES, regex

PATTERNS = ["a*b", "[ab]{2}", "(a|bc)*", ".*c", "", "[^a]+"]
TEXTS = ["".join(letters) for n in range(4) for letters in product("abc", repeat=n)]


@pytest.mark.parametrize(("p", "q"), list(product(PATTERNS, repeat=2)))
def test_operators_agree_with_re(p, q):
    a, b = regex(p), regex(q)
    built = (a & b, a | b, a - b, a ^ b, ~a, a + b)
    for text in TEXTS:
        x, y, xy = (bool(re.fullmatch(r, text)) for r in (p, q, f"(?:{p})(?:{q})"))
        assert [text in it for it in built] == [x and y, x or y, x and not y, x != y, not x, xy]
    witness = a.subset_counterexample(b)
    assert (a <= b) == (b >= a) == (witness is None) == (not a - b)
    assert witness is None or (re.fullmatch(p, witness) and not re.fullmatch(q, witness))


def test_comparisons():
    a, same, more = regex("a+"), regex("aa*"), regex("a*")
    assert a == same and a != more and a < more and more > a and not a < same
    assert a.equivalence_counterexample(more) == ""
    assert a != "a+"
    assert regex("(?s).*").is_universal() and regex(".*").universal_counterexample() == "\n"
    assert Language.common_word([regex("a.."), regex(".b."), regex("..c")]) == "abc"
    with pytest.raises(TypeError):
        hash(a)
    with pytest.raises(TypeError):
        a & "a"


def test_unary_constructions():
    a = regex("ab")
    assert (a.star(), a.plus(), a.optional()) == (regex("(ab)*"), regex("(ab)+"), regex("|ab"))
    assert (a.repeat(1, 2), a.reverse()) == (regex("ab|abab"), regex("ba"))
    assert a.trim() == a.reduce() == a.determinize() == a == copy.deepcopy(a) == copy.copy(a)
    assert regex("(a|aa)*").minimize().num_states == 1
    assert a.with_nfa(a.to_nfa().prefix_closure()) == regex("|a|ab")
    assert regex(a.star().to_regex()) == a.star()
    assert Language.from_code_points(a.to_code_points().reverse()).shortest_word() == "ba"


def test_regex_options():
    assert "xxay" in regex("a", search=True)
    assert "A" in regex("a", ignore_case=True)
    assert "\n" in regex(".", dot_all=True)
    assert "a\nb" in regex("a$\n^b", multi_line=True)


def test_a_bytes_pattern_has_bytes_for_words():
    language = regex(b"\xff[ab]")
    assert list(language) == [b"\xffa", b"\xffb"]
    assert b"\xffa" in language
    assert regex(b"(?s).").count_words() == 256


def test_words():
    assert list(islice(regex("[ab]*"), 4)) == ["", "a", "b", "aa"]
    assert list(regex("a*").words(min_length=2, max_length=3)) == ["aa", "aaa"]
    assert regex("[a-z]{0,8}").count_words() == 217_180_147_159
    assert regex("[a-z]{40}").count_words() == 26**40
    assert regex("a*").count_words() is None and not regex("a*").is_finite()
    assert regex("[ab]+").count_words_by_length(3) == [0, 2, 4, 8]


def test_sampling():
    def draw(seed):
        return list(islice(regex("[a-z]+").sample_words(min_length=5, max_length=5, seed=seed), 9))

    assert draw(1) == draw(1) != draw(2)
    assert all(re.fullmatch("[a-z]{5}", word) for word in draw(None))
    with pytest.raises(ValueError, match="needs a max_length"):
        regex("a*").sample_words()


def test_names():
    language = Language.from_mata(NAMES)
    assert list(islice(language, 2)) == [(), ("send", "ack")]
    assert ["send", "ack"] in language and ["send", "nack"] not in language
    assert (language.kind, set(language.names)) == ("names", {"send", "ack"})
    assert Language(language.to_nfa(), language.names) == language
    with pytest.raises(mata.AlphabetError):
        Language(Nfa.single_word([5]), SymbolNames(["a"]))


def test_numbers():
    language = Language(Nfa.single_word([7]), range(7, 9))
    assert list(islice(~language, 2)) == [(), (8,)]
    assert [7] in language and Language(Nfa.single_word("a")) == regex("a")


def test_bit_vectors():
    language = Language.from_mata(BITS)
    assert language.variables == ["a", "b"]
    assert language.shortest_word() == ({"a": True, "b": False},)
    assert language.spell(language.to_nfa().shortest_word()) == language.shortest_word()
    assert [{"a": 1, "b": 0}, {"b": 1, "a": 0}] in language
    with pytest.raises(TypeError, match="a bit vector is a dict"):
        language.accepts("10")
    with pytest.raises(mata.AlphabetError):
        language & regex("a")


def test_what_names_mean_can_be_chosen():
    text = "@NFA-explicit\n%Initial p\n%Final q\np 9 q\n"
    assert list(Language.from_mata(text, symbols="characters")) == ["9"]
    assert list(Language.from_mata(text, symbols="code_points")) == ["\t"]


def test_files(tmp_path):
    paths = [tmp_path / "a.mata", str(tmp_path / "b.mata")]
    regex("[a-m]+").save(paths[0])
    regex("[k-z]").save(paths[1])
    assert Language.from_file(paths[0]) == regex("[a-m]+")
    a, b = mata.read_files(paths)
    assert a.describe(a.to_nfa().intersect(b.to_nfa()).used_symbols()) == "[k-m]"
    assert len({it.alphabet for it in Language.align([regex("a"), regex("[b-c]d")])}) == 1
    with pytest.raises(TypeError, match="list of paths"):
        mata.read_files(paths[1])


def test_errors_say_where(tmp_path):
    path = tmp_path / "bad.mata"
    with pytest.raises(FileNotFoundError) as missing:
        Language.from_file(path)
    assert missing.value.filename == str(path)
    with pytest.raises(FileNotFoundError):
        regex("a").save(path / "below")
    path.write_text("@NFA-explicit\n%Initial p\np a\n")
    with pytest.raises(mata.ParseError) as bad:
        Language.from_file(path)
    assert (bad.value.file, bad.value.line) == (str(path), 3)
    with pytest.raises(mata.RegexError) as refused:
        regex(r"(a)\1")
    assert refused.value.column == 4


def test_an_unknown_key_warns():
    with pytest.warns(mata.ParseWarning, match="Colour"):
        Language.from_mata(NAMES + "%Colour red\n")


def test_rules(tmp_path):
    (tmp_path / "rules").write_text("# comment\n/ab/i\n(\n", encoding="utf-16")
    with pytest.warns(mata.ParseWarning, match="could be a path"):
        good, bad = mata.read_rules(tmp_path / "rules")
    assert (good.line, good.text) == (2, "/ab/i")
    assert b"xAB" in good.compile(search=True, bytes=True)
    with pytest.raises(mata.RegexError):
        bad.compile()


def test_reprs():
    assert repr(regex("ab")) == "<Language of characters: 3 states, such as 'ab'>"
    assert repr(regex("a") & regex("b")).endswith("empty>")
    assert repr(regex("a{99}")).endswith("no word under 99 letters>")
