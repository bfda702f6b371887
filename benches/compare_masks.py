"""Times the example of token masks beside outlines-core, and checks them against each other.

python benches/compare_masks.py VOCAB.json    # of a byte-level tokenizer, such as GPT-2's
"""

import argparse
import json
import runpy
import statistics
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import outlines_core
from outlines_core.json_schema import build_regex_from_schema

from report.markdown import factor, figure, table

EXAMPLE = Path(__file__).parents[1] / "crates/mata-py/examples/token_masks.py"
PERSON = {"name": {"type": "string"}, "age": {"type": "integer"}, "is_active": {"type": "boolean"}}
ORDER = {
    "id": {"type": "string", "format": "uuid"},
    "note": {"type": "string", "maxLength": 30},
    "status": {"enum": ["pending", "shipped", "delivered", "cancelled"]},
    "items": {"type": "array", "items": {"type": "object", "properties": PERSON}},
    "total": {"type": "number"},
}


def of_schema(properties: dict[str, Any]) -> str:
    schema = {"type": "object", "properties": properties, "required": list(properties)}
    # Its \d has the digits of all scripts, and that of RE2 does not.
    return str(build_regex_from_schema(json.dumps(schema))).replace(r"\d", "[0-9]")


REGEXES = {
    "choice": "yes|no|maybe",
    "date": "[0-9]{4}-[0-9]{2}-[0-9]{2}",
    "address": r"((25[0-5]|2[0-4][0-9]|[01]?[0-9][0-9]?)\.){3}(25[0-5]|1?[0-9]?[0-9])",
    "email": r"[a-z0-9._%+-]+@[a-z0-9-]+(\.[a-z0-9-]+)*\.[a-z]{2,6}",
    "any text": r"[^\n]*",
    "200 characters": r"[^\n]{1,200}",
    "letters": r"\p{L}+( \p{L}+)*",
    "small schema": of_schema(PERSON),
    "large schema": of_schema(ORDER),
}


def read_tokens(path: Path) -> list[bytes]:
    """The tokens in the order of their ids, but for the last, which ends a text."""
    visible = [*range(33, 127), *range(161, 173), *range(174, 256)]
    others = sorted(set(range(256)) - set(visible))
    byte_of = {chr(it): it for it in visible} | {chr(256 + n): it for n, it in enumerate(others)}
    ids = json.loads(path.read_text(encoding="utf-8"))
    return [bytes(map(byte_of.__getitem__, token)) for token in sorted(ids, key=ids.get)[:-1]]


def check(guide: Any, index: Any, end: int) -> None:
    """Follows both along random tokens. The peer leaves out some that go past a match and end
    short of the next, such as a space with half of a character, so the example may allow more.
    """
    random = np.random.default_rng(1)
    for _ in range(20):
        ours, theirs = guide.initial, index.get_initial_state()
        for _ in range(60):
            allowed = sorted(set(index.get_allowed_tokens(theirs)) - {end})
            assert guide.masks[ours][allowed].all()
            assert guide.finals[ours] == index.is_final_state(theirs)
            if not allowed:
                break
            token = allowed[random.integers(len(allowed))]
            ours, theirs = guide.advance(ours, token), index.get_next_state(theirs, token)


def seconds(build: Callable[[], Any]) -> float:
    start = time.perf_counter()
    kept = build()
    elapsed = time.perf_counter() - start
    del kept
    return elapsed


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("vocabulary", type=Path)
    parser.add_argument("--runs", type=int, default=5)
    options = parser.parse_args()
    example, tokens = runpy.run_path(str(EXAMPLE)), read_tokens(options.vocabulary)
    ours = example["Vocabulary"](tokens)
    theirs = outlines_core.Vocabulary(len(tokens), {it: [n] for n, it in enumerate(tokens)})
    rows = []
    for name, regex in REGEXES.items():
        builds = partial(example["Guide"], regex, ours), partial(outlines_core.Index, regex, theirs)
        guide = builds[0]()
        check(guide, builds[1](), len(tokens))
        runs = [[seconds(build) for build in builds] for _ in range(options.runs)]
        own, peer = (1000 * statistics.median(times) for times in zip(*runs, strict=True))
        rows.append([name, str(len(guide.finals)), figure(own), figure(peer), factor(peer / own)])
    print(table(["regex", "states", "mata, ms", "outlines-core, ms", "speed-up"], rows))


if __name__ == "__main__":
    main()
