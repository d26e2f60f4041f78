"""From a list of `Vehicle`s to a draft's vehicles."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

from fairvrp_kit.errors import InputError
from fairvrp_kit.formats.tables.cells.amounts import Dimension, converted, dimension_of, load_unit
from fairvrp_kit.formats.tables.cells.positions import checked_angle
from fairvrp_kit.formats.tables.cells.words import tidy_skills
from fairvrp_kit.formats.tables.draft import Draft, DraftRow
from fairvrp_kit.formats.tables.fleets.capacities import match_capacities, on_conversion, rooms
from fairvrp_kit.formats.tables.fleets.places import Depots
from fairvrp_kit.formats.tables.fleets.vehicles import add_vehicles, check_break, check_fleet, checked_share
from fairvrp_kit.formats.tables.typed_rows import unsettled_rows
from fairvrp_kit.formats.tables.vocabulary import says
from fairvrp_kit.model.vehicle import OPEN_END, Vehicle
from fairvrp_kit.model.written import Time


class TypedFleet:
    """`names` are in lower case."""

    def __init__(self, vehicles: Sequence[Vehicle]) -> None:
        self._vehicles = vehicles
        self._amounts: dict[str, list[float]] = {}  # by dimension and vehicle
        for number, vehicle in enumerate(vehicles):
            further = {dimension_of(name) or name: amount for name, amount in vehicle.further_capacities.items()}
            for name, amount in ({"": vehicle.capacity} | further).items():
                if amount < math.inf:
                    self._amounts.setdefault(name, [math.inf] * len(vehicles))[number] = float(amount)
        self.capacities = [Dimension(name, load_unit(name)) for name in self._amounts]
        self.names = {name.casefold() for vehicle in vehicles for name in (vehicle.name, *vehicle.aliases)}
        self.skills = {skill for vehicle in vehicles for skill in tidy_skills(vehicle.skills)}

    def read_into(self, draft: Draft) -> None:
        rows, depots = unsettled_rows(self._vehicles), Depots(draft)
        for vehicle, row, room in zip(self._vehicles, rows, self._rooms(draft), strict=True):
            if isinstance(vehicle.break_, Time):
                check_break(row.line, vehicle.break_.text)
            is_open = says(vehicle.end, "anywhere")
            row.values |= room | {
                "name": vehicle.name,
                "aliases": {vehicle.name, *vehicle.aliases} - {""},
                "share": checked_share(row.line, 100 * vehicle.share),
                "start": _place(depots, row, "start"),
                "end": OPEN_END if is_open else _place(depots, row, "end"),
            }
            count = row.values.get("count", 1) * row.values.pop("available", True)
            add_vehicles(draft, row, count)
        given = {name for row in rows for name in row.values if name.startswith("break")}
        check_fleet(draft, rows[0].line, break_lacks_length=bool(given) and "break_" not in given)

    def _rooms(self, draft: Draft) -> Iterator[dict[str, Any]]:
        """For each vehicle, its values `capacity` and `further_capacities` in the units of the demands."""
        offered = {f"capacity {each.name}".strip(): each for each in self.capacities}
        amounts = {}
        for index, header in match_capacities(draft, offered, _unmatched).items():
            (name, unit), demand = offered[header], draft.dimensions[index]
            amounts[index] = converted(self._amounts[name], unit, demand.unit, header, InputError)
            draft.notes += on_conversion(header, unit, demand.unit)
        return rooms(draft, amounts, len(self._vehicles))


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
