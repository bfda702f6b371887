"""Seeded incremental scripts, and what is asserted at each of their checks."""

import itertools
import random
import re
from collections.abc import Collection
from dataclasses import dataclass, field

from integer_problem import text, total
from random_scripts import HEAD, term

THEORIES = ("arithmetic", "strings", "equations")
OPTIONS = "(set-option :produce-unsat-cores true)\n(set-option :produce-unsat-assumptions true)\n"
CORE, ASSUMPTIONS = "(get-unsat-core)", "(get-unsat-assumptions)"
# The constants of HEAD.
OUTERMOST = {"Int": "ijk", "String": "xyz", "Bool": "pq"}
RELATIONS = ["<=", "<=", ">=", ">=", "<", ">", "=", "=", "distinct"]


@dataclass(frozen=True)
class Check:
    """`position` is that of its command, which the commands `questions` follow."""

    position: int
    questions: list[str]
    declarations: list[str]
    unnamed: list[str]
    named: dict[str, str]
    assumptions: list[str]

    def script(self, left_out: Collection[str] = ()) -> str:
        """The same question with no scopes, and without some names and assumptions."""
        optional = self.named | {it: it for it in self.assumptions}
        formulas = self.unnamed + [it for key, it in optional.items() if key not in left_out]
        commands = self.declarations + [f"(assert {it})" for it in formulas]
        return HEAD + "\n".join([*commands, "(check-sat)\n"])


@dataclass
class Scope:
    sorts: dict[str, str] = field(default_factory=dict)
    defined: set[str] = field(default_factory=set)
    unnamed: list[str] = field(default_factory=list)
    named: dict[str, str] = field(default_factory=dict)


class Session:
    """`commands` follow OPTIONS and HEAD. A name is used again once its scope has ended."""

    def __init__(self, seed: int, theory: str) -> None:
        self.rng, self.theory = random.Random(seed), theory
        self.commands: list[str] = []
        self.checks: list[Check] = []
        self.scopes, self.resets = [Scope()], 0
        self.largest = self.rng.choice([3, 3, 12, 12, 1000, 2**32, 2**70])
        self.has_quantifiers = self.rng.random() < 0.15
        self.bounded_share = self.rng.choice([0, 0.5, 1])
        for name in OUTERMOST["Int"]:
            self.maybe_bound(name)
        steps = [self.add, self.check, self.push, self.pop, self.declare, self.reset]
        for step in self.rng.choices(steps, [40, 18, 14, 14, 10, 1], k=self.rng.randint(12, 45)):
            step()
        self.check()

    def script(self) -> str:
        return OPTIONS + HEAD + "\n".join(self.commands)

    def constants(self, sort: str) -> list[str]:
        inner = [name for scope in self.scopes for name, it in scope.sorts.items() if it == sort]
        return [*OUTERMOST[sort], *inner]

    def push(self) -> None:
        count = self.rng.choice([0, 1, 1, 1, 1, 2, 3])
        self.commands.append(f"(push {count})")
        self.scopes += [Scope() for _ in range(count)]

    def pop(self) -> None:
        if len(self.scopes) == 1:
            self.push()
            return
        count = self.rng.choice([1, self.rng.randrange(len(self.scopes))])
        self.commands.append(f"(pop {count})")
        del self.scopes[len(self.scopes) - count :]

    def reset(self) -> None:
        """The outermost names stay. z3 keeps the others too, so later names are new."""
        self.commands.append("(reset-assertions)")
        self.scopes, self.resets = [Scope(self.scopes[0].sorts)], self.resets + 1

    def declare(self) -> None:
        name = f"v{self.resets}_{sum(len(it.sorts) for it in self.scopes)}"
        sort = self.rng.choice(
            ["Bool", "Int", *["String" if self.theory != "arithmetic" else "Int"] * 2]
        )
        self.commands.append(f"(declare-const {name} {sort})")
        self.scopes[-1].sorts[name] = sort
        if sort == "Int":
            self.maybe_bound(name)

    def maybe_bound(self, name: str) -> None:
        if self.rng.random() < self.bounded_share:
            least, width = self.rng.randint(-8, 2), self.rng.choice([1, 5, 20, self.largest])
            self.state(f"(<= {text(least)} {name} {text(least + width)})")

    def add(self) -> None:
        if self.theory != "arithmetic" and self.rng.random() < 0.25:
            self.define()
            return
        grammar = self.rng.choice(["lengths", "lengths", "strings"])
        if self.theory == "equations" and self.rng.random() < 0.7:
            grammar = "equations"
        formula = self.of_grammar(grammar) if self.theory != "arithmetic" else self.of_integers()
        # An assumption matters only where its constant does.
        if self.rng.random() < 0.25:
            formula = f"(=> {self.signed(self.rng.choice(self.constants('Bool')))} {formula})"
        self.state(formula)

    def state(self, formula: str) -> None:
        if self.rng.random() < 0.6:
            name = f"a{self.resets}_{sum(len(it.named) for it in self.scopes)}"
            self.commands.append(f"(assert (! {formula} :named {name}))")
            self.scopes[-1].named[name] = formula
        else:
            self.commands.append(f"(assert {formula})")
            self.scopes[-1].unnamed.append(formula)

    def check(self) -> None:
        command, assumptions, questions = "(check-sat)", list[str](), [CORE]
        if self.rng.random() < 0.4:
            count = self.rng.randint(0, 4)
            assumptions = list(map(self.signed, self.rng.choices(self.constants("Bool"), k=count)))
            command = f"(check-sat-assuming ({' '.join(assumptions)}))"
            questions = self.rng.sample([CORE, ASSUMPTIONS], 2)
        questions = [it for it in questions if self.rng.random() < 0.85]
        sorts = itertools.chain(*(it.sorts.items() for it in self.scopes))
        declarations = [f"(declare-const {name} {sort})" for name, sort in sorts]
        unnamed = [it for scope in self.scopes for it in scope.unnamed]
        named = {name: it for scope in self.scopes for name, it in scope.named.items()}
        position = len(self.commands)
        self.checks.append(Check(position, questions, declarations, unnamed, named, assumptions))
        self.commands += [command, *questions]

    def signed(self, name: str) -> str:
        return name if self.rng.random() < 0.7 else f"(not {name})"

    def of_grammar(self, grammar: str) -> str:
        """A formula of `random_scripts.py`, over any of the constants in scope."""
        formula = term("F", self.rng.randint(1, 3), self.rng, grammar)
        if not self.has_quantifiers and re.search("forall|exists|between", formula):
            return self.of_grammar(grammar)
        names: dict[str, str] = {}
        for sort, old in OUTERMOST.items():
            names.update(zip(old, self.rng.sample(self.constants(sort), len(old)), strict=True))
        return re.sub(r"\b[ijkxyzpq]\b", lambda it: names[it[0]], formula)

    def number(self) -> int:
        """Not zero, and small half of the time."""
        return self.rng.choice([-1, 1]) * self.rng.randint(1, self.rng.choice([3, self.largest]))

    def summand(self) -> str:
        one, other = self.rng.sample(self.constants("Int"), 2)
        rare = [f"({name} {one} {text(self.number())})" for name in ["div", "mod"]]
        rare += [f"(abs {one})", f"(ite (< {one} {text(self.number())}) {one} {other})"]
        factor = one if self.rng.random() < 0.85 else self.rng.choice(rare)
        return f"(* {text(self.number())} {factor})"

    def comparison(self) -> str:
        left = total(self.summand() for _ in range(self.rng.randint(1, 4)))
        return f"({self.rng.choice(RELATIONS)} {left} {text(self.number())})"

    def of_integers(self) -> str:
        draw = self.rng.random()
        if draw < 0.5:
            return self.comparison()
        if draw < 0.65:
            return f"(or {self.comparison()} {self.comparison()})"
        if draw < 0.72:
            names = self.constants("Int")
            return f"(distinct {' '.join(self.rng.sample(names, self.rng.randint(2, len(names))))})"
        return self.of_grammar("arithmetic")

    def define(self) -> None:
        """One definition for a constant, and only from earlier ones, stays in the fragment."""
        names = self.constants("String")
        free = [it for it in names[1:] if all(it not in scope.defined for scope in self.scopes)]
        if not free:
            return
        name = self.rng.choice(free)
        self.scopes[-1].defined.add(name)
        one, other = self.rng.choices(names[: names.index(name)], k=2)
        word = term("W", 0, self.rng, "strings")
        joined = [f"{one} {other}", f"{one} {other}", f"{one} {word} {other}", f"{word} {one}"]
        value = self.rng.choice([one, word, *(f"(str.++ {it})" for it in joined)])
        self.state(f"(= {' '.join(self.rng.sample([name, value], 2))})")
