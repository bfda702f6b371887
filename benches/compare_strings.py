#!/usr/bin/env python3
"""Times composition, images and noodles beside libmata's C++, pynini and foma.

The libraries take turns on each job, each in a fresh process and on one thread. A speed-up is the
median over the runs of the ratio of totals, on the jobs that the peer finishes. The exit status is
1 if a result differs from a peer's, or if mata yields more noodles than libmata.
"""

import argparse
import subprocess
import sys
from collections import defaultdict
from collections.abc import Callable
from functools import partial
from itertools import chain
from pathlib import Path
from statistics import median

import tables
from harness import run_fresh
from report.markdown import factor, factor_with_range, figure, table
from strings import peers, workloads
from strings.jobs import Job
from tables import Row

REPOSITORY = Path(__file__).resolve().parents[1]
BUILD = "cargo build --quiet --release --package mata-benches --example strings"
OUR_DRIVER = REPOSITORY / "target" / "release" / "examples" / "strings"
TIMEOUT_SECONDS = 5
NOODLES = ("noodles", "through")

Library = Callable[[Job], Row | None]
# For each library that finished a job, its row in each run.
Results = dict[str, list[Row]]


def by_driver(driver: Path, job: Job) -> Row | None:
    command = [str(driver), job.operation]
    try:
        printed = subprocess.check_output(
            command, input=job.to_text(), text=True, timeout=TIMEOUT_SECONDS
        )
    except (subprocess.TimeoutExpired, subprocess.CalledProcessError):
        return None
    return dict(zip(("seconds", "size", "check"), printed.split(), strict=True))


def in_python(peer: Callable[[], peers.Peer], job: Job) -> Row | None:
    if job.operation in NOODLES:
        return None
    row, ending = run_fresh(peers.run, peer, job)
    return row if ending == "ok" else None


def measure(job: Job, libraries: dict[str, Library], runs: int) -> Results:
    results: Results = {name: [] for name in libraries}
    for _ in range(runs):
        for name in list(results):
            if row := libraries[name](job):
                results[name].append(row)
            else:
                del results[name]
    return results


def faults(job: Job, results: Results) -> list[str]:
    if "mata" not in results:
        return ["mata did not finish"]
    ours, found = results["mata"][0], []
    for name, (theirs, *_) in results.items():
        if theirs["check"] != ours["check"]:
            found.append(f"the check is {ours['check']}, and {name}'s is {theirs['check']}")
        if job.operation in NOODLES and int(ours["size"]) > int(theirs["size"]):
            found.append(f"{ours['size']} noodles, and {name} has {theirs['size']}")
    return found


def report(families: dict[str, list[Results]], peer_names: list[str]) -> None:
    rows = [
        [family, peer, f"{len(jobs)} of {len(everything)}", *figures(jobs, peer)]
        for family, everything in families.items()
        for peer in peer_names
        if (jobs := [it for it in everything if peer in it and "mata" in it])
    ]
    header = "family | peer | jobs | peer, ms | mata, ms | speed-up | least | peer's size | mata's"
    print(table(header.split(" | "), rows, labels=2))


def figures(jobs: list[Results], peer: str) -> list[str]:
    def totals(name: str) -> list[float]:
        runs = zip(*(job[name] for job in jobs), strict=True)
        return [1000 * sum(float(row["seconds"]) for row in run) for run in runs]

    def seconds(job: Results, name: str) -> float:
        return median(float(row["seconds"]) for row in job[name])

    ratios = [theirs / ours for theirs, ours in zip(totals(peer), totals("mata"), strict=True)]
    least = min(seconds(job, peer) / seconds(job, "mata") for job in jobs)
    cells = [figure(median(totals(name))) for name in (peer, "mata")]
    cells += [factor_with_range(ratios), factor(least)]
    cells += [str(sum(int(job[name][0]["size"]) for job in jobs)) for name in (peer, "mata")]
    return cells


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add = parser.add_argument
    add("root", type=Path, help="the folder of nfa-bench that holds z3-noodler")
    add("--libmata", type=Path, help="strings/driver.cc, compiled against libmata")
    add("--family", default="", help="only the families whose names have this text")
    add("--instances", type=int, default=8, help="how many to draw; default: %(default)s")
    add("--equations", type=int, default=300, help="random ones; default: %(default)s")
    add("--runs", type=tables.positive, default=3, help="default: %(default)s")
    options = parser.parse_args()
    if not (options.root / workloads.INSTANCES).is_dir():
        sys.exit(f"there is no folder {options.root / workloads.INSTANCES}")

    subprocess.run(BUILD.split(), cwd=REPOSITORY, check=True)
    libraries: dict[str, Library] = {"mata": partial(by_driver, OUR_DRIVER)}
    if options.libmata:
        libraries["libmata"] = partial(by_driver, options.libmata.resolve())
    libraries["pynini"] = partial(in_python, peers.Pynini)
    libraries["foma"] = partial(in_python, peers.Foma)
    jobs = chain(
        workloads.compositions(),
        workloads.images(options.root, options.instances),
        workloads.noodles(options.root, options.instances),
        workloads.random_equations(options.equations),
    )
    families, is_sound = defaultdict(list), True
    for family, job in jobs:
        if options.family in family:
            families[family].append(measure(job, libraries, options.runs))
            for fault in faults(job, families[family][-1]):
                print(f"{family}, job {len(families[family])}: {fault}", file=sys.stderr)
                is_sound = False
    report(families, list(libraries)[1:])
    sys.exit(not is_sound)


if __name__ == "__main__":
    main()
