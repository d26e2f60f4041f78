"""From a table with a row per vehicle to an instance's fleet."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from fairvrp_kit.formats.tables.amounts import is_blank, skills_in
from fairvrp_kit.formats.tables.fleet_table import OPEN_ENDS, FleetTable, find_stop
from fairvrp_kit.formats.tables.headers import LOAD_UNITS, unit_in
from fairvrp_kit.formats.tables.moments import TimeCells
from fairvrp_kit.formats.tables.numbers import NumberStyle, is_numeric
from fairvrp_kit.formats.tables.rows import Row
from fairvrp_kit.problem.errors import InputError, listed, suggest
from fairvrp_kit.problem.model.depots import with_fleet
from fairvrp_kit.problem.model.instance import MAX_CUSTOMERS, Instance
from fairvrp_kit.problem.model.vehicle import Vehicle
from fairvrp_kit.problem.notes import Note

MOST_SHARE = 100
_UNITS = {unit: unit for unit in LOAD_UNITS}
_OF_A_FILES_FLEET = ("no_fleet", "costs", "fleet")


def with_fleet_table(instance: Instance, table: FleetTable, capacity: float | None) -> Instance:
    """`capacity` is the key of that name, which serves a table without such a column."""
    if capacity is not None and table.capacities:
        raise InputError("capacity is given, and the fleet has capacities of its own. Leave one of the two out.")
    rows = _Rows(instance, table)
    fleet = [vehicle for row in table.rows for vehicle in rows.vehicles(row)]
    if not 1 <= len(fleet) <= MAX_CUSTOMERS:
        raise table.header.line.error(f"there are {len(fleet)} vehicles. Make the counts sum to 1 to {MAX_CUSTOMERS}.")
    fleet = [each if each.name else replace(each, name=str(number)) for number, each in enumerate(fleet, start=1)]
    if repeated := [name for name, count in Counter(each.name.casefold() for each in fleet).items() if count > 1]:
        raise table.header.line.error(f"two vehicles are called {repeated[0][:40]!r}. Rename one, or give a count.")
    _check_ties(instance, fleet)
    instance = with_fleet(instance.in_minutes() if rows.times.in_minutes else instance, fleet)
    notes = (note for note in instance.notes if note.kind not in _OF_A_FILES_FLEET)
    return replace(
        instance,
        capacity=None,
        vehicles=len(fleet),
        more_vehicles_allowed=False,
        fewer_vehicles_allowed=False,
        clock_times=instance.clock_times or rows.times.on_clock,
        carries_time=rows.carried.in_minutes,
        notes=(*notes, _summary(instance, table), *table.notes, *rows.notes),
    ).with_capacity(None if table.capacities else instance.capacity if capacity is None else capacity)


class _Rows:
    def __init__(self, instance: Instance, table: FleetTable) -> None:
        self._table = table
        self._labels = [column for column in (instance.names, instance.ids) if column] or [
            tuple(map(instance.name_of, range(instance.stops)))
        ]
        figures = [table.places[key] for key in table.places.keys() - {"name", "start", "end", "skills"}]
        cells = [(row.line, row.cell(index)) for row in table.rows for index in (*figures, *table.capacities.values())]
        self._style = NumberStyle(table.sheet, cells)
        self.times, self.carried = TimeCells(self._style), TimeCells(self._style)
        self.notes = list(self._style.notes)
        self._units = [instance.load_unit, *(unit_in(name, _UNITS) for name in instance.further_demands)]
        self._capacities = self._match_dimensions(instance)

    def vehicles(self, row: Row) -> Iterator[Vehicle]:
        table, line = self._table, row.line

        def time(column: str, cells: TimeCells = self.times) -> float | None:
            return cells.read(line, table.cell(row, column), table.heading(column))

        name, start, earliest = table.cell(row, "name"), self._stop(row, "start", 0), time("earliest")
        vehicle = Vehicle(
            name=name,
            capacities=tuple(
                self._capacity(row, *column) for column in zip(self._capacities, self._units, strict=True)
            ),
            start=start,
            end=None if table.cell(row, "end").casefold() in OPEN_ENDS else self._stop(row, "end", start),
            earliest=earliest,
            latest=self.times.span(line, earliest, time("latest"))[1],
            max_duration=math.inf if (limit := time("max_duration")) is None else limit,
            max_stops=self._max_stops(row),
            share=self._share(row),
            carried=time("carried", self.carried) or 0,
            skills=skills_in(table.cell(row, "skills")),
            row=name,
        )
        self.times.in_minutes |= self.carried.in_minutes
        cell = table.cell(row, "count")
        count = 1 if is_blank(cell) else line.to_count(self._style.plain(line, cell, "the count"), "the count")
        if count > MAX_CUSTOMERS:
            raise line.error(f"the count is {count}, past the limit of {MAX_CUSTOMERS}. Give the vehicles that drive.")
        for number in range(1, count + 1):
            yield replace(vehicle, name=f"{name} {number}") if name and count > 1 else vehicle

    def _max_stops(self, row: Row) -> int | None:
        cell = self._table.cell(row, "max_stops")
        return (
            None if is_blank(cell) else row.line.to_count(self._style.plain(row.line, cell, "max_stops"), "max_stops")
        )

    def _stop(self, row: Row, column: str, default: int) -> int:
        cell = self._table.cell(row, column)
        return default if is_blank(cell) else find_stop(row.line, cell, self._labels)

    def _capacity(self, row: Row, index: int | None, unit: str | None) -> float:
        if index is None or is_blank(cell := row.cell(index)):
            return math.inf
        figure, _, own_unit = cell.rpartition(" ")
        if own_unit.casefold() in _UNITS and is_numeric(figure):
            if unit not in (None, own_unit.casefold()):
                raise row.line.error(f"the capacity is {cell!r}, but the demands are in {unit}. Give both in one unit.")
            cell = figure
        return self._style.number(row.line, cell, "the capacity")

    def _share(self, row: Row) -> Fraction:
        cell = self._table.cell(row, "share")
        if is_blank(cell):
            return Fraction(1)
        in_percent = cell.endswith("%") or "%" in self._table.heading("share")
        hundredths = self._style.number(row.line, cell.rstrip("% "), "the share") * (1 if in_percent else 100)
        if not 1 <= round(hundredths) <= 100 * MOST_SHARE or abs(hundredths - round(hundredths)) > 1e-9:
            raise row.line.error(f"the share is {cell!r}. Give one above 0 with at most two decimals, such as 0.5.")
        return Fraction(round(hundredths), 100)

    def _match_dimensions(self, instance: Instance) -> list[int | None]:
        """For the demand and for each further one, the column of its capacity."""
        table, left = self._table, dict(self._table.capacities)
        further = [left.pop(name, None) for name in instance.further_demands]
        own = set(instance.demand_name.split())
        alike = [name for name in left if own <= set(name.split()) or own >= set(name.split())]
        first = left.pop(min(alike, key=lambda name: (name != instance.demand_name, len(name)))) if alike else None
        if first is not None and instance.demands_unknown:
            instance.with_capacity(math.inf)  # refuses, if another column could hold the demands
        for name, index in left.items():
            cause = f"{table.header.cells[index]!r} has no column 'demand {name}' among the stops to act on"
            if instance.spare_columns or (first is None and instance.demands.any()):
                raise table.header.line.error(f"{cause}. Head a column so, or remove this one.")
            self.notes.append(Note("no_demands", f"The fleet's {cause}."))
        return [first, *further]


def _check_ties(instance: Instance, fleet: list[Vehicle]) -> None:
    for tie in dict.fromkeys(filter(None, instance.ties or ())):
        if not any(vehicle.answers_to(tie) for vehicle in fleet):
            stop = instance.label_of((instance.ties or ()).index(tie))
            hint = suggest(tie, [vehicle.name for vehicle in fleet])
            raise InputError(f"{stop} is tied to the vehicle {tie[:40]!r}, which is not in the fleet. {hint}")


def _summary(instance: Instance, table: FleetTable) -> Note:
    depots = map(instance.label_of, instance.depots)
    columns = [table.header.cells[index] for index in sorted([*table.places.values(), *table.capacities.values()])]
    return Note(
        "fleet",
        f"Fleet: {len(instance.fleet)} vehicles from {table.sheet.title}, with the columns {', '.join(columns)}. "
        f"Depots: {listed(depots)}.",
    )
