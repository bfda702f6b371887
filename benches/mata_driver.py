"""mata's side of the benchmarks: the calls of `mata-bench`, and the checks of what it prints."""

import argparse
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path

from drivers import UNARY_OPERATIONS, Measured, Settings, is_wrong, program_rows
from harness import UNTIMED_SECONDS, run_command, run_steps
from tables import MISSING, Row, has, number

RELEASE_BUILD = Path(__file__).resolve().parents[1] / "target" / "release" / "mata-bench"
# Where the suite lists no minimal DFA it is often huge, so the check of its size gives up early.
UNLISTED_DFA_STATES = 20_000
# The columns for a least example and counterexample of a MONA program.
LENGTHS = ("example_length", "counterexample_length")


def add_option(parser: argparse.ArgumentParser) -> None:
    def built(text: str) -> Path:
        if not Path(text).is_file():
            raise argparse.ArgumentTypeError(f"no {text}; run: cargo build --release -p mata-bench")
        return Path(text).resolve()

    parser.add_argument(
        "--mata-bench", type=built, default=str(RELEASE_BUILD), metavar="PATH", help="our driver"
    )


def files_of(instance: Row, root: Path) -> list[Path]:
    return [root / name for name in [instance["program"], *instance["inputs"].split()]]


def differs(column: str, listed: str, found: str) -> str:
    return f"{column} is {listed} in the table, and we find {found}"


class Driver:
    """Runs jobs, and holds their results to their tables. It reports what is wrong on stderr."""

    def __init__(self, executable: Path, *, strict: bool = False) -> None:
        self.executable = executable
        # Whether a job that reaches a limit counts as wrong.
        self.strict = strict
        self.all_well = True

    def program(self, instance: Row, settings: Settings) -> Measured:
        name = f"{instance['family']} {instance['id']}"
        # The listed sizes are those of the automata as they are.
        listed = {} if settings.reverse else instance
        arguments = ["run", *files_of(instance, settings.root), "--mode", settings.mode]
        if settings.min_dfa:
            most = sys.maxsize if has(listed, "min_dfa") else UNLISTED_DFA_STATES
            arguments.append(f"--min-dfa={most}")
        if settings.reverse:
            arguments.append("--reverse")
        if settings.shuffle is not None:
            arguments.append(f"--shuffle={settings.shuffle}")
        cells = self._run(name, arguments, [UNTIMED_SECONDS, settings.timeout, UNTIMED_SECONDS])
        row, operations = program_rows(instance, cells, cells["status"])

        if is_wrong(instance, row):
            self.complain(name, f"the answer is {row['answer']}, not {instance['expected']}")
        if settings.mode == "eager" and number(row, "states") > number(listed, "states"):
            self.complain(name, f"states is {row['states']}, over {listed['states']}")
        if settings.min_dfa and has(row, "states") and has(listed, "min_dfa"):
            self._expect(name, "min_dfa", row.get("min_dfa", MISSING), listed)
        return Measured(row, operations)

    def unary(
        self, file: Row, operation: str, settings: Settings, *, check_language: bool = False
    ) -> Row:
        name, column = f"{file['file']} {operation}", UNARY_OPERATIONS[operation]
        arguments = ["unary", operation, settings.root / file["file"]]
        arguments += ["--check-language"] if check_language else []
        limits = [UNTIMED_SECONDS, settings.timeout, settings.timeout, UNTIMED_SECONDS]
        row = {"file": file["file"], "operation": operation} | self._run(name, arguments, limits)
        if has(row, "trimmed_states"):
            self._expect(name, "trimmed_states", row["trimmed_states"], file)
        if has(row, "states"):
            if operation == "reduce":
                if number(row, "states") > number(file, column):
                    self.complain(name, f"{column} is {row['states']}, over {file[column]}")
            # libmata's minimal DFA of the empty language has one state, and mata's has none.
            elif operation == "determinize" or row["trimmed_states"] != "0":
                self._expect(name, column, row["states"], file)
        return row

    def hard(self, file: Row, root: Path, timeout: float, *options: str) -> Row:
        arguments = ["hard", root / file["file"], *options]
        row = file | self._run(file["file"], arguments, [UNTIMED_SECONDS, timeout])
        # The published size may count a sink.
        if has(row, "states") and number(row, "states") + 1 != number(file, "published_states"):
            self._expect(file["file"], "published_states", row["states"], file)
        return row

    def regex(self, pattern: str, timeout: float) -> Row:
        limits = [UNTIMED_SECONDS, timeout]
        return self._run(ascii(pattern[:40]), ["regex"], limits, pattern.encode("latin-1"))

    def solve(
        self, problems: Sequence[Row], root: Path, timeout: float, *, per_process: int = 1
    ) -> Iterator[Row]:
        """A row for each problem. After a problem that ends its process, a new process goes on."""
        start = 0
        while batch := problems[start : start + per_process]:
            command = [self.executable, "solve", *(root / it["file"] for it in batch)]
            lines, ending = run_steps(command, b"", [timeout] * len(batch))
            for problem, cells in zip(batch, lines, strict=False):
                self._check_solution(problem, cells)
                yield problem | {"status": "ok"} | cells
            start += len(lines)
            if ending != "ok":
                self._note(problems[start]["file"], ending)
                yield problems[start] | {"status": ending}
                start += 1

    def _check_solution(self, problem: Row, cells: Row) -> None:
        if problem["expected"] == "?":
            return
        self._expect(problem["file"], "expected", cells["answer"], problem)
        # Here `-` says that there is no such example, and an empty cell that its length is unknown.
        for column in LENGTHS:
            listed, found = problem.get(column, MISSING), cells.get(column, MISSING)
            if listed not in ("", found):
                self.complain(problem["file"], differs(column, listed, found))

    def program_memory(self, instance: Row, root: Path) -> Row:
        arguments = ["memory", "program", *files_of(instance, root)]
        return self._run(instance["id"], arguments, [UNTIMED_SECONDS])

    def determinization_memory(self, path: Path) -> Row:
        return self._run(str(path), ["memory", "determinize", path], [UNTIMED_SECONDS])

    def growth(self, operation: str, shape: str, transitions: int) -> Row:
        job = {"operation": operation, "shape": shape, "transitions": str(transitions)}
        return job | self._run(operation, ["growth", *job.values()], [UNTIMED_SECONDS])

    def _run(
        self, name: str, arguments: Sequence[object], limits: Sequence[float], text: bytes = b""
    ) -> Row:
        cells, ending = run_command([self.executable, *arguments], text, limits)
        self._note(name, ending)
        return {"status": ending} | cells

    def _note(self, name: str, ending: str) -> None:
        if ending != "ok":
            print(f"{name}: {ending}", file=sys.stderr)
            self.all_well &= ending != "error" and not self.strict

    def _expect(self, name: str, column: str, found: str, listed: Row) -> None:
        if has(listed, column) and found != listed[column]:
            self.complain(name, differs(column, listed[column], found))

    def complain(self, name: str, message: str) -> None:
        print(f"{name}: {message}", file=sys.stderr)
        self.all_well = False
