"""The labels of `Nfa.to_dot_str` and `Nfa.to_dot_file`."""

from collections.abc import Iterator

import mata
from mata._dot import Style, draw


def picture(nfa: mata.Nfa, as_ascii: bool, as_intervals: bool, max_length: int) -> mata.Picture:
    def name(symbol: int) -> str:
        if symbol == mata.EPSILON:
            return "<eps>"
        return chr(symbol) if as_ascii and symbol < 128 else str(symbol)

    def parts(symbols: mata.Alphabet) -> Iterator[str]:
        for part in symbols.ranges():
            if as_intervals and len(part) > 2:
                yield f"[{name(part[0])}-{name(part[-1])}]"
            else:
                yield from map(name, part)

    def edge_style(edge: mata.Edge) -> Style:
        label = ",".join(parts(edge.symbols))
        if max_length == 0:
            return {}
        if 0 < max_length < len(label):
            return {"label": label[:max_length] + "...", "tooltip": label}
        return {"label": label}

    return draw(nfa, lambda _: {}, edge_style, clusters=False)
