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

The libraries take turns on each equation. Both build every noodle, from automata that are
already loaded, on one thread. Every equation must have as many noodles on both sides, and some of
libmata's are looked up among mata's by the languages of their pieces.

Doubt goes to libmata: it is charged processor time, less the cost of wrapping its results for
Python, and mata is charged elapsed time.
"""

import argparse
import subprocess
import sys
import tempfile
import timeit
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from statistics import geometric_mean
from time import process_time
from typing import Any

from libmata.nfa import nfa, strings

from harness import best_of

REPOSITORY = Path(__file__).resolve().parents[1]
INSTANCES = Path("z3-noodler/automatark/intersection")
OUR_SIDE = "cargo run --quiet --release --package mata-benches --example noodles"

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
    checked: int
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


class Comparison:
    def __init__(self, our_side: "subprocess.Popen[str]", folder: Path, check: int) -> None:
        self.our_side, self.folder, self.check = our_side, folder, check
        # The binding makes one Python automaton for each piece of each noodle.
        self.wrapping = min(timeit.repeat(nfa.Nfa, timer=process_time, number=10_000)) / 10_000

    def run(self, automata: list[Automaton]) -> Result:
        *left, right = (automaton.to_libmata() for automaton in automata)
        seconds, noodles = best_of(lambda: libmata_noodles(left, right))
        seconds -= self.wrapping * len(noodles) * len(left)
        sample = spread(noodles, self.check)
        pieces = [Automaton.of_libmata(piece) for noodle in sample for piece in noodle]
        ours, count, matched = self.ask([pieces, automata])
        agrees = (int(count), int(matched)) == (len(noodles), len(sample))
        return Result(len(noodles), len(sample), agrees, float(ours), seconds)

    def ask(self, files: Iterable[list[Automaton]]) -> list[str]:
        assert self.our_side.stdin and self.our_side.stdout
        paths = []
        for number, automata in enumerate(files):
            paths.append(self.folder / f"{number}.mata")
            paths[-1].write_text("".join(automaton.to_text() for automaton in automata))
        print(*paths, sep="\t", file=self.our_side.stdin, flush=True)
        answer: str = self.our_side.stdout.readline()
        return answer.split() or sys.exit("mata gave no answer")


def report(families: dict[str, list[Result]]) -> None:
    print("family    equations  noodles  checked  libmata_ms  mata_ms   total  geomean   least")
    everything = [result for results in families.values() for result in results]
    for family, results in [*families.items(), ("all", everything)]:
        theirs, ours = sum(r.theirs for r in results), sum(r.ours for r in results)
        ratios = [r.theirs / r.ours for r in results]
        print(
            f"{family:9}{len(results):10}{sum(r.noodles for r in results):9}"
            f"{sum(r.checked for r in results):9}{1000 * theirs:12.1f}{1000 * ours:9.1f}"
            f"{theirs / ours:7.1f}x{geometric_mean(ratios):8.1f}x{min(ratios):7.1f}x"
        )


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add = parser.add_argument
    add("root", type=Path, help="the folder that holds z3-noodler")
    add("--instances", type=int, default=200, help="how many to draw; default: %(default)s")
    add("--max-size", type=float, default=5e6, help="skip larger equations; default: %(default)g")
    add("--check", type=int, default=3, help="noodles an equation to compare; default: %(default)s")
    options = parser.parse_args()

    families = defaultdict(list)
    pipe = subprocess.PIPE
    with (
        tempfile.TemporaryDirectory() as folder,
        subprocess.Popen(
            OUR_SIDE.split(), cwd=REPOSITORY, stdin=pipe, stdout=pipe, text=True
        ) as ours,
    ):
        comparison = Comparison(ours, Path(folder), options.check)
        for family, name, automata in equations(options.root, options.instances, options.max_size):
            families[family].append(result := comparison.run(automata))
            if not result.agrees:
                print(f"{family} of {name}: the noodles differ", file=sys.stderr)
    if not families:
        sys.exit(f"no instance to run in {options.root / INSTANCES}")
    report(families)
    sys.exit(any(not result.agrees for results in families.values() for result in results))


if __name__ == "__main__":
    main()
