"""Audits l7.pcre, and has google-re2 confirm the examples and, on samples, the findings."""

import json
import sys
from collections import Counter

import peer


def main() -> int:
    args = peer.arguments(__doc__).parse_args()
    path = args.corpus / "l7.pcre"
    patterns = {}
    for number, line in enumerate(peer.lines(path), 1):
        body, _, flags = line[1:].rpartition("/")
        patterns[number] = f"(?{flags}){body}"
    rules = {number: peer.compiled(pattern) for number, pattern in patterns.items()}
    mode = ["--search", "--bytes"]
    report = json.loads(peer.run(args.mata, "audit", *mode, "--overlaps", "--json", path).stdout)

    def matches(line: int, text: str) -> bool:
        return bool(rules[line].search(text.encode("latin-1")))

    faults = [
        pair
        for pair in report["overlaps"]
        if "example" not in pair or not all(matches(it, pair["example"]) for it in pair["lines"])
    ]
    for finding in report["findings"]:
        number = finding["line"]
        if "by" in finding:
            draw = ["sample", *mode, "--json", "-n", "50", "--seed", "1", "-e", patterns[number]]
            samples = map(json.loads, peer.run(args.mata, *draw).stdout.splitlines())
            found = [any(matches(it, text) for it in finding["by"]) for text in samples]
            is_right = bool(found) and all(found)
        elif finding["kind"] == "unreadable":
            is_right = rules[number] is None
        else:
            is_right = finding["kind"] == "empty" and not matches(number, "")
        if not is_right:
            faults.append(finding)
    for fault in faults:
        print("not confirmed:", fault)
    kinds = dict(Counter(finding["kind"] for finding in report["findings"]))
    print(f"{report['rules']} rules, {kinds}, {len(report['overlaps'])} overlaps")
    return 1 if faults or not report["complete"] else 0


if __name__ == "__main__":
    sys.exit(main())
