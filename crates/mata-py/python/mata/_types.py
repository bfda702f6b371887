"""Small values that operations return."""

import json
from dataclasses import dataclass, field
from typing import Generic, Literal, NamedTuple, TypeVar

from mata._mata import Alphabet

_Word_co = TypeVar("_Word_co", covariant=True)


class FileContents(NamedTuple):
    """A file that was read on another machine."""

    name: str
    contents: bytes


@dataclass(frozen=True)
class Progression:
    """The lengths `first + k * step` up to `last`, or without end if that is None.

    >>> [lengths] = Language.from_regex("a(bbb)*").to_nfa().lengths()
    >>> lengths, 7 in lengths
    (Progression(first=1, step=3, last=None), True)
    """

    first: int
    step: int
    last: int | None

    def __contains__(self, length: int) -> bool:
        within = self.first <= length and (self.last is None or length <= self.last)
        return within and (length - self.first) % self.step == 0


@dataclass(frozen=True)
class Edge:
    """An arrow of a picture: all the transitions from one state to another.

    >>> loops = (lambda edge: edge.source == edge.target, {"style": "dashed"})
    >>> plot(Nfa([(0, "a", 0), (0, "b", 1)]), edge_styles=[loops]).source.count("dashed")
    1
    """

    source: int
    symbols: Alphabet
    target: int


@dataclass(frozen=True)
class Comparison(Generic[_Word_co]):
    """How a candidate differs from a reference: an `extra` word that only the candidate has, and a
    `missing` one that only the reference has. Each is None if there is no such word.

    >>> reference, candidate = Language.from_regex("a+b"), Language.from_regex("a?b")
    >>> reference.compare(candidate)
    Comparison(extra='b', missing='aab')
    """

    extra: _Word_co | None
    missing: _Word_co | None

    @property
    def is_equivalent(self) -> bool:
        """Whether the two have the same words."""
        return self.extra is None and self.missing is None

    def __bool__(self) -> bool:
        raise TypeError("a comparison is no answer by itself: ask for its is_equivalent")


@dataclass(frozen=True)
class Finding:
    """What an audit says about the `rule` at `line`.

    `kind` is "empty", "duplicate", "covered", "covered_together", "catch_all", "unreadable" or
    "undecided". `by` has the lines of the rules that make this one redundant. A catch-all matches
    every line of text that is not empty: `covers` has the lines of the rules that it makes
    redundant, and `covered_rules` their texts. An unreadable rule has a `reason` and a `column`,
    and an undecided one a `reason`. `message` says all that in words.

    `name` is that of the rule, if it has one. A finding `is_new` unless the baseline has it.

    >>> [finding] = audit({"many": "a+", "more": "aa*"}).findings
    >>> finding.name, finding.kind, finding.by
    ('more', 'duplicate', (1,))
    """

    line: int
    rule: str
    kind: Literal[
        "empty", "duplicate", "covered", "covered_together", "catch_all", "unreadable", "undecided"
    ]
    by: tuple[int, ...]
    reason: str | None
    column: int | None
    message: str
    covers: tuple[int, ...] = field(default=(), kw_only=True)
    covered_rules: tuple[str, ...] = field(default=(), kw_only=True, compare=False)
    name: str | None = field(default=None, kw_only=True)
    is_new: bool = field(default=True, kw_only=True)

    def __str__(self) -> str:
        name = "" if self.name is None else f" ({self.name})"
        return f"line {self.line}{name} {self.message}"


@dataclass(frozen=True)
class Overlap:
    """The rules at `lines` both match `example`, or else `undecided` says why that is not known.

    In the audit of a lexer, both matches start at `position` in the example.

    >>> [overlap] = audit(["a.", ".b"], overlaps=True).overlaps
    >>> overlap.lines, overlap.example
    ((1, 2), 'ab')
    """

    lines: tuple[int, int]
    example: str | bytes | None
    undecided: str | None
    position: int = field(default=0, kw_only=True)


@dataclass(frozen=True)
class AuditReport:
    """The result of `audit`. It is `complete` if no rule or pair is undecided or left out.

    `comments` is the number of lines that were skipped as comments.

    >>> known = audit(["a+", "aa"])
    >>> report = audit(["a+", "aa", "aaa"], baseline=known)
    >>> len(report.findings), [finding.rule for finding in report.new_findings]
    (2, ['aaa'])
    """

    findings: list[Finding]
    overlaps: list[Overlap]
    complete: bool
    comments: int = field(default=0, kw_only=True, compare=False)

    @property
    def new_findings(self) -> list[Finding]:
        """The findings that the baseline does not have."""
        return [finding for finding in self.findings if finding.is_new]

    def to_json(self) -> str:
        """Its findings as `mata audit --json` has them, to be the `baseline` of a later audit."""
        keys = ("line", "rule", "kind", "name", "by", "covers", "covered_rules", "reason", "column")
        findings = [
            {key: value for key in keys if (value := getattr(finding, key)) not in (None, ())}
            for finding in self.findings
        ]
        return json.dumps({"findings": findings, "complete": self.complete})


def _shown(value: object) -> str:
    """Its `repr`, in hexadecimal if it is an int of more digits than Python will write."""
    try:
        return repr(value)
    except ValueError:
        return f"{value:#x}"


@dataclass(frozen=True)
class Verdict:
    """What `check-sat` finds: the `answer` "sat", "unsat" or "unknown".

    After "sat", `model` has each constant of the sort Bool, Int or String. After "unknown",
    `reason` says why, and `is_limit` whether more time or memory might help.

    >>> solve("(declare-const n Int) (assert (= (* 3 n) 12))")
    Verdict(answer='sat', model={'n': 4}, reason=None, is_limit=False)
    """

    answer: str
    model: dict[str, bool | int | str] | None
    reason: str | None
    is_limit: bool

    def __str__(self) -> str:
        return self.answer

    def __repr__(self) -> str:
        pairs = ", ".join(f"{name!r}: {_shown(it)}" for name, it in (self.model or {}).items())
        model = None if self.model is None else f"{{{pairs}}}"
        return (
            f"Verdict(answer={self.answer!r}, model={model}, reason={self.reason!r}, "
            f"is_limit={self.is_limit})"
        )

    def __bool__(self) -> bool:
        raise TypeError('a verdict has three answers: compare its answer with "sat" or "unsat"')


@dataclass(frozen=True)
class Example:
    """`values` for the free variables of a MONA program, whose positions are below `length`.

    >>> solve_mona("var2 X; X = {1, 3};").example
    Example(length=4, values={'X': frozenset({1, 3})})
    """

    length: int
    values: dict[str, bool | int | frozenset[int]]


@dataclass(frozen=True)
class Analysis:
    """What holds of a MONA program: the `answer` "valid", "sat", "unsat" or "unknown".

    The `example` and the `counterexample` have the least length. After "unknown", `reason` says
    why, and `is_limit` whether more time or memory might help.

    >>> analysis = solve_mona("var1 p; p < 2;")
    >>> analysis.answer, analysis.counterexample.values
    ('sat', {'p': 2})
    """

    answer: str
    example: Example | None
    counterexample: Example | None
    reason: str | None
    is_limit: bool

    def __str__(self) -> str:
        return self.answer

    def __bool__(self) -> bool:
        raise TypeError('an analysis has four answers: compare its answer with "valid" or "unsat"')
