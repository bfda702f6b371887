"""The parts of the comparison whose peers are not libmata: hard minimization and the solvers."""

import shutil
import subprocess
from importlib import import_module
from pathlib import Path
from time import perf_counter
from types import ModuleType

import tables
from harness import UNTIMED_SECONDS, Steps, milliseconds, run_fresh
from measurement import Measurement, batches, key
from tables import Row, has

COLUMNS = ("family", "id", "answer", "ms")
ANSWERS = ("valid", "sat", "unsat")
# The tables are sampled, since the peers would take hours.
EVERY_RANDOM_AUTOMATON = 20
EVERY_STRING_PROBLEM = 15
MINIMIZE_SECONDS = 120.0
SMT_SECONDS = 2.0
EQUATION_SECONDS = 5.0
# Below this, MONA's time is mostly that of starting.
LEAST_MONA_MS = 50.0


def smt_solvers() -> ModuleType:
    """Imported late, so that only the parts that use z3 and cvc5 need them."""
    return import_module("solver_checks.peers")


def mona_answer(path: Path, timeout: float) -> tuple[str, float]:
    start = perf_counter()
    done = subprocess.run(
        ["mona", "-q", path], capture_output=True, text=True, timeout=timeout, check=True
    )
    seconds = perf_counter() - start
    if "satisfying example" not in done.stdout:
        return "unsat", seconds
    return "sat" if "counter-example" in done.stdout else "valid", seconds


def solver_steps(peer: str, path: Path, timeout: float) -> Steps:
    # A solver may overrun its own limit, and is then killed.
    yield {}, timeout + 1
    if peer == "mona":
        answer, seconds = mona_answer(path, timeout)
    else:
        solvers = smt_solvers()
        output, seconds = solvers.PEERS[peer](solvers.script_of(path), timeout)
        answer = output.partition("\n")[0]
    if answer in ANSWERS and seconds <= timeout:
        yield {"answer": answer, "ms": milliseconds(seconds)}, UNTIMED_SECONDS


class Problems(Measurement):
    def minimize(self) -> None:
        """Minimization of what blows up, beside the published times."""
        table = self._table("hard.tsv")
        random = [row for row in table if row["family"] == "random"]
        chosen = [row for row in table if row not in random] + random[::EVERY_RANDOM_AUTOMATON]
        for (automaton,) in batches(self._pending(chosen, "mata-minimize"), 1):
            published = {"ms": milliseconds(float(automaton["best_seconds"]))}
            self._add("published-minimize", COLUMNS, [automaton | published])
            row = self.ours.hard(automaton, self.options.problems, MINIMIZE_SECONDS)
            self._add("mata-minimize", COLUMNS, [row])

    def strings(self) -> None:
        """SMT-LIB regex problems, beside z3 and cvc5."""
        self._smt("strings", self._table("strings.tsv")[::EVERY_STRING_PROBLEM])

    def equations(self) -> None:
        """The whole theory of strings, beside z3 and cvc5."""
        self._smt("equations", self._table("equations.tsv"), EQUATION_SECONDS)

    def arithmetic(self) -> None:
        """Quantified integer arithmetic, beside z3 and cvc5."""
        self._smt("arithmetic", self._table("lia.tsv"))

    def mona(self) -> None:
        """WS1S, beside MONA."""
        solved = [row for row in self._table("mona.tsv") if row["expected"] != "?"]
        chosen = [row for row in solved if float(row["mona_ms"]) > LEAST_MONA_MS]
        if not shutil.which("mona"):
            raise OSError("the part mona needs the command mona")
        self._solve("mona", chosen, ["mona"], self.options.timeout)

    def _smt(self, part: str, problems: list[Row], timeout: float = SMT_SECONDS) -> None:
        self._solve(part, problems, list(smt_solvers().PEERS), timeout)

    def _solve(self, part: str, problems: list[Row], peers: list[str], timeout: float) -> None:
        given_up = {peer: self._given_up(f"{peer}-{part}", "ms") for peer in peers}
        for batch in batches(self._pending(problems, f"mata-{part}"), 25):
            for peer in peers:
                tried = [it for it in batch if key(it) not in given_up[peer]]
                rows = [self._peer(peer, it, timeout) for it in tried]
                self._add(f"{peer}-{part}", COLUMNS, rows)
            ours = self.ours.solve(batch, self.options.problems, timeout)
            self._add(f"mata-{part}", COLUMNS, list(ours))

    def _peer(self, peer: str, problem: Row, timeout: float) -> Row:
        cells, _ = run_fresh(solver_steps, peer, self.options.problems / problem["file"], timeout)
        if has(cells, "answer") and problem["expected"] not in ("?", cells["answer"]):
            self._complain(problem, peer)
        return problem | cells

    def _table(self, name: str) -> list[Row]:
        """The rows of a table, each in the family that the second folder of its file names."""
        rows = tables.read(self.options.problems / name, ["file"])[:: self.options.every]
        return [it | {"family": Path(it["file"]).parts[:2][-1], "id": it["file"]} for it in rows]
