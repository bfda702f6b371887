"""libmata's side of the smaller comparisons: unary operations, regexes, memory and calls."""

import os
import timeit
from collections.abc import Callable
from pathlib import Path
from typing import Any

from harness import REPEATS, UNTIMED_SECONDS, Steps, best_of, milliseconds, timed
from libmata_driver import HOPCROFT, alphabets, load, nfa, parser, prepare, runner
from tables import Row

# Each operation, with the column of the unary table that has the size of its result.
UNARY_OPERATIONS = {"determinize": "dfa_states", "minimize": "min_dfa", "reduce": "reduced_states"}


def trimmed(path: Path) -> Any:
    return load((path,)).automata[0].trim()


def unary_steps(path: Path, operation: str, timeout: float) -> Steps:
    """Times one operation on the trimmed automaton, or for `minimize` on its DFA."""
    automaton = trimmed(path)
    yield {}, timeout
    if operation == "minimize":
        dfa = nfa.determinize(automaton).trim()
        yield {}, timeout
        seconds, result = best_of(lambda: timed(nfa.minimize, dfa, HOPCROFT))
    else:
        function = nfa.determinize if operation == "determinize" else nfa.reduce
        seconds, result = best_of(lambda: timed(function, automaton))
    yield {"ms": milliseconds(seconds)}, UNTIMED_SECONDS
    yield {"states": str(result.trim().num_of_states())}, UNTIMED_SECONDS


def regex_steps(pattern: str, timeout: float) -> Steps:
    yield {}, timeout
    # On a pattern that RE2 refuses, libmata logs the reason and ends the process.
    log = os.dup(2)
    with open(os.devnull, "wb") as nowhere:
        os.dup2(nowhere.fileno(), 2)
    try:
        seconds, result = best_of(lambda: timed(parser.from_regex, pattern, "latin-1"))
    finally:
        os.dup2(log, 2)
        os.close(log)
    yield {"ms": milliseconds(seconds), "states": str(result.num_of_states())}, UNTIMED_SECONDS


def resident_kib(field: str) -> int:
    lines = Path("/proc/self/status").read_text().splitlines()
    return next(int(line.split()[1]) for line in lines if line.startswith(field))


def peak_kib(function: Callable[[], object]) -> int:
    """How far `function` raises the resident memory, measured as `mata-bench memory` does."""
    # Memory that loading freed would be reused unseen, so it is filled first.
    ballast, start = [], resident_kib("VmRSS")
    while resident_kib("VmRSS") < start + 1024:
        ballast += [bytes([1]) * size for size in [4000] * 64]
    Path("/proc/self/clear_refs").write_text("5")
    before = resident_kib("VmRSS")
    result = function()
    peak = resident_kib("VmHWM")
    del result, ballast
    return peak - before


def product_memory_steps(instance: Row, root: Path) -> Steps:
    run = runner(*prepare(instance, root))
    yield {"peak_kib": str(peak_kib(run))}, UNTIMED_SECONDS


def determinize_memory_steps(path: Path) -> Steps:
    automaton = trimmed(path)
    yield {"peak_kib": str(peak_kib(lambda: nfa.determinize(automaton)))}, UNTIMED_SECONDS


def call_costs() -> list[Row]:
    """Nanoseconds for each call on an automaton with no states: a bound on the binding's cost."""
    scope = {"nfa": nfa, "a": nfa.Nfa(), "alphabet": alphabets.OnTheFlyAlphabet()}
    calls = (
        "a.num_of_states()",
        "a.trim()",
        "a.is_lang_empty()",
        "nfa.Nfa()",
        "nfa.intersection(a, a)",
        "nfa.complement(a, alphabet)",
        "nfa.is_included(a, a)",
    )
    number = 5000
    best = (min(timeit.repeat(c, globals=scope, number=number, repeat=REPEATS)) for c in calls)
    return [{"call": c, "ns": f"{s / number * 1e9:.0f}"} for c, s in zip(calls, best, strict=True)]
