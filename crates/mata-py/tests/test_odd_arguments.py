"""Calls every method with seeded odd arguments: it may raise, but never panic or abort."""

import inspect
import itertools
import random
from collections.abc import Iterator
from contextlib import suppress
from functools import cache

import pytest

import mata
from mata import ANY, EPSILON, Alphabet, Language, Nfa, Segmentation, SymbolNames, Transducer
from support import BITS, NAMES, random_nfa, regex

NUMBERS = [0, 1, 2, 31, -1, 2**31 - 1, 2**31, ANY, EPSILON, 2**63, 2**64 - 1, 2**64]
WORDS = ["", "ab", "\ud800", b"\xff", [], [0, 1], [EPSILON], [ANY], [2**31 - 1], [[0], [1]]]
OTHERS = [None, float("nan"), 1e300, {0: EPSILON}, [(0, 0, 0)], [{"a": 1}], [range(2**32)]]


@cache
def nfas():
    silent = Nfa([(0, 0, 1), (1, EPSILON, 0)], [0], [1])
    silent.first_epsilon = 0
    wide = Nfa([(0, range(2**32), 0), (0, ANY, 1)], [0], [1])
    return [Nfa(), Nfa(num_states=2), random_nfa(1), random_nfa(5), silent, wide]


@cache
def languages():
    texts = [regex(""), regex("[^a]*"), regex(b"."), regex(r"a\bb")]
    return [*texts, *map(Language.from_mata, (BITS, NAMES)), *map(Language, nfas())]


@cache
def transducers():
    identities = [Transducer.identity(random_nfa(5), num_tapes=tapes) for tapes in (1, 2, 31)]
    return [Transducer([], [], []), Transducer([(0, (ANY, ANY), 0)], [0], [0]), *identities]


RECEIVERS = {
    Nfa: nfas,
    Language: languages,
    mata.Pattern: lambda: [mata.Pattern(it) for it in ("", "a{9999999}", b".", r"a\bb")],
    Transducer: transducers,
    Alphabet: lambda: [Alphabet(), Alphabet(range(2**32))],
    SymbolNames: lambda: [SymbolNames("ab")],
    Segmentation: lambda: [Segmentation(Nfa(), []), Segmentation(Nfa.single_word("a#"), "#")],
    mata.Simulation: lambda: [nfa.simulation() for nfa in nfas()],
    mata.StableCase: lambda: list(mata.stabilize([Nfa.empty_word()], [], measured=[0])),
    mata.Noodle: lambda: list(mata.noodlify([Nfa.empty_word()], [])),
}
PLAUSIBLE = {
    "other": lambda kind: RECEIVERS[kind](),
    **dict.fromkeys(("nfa", "language"), lambda _: nfas()),
    "pattern": lambda _: nfas() + WORDS,
    "languages": lambda _: [[], languages()[:4], languages()[4:]],
}


@pytest.mark.parametrize("kind", RECEIVERS, ids=lambda kind: kind.__name__)
@pytest.mark.filterwarnings("ignore::mata.ParseWarning")
def test_no_call_panics(kind, little_memory, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    rng, returned = random.Random(0), 0
    names = [name for name in dir(kind) if name[0] != "_" and callable(getattr(kind, name))]
    for name, _ in itertools.product(names, range(40)):
        receiver = rng.choice(RECEIVERS[kind]())
        method = getattr(receiver.copy() if kind is Nfa else receiver, name)
        arguments = {}
        for it in inspect.signature(method).parameters.values():
            if it.kind is it.VAR_KEYWORD:
                arguments |= {"timeout": 0.005} if it.name == "limits" else {}
            elif it.name in PLAUSIBLE:
                arguments[it.name] = rng.choice(PLAUSIBLE[it.name](kind))
            elif it.default is it.empty or rng.random() < 0.3:
                arguments[it.name] = rng.choice(NUMBERS + WORDS + OTHERS)
        # A panic is a BaseException, and so gets through.
        with suppress(mata.MataError, TypeError, ValueError, OverflowError, IndexError, OSError):
            result = method(**arguments)
            if isinstance(result, Iterator):
                next(result, None)
            repr(result)
            returned += 1
    assert returned >= len(names)
