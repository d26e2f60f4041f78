"""Matching a fleet's capacities to the stops' demands, by their names and units."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from fairvrp_kit.errors import InputError
from fairvrp_kit.formats.tables.cells.amounts import Dimension, conversion, converted, likeness
from fairvrp_kit.formats.tables.draft import Draft, DraftRow
from fairvrp_kit.notes import Guess, Note


class Capacity(NamedTuple):
    header: str
    dimension: Dimension
    amounts: Sequence[float | None]  # by vehicle
    without: str  # how to plan without it


def give_capacities(vehicles: Sequence[DraftRow], capacities: Sequence[Capacity], draft: Draft) -> None:
    """In the units of the demands."""
    for vehicle in vehicles:
        vehicle.values |= {"capacity": None, "further_capacities": {}}
    for place, (header, (_, unit), amounts, _) in _matched(capacities, draft).items():
        name, wanted = draft.dimensions[place]
        if conversion(unit, wanted) != 1:
            draft.notes.append(Guess("converted", f"{header!r} is converted from {unit} to {wanted}.", "reading"))
        for vehicle, amount in zip(vehicles, converted(amounts, unit, wanted, header), strict=True):
            if not place:
                vehicle.values["capacity"] = amount
            elif amount not in (None, math.inf):
                vehicle.values["further_capacities"][name] = amount


def _matched(capacities: Sequence[Capacity], draft: Draft) -> dict[int, Capacity]:
    """By the place of their dimension."""
    matched: dict[int, Capacity] = {}
    demands = list(enumerate(draft.dimensions))
    options = [(likeness(own.dimension, demand), place, own) for place, demand in demands for own in capacities]
    for score, place, own in sorted(options, key=lambda option: (-option[0], len(option[2].dimension.name))):
        # A capacity without a name, or a demand, is the first.
        if score > (place > 0) and place not in matched and own not in matched.values():
            matched[place] = own
    if 0 in matched:
        draft.reading.check_demands_known()
    for header, (name, _), _, without in (own for own in capacities if own not in matched.values()):
        cause = f"The fleet's {header!r} has no column 'demand {name}' among the stops to act on."
        if draft.reading.spare_columns or (0 not in matched and any(stop.has_goods for stop in draft.stops)):
            raise InputError(f"{cause} Give the stops one, or plan without: {without}.")
        draft.notes.append(Note("no_demands", cause))
    return matched
