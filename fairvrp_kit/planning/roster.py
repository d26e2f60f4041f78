"""Who is at work today, and what may be left out: the keys `absent` and `unserved`."""

from collections.abc import Sequence
from itertools import count, islice
from typing import NamedTuple

import numpy as np

from fairvrp_kit.config.compose import Config
from fairvrp_kit.errors import InputError, listed, suggest
from fairvrp_kit.formats.tables.labels import label_key
from fairvrp_kit.model.instance import Instance
from fairvrp_kit.model.vehicle import Vehicle
from fairvrp_kit.planning.baseline import EarlierPlan
from fairvrp_kit.planning.vehicles import FleetSize
from fairvrp_kit.problem.options import Duty, Options
from fairvrp_kit.problem.rounds import Rounds, VehicleType


class Seat(NamedTuple):
    """A vehicle that a route could be given to."""

    kind: VehicleType
    duty: Duty


def absentees(instance: Instance, config: Config, earlier: EarlierPlan | None) -> set[str]:
    """By the names of the fleet, or without one by those of the baseline."""
    given = config["absent"]
    words = [] if given is None else list(map(str, given if isinstance(given, list | tuple) else [given]))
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


def names_from(earlier: EarlierPlan, absent: set[str], vehicles: int) -> list[str]:
    """For vehicles without a fleet: the baseline's drivers, and then numbers. They may be more than the vehicles."""
    drivers = [driver for driver in earlier.visits if driver not in absent]
    if earlier.max_moves is not None and len(drivers) > vehicles:
        raise InputError(
            f"The baseline has {len(drivers)} vehicles, and today there are {vehicles}. For max_moves, say who stays "
            f"at home, such as absent=[{drivers[-1]}]."
        )
    numbers = (str(number) for number in count(1) if str(number) not in earlier.visits)
    return [*drivers, *islice(numbers, max(vehicles - len(drivers), 0))]


def options_of(
    instance: Instance, config: Config, fleet: FleetSize, vehicles: Sequence[Vehicle], rounds: Rounds
) -> Options:
    allows_unserved, stops = config["unserved"] == "allow", instance.customers + 1
    priorities = np.zeros(stops) if instance.priorities is None else instance.priorities[:stops]
    required = (np.isinf(priorities) | (not allows_unserved)) & (np.arange(stops) > 0)
    expected = 0 if fleet.all_optional else sum(not vehicle.optional for vehicle in vehicles)
    is_light = instance.origin == "table" and _outnumber_stops(expected, rounds, allows_unserved)
    usual = Duty.IF_ABLE if instance.origin == "request" or is_light else Duty.ALWAYS
    duties = tuple(Duty.OPTIONAL if fleet.all_optional or vehicle.optional else usual for vehicle in vehicles)
    return Options(
        np.where(required, 0, np.nan_to_num(priorities, posinf=0)).astype(np.int64), required, duties, allows_unserved
    )


def _outnumber_stops(vehicles: int, rounds: Rounds, allows_unserved: bool) -> bool:
    """A stop that may be left over, and that no vehicle can serve, is no work for anyone."""
    stops = int(rounds.serves[:, 1:].any(axis=0).sum()) if allows_unserved else rounds.stops - 1
    return vehicles > stops
