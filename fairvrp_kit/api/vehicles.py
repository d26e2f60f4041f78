"""Which vehicles drive."""

from typing import NamedTuple

import numpy as np

from fairvrp_kit.api.settings import Config
from fairvrp_kit.problem.errors import InputError
from fairvrp_kit.problem.model.instance import Instance
from fairvrp_kit.problem.model.vehicle import Vehicle
from fairvrp_kit.problem.notes import Note
from fairvrp_kit.problem.packing import fewest_vehicles, names_least_fleet, vehicles_in_name
from fairvrp_kit.problem.scaling.amounts import Loads
from fairvrp_kit.problem.settings import whole


class FleetSize(NamedTuple):
    """How many vehicles drive, and how sure that is."""

    size: int
    guessed: bool = False  # `verify` then accepts any number of routes
    is_limit: bool = False  # those that the shortest plan leaves at home stay there
    notes: tuple[Note, ...] = ()

    def vehicles(self, instance: Instance) -> list[Vehicle]:
        """Without a table they are alike, and one more than the customers shows that they are too many."""
        alike = Vehicle(capacity=instance.capacity)
        return list(instance.fleet[: self.size]) or [alike] * min(self.size, instance.customers + 1)


def choose_fleet(instance: Instance, config: Config, loads: Loads) -> FleetSize:
    if config["vehicles"] is not None:
        return FleetSize(_checked_size(instance, whole("vehicles", config["vehicles"], 1, 10**9)))
    has_deadlines = instance.windows is not None and bool(np.isfinite(instance.windows[:, 1]).any())
    if instance.fleet:
        return FleetSize(len(instance.fleet), is_limit=instance.fewer_vehicles_allowed)
    if instance.fewer_vehicles_allowed or has_deadlines or _loads_may_clash(instance):
        return FleetSize(min(instance.vehicles or instance.customers, instance.customers), guessed=True, is_limit=True)
    stated = instance.vehicles or vehicles_in_name(instance.name)
    room = loads.room(np.inf if instance.capacity is None else instance.capacity)
    size = stated or fewest_vehicles(loads.demands, room)
    is_least = instance.more_vehicles_allowed or (not instance.vehicles and names_least_fleet(instance.name))
    if stated and is_least:
        origin = "from the k in the instance's name. That is only the least fleet, and more may drive less"
    elif stated:
        origin = "as the file says" if instance.vehicles else "from the k in the instance's name"
    elif size == 1:
        origin = "the fewest that will do. With one vehicle there is nothing to share: give vehicles=NUMBER"
    else:
        origin = "the fewest found to carry the demand"
    return FleetSize(size, guessed=is_least or not stated, notes=(Note("vehicles", f"Vehicles: {size}, {origin}."),))


def _loads_may_clash(instance: Instance) -> bool:
    """Where goods are both brought and collected, it takes routes to know how many vehicles will do."""
    return instance.capacity is not None and instance.pickups is not None and not instance.vehicles


def _checked_size(instance: Instance, size: int) -> int:
    fleet = instance.fleet
    alike = len({(*instance.capacities_of(each), instance.ends_of(each)) for each in fleet}) == 1
    if fleet and size != len(fleet) and not (instance.fewer_vehicles_allowed and alike and size < len(fleet)):
        raise InputError(
            f"vehicles is {size}, but the fleet has {len(fleet)}, and it is not clear which should drive. "
            "Leave out vehicles, and list those that drive in a table: fleet=FILE."
        )
    return size
