"""Packing and scheduling for `integer_kinds.py`, which says what `is_loose` means."""

import itertools
from random import Random

from integer_problem import Problem, call, dot, how_many, total, weighted


def numbers(rng: Random, count: int, least: int, most: int) -> list[int]:
    return [rng.randint(least, most) for _ in range(count)]


def bin_packing(problem: Problem, rng: Random, is_loose: bool) -> None:
    """The bins are just large enough for the best packing, or one less."""
    count, sizes = 3, numbers(rng, rng.randint(8, 12), 15, 70)
    loads = {(0,) * count}
    for size in sizes:
        loads = {
            tuple(sorted([*load[:it], load[it] + size, *load[it + 1 :]]))
            for load in loads
            for it in range(count)
        }
    capacity, bins = min(map(max, loads)) - (not is_loose), problem.row("bin", len(sizes), 1, count)
    for index in range(1, count + 1):
        items = zip(bins, sizes, strict=True)
        held = total(call("ite", call("=", it, index), size, 0) for it, size in items)
        problem.require("<=", held, capacity)


def set_cover(problem: Problem, rng: Random, is_loose: bool) -> None:
    """The budget is what the greedy cover costs, or a fifth less."""
    costs = numbers(rng, rng.randint(25, 60), 3, 20)
    chosen, sets = problem.row("s", len(costs), 0, 1), range(len(costs))
    elements = [rng.sample(sets, rng.randint(3, 6)) for _ in range(3 * len(costs) // 2)]
    for holders in elements:
        problem.require(">=", total(chosen[it] for it in sorted(holders)), 1)
    budget = 0
    while elements:
        best = max(sets, key=lambda index: sum(index in it for it in elements) / costs[index])
        budget, elements = budget + costs[best], [it for it in elements if best not in it]
    problem.require("<=", weighted(costs, chosen), budget if is_loose else budget * 4 // 5)


def subset_sum(problem: Problem, rng: Random, is_loose: bool) -> None:
    weights = numbers(rng, rng.randint(10, 18), 1000, 99999)
    target = sum(rng.sample(weights, len(weights) // 2)) + (not is_loose)
    problem.require("=", weighted(weights, problem.row("x", len(weights), 0, 1)), target)


def knapsack(problem: Problem, rng: Random, is_loose: bool) -> None:
    """The goal is what the greedy choice is worth, or a tenth more."""
    count = rng.randint(15, 26)
    items, values = problem.row("x", count, 0, 1), numbers(rng, count, 10, 100)
    rows = [numbers(rng, count, 5, 60) for _ in range(rng.randint(2, 4))]
    for row in rows:
        problem.require("<=", weighted(row, items), sum(row) // 2)
    taken = [0] * count
    for item in sorted(range(count), key=lambda it: sum(row[it] for row in rows) / values[it]):
        taken[item] = 1
        taken[item] = int(all(dot(row, taken) <= sum(row) // 2 for row in rows))
    goal = dot(values, taken)
    problem.require(">=", weighted(values, items), goal if is_loose else goal * 11 // 10)


def assignment(problem: Problem, rng: Random, is_loose: bool) -> None:
    """The bound is the least cost, or one less."""
    size = rng.randint(6, 10)
    grid = problem.grid("x", size, size, 0, 1)
    for line in [*grid, *zip(*grid, strict=True)]:
        problem.require("=", total(line), 1)
    costs = [numbers(rng, size, 1, 50) for _ in range(size)]
    least = {frozenset[int](): 0}
    for count, row in enumerate(costs, 1):
        for tasks in map(frozenset, itertools.combinations(range(size), count)):
            least[tasks] = min(least[tasks - {it}] + row[it] for it in tasks)
    cost = weighted(itertools.chain(*costs), itertools.chain(*grid))
    problem.require("<=", cost, least[frozenset(range(size))] - (not is_loose))


def makespan(jobs: list[list[tuple[int, int]]], rng: Random) -> int:
    """Of a schedule that takes one of the steps that can start first, again and again."""
    left, ready, free = [it[::-1] for it in jobs], [0] * len(jobs), [0] * len(jobs[0])
    while any(left):
        start, _, job = min(
            (max(ready[job], free[steps[-1][0]]), rng.random(), job)
            for job, steps in enumerate(left)
            if steps
        )
        machine, length = left[job].pop()
        ready[job] = free[machine] = start + length
    return max(ready)


def job_shop(problem: Problem, rng: Random, is_loose: bool) -> None:
    """The deadline is that of the best of 200 schedules, or a twentieth less."""
    size = rng.randint(5, 7)
    jobs = [
        [(machine, rng.randint(1, 20)) for machine in rng.sample(range(size), size)]
        for _ in range(size)
    ]
    best = min(makespan(jobs, rng) for _ in range(200))
    uses: list[list[tuple[str, str]]] = [[] for _ in range(size)]
    for job, steps in enumerate(jobs):
        end = "0"
        for step, (machine, length) in enumerate(steps):
            start = problem.constant(f"s{job}_{step}")
            problem.require(">=", start, end)
            end = call("+", start, length)
            uses[machine].append((start, end))
        problem.require("<=", end, best if is_loose else best * 19 // 20)
    for spans in uses:
        for first, second in itertools.combinations(spans, 2):
            problem.require("or", call("<=", first[1], second[0]), call("<=", second[1], first[0]))


def roster(problem: Problem, rng: Random, is_loose: bool) -> None:
    """Shift 0 is a day off, 1 the day and 2 the night. A tight roster has too few nights."""
    staff, days = (rng.randint(5, 7), rng.randint(7, 10)) if is_loose else (3, rng.randint(4, 7))
    grid = problem.grid("shift", staff, days, 0, 2)
    for day in zip(*grid, strict=True):
        problem.require(">=", how_many(day, 1), staff // 2)
        problem.require("=", how_many(day, 2), 1)
    for person in grid:
        problem.require(">=", how_many(person, 0), days // 4)
        problem.require("<=", how_many(person, 2), (days - 1) // staff + is_loose)
        problem.require("=", rng.choice(person), 0)
        for today, tomorrow in itertools.pairwise(person):
            problem.require("=>", call("=", today, 2), call("distinct", tomorrow, 1))


def production(problem: Problem, rng: Random, is_loose: bool) -> None:
    """Lots with a cost of setting up and of stock, for less than making all just in time."""
    periods, products = rng.randint(4, 8), rng.randint(2, 3)
    made, hours = problem.grid("make", products, periods, 0, 150), numbers(rng, products, 1, 4)
    costs, just_in_time = list[str](), 0
    for product, lots in enumerate(made):
        stock, setup, holding = "0", rng.randint(80, 150), rng.randint(1, 2)
        for period, lot in enumerate(lots):
            balance = call("-", call("+", stock, lot), rng.randint(10, 40))
            stock = problem.define(f"stock{product}_{period}", balance)
            problem.require(">=", stock, 0)
            costs += [call("ite", call(">", lot, 0), setup, 0), weighted([holding], [stock])]
            just_in_time += setup
    for together in zip(*made, strict=True):
        problem.require("<=", weighted(hours, together), 70 * sum(hours))
    problem.require("<=", total(costs), just_in_time * (80 if is_loose else 55) // 100)


PLANS = [bin_packing, set_cover, subset_sum, knapsack, assignment, job_shop, roster, production]
