"""Constrained decoding: which tokens may come next, if the output is to match a regex?

pip install './crates/mata-py[numpy]'
python token_masks.py
"""

from collections.abc import Sequence
from itertools import groupby

import numpy as np
from numpy.typing import NDArray

from mata import Language


class Vocabulary:
    """The prefix tree of a model's tokens. One serves every regex."""

    def __init__(self, tokens: Sequence[bytes]) -> None:
        prefixes = sorted({it[:end] for it in tokens for end in range(len(it) + 1)}, key=len)
        nodes = {prefix: node for node, prefix in enumerate(prefixes)}
        self.num_nodes, self.node_of = len(nodes), np.array([nodes[it] for it in tokens])
        # For each depth: its nodes, their parents, and the bytes that lead to them.
        self.levels = [
            np.array([(nodes[it], nodes[it[:-1]], it[-1]) for it in level]).T.copy()
            for _, level in groupby(prefixes[1:], key=len)
        ]


class Guide:
    """`masks[state, token]` says whether the token is allowed, and `finals[state]` the end."""

    def __init__(self, regex: str, vocabulary: Vocabulary) -> None:
        # A token can end inside a character, so the automaton reads UTF-8.
        table = Language.from_regex(regex).encode_utf8().minimize().to_table()
        steps, class_map = np.asarray(table.transitions), np.asarray(table.class_map(256))
        self.initial, self.finals = table.initial, np.asarray(table.finals)

        # The *effect* of a text is the state that it leads to, from each state. Few tokens differ
        # in that, so effects get numbers, and what a column makes of one is worked out once.
        height, width = steps.shape
        effects = np.arange(height, dtype=steps.dtype)[np.newaxis]
        numbers = {effects.tobytes(): 0}
        after = np.full(width, -1)
        effect_of = np.zeros(vocabulary.num_nodes, int)
        for nodes, parents, last_bytes in vocabulary.levels:
            pairs = effect_of[parents] * width + class_map[last_bytes]
            if len(new := np.flatnonzero(np.bincount(pairs[after[pairs] < 0]))):
                rows = steps[effects[new // width], new[:, np.newaxis] % width]
                after[new] = [numbers.setdefault(row.tobytes(), len(numbers)) for row in rows]
                effects = np.frombuffer(b"".join(numbers), steps.dtype).reshape(-1, height)
                after = np.append(after, np.full(len(numbers) * width - len(after), -1))
            effect_of[nodes] = after[pairs]

        self.effects, self.effect_of = effects, effect_of[vocabulary.node_of]
        self.masks: NDArray[np.bool_] = (effects != table.dead).take(self.effect_of, axis=0).T

    def advance(self, state: int, token: int) -> int:
        return int(self.effects[self.effect_of[token], state])


if __name__ == "__main__":
    words = [b"1", b"12", b".", b".5", b"a", b"5 ", b"\xe2", b"\x82\xac"]
    guide = Guide(r"\d+(\.\d)? €", Vocabulary(words))
    state = guide.advance(guide.initial, words.index(b"12"))
    print([word for word, is_allowed in zip(words, guide.masks[state], strict=True) if is_allowed])
