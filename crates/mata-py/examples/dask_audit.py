"""Audits a list of filter rules on a local Dask cluster.

    pip install './crates/mata-py[dask]'
    python dask_audit.py RULES [--workers N] [--timeout SECONDS]

For many machines, hand `mata.distributed.audit` a client of that cluster.
"""

import argparse
from pathlib import Path

from distributed import Client, LocalCluster

import mata.distributed


def local_cluster(workers: int) -> LocalCluster:
    # Dask serves HTTP even with no dashboard, so that too gets a free port on the loopback.
    loopback = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    return LocalCluster(
        n_workers=workers,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs=loopback,
    )


def main() -> None:
    parser = argparse.ArgumentParser(description="Audits filter rules on a local Dask cluster.")
    parser.add_argument("rules", type=Path, help="one pattern a line, plain or /pattern/flags")
    parser.add_argument("--workers", type=int, default=2)
    parser.add_argument("--timeout", type=float, default=10.0, metavar="SECONDS")
    options = parser.parse_args()
    if not options.rules.is_file():
        parser.error(f"there is no file {options.rules}")
    with local_cluster(options.workers) as cluster, Client(cluster) as client:
        report = mata.distributed.audit(
            client, options.rules, search=True, rule_timeout=options.timeout
        )
    for finding in report.findings:
        print(f"{options.rules.name}:{finding.line}: {finding.message}")


if __name__ == "__main__":
    main()
