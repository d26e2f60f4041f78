"""All resources together. Labelling, the best order of a route and the annealers know a route's limits only from here.

A `vehicle` is a record of `Resources.vehicles`. A step may write its `longer` use over the one that it reads.
"""

from typing import Any, NamedTuple

import numpy as np

from fairvrp_kit.arrays import UNLIMITED, Bools, Ints, Records
from fairvrp_kit.kernels.jit import helper, inlined
from fairvrp_kit.kernels.resources import breaks, load, mileage, pairs, surplus, time, trips
from fairvrp_kit.kernels.resources.surplus import SURPLUS

_OWN = "type", "profile", "start", "end", "carried", "rate", "has_surplus", "knows_trips"
_LIMITS = "opens", "last_departure", "closes", "max_duration", "max_shift", "max_distance", "max_driving", "max_trips"
_BREAKS = "rests", "break_length", "break_earliest", "break_latest", "break_after", "fixed_breaks", "longest_work"
_WAYS = "first_way", "direct_ways", "ways", "reloads"  # direct ones first, then by reload; each first has no rest
VEHICLE = np.dtype([(name, "i8") for name in (*_OWN, *_LIMITS, *_BREAKS, *_WAYS)])

# From one stop to the next. The reload is at the place `via`, begins within a window, and adds `travel`.
_RELOAD = "via", "opens", "closes", "length", "travel"
REST_POINTS = "after_service", "before_reload", "after_reload", "before_service"  # each is a row of `rests`
WAY = np.dtype([(name, "i8") for name in (*_RELOAD, *REST_POINTS)])
DIRECT, NO_REST = -1, 0


class Resources(NamedTuple):
    travel: Ints  # [place, place]: no vehicle has less, by any way
    own_travel: Ints  # [profile, place, place]
    distances: Ints  # likewise
    timing: time.Timing
    loading: load.Loading
    pairing: pairs.Pairing
    vehicles: Records  # by type
    ways: Records
    rests: Records
    qualified: Bools  # [type, place]
    severity: int  # the violation of serving a customer without being qualified, or out of turn
    slots: int  # in a use


class Joined(NamedTuple):
    violation: int  # of the whole route, less that of its front and of its back
    waiting: int  # where it counts as travel, and the surplus


def last_slots(timing: time.Timing, vehicles: Records) -> int:
    """Those that few fleets need come after all others, and are counted from the end."""
    is_needed = {
        breaks.SLOTS: vehicles["rests"].any(),
        mileage.SLOTS: min(vehicles["max_distance"].min(), vehicles["max_driving"].min()) < UNLIMITED,
        surplus.SLOTS: vehicles["has_surplus"].any(),
        trips.SLOTS: vehicles["max_trips"].max() > 1,
        trips.SLOTS_WITH_RELEASES: timing.last_release > 0,
    }
    return max((slots for slots in is_needed if is_needed[slots]), default=0)


@inlined
def start(resources: Resources, vehicle: Any, front: Ints) -> None:
    time.start(vehicle, front)
    breaks.start(vehicle, front)
    trips.start(resources.timing, vehicle, front)
    _start_sums(resources, vehicle, front)


@inlined
def _start_sums(resources: Resources, vehicle: Any, use: Ints) -> None:
    mileage.start(vehicle, use)
    surplus.start(vehicle, use)
    load.start(resources.loading, use)
    pairs.start(resources.pairing, use)


@inlined
def _add_drive(resources: Resources, vehicle: Any, use: Ints, tail: int, head: int, planned: int, longer: Ints) -> int:
    """`planned` is what the shared table has counted for it."""
    if vehicle.has_surplus:
        longer[SURPLUS] = use[SURPLUS] + resources.own_travel[vehicle.profile, tail, head] - planned
    return mileage.extend(resources.distances, resources.timing, vehicle, use, tail, head, longer)


@inlined
def _serve(resources: Resources, vehicle: Any, knows_trips: bool, front: Ints, head: int, longer: Ints) -> int:
    faults = pairs.extend(resources.pairing, front, head, pairs.FORWARD, longer)
    faults += not resources.qualified[vehicle.type, head]
    return load.extend(resources.loading, vehicle, knows_trips, front, head, longer) + resources.severity * faults


# Exact steps.


@inlined
def choices(resources: Resources, vehicle: Any) -> int:
    """A later window is of use only where the vehicle or its trip may gain by leaving later."""
    has_use = resources.timing.minds_shift or vehicle.rests or resources.timing.last_release > 0
    return (1 + resources.timing.gaps.shape[1] * bool(has_use)) * vehicle.ways


@inlined
def ways_by(vehicle: Any, reload: int) -> tuple[int, int]:
    """The first, and the one after the last. Reloads are counted from 1."""
    if not reload:
        return 0, vehicle.direct_ways
    count = (vehicle.ways - vehicle.direct_ways) // vehicle.reloads
    return vehicle.direct_ways + (reload - 1) * count, vehicle.direct_ways + reload * count


@inlined
def way_of(resources: Resources, vehicle: Any, choice: int) -> Any:
    return resources.ways[vehicle.first_way + choice % vehicle.ways]


@inlined
def take(resources: Resources, vehicle: Any, front: Ints, tail: int, head: int, choice: int, longer: Ints) -> bool:
    """Go on from the front's last place, `tail`, to the customer `head`. False if that cannot be driven."""
    skipped, way = divmod(choice, vehicle.ways) if choice >= vehicle.ways else (0, choice)
    via, spent = tail, time.own_leg(resources.timing, vehicle, tail, head)
    if way:
        via = _approach(resources, vehicle, front, tail, head, way, longer)
        if via < 0:
            return False
        front, spent = longer, 0
    if _arrive(resources, vehicle, front, spent, (tail, via, head), skipped, True, longer):
        return False
    breaks.carry(vehicle, front, longer)
    fits = not _serve(resources, vehicle, True, front, head, longer)
    return fits and breaks.are_kept(vehicle, longer)


@inlined
def _arrive(
    resources: Resources,
    vehicle: Any,
    front: Ints,
    spent: int,
    leg: tuple[int, int, int],
    skipped: int,
    knows_trips: bool,
    longer: Ints,
) -> int:
    """Get ready to serve the leg's head. Its middle is where the last drive began: the tail, or a reload."""
    timing, (tail, via, head) = resources.timing, leg
    clock, violation = trips.held_up(trips.release_at(timing, head) if knows_trips else 0, front)
    opens, closes = time.next_window(timing, head, clock + spent, skipped)
    violation += time.advance(timing, front, spent, time.TimeWindow(max(opens, clock + spent), closes), longer)
    time.spend(timing, longer, time.setup(timing, vehicle, via, head))
    trips.carry(vehicle, front, longer)
    return violation + _add_drive(resources, vehicle, front, via, head, resources.travel[tail, head], longer)


@inlined
def close(resources: Resources, vehicle: Any, front: Ints, tail: int, number: int, whole: Ints) -> bool:
    """Drive to the vehicle's end, by one of its `direct_ways`."""
    timing, way, end = resources.timing, resources.ways[vehicle.first_way + number], vehicle.end
    if not pairs.are_closed(resources.pairing, front) or (way.before_service and not vehicle.fixed_breaks):
        return False
    if not _leave(resources, vehicle, front, tail, way, whole):
        return False
    time.spend(timing, whole, time.drive(timing, vehicle, tail, end))
    if not _rest(resources, vehicle, way.before_service, whole):
        return False
    violation = time.close(timing, vehicle, whole, 0, whole)
    violation += _add_drive(resources, vehicle, whole, tail, end, resources.travel[tail, end], whole)
    return not violation and breaks.are_complete(vehicle, whole)


@inlined
def _leave(resources: Resources, vehicle: Any, front: Ints, tail: int, way: Any, use: Ints) -> bool:
    """Write the use on leaving the tail. Only a fixed break can be taken at the start."""
    if tail == vehicle.start and (way.via != DIRECT or (way.after_service and not vehicle.fixed_breaks)):
        return False
    for slot in range(len(front)):
        use[slot] = front[slot]
    time.spend(resources.timing, use, resources.timing.own_services[vehicle.profile, tail])
    return _rest(resources, vehicle, way.after_service, use)


@inlined
def _approach(resources: Resources, vehicle: Any, front: Ints, tail: int, head: int, number: int, use: Ints) -> int:
    """Write the use on arriving at the head. Returns the place that it comes from, or -1 if the way is shut."""
    timing, way = resources.timing, resources.ways[vehicle.first_way + number]
    if not _leave(resources, vehicle, front, tail, way, use):
        return -1
    if way.via != DIRECT:
        if not _reload(resources, vehicle, way, tail, use):
            return -1
        tail = way.via
    time.spend(timing, use, time.drive(timing, vehicle, tail, head))
    return tail if _rest(resources, vehicle, way.before_service, use) else -1


@helper
def _reload(resources: Resources, vehicle: Any, way: Any, tail: int, use: Ints) -> bool:
    timing = resources.timing
    time.spend(timing, use, time.drive(timing, vehicle, tail, way.via))
    if not (pairs.are_closed(resources.pairing, use) and _rest(resources, vehicle, way.before_reload, use)):
        return False
    violation = time.advance(timing, use, 0, time.TimeWindow(way.opens, way.closes), use)
    violation += _add_drive(resources, vehicle, use, tail, way.via, -way.travel, use)
    time.spend(timing, use, way.length)
    load.reload(resources.loading, use)
    has_rested = _rest(resources, vehicle, way.after_reload, use)
    return not violation and has_rested and trips.begin_another(timing, vehicle, use)


@inlined
def _rest(resources: Resources, vehicle: Any, rest: int, use: Ints) -> bool:
    if rest == NO_REST:
        return True
    has_room = not len(resources.loading.reserves) or load.reserve(resources.loading, vehicle, rest, use)
    return has_room and breaks.take(resources.timing, vehicle, resources.rests[rest], use)


@inlined
def dominates(resources: Resources, vehicle: Any, front: Ints, other: Ints) -> bool:
    """Of two fronts with the same customers and last place, whether the first can go on in every way of the other."""
    return (
        time.dominates(resources.timing, vehicle, front, other)
        and load.dominates(resources.loading, front, other)
        and breaks.dominates(vehicle, front, other)
        and mileage.dominates(vehicle, front, other)
        and trips.dominates(resources.timing, vehicle, front, other)
    )


@inlined
def idle(resources: Resources, vehicle: Any, front: Ints) -> int:
    """What a path adds to its travel, beyond its legs in the shared table. It never shrinks."""
    return time.idle(resources.timing, front) + surplus.of(vehicle, front)


# Quick steps.


@inlined
def needs_confirming(resources: Resources, vehicle: Any) -> bool:
    """Whether they may miss a fault, or some travel."""
    timing = resources.timing
    has_choices = choices(resources, vehicle) > vehicle.ways or vehicle.rests
    return bool(has_choices or timing.longest_setup or not vehicle.knows_trips)


@inlined
def extend(resources: Resources, vehicle: Any, front: Ints, tail: int, head: int, longer: Ints) -> int:
    spent = time.own_leg(resources.timing, vehicle, tail, head)
    violation = _arrive(resources, vehicle, front, spent, (tail, tail, head), 0, vehicle.knows_trips > 0, longer)
    return violation + _serve(resources, vehicle, vehicle.knows_trips > 0, front, head, longer)


@helper
def extend_by(resources: Resources, vehicle: Any, front: Ints, tail: int, reload: int, head: int, longer: Ints) -> int:
    """`extend`, by way of a reload."""
    via = _approach(resources, vehicle, front, tail, head, ways_by(vehicle, reload)[0], longer)
    if via < 0:
        return resources.severity
    violation = _arrive(resources, vehicle, longer, 0, (tail, via, head), 0, True, longer)
    return violation + _serve(resources, vehicle, True, longer, head, longer)


@inlined
def start_back(resources: Resources, vehicle: Any, back: Ints) -> None:
    time.start_back(vehicle, back)
    trips.start_back(resources.timing, vehicle, back)
    _start_sums(resources, vehicle, back)


@inlined
def extend_back(resources: Resources, vehicle: Any, back: Ints, tail: int, head: int, longer: Ints) -> int:
    """Put the customer `tail` before the back's first place, `head`."""
    return _put_before(resources, vehicle, back, tail, head, resources.travel[tail, head], longer)


@inlined
def _put_before(
    resources: Resources, vehicle: Any, back: Ints, tail: int, head: int, planned: int, longer: Ints
) -> int:
    violation = time.extend_back(resources.timing, vehicle, back, tail, head, longer)
    violation += _add_drive(resources, vehicle, back, tail, head, planned, longer)
    violation += load.extend_back(resources.loading, vehicle, back, tail, longer)
    trips.extend_back(resources.timing, vehicle, back, tail, longer)
    faults = pairs.extend(resources.pairing, back, tail, pairs.BACKWARD, longer)
    return violation + resources.severity * (faults + (not resources.qualified[vehicle.type, tail]))


@helper
def extend_back_by(resources: Resources, vehicle: Any, back: Ints, tail: int, reload: int, head: int, use: Ints) -> int:
    """`extend_back`, by way of a reload."""
    timing, way = resources.timing, resources.ways[vehicle.first_way + ways_by(vehicle, reload)[0]]
    for slot in range(len(back)):
        use[slot] = back[slot]
    spent = time.drive(timing, vehicle, way.via, head) + time.setup(timing, vehicle, way.via, head)
    violation = time.retreat(use, spent, time.TimeWindow(trips.release_of(timing, vehicle, use), UNLIMITED), use)
    violation += time.retreat(use, way.length, time.TimeWindow(way.opens, way.closes), use)
    violation += _add_drive(resources, vehicle, use, way.via, head, -way.travel, use)
    violation += resources.severity * (not pairs.are_closed(resources.pairing, use))
    load.reload(resources.loading, use)
    trips.end_another(timing, use)
    return violation + _put_before(resources, vehicle, use, tail, way.via, resources.travel[tail, head], use)


@inlined
def join(resources: Resources, vehicle: Any, front: Ints, tail: int, head: int, back: Ints) -> Joined:
    clock, delay = trips.held_up(trips.release_of(resources.timing, vehicle, back), front)
    violation, waiting = time.join(resources.timing, vehicle, front, clock, tail, head, back)
    violation += delay + mileage.join(resources.distances, resources.timing, vehicle, front, tail, head, back)
    violation += resources.severity * (
        pairs.join(resources.pairing, front, back) + trips.too_many(vehicle, front, back)
    )
    if vehicle.has_surplus:
        waiting += front[SURPLUS] + back[SURPLUS]
        waiting += resources.own_travel[vehicle.profile, tail, head] - resources.travel[tail, head]
    return Joined(violation + load.join(resources.loading, vehicle, front, back), waiting)


@inlined
def may_take(resources: Resources, vehicle: Any, front: Ints, back: Ints, customer: int) -> bool:
    """A test of an insertion anywhere, from the front and the back of the whole route."""
    qualified = resources.qualified[vehicle.type, customer]
    return qualified and load.may_take(resources.loading, vehicle, front, back, customer)


@inlined
def may_pass(resources: Resources, vehicle: Any, tail: int, customer: int, head: int) -> bool:
    """A test of an insertion between two places, whatever comes before and after them."""
    timing = resources.timing
    in_time = time.may_precede(timing, tail, customer) and time.may_precede(timing, customer, head)
    return in_time and resources.qualified[vehicle.type, customer]
