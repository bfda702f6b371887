"""The dialect glob against fnmatch. Rust's tests hold path-glob to globset."""

import fnmatch
import random

import pytest

import mata
from support import regex


@pytest.mark.filterwarnings("ignore::mata.ParseWarning", "ignore::FutureWarning")
def test_a_glob_matches_what_fnmatch_does():
    rng, matches = random.Random(1), 0
    for _ in range(4000):
        glob = "".join(rng.choices("ab*?[[]]!--^\\/{,}&é\n", k=rng.randint(0, 7)))
        glob = glob if rng.random() < 0.5 else f"[{glob}]"
        language = regex(glob, dialect="glob")
        words = ["".join(rng.choices("ab[]!-^\\/,.é\n", k=rng.randint(0, 3))) for _ in range(20)]
        samples = language.sample_words(max_length=9, seed=1, printable=True)
        for word in [*words, glob, next(samples, "")]:
            assert (word in language) == fnmatch.fnmatchcase(word, glob), (glob, word)
            matches += word in language
    assert matches > 4000


def test_a_list_of_globs_has_no_delimiters():
    report = mata.audit(["/api/*/", "/api/v1/", "/*/i"], dialect="path-glob", overlaps=True)
    assert [(it.line, it.by) for it in report.findings] == [(2, (1,))]
    assert [(it.lines, it.example) for it in report.overlaps] == [((1, 2), "/api/v1/")]
