"""An instance's legs as whole numbers: those of each profile, and the least of them all."""

from collections.abc import Sequence
from functools import reduce
from typing import NamedTuple

import numpy as np

from fairvrp_kit.arrays import UNLIMITED, Bools, Floats, Ints
from fairvrp_kit.errors import OR_LEAVE_OVER, InputError
from fairvrp_kit.model.instance import Ends, Instance
from fairvrp_kit.model.legs import check_connected
from fairvrp_kit.model.particulars import Profile
from fairvrp_kit.model.units import MAX_WHOLE, Travel, to_whole
from fairvrp_kit.model.vehicle import OPEN_END
from fairvrp_kit.problem.rounds import Legs
from fairvrp_kit.problem.scaling.durations import Durations

IDLE_PER_STOP = 4  # times `longest_idle`: a wait, a reload, and the breaks round it


class Tables(NamedTuple):
    """By place, as in `Rounds`. Two that count the same are one array."""

    profiles: list[Legs]
    impassable: int  # the travel on a leg that cannot be driven: more than any plan without one

    @property
    def least(self) -> Legs:
        tables = [reduce(np.minimum, tables) for tables in list(zip(*self.profiles, strict=True))[:-1]]
        return Legs(*tables)


def whole_tables(instance: Instance, durations: Durations, travel: Travel, in_steps: bool, serves_all: bool) -> Tables:
    """Where the travel is counted `in_steps` of time, so is the driving."""
    profiles, drivable = zip(*(_whole(instance, durations, each) for each in instance.profiles), strict=True)
    least_services = reduce(np.minimum, (legs.services for legs in profiles))

    def with_travel(legs: Legs) -> Legs:
        if not in_steps:
            return legs._replace(travel=legs.distances if travel == "distance" else legs.driving)
        check_driving(durations.pace, legs.driving)
        driving, slower = durations.pace * legs.driving, legs.services - least_services
        handling = slower if legs.setups is None else slower + legs.setups
        return legs._replace(driving=driving, travel=driving + handling if handling.any() else driving)

    tables = Tables(list(map(with_travel, profiles)), UNLIMITED)
    if all(legs.all() for legs in drivable):
        return tables
    if serves_all:
        _check_reach(instance, np.any(drivable, axis=0))
    impassable = _impassable(instance, tables.profiles, IDLE_PER_STOP * durations.longest_idle * in_steps)
    for legs, can_be_driven in zip(tables.profiles, drivable, strict=True):
        legs.travel[~can_be_driven] = impassable
    return tables._replace(impassable=impassable)


def _whole(instance: Instance, durations: Durations, profile: Profile) -> tuple[Legs, Bools]:
    """Its travel is still to be chosen. Also says which legs can be driven."""

    def own(name: str) -> Floats:
        table: Floats = getattr(instance if getattr(profile, name) is None else profile, name)
        return table

    given = {"distance": own("distances")} | ({} if own("durations") is None else {"time": own("durations")})
    if any(vehicle.end == OPEN_END for vehicle in instance.fleet):
        given = {what: np.pad(table, (0, 1)) for what, table in given.items()}
    drivable = np.all([np.isfinite(table) for table in given.values()], axis=0)
    complete = drivable.all()
    whole = {
        what: to_whole(table if complete else np.where(drivable, table, 0), instance.decimals, instance.rounding, what)
        for what, table in given.items()
    }
    distances, driving = whole["distance"], whole.get("time", whole["distance"])
    places = len(driving)
    services = np.pad(durations.services, (0, places - len(durations.services)))
    if profile.services is not None:
        services = durations.at_customers(profile.services, places)
    setups = None
    if instance.has_setups:
        setups = durations.at_customers(own("setups"), places) * ~_is_same_place(instance, list(given.values()))
    return Legs(distances, distances, driving, services, setups), drivable


def _is_same_place(instance: Instance, tables: Sequence[Floats]) -> Bools:
    same = np.all([table == 0 for table in tables], axis=0) & (instance.sites is None)
    if (sites := instance.coordinates if instance.sites is None else instance.sites) is not None:
        _, positions = np.unique(sites, axis=0, return_inverse=True)
        same[: len(positions), : len(positions)] |= positions[:, None] == positions
    same[instance.nowhere] = False
    return same


def check_driving(pace: int, driving: Ints) -> None:
    if pace * max(int(driving.max()), 1) > MAX_WHOLE:
        raise InputError("Durations would need too many digits. Give speed or decimals with fewer.")


def _check_reach(instance: Instance, drivable: Bools) -> None:
    stops, ends = instance.customers + 1, list(map(instance.ends_of, instance.fleet)) or [Ends(0, 0)]
    legs = drivable[:stops, :stops].copy()
    legs[0] = drivable[[*(start for start, _ in ends), *instance.tips], :stops].any(axis=0)
    legs[:, 0] = drivable[:stops, [*(-1 if end is None else end for _, end in ends), *instance.tips]].any(axis=1)
    try:
        check_connected(legs, instance.label_of)
    except InputError as fault:
        about = instance.reading.notes_about
        guesses = (note for note in (*about.get("distances", ()), *about.get("durations", ())) if note.is_guess)
        raise InputError(" ".join([str(fault), *guesses, OR_LEAVE_OVER])) from None


def _impassable(instance: Instance, profiles: Sequence[Legs], idle: int) -> int:
    """Before each stop, a vehicle may have come from a depot, and added `idle` to its legs."""
    longest = np.max([legs.travel.max(axis=1) for legs in profiles], axis=0)
    per_stop = idle + int(longest[instance.depots].max())
    impassable = 1 + int(longest[1 : instance.customers + 1].sum()) + instance.customers * per_stop
    if impassable > MAX_WHOLE:
        raise InputError("With legs that cannot be driven, these distances have too many digits. Give fewer decimals.")
    return impassable
