"""Words in and around a language, and the comparison with an engine on them."""

import random
from collections import Counter

from engines import Regex

import mata

# Characters on which the dialects differ.
TRICKY = "aAkKsSiI_09 -./\t\n\r\x0b\x0c\x1c\x85\xa0\xb2\xe9\xc9\xff"
TRICKY += "\u0131\u0130\u017f\u212a\u0663\u2028\ufeff\U0001f600"
DETOURS = 12


def walk(language: mata.Language, rng: random.Random, count: int) -> list[str]:
    """Words of random paths, which head for a final state after some detours."""
    nfa = language.to_nfa()
    distances = [-1 if it is None else it for it in nfa.distances_to_final()]
    words = []
    for _ in range(count if nfa.initial else 0):
        state, symbols, detours = rng.choice(sorted(nfa.initial)), [], rng.randrange(DETOURS)
        while detours or distances[state]:
            steps = [(run, it) for run, targets in nfa.runs(state) for it in targets]
            nearer = [step for step in steps if distances[step[1]] < distances[state]]
            if detours and (not nearer or rng.random() < 0.3):
                detours, nearer = detours - 1, steps
            if nearer:
                run, state = rng.choice(nearer)
                symbols.append(rng.choice(run))
        word = language.spell(symbols)
        words.append(word.decode("latin-1") if isinstance(word, bytes) else str(word))
    return words


def edited(word: str, rng: random.Random, letters: str) -> str:
    at = rng.choice([0, len(word), rng.randint(0, len(word)), rng.randint(0, len(word))])
    put = rng.choice(["", rng.choice(letters), rng.choice(letters), word[at : at + 1] * 2])
    return word[:at] + put + word[at + rng.randrange(2) :]


def compare(
    regex: Regex,
    language: mata.Language,
    rng: random.Random,
    tally: Counter[str],
    pattern: mata.Pattern | None = None,
    count: int = 12,
) -> None:
    """Holds the automaton, and the pattern's own matcher, to the engine."""
    letters = "".join(it for it in TRICKY if not regex.is_bytes or it <= "\xff")
    words = [*walk(language, rng, count), ""]
    words += [edited(rng.choice(words), rng, letters) for _ in range(4 * count)]
    words += [edited(rng.choice(words), rng, letters) for _ in range(count)]
    answers = regex.answers(words)
    if answers is None:
        tally["refused by the engine alone"] += 1
        print(f"only mata reads {regex}")
        return
    tally["patterns compared"] += 1
    for word, answer in zip(words, answers, strict=True):
        tally[{True: "words inside", False: "words outside", None: "words given up"}[answer]] += 1
        ours = {regex.encoded(word) in it for it in (language, pattern) if it is not None}
        if answer is not None and ours != {answer}:
            tally["WRONG"] += 1
            print(f"the engine says {answer} of {word!r:.200} in {regex!r:.400}")
            return


def report(name: str, tally: Counter[str]) -> bool:
    """Prints the tally, and says whether all is well."""
    print(
        f"{name}:",
        ", ".join(f"{count} {what}" for what, count in sorted(tally.items())),
        flush=True,
    )
    return not tally["WRONG"]
