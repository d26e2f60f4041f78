"""The VRPLIB format of CVRPLIB, TSPLIB and PyVRP."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

import numpy as np

from fairvrp_kit.formats.benchmarks.vrplib_file import File
from fairvrp_kit.formats.benchmarks.vrplib_rounds import with_rounds
from fairvrp_kit.formats.text import Line
from fairvrp_kit.problem.model.instance import Instance


def read_vrplib(path: Path, lines: Iterable[Line], given_capacity: float | None) -> Instance:
    file = File(path, lines)
    nodes = file.nodes()
    capacity = file.number("CAPACITY") if given_capacity is None else given_capacity
    demands = np.zeros(len(nodes))
    if "DEMAND_SECTION" in file.sections or "CAPACITY" in file.keys:
        demands = file.section("DEMAND_SECTION").table(nodes, 1)[:, 0]
        file.section("DEMAND_SECTION").check_at_most(capacity)
        if capacity is None and demands.any() and "CAPACITY_SECTION" not in file.sections:
            raise file.end.error("there are demands but no CAPACITY. Add that line, or give capacity=NUMBER.")
    depot, *_ = file.depots(nodes)
    if demands[depot]:
        raise file.section("DEMAND_SECTION").lines[nodes[depot]].error("the depot has a demand. Make it 0.")

    order = [depot, *range(depot), *range(depot + 1, len(nodes))]
    explicit = file.word("EDGE_WEIGHT_TYPE") == "EXPLICIT"
    instance = file.from_matrix(order) if explicit else file.from_positions(order)
    services = np.full(len(nodes), file.number("SERVICE_TIME") or 0.0)
    if "SERVICE_TIME_SECTION" in file.sections:
        services = file.sections["SERVICE_TIME_SECTION"].table(nodes, 1)[:, 0]
    services[depot] = 0
    instance = replace(
        instance,
        demands=demands[order],
        capacity=capacity,
        vehicles=file.vehicles(),
        services=services[order],
        max_duration=file.number("DISTANCE") or np.inf,  # some files write 0 for no limit
        depot_position=depot,
        notes=(*file.notes, *instance.notes),
        more_vehicles_allowed=file.has_least_fleet(),
    )
    return with_rounds(instance, file, order, given_capacity)
