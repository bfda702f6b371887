"""z3 and cvc5, in this process, from the text of a script to their output."""

import re
import time
from collections.abc import Callable
from pathlib import Path

import cvc5
import z3

ANSWERS = ("sat", "unsat")


def script_of(path: Path) -> str:
    """Without its `:status`, which is often wrong, and which the peers hold themselves to.

    Requests for values go too. Some files make them after `unsat`, and get only an error.
    """
    return re.sub(r"\(set-info :status \w+\)|\(get-model\)|\(get-value .*\)", "", path.read_text())


def with_z3(script: str, seconds: float) -> tuple[str, float]:
    """Its output and its time, which leaves out making and freeing the solver."""
    context = z3.Context()
    start = time.perf_counter()
    try:
        text = f"(set-option :timeout {int(seconds * 1000)})\n{script}"
        output = z3.Z3_eval_smtlib2_string(context.ref(), text)
    except z3.Z3Exception as error:
        output = f"(error {error})"
    return output.strip(), time.perf_counter() - start


def with_cvc5(script: str, seconds: float) -> tuple[str, float]:
    """The same for cvc5."""
    solver = cvc5.Solver(cvc5.TermManager())
    solver.setOption("strings-exp", "true")
    solver.setOption("tlimit-per", str(int(seconds * 1000)))
    parser = cvc5.InputParser(solver)
    start, output = time.perf_counter(), ""
    try:
        parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, script, "script")
        while not (command := parser.nextCommand()).isNull():
            if command.getCommandName() != "set-info":
                output += command.invoke(solver, parser.getSymbolManager())
    except RuntimeError as error:
        output = f"(error {error})"
    return output.strip(), time.perf_counter() - start


PEERS: dict[str, Callable[[str, float], tuple[str, float]]] = {"z3": with_z3, "cvc5": with_cvc5}
