"""Random automata, and a naive oracle for their words."""

import itertools
import os
import random
import signal
import subprocess
import sys
import threading
from contextlib import contextmanager
from pathlib import Path

from mata import EPSILON, Language, Nfa

PACKAGE = Path(__file__).parents[1]
ROOT = PACKAGE.parents[1]
FIXTURES = PACKAGE / "tests" / "fixtures"
MAX_LENGTH = 4
WORDS = [w for n in range(MAX_LENGTH + 1) for w in itertools.product((0, 1), repeat=n)]

BITS = "@NFA-bits\n%Initial p\n%Final q\np a & !b q\nq b q\n"
NAMES = "@NFA-explicit\n%Initial idle\n%Final idle\nidle send busy\nbusy ack idle\n"


def random_parts(seed, symbols=(0, 1, EPSILON)):
    """The triples, initial states and final states of a small automaton."""
    rng = random.Random(seed)
    states = range(rng.randint(1, 5))
    count = rng.randint(1, 10)
    triples = [(rng.choice(states), rng.choice(symbols), rng.choice(states)) for _ in range(count)]
    return triples, sorted({0, rng.choice(states)}), sorted(set(rng.choices(states, k=2)))


def random_nfa(seed):
    return Nfa(*random_parts(seed))


def words_of(nfa):
    """The accepted ones among WORDS, found without the library's algorithms."""
    triples = list(nfa.transitions())
    seen = {(state, ()) for state in nfa.initial}
    pending = list(seen)
    while pending:
        state, word = pending.pop()
        for source, symbol, target in triples:
            step = (target, word if symbol >= nfa.first_epsilon else (*word, symbol))
            if source == state and len(step[1]) <= MAX_LENGTH and step not in seen:
                seen.add(step)
                pending.append(step)
    return {word for state, word in seen if state in nfa.finals}


def regex(pattern, **options):
    return Language.from_regex(pattern, **options)


def code_points(pattern):
    return regex(pattern).to_code_points()


def exploding():
    """A small automaton whose deterministic one has 2**61 states."""
    return code_points("[xy]*x[xy]{60}")


@contextmanager
def ctrl_c_soon():
    """The timer gets to send its signal only if the operation has released the GIL."""
    timer = threading.Timer(0.1, os.kill, (os.getpid(), signal.SIGINT))
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        timer.start()
        yield
    finally:
        timer.join()
        signal.signal(signal.SIGINT, before)


def python(*arguments, **options):
    """The output of this interpreter, which has to succeed."""
    command = [sys.executable, *map(str, arguments)]
    done = subprocess.run(
        command, capture_output=True, text=True, timeout=600, check=False, **options
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout
