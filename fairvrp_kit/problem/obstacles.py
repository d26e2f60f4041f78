"""Plain reasons why real rounds have no plan. Each is a proof."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

import numpy as np

from fairvrp_kit.arrays import Bools
from fairvrp_kit.problem.limit import Limit, Refusal
from fairvrp_kit.problem.options import Duty, Options
from fairvrp_kit.problem.rounds import Rounds
from fairvrp_kit.problem.scaling.scale import Scale


class Obstacle(NamedTuple):
    kind: Literal["customer", "vehicle", "demands", "pickups", "qualified", "stops", "time"]
    number: int  # of the customer, the vehicle or the dimension of capacity
    limit: Limit | None = None  # that stops the last vehicle

    @property
    def refusal(self) -> Refusal:
        assert self.limit is not None
        return self.limit.refusal

    def detail(self, scale: Scale) -> str:
        """To follow the customer's name."""
        detail = self.limit and self.limit.detail(self.number, scale)
        return f" ({detail})" if detail else ""


def obstacles_despite(rounds: Rounds, options: Options) -> Iterator[Obstacle]:
    """Those that remain where stops may be left over, and vehicles may stay at home."""
    on_duty = [vehicle for vehicle, duty in enumerate(options.duties) if duty is Duty.ALWAYS]
    yield from (obstacle for obstacle in unservable(rounds) if options.required[obstacle.number])
    yield from _useless(rounds, on_duty)
    yield from _shortfalls(rounds, options.required)


def obstacles(rounds: Rounds) -> Iterator[Obstacle]:
    """Where every stop is served, and every vehicle drives."""
    is_customer, duties = np.arange(rounds.stops) > 0, (Duty.ALWAYS,) * len(rounds.type_of)
    return obstacles_despite(rounds, Options(0 * is_customer, is_customer, duties, allows_unserved=False))


def unservable(rounds: Rounds) -> list[Obstacle]:
    """The customers whom no vehicle can serve."""
    present = np.flatnonzero(rounds.counts)
    customers = (np.flatnonzero(~rounds.serves[present, 1:].any(axis=0)) + 1).tolist()
    if not customers:
        return []
    kept = np.any([_kept(rounds, kind) for kind in present.tolist()], axis=0)
    return [Obstacle("customer", customer, rounds.set_limits[kept[:, customer].argmin()]) for customer in customers]


def _useless(rounds: Rounds, vehicles: list[int]) -> Iterator[Obstacle]:
    for kind, vehicle in {rounds.type_of[vehicle]: vehicle for vehicle in vehicles}.items():
        if not rounds.serves[kind, 1:].any():
            yield Obstacle("vehicle", vehicle, rounds.set_limits[_kept(rounds, kind)[:, 1:].any(axis=1).argmin()])


def _kept(rounds: Rounds, vehicle_type: int) -> Bools:
    """[limit, stop]: whether that limit and all before it can be kept."""
    return np.logical_and.accumulate(rounds.access(rounds.types[vehicle_type]))


def _shortfalls(rounds: Rounds, required: Bools) -> Iterator[Obstacle]:
    """What the required stops take, beyond what the fleet has."""
    if required[1:].all():
        if sum(kind.max_stops for kind in rounds.vehicles) < rounds.stops - 1:
            yield Obstacle("stops", 0)
        if sum(max(kind.longest_work, 0) for kind in rounds.vehicles) < sum(rounds.least_times[1:].tolist()):
            yield Obstacle("time", 0)
    for dimension, room in enumerate(rounds.hauls):
        if int(rounds.demands[dimension] @ required) > room:
            yield Obstacle("demands", dimension)
        if int(rounds.pickups[dimension] @ required) > room:
            yield Obstacle("pickups", dimension)
    # The customers who depend on the same few vehicles must fit into them.
    present, customers = np.flatnonzero(rounds.counts), np.flatnonzero(required)
    serves = rounds.serves[np.ix_(present, customers)]
    hauls = np.array([kind.hauls for kind in rounds.types], dtype=object)  # whose sums cannot overflow
    patterns, first = np.unique(serves, axis=1, return_index=True)
    for pattern, customer in zip(patterns.T, customers[first].tolist(), strict=True):
        dependent = customers[~serves[~pattern].any(axis=0)]
        room = rounds.counts[present[pattern]] @ hauls[present[pattern]]
        if pattern.any() and not pattern.all() and (rounds.demands[:, dependent].sum(axis=1) > room).any():
            yield Obstacle("qualified", customer)
