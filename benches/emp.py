"""Turns an .emp program into instructions for the drivers of other libraries, one for each call.

An instruction is `CALL OPERATION RESULT LEFT RIGHT`. Its time is charged to OPERATION, and the
numbers are those of automata, the inputs first. An n-ary operation is folded from left to right,
with a trim after each step. Union and concatenation work in place whenever nothing reads their left
operand later.
"""

import re
from dataclasses import dataclass

NAMES = {
    "inter": "intersection",
    "union": "union",
    "concat": "concatenation",
    "compl": "complement",
}
QUERIES = {("is_empty", 1): "emptiness", ("incl", 2): "inclusion"}
IN_PLACE = {"union", "concatenation"}


@dataclass(frozen=True)
class Step:
    operation: str
    operands: tuple[int, ...]


@dataclass(frozen=True)
class Program:
    """Step `i` makes automaton `num_inputs + i`. The last step is the query."""

    num_inputs: int
    steps: list[Step]

    def uses(self, operation: str) -> bool:
        return any(step.operation == operation for step in self.steps)

    def instructions(self, *, reduce: bool = False) -> str:
        """The lines for a driver, and an empty one."""
        lines: list[str] = []

        def emit(call: str, operation: str, result: int, *operands: int) -> None:
            lines.append(f"{call} {operation} {result} {operands[0]} {operands[-1]}\n")

        reduced: set[int] = set()
        for at, step in enumerate(self.steps):
            # Emptiness is linear, so nobody would reduce for it.
            if reduce and step.operation != "emptiness":
                for operand in sorted(set(step.operands) - reduced):
                    emit("reduce", "reduction", operand, operand)
                    reduced.add(operand)
            result = self.num_inputs + at
            call = step.operation + ("-in-place" if self._in_place(at) else "")
            emit(call, step.operation, result, *step.operands)
            if at < len(self.steps) - 1:
                # mata's product comes out trimmed, so there the two count as one operation.
                is_product = step.operation == "intersection"
                emit("trim", step.operation if is_product else "trim", result, result)
                for operand in sorted(set(step.operands)):
                    if not self._read_after(at, operand):
                        emit("drop", "-", operand, operand)
        return "".join(lines) + "\n"

    def _read_after(self, at: int, automaton: int) -> bool:
        return any(automaton in step.operands for step in self.steps[at + 1 :])

    def _in_place(self, at: int) -> bool:
        step = self.steps[at]
        return step.operation in IN_PLACE and not self._read_after(at, step.operands[0])


def parse(text: str, num_inputs: int) -> Program:
    """The program up to its first query. Raises ValueError with the line of a fault."""
    names: dict[str, int] = {}
    steps: list[Step] = []
    loaded = 0

    def add(operation: str, *operands: int) -> int:
        steps.append(Step(operation, operands))
        return num_inputs + len(steps) - 1

    def fold(operation: str, operands: list[int]) -> int:
        result = operands[0]
        for operand in operands[1:]:
            result = add(operation, result, operand)
        return result

    for number, line in enumerate(text.splitlines(), start=1):
        try:
            match re.findall(r"=|[^\s()=]+", line.partition("#")[0]):
                case []:
                    pass
                case ["load_automata"]:
                    loaded = num_inputs
                case ["load_automaton", name] if loaded < num_inputs:
                    names[name] = loaded
                    loaded += 1
                case [name, "=", "interall" | "unionall" as word] if loaded:
                    names[name] = fold(NAMES[word.removesuffix("all")], list(range(loaded)))
                case [name, "=", "compl", operand]:
                    names[name] = add(NAMES["compl"], names[operand])
                case [name, "=", "inter" | "union" | "concat" as word, *operands] if operands:
                    names[name] = fold(NAMES[word], [names[operand] for operand in operands])
                case [word, *operands] if (word, len(operands)) in QUERIES:
                    add(QUERIES[word, len(operands)], *(names[operand] for operand in operands))
                    return Program(num_inputs, steps)
                case _:
                    raise ValueError(f"line {number}: cannot run {line.strip()!r}")
        except KeyError as name:
            raise ValueError(f"line {number}: {name} is not defined") from None
    raise ValueError("the program has no query")
