"""Plain reasons why real rounds have no plan. Each is a proof."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Literal, NamedTuple

import numpy as np

from fairvrp_kit.problem.limit import Limit, Refusal
from fairvrp_kit.problem.options import Duty, Options
from fairvrp_kit.problem.rounds import Rounds
from fairvrp_kit.problem.scaling.scale import Scale


class Obstacle(NamedTuple):
    kind: Literal["customer", "vehicle", "load", "qualified", "stops", "time"]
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
    on_duty = {kind: vehicle for vehicle, kind in enumerate(rounds.type_of) if options.duties[vehicle] is Duty.ALWAYS}
    lightened = rounds if options.required[1:].all() else replace(rounds, demands=rounds.demands * options.required)
    for obstacle in obstacles(rounds):
        if obstacle.kind == "customer" and options.required[obstacle.number]:
            yield obstacle
        elif obstacle.kind == "vehicle" and rounds.type_of[obstacle.number] in on_duty:
            yield obstacle._replace(number=on_duty[rounds.type_of[obstacle.number]])
        elif obstacle.kind in ("stops", "time") and options.required[1:].all():
            yield obstacle
    yield from (obstacle for obstacle in obstacles(lightened) if obstacle.kind in ("load", "qualified"))


def obstacles(rounds: Rounds) -> Iterator[Obstacle]:
    present = np.flatnonzero(rounds.counts)
    serves = rounds.serves[present, 1:]
    if not serves.any(axis=0).all() or not serves.any(axis=1).all():
        # [type, limit, stop]: whether that limit and all before it can be kept.
        kept = np.logical_and.accumulate([rounds.access(kind) for kind in rounds.types], axis=1)
        for customer in (np.flatnonzero(~serves.any(axis=0)) + 1).tolist():
            yield Obstacle("customer", customer, rounds.set_limits[kept[present, :, customer].any(axis=0).argmin()])
        for kind in present[~serves.any(axis=1)].tolist():
            yield Obstacle(
                "vehicle", rounds.type_of.index(kind), rounds.set_limits[kept[kind, :, 1:].any(axis=1).argmin()]
            )
    capacities = np.array([kind.hauls for kind in rounds.types], dtype=object)  # whose sums cannot overflow
    for dimension in np.flatnonzero(rounds.demands.sum(axis=1) > rounds.counts @ capacities).tolist():
        yield Obstacle("load", dimension)
    kinds = rounds.vehicles
    if sum(kind.max_stops for kind in kinds) < rounds.stops - 1:
        yield Obstacle("stops", 0)
    if sum(max(kind.longest_work, 0) for kind in kinds) < sum(rounds.least_times[1:].tolist()):
        yield Obstacle("time", 0)
    # The customers who depend on the same few vehicles must fit into them.
    patterns, first = np.unique(serves, axis=1, return_index=True)
    for pattern, customer in zip(patterns.T, (first + 1).tolist(), strict=True):
        dependent = ~serves[~pattern].any(axis=0)
        room = rounds.counts[present[pattern]] @ capacities[present[pattern]]
        if pattern.any() and not pattern.all() and (rounds.demands[:, 1:] @ dependent > room).any():
            yield Obstacle("qualified", customer)
