#!/usr/bin/env python3
"""Compares mata with its peers, and writes the tables, a report and plots into a folder.

They take turns in small batches, with a fresh process for each job, and one process works at a
time. Run the same command again to resume; remove a part's files to measure it anew.
"""

import argparse
import sys
from pathlib import Path
from time import perf_counter

import mata_driver
import tables
from comparison import Comparison
from measurement import Measurement
from problems import Problems
from report import write_report

SUITE_PARTS = ("eager", "lazy", "unary", "regex", "memory", "growth", "reduce", "hard")
PROBLEM_PARTS = ("minimize", "strings", "equations", "mona", "arithmetic")
PARTS: dict[str, type[Measurement]] = {
    **dict.fromkeys(SUITE_PARTS, Comparison),
    **dict.fromkeys(PROBLEM_PARTS, Problems),
}


def part_names(text: str) -> list[str]:
    if unknown := set(text.split(",")) - set(PARTS):
        raise argparse.ArgumentTypeError(f"no part is called {', '.join(sorted(unknown))}")
    return text.split(",")


def argument_parser() -> argparse.ArgumentParser:
    parts = "".join(f"\n  {part:12}{getattr(it, part).__doc__}" for part, it in PARTS.items())
    parser = argparse.ArgumentParser(
        description=__doc__,
        epilog=f"parts:{parts}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("root", type=Path, help="the folder with suite.tsv, unary.tsv and patterns.re2")
    add("out", type=Path, help="the folder for the results")
    add("--libmata", type=Path, metavar="DRIVER", help="libmata_driver.cc, compiled")
    add("--parts", type=part_names, metavar="P,Q", help="default: all that have their tables")
    add(
        "--problems",
        type=Path,
        metavar="DIR",
        help="the folder with the tables of the last five parts, such as hard.tsv and lia.tsv",
    )
    add("--runs", type=tables.positive, default=3, metavar="N", help="default: 3")
    tables.add_selection(parser)
    add("--timeout", type=float, default=10.0, metavar="SECONDS", help="default: 10")
    add("--reduce-every", type=tables.positive, default=1, metavar="N", help="default: 1")
    add(
        "--short-timeout",
        type=float,
        default=1.0,
        metavar="SECONDS",
        help="for regex and reduce; default: 1",
    )
    mata_driver.add_option(parser)
    return parser


def measure(options: argparse.Namespace) -> bool:
    """Runs the parts, and says whether all results were right."""
    all_well = True
    for run in range(1, options.runs + 1):
        for part in options.parts:
            start, measurement = perf_counter(), PARTS[part](options, run)
            getattr(measurement, part)()
            all_well &= measurement.ours.all_well
            print(f"run {run}, {part}: done in {perf_counter() - start:.0f} s", file=sys.stderr)
    return all_well


def main() -> int:
    parser = argument_parser()
    options = parser.parse_args()
    if not (options.root / "suite.tsv").is_file():
        parser.error(f"no suite.tsv in {options.root}; benches/make_suite.py writes one")
    options.parts = options.parts or list(PARTS if options.problems else SUITE_PARTS)
    if not options.problems and (needy := set(options.parts) & set(PROBLEM_PARTS)):
        parser.error(f"{', '.join(sorted(needy))}: give the folder of the tables with --problems")
    if needy := set(options.parts) & set(SUITE_PARTS) - {"lazy", "growth", "hard"}:
        if not (options.libmata and options.libmata.is_file()):
            parser.error(f"{', '.join(sorted(needy))}: give the compiled driver with --libmata")
        options.libmata = options.libmata.resolve()
    try:
        all_well = measure(options)
        write_report(options.out)
    except (OSError, ImportError, tables.TableError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("interrupted; the same command resumes", file=sys.stderr)
        return 130
    print(options.out / "report.md")
    return 0 if all_well else 1


if __name__ == "__main__":
    sys.exit(main())
