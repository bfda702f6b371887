import copy
import pickle
import random
import warnings
import zlib

import pytest

import mata
from mata import EPSILON, Alphabet, Language, Nfa, Pattern, SymbolNames, Transducer, _pickling
from support import BITS, FIXTURES, NAMES, regex


def samples():
    """What the files under fixtures/pickles hold. Add to it, and never change what is there."""
    nfa = Nfa([(0, range(5, 2**31), 1), (0, 7, 2), (1, EPSILON - 1, 2)], [0], [2], num_states=5)
    nfa.first_epsilon = EPSILON - 1
    return {
        "nfa": nfa,
        "alphabet": Alphabet([range(10), EPSILON]),
        "symbol_names": SymbolNames(["a b", "ž"]),
        "text": regex(r"[a-zž]+\n"),
        "bytes": regex(rb"\xff[^a]"),
        "empty": regex("a") & regex("b"),
        "names": Language.from_mata(NAMES),
        "numbers": Language(Nfa.single_word([7]), range(7, 10)),
        "bit_vectors": Language.from_mata(BITS),
        "transducer": Transducer.replace_all("a", "bb", range(256)),
        "text_over_alphabet": regex("1[01]* ", alphabet="01 "),
        "bytes_over_alphabet": regex(rb"\xff", alphabet=b"a\xff"),
        "joined_patterns": (Pattern(r"a\b") + Pattern("b")) ^ ~Pattern("a*", alphabet="ab"),
        "table": regex("[a-z]+é").minimize().to_table(),
        "comparison": regex("a").compare(regex("b?")),
    }


def assert_same(loaded, original):
    if isinstance(original, Transducer):
        assert loaded.accepts(["xax", "xbbx"]) and not loaded.accepts(["a", "a"])
        return
    assert loaded == original
    if isinstance(original, Language):
        assert ~loaded == ~original
        assert type(loaded.shortest_word()) is type(original.shortest_word())
        assert loaded.kind == original.kind


@pytest.mark.parametrize("name", samples())
def test_round_trips(name):
    original = samples()[name]
    for protocol in range(pickle.HIGHEST_PROTOCOL + 1):
        assert_same(pickle.loads(pickle.dumps(original, protocol)), original)
    assert_same(copy.deepcopy(original), original)


@pytest.mark.parametrize("version", range(1, _pickling.VERSION + 1))
def test_stored_pickles_still_open(version):
    stored = pickle.loads((FIXTURES / "pickles" / f"version-{version}.pickle").read_bytes())
    assert len(stored) >= 10
    for name, loaded in stored.items():
        assert_same(loaded, samples()[name])


def test_stored_alphabets_and_tables_still_open():
    stored = pickle.loads((FIXTURES / "pickles" / "alphabets-and-tables.pickle").read_bytes())
    assert len(stored) == 5
    for name, loaded in stored.items():
        assert_same(loaded, samples()[name])


def test_opening_a_pickle_gives_no_warning():
    # The first release wrote no `%States-enum`, without which libmata takes these states for one.
    text = "@NFA-explicit\n%Alphabet-auto\n%Initial q1\n%Final 1\nq1 a 1\n"
    restore, payload = Nfa().__reduce__()[0], b"T" + text.encode()
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert restore(1, "Language", zlib.crc32(payload), payload).state_names == ["q1", "1"]
    with pytest.warns(mata.ParseWarning, match="libmata sees one"):
        Language.from_mata(text)


def test_a_later_version_is_refused():
    restore, (version, *rest) = Nfa().__reduce__()
    with pytest.raises(mata.PickleError, match="upgrade"):
        restore(version + 1, *rest)


@pytest.mark.parametrize("name", [it for it in samples() if it not in ("table", "comparison")])
def test_corruption_raises(name):
    restore, (version, kind, checksum, payload) = samples()[name].__reduce__()
    rng = random.Random(name)
    for _ in range(100):
        damaged = bytearray(payload)
        damaged[rng.randrange(len(damaged))] ^= 1 << rng.randrange(8)
        with pytest.raises(pickle.UnpicklingError, match="corrupt"):
            restore(version, kind, checksum, bytes(damaged))
    with pytest.raises(mata.PickleError, match="corrupt"):
        restore(version, kind, zlib.crc32(payload[:3]), payload[:3])


@pytest.mark.parametrize(
    "numbers",
    [
        [1, EPSILON, 1, 0, 1],
        [1, EPSILON, 9, 0, 0],
        [1, EPSILON, 0, 0, 0, 5, 4, 0],
        [1, EPSILON, 0, 0, 0, 5, 5, 7],
        [1, EPSILON, 0, 0, 0],
        [EPSILON, EPSILON, 0, 0],
    ],
)
def test_nonsense_with_a_right_checksum_raises(numbers):
    payload = b"".join(number.to_bytes(4, "little") for number in numbers)
    with pytest.raises(mata.MataError):
        _pickling.restore(1, "Nfa", zlib.crc32(payload), payload)


def test_exceptions_cross_processes():
    error = pickle.loads(pickle.dumps(mata.ParseError("cause", "a.mata", 2, 3)))
    assert (str(error), error.file, error.line, error.column) == ("cause", "a.mata", 2, 3)
    for kind in (mata.TimeLimitError, mata.MemoryLimitError):
        error = pickle.loads(pickle.dumps(kind("cause")))
        assert (type(error), str(error)) == (kind, "cause")


def test_stored_transducers_keep_their_names():
    stored = pickle.loads((FIXTURES / "pickles" / "named-transducers.pickle").read_bytes())
    assert stored["characters"].names == {97: "a", 98: "b"}
    assert stored["characters"].apply("az") == "bz"
    assert stored["table"].apply(["go", "on"]) == ("stop", "on")
