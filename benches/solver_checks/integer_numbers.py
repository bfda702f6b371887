"""Number theory and programs for `integer_kinds.py`, which says what `is_loose` means."""

import datetime
import math
from random import Random

from integer_problem import Problem, call, dot, total, weighted

# The multiplier, increment and modulus of C's example, Numerical Recipes and Microsoft's `rand`.
GENERATORS = [(1103515245, 12345, 2**31), (1664525, 1013904223, 2**32), (214013, 2531011, 2**32)]


def remainders(problem: Problem, rng: Random, is_loose: bool) -> None:
    """The bound is just above the least solution, or at it."""
    moduli = [rng.randint(10**3, 10 ** rng.randint(4, 9)) for _ in range(rng.randint(2, 4))]
    least = rng.randrange(math.lcm(*moduli))
    number = problem.bounded("x", 0, least - (not is_loose))
    for modulus in moduli:
        problem.require("=", call("mod", number, modulus), least % modulus)


def equations(problem: Problem, rng: Random, unknowns: list[str], is_loose: bool) -> None:
    """In a tight system, the sum of two rows is a multiple of 7 on the left only."""
    count = len(unknowns)
    solution = [rng.randint(0, 30) for _ in unknowns]
    rows = [[rng.randint(-40, 40) for _ in unknowns] for _ in range(rng.randint(2, count - 2))]
    if not is_loose:
        rows[0] = [7 * rng.randint(-5, 5) - it for it in rows[1]]
    for index, row in enumerate(rows):
        side = dot(row, solution) + (index == 0 and not is_loose)
        problem.require("=", weighted(row, unknowns), side)


def diophantine_bounded(problem: Problem, rng: Random, is_loose: bool) -> None:
    equations(problem, rng, problem.row("x", rng.randint(4, 7), 0, 30), is_loose)


def diophantine_unbounded(problem: Problem, rng: Random, is_loose: bool) -> None:
    equations(
        problem, rng, [problem.constant(f"x{it}") for it in range(rng.randint(4, 8))], is_loose
    )


def calendar(problem: Problem, rng: Random, is_loose: bool) -> None:
    """A year in which a date has some weekday, by Zeller's congruence; few years if tight."""
    first, month, day = rng.randint(1700, 2300), rng.randint(3, 12), rng.randint(1, 28)
    years = range(first, first + (60 if is_loose else 20))
    seen = {(datetime.date(it, month, day).weekday() + 2) % 7 for it in years if it % 4 == 0}
    weekday = rng.choice(sorted(seen if is_loose else set(range(7)) - seen))
    year = problem.bounded("year", years[0], years[-1])
    problem.require("=", call("mod", year, 4), 0)
    problem.define("month", month)
    problem.define("day", day)
    century = problem.define("century", call("div", year, 100))
    rest = problem.define("rest", call("mod", year, 100))
    days = ["day", call("div", "(* 13 (+ month 1))", 5), rest, call("div", rest, 4)]
    days += [call("div", century, 4), call("*", 5, century)]
    problem.require("=", call("mod", total(days), 7), weekday)


def checksum(problem: Problem, rng: Random, is_loose: bool) -> None:
    """Two valid numbers that differ in two digits, or in one, which each of the codes detects."""
    code, length = rng.choice([("isbn10", 10), ("isbn13", 13), ("luhn", 16)])
    changed = rng.sample(range(length), 2 if is_loose else 1)
    digits = problem.row("d", length, 0, 9)
    others = [
        problem.bounded(f"e{at}", 0, 9) if at in changed else it for at, it in enumerate(digits)
    ]
    for at in changed:
        problem.require("distinct", digits[at], others[at])
    for it in rng.sample(digits, length // 2):
        problem.require("=", it, rng.randrange(10))
    for number in (digits, others):
        if code == "isbn10":
            check = call("mod", weighted(range(10, 0, -1), number), 11)
        elif code == "isbn13":
            check = call("mod", weighted([1, 3] * 6 + [1], number), 10)
        else:
            doubled = [f"(ite (< {it} 5) (* 2 {it}) (- (* 2 {it}) 9))" for it in number[::2]]
            check = call("mod", total([*doubled, *number[1::2]]), 10)
        problem.require("=", check, 0)


def congruential(problem: Problem, rng: Random, is_loose: bool) -> None:
    """The seed that leads to a state. If tight, it is just outside of the range that is tried."""
    multiplier, increment, modulus = rng.choice(GENERATORS)
    value = rng.randrange(100, 2 ** rng.randint(8, 12))
    state = problem.bounded("seed", 0, 2 * value if is_loose else value - 1)
    for step in range(1, rng.randint(1, 3) + 1):
        following = call("mod", call("+", call("*", multiplier, state), increment), modulus)
        state = problem.define(f"state{step}", following)
        value = (multiplier * value + increment) % modulus
    problem.require("=", state, value)


def loop(problem: Problem, rng: Random, is_loose: bool) -> None:
    """A counter that wraps, an input that steers it, and the largest sum of its values or more."""
    up, down, limit = rng.randint(2, 5), rng.randint(1, 3), rng.randint(10, 20)
    counter, summed = problem.define("c0", 0), problem.define("s0", 0)
    states = {(0, 0)}
    for step in range(1, rng.randint(8, 14) + 1):
        is_up = problem.constant(f"up{step}", "Bool")
        moved = call("ite", is_up, call("+", counter, up), call("-", counter, down))
        counter = problem.define(f"c{step}", call("ite", call(">=", counter, limit), 0, moved))
        summed = problem.define(f"s{step}", call("+", summed, counter))
        states = {
            (after, so_far + after)
            for before, so_far in states
            for after in ([0] if before >= limit else [before + up, before - down])
        }
    problem.require(">=", summed, max(it for _, it in states) + (not is_loose))


NUMBERS = [
    remainders,
    diophantine_bounded,
    diophantine_unbounded,
    calendar,
    checksum,
    congruential,
    loop,
]
