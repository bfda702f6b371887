"""Compares the named classes and the cases of each character with the engines."""

import sys
import unicodedata
from collections import Counter

from engines import ENGINES, Regex
from sampling import report

CLASSES = (
    r". \d \w \s \W \S \h \v \b. [[:alpha:]] [[:upper:]] [^[:lower:]] \p{Lu} \P{Lu} [^\P{Ll}] [^\W]"
)
# Unicode has changed their category or their cases since its release 15.
CHANGED = "\u019b\u0264\u0295\u0390\u03b0\u1fd3\u1fe3\ufb05\ufb06"


def differences(regex: Regex, words: list[str], tally: Counter[str]) -> None:
    answers = regex.answers(words)
    if answers is not None:
        pattern = regex.pattern()
        wrong = [it for it, yes in zip(words, answers, strict=True) if (it in pattern) != yes]
        tally["characters compared"] += len(words)
        tally["WRONG"] += len(wrong)
        if wrong:
            print(f"{regex} differs on {wrong[:10]!a}")


def main() -> None:
    # The engines have different releases of Unicode, which agree on what version 3.2 had.
    old = unicodedata.ucd_3_2_0
    everything = map(chr, range(sys.maxunicode + 1))
    known = [
        it for it in everything if old.category(it) == unicodedata.category(it) not in "CnCsCo"
    ]
    known = [it for it in known if it not in CHANGED]
    cased = [it for it in known if it.lower() != it or it.upper() != it]
    verdicts = []
    for dialect in ENGINES:
        tally: Counter[str] = Counter()
        for flags in ("", "i"):
            for text in CLASSES.split():
                differences(Regex(dialect, text, flags), known, tally)
        for letter in cased:
            differences(Regex(dialect, letter, "i"), cased, tally)
        verdicts.append(report(dialect, tally))
    raise SystemExit(not all(verdicts))


if __name__ == "__main__":
    main()
