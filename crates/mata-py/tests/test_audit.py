import pickle
import re
import sys

import pytest

import mata
from support import FIXTURES, ROOT, ctrl_c_soon

RULES = ROOT / "fixtures" / "example" / "rules.txt"
PRIMES = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47)
# The shortest word that tells these two apart is as long as the product of the primes.
HARD = ["a+", "|".join(f"(a{{{p}}})*a{{1,{p - 1}}}" for p in PRIMES)]


def summary(report):
    return [(it.line, it.kind, it.by) for it in report.findings]


def test_a_path_its_lines_and_its_rules_give_the_same_findings():
    report = mata.audit(RULES, search=True)
    assert summary(report) == [
        (3, "covered", (2,)),
        (6, "covered_together", (4, 5)),
        (7, "duplicate", (2,)),
        (8, "empty", ()),
        (9, "unreadable", ()),
        (10, "covered", (11,)),
    ]
    assert report.complete
    assert report.overlaps == []
    with RULES.open(encoding="utf-8") as lines:
        for rules in (str(RULES), lines, mata.read_rules(RULES)):
            assert mata.audit(rules, search=True, threads=1) == report
    assert pickle.loads(pickle.dumps(report)) == report


def test_a_finding_explains_itself():
    [finding] = mata.audit(["a", r"(b)\1"]).findings
    assert (finding.rule, finding.column) == (r"(b)\1", 4)
    assert str(finding) == f"line 2 is unreadable at column 4 ({finding.reason})"


def test_options():
    assert summary(mata.audit(["a", "A"])) == []
    assert summary(mata.audit(["a", "A"], ignore_case=True)) == [(2, "duplicate", (1,))]
    assert summary(mata.audit(["a", "a", "a"], lines=[3])) == [(3, "duplicate", (1,))]
    assert summary(mata.audit(["a\0", "a\\x00"])) == [(2, "duplicate", (1,))]
    assert mata.audit([]) == mata.AuditReport([], [], complete=True)


@pytest.mark.parametrize(("as_bytes", "example"), [(False, "aé"), (True, b"a\xe9")])
def test_an_overlap_has_an_example(as_bytes, example):
    report = mata.audit(["a.", ".é", "c"], bytes=as_bytes, overlaps=True)
    assert report.overlaps == [mata.Overlap((1, 2), example, None)]


def test_encodings_and_doubts(tmp_path):
    path = tmp_path / "list"
    path.write_bytes(b"caf\xe9\ncaf\\xe9\n")
    assert summary(mata.audit(path, bytes=True)) == [(2, "duplicate", (1,))]
    path.write_bytes(b"caf\xc3\xa9\ncaf\\xc3\\xa9\n")
    with pytest.warns(mata.ParseWarning, match="list:1: .* read as one byte"):
        assert summary(mata.audit(path, bytes=True)) == []
    assert summary(mata.audit(path, bytes=True, encoding="latin-1")) == [(2, "duplicate", (1,))]
    with pytest.warns(mata.ParseWarning, match="<rules>:1: the white space"):
        mata.audit(["GET "])


def test_a_limit_leaves_rules_undecided():
    report = mata.audit(["a", "x{500}", "a"], max_states=100)
    assert summary(report) == [(2, "undecided", ()), (3, "duplicate", (1,))]
    assert not report.complete
    assert summary(mata.audit(["a"], timeout=0)) == [(1, "undecided", ())]


def test_bad_arguments(tmp_path):
    with pytest.raises(FileNotFoundError):
        mata.audit(tmp_path / "missing")
    with pytest.raises(ValueError, match="rule 2 has a line break"):
        mata.audit(["a", "b\nc"])
    with pytest.raises(ValueError, match="threads is at least 1"):
        mata.audit(["a"], threads=0)
    with pytest.raises(ValueError, match="rule_timeout is a number"):
        mata.audit(["a"], rule_timeout=-1)
    with pytest.raises(TypeError):
        mata.audit([1])
    (tmp_path / "long").write_text("a\n" * 1000)
    with pytest.raises(mata.MemoryLimitError):
        mata.audit(tmp_path / "long", max_memory=100)


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_ctrl_c_stops_every_thread():
    with pytest.raises(KeyboardInterrupt), ctrl_c_soon():
        mata.audit(HARD, threads=2, rule_timeout=float("inf"))


def test_a_stored_report_opens():
    report = pickle.loads((FIXTURES / "pickles" / "audit-report.pickle").read_bytes())
    finding = mata.Finding(2, "a", "covered", (1,), None, None, "is covered by line 1")
    assert report == mata.AuditReport([finding], [mata.Overlap((1, 2), "a", None)], complete=True)


def test_formats_first_match_and_catch_alls():
    rules = ["/ab/U", "/ab/H", "/a/H"]
    assert summary(mata.audit(rules, search=True)) == [(2, "covered", (3,))]
    assert summary(mata.audit(rules, search=True, first_match=True)) == []
    assert summary(mata.audit(rules, rule_format="plain")) == []
    assert summary(mata.audit(["a(?!a)", "a&."], dialect="js", boolean=True)) == [
        (2, "duplicate", (1,))
    ]
    (finding,) = mata.audit(["a", ".", "b", "c"], search=True).findings
    assert (finding.line, finding.kind, finding.covers) == (2, "catch_all", (1, 3, 4))
    with pytest.raises(ValueError, match="read_rules"):
        mata.audit(mata.read_rules(RULES), rule_format="snort")


def test_compiled_patterns_and_languages_stand_among_lines():
    rules = [
        re.compile(r"\# \d  # a digit of any script", re.VERBOSE),
        "# a comment",
        r"\#[0-9]",
        mata.Language.from_regex("#[0-4]x"),
        re.compile("GET", re.IGNORECASE),
        mata.Language.from_regex("(?i)get", search=True),
        re.compile(r"(a)\1"),
        re.compile(b"a"),
    ]
    report = mata.audit(rules, search=True)
    assert summary(report) == [
        (3, "covered", (1,)),
        (4, "covered", (1,)),
        (6, "duplicate", (5,)),
        (7, "unreadable", ()),
        (8, "unreadable", ()),
    ]
    assert report.comments == pickle.loads(pickle.dumps(report)).comments == 1
    named = mata.Language.from_transitions([(0, "é", 1)], [0], [1])
    assert summary(mata.audit([re.compile(b"\xc3\xa9"), re.compile("é"), named], bytes=True)) == [
        (2, "duplicate", (1,)),
        (3, "duplicate", (1,)),
    ]


def test_a_repeated_warning_is_given_once():
    with pytest.warns(mata.ParseWarning, match=r"<rules>:1: .*10\.43.*\(also line 2\)") as caught:
        report = mata.audit(["/a{,3}/", "/a{,3}b?/"])
    assert len(caught) == 1
    assert summary(report) == []


def test_a_rule_of_json_is_negated_or_warned_of(tmp_path):
    (tmp_path / "list").write_text('"!/^admin/"\n"/[a&&b]/"\n')
    negated, doubtful = mata.read_rules(tmp_path / "list")
    assert negated.compile(search=True) == ~mata.Language.from_regex("^admin", search=True)
    with pytest.warns(mata.ParseWarning, match=r"Java.*\(column 4\)"):
        doubtful.compile()
