#!/usr/bin/env python3
"""Compares mata with libmata, and writes the tables, a report and plots into a folder.

The libraries take turns in small batches, and one process works at a time. Run the same command
again to resume; remove a part's files to measure it anew.
"""

import argparse
import subprocess
import sys
from pathlib import Path
from time import perf_counter

import tables
from comparison import Comparison
from harness import Worker

PARTS = ("eager", "lazy", "unary", "regex", "memory", "calls", "growth", "reduce", "hard")
RELEASE_BUILD = Path(__file__).resolve().parents[1] / "target" / "release" / "mata-bench"


def part_names(text: str) -> list[str]:
    if unknown := set(text.split(",")) - set(PARTS):
        raise argparse.ArgumentTypeError(f"no part is called {', '.join(sorted(unknown))}")
    return text.split(",")


def argument_parser() -> argparse.ArgumentParser:
    parts = "".join(f"\n  {part:8}{getattr(Comparison, part).__doc__}" for part in PARTS)
    parser = argparse.ArgumentParser(
        description=__doc__,
        epilog=f"parts:{parts}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("root", type=Path, help="the folder with suite.tsv, unary.tsv and patterns.re2")
    add("out", type=Path, help="the folder for the results")
    add("--parts", type=part_names, default=PARTS, metavar="P,Q", help="default: all, in order")
    tables.add_selection(parser)
    add("--timeout", type=float, default=10.0, metavar="SECONDS", help="default: 10")
    add("--reduce-every", type=tables.positive, default=20, metavar="N", help="default: 20")
    add(
        "--short-timeout",
        type=float,
        default=1.0,
        metavar="SECONDS",
        help="for regex and reduce; default: 1",
    )
    add("--mata-bench", type=Path, default=RELEASE_BUILD, metavar="PATH", help="our runner")
    return parser


def main() -> int:
    parser = argument_parser()
    options = parser.parse_args()
    options.mata_bench = options.mata_bench.resolve()
    if not options.mata_bench.is_file():
        parser.error(f"no {options.mata_bench}; run: cargo build --release -p mata-bench")
    if not (options.root / "suite.tsv").is_file():
        parser.error(f"no suite.tsv in {options.root}; benches/make_suite.py writes one")
    try:
        with Worker() as worker:
            comparison = Comparison(options, worker)
            options.out.mkdir(parents=True, exist_ok=True)
            for part in options.parts:
                start = perf_counter()
                getattr(comparison, part)()
                worker.stop()
                print(f"{part}: done in {perf_counter() - start:.0f} s", file=sys.stderr)
        with (options.out / "report.md").open("wb") as report:
            subprocess.run([options.mata_bench, "report", options.out], stdout=report, check=True)
    except (OSError, tables.TableError, subprocess.CalledProcessError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("interrupted; the same command resumes", file=sys.stderr)
        return 130
    print(options.out / "report.md")
    return 0 if comparison.all_well else 1


if __name__ == "__main__":
    sys.exit(main())
