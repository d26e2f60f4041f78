"""Putting the stops and the fleet together: the depots, the needs and the times are settled, and the model is built."""

from dataclasses import replace

import numpy as np

from fairvrp_kit.arrays import Floats
from fairvrp_kit.errors import InputError, listed
from fairvrp_kit.formats.earth import great_circles
from fairvrp_kit.formats.tables.cells.amounts import Dimension, load_unit
from fairvrp_kit.formats.tables.draft import Draft, DraftRow, Sign
from fairvrp_kit.formats.tables.fleets.reader import read_vehicles
from fairvrp_kit.formats.tables.fleets.table import FleetTable
from fairvrp_kit.formats.tables.linking import GivenFleet, link_later_fleet
from fairvrp_kit.formats.tables.needs import check_ties, match_phrases
from fairvrp_kit.formats.tables.stops.depot import depot_signs, find_depot, idle_depots
from fairvrp_kit.formats.tables.stops.positions import with_notes_on_positions
from fairvrp_kit.formats.tables.times.meaning import Setting, change_moments, settle_times
from fairvrp_kit.formats.tables.typed_rows import draft_rows
from fairvrp_kit.model.instance import Instance, reordered, straight_lines
from fairvrp_kit.model.model import RoutingModel
from fairvrp_kit.model.stop import RELOAD, Stop
from fairvrp_kit.model.units import default_decimals
from fairvrp_kit.model.vehicle import Vehicle
from fairvrp_kit.model.written import Form, Time
from fairvrp_kit.notes import Note, Routine


def from_draft(
    draft: Draft, fleet: GivenFleet | None, capacity: float | None, setting: Setting, allows_unserved: bool
) -> Instance:
    """Without positions, the distances are left for another table to give."""
    depot = _join(draft, fleet, allows_unserved)
    for stop in draft.customers:
        if stop.lacks_demand and not stop.has_goods:
            raise stop.line.error("the demand is ''. Give a number, or 0 for a stop that takes no room.")
        if stop.fault:
            raise stop.fault
    model = _settled(draft, setting)

    stop = draft.stops[depot.rows[0]]
    where = f"{stop.label} on line" if stop.values.get("name") else "line"
    found = Routine("stops", f"Stops: {draft.title}. The depot is {where} {stop.line.number}, {depot.reason}.")
    draft.reading = replace(draft.reading, notes=(found, *draft.reading.notes))
    points, distances = _straight_legs(model, draft.axes)
    instance = Instance(draft.name, model, distances, default_decimals(distances), coordinates=points, origin="table")
    instance = replace(
        instance, geographic="lat" in draft.axes, by_straight_lines=bool(draft.axes), distance_unit=draft.distance_unit
    )
    return _with_capacity(with_notes_on_positions(_with_meanings(instance, draft)), fleet, capacity)


def from_instance(
    instance: Instance, fleet: GivenFleet | None, capacity: float | None, setting: Setting, allows_unserved: bool
) -> Instance:
    """For a fleet, or a key about time, that comes after the stops were read."""
    draft = _reopened(instance, keeps_fleet=fleet is None)
    if fleet:
        link_later_fleet(draft, fleet)
        _join(draft, fleet, allows_unserved)
    return _with_capacity(_with_meanings(_with_model(instance, _settled(draft, setting)), draft), fleet, capacity)


def _reopened(instance: Instance, keeps_fleet: bool) -> Draft:
    """The model's stops, and what is known of their units."""
    model = instance.model
    stops = list(draft_rows(model.stops))
    for stop, row in zip(model.stops, stops, strict=True):
        row.mark = "reload" if stop.type == RELOAD else ""
        row.demands = [stop.demand, *(stop.further_demands.get(name, 0.0) for name in instance.further_demands)]
        row.pickups = [stop.pickup, *(stop.further_pickups.get(name, 0.0) for name in instance.further_demands)]
    signs = [Sign([*model.depots[:1]], ""), Sign([row for row in model.depots[1:] if not stops[row].mark], "")]
    signs += [sign for sign in depot_signs(stops) if sign.is_guess]
    further = [Dimension(name, load_unit(name)) for name in instance.further_demands]
    dimensions = [Dimension(instance.demand_name, instance.load_unit), *further]
    draft = Draft(stops, signs, dimensions, instance.reading, instance.name)
    draft.time_unit, draft.clock_times = instance.time_unit, instance.clock_times
    if keeps_fleet:
        draft.fleet, draft.carries_time = list(draft_rows(model.fleet)), instance.carries_time
        draft.depots, draft.places = list(model.depots), dict(model.places)
    if instance.bare_times or instance.clock_times:
        form: Form = "bare" if instance.bare_times else "clock"
        for row in (*draft.stops, *draft.fleet):
            change_moments(row, lambda time: Time(time, "", form))
    return draft


def _with_model(instance: Instance, model: RoutingModel) -> Instance:
    """It has the instance's stops in the same rows, and perhaps other depots or more."""
    if len(model.stops) > instance.stops:
        if not instance.by_straight_lines or instance.durations is not None:
            raise InputError(
                "The fleet has positions that the instance has no legs to. Give the fleet to read instead."
            )
        points, distances = _straight_legs(model, ("lon", "lat"))
        return replace(instance, model=model, distances=distances, coordinates=points)
    before = [instance.file_order[row] for row in model.order]
    return replace(
        instance,
        model=model,
        distances=reordered(instance.distances, before),
        durations=None if instance.durations is None else reordered(instance.durations, before),
        coordinates=None if instance.coordinates is None else instance.coordinates[before],
    )


def _join(draft: Draft, fleet: GivenFleet | None, allows_unserved: bool) -> Sign:
    """Settle the depots, and who may serve whom. Gives the first depot."""
    draft.file_notes()
    if fleet:
        depot = _join_fleet(draft, fleet, allows_unserved)
    else:
        depot = find_depot(draft)
        draft.depots = [*depot.rows]
    for row, stop in enumerate(draft.stops):
        if stop.mark == "reload" and row not in draft.depots:  # like a depot, it is no customer
            stop.values["type"] = RELOAD
            draft.depots.append(row)
    if headers := ", ".join(" ".join(header.split()) for header in draft.reading.ignored).removesuffix("."):
        draft.notes.append(Note("ignored_columns", f"These columns change no route: {headers}.", "reading"))
    if not fleet and any(stop.values.get("skills") for stop in draft.stops):
        draft.notes.append(Note("no_fleet", "Without a fleet, every vehicle has the skills that the stops need."))
    draft.file_notes(about="fleet")
    return depot


def _join_fleet(draft: Draft, fleet: GivenFleet, allows_unserved: bool) -> Sign:
    if isinstance(fleet, FleetTable):
        read_vehicles(fleet, draft)
    else:
        fleet.read_into(draft)
    if draft.absent:
        draft.notes.append(Routine("fleet", f"These stay at home: {listed(row.label for row in draft.absent)}."))
    used = _named_places(draft, draft.fleet)
    depot = Sign(used[:1], "as the fleet says")
    if not all(vehicle.values["start"] for vehicle in draft.fleet):
        depot = find_depot(draft)
        draft.places[""] = depot.rows[0]
        used = sorted({*used, *depot.rows})
    draft.depots = [*used, *idle_depots(draft, used, _named_places(draft, draft.absent))]
    draft.places = {label: row for label, row in draft.places.items() if row in used}

    check_ties(draft, allows_unserved)
    source = f" from {fleet.sheet.title}, with the columns {fleet.told()}" if isinstance(fleet, FleetTable) else ""
    depots = listed(draft.stops[row].label for row in used)
    draft.notes.append(Routine("fleet", f"Fleet: {len(draft.fleet)} vehicles{source}. Depots: {depots}."))
    return depot


def _named_places(draft: Draft, vehicles: list[DraftRow]) -> list[int]:
    labels = {vehicle.values[end] for vehicle in vehicles for end in ("start", "end")}
    return sorted({draft.places[label] for label in labels & draft.places.keys()})


def _settled(draft: Draft, setting: Setting) -> RoutingModel:
    for row in draft.depots:
        if draft.stops[row].values.get("type") != RELOAD:  # there it is part of the reloading
            draft.stops[row].values.pop("service", None)
        draft.stops[row].values.pop("priority", None)
    match_phrases(draft)
    settle_times(draft, setting)
    draft.file_notes()
    further = [dimension.name for dimension in draft.dimensions[1:]]
    for stop in draft.stops:
        for goods, (first, *others) in (("demand", stop.demands or [0.0]), ("pickup", stop.pickups or [0.0])):
            stop.values |= {goods: first, f"further_{goods}s": dict(zip(further, others, strict=False))}
    stops = [Stop(**stop.values) for stop in draft.stops]
    return RoutingModel(stops, draft.depots, [Vehicle(**vehicle.values) for vehicle in draft.fleet], draft.places)


def _straight_legs(model: RoutingModel, axes: tuple[str, ...]) -> tuple[Floats | None, Floats]:
    """The positions and the distances, already in the solver's order since a large table is slow to reorder."""
    if not axes:
        return None, np.zeros((len(model.stops),) * 2)
    points = np.array([[getattr(stop, axis) for axis in axes] for stop in model.by_number])
    return points, great_circles(points) if "lat" in axes else straight_lines(points)


def _with_meanings(instance: Instance, draft: Draft) -> Instance:
    return replace(
        instance,
        time_unit=draft.time_unit,
        load_unit=draft.dimensions[0].unit,
        demand_name=draft.dimensions[0].name,
        clock_times=draft.clock_times,
        bare_times=draft.bare_times,
        carries_time=draft.carries_time,
        reading=draft.reading,
    )


def _with_capacity(instance: Instance, fleet: GivenFleet | None, capacity: float | None) -> Instance:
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
