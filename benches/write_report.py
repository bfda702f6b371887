#!/usr/bin/env python3
"""Writes report.md and its plots into a folder of results, as compare.py does when it ends.

A folder with the output of run.py in mata-eager.tsv and libmata-eager.tsv will do.
"""

import argparse
from pathlib import Path

import tables
from report import write_report


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    folder = parser.parse_args().folder
    try:
        write_report(folder)
    except (OSError, tables.TableError) as error:
        parser.error(str(error))
    print(folder / "report.md")


if __name__ == "__main__":
    main()
