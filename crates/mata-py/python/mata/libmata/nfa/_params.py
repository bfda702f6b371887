"""libmata's `params` dictionaries."""

from collections.abc import Mapping
from typing import Literal

Params = Mapping[str, str] | None


def choose(params: Params, key: str, *choices: str) -> str:
    """The value of `key`, which has to be one of `choices`. The first is the default."""
    value = params.get(key, choices[0]) if params else choices[0]
    if value not in choices:
        raise ValueError(f"{key!r} is one of {', '.join(map(repr, choices))}, not {value!r}")
    return value


def inclusion_method(params: Params) -> Literal["antichain", "naive"]:
    return "naive" if choose(params, "algorithm", "antichains", "naive") == "naive" else "antichain"


def direction(params: Params) -> Literal["forward", "backward"]:
    is_forward = choose(params, "direction", "forward", "backward") == "forward"
    return "forward" if is_forward else "backward"
