"""The settings that `nfa.store()` and `plotting.store()` share."""

from typing import Any

_STORE: dict[str, Any] = {
    "node_style": {"style": "filled", "color": "darkblue", "fillcolor": "lightsteelblue"},
    "edge_style": {"color": "midnightblue"},
    "alphabet": None,
}


def store() -> dict[str, Any]:
    """The settings, to edit: "node_style", "edge_style" and the default "alphabet"."""
    return _STORE
