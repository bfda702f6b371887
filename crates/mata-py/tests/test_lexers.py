"""Audits of lexers, against running them on every short text."""

import itertools
import random
import re

import pytest

import mata
from support import regex

PIECES = ["a", "b", "[ab]", "a+", "b*", "[a ]", "(?=a)", "(?!b)", "(?<=a)", r"\b", "^", "$", ".?"]
TEXTS = ["".join(it) for n in range(6) for it in itertools.product("ab ", repeat=n)]
PLACES = [(text, at) for text in TEXTS for at in range(len(text) + 1)]


def reaches(rule, longest):
    """How far the rule's match goes at each place, or for a first match whether it has one."""
    if not longest:
        return [int(rule.match(text, at) is not None) for text, at in PLACES]
    # The look-ahead leaves a match just one place to end at, and hides nothing from the rule.
    ending = [re.compile(f"(?:{rule.pattern})(?=.{{{rest}}}$)") for rest in range(5)]
    return [
        next((len(text) - at - n for n in range(len(text) - at) if ending[n].match(text, at)), 0)
        for text, at in PLACES
    ]


def ever_wins(own, rivals, reached):
    ranks = zip(*([(it, -rule) for it in reached[rule]] for rule in [own, *rivals]), strict=True)
    return any(rank[0][0] > 0 and rank[0] == max(rank) for rank in ranks)


@pytest.mark.parametrize("longest", [False, True])
def test_a_rule_is_reported_if_it_never_makes_the_token(longest):
    rng, kinds = random.Random(1), set()
    for _ in range(40):
        rules = [re.compile("".join(rng.choices(PIECES, k=rng.randint(1, 2)))) for _ in range(7)]
        reached = [reaches(rule, longest) for rule in rules]
        report = mata.audit(rules, lexer=True, longest_match=longest, alphabet="ab ", overlaps=True)
        dead = [it for it in range(7) if not ever_wins(it, range(7), reached)]
        assert [it.line - 1 for it in report.findings] == dead, rules
        for finding in report.findings:
            assert not ever_wins(finding.line - 1, [it - 1 for it in finding.by], reached)
            kinds.add(finding.kind)
        pairs = itertools.combinations(range(7), 2)
        meeting = [(i + 1, j + 1) for i, j in pairs if any(map(min, reached[i], reached[j]))]
        assert [it.lines for it in report.overlaps] == meeting
        for it in report.overlaps:
            assert all(rules[line - 1].match(it.example, it.position) for line in it.lines)
    assert kinds == {"empty", "duplicate", "covered", "covered_together"}


def messages(rules, **options):
    return [str(finding) for finding in mata.audit(rules, **options).findings]


def test_everyday_lexers():
    tokens = {"assign": "=", "equal": "==", "call": r"\w+(?=\()", "name": r"\w+", "if": r"if\b"}
    assert messages(tokens, lexer=True, dialect="python") == [
        "line 2 (equal) is covered by line 1 (assign)",
        "line 5 (if) is covered by line 4 (name)",
    ]
    assert len(messages(tokens, longest_match=True, dialect="python")) == 1
    assert messages(["a(?=b)", "ab"], longest_match=True, dialect="js") == [
        "line 1 is covered by the later line 2"
    ]
    assert messages([regex("[0-9]+"), "0x"], lexer=True) == ["line 2 is covered by line 1"]
    assert messages(["^a", r"\Ga", "a"], lexer=True, dialect="pcre") == [
        "line 3 is covered by line 2"
    ]


def test_tokens_are_no_comments_or_delimiters():
    report = mata.audit(["# operators", "#.*", "#!", '"[^"]*"', '""', "/", "/=/"], lexer=True)
    assert ([it.line for it in report.findings], report.comments) == ([3, 5, 7], 1)


def test_what_a_lexer_cannot_have():
    assert "negated" in messages(["!/a/", "/b/"], lexer=True)[0]
    assert r"\G" in messages([r"a\G"], lexer=True, dialect="pcre")[0]
    with pytest.raises(ValueError, match="does not search"):
        mata.audit(["a"], lexer=True, search=True)


def test_a_class_may_end_at_a_lone_surrogate():
    rules = [re.compile("[^\ud800-\\\udfff\\\\]"), re.compile("\ud800|a"), re.compile(r"\\")]
    assert messages(rules, lexer=True) == ["line 2 is covered by line 1"]
