"""All resources together. Labelling, the best order of a route and the annealers know a route's limits only from here.

A `vehicle` is a record of `Resources.vehicles`. A step may write its `longer` use over the one that it reads.
"""

from typing import Any, NamedTuple

import numpy as np

from fairvrp_kit.arrays import UNLIMITED, Bools, Ints, Records
from fairvrp_kit.kernels.jit import inlined
from fairvrp_kit.kernels.resources import breaks, load, mileage, time

_LIMITS = "opens", "last_departure", "closes", "max_duration", "max_shift", "max_distance", "max_driving"
_BREAK = "break_length", "break_earliest", "break_latest", "break_after", "always_breaks"
_BREAK_PLACES = "placings", "break_from", "break_by"  # the last two limit the work before it
VEHICLE = np.dtype(
    [(name, "i8") for name in ("type", "start", "end", *_LIMITS, *_BREAK, *_BREAK_PLACES, "carried", "rate")]
)


class Resources(NamedTuple):
    travel: Ints  # [place, place]
    distances: Ints
    timing: time.Timing
    loading: load.Loading
    vehicles: Records  # by type
    qualified: Bools  # [type, place]
    severity: int  # the violation of serving a customer without being qualified
    slots: int  # in a use


class Joined(NamedTuple):
    violation: int  # of the whole route, less that of its front and of its back
    waiting: int  # where it counts as travel


def slots_for(loading: load.Loading, vehicles: Records) -> int:
    """The slots that few fleets need come last."""
    has_mileage = min(vehicles["max_distance"].min(), vehicles["max_driving"].min()) < UNLIMITED
    last = mileage.SLOTS if has_mileage else breaks.SLOTS if vehicles["placings"].max() > 1 else 0
    return time.SLOTS + load.SLOTS_PER_DIMENSION * len(loading.severity) + last


@inlined
def start(resources: Resources, vehicle: Any, front: Ints) -> None:
    time.start(vehicle, front)
    breaks.start(vehicle, front)
    mileage.start(vehicle, front)
    load.start(resources.loading, front)


@inlined
def choices(resources: Resources, vehicle: Any) -> int:
    """A later window can only shorten the shift, so it is worth trying only where that matters."""
    has_use = resources.timing.minds_shift or breaks.has_break(vehicle)
    return (1 + resources.timing.gaps.shape[1] * has_use) * vehicle.placings


@inlined
def extend(resources: Resources, vehicle: Any, front: Ints, tail: int, head: int, choice: int, longer: Ints) -> int:
    """Go on from the front's last place, `tail`, to the customer `head`."""
    skipped, placing = divmod(choice, vehicle.placings) if breaks.has_break(vehicle) else (choice, breaks.NOT_HERE)
    violation = breaks.extend(resources.timing, vehicle, front, tail, head, placing, skipped, longer)
    violation += mileage.extend(resources.distances, resources.timing, vehicle, front, tail, head, longer)
    violation += load.extend(resources.loading, vehicle, front, head, longer)
    return violation + resources.severity * (not resources.qualified[vehicle.type, head])


@inlined
def dominates(resources: Resources, vehicle: Any, front: Ints, other: Ints) -> bool:
    """Of two fronts at one place, whether the first can go on in every way that the other can."""
    return (
        time.dominates(resources.timing, vehicle, front, other)
        and breaks.dominates(vehicle, front, other)
        and mileage.dominates(vehicle, front, other)
        and load.dominates(resources.loading, front, other)
    )


@inlined
def may_finish(vehicle: Any, front: Ints, deadline: int, still_busy: int) -> bool:
    """Whether the front's last service can start by a deadline, and leave room for so much more work."""
    return time.may_finish(vehicle, front, deadline, still_busy) and breaks.may_finish(vehicle, front, still_busy)


@inlined
def close(resources: Resources, vehicle: Any, front: Ints, tail: int, choice: int, whole: Ints) -> int:
    """Drive from the front's last place to the vehicle's end."""
    if choice >= vehicle.placings:
        return breaks.IMPOSSIBLE  # the end has one window
    violation = breaks.close(resources.timing, vehicle, front, tail, choice, whole)
    return violation + mileage.extend(resources.distances, resources.timing, vehicle, front, tail, vehicle.end, whole)


@inlined
def idle(resources: Resources, front: Ints) -> int:
    """What a path adds to its travel, beyond its legs."""
    return time.idle(resources.timing, front)


@inlined
def start_back(resources: Resources, vehicle: Any, back: Ints) -> None:
    time.start_back(vehicle, back)
    mileage.start(vehicle, back)
    load.start(resources.loading, back)


@inlined
def extend_back(resources: Resources, vehicle: Any, back: Ints, tail: int, head: int, longer: Ints) -> int:
    """Put the customer `tail` before the back's first place, `head`."""
    violation = time.extend_back(resources.timing, back, tail, head, longer)
    violation += mileage.extend(resources.distances, resources.timing, vehicle, back, tail, head, longer)
    violation += load.extend_back(resources.loading, vehicle, back, tail, longer)
    return violation + resources.severity * (not resources.qualified[vehicle.type, tail])


@inlined
def join(resources: Resources, vehicle: Any, front: Ints, tail: int, head: int, back: Ints) -> Joined:
    violation, waiting = time.join(resources.timing, vehicle, front, tail, head, back)
    violation += mileage.join(resources.distances, resources.timing, vehicle, front, tail, head, back)
    return Joined(violation + load.join(resources.loading, vehicle, front, back), waiting)


@inlined
def may_take(resources: Resources, vehicle: Any, front: Ints, back: Ints, customer: int) -> bool:
    """A quick test of an insertion anywhere, from the front and the back of the whole route."""
    qualified = resources.qualified[vehicle.type, customer]
    return qualified and load.may_take(resources.loading, vehicle, front, back, customer)


@inlined
def may_pass(resources: Resources, vehicle: Any, tail: int, customer: int, head: int) -> bool:
    """A quick test of an insertion between two places, whatever comes before and after them."""
    timing = resources.timing
    in_time = time.may_precede(timing, tail, customer) and time.may_precede(timing, customer, head)
    return in_time and resources.qualified[vehicle.type, customer]
