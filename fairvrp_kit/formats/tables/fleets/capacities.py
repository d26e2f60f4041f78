"""Matching a fleet's capacities to the stops' demands, by their names and units."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

from fairvrp_kit.errors import InputError
from fairvrp_kit.formats.tables.cells.amounts import Dimension, conversion, likeness
from fairvrp_kit.formats.tables.draft import Draft
from fairvrp_kit.notes import Guess, Note


def match_capacities(
    draft: Draft, offered: Mapping[str, Dimension], refusal: Callable[[str, str], InputError]
) -> dict[int, str]:
    """The header of each dimension's capacity. `refusal` takes the header of one that has no demand, and the cause."""
    matched: dict[int, str] = {}
    scores = {
        (dimension, header): likeness(capacity, demand)
        for dimension, demand in enumerate(draft.dimensions)
        for header, capacity in offered.items()
    }
    for dimension, header in sorted(scores, key=lambda pair: (-scores[pair], len(offered[pair[1]].name))):
        # A capacity without a name, or a demand, is the first.
        if scores[dimension, header] > (dimension > 0) and dimension not in matched and header not in matched.values():
            matched[dimension] = header
    if 0 in matched:
        draft.reading.check_demands_known()
    for header in (header for header in offered if header not in matched.values()):
        cause = f"{header!r} has no column 'demand {offered[header].name}' among the stops to act on"
        if draft.reading.spare_columns or (0 not in matched and any(stop.has_goods for stop in draft.stops)):
            raise refusal(header, cause)
        draft.notes.append(Note("no_demands", f"The fleet's {cause}."))
    return matched


def on_conversion(header: str, unit: str | None, wanted: str | None) -> Iterator[Note]:
    if conversion(unit, wanted) != 1:
        yield Guess("converted", f"{header!r} is converted from {unit} to the demands' {wanted}.", "reading")


def rooms(draft: Draft, capacities: Mapping[int, Sequence[float | None]], vehicles: int) -> Iterator[dict[str, Any]]:
    """Each vehicle's values `capacity` and `further_capacities`, from those of each dimension."""
    for number in range(vehicles):
        own = {place: each[number] for place, each in capacities.items() if each[number] not in (None, math.inf)}
        capacity = own.pop(0, None)
        yield {"capacity": capacity, "further_capacities": {draft.dimensions[place].name: own[place] for place in own}}
