"""Putting the stops and the fleet together: the depots, the needs and the times are settled, and the model is built."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from fairvrp_kit.errors import OR_LEAVE_OVER, InputError, listed
from fairvrp_kit.formats.tables.amounts import load_unit
from fairvrp_kit.formats.tables.depot import find_depot, idle_depots, label_signs
from fairvrp_kit.formats.tables.draft import Dimension, Draft, DraftRow, Sign
from fairvrp_kit.formats.tables.fleet.table import FleetTable
from fairvrp_kit.formats.tables.fleet.vehicles import read_vehicles
from fairvrp_kit.formats.tables.needs import check_ties, link_columns, match_phrases
from fairvrp_kit.formats.tables.positions import Positions, check_plane, great_circles, on_positions
from fairvrp_kit.formats.tables.stops import no_positions, read_stops
from fairvrp_kit.formats.tables.table import StopTable
from fairvrp_kit.formats.tables.times.meaning import Setting, change_moments, settle_times
from fairvrp_kit.formats.text import Line
from fairvrp_kit.model.instance import Instance, exceeds, straight_lines
from fairvrp_kit.model.layout import lay_out, stops_of
from fairvrp_kit.model.model import RoutingModel
from fairvrp_kit.model.stop import Stop
from fairvrp_kit.model.units import default_decimals
from fairvrp_kit.model.vehicle import Vehicle
from fairvrp_kit.model.written import Form, Time
from fairvrp_kit.notes import Note, Routine

_OF_AN_EARLIER_FLEET = ("no_fleet", "costs", "fleet", "ignored_columns", "idle_depots")


def from_table(
    table: StopTable,
    fleet: FleetTable | None,
    capacity: float | None,
    has_legs: bool,
    setting: Setting,
    allows_unserved: bool,
) -> Instance:
    """With `has_legs`, the distances are left for another table to give."""
    positions = Positions(table)
    if not positions.axes and not has_legs:
        raise no_positions(table)
    draft = read_stops(table, positions, fleet.capacities if fleet else (), has_capacity=capacity is not None)
    depot = _join(draft, fleet, allows_unserved)
    _check_rows(draft, None if allows_unserved else capacity)
    model = _settled(draft, setting)

    stop = draft.stops[depot.rows[0]]
    where = f"{stop.label} on line" if stop.values.get("name") else "line"
    found = Routine("stops", f"Stops: {table.sheet.title}. The depot is {where} {stop.line.number}, {depot.reason}.")
    legs = _straight_legs(table.sheet.path.stem, model, positions.axes)
    instance = _laid_out(model, replace(legs, distance_unit=positions.unit, origin="table"), draft)
    instance = instance.noting(found, *draft.notes, *_on_ignored(draft), *on_positions(instance))
    if "skills" in table.places and not fleet:
        text = f"Without a fleet, every vehicle has the skills under {table.heading('skills')!r}."
        instance = instance.noting(Note("no_fleet", text))
    if not has_legs:
        check_plane(instance)
    return _with_capacity(instance, fleet, capacity)


def from_instance(
    instance: Instance, fleet: FleetTable | None, capacity: float | None, setting: Setting, allows_unserved: bool
) -> Instance:
    """For a fleet, or a key about time, that comes after the stops were read."""
    draft = _draft_of(instance, keeps_fleet=fleet is None)
    if fleet:
        _join(draft, fleet, allows_unserved)
    model = _settled(draft, setting)
    legs = instance
    if len(model.stops) > instance.stops:
        if not any(note.kind == "straight_lines" for note in instance.notes) or instance.durations is not None:
            raise InputError(
                "The fleet has positions that the instance has no legs to. Give the fleet to read instead."
            )
        straight = _straight_legs(instance.name, model, ("lon", "lat"))
        legs = replace(
            instance, **{key: getattr(straight, key) for key in ("distances", "coordinates", "demands", "reading")}
        )
    notes = [note for note in instance.notes if not fleet or note.kind not in _OF_AN_EARLIER_FLEET]
    notes += [*draft.notes, *(_on_ignored(draft) if fleet else ())]
    return _with_capacity(_laid_out(model, legs, draft).noting(*dict.fromkeys(notes)), fleet, capacity)


def _draft_of(instance: Instance, keeps_fleet: bool) -> Draft:
    form: Form = "bare" if instance.reading.bare_times else "clock" if instance.clock_times else "bare"
    is_open_to_doubt = instance.reading.bare_times or instance.clock_times

    def record(number: int, row: Stop | Vehicle) -> DraftRow:
        made = DraftRow(Line(Path(instance.name), number, ""), dict(vars(row)))
        if is_open_to_doubt:
            change_moments(made, lambda time: Time(time, f"{time:.15g}", form))
        if instance.reading.bare_times and "service" in made.values:
            made.values["service"] = Time(made.values["service"], f"{made.values['service']:g}", "bare")
        return made

    stops = [record(number, stop) for number, stop in enumerate(stops_of(instance), start=1)]
    rows = np.argsort(instance.file_order).tolist()
    depots = [rows[depot] for depot in instance.depots]
    is_a_guess = any(note.kind == "stops" and note.endswith("since none is named depot.") for note in instance.notes)
    signs = [Sign(depots[:1], "", is_a_guess), Sign(depots[1:], ""), *label_signs(stops)[1]]
    further = [Dimension(name, load_unit(name)) for name in instance.further_demands]
    dimensions = [Dimension(instance.reading.demand_name, instance.load_unit), *further]
    draft = Draft(stops, signs, dimensions, instance.reading, instance.time_unit, instance.clock_times)
    if keeps_fleet:
        draft.fleet = [record(number, vehicle) for number, vehicle in enumerate(instance.fleet, start=1)]
        draft.depots = depots
        draft.places = {label: rows[stop] for label, stop in instance.places.items()}
    return draft


def _join(draft: Draft, fleet: FleetTable | None, allows_unserved: bool) -> Sign:
    """Settle the depots, and who may serve whom. Gives the first depot."""
    if fleet is None:
        depot = find_depot(draft)
        draft.depots = depot.rows
        return depot
    rows = read_vehicles(fleet, draft)
    used = _named_places(draft, draft.fleet)
    depot = Sign(used[:1], "as the fleet says")
    if not all(vehicle.values["start"] for vehicle in draft.fleet):
        depot = find_depot(draft)
        draft.places[""] = depot.rows[0]
        used = sorted({*used, *depot.rows})
    draft.depots = [*used, *idle_depots(draft, used, _named_places(draft, draft.absent))]
    draft.places = {label: row for label, row in draft.places.items() if row in used}

    unused = {header: [row.cell(index) for row in rows] for index, header in fleet.unused()}
    draft.notes += link_columns(draft, unused)
    check_ties(draft, allows_unserved)
    draft.notes.append(_on_fleet(draft, fleet, used))
    draft.notes += [note for index, header in fleet.unused() if header in unused for note in fleet.check_unused(index)]
    if unused:
        draft.notes.append(
            Note("ignored_columns", f"These columns of the fleet are ignored: {', '.join(unused)}.", "reading")
        )
    return depot


def _named_places(draft: Draft, vehicles: list[DraftRow]) -> list[int]:
    labels = {vehicle.values[end] for vehicle in vehicles for end in ("start", "end")}
    return sorted({draft.places[label] for label in labels & draft.places.keys()})


def _check_rows(draft: Draft, capacity: float | None) -> None:
    depot = draft.stops[draft.depots[0]]
    if depot.has_goods and draft.places.get("", None if draft.fleet else draft.depots[0]) == draft.depots[0]:
        raise depot.line.error("this row is the depot, but has a demand. Clear it, or name another row depot.")
    for stop in draft.customers:
        if stop.fault:
            raise stop.fault
        if exceeds(demand := stop.values["demand"], capacity):
            raise stop.line.error(
                f"the demand {demand:.15g} is above the capacity {capacity:.15g}. Raise it, or split the stop. "
                + OR_LEAVE_OVER
            )


def _settled(draft: Draft, setting: Setting) -> RoutingModel:
    for row in draft.depots:
        draft.stops[row].values.pop("service", None)
        draft.stops[row].values.pop("priority", None)
    match_phrases(draft)
    settle_times(draft, setting)
    stops = [Stop(**stop.values) for stop in draft.stops]
    return RoutingModel(stops, draft.depots, [Vehicle(**vehicle.values) for vehicle in draft.fleet], draft.places)


def _straight_legs(name: str, model: RoutingModel, axes: tuple[str, ...]) -> Instance:
    """Already in the solver's order, since a large table is slow to reorder."""
    stops = len(model.stops)
    points = np.array([[getattr(model.stops[row], axis) for axis in axes] for row in model.order]) if axes else None
    geographic = "lat" in axes
    measure = great_circles if geographic else straight_lines
    distances = np.zeros((stops, stops)) if points is None else measure(points)
    legs = Instance(name, distances, np.zeros(stops), None, default_decimals(distances), coordinates=points)
    return replace(legs, geographic=geographic, reading=replace(legs.reading, rows=model.numbers))


def _laid_out(model: RoutingModel, legs: Instance, draft: Draft) -> Instance:
    return replace(
        lay_out(model, legs),
        time_unit=draft.time_unit,
        load_unit=draft.dimensions[0].unit,
        clock_times=draft.clock_times,
        reading=replace(draft.reading, rows=model.numbers, notes=()),
    )


def _with_capacity(instance: Instance, fleet: FleetTable | None, capacity: float | None) -> Instance:
    """The key of that name serves a fleet without such a column."""
    if fleet and fleet.capacities and capacity is not None:
        raise InputError("capacity is given, and the fleet has capacities of its own. Leave one of the two out.")
    if capacity is None and not (fleet and fleet.capacities):
        capacity = instance.capacity
    if fleet:
        instance = replace(
            instance, vehicles=len(instance.fleet), more_vehicles_allowed=False, fewer_vehicles_allowed=False
        )
    return instance.with_capacity(capacity)


def _on_ignored(draft: Draft) -> Iterator[Note]:
    if headers := ", ".join(" ".join(header.split()) for header in draft.reading.ignored).removesuffix("."):
        yield Note("ignored_columns", f"These columns change no route: {headers}.", "reading")


def _on_fleet(draft: Draft, fleet: FleetTable, depots: list[int]) -> Note:
    keys = {index: key for key, index in fleet.places.items()} | dict.fromkeys(fleet.capacities.values(), "capacity")
    headers = {index: fleet.header.cells[index] for index in sorted(fleet.taken - fleet.aside)}
    uses = [
        header
        if keys.get(index, "").replace("_", " ").strip() in header.casefold().replace("_", " ")
        else f"{keys[index].rstrip('_')} from {header!r}"
        for index, header in headers.items()
    ]
    return Routine(
        "fleet",
        f"Fleet: {len(draft.fleet)} vehicles from {fleet.sheet.title}, with the columns {', '.join(uses)}. "
        f"Depots: {listed(draft.stops[row].label for row in depots)}.",
    )
