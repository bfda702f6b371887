"""Small values that operations return."""

from dataclasses import dataclass, field

from mata._mata import Alphabet


@dataclass(frozen=True)
class Progression:
    """The lengths `first + k * step` up to `last`, or without end if that is None."""

    first: int
    step: int
    last: int | None

    def __contains__(self, length: int) -> bool:
        within = self.first <= length and (self.last is None or length <= self.last)
        return within and (length - self.first) % self.step == 0


@dataclass(frozen=True)
class Edge:
    """An arrow of a picture: all the transitions from one state to another."""

    source: int
    symbols: Alphabet
    target: int


@dataclass(frozen=True)
class Finding:
    """What an audit says about the `rule` at `line`.

    `kind` is "empty", "duplicate", "covered", "covered_together", "catch_all", "unreadable" or
    "undecided". `by` has the lines of the rules that make it redundant, and `covers` those that a
    catch-all makes so. An unreadable rule has a `reason` and a `column`, and an undecided one a
    `reason`. `message` says all that in words.
    """

    line: int
    rule: str
    kind: str
    by: tuple[int, ...]
    reason: str | None
    column: int | None
    message: str
    covers: tuple[int, ...] = field(default=(), kw_only=True)

    def __str__(self) -> str:
        return f"line {self.line} {self.message}"


@dataclass(frozen=True)
class Overlap:
    """The rules at `lines` both match `example`, or else `undecided` says why that is not known."""

    lines: tuple[int, int]
    example: str | bytes | None
    undecided: str | None


@dataclass(frozen=True)
class AuditReport:
    """The result of `audit`. It is `complete` if no rule or pair is undecided or left out.

    `comments` is the number of lines that were skipped as such.
    """

    findings: list[Finding]
    overlaps: list[Overlap]
    complete: bool
    comments: int = field(default=0, kw_only=True, compare=False)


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
    """`values` for the free variables of a MONA program, whose positions are below `length`."""

    length: int
    values: dict[str, bool | int | frozenset[int]]


@dataclass(frozen=True)
class Analysis:
    """What holds of a MONA program: the `answer` "valid", "sat", "unsat" or "unknown".

    The `example` and the `counterexample` have the least length. After "unknown", `reason` says
    why, and `is_limit` whether more time or memory might help.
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
