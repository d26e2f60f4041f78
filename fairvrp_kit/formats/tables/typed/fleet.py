"""From a list of `Vehicle`s to a draft's vehicles."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

from fairvrp_kit.errors import InputError
from fairvrp_kit.formats.tables.cells.amounts import converted, load_unit
from fairvrp_kit.formats.tables.cells.positions import checked_angle
from fairvrp_kit.formats.tables.draft import Dimension, Draft, DraftRow
from fairvrp_kit.formats.tables.fleets.capacities import match_capacities, on_conversion
from fairvrp_kit.formats.tables.fleets.places import OPEN_ENDS, Depots
from fairvrp_kit.formats.tables.fleets.vehicles import add_vehicles, check_break, check_fleet, checked_share
from fairvrp_kit.formats.tables.headers import dimension_of
from fairvrp_kit.formats.tables.typed.rows import unsettled_rows
from fairvrp_kit.model.vehicle import OPEN_END, Vehicle
from fairvrp_kit.model.written import Time


class TypedFleet:
    """By the name of their dimension, `capacities` has those of each vehicle."""

    def __init__(self, vehicles: Sequence[Vehicle]) -> None:
        self._vehicles = vehicles
        self.capacities: dict[str, list[float]] = {}
        for number, vehicle in enumerate(vehicles):
            further = {dimension_of(name) or name: amount for name, amount in vehicle.further_capacities.items()}
            for name, amount in ({"": vehicle.capacity} | further).items():
                if amount < math.inf:
                    self.capacities.setdefault(name, [math.inf] * len(vehicles))[number] = float(amount)

    def read_into(self, draft: Draft) -> None:
        rows, depots = unsettled_rows(self._vehicles), Depots(draft)
        for vehicle, row, room in zip(self._vehicles, rows, self._rooms(draft), strict=True):
            if isinstance(vehicle.break_, Time):
                check_break(row.line, vehicle.break_.text)
            is_open = vehicle.end.casefold() in OPEN_ENDS
            row.values |= room | {
                "name": vehicle.name,
                "aliases": {vehicle.name, *vehicle.aliases} - {""},
                "share": checked_share(row.line, 100 * vehicle.share),
                "start": _place(depots, row, "start"),
                "end": OPEN_END if is_open else _place(depots, row, "end"),
            }
            count = row.values.pop("count", 1) * row.values.pop("available", True)
            add_vehicles(draft, row, count)
        check_fleet(draft, rows[0].line, {name for row in rows for name in row.values})

    def _rooms(self, draft: Draft) -> Iterator[dict[str, Any]]:
        """For each vehicle, its values `capacity` and `further_capacities` in the units of the demands."""
        offered = {f"capacity {name}".strip(): Dimension(name, load_unit(name)) for name in self.capacities}
        amounts = {}
        for index, header in match_capacities(draft, offered, _unmatched).items():
            (name, unit), demand = offered[header], draft.dimensions[index]
            amounts[index] = converted(self.capacities[name], unit, demand.unit, header, InputError)
            draft.notes += on_conversion(header, unit, demand.unit)
        for number in range(len(self._vehicles)):
            own = {index: each[number] for index, each in amounts.items() if each[number] != math.inf}
            capacity = own.pop(0, None)
            yield {"capacity": capacity, "further_capacities": {draft.dimensions[i].name: own[i] for i in own}}


def _unmatched(header: str, cause: str) -> InputError:
    return InputError(f"The fleet's {cause}. Give the stops such a demand, or the vehicles no {header}.")


def _place(depots: Depots, row: DraftRow, end: str) -> str:
    label = row.values.get(end, "")
    position = {axis: row.values.get(f"{end}_{axis}") for axis in ("lat", "lon")}
    if label and depots.add_named(row.line, label):
        return label
    given = [checked_angle(axis, row.line, angle) for axis, angle in position.items() if angle is not None]
    if len(given) == 2:
        return depots.add_at(row.line, given[0], given[1], label or f"{row.values.get('name') or 'Vehicle'}'s {end}")
    if given:
        raise row.line.error(f"the {end} has half a position. Give both {end}_lat and {end}_lon.")
    if label:
        raise row.line.error(f"{depots.unknown(label)} For a position, give {end}_lat and {end}_lon.")
    return ""
