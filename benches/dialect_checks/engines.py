"""The engines whose dialects mata reads, behind one function. Bytes are Latin-1 characters."""

import ctypes
import json
import re
import signal
import subprocess
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any, Literal

import mata

Dialect = Literal["re2", "pcre", "python", "js", "js-legacy"]
# Whether each word matches, or None where the engine gave up. None if it refuses the pattern.
Answers = list[bool | None] | None

# The checks are about what a pattern means in its own dialect, whatever others make of it.
warnings.simplefilter("ignore", mata.ParseWarning)


@dataclass(frozen=True)
class Regex:
    dialect: Dialect
    text: str
    flags: str = ""
    search: bool = False
    is_bytes: bool = False

    def encoded(self, text: str) -> Any:
        return text.encode("latin-1") if self.is_bytes else text

    def pattern(self) -> mata.Pattern:
        return mata.Pattern(
            self.encoded(self.text),
            dialect=self.dialect,
            search=self.search,
            ignore_case="i" in self.flags,
            multi_line="m" in self.flags,
            dot_all="s" in self.flags,
        )

    def answers(self, words: list[str]) -> Answers:
        return ENGINES[self.dialect](self, words)


def _time_is_up(*_: object) -> None:
    raise TimeoutError


def _python(regex: Regex, words: list[str]) -> Answers:
    known = {"i": re.IGNORECASE, "m": re.MULTILINE, "s": re.DOTALL}
    flags = sum(known[letter] for letter in set(regex.flags))
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            compiled = re.compile(regex.encoded(regex.text), flags)
    except (re.error, OverflowError, ValueError):
        return None
    match = compiled.search if regex.search else compiled.fullmatch
    # It has no limit on backtracking, but it does look at signals.
    signal.signal(signal.SIGALRM, _time_is_up)
    signal.setitimer(signal.ITIMER_REAL, 1 + len(words) / 1e5)
    try:
        return [match(regex.encoded(word)) is not None for word in words]
    except (TimeoutError, SystemError):  # The second is its fault with groups under `*+`.
        return [None] * len(words)
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)


def _re2(regex: Regex, words: list[str]) -> Answers:
    import re2

    options = re2.Options()
    options.log_errors, options.max_mem = False, 1 << 28
    if regex.is_bytes:
        options.encoding = re2.Options.Encoding.LATIN1
    try:
        flags = f"(?{regex.flags})" if regex.flags else ""
        compiled = re2.compile(regex.encoded(flags + regex.text), options)
    except re2.error:
        return None
    match = compiled.search if regex.search else compiled.fullmatch
    return [match(regex.encoded(word)) is not None for word in words]


_PCRE_FLAGS = {"i": 0x8, "m": 0x400, "s": 0x20, "x": 0x80, "A": 1 << 31, "E": 0x10, "G": 0x40000}
_UTF, _WHOLE, _NO_MATCH = 0x80000, 1 << 31 | 1 << 29, -1
# These optimizations are not meant to change an answer, and some releases have faults in them.
_NO_SHORTCUTS = 0x4000 | 0x8000 | 0x10000


@cache
def _pcre_library() -> ctypes.CDLL:
    # With 32-bit units a compiled pattern has no limit of 64 KiB.
    library = ctypes.CDLL("libpcre2-32.so.0")
    library.pcre2_compile_32.restype = library.pcre2_match_data_create_32.restype = ctypes.c_void_p
    return library


def _pcre(regex: Regex, words: list[str]) -> Answers:
    def units(text: str) -> tuple[bytes, ctypes.c_size_t]:
        return text.encode("utf-32-le"), ctypes.c_size_t(len(text))

    library = _pcre_library()
    options = sum(_PCRE_FLAGS.get(letter, 0) for letter in set(regex.flags)) | _NO_SHORTCUTS
    options |= (0 if regex.is_bytes else _UTF) | (0 if regex.search else _WHOLE)
    error, offset = ctypes.byref(ctypes.c_int()), ctypes.byref(ctypes.c_size_t())
    code = ctypes.c_void_p(
        library.pcre2_compile_32(*units(regex.text), ctypes.c_uint32(options), error, offset, None)
    )
    if not code:
        return None
    data = ctypes.c_void_p(library.pcre2_match_data_create_32(1, None))
    start = ctypes.c_size_t(0)
    results = [library.pcre2_match_32(code, *units(word), start, 0, data, None) for word in words]
    library.pcre2_match_data_free_32(data)
    library.pcre2_code_free_32(code)
    return [result >= 0 if result >= _NO_MATCH else None for result in results]


_NODE = """
require("readline").createInterface({input: process.stdin}).on("line", (line) => {
  const [text, flags, search, words] = JSON.parse(line);
  let answers = null;
  try {
    new RegExp(text, flags);
    // Even with u, V8 would also try between the halves of a surrogate pair.
    const sticky = new RegExp(search ? `[^]*?(?:${text})` : `(?:${text})(?![^])`, flags + "y");
    answers = words.map((word) => ((sticky.lastIndex = 0), sticky.test(word)));
  } catch {}
  console.log(JSON.stringify(answers));
});
"""


@cache
def _node() -> "subprocess.Popen[str]":
    return subprocess.Popen(
        ["node", "-e", _NODE], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    )


def _js(regex: Regex, words: list[str]) -> Answers:
    node = _node()
    assert node.stdin and node.stdout
    flags = regex.flags + ("u" if regex.dialect == "js" else "")
    print(json.dumps([regex.text, flags, regex.search, words]), file=node.stdin, flush=True)
    answers: Answers = json.loads(node.stdout.readline())
    return answers


ENGINES: dict[Dialect, Callable[[Regex, list[str]], Answers]] = {
    "re2": _re2,
    "pcre": _pcre,
    "python": _python,
    "js": _js,
    "js-legacy": _js,
}
