"""Who is at work today, under which name, and who of them must drive."""

from collections.abc import Container, Iterator, Sequence
from dataclasses import replace
from itertools import chain, count, islice, repeat
from typing import NamedTuple, Self

import numpy as np

from fairvrp_kit.config.settings import Settings
from fairvrp_kit.errors import InputError, listed, suggest
from fairvrp_kit.formats.tables.cells.labels import label_key
from fairvrp_kit.model.instance import Instance
from fairvrp_kit.model.model import MAX_VEHICLES
from fairvrp_kit.model.vehicle import Vehicle
from fairvrp_kit.planning.baseline import EarlierPlan
from fairvrp_kit.planning.fleet_size import FleetSize, choose_fleet, fewest_for_demand
from fairvrp_kit.problem.options import Duty, Options
from fairvrp_kit.problem.rounds import Rounds
from fairvrp_kit.problem.scaling.loads import Loads, whole_loads
from fairvrp_kit.problem.vehicle_type import VehicleType


class AvailableVehicle(NamedTuple):
    """One that a route could be given to."""

    kind: VehicleType
    duty: Duty


class Roster(NamedTuple):
    size: FleetSize
    at_work: list[Vehicle]
    at_home: list[Vehicle]
    names: tuple[str, ...]  # from the fleet, or else from the baseline, which may have more than are at work

    @classmethod
    def of(cls, instance: Instance, settings: Settings, loads: Loads, earlier: EarlierPlan | None) -> Self:
        """Without a table of them, the vehicles are alike."""
        absent = _absentees(instance, settings, earlier)
        size = choose_fleet(instance, settings, loads, absent, earlier)
        fleet = [vehicle.with_defaults(settings.usual_vehicle) for vehicle in instance.fleet]
        at_work = [vehicle for vehicle in fleet if vehicle.name not in absent][: size.size]
        names = [vehicle.name for vehicle in at_work]
        if not fleet:
            alike = Vehicle(capacity=instance.capacity).with_defaults(settings.usual_vehicle)
            at_work = [alike] * min(size.size, MAX_VEHICLES)
            names = _names_from(earlier, absent, len(at_work)) if earlier else []
        return cls(size, at_work, [vehicle for vehicle in fleet if vehicle.name in absent], tuple(names))

    def options(self, instance: Instance, rounds: Rounds, allows_unserved: bool) -> Options:
        stops = instance.customers + 1
        priorities = np.zeros(stops) if instance.priorities is None else instance.priorities[:stops]
        required = (np.isinf(priorities) | (not allows_unserved)) & (np.arange(stops) > 0)
        required |= required[rounds.partners]
        whole = np.where(required, 0, np.nan_to_num(priorities, posinf=0)).astype(np.int64)
        optional = [self.size.all_optional or vehicle.optional for vehicle in self.at_work]
        is_light = instance.origin == "table" and _outnumber_stops(optional.count(False), rounds, allows_unserved)
        usual = Duty.IF_ABLE if instance.origin == "request" or is_light else Duty.ALWAYS
        duties = tuple(Duty.OPTIONAL if is_optional else usual for is_optional in optional)
        return Options(whole, required, duties, allows_unserved)

    def available(self, kinds: Sequence[VehicleType], duties: Sequence[Duty]) -> dict[str, AvailableVehicle]:
        """By name. A baseline's further drivers have a vehicle like the first."""
        vehicles = list(map(AvailableVehicle, kinds, duties))
        return dict(zip(self.names, chain(vehicles, repeat(vehicles[0])), strict=False))


def with_named_drivers(instance: Instance, settings: Settings) -> Instance:
    """Without a fleet, the drivers that the stops name are the fleet. Any further vehicles are numbered."""
    stops = instance.model.by_number
    ties = [stop.vehicle for stop in stops[1 : instance.customers + 1]]
    if instance.fleet or not any(ties):
        return instance
    names: dict[str, str] = {}
    for tie in filter(None, ties):
        names.setdefault(label_key(tie), tie)
    free_stops = sum(not tie for tie in ties)
    further = _further_vehicles(instance, settings, len(names), free_stops)
    if further < 0:
        raise InputError(
            f"vehicles is {settings.vehicles}, but the stops are tied to {len(names)}: {listed(names.values())}. "
            f"Leave out vehicles. To plan without the ties, give {instance.reading.setting({'vehicle': 'none'})}."
        )
    numbers = _numbers(len(names) + 1, further, names)
    alike = Vehicle(capacity=instance.capacity, skills=frozenset().union(*(stop.skills for stop in stops)))
    spellings = {tie: label_key(tie) for tie in ties if tie}
    fleet = [
        replace(alike, name=name, aliases={tie for tie in spellings if spellings[tie] == key})
        for key, name in names.items()
    ]
    fleet += [replace(alike, name=number, optional=place >= free_stops) for place, number in enumerate(numbers)]
    return replace(instance.with_fleet(fleet), vehicles=len(fleet))


def _further_vehicles(instance: Instance, settings: Settings, named: int, free_stops: int) -> int:
    if settings.vehicles == "auto":
        return free_stops
    if settings.vehicles is not None:
        return settings.vehicles - named
    needed = fewest_for_demand(instance, whole_loads(instance)[0], instance.trips_of(settings.usual_vehicle))
    return min(max(needed - named, 0), free_stops)


def _absentees(instance: Instance, settings: Settings, earlier: EarlierPlan | None) -> set[str]:
    """By the names of the fleet, or without one by those of the baseline."""
    words = settings.absent
    known = [vehicle.name for vehicle in instance.fleet] or list(earlier.visits if earlier else ())
    if words and not known:
        raise InputError("absent needs to know who is who. Give fleet=FILE, with a column name.")
    absent = {_meant(word, known, instance.fleet) for word in words}
    if words and absent == set(known):
        raise InputError("Every vehicle is absent. Leave at least one out of absent.")
    return absent


def _meant(word: str, known: Sequence[str], fleet: Sequence[Vehicle]) -> str:
    meant = [name for name in known if label_key(name) == label_key(word)]
    meant = meant or [vehicle.name for vehicle in fleet if vehicle.answers_to(word)]
    if not meant:
        raise InputError(f"absent names {word[:40]!r}, which is not among the vehicles. {suggest(word, known)}")
    if len(meant) > 1:
        raise InputError(f"absent names {word[:40]!r}, which may be {listed(meant)}. Name each that stays at home.")
    return meant[0]


def _names_from(earlier: EarlierPlan, absent: set[str], vehicles: int) -> list[str]:
    """For vehicles without a fleet: the baseline's drivers, and then numbers. They may be more than the vehicles."""
    drivers = [driver for driver in earlier.visits if driver not in absent]
    if earlier.max_moves is not None and len(drivers) > vehicles:
        raise InputError(
            f"The baseline has {len(drivers)} vehicles, and today there are {vehicles}. For max_moves, say who stays "
            f"at home, such as absent=[{drivers[-1]}]."
        )
    return [*drivers, *_numbers(1, max(vehicles - len(drivers), 0), earlier.visits)]


def _numbers(first: int, how_many: int, taken: Container[str]) -> Iterator[str]:
    """Names for vehicles that have none."""
    return islice((str(number) for number in count(first) if str(number) not in taken), how_many)


def _outnumber_stops(vehicles: int, rounds: Rounds, allows_unserved: bool) -> bool:
    """A stop that may be left over, and that no vehicle can serve, is no work for anyone."""
    return vehicles > ((rounds.serves.any(axis=0) & ~rounds.is_dropoff)[1:].sum() if allows_unserved else rounds.jobs)
