"""Rewriting is held to Python's `re`, and names to the files that they came from."""

import pickle
import random
import re
from itertools import product

import pytest

import mata
from mata import Language, Nfa, Pattern, SymbolNames, Transducer

regex = Language.from_regex
TEXTS = ["".join(it) for length in range(5) for it in product("ab ", repeat=length)]


def longest_sub(pattern, by, text):
    """`re.sub`, but for taking the longest match where `re` takes the first that it finds."""
    result, start = "", 0
    while start <= len(text):
        leaves = (k for k in range(len(text) - start + 1))
        ending = (
            k for k in leaves if re.compile(rf"(?:{pattern})(?=.{{{k}}}\Z)").match(text, start)
        )
        left = next(ending, None)
        end = start if left is None else len(text) - left
        result += ("" if left is None else by) + (text[start : start + 1] if end == start else "")
        start = max(end, start + 1)
    return result


def random_regex(rng, depth):
    if depth == 0:
        return rng.choice(["a", "b", " ", "[ab]", r"\b", "^", "$", "(?<=a)", "(?<!b )"])
    x, y = random_regex(rng, depth - 1), random_regex(rng, rng.randrange(depth))
    return rng.choice([x + y, y + x, f"(?:{x}|{y})", f"(?:{x})*", f"(?={x}){y}", f"{y}(?!{x})"])


@pytest.mark.parametrize("seed", range(60))
def test_anchors_and_look_around_see_the_text_around_a_match(seed):
    rng = random.Random(seed)
    pattern = random_regex(rng, 3)
    rule = Transducer.rewrite(re.compile(pattern, re.ASCII), "<>")
    for text in rng.sample(TEXTS, 40):
        assert rule.apply(text) == longest_sub(pattern, "<>", text), (pattern, text)


def test_everyday_rewrites():
    assert Transducer.rewrite("[0-9]+", "N").apply("a123b") == "aNb"
    assert Transducer.rewrite(r"\bcat\b", "dog").apply("concatenate cat") == "concatenate dog"
    assert Transducer.rewrite(r"^\s+|\s+$", "").apply("  é b \n") == "é b"
    assert Transducer.rewrite(rb"\xff+", b"?").apply(b"a\xff\xffb") == b"a?b"
    assert Transducer.rewrite("a+", "x", shortest_match=True, first_only=True).apply("aaa") == "xaa"
    assert Transducer.rewrite("a", "b", "ab").apply("ac") is None
    units = Pattern(r"\ud83d\ude00|\ud83d", dialect="js-legacy")
    assert Transducer.rewrite(units, ":)").apply("a😀😁") == "a:)😁"

    # A language has lost its anchors, so it needs contexts.
    cat, letter = regex(r"\bcat\b"), regex(r"\w")
    assert Transducer.rewrite(cat, "dog").apply("concatenate") == "condogenate"
    whole = Transducer.rewrite(cat, "dog", not_preceded_by=letter, not_followed_by=letter)
    assert whole.apply("concatenate cat") == "concatenate dog"
    price = Transducer.rewrite(r"\d+", "N", preceded_by=regex(r"\$"), followed_by=regex(" "))
    assert price.apply("$12 12 $3") == "$N 12 $3"
    with pytest.raises(TypeError, match="an Nfa or a Language"):
        Transducer.rewrite("a", "b", preceded_by="^")


def test_an_output_is_written_as_the_input_was():
    rule = Transducer.replace_all("a", "€", range(128))
    assert (rule.apply("ba"), rule.apply([98, 97])) == ("b€", [98, 0x20AC])
    with pytest.raises(ValueError, match="8364, which is no byte"):
        rule.apply(b"a")


def test_transitions_build_the_same_transducer_again():
    rule = Transducer.rewrite("ab", "ba")
    again = Transducer(rule.transitions(), rule.initial, rule.finals)
    assert again.is_equivalent(rule) and again.num_states == rule.num_states


def test_length_preserving_transducers():
    swap, same = Transducer.rewrite("ab", "ba", "ab"), Transducer.identity(regex("[ab]*"))
    assert swap.is_length_preserving() and not swap.is_subset(same)
    assert swap.intersect(same).language(0).is_equivalent(regex("b*a*").to_code_points())
    assert swap.subset_counterexample(same) == ([97, 98], [98, 97])
    assert swap.equivalence_counterexample(swap.minimize()) is None
    assert same.complement("ab").accepts(["ab", "bb"])
    nfa, levels = swap.to_levels_without_jumps()
    assert nfa.accepts("abbabb") and set(levels) == {0, 1}
    with pytest.raises(mata.TransducerError, match="second transducer is not length-preserving"):
        swap.is_subset(Transducer.rewrite("a", ""))


def test_states_are_merged_by_a_list_or_a_dict():
    four = Nfa.concat_all([Nfa.single_word("aa")] * 2).minimize()
    classes = four.classes_up_to_depth(1)
    assert classes == [0, 0, 0, 1, 2] and four.merge_states(classes).accepts("a" * 9)
    assert four.classes_up_to_depth(1, direction="backward") == [0, 1, 2, 2, 2]
    assert four.merge_states({4: 0}).accepts("a" * 8)
    with pytest.raises(ValueError, match="one for each state"):
        four.merge_states([0])
    assert Language.concat_all(map(regex, ["a", "b+", "c?"])) == regex("ab+c?")


def named(*pairs, **keywords):
    """The transducer of one state with these pairs of names."""
    lines = [f"0\t0\t{old}\t{new}" for old, new in pairs]
    return Transducer.from_text("\n".join([*lines, "0"]), format="foma", **keywords)


OTHER = ("@_IDENTITY_SYMBOL_@",) * 2


@pytest.mark.filterwarnings("ignore:the symbols are numbered")
@pytest.mark.filterwarnings("ignore:libmata takes the epsilon")
@pytest.mark.parametrize("others", [[], [OTHER]])
@pytest.mark.parametrize(
    ("old", "new", "table"),
    [("a", "b", None), ("1", "2", None), ("go", "stop", None), ("go", "a", ["x", "a"])],
)
def test_names_survive_operations_files_and_pickles(old, new, table, others):
    rule = named((old, new), *others, names=table and SymbolNames(table))
    assert {old, new} <= set(rule.names.values())
    back = rule.invert().reduce().star()
    for copy in (
        pickle.loads(pickle.dumps(back)),
        Transducer.from_mata(back.to_mata()),
        Transducer.from_text(back.to_text("foma"), format="foma"),
    ):
        assert {old, new} <= set(copy.names.values())
        word = new * 2 if table is None and len(old) == 1 else (new, new)
        assert tuple(copy.apply(word)) == (old, old)
        assert copy.is_equivalent(back)
    assert old in back.to_dot() and old in mata.plot(back).source


@pytest.mark.filterwarnings("ignore:the symbols are numbered")
def test_letters_of_one_name_are_the_same_letter():
    first, second = named(("zoo", "b"), ("cat", "dog")), named(("b", "c"), OTHER)
    third = named(("ant", "bee"), ("dog", "ant"), OTHER)
    both = first.compose(second).compose(third)
    assert both.apply(["zoo", "cat"]) == ("c", "ant") and both.accepts([["cat"], ["ant"]])
    assert third.apply(["new", "dog"]) == ("new", "ant")
    assert second.compose(third).apply(["b", "dog", "new"]) == ("c", "ant", "new")

    cats = Language.from_transitions([(0, "cat", 0)], [0], [0])
    assert both.image(cats) == Language.from_transitions([(0, "ant", 0)], [0], [0])
    assert both.restrict(0, cats).apply(["zoo"]) is None
    ants = both.image(cats)
    assert next(both.noodlify([cats], [ants])).pieces[0].transducer.apply(["cat"]) == ("ant",)
    with pytest.raises(ValueError, match="only with a language of names"):
        both.image(regex("b"))


def test_a_letter_without_a_name_makes_the_file_one_of_numbers():
    wider = named(("a", "b")).union(Transducer.identity(regex("z")))
    again = Transducer.from_mata(wider.to_mata())
    assert again.names is None and again.is_equivalent(wider)
