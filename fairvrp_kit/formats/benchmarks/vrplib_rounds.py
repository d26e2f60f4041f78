"""The sections of a VRPLIB file on time windows, vehicles and depots."""

from dataclasses import replace

from fairvrp_kit.formats.benchmarks.vrplib_file import File
from fairvrp_kit.formats.benchmarks.windows import checked_windows, on_conventions
from fairvrp_kit.problem.model.depots import with_fleet
from fairvrp_kit.problem.model.instance import MAX_CUSTOMERS, Instance
from fairvrp_kit.problem.model.vehicle import Vehicle
from fairvrp_kit.problem.notes import Note

_COSTS = "VEHICLES_FIXED_COST_SECTION", "VEHICLES_UNIT_DISTANCE_COST_SECTION"


def with_rounds(instance: Instance, file: File, order: list[int], capacity: float | None) -> Instance:
    """`order` gives each stop's position among the nodes, and `capacity` is the key that replaces the file's."""
    nodes, limit = file.nodes(), file.number("VEHICLES_MAX_DURATION")
    if section := file.sections.get("TIME_WINDOW_SECTION"):
        windows = checked_windows(section, nodes, section.table(nodes, 2))[order]
        instance = replace(instance, windows=windows, fewer_vehicles_allowed=True, limit_with_waiting=limit)
        if "SCALE" not in file.keys and len(file.depots(nodes)) == 1:
            instance = replace(instance, notes=(*instance.notes, on_conventions()))
    elif file.kind.endswith("TW"):
        file.section("TIME_WINDOW_SECTION")  # which says that it is missing
    elif limit is not None:
        instance = replace(instance, max_duration=min(limit, instance.max_duration))
    if file.sections.keys() & _COSTS:
        note = Note("costs", "The file's costs per vehicle are not used: the budget is on travel alone.")
        instance = replace(instance, has_costs=True, notes=(*instance.notes, note))
    if file.kind == "OVRP" or file.sections.keys() & {"CAPACITY_SECTION", "VEHICLES_DEPOT_SECTION"}:
        instance = replace(instance, ids=tuple(str(nodes[row]) for row in order), fewer_vehicles_allowed=True)
        return with_fleet(instance, _fleet(instance, file, order)).with_capacity(capacity)
    return instance


def _fleet(instance: Instance, file: File, order: list[int]) -> list[Vehicle]:
    listing = (len(file.sections[key].rows) for key in file.sections if key.startswith(("CAPACITY", "VEHICLES")))
    count = file.vehicles() or next(listing, instance.customers)
    if count > MAX_CUSTOMERS:
        raise file.end.error(f"there are {count} vehicles, past the limit of {MAX_CUSTOMERS}. Give fewer.")
    numbers, nodes = range(1, count + 1), file.nodes()
    capacities = [() if instance.capacity is None else (instance.capacity,)] * count
    if section := file.sections.get("CAPACITY_SECTION"):
        capacities = list(map(tuple, section.table(numbers, 1).tolist()))
    depots, starts = {nodes[row]: order.index(row) for row in file.depots(nodes)}, [0] * count
    if section := file.sections.get("VEHICLES_DEPOT_SECTION"):
        homes = section.table(numbers, 1)[:, 0].tolist()
        if odd := depots.keys() ^ set(homes):
            raise section.end.error(f"node {min(odd):g} must be in DEPOT_SECTION and have a vehicle, or be in neither.")
        starts = [depots[home] for home in homes]
    return [
        Vehicle(str(number), capacity, start, None if file.kind == "OVRP" else start)
        for number, capacity, start in zip(numbers, capacities, starts, strict=True)
    ]
