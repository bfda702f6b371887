"""Seeded incremental scripts: z3 and cvc5 have to confirm mata's answers and unsatisfiable cores.

The peers get each check as a script without scopes, so their own handling of scopes plays no part.
A check on which one of the two differs from mata, and the other agrees, is counted apart.
"""

import argparse
import collections
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from peers import ANSWERS, PEERS
from random_scripts import HEAD
from session import CORE, OPTIONS, THEORIES, Check, Session
from worker import GRACE_SECONDS, Worker

MARK = "end of response"
MEMBER = r"\(not \w+\)|\w+"


class Judge:
    """Counts outcomes. Its methods yield what is wrong."""

    def __init__(self, args: argparse.Namespace) -> None:
        self.args, self.worker = args, Worker()
        self.counts: collections.Counter[str] = collections.Counter()

    def session(self, session: Session, label: str) -> Iterator[str]:
        seconds = self.args.mata_timeout
        script = OPTIONS + HEAD + "".join(f'(echo "{MARK}")\n{it}\n' for it in session.commands)
        try:
            run = subprocess.run(
                [self.args.mata, "solve", "--timeout", str(seconds)],
                input=script,
                capture_output=True,
                text=True,
                check=False,
                timeout=(seconds + GRACE_SECONDS) * (2 * len(session.checks) + 1),
            )
        except subprocess.TimeoutExpired:
            yield "mata overran its limit"
            return
        head, *responses = (" ".join(it.split()) for it in re.split(f'"?{MARK}"?', run.stdout))
        # The status is 2 after asking for a core where there is none, and 3 after a limit.
        if run.returncode not in (0, 2, 3) or len(responses) != len(session.commands):
            yield f"status {run.returncode} after {len(responses)} commands: {run.stderr}"
            return
        if "error" in head:
            yield f"the first commands got {head}"
        for command, response in zip(session.commands, responses, strict=True):
            if response and not command.startswith(("(check-sat", "(get-")):
                yield f"{command} got {response}"
        for number, check in enumerate(session.checks, 1):
            place = f"check {number}"
            for fault in self.check(check, responses[check.position :], f"{label}, {place}"):
                yield f"{place}: {fault}"
        if "unknown" in responses and run.stderr:
            print(f"{label}: {run.stderr.strip()}")

    def check(self, check: Check, responses: list[str], label: str) -> Iterator[str]:
        ours = responses[0]
        if ours not in (*ANSWERS, "unknown"):
            yield f"the answer is {ours!r}"
            return
        self.counts[f"mata {ours}"] += 1
        if ours == "unknown":
            print(f"{label}: mata unknown, {self.ask(check.script())}")
            return
        yield from self.compare("answer", ours, check.script(), label)
        for question, response in zip(check.questions, responses[1:], strict=False):
            if response == "unsupported":
                self.counts[f"{question} unsupported"] += 1
            elif ours == "unsat":
                faults = self.core(check, question, response, label)
                yield from (f"{question} got {response}: {it}" for it in faults)
            elif not response.startswith("(error"):
                yield f"{question} got {response} after sat"

    def core(self, check: Check, question: str, response: str, label: str) -> Iterator[str]:
        """A core is held to all the assumptions, and a list of those to all the assertions."""
        if not re.fullmatch(rf"\(( ?({MEMBER})(?!\w))* ?\)", response):
            yield "not a list of names and literals"
            return
        members = set(re.findall(MEMBER, response[1:-1]))
        if strangers := members - {*check.named, *check.assumptions}:
            yield f"neither in scope nor assumed: {sorted(strangers)}"
            return
        candidates = set(check.named if question == CORE else check.assumptions)
        # z3 answers both questions with one list.
        if members - candidates:
            self.counts[f"{question} mixes names and assumptions"] += 1
        yield from self.compare(question, "unsat", check.script(candidates - members), label)

    def compare(self, subject: str, ours: str, script: str, label: str) -> Iterator[str]:
        theirs = self.ask(script)
        answers = set(theirs.values()) & set(ANSWERS)
        if all(it.startswith("(error") for it in theirs.values()):
            yield f"both peers refuse the script: {theirs}"
        elif len(answers) > 1:
            self.counts["the peers disagree"] += 1
            print(f"{label}: {subject}, mata {ours}, {theirs}\n{script}")
        elif answers - {ours}:
            yield f"mata {ours}, {theirs}"
        else:
            self.counts[f"{subject} {'confirmed' if answers else 'not confirmed'}"] += 1

    def ask(self, script: str) -> dict[str, str]:
        return {peer: self.worker.ask(peer, script, self.args.timeout)[0] for peer in PEERS}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--mata", type=Path, default=Path("target/release/mata"))
    parser.add_argument("--theory", choices=THEORIES, default="arithmetic")
    parser.add_argument("--rounds", type=int, default=200)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--timeout", type=float, default=0.5, help="seconds for a peer")
    parser.add_argument("--mata-timeout", type=float, default=2, help="seconds for a command")
    parser.add_argument("--show", action="store_true", help="only print the script of --seed")
    args = parser.parse_args()
    if args.show:
        print(Session(args.seed, args.theory).script())
        return 0
    judge = Judge(args)
    for seed in range(args.seed, args.seed + args.rounds):
        session = Session(seed, args.theory)
        if faults := list(judge.session(session, f"seed {seed}")):
            judge.counts["different"] += 1
            print(*(f"seed {seed}, {it}" for it in faults), session.script(), sep="\n", flush=True)
    print(dict(sorted(judge.counts.items())))
    return int(judge.counts["different"] > 0)


if __name__ == "__main__":
    sys.exit(main())
