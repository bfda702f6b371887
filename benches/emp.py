"""Turns an .emp program into straight-line Python, so that no interpreter of ours is timed.

The code calls libmata directly: `nfa` is its module of operations, `alphabet` that of a
complement, and `v0`, `v1` and so on are automata, the inputs first. An n-ary operation is folded
from left to right, with a trim after each step. Union and concatenation work in place whenever
nothing reads their left operand later.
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
CALLS = {
    "intersection": "nfa.intersection({}, {})",
    "union": "nfa.union({}, {})",
    "concatenation": "nfa.concatenate({}, {})",
    "complement": "nfa.complement({}, alphabet)",
    "emptiness": "{}.is_lang_empty()",
    "inclusion": "nfa.is_included({}, {})",
}
IN_PLACE_CALLS = {"union": "{}.union({})", "concatenation": "{}.concatenate({})"}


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

    def consumed_inputs(self) -> set[int]:
        """The inputs that a run changes, and so needs a fresh copy of."""
        changed = (step.operands[0] for at, step in enumerate(self.steps) if self._in_place(at))
        return {automaton for automaton in changed if automaton < self.num_inputs}

    def source(self, *, reduce: bool, clocked: bool) -> str:
        """A function `run` that returns the answer, the query's first operand, and `spent`.

        With `clocked`, `spent` lists each operation with its seconds.
        """
        inputs = "".join(f"v{number}, " for number in range(self.num_inputs))
        lines = [f"def run({inputs}nfa=nfa, alphabet=alphabet, clock=clock):", "spent = []"]

        def emit(operation: str, statement: str) -> None:
            if clocked:
                statement = f"t = clock(); {statement}; spent.append(({operation!r}, clock() - t))"
            lines.append(statement)

        reduced: set[int] = set()
        for at, step in enumerate(self.steps):
            is_query = at == len(self.steps) - 1
            # Emptiness is linear, so nobody would reduce for it.
            if reduce and step.operation != "emptiness":
                for operand in sorted(set(step.operands) - reduced):
                    emit("reduction", f"v{operand} = nfa.reduce(v{operand})")
                    reduced.add(operand)
            result = "answer" if is_query else f"v{self.num_inputs + at}"
            call = (IN_PLACE_CALLS if self._in_place(at) else CALLS)[step.operation]
            emit(step.operation, f"{result} = " + call.format(*(f"v{n}" for n in step.operands)))
            if not is_query:
                # mata's product comes out trimmed, so there the two count as one operation.
                is_product = step.operation == "intersection"
                emit(step.operation if is_product else "trim", f"{result}.trim()")
                lines += [f"del v{n}" for n in set(step.operands) if not self._read_after(at, n)]
        lines.append(f"return answer, v{self.steps[-1].operands[0]}, spent")
        return "\n    ".join(lines)

    def _read_after(self, at: int, automaton: int) -> bool:
        return any(automaton in step.operands for step in self.steps[at + 1 :])

    def _in_place(self, at: int) -> bool:
        step = self.steps[at]
        return step.operation in IN_PLACE_CALLS and not self._read_after(at, step.operands[0])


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
