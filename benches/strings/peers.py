"""The jobs in pynini, and in foma's C library."""

import ctypes
from collections.abc import Callable, Sequence
from functools import reduce
from typing import Any, Protocol

from harness import UNTIMED_SECONDS, Steps, best_of, timed
from strings.jobs import EPSILON, Automaton, Job


class Peer(Protocol):
    """What the jobs need of a library. An operation may use up its operands."""

    def automaton(self, automaton: Automaton) -> Any: ...
    def rules(self, job: Job) -> list[Any]: ...
    def copy(self, machine: Any) -> Any: ...
    def compose(self, first: Any, second: Any) -> Any: ...
    def reduce(self, machine: Any) -> Any: ...
    def project(self, machine: Any, tape: int) -> Any: ...
    def applier(self, machine: Any) -> Callable[[str], str]: ...
    def num_states(self, machine: Any) -> int: ...
    def minimal_states(self, language: Any) -> int: ...


class Pynini:
    def __init__(self) -> None:
        import pynini

        self.lib = pynini

    def automaton(self, automaton: Automaton) -> Any:
        fst, start = self.lib.Fst(), automaton.num_states()
        fst.add_states(start + 1)
        for source, *labels, target in automaton.edges:
            fst.add_arc(source, self.lib.Arc(max(labels[0], 0), max(labels[-1], 0), 0, target))
        for state in automaton.final:
            fst.set_final(state)
        for state in automaton.initial:
            fst.add_arc(start, self.lib.Arc(0, 0, 0, state))
        fst.set_start(automaton.initial[0] if len(automaton.initial) == 1 else start)
        return fst.connect().arcsort()

    def rules(self, job: Job) -> list[Any]:
        texts = self.automaton(Automaton([0], [0], [(0, it, 0) for it in job.alphabet]))
        pairs = [self.lib.cross(*map(self.lib.escape, rule)) for rule in job.rules]
        return [self.lib.cdrewrite(pair, "", "", texts) for pair in pairs]

    def copy(self, machine: Any) -> Any:
        return machine.copy()

    def compose(self, first: Any, second: Any) -> Any:
        return self.lib.compose(first, second)

    def reduce(self, machine: Any) -> Any:
        return machine.optimize()

    def project(self, machine: Any, tape: int) -> Any:
        return machine.project(["input", "output"][tape])

    def applier(self, machine: Any) -> Callable[[str], str]:
        machine.arcsort()
        return lambda text: str(self.lib.compose(self.lib.escape(text), machine).string())

    def num_states(self, machine: Any) -> int:
        return int(machine.num_states())

    def minimal_states(self, language: Any) -> int:
        return self.num_states(self.lib.determinize(language.rmepsilon()).minimize())


class _FomaNet(ctypes.Structure):
    """The first fields of foma's `struct fsm`."""

    _fields_ = (
        ("name", ctypes.c_char * 40),
        *((name, ctypes.c_int) for name in ("arity", "arcs", "states", "lines", "finals")),
    )


class Foma:
    def __init__(self) -> None:
        self.lib = ctypes.CDLL("libfoma.so.0")

    def call(self, name: str, *arguments: object) -> ctypes.c_void_p:
        function = getattr(self.lib, name)
        function.restype = ctypes.c_void_p
        return ctypes.c_void_p(function(*arguments))

    def automaton(self, automaton: Automaton) -> Any:
        def name(label: int) -> bytes:
            return b"@_EPSILON_SYMBOL_@" if label == EPSILON else chr(label).encode()

        # foma starts in state 0, so each state moves up by one.
        starts = [(-1, EPSILON, state) for state in automaton.initial]
        net = self.call("fsm_construct_init", b"net")
        for source, *labels, target in [*starts, *automaton.edges]:
            ends = name(labels[0]), name(labels[-1])
            self.call("fsm_construct_add_arc", net, source + 1, target + 1, *ends)
        for state in automaton.final:
            self.call("fsm_construct_set_final", net, state + 1)
        self.call("fsm_construct_set_initial", net, 0)
        return self.call("fsm_epsilon_remove", self.call("fsm_construct_done", net))

    def rules(self, job: Job) -> list[Any]:
        def spelled(text: str) -> str:
            return " ".join(f"%{it}" for it in text) or "0"

        texts = [f"{spelled(old)} @-> {spelled(new)}".encode() for old, new in job.rules]
        return [self.call("fsm_parse_regex", text, None, None) for text in texts]

    def copy(self, machine: Any) -> Any:
        return self.call("fsm_copy", machine)

    def compose(self, first: Any, second: Any) -> Any:
        return self.call("fsm_compose", first, second)

    def reduce(self, machine: Any) -> Any:
        return self.call("fsm_minimize", machine)

    def project(self, machine: Any, tape: int) -> Any:
        return self.call(["fsm_upper", "fsm_lower"][tape], machine)

    def applier(self, machine: Any) -> Callable[[str], str]:
        handle = self.call("apply_init", self.reduce(machine))
        return lambda text: ctypes.string_at(
            self.call("apply_down", handle, text.encode())
        ).decode()

    def num_states(self, machine: Any) -> int:
        self.call("fsm_count", machine)
        return int(_FomaNet.from_address(machine.value).states)

    def minimal_states(self, language: Any) -> int:
        minimal = self.reduce(language)
        states = self.num_states(minimal)
        return states if _FomaNet.from_address(minimal.value).finals else 0


def run(make_peer: Callable[[], Peer], job: Job) -> Steps:
    """Yields the `seconds`, `size` and `check` of a job, as the drivers print them."""
    peer = make_peer()
    machines = [*peer.rules(job), *map(peer.automaton, job.transducers)]
    languages = [peer.automaton(it) for it in job.left]
    yield {}, UNTIMED_SECONDS / 6

    def best(operation: Callable[..., Any], operands: Sequence[Any]) -> tuple[float, Any]:
        return best_of(lambda: timed(operation, *map(peer.copy, operands)))

    def composed(*parts: Any) -> Any:
        return reduce(peer.compose, parts)

    def squares(machine: Any) -> Any:
        for _ in range(2):
            machine = peer.reduce(peer.compose(peer.copy(machine), machine))
        return peer.compose(peer.copy(machine), machine)

    def image(machine: Any, language: Any) -> Any:
        return peer.project(peer.compose(language, machine), 1)

    def preimage(machine: Any, language: Any) -> Any:
        return peer.project(peer.compose(machine, language), 0)

    if job.operation == "apply":
        apply = peer.applier(composed(*machines))
        seconds, output = best_of(lambda: timed(apply, job.word))
        size, check = len(output), sum(map(ord, output))
    elif job.operation in ("image", "preimage"):
        operation = image if job.operation == "image" else preimage
        seconds, result = best(operation, [composed(*machines), languages[0]])
        size, check = peer.num_states(result), peer.minimal_states(result)
    else:
        operations: dict[str, Callable[..., Any]] = {
            "chain": lambda *_: composed(*peer.rules(job)),
            "compose": composed,
            "squares": squares,
        }
        seconds, result = best(operations[job.operation], machines)
        size, check = peer.num_states(result), peer.minimal_states(image(result, languages[0]))
    yield {"seconds": str(seconds), "size": str(size), "check": str(check)}, UNTIMED_SECONDS
