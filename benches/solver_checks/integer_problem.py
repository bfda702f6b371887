"""The text of a QF_LIA problem, as someone would write it by hand."""

from collections.abc import Iterable

Term = str | int


def text(term: Term) -> str:
    return f"(- {-term})" if isinstance(term, int) and term < 0 else str(term)


def call(name: str, *arguments: Term) -> str:
    return f"({name} {' '.join(map(text, arguments))})"


def total(terms: Iterable[Term]) -> str:
    parts = list(terms) or [0]
    return call("+", *parts) if len(parts) > 1 else text(parts[0])


def weighted(weights: Iterable[int], terms: Iterable[str]) -> str:
    pairs = zip(weights, terms, strict=True)
    return total(it if weight == 1 else call("*", weight, it) for weight, it in pairs if weight)


def dot(weights: Iterable[int], values: Iterable[int]) -> int:
    return sum(weight * value for weight, value in zip(weights, values, strict=True))


def how_many(terms: Iterable[str], value: Term) -> str:
    return total(call("ite", call("=", it, value), 1, 0) for it in terms)


class Problem:
    def __init__(self) -> None:
        self.lines = ["(set-logic QF_LIA)"]

    def constant(self, name: str, sort: str = "Int") -> str:
        self.lines.append(f"(declare-const {name} {sort})")
        return name

    def bounded(self, name: str, least: int, most: int) -> str:
        self.constant(name)
        self.require("and", call("<=", least, name), call("<=", name, most))
        return name

    def row(self, prefix: str, count: int, least: int, most: int) -> list[str]:
        return [self.bounded(f"{prefix}{index}", least, most) for index in range(count)]

    def grid(self, prefix: str, rows: int, columns: int, least: int, most: int) -> list[list[str]]:
        return [self.row(f"{prefix}{index}_", columns, least, most) for index in range(rows)]

    def define(self, name: str, term: Term) -> str:
        self.require("=", self.constant(name), term)
        return name

    def require(self, name: str, *arguments: Term) -> None:
        self.lines.append(f"(assert {call(name, *arguments)})")

    def script(self) -> str:
        return "\n".join([*self.lines, "(check-sat)\n"])
