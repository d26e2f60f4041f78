"""The sections of a VRPLIB file on vehicles."""

import math

from fairvrp_kit.formats.benchmarks.vrplib_file import OF_VEHICLES, File
from fairvrp_kit.model.model import MAX_VEHICLES
from fairvrp_kit.model.vehicle import OPEN_END, Vehicle


def has_fleet(file: File) -> bool:
    has_sections = bool(file.sections.keys() & {"CAPACITY_SECTION", "VEHICLES_DEPOT_SECTION"})
    return file.kind == "OVRP" or has_sections or _has_trips(file)


def _has_trips(file: File) -> bool:
    return file.kind.startswith("MTVRP") or any("RELOAD" in key for key in file.keys)


def read_fleet(file: File, depots: list[int], capacity: float | None) -> list[Vehicle]:
    """`depots` are nodes. A vehicle names its start by the node's number."""
    listing = (len(section.rows) for key, section in file.sections.items() if key.startswith(OF_VEHICLES))
    count = file.vehicles() or next(listing, len(file.nodes()) - len(depots))
    if count > MAX_VEHICLES:
        raise file.end.error(f"there are {count} vehicles, past the limit of {MAX_VEHICLES}. Give fewer.")
    numbers = range(1, count + 1)
    capacities = [capacity] * count
    if section := file.sections.get("CAPACITY_SECTION"):
        capacities = section.table(numbers, 1)[:, 0].tolist()
    homes = depots[:1] * count
    if section := file.sections.get("VEHICLES_DEPOT_SECTION"):
        homes = section.table(numbers, 1)[:, 0].tolist()
        if odd := set(depots) ^ set(homes):
            raise section.end.error(f"node {min(odd):g} must be in DEPOT_SECTION and have a vehicle, or be in neither.")
    end = OPEN_END if file.kind == "OVRP" else None
    return [
        Vehicle(number, capacity=room, start=int(home), end=end, max_trips=trips)
        for number, room, home, trips in zip(numbers, capacities, homes, _trips(file, numbers, homes), strict=True)
    ]


def _trips(file: File, numbers: range, homes: list[int]) -> list[float | None]:
    if not _has_trips(file):
        return [None] * len(numbers)
    if section := file.sections.get("VEHICLES_RELOAD_DEPOT_SECTION"):
        for number, (depot,), home in zip(numbers, section.table(numbers, 1).tolist(), homes, strict=True):
            if depot != home:
                raise section.lines[number].error(f"a vehicle can reload only where it starts. Give node {home:g}.")
    if section := file.sections.get("VEHICLES_MAX_RELOADS_SECTION"):
        return [1 + reloads for (reloads,) in section.table(numbers, 1).tolist()]
    reloads = file.number("VEHICLES_MAX_RELOADS")
    return [math.inf if reloads is None else 1 + reloads] * len(numbers)
