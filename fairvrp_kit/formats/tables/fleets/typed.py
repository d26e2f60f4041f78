"""From a list of `Vehicle`s to a draft's vehicles."""

import math
from collections.abc import Sequence

from fairvrp_kit.formats.tables.cells.amounts import Dimension, dimension_of, load_unit
from fairvrp_kit.formats.tables.cells.words import tidy_skills
from fairvrp_kit.formats.tables.draft import Draft
from fairvrp_kit.formats.tables.fleets.capacities import Capacity, give_capacities
from fairvrp_kit.formats.tables.fleets.vehicles import add_fleet, check_break, checked_share
from fairvrp_kit.formats.tables.typed_rows import unsettled_rows
from fairvrp_kit.model.vehicle import Vehicle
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
        rows = unsettled_rows(self._vehicles)
        own = zip(self.capacities, self._amounts.values(), strict=True)
        capacities = [Capacity(f"capacity {each.name}".strip(), each, cells, "leave it out") for each, cells in own]
        give_capacities(rows, capacities, draft)
        for vehicle, row in zip(self._vehicles, rows, strict=True):
            if isinstance(vehicle.break_, Time):
                check_break(row.line, vehicle.break_.text)
            row.values |= {
                "name": vehicle.name,
                "aliases": {vehicle.name, *vehicle.aliases} - {""},
                "share": checked_share(row.line, 100 * vehicle.share),
            }
        given = {name for row in rows for name in row.values if name.startswith("break")}
        cures = {end: f"For a position, give {end}_lat and {end}_lon." for end in ("start", "end")}
        add_fleet(draft, rows, rows[0].line, cures, break_lacks_length=bool(given) and "break_" not in given)
