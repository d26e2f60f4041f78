"""The sections of a VRPLIB file on vehicles."""

from fairvrp_kit.formats.benchmarks.vrplib_file import OF_VEHICLES, File
from fairvrp_kit.model.model import MAX_VEHICLES
from fairvrp_kit.model.vehicle import OPEN_END, Vehicle


def has_fleet(file: File) -> bool:
    return file.kind == "OVRP" or bool(file.sections.keys() & {"CAPACITY_SECTION", "VEHICLES_DEPOT_SECTION"})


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
        Vehicle(number, capacity=room, start=int(home), end=end)
        for number, room, home in zip(numbers, capacities, homes, strict=True)
    ]
