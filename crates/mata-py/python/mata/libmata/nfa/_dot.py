"""The text of `Nfa.to_dot_str`, which is libmata's: programs rewrite it line by line."""

from collections.abc import Iterator

import mata


def _name(symbol: int, as_ascii: bool) -> str:
    if symbol == mata.EPSILON:
        return "<eps>"
    if not as_ascii:
        return str(symbol)
    if not ord(" ") < symbol <= ord("~"):
        return f"<{symbol}>"
    return ("\\" if chr(symbol) in '"\\' else "") + chr(symbol)


def _label(symbols: mata.Alphabet, as_ascii: bool, as_intervals: bool) -> str:
    def parts() -> Iterator[str]:
        for part in symbols.ranges():
            if as_intervals and len(part) > 2:
                yield f"[{_name(part[0], as_ascii)}-{_name(part[-1], as_ascii)}]"
            else:
                yield from (_name(symbol, as_ascii) for symbol in part)

    return ",".join(parts())


def _attributes(label: str, max_length: int) -> str:
    if max_length == 0:
        return ""
    if not 0 < max_length < len(label):
        return f' [label="{label}"]'
    start = label[:max_length]
    # Half of an escape would change what follows it.
    start = start[:-1] if (len(start) - len(start.rstrip("\\"))) % 2 else start
    tooltip = label.replace("<", "&lt;").replace(">", "&gt;")
    return f' [label="{start}...", tooltip="{tooltip}"]'


def picture(nfa: mata.Nfa, as_ascii: bool, as_intervals: bool, max_length: int) -> mata.Picture:
    initial, finals = nfa._marked()
    leaving: list[list[tuple[int, mata.Alphabet]]] = [[] for _ in range(nfa.num_states)]
    for source, symbols, target in nfa.edges():
        leaving[source].append((target, symbols))
    mentioned = {*finals, *(target for edges in leaving for target, _ in edges)}
    mentioned.update(source for source, edges in enumerate(leaving) if edges)

    lines = ["digraph finiteAutomaton {", "node [shape=circle];"]
    lines += [f"{state} [shape=doublecircle];" for state in finals]
    for source, edges in enumerate(leaving):
        edges.sort(key=lambda edge: (edge[1].ranges()[0][0], edge[0]), reverse=True)
        for target, symbols in edges:
            label = _label(symbols, as_ascii, as_intervals)
            lines.append(f"{source} -> {target}{_attributes(label, max_length)};")
    lines += [f"{q} [shape=circle];" for q in range(nfa.num_states) if q not in mentioned]
    lines.append('node [shape=none, label=""];')
    lines += [f"i{state} -> {state};" for state in initial]
    return mata.Picture("\n".join([*lines, "}\n"]))
