"""The VRPLIB format of CVRPLIB, TSPLIB and PyVRP."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from fairvrp_kit.formats.benchmarks.solomon import ON_CONVENTIONS
from fairvrp_kit.formats.benchmarks.vrplib_file import OF_VEHICLES, File
from fairvrp_kit.formats.text import Line
from fairvrp_kit.model.instance import Instance
from fairvrp_kit.model.model import MAX_VEHICLES, RoutingModel
from fairvrp_kit.model.stop import Stop
from fairvrp_kit.model.vehicle import OPEN_END, Vehicle
from fairvrp_kit.notes import Note, Routine

_COSTS = "VEHICLES_FIXED_COST_SECTION", "VEHICLES_UNIT_DISTANCE_COST_SECTION"


def read_vrplib(path: Path, lines: Iterable[Line], given_capacity: float | None, allows_unserved: bool) -> Instance:
    file = File(path, lines)
    capacity = file.number("CAPACITY") if given_capacity is None else given_capacity
    model = _model(file, capacity, allows_unserved)
    instance = file.legs(model).noting(*file.notes)

    has_windows = instance.has_windows
    has_costs = bool(file.sections.keys() & _COSTS)
    away = file.number("VEHICLES_MAX_DURATION")
    max_duration = file.number("DISTANCE") or np.inf  # some files write 0 for no limit
    if file.kind == "MTVRPTWR" and file.word("EDGE_WEIGHT_TYPE") == "EUC_2D" and "SCALE" not in file.keys:
        note = Routine("convention", "Distances: rounded down to one decimal, as for the published optima.")
        instance = replace(instance, decimals=1, rounding="down").noting(note, about="distances")
    elif has_windows and "SCALE" not in file.keys and len(model.depots) == 1:
        instance = instance.noting(ON_CONVENTIONS)
    if has_costs:
        text = "The file's costs per vehicle are not used: the budget is on travel alone."
        instance = instance.noting(Note("costs", text, "reading"), about="fleet")
    instance = replace(
        instance,
        capacity=capacity,
        vehicles=file.vehicles(),
        max_duration=max_duration if has_windows or away is None else min(away, max_duration),
        more_vehicles_allowed=file.has_least_fleet(),
        fewer_vehicles_allowed=has_windows or bool(model.fleet),
        max_shift=away if has_windows and away else np.inf,
        reading=replace(instance.reading, has_costs=has_costs),
    )
    return instance.with_capacity(given_capacity) if model.fleet else instance


def _model(file: File, capacity: float | None, allows_unserved: bool) -> RoutingModel:
    nodes = file.nodes()
    demands = _demands(file, capacity, allows_unserved)
    depots = sorted(file.depots(nodes))
    for depot in depots:
        if demands[depot]:
            raise file.section("DEMAND_SECTION").lines[nodes[depot]].error("the depot has a demand. Make it 0.")
    fleet = _fleet(file, [nodes[depot] for depot in depots], capacity)
    services = file.column("SERVICE_TIME_SECTION", nodes, file.number("SERVICE_TIME"))
    releases = file.column("RELEASE_TIME_SECTION", nodes, None)
    windows = _windows(file)
    stops = [
        Stop(
            id=node if fleet else None,
            demand=demands[row],
            service=0.0 if row in depots else services[row] or 0.0,
            window=windows[row],
            release=releases[row] or None,
        )
        for row, node in enumerate(nodes)
    ]
    return RoutingModel(stops, depots, fleet, {str(nodes[depot]): depot for depot in depots})


def _demands(file: File, capacity: float | None, allows_unserved: bool) -> list[float]:
    nodes = file.nodes()
    if "DEMAND_SECTION" not in file.sections and "CAPACITY" not in file.keys:
        return [0.0] * len(nodes)
    section = file.section("DEMAND_SECTION")
    demands = section.column(nodes)
    if not allows_unserved:
        section.check_at_most(capacity)
    if capacity is None and any(demands) and "CAPACITY_SECTION" not in file.sections:
        raise file.end.error("there are demands but no CAPACITY. Add that line, or give capacity=NUMBER.")
    return demands


def _windows(file: File) -> list[list[tuple[float, float]]]:
    nodes = file.nodes()
    if "TIME_WINDOW_SECTION" not in file.sections and not file.kind.endswith("TW"):
        return [[]] * len(nodes)
    section = file.section("TIME_WINDOW_SECTION")
    return [[section.window(node, *ends)] for node, ends in zip(nodes, section.table(nodes, 2).tolist(), strict=True)]


def _fleet(file: File, depots: list[int], capacity: float | None) -> list[Vehicle]:
    """Empty where all vehicles are plain and alike. `depots` are nodes, by whose numbers a vehicle names its start."""
    has_trips = file.kind.startswith("MTVRP") or any("RELOAD" in key for key in file.keys)
    if not (has_trips or file.kind == "OVRP" or file.sections.keys() & {"CAPACITY_SECTION", "VEHICLES_DEPOT_SECTION"}):
        return []
    listing = (len(section.rows) for key, section in file.sections.items() if key.startswith(OF_VEHICLES))
    count = file.vehicles() or next(listing, len(file.nodes()) - len(depots))
    if count > MAX_VEHICLES:
        raise file.end.error(f"there are {count} vehicles, past the limit of {MAX_VEHICLES}. Give fewer.")
    numbers = range(1, count + 1)
    capacities = file.column("CAPACITY_SECTION", numbers, capacity)
    homes = file.column("VEHICLES_DEPOT_SECTION", numbers, depots[0])
    if odd := set(homes).symmetric_difference(depots):
        cure = "must be in DEPOT_SECTION and have a vehicle, or be in neither"
        raise file.section("VEHICLES_DEPOT_SECTION").end.error(f"node {min(odd):g} {cure}.")
    trips = _trips(file, numbers, homes) if has_trips else [None] * count
    end = OPEN_END if file.kind == "OVRP" else None
    return [
        Vehicle(number, capacity=room, start=int(home), end=end, max_trips=most)
        for number, room, home, most in zip(numbers, capacities, homes, trips, strict=True)
    ]


def _trips(file: File, numbers: range, homes: Sequence[float]) -> list[float | None]:
    if section := file.sections.get("VEHICLES_RELOAD_DEPOT_SECTION"):
        for number, depot, home in zip(numbers, section.column(numbers), homes, strict=True):
            if depot != home:
                raise section.lines[number].error(f"a vehicle can reload only where it starts. Give node {home:g}.")
    limits = file.column("VEHICLES_MAX_RELOADS_SECTION", numbers, file.number("VEHICLES_MAX_RELOADS"))
    return [np.inf if reloads is None else 1 + reloads for reloads in limits]
