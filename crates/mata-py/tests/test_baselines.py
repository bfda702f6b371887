"""Rules with names, and audits that fail only on what is new."""

import json
import random

import pytest

import mata
from support import ROOT


def redundant_lines(report):
    own = {it.line for it in report.findings if it.kind != "catch_all"}
    return own | {line for it in report.findings for line in it.covers}


def test_a_finding_is_new_if_its_rule_had_none():
    rng = random.Random(1)
    pool = ["a", "b", "c", "ab", "a+", "[ab]", "[bc]", "a|c", "x$y", "(", ".*", ".+", "b*", "cc"]
    for _ in range(300):
        before, after = (rng.sample(pool, rng.randint(1, 9)) for _ in "12")
        earlier = mata.audit(before)
        known = {before[line - 1] for line in redundant_lines(earlier)}
        report = mata.audit(after, baseline=earlier)
        for finding in report.findings:
            rules = finding.covered_rules or [finding.rule]
            assert finding.is_new == (not known.issuperset(rules)), (before, after)
        assert mata.audit(["# moved", "", *before], baseline=earlier).new_findings == []


def test_an_entry_accounts_for_one_rule():
    earlier = mata.audit({"one": "a", "two": "a"})
    report = mata.audit({"one": "a", "three": "a", "two": "a"}, baseline=earlier)
    assert [it.name for it in report.new_findings] == ["three"]
    assert mata.audit({"first": "a", "second": "a"}, baseline=earlier).new_findings == []


def test_a_catch_all_says_which_rule_is_new():
    earlier = mata.audit([".*", "a", "b", "c"])
    [finding] = mata.audit([".*", "a", "d", "b", "c"], baseline=earlier).new_findings
    assert finding.message.endswith("(line 3 is new)")


@pytest.mark.parametrize("name", ["with-texts", "without-texts"])
def test_stored_reports_are_baselines(name):
    rules, stored = ["# moved", ".*", "a", "b", "c", r"(a)\1"], ROOT / "fixtures/baselines-stored"
    assert mata.audit(rules, baseline=stored / f"{name}.json").new_findings == []
    assert len(mata.audit([*rules, "d"], baseline=stored / f"{name}.json").new_findings) == 1


def test_a_baseline_as_powershell_saves_it(tmp_path):
    (tmp_path / "known.json").write_text(mata.audit(["é", "é"]).to_json(), encoding="utf-16")
    assert mata.audit(["é", "é"], baseline=tmp_path / "known.json").new_findings == []


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty or cut short"),
        ('{"findings": [\n{"line": 1', "known.json:2:.*cut short"),
        ("rules: 3, redundant: 1", "not JSON"),
        ('["a"]', "no array `findings`"),
        ('{"findings": [{"line": 1}]}', "finding 1 lacks"),
    ],
)
def test_a_faulty_baseline_is_refused(tmp_path, text, cause):
    (tmp_path / "known.json").write_text(text)
    with pytest.raises(mata.ParseError, match=cause):
        mata.audit(["a"], baseline=tmp_path / "known.json")


@pytest.mark.filterwarnings("ignore:.*several rules on a line")
@pytest.mark.parametrize("indent", [None, 2])
def test_json_lists_have_names(tmp_path, indent):
    rules = {"id": r"\w+", "two\nlines": "if", "}": "[}]"}
    objects = [{"name": name, "pattern": it, "severity": 3} for name, it in rules.items()]
    others = [{"regex": it, "id": name} for name, it in rules.items()]
    texts = [json.dumps(it, indent=indent) for it in (rules, objects, others)]
    for text in [*texts, "\n".join(map(json.dumps, objects))]:
        (tmp_path / "rules.json").write_text(text)
        read = mata.read_rules(tmp_path / "rules.json")
        assert {it.name: it.text for it in read} == rules
        [finding] = mata.audit(read).findings
        assert (finding.name, finding.message[-4:]) == ("two\nlines", "(id)")


def test_faults_in_a_json_object_spoil_no_other_rule(tmp_path):
    (tmp_path / "rules.json").write_text('{\n"a": "x+",\n"b": "\\d",\n"c": 3,\n"d": "x"\n}')
    found = [(it.line, it.kind) for it in mata.audit(tmp_path / "rules.json").findings]
    assert found == [(3, "unreadable"), (4, "unreadable"), (5, "covered")]


def test_flags_beside_a_pattern_make_it_a_guess(tmp_path):
    (tmp_path / "rules.json").write_text('{"regex": "a+"}\n{"regex": "a", "regex_flag": "i"}')
    with pytest.warns(mata.ParseWarning, match="flags beside"):
        assert mata.audit(tmp_path / "rules.json").findings[0].kind == "undecided"
