"""How many vehicles drive."""

import math
from collections.abc import Container, Sequence
from typing import NamedTuple

import numpy as np

from fairvrp_kit.config.settings import Settings
from fairvrp_kit.errors import InputError
from fairvrp_kit.model.instance import Instance
from fairvrp_kit.model.packing import fewest_vehicles, names_least_fleet, vehicles_in_name
from fairvrp_kit.model.vehicle import Vehicle
from fairvrp_kit.notes import Note, Routine
from fairvrp_kit.planning.baseline import EarlierPlan
from fairvrp_kit.problem.scaling.loads import Loads


class FleetSize(NamedTuple):
    """How many vehicles drive, and how sure that is."""

    size: int
    guessed: bool = False  # `verify` then accepts any number of routes
    is_limit: bool = False  # those that the shortest plan leaves at home stay there
    notes: tuple[Note, ...] = ()
    all_optional: bool = False


def choose_fleet(
    instance: Instance, settings: Settings, loads: Loads, absent: Container[str], earlier: EarlierPlan | None
) -> FleetSize:
    present = [vehicle for vehicle in instance.fleet if vehicle.name not in absent]
    limits_moves = earlier is not None and earlier.max_moves is not None
    regular_drivers = sum(driver not in absent for driver in earlier.visits) if earlier and limits_moves else 0
    if settings.vehicles == "auto":
        most = instance.vehicles if instance.fewer_vehicles_allowed else None
        size = len(present) or max(min(most or instance.customers, instance.customers), regular_drivers)
        return FleetSize(size, guessed=not present, all_optional=True)
    if settings.vehicles is not None:
        return FleetSize(_checked_size(instance, present, settings.vehicles))
    fleet = _usual_fleet(instance, present, loads, instance.trips_of(settings.usual_vehicle))
    if limits_moves and fleet.guessed:
        note = Routine("vehicles", f"Vehicles: {regular_drivers}, as in the baseline.")
        return FleetSize(regular_drivers, notes=(note,))
    if fleet.is_limit and (limits_moves or settings.allows_unserved or any(each.optional for each in present)):
        return fleet._replace(is_limit=False, all_optional=True)  # a shortest plan would mind none of these
    return fleet


def _usual_fleet(instance: Instance, present: Sequence[Vehicle], loads: Loads, trips: float) -> FleetSize:
    has_deadlines = bool(instance.deadlines)
    if present:
        return FleetSize(len(present), is_limit=instance.fewer_vehicles_allowed)
    if instance.fewer_vehicles_allowed or has_deadlines or _loads_may_clash(instance):
        jobs = instance.customers - len(instance.model.pairs)
        return FleetSize(min(instance.vehicles or jobs, jobs), guessed=True, is_limit=True)
    stated = instance.vehicles or vehicles_in_name(instance.name)
    size = stated or fewest_for_demand(instance, loads, trips)
    is_least = instance.more_vehicles_allowed or (not instance.vehicles and names_least_fleet(instance.name))
    if stated and is_least:
        origin = "from the k in the instance's name. That is only the least fleet, and more may drive less"
    elif stated:
        origin = "as the file says" if instance.vehicles else "from the k in the instance's name"
    elif size == 1:
        origin = "the fewest that will do. With one vehicle there is nothing to share: give vehicles=NUMBER"
    else:
        origin = "the fewest found to carry the demand"
    return FleetSize(size, guessed=is_least or not stated, notes=(Routine("vehicles", f"Vehicles: {size}, {origin}."),))


def fewest_for_demand(instance: Instance, loads: Loads, trips: float) -> int:
    room = loads.room(np.inf if instance.capacity is None else instance.capacity)
    return max(math.ceil(fewest_vehicles(np.where(loads.demands > room, 0, loads.demands), room) / trips), 1)


def _loads_may_clash(instance: Instance) -> bool:
    """Where goods are both brought and collected, it takes routes to know how many vehicles will do."""
    return instance.capacity is not None and instance.pickups is not None and not instance.vehicles


def _checked_size(instance: Instance, fleet: Sequence[Vehicle], size: int) -> int:
    alike = len({(*instance.capacities_of(each), instance.ends_of(each)) for each in fleet}) == 1
    if fleet and size != len(fleet) and not (instance.fewer_vehicles_allowed and alike and size < len(fleet)):
        raise InputError(
            f"vehicles is {size}, but the fleet has {len(fleet)}, and it is not clear which should drive. "
            "Leave out vehicles, and list those that drive in a table: fleet=FILE. Or give vehicles=auto."
        )
    return size
