"""Puzzles for `integer_kinds.py`, which says what `is_loose` means."""

import itertools
from random import Random

from integer_problem import Problem, call, total, weighted

SOLVABLE_SUMS = [
    "SEND MORE MONEY",
    "COCA COLA OASIS",
    "THREE FOUR SEVEN",
    "FORTY TEN TEN SIXTY",
    "BASE BALL GAMES",
    "EAT THAT APPLE",
    "TWO TWO FOUR",
]
UNSOLVABLE_SUMS = ["SEND SEND MONEY", "ONE TWO THREE", "CAT CAT TACO", "SEE SEE EYES"]


def queens(problem: Problem, rng: Random, is_loose: bool) -> None:
    """On a tight board the diagonals wrap around, which rules out the sizes that 2 or 3 divides."""
    size = rng.randint(8, 14) if is_loose else rng.choice([4, 6])
    columns = problem.row("q", size, 0, size - 1)
    problem.require("distinct", *columns)
    for sign in "+-":
        diagonals = [call(sign, it, row) for row, it in enumerate(columns)]
        problem.require(
            "distinct", *(it if is_loose else call("mod", it, size) for it in diagonals)
        )
    problem.require("distinct", rng.choice(columns), rng.randrange(size))


def sudoku(problem: Problem, rng: Random, is_loose: bool) -> None:
    """A tight one has a wrong clue that clashes with no other clue."""
    rows, columns = (
        [3 * band + it for band in rng.sample(range(3), 3) for it in rng.sample(range(3), 3)]
        for _ in range(2)
    )
    digits = rng.sample(range(1, 10), 9)
    solution = [digits[(3 * row + row // 3 + column) % 9] for row in rows for column in columns]
    cells = list(itertools.chain(*problem.grid("c", 9, 9, 1, 9)))
    units = [[9 * row + it for it in range(9)] for row in range(9)]
    units += [[9 * it + column for it in range(9)] for column in range(9)]
    units += [[it for it in range(81) if 3 * (it // 27) + it % 9 // 3 == box] for box in range(9)]
    for unit in units:
        problem.require("distinct", *(cells[it] for it in unit))
    clues = {it: solution[it] for it in rng.sample(range(81), rng.randint(34, 44))}
    mistakes = [
        (cell, digit)
        for cell, digit in itertools.product(range(81), digits)
        if cell not in clues and digit != solution[cell]
        if all(clues.get(it) != digit for unit in units if cell in unit for it in unit)
    ]
    if not is_loose:
        clues.update([rng.choice(mistakes)])
    for cell, digit in sorted(clues.items()):
        problem.require("=", cells[cell], digit)


def magic_square(problem: Problem, rng: Random, is_loose: bool) -> None:
    """A tight one has side 3 and an odd number in a corner, where only even ones can be."""
    size = rng.choice([3, 4, 4]) if is_loose else 3
    grid = problem.grid("m", size, size, 1, size * size)
    problem.require("distinct", *itertools.chain(*grid))
    diagonals = [[row[it] for it, row in enumerate(rows)] for rows in (grid, grid[::-1])]
    for line in [*grid, *zip(*grid, strict=True), *diagonals]:
        problem.require("=", total(line), size * (size * size + 1) // 2)
    corner = grid[rng.choice([0, -1])][rng.choice([0, -1])]
    problem.require("=", corner, rng.choice([2, 4, 6, 8] if is_loose else [1, 3, 7, 9]))


def colouring(problem: Problem, rng: Random, is_loose: bool) -> None:
    count, size = rng.choice([(3, rng.randint(30, 70)), (4, rng.randint(15, 30))])
    colours = problem.row("c", size, 1, count)
    pairs = list(itertools.combinations(range(size), 2))
    edges = [(a, b) for a, b in pairs if not is_loose or (a - b) % count]
    for a, b in sorted(rng.sample(edges, int(size * (2.5 if count == 3 else 4.5)))):
        problem.require("distinct", colours[a], colours[b])


def pigeonhole(problem: Problem, rng: Random, is_loose: bool) -> None:
    pigeons, first = rng.randint(8, 20) if is_loose else rng.randint(5, 8), rng.randrange(10)
    holes = pigeons if is_loose else pigeons - 1
    problem.require("distinct", *problem.row("p", pigeons, first, first + holes - 1))


def zebra(problem: Problem, rng: Random, is_loose: bool) -> None:
    """The clues are true of one street, but for the last of a tight puzzle."""
    size, house = rng.randint(5, 6), dict[str, int]()
    for group in ["colour", "nation", "drink", "pet", "sport"]:
        names = problem.row(group, size, 1, size)
        problem.require("distinct", *names)
        house.update(zip(names, rng.sample(range(1, size + 1), size), strict=True))
    for name in rng.sample(list(house), 2):
        problem.require("=", name, house[name])
    pairs = [(a, b) for a, b in itertools.permutations(house, 2) if 0 <= house[a] - house[b] <= 2]
    for a, b in rng.sample(pairs, 7 * size):
        if house[a] == house[b]:
            problem.require("=", a, b)
        elif house[a] - house[b] == 2:
            problem.require(">", a, b)
        elif rng.random() < 0.5:
            problem.require("=", a, call("+", b, 1))
        else:
            problem.require("=", call("abs", call("-", a, b)), 1)
    if not is_loose:
        problem.require("=", *rng.choice([(a, b) for a, b in pairs if house[a] != house[b]]))


def cryptarithm(problem: Problem, rng: Random, is_loose: bool) -> None:
    words = rng.choice(SOLVABLE_SUMS if is_loose else UNSOLVABLE_SUMS).split()
    letters, leading = sorted(set("".join(words))), {word[0] for word in words}
    problem.require("distinct", *(problem.bounded(it, int(it in leading), 9) for it in letters))
    *terms, result = (weighted([10**it for it in range(len(word))], word[::-1]) for word in words)
    problem.require("=", total(terms), result)


PUZZLES = [queens, sudoku, magic_square, colouring, pigeonhole, zebra, cryptarithm]
