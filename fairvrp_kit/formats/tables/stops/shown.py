"""A list of `Stop`s as the hand-outs and unserved.csv show it. No plan is made from these cells."""

import math
from collections.abc import Iterator, Sequence

from fairvrp_kit.formats.columns_file import Choices
from fairvrp_kit.model.columns import NamedAmounts, ServiceWindows, Words, columns_of
from fairvrp_kit.model.priorities import MUST
from fairvrp_kit.model.reading import Reading
from fairvrp_kit.model.stop import Stop

_COLUMNS = columns_of(Stop)
_SHOWN_ELSEWHERE = ("name", "x", "y", "lat", "lon", "demand", "vehicle", "type")


def shown(stops: Sequence[Stop], choices: Choices) -> Reading:
    rows = [dict(_cells(stop)) for stop in stops]
    headers = dict.fromkeys(header for row in rows for header in row)
    columns = {
        header: tuple(row.get(header, "0" if header.startswith("demand") else "") for row in rows) for header in headers
    }
    return Reading(
        table=(tuple(columns), *zip(*columns.values(), strict=True)),
        unused_cells={"type": columns["type"]} if "type" in columns else {},
        used_cells={header: cells for header, cells in columns.items() if header not in _SHOWN_ELSEWHERE},
        columns=choices,
    )


def _cells(stop: Stop) -> Iterator[tuple[str, str]]:
    for name, value in vars(stop).items():
        match _COLUMNS[name]:
            case NamedAmounts(heading=heading):
                yield from ((f"{heading} {dimension}", _cell(amount)) for dimension, amount in value.items())
            case ServiceWindows():
                yield name, "; ".join(" to ".join(map(_cell, ends)) for ends in value if any(map(_cell, ends)))
            case Words():
                yield name, "; ".join(sorted(value))
            case _:
                yield name, MUST if name == "priority" and value == math.inf else _cell(value)


def _cell(value: object) -> str:
    return "" if value in (None, math.inf) else str(value).removesuffix(".0" if type(value) is float else "")
