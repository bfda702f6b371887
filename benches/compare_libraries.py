#!/usr/bin/env python3
"""Runs a sample of the suite on other libraries, and prints how many times as fast mata is."""

import argparse
import statistics
import subprocess
import sys
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path

import libmata_driver
import mata_driver
import tables
from drivers import Settings
from harness import UNTIMED_SECONDS, run_command, run_fresh
from libraries import in_python
from report.markdown import table
from tables import Row, has

BRICS = Path(__file__).resolve().parent / "libraries" / "Brics.java"
# Brics repeats a program for a second before it answers.
WARM_UP_SECONDS = 1.0


def exported(instance: Row, settings: Settings) -> str:
    """The automata of an instance over their minterms, and then its instructions."""
    with libmata_driver.prepared(instance, settings.root) as (program, paths):
        command = [str(settings.libmata), "export", *map(str, paths)]
        counts, *automata = subprocess.check_output(command, text=True).splitlines(keepends=True)
    # An automaton that was loaded only for its minterm is left out.
    head = f"{program.num_inputs} {counts.split()[1]}\n"
    return head + "".join(automata[: program.num_inputs]) + program.instructions()


def peers(options: argparse.Namespace) -> dict[str, Callable[[str], Row]]:
    def command(words: list[object], seconds: float) -> Callable[[str], Row]:
        return lambda text: run_command(words, text.encode(), [UNTIMED_SECONDS, seconds])[0]

    def python(name: str) -> Callable[[str], Row]:
        return lambda text: run_fresh(in_python.steps, name, text, options.timeout)[0]

    found = {}
    if options.brics:
        java = ["java", "-Xmx3g", "-Xss256m", "-XX:+UseSerialGC", "-cp", options.brics, BRICS]
        found["Brics"] = command(java, options.timeout + WARM_UP_SECONDS)
    if options.openfst:
        found["OpenFst"] = command([options.openfst.resolve()], options.timeout)
    return found | {name: python(name) for name in in_python.LIBRARIES}


def cell(times: list[tuple[float, float]], count: int) -> str:
    """The geometric mean of the speed-ups, on the instances that the peer solves."""
    if not times:
        return f"none of {count}"
    mean = statistics.geometric_mean(theirs / own for theirs, own in times)
    figure = f"{float(f'{mean:.2g}'):,.{int(mean < 10)}f}\N{MULTIPLICATION SIGN}"
    return figure if len(times) == count else f"{figure}, on {len(times)}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("root", type=Path, help="the folder with suite.tsv")
    add("--libmata", type=Path, required=True, metavar="DRIVER", help="libmata_driver.cc, compiled")
    add("--brics", type=Path, metavar="JAR", help="automaton.jar")
    add("--openfst", type=Path, metavar="DRIVER", help="libraries/openfst.cc, compiled")
    add("--each", type=tables.positive, default=6, metavar="N", help="of a family; default: 6")
    add("--timeout", type=float, default=3.0, metavar="SECONDS", help="default: 3")
    mata_driver.add_option(parser)
    options = parser.parse_args()
    settings = Settings(options.root, options.timeout, libmata=options.libmata.resolve())
    ours = mata_driver.Driver(options.mata_bench)
    suite = tables.read_suite(options.root / "suite.tsv")
    families = defaultdict(list)
    for row in [row for row in suite if has(row, "libmata_ms")] or suite:
        families[row["family"]].append(row)

    others, all_well = peers(options), True
    names = ["libmata", *others]
    lines = []
    total: dict[str, list[tuple[float, float]]] = {name: [] for name in names}
    count = 0
    for family, rows in sorted(families.items()):
        step = max(1, len(rows) // options.each)
        sample = rows[step // 2 :: step][: options.each]
        starts = {name: len(times) for name, times in total.items()}
        for instance in sample:
            own, text = ours.program(instance, settings).row, exported(instance, settings)
            found = {name: run(text) for name, run in others.items()}
            found["libmata"] = libmata_driver.measure(instance, settings).row
            for name, row in found.items():
                if not (has(row, "ops_ms") and has(own, "ops_ms")):
                    continue
                if row["answer"] == own["answer"]:
                    total[name].append((float(row["ops_ms"]), float(own["ops_ms"])))
                else:
                    print(f"{family} {instance['id']}: {name} disagrees", file=sys.stderr)
                    all_well = False
        cells = (cell(total[name][starts[name] :], len(sample)) for name in names)
        lines.append([family, str(len(sample)), *cells])
        count += len(sample)
    lines.append(["all", str(count), *(cell(total[name], count) for name in names)])
    print(table(["family", "instances", *names], lines))
    return int(not (all_well and ours.all_well))


if __name__ == "__main__":
    sys.exit(main())
