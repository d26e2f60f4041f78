"""The clock along one route. A tour is its start, its customers in order, and its end."""

from typing import NamedTuple

from fairvrp_kit.kernels.bits import NO_PATH
from fairvrp_kit.kernels.jit import helper, inlined
from fairvrp_kit.problem.arrays import Ints


class Legs(NamedTuple):
    distances: Ints
    times: Ints  # from the start of service at one place to the arrival at another
    earliest: Ints
    latest: Ints


class Shift(NamedTuple):
    opens: int
    closes: int
    max_duration: int


class Schedule(NamedTuple):
    """By position. A late vehicle is put back to the deadline, so a delay counts once (Vidal et al., 2013)."""

    starts: Ints  # the earliest that service can start
    deadlines: Ints  # the latest, if the rest is to be no later for it


@helper
def is_in_time(legs: Legs, shift: Shift, tour: Ints, count: int) -> bool:
    clock, duration = shift.opens, 0
    for position in range(1, count + 2):
        stop, leg = tour[position], legs.times[tour[position - 1], tour[position]]
        clock, duration = max(clock + leg, legs.earliest[stop]), duration + leg
        if clock > legs.latest[stop]:
            return False
    return clock <= shift.closes and duration <= shift.max_duration


@inlined
def fill_schedule(legs: Legs, shift: Shift, tour: Ints, count: int, schedule: Schedule) -> tuple[int, int]:
    """Returns the sum of the delays, and the duration."""
    starts, deadlines = schedule
    starts[0], deadlines[count + 1], delay, duration = shift.opens, shift.closes, 0, 0
    for position in range(1, count + 2):
        stop, leg = tour[position], legs.times[tour[position - 1], tour[position]]
        arrival = max(starts[position - 1] + leg, legs.earliest[stop])
        starts[position] = min(arrival, legs.latest[stop] if position <= count else shift.closes)
        delay, duration = delay + arrival - starts[position], duration + leg
    for position in range(count, 0, -1):
        stop = tour[position]
        deadline = min(deadlines[position + 1] - legs.times[stop, tour[position + 1]], legs.latest[stop])
        deadlines[position] = max(deadline, legs.earliest[stop])
    return delay, duration


@inlined
def timely_place(
    legs: Legs, tour: Ints, count: int, schedule: Schedule, spare_duration: int, customer: int
) -> tuple[int, int, int]:
    """Where to insert with the least new delay, and then the least length. Returns the place, length and delay."""
    place, least_added, least_delay = 0, NO_PATH, NO_PATH
    for position in range(count + 1):
        before, after, start = tour[position], tour[position + 1], schedule.starts[position]
        if start - legs.latest[customer] > least_delay:
            break
        added = legs.distances[before, customer] + legs.distances[customer, after] - legs.distances[before, after]
        if least_delay == 0 and added >= least_added:
            continue
        there, onward, direct = legs.times[before, customer], legs.times[customer, after], legs.times[before, after]
        arrival, deadline = max(start + there, legs.earliest[customer]), schedule.deadlines[position + 1]
        served = min(arrival, legs.latest[customer])
        delay = arrival - served + max(served + onward - max(deadline, start + direct), 0)
        delay += max(there + onward - direct - spare_duration, 0)
        if delay < least_delay or (delay == least_delay and added < least_added):
            place, least_added, least_delay = position, added, delay
    return place, least_added, least_delay
