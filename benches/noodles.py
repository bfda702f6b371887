#!/usr/bin/env python3
"""Times noodlification beside libmata, and checks that both give the same noodles.

The equations are made of the automata A1, ..., An of Z3-Noodler's intersection instances in
nfa-bench. The variables x, y and z range over all words of the instance's symbols.

  split      x y in An
  split3     x y z in An
  contains   x A1 y in An
  chain      A1 ... An-1 x in An

Each automaton on the left is given one initial and one final state. With more, libmata makes a
noodle for each pair of them where mata makes one for all, and the work would not be the same.

The libraries take turns on each equation, each in a fresh process. Both build every noodle, from
automata that are already loaded, on one thread. Every equation must have as many noodles on both
sides, and some of libmata's are looked up among mata's by the languages of their pieces.

Doubt goes to libmata: it is charged processor time, less the cost of wrapping its results for
Python, and mata is charged elapsed time.
"""

import argparse
import subprocess
import sys
import tempfile
import timeit
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from statistics import geometric_mean, median
from time import process_time
from typing import Any

from libmata.nfa import nfa, strings

import tables
from harness import UNTIMED_SECONDS, Steps, best_of, run_fresh

REPOSITORY = Path(__file__).resolve().parents[1]
INSTANCES = Path("z3-noodler/automatark/intersection")
BUILD = "cargo build --quiet --release --package mata-benches --example noodles"
OUR_SIDE = REPOSITORY / "target" / "release" / "examples" / "noodles"

Transition = tuple[int, int, int]


@dataclass
class Automaton:
    initial: list[int] = field(default_factory=list)
    final: list[int] = field(default_factory=list)
    transitions: list[Transition] = field(default_factory=list)

    @staticmethod
    def read(path: Path) -> "Automaton":
        automaton = Automaton()
        for line in path.read_text().splitlines()[1:]:
            key, *values = line.replace("q", "").split()
            if key == "%Initial":
                automaton.initial += map(int, values)
            elif key == "%Final":
                automaton.final += map(int, values)
            else:
                automaton.transitions.append((int(key), int(values[0]), int(values[1])))
        return automaton

    @staticmethod
    def of_libmata(source: Any) -> "Automaton":
        transitions = [(t.source, t.symbol, t.target) for t in source.get_trans_as_sequence()]
        return Automaton(source.initial_states, source.final_states, transitions)

    def to_libmata(self) -> Any:
        result = nfa.Nfa(self.num_states())
        result.make_initial_states(self.initial)
        result.make_final_states(self.final)
        for transition in self.transitions:
            result.add_transition(*transition)
        return result

    def to_text(self) -> str:
        keys = (("%Initial", self.initial), ("%Final", self.final))
        lines = [" ".join([key, *(f"q{state}" for state in states)]) for key, states in keys]
        lines += [f"q{source} {symbol} q{target}" for source, symbol, target in self.transitions]
        return "\n".join(["@NFA-explicit", *lines, ""])

    def num_states(self) -> int:
        ends = (max(source, target) for source, _, target in self.transitions)
        return 1 + max([*self.initial, *self.final, *ends], default=0)

    def with_single_ends(self) -> "Automaton":
        """The nonempty words, from one initial state to one final state."""
        start, end = self.num_states(), self.num_states() + 1
        moves = set(self.transitions)
        moves |= {(start, symbol, q) for p, symbol, q in moves if p in self.initial}
        moves |= {(p, symbol, end) for p, symbol, q in moves if q in self.final}
        return Automaton([start], [end], sorted(moves))


@dataclass
class Result:
    noodles: int
    agrees: bool
    ours: float
    theirs: float


def equations(
    root: Path, count: int, max_size: float
) -> Iterator[tuple[str, str, list[Automaton]]]:
    """The family, instance and automata (the right side last) of evenly spread instances."""
    instances = defaultdict(list)
    for path in sorted((root / INSTANCES).glob("*.mata")):
        instances[path.stem.rpartition("-")[0]].append(path)
    for name in spread(list(instances), count):
        *others, right = automata = [Automaton.read(path) for path in instances[name]]
        symbols = {symbol for automaton in automata for _, symbol, _ in automaton.transitions}
        free = Automaton([0], [0], [(0, symbol, 0) for symbol in sorted(symbols)])
        others = [automaton.with_single_ends() for automaton in others]
        families = {
            "split": [free, free],
            "split3": [free, free, free],
            "contains": [free, *others[:1], free],
            "chain": [*others, free],
        }
        for family, left in families.items():
            if size(left, right) <= max_size:
                yield family, name, [*left, right]


def size(left: list[Automaton], right: Automaton) -> int:
    """A bound on the pieces of an equation, times one on the transitions of each."""
    pieces = right.num_states() * (right.num_states() if len(left) > 2 else 1)
    return pieces * len(right.transitions) * sum(automaton.num_states() for automaton in left)


def spread(items: list[Any], count: int) -> list[Any]:
    count = min(count, len(items))
    return [items[index * len(items) // count] for index in range(count)]


def libmata_noodles(left: list[Any], right: Any) -> tuple[float, list[Any]]:
    copies = [automaton.deepcopy() for automaton in left]
    start = process_time()
    noodles = strings.noodlify_for_equation(copies, right)
    return process_time() - start, noodles


def write(path: Path, automata: list[Automaton]) -> None:
    path.write_text("".join(automaton.to_text() for automaton in automata))


def libmata_steps(automata: list[Automaton], check: int, sample_path: Path) -> Steps:
    """Times libmata, and writes the pieces of `check` of its noodles."""
    *left, right = (automaton.to_libmata() for automaton in automata)
    seconds, noodles = best_of(lambda: libmata_noodles(left, right))
    # The binding makes one Python automaton for each piece of each noodle.
    wrapping = min(timeit.repeat(nfa.Nfa, timer=process_time, number=1000)) / 1000
    seconds -= wrapping * len(noodles) * len(left)
    sample = spread(noodles, check)
    write(sample_path, [Automaton.of_libmata(piece) for noodle in sample for piece in noodle])
    yield {"seconds": str(seconds), "noodles": str(len(noodles))}, UNTIMED_SECONDS


def compare(automata: list[Automaton], check: int, folder: Path) -> Result:
    sample_path, equation_path = folder / "sample.mata", folder / "equation.mata"
    theirs, ending = run_fresh(libmata_steps, automata, check, sample_path)
    if ending != "ok":
        sys.exit(f"libmata gave no answer: {ending}")
    write(equation_path, automata)
    answer = subprocess.check_output([OUR_SIDE, sample_path, equation_path], text=True)
    seconds, count, matched = answer.split()
    noodles = int(theirs["noodles"])
    agrees = (int(count), int(matched)) == (noodles, min(check, noodles))
    return Result(noodles, agrees, float(seconds), float(theirs["seconds"]))


def report(families: dict[str, list[list[Result]]]) -> None:
    """Each equation has a result for each run. Every figure is the median of the runs."""
    print("family    equations  noodles  libmata_ms  mata_ms  geomean   least  total (range)")
    everything = [results for equations in families.values() for results in equations]
    for family, rows in [*families.items(), ("all", everything)]:
        runs = list(zip(*rows, strict=True))
        theirs = [1000 * sum(result.theirs for result in run) for run in runs]
        ours = [1000 * sum(result.ours for result in run) for run in runs]
        totals = [their / our for their, our in zip(theirs, ours, strict=True)]
        ratios = [[result.theirs / result.ours for result in run] for run in runs]
        print(
            f"{family:9}{len(rows):10}{sum(result.noodles for result in runs[0]):9}"
            f"{median(theirs):12.1f}{median(ours):9.1f}"
            f"{median(map(geometric_mean, ratios)):8.1f}x{median(map(min, ratios)):7.1f}x"
            f"{median(totals):7.1f}x ({min(totals):.1f} to {max(totals):.1f})"
        )


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add = parser.add_argument
    add("root", type=Path, help="the folder that holds z3-noodler")
    add("--instances", type=int, default=60, help="how many to draw; default: %(default)s")
    add("--max-size", type=float, default=5e6, help="skip larger equations; default: %(default)g")
    add("--check", type=int, default=3, help="noodles an equation to compare; default: %(default)s")
    add("--runs", type=tables.positive, default=3, help="default: %(default)s")
    options = parser.parse_args()

    subprocess.run(BUILD.split(), cwd=REPOSITORY, check=True)
    families, all_agree = defaultdict(list), True
    with tempfile.TemporaryDirectory() as folder:
        for family, name, automata in equations(options.root, options.instances, options.max_size):
            results = [compare(automata, options.check, Path(folder)) for _ in range(options.runs)]
            families[family].append(results)
            if not all(result.agrees for result in results):
                all_agree = False
                print(f"{family} of {name}: the noodles differ", file=sys.stderr)
    if not families:
        sys.exit(f"no instance to run in {options.root / INSTANCES}")
    report(families)
    sys.exit(not all_agree)


if __name__ == "__main__":
    main()
