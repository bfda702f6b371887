"""Audits a list of filter rules on a local Dask cluster.

    pip install 'mata-rs[dask]'
    python dask_audit.py RULES [--workers N] [--timeout SECONDS]

Each task compiles the whole list, and reports on its share of the lines. The tasks get the text
and need no file, so the same code runs on many machines: hand `audit` a client of that cluster.
"""

import argparse
from pathlib import Path

from distributed import Client, LocalCluster

import mata


def audit_share(rules: list[str], lines: range, timeout: float) -> list[mata.Finding]:
    return mata.audit(rules, search=True, lines=lines, threads=1, rule_timeout=timeout).findings


def audit(client: Client, rules: list[str], timeout: float) -> list[mata.Finding]:
    """The findings about the lines of a list, from one task for each thread of the cluster."""
    count = sum(client.nthreads().values())
    # Hard rules tend to stand together, so the lines are dealt out in turn.
    shares = [range(first, len(rules) + 1, count) for first in range(1, count + 1)]
    parts = client.gather([client.submit(audit_share, rules, lines, timeout) for lines in shares])
    return sorted((finding for part in parts for finding in part), key=lambda it: it.line)


def main() -> None:
    parser = argparse.ArgumentParser(description="Audits filter rules on a local Dask cluster.")
    parser.add_argument("rules", type=Path, help="one pattern a line, plain or /pattern/flags")
    parser.add_argument("--workers", type=int, default=2)
    parser.add_argument("--timeout", type=float, default=10.0, metavar="SECONDS")
    options = parser.parse_args()
    try:
        rules = options.rules.read_text(encoding="utf-8").split("\n")
    except (OSError, UnicodeError) as error:
        parser.error(f"cannot read {options.rules} as UTF-8: {error}")
    # Dask serves HTTP even with no dashboard, so that too gets a free port on the loopback.
    loopback = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    cluster = LocalCluster(
        n_workers=options.workers,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs=loopback,
    )
    with cluster, Client(cluster) as client:
        for finding in audit(client, rules, options.timeout):
            print(f"{options.rules.name}:{finding.line}: {finding.message}")


if __name__ == "__main__":
    main()
