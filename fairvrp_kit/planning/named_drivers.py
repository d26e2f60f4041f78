"""Without a fleet, the drivers that a table of stops names are the fleet."""

from dataclasses import replace
from itertools import count, islice

from fairvrp_kit.config.compose import Config
from fairvrp_kit.errors import InputError, listed
from fairvrp_kit.formats.tables.labels import label_key
from fairvrp_kit.model.instance import Instance
from fairvrp_kit.model.vehicle import Vehicle
from fairvrp_kit.planning.vehicles import fewest_for_demand, given_size
from fairvrp_kit.problem.scaling.amounts import whole_loads


def with_named_drivers(instance: Instance, config: Config) -> Instance:
    """Their vehicles are alike. Any further ones are numbered, and take only stops that name nobody."""
    ties = instance.ties[1 : instance.customers + 1] if instance.ties else ()
    if instance.fleet or not any(ties):
        return instance
    names: dict[str, str] = {}
    for tie in filter(None, ties):
        names.setdefault(label_key(tie), tie)
    free_stops = sum(not tie for tie in ties)
    further = _further_vehicles(instance, config, len(names), free_stops)
    if further < 0:
        raise InputError(
            f"vehicles is {config['vehicles']}, but the stops are tied to {len(names)}: {listed(names.values())}. "
            f"Leave out vehicles. To plan without the ties, give {instance.reading.setting({'vehicle': 'none'})}."
        )
    numbers = islice((str(number) for number in count(len(names) + 1) if str(number) not in names), further)
    alike = Vehicle(capacity=instance.capacity, skills=frozenset().union(*instance.skills or ()))
    spellings = {tie: label_key(tie) for tie in ties if tie}
    fleet = [
        replace(alike, name=name, aliases={tie for tie in spellings if spellings[tie] == key})
        for key, name in names.items()
    ]
    fleet += [replace(alike, name=number, optional=place >= free_stops) for place, number in enumerate(numbers)]
    return replace(instance, fleet=tuple(fleet), vehicles=len(fleet))


def _further_vehicles(instance: Instance, config: Config, named: int, free_stops: int) -> int:
    if config["vehicles"] == "auto":
        return free_stops
    if config["vehicles"] is not None:
        return given_size(config["vehicles"]) - named
    needed = fewest_for_demand(instance, whole_loads(instance)[0])
    return min(max(needed - named, 0), free_stops)
