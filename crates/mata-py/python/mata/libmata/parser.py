"""Automata from regexes and .mata files."""

import os
from collections.abc import Iterable
from typing import overload

import mata
from mata.libmata.alphabets import Alphabet, IntAlphabet
from mata.libmata.nfa._automaton import Nfa, wrap

__all__ = ["from_mata", "from_regex"]

_Path = str | os.PathLike[str]


def from_regex(regex: str, encoding: str = "utf-8") -> Nfa:
    """The automaton of an RE2 pattern. Its symbols are the bytes of the encoded pattern.

    >>> from mata.libmata import parser
    >>> parser.from_regex("é+").is_in_lang("é".encode())
    True
    """
    return wrap(mata.Language.from_regex(regex.encode(encoding)).to_code_points())


def _renaming(language: mata.Language, alphabet: Alphabet) -> dict[int, int]:
    """Registers the language's symbols in `alphabet`, and returns those that change there."""
    names: Iterable[str]
    if language.names is not None:
        names = language.names
    elif language.kind == "characters":
        names = (language.describe([symbol]) for symbol in language.alphabet)
    else:
        names = map(str, language.alphabet)
    pairs = zip(language.alphabet, map(alphabet.translate_symbol, names), strict=True)
    return {old: new for old, new in pairs if old != new}


@overload
def from_mata(src: _Path, alphabet: Alphabet) -> Nfa: ...  # type: ignore[overload-overlap]
@overload
def from_mata(src: Iterable[_Path], alphabet: Alphabet) -> list[Nfa]: ...
def from_mata(src: _Path | Iterable[_Path], alphabet: Alphabet) -> Nfa | list[Nfa]:
    """The automaton of one file, or a list of those of several, whose names go into `alphabet`.

    Files with bit vectors or intervals agree on their symbols only if they are read in one call.
    """
    if isinstance(src, (str, os.PathLike)):
        return _translate([mata.Language.from_file(src)], alphabet)[0]
    return _translate(mata.read_files(src), alphabet)


def _translate(languages: list[mata.Language], alphabet: Alphabet) -> list[Nfa]:
    if not languages:
        return []
    if languages[0].kind == "characters" and isinstance(alphabet, IntAlphabet):
        return [wrap(language.to_code_points()) for language in languages]
    renaming = _renaming(languages[0], alphabet)
    nfas = (language.to_nfa() for language in languages)
    return [wrap(nfa.rename_symbols(renaming) if renaming else nfa) for nfa in nfas]
