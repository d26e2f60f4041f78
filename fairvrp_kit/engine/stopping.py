"""The limits at which a search stops without a proof. Unlike time, they are the same on every machine."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple, Self

from fairvrp_kit.errors import InputError
from fairvrp_kit.valid import is_number, whole


class StopAt(NamedTuple):
    nodes: float
    gap: float | None
    turns: float  # of the heuristics under `finish`

    @classmethod
    def of(cls, config: Mapping[str, Any]) -> Self:
        return cls(_count(config, "node_limit", least=0), _gap(config), _count(config, "turn_limit", least=1))


def _count(config: Mapping[str, Any], key: str, least: int) -> float:
    return math.inf if config.get(key) in (None, "none") else whole(key, config[key], least)


def _gap(config: Mapping[str, Any]) -> float | None:
    given = gap = config.get("gap_limit")
    if given in (None, "none"):
        return None
    if isinstance(given, str) and given.endswith("%") and given[:-1].replace(".", "", 1).isdecimal():
        gap = float(given[:-1]) / 100
    if not is_number(gap) or not 0 <= gap <= 1:  # type: ignore[operator]
        raise InputError(f"gap_limit is {given!r}. Give a share from 0 to 1, such as 0.05, or the same as 5%.")
    return gap
