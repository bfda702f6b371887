"""Pickles: a call of `restore` with a version, a kind, a checksum and a payload.

Stored pickles name this module and that function, so neither may move. A change to a payload
takes a new version, and the readers of the old ones stay.
"""

import json
import operator
import re
import sys
import zlib
from collections.abc import Callable
from typing import Any

from mata._errors import IS_UNPICKLING, PickleError
from mata._mata import Alphabet, Language, Nfa, Pattern, SymbolNames, Transducer

VERSION = 1

# What could be written must read again, however large it is.
_UNLIMITED: Any = dict.fromkeys(
    ("max_variables", "max_minterms", "max_bdd_nodes", "max_symbols", "max_line_length"),
    sys.maxsize // 1024,
)

# A comment at the end of a .mata text, whose states only have the names that writing made up.
_UNNAMED = b"\n# unnamed states\n"

_NAMED_TRANSDUCER = "Transducer with names"
_LANGUAGE_WITH_ALPHABET = "Language with an alphabet"


def _json(value: object) -> bytes:
    return json.dumps(value).encode()


def _write_language(language: Language) -> bytes:
    # A file has a line for each number of a range.
    if language.kind == "numbers":
        return b"N" + _write_alphabet(language.alphabet) + b"\n" + language.to_nfa()._encode()
    remark = b"" if language._has_state_names() else _UNNAMED
    return b"T" + language._encode().encode() + remark


def _read_language(payload: bytes) -> Language:
    if payload.startswith(b"N"):
        alphabet, _, nfa = payload[1:].partition(b"\n")
        return Language(Nfa._decode(nfa), _read_alphabet(alphabet))
    language = Language.from_mata(payload[1:].decode(), **_UNLIMITED)
    return language.with_nfa(language.to_nfa()) if payload.endswith(_UNNAMED) else language


def _write_language_with_alphabet(language: Language) -> bytes:
    is_bytes = isinstance(language.spell([]), bytes)
    return (b"B" if is_bytes else b"U") + _write_language(language)


def _read_language_with_alphabet(payload: bytes) -> Language:
    language = _read_language(payload[1:])
    alphabet = "".join(language.names or ())
    if payload.startswith(b"B"):
        language = Language.align([language, Language.from_regex(b"")])[0]
    return language.with_alphabet(alphabet)


def _write_alphabet(alphabet: Alphabet) -> bytes:
    return _json([(symbols.start, symbols.stop) for symbols in alphabet.ranges()])


def _read_alphabet(payload: bytes) -> Alphabet:
    return Alphabet(range(start, stop) for start, stop in json.loads(payload))


def _write_transducer(transducer: Transducer) -> bytes:
    nfa, levels = transducer.to_levels()
    return _json([levels, transducer.num_tapes]) + b"\n" + nfa._encode()


def _read_transducer(payload: bytes) -> Transducer:
    tapes, _, nfa = payload.partition(b"\n")
    return Transducer.from_levels(Nfa._decode(nfa), *json.loads(tapes))


def _write_named_transducer(transducer: Transducer) -> bytes:
    names = list((transducer.names or {}).values())
    return _json([names, transducer._has_table()]) + b"\n" + _write_transducer(transducer)


def _read_named_transducer(payload: bytes) -> Transducer:
    names, _, transducer = payload.partition(b"\n")
    return _read_transducer(transducer)._with_names(*json.loads(names))


def _write_pattern(pattern: Pattern) -> bytes:
    def written(source: Any, keywords: dict[str, object]) -> list[object]:
        text, flags = (
            (source.pattern, source.flags) if isinstance(source, re.Pattern) else (source, None)
        )
        is_bytes = isinstance(text, bytes)
        return [text.decode("latin-1") if is_bytes else text, is_bytes, flags, keywords]

    return _json([it if isinstance(it, str) else written(*it) for it in pattern._steps])


def _read_pattern(payload: bytes) -> Pattern:
    operators = {
        "&": operator.and_,
        "|": operator.or_,
        "-": operator.sub,
        "^": operator.xor,
        "+": operator.add,
    }
    stack: list[Pattern] = []
    for step in json.loads(payload):
        if step == "~":
            stack.append(~stack.pop())
        elif isinstance(step, str):
            stack[-2:] = [operators[step](*stack[-2:])]
        else:
            text, is_bytes, flags, keywords = step
            source = text.encode("latin-1") if is_bytes else text
            stack.append(
                Pattern(source if flags is None else re.compile(source, flags), **keywords)
            )
    (whole,) = stack
    return whole


_WRITERS: dict[str, Callable[[Any], bytes]] = {
    "Alphabet": _write_alphabet,
    "Language": _write_language,
    "Nfa": Nfa._encode,
    "Pattern": _write_pattern,
    "SymbolNames": lambda names: _json(list(names)),
    "Transducer": _write_transducer,
    _NAMED_TRANSDUCER: _write_named_transducer,
    _LANGUAGE_WITH_ALPHABET: _write_language_with_alphabet,
}
_READERS: dict[tuple[int, str], Callable[[bytes], object]] = {
    (1, "Alphabet"): _read_alphabet,
    (1, "Language"): _read_language,
    (1, "Nfa"): Nfa._decode,
    (1, "Pattern"): _read_pattern,
    (1, "SymbolNames"): lambda payload: SymbolNames(json.loads(payload)),
    (1, "Transducer"): _read_transducer,
    (1, _NAMED_TRANSDUCER): _read_named_transducer,
    (1, _LANGUAGE_WITH_ALPHABET): _read_language_with_alphabet,
}


def _kind(value: object) -> str:
    if isinstance(value, Transducer) and value.names is not None:
        return _NAMED_TRANSDUCER
    if isinstance(value, Language) and value.kind == "characters" and value.names is not None:
        return _LANGUAGE_WITH_ALPHABET
    return type(value).__name__


def reduce(value: object) -> tuple[Callable[..., object], tuple[int, str, int, bytes]]:
    kind = _kind(value)
    payload = _WRITERS[kind](value)
    return restore, (VERSION, kind, zlib.crc32(payload), payload)


def restore(version: int, kind: str, checksum: int, payload: bytes) -> object:
    reader = _READERS.get((version, kind))
    if reader is None:
        raise PickleError(
            f"cannot read a pickled {kind} of version {version}: this mata reads versions up to "
            f"{VERSION}, so upgrade it"
        )
    if not isinstance(payload, bytes) or zlib.crc32(payload) != checksum:
        raise PickleError(f"the pickled {kind} is corrupt: its checksum is wrong")
    token = IS_UNPICKLING.set(True)
    try:
        return reader(payload)
    except (ValueError, TypeError, LookupError, OverflowError, RecursionError, re.error) as error:
        raise PickleError(f"the pickled {kind} is corrupt: {error}") from error
    finally:
        IS_UNPICKLING.reset(token)
