"""An instance's distances and loads as whole numbers, with a note wherever that changes them."""

import math
from typing import NamedTuple

import numpy as np

from fairvrp_kit.arrays import UNLIMITED, Bools, Floats, Ints
from fairvrp_kit.errors import OR_LEAVE_OVER, InputError
from fairvrp_kit.model.instance import Instance
from fairvrp_kit.model.legs import check_connected
from fairvrp_kit.model.units import (
    MAX_WHOLE,
    SAVED_NOISE,
    Amounts,
    Travel,
    as_fraction,
    to_whole,
    whole_amounts,
)
from fairvrp_kit.model.vehicle import OPEN_END
from fairvrp_kit.notes import Note


class Tables(NamedTuple):
    """By place, as in `Rounds`. Two that count the same are one array."""

    distances: Ints
    driving: Ints
    travel: Ints
    impassable: int  # the travel on a leg that cannot be driven: more than any plan without one


def whole_tables(instance: Instance, travel: Travel, pace: int, longest_idle: int, serves_all: bool) -> Tables:
    """Where the travel is the shift, it is counted in steps of time: `pace` of them to a step of driving."""
    given = {"distance": instance.distances} | ({} if instance.durations is None else {"time": instance.durations})
    if any(vehicle.end == OPEN_END for vehicle in instance.fleet):
        given = {what: np.pad(table, (0, 1)) for what, table in given.items()}
    drivable = np.all([np.isfinite(table) for table in given.values()], axis=0)
    complete = drivable.all()
    whole = {
        what: to_whole(table if complete else np.where(drivable, table, 0), instance.decimals, instance.rounding, what)
        for what, table in given.items()
    }
    driving = whole.get("time", whole["distance"])
    if travel == "shift":
        check_driving(pace, driving)
        driving = whole["shift"] = pace * driving
    idle = longest_idle if travel == "shift" else 0
    if serves_all and not complete:
        _check_reach(instance, drivable)
    impassable = UNLIMITED if complete else _impassable(instance, whole[travel], idle)
    whole[travel][~drivable] = impassable
    return Tables(whole["distance"], driving, whole[travel], impassable)


def check_driving(pace: int, driving: Ints) -> None:
    if pace * max(int(driving.max()), 1) > MAX_WHOLE:
        raise InputError("Durations would need too many digits. Give speed or decimals with fewer.")


def _ends(instance: Instance) -> list[tuple[int, int]]:
    return [(start, -1 if end is None else end) for start, end in map(instance.ends_of, instance.fleet)] or [(0, 0)]


def _check_reach(instance: Instance, drivable: Bools) -> None:
    stops, ends = instance.customers + 1, _ends(instance)
    legs = drivable[:stops, :stops].copy()
    legs[0] = drivable[[start for start, _ in ends], :stops].any(axis=0)
    legs[:, 0] = drivable[:stops, [end for _, end in ends]].any(axis=1)
    try:
        check_connected(legs, instance.label_of)
    except InputError as fault:
        about = instance.reading.notes_about
        guesses = (note for note in (*about.get("distances", ()), *about.get("durations", ())) if note.is_guess)
        raise InputError(" ".join([str(fault), *guesses, OR_LEAVE_OVER])) from None


def _impassable(instance: Instance, travel: Ints, idle: int) -> int:
    """`idle` is the most that a route may add to its legs."""
    stops, longest = instance.customers + 1, travel.max(axis=1)
    per_route = idle + max(int(longest[start]) for start, _ in _ends(instance))
    impassable = 1 + int(longest[1:stops].sum()) + instance.customers * per_route
    if impassable > MAX_WHOLE:
        raise InputError("With legs that cannot be driven, these distances have too many digits. Give fewer decimals.")
    return impassable


class Loads(NamedTuple):
    """One dimension of capacity."""

    given: Floats  # two rows: the demands and the pickups
    whole: Ints  # likewise
    per_unit: int
    notes: tuple[Note, ...]

    @property
    def demands(self) -> Ints:
        return self.whole[0]

    @property
    def pickups(self) -> Ints:
        return self.whole[1]

    def room(self, capacity: float) -> int:
        """At most all the goods together. An amount that was rounded up still fits where it truly does."""
        total = int(self.whole.sum())
        if capacity * (1 + SAVED_NOISE) >= self.given.sum():
            return max(total, 1)
        fitting = self.whole.max(where=self.given <= capacity * (1 + SAVED_NOISE), initial=0)
        return max(min(total, math.floor(as_fraction(capacity) * self.per_unit)), int(fitting))


def whole_loads(instance: Instance) -> list[Loads]:
    """For each dimension of capacity."""
    demands = np.array([instance.demands, *instance.further_demands.values()])
    pickups = np.zeros_like(demands) if instance.pickups is None else instance.pickups.T
    loads = []
    for given in np.stack([demands, pickups], axis=1)[:, :, : instance.customers + 1]:
        amounts = whole_amounts(given.ravel(), "demand")
        notes = on_rounding(amounts, "Demands", "capacity")
        loads.append(Loads(given, amounts.values.reshape(given.shape), amounts.per_unit, notes))
    return loads


def on_rounding(amounts: Amounts, subject: str, limit: str) -> tuple[Note, ...]:
    if amounts.exact:
        return ()
    step = 1 / amounts.per_unit
    return (
        Note(
            "rounded",
            f"{subject} are rounded up to steps of {step:g}, so an exact fit to {limit} may be lost.",
            "reading",
        ),
    )
