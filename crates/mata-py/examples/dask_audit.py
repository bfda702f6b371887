"""Audits a list of filter rules on a local Dask cluster.

    pip install 'mata-rs[dask]'
    python dask_audit.py RULES [--workers N] [--timeout SECONDS]

Each rule is one task. Languages are pickled on their way to the workers, so the same code runs
on a cluster of many machines: hand `audit` a client of that cluster.
"""

import argparse
from pathlib import Path

from distributed import Client, LocalCluster

import mata
from mata import Language


def judge(line: int, rules: dict[int, Language], timeout: float) -> str | None:
    """What is wrong with the rule at `line`, if anything. Each question may take `timeout`."""
    rule = rules[line]
    if rule.is_empty():
        return "matches nothing"
    try:
        for other, language in rules.items():
            if other == line or not rule.is_subset(language, timeout=timeout):
                continue
            if not language.is_subset(rule, timeout=timeout):
                return f"is covered by line {other}"
            if other < line:
                return f"duplicates line {other}"
    except mata.LimitError as error:
        return f"is undecided: {error}"
    return None


def audit(client: Client, path: Path, timeout: float) -> dict[int, str]:
    """The finding about each line that has one."""
    rules, findings = {}, {}
    for rule in mata.read_rules(path):
        try:
            rules[rule.line] = rule.compile(search=True, timeout=timeout)
        except mata.MataError as error:
            findings[rule.line] = f"cannot be read: {str(error).splitlines()[0]}"
    # One copy of the rules goes to each worker, not one with each task.
    [shared] = client.scatter([rules], broadcast=True)
    verdicts = client.gather([client.submit(judge, line, shared, timeout) for line in rules])
    findings.update((line, text) for line, text in zip(rules, verdicts, strict=True) if text)
    return dict(sorted(findings.items()))


def main() -> None:
    parser = argparse.ArgumentParser(description="Audits filter rules on a local Dask cluster.")
    parser.add_argument("rules", type=Path, help="one pattern a line, plain or /pattern/flags")
    parser.add_argument("--workers", type=int, default=2)
    parser.add_argument("--timeout", type=float, default=10.0, metavar="SECONDS")
    options = parser.parse_args()
    if not options.rules.is_file():
        parser.error(f"{options.rules} is not a file")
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
        for line, finding in audit(client, options.rules, options.timeout).items():
            print(f"{options.rules.name}:{line}: {finding}")


if __name__ == "__main__":
    main()
