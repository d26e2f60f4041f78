"""The VRPLIB format of CVRPLIB, TSPLIB and PyVRP."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from fairvrp_kit.formats.benchmarks.vrplib_file import File
from fairvrp_kit.formats.benchmarks.vrplib_fleet import has_fleet, read_fleet
from fairvrp_kit.formats.benchmarks.windows import checked_window, on_conventions
from fairvrp_kit.formats.text import Line
from fairvrp_kit.model.columns import ServiceWindow
from fairvrp_kit.model.instance import Instance
from fairvrp_kit.model.model import RoutingModel
from fairvrp_kit.model.stop import Stop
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
        instance = instance.noting(on_conventions())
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
    fleet = read_fleet(file, [nodes[depot] for depot in depots], capacity) if has_fleet(file) else []
    rows = zip(nodes, demands, _services(file, depots), _windows(file), _releases(file), strict=True)
    stops = [
        Stop(id=node if fleet else None, demand=demand, service=service, window=windows, release=release or None)
        for node, demand, service, windows, release in rows
    ]
    return RoutingModel(stops, depots, fleet, {str(nodes[depot]): depot for depot in depots})


def _demands(file: File, capacity: float | None, allows_unserved: bool) -> list[float]:
    nodes = file.nodes()
    if "DEMAND_SECTION" not in file.sections and "CAPACITY" not in file.keys:
        return [0.0] * len(nodes)
    section = file.section("DEMAND_SECTION")
    demands: list[float] = section.table(nodes, 1)[:, 0].tolist()
    if not allows_unserved:
        section.check_at_most(capacity)
    if capacity is None and any(demands) and "CAPACITY_SECTION" not in file.sections:
        raise file.end.error("there are demands but no CAPACITY. Add that line, or give capacity=NUMBER.")
    return demands


def _services(file: File, depots: list[int]) -> list[float]:
    nodes = file.nodes()
    services = np.full(len(nodes), file.number("SERVICE_TIME") or 0.0)
    if section := file.sections.get("SERVICE_TIME_SECTION"):
        services = section.table(nodes, 1)[:, 0]
    services[depots] = 0
    return list(services.tolist())


def _releases(file: File) -> list[float]:
    nodes, section = file.nodes(), file.sections.get("RELEASE_TIME_SECTION")
    return list(section.table(nodes, 1)[:, 0].tolist()) if section else [0.0] * len(nodes)


def _windows(file: File) -> Iterator[list[ServiceWindow]]:
    nodes = file.nodes()
    if "TIME_WINDOW_SECTION" not in file.sections and not file.kind.endswith("TW"):
        yield from ([] for _ in nodes)
        return
    section = file.section("TIME_WINDOW_SECTION")
    for node, (opens, closes) in zip(nodes, section.table(nodes, 2).tolist(), strict=True):
        yield [checked_window(section, node, opens, closes)]
