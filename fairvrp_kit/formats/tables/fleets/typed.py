"""From a list of `Vehicle`s to a draft's vehicles."""

import math
from collections.abc import Sequence

from fairvrp_kit.formats.tables.cells.amounts import Dimension, dimension_of, load_unit
from fairvrp_kit.formats.tables.cells.positions import checked_angle
from fairvrp_kit.formats.tables.cells.words import tidy_skills
from fairvrp_kit.formats.tables.draft import Draft, DraftRow
from fairvrp_kit.formats.tables.fleets.capacities import Capacity, give_capacities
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
        own = zip(self.capacities, self._amounts.values(), strict=True)
        capacities = [Capacity(f"capacity {each.name}".strip(), each, cells, "leave it out") for each, cells in own]
        give_capacities(rows, capacities, draft)
        for vehicle, row in zip(self._vehicles, rows, strict=True):
            if isinstance(vehicle.break_, Time):
                check_break(row.line, vehicle.break_.text)
            is_open = says(vehicle.end, "anywhere")
            row.values |= {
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


def _place(depots: Depots, row: DraftRow, end: str) -> str:
    angles = {axis: row.values.get(f"{end}_{axis}") for axis in ("lat", "lon")}
    position = [checked_angle(axis, row.line, angle) for axis, angle in angles.items() if angle is not None]
    if len(position) == 1:
        raise row.line.error(f"the {end} has half a position. Give both {end}_lat and {end}_lon.")
    name, cure = f"{row.values.get('name') or 'Vehicle'}'s {end}", f"For a position, give {end}_lat and {end}_lon."
    return depots.place(row.line, row.values.get(end, ""), position, name, cure)
