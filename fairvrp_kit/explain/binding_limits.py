"""Which limit stands between real rounds and a plan. It is known by a plan that is found once it is lifted."""

import random
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from fairvrp_kit.arrays import UNLIMITED
from fairvrp_kit.problem.rounds import Rounds

TRIALS = 30_000  # of a route, for each limit


def binding_limits(rounds: Rounds, impassable: int) -> list[str]:
    """Those without which there is a plan. One may be missed, since the search is a quick one."""
    return [limit for limit, relaxed in _lifted(rounds) if _finds_plan(relaxed, impassable)]


def _lifted(rounds: Rounds) -> Iterator[tuple[str, Rounds]]:
    types = rounds.types

    def with_types(**limits: Any) -> Rounds:
        return replace(rounds, types=tuple(kind._replace(**limits) for kind in types))

    if any(kind.max_duration < UNLIMITED for kind in types):
        yield "max_duration", with_types(max_duration=UNLIMITED)
    if any(kind.max_shift < UNLIMITED for kind in types):
        yield "max_shift", with_types(max_shift=UNLIMITED)
    if any(kind.has_break for kind in types):
        yield "the breaks", with_types(break_length=0, break_earliest=0, break_latest=UNLIMITED, always_breaks=False)
    if any(kind.max_stops < UNLIMITED for kind in types):
        yield "max_stops", with_types(max_stops=UNLIMITED)
    if rounds.pickups.any():
        yield "the pickups", replace(rounds, pickups=np.zeros_like(rounds.pickups))
    if rounds.gaps.any():
        yield "the gaps between a stop's windows", replace(rounds, gaps=np.zeros_like(rounds.gaps))
    if rounds.latest.min() < UNLIMITED:
        always = {"earliest": np.zeros_like(rounds.earliest), "latest": np.full_like(rounds.latest, UNLIMITED)}
        yield "the time windows", replace(rounds, gaps=np.zeros_like(rounds.gaps), **always)  # type: ignore[arg-type]
    if any(kind.closes < UNLIMITED for kind in types):
        yield "the ends of the shifts", with_types(closes=UNLIMITED)
    if any(kind.barred for kind in types):
        yield "the skills and ties", with_types(barred=frozenset())
    goods = tuple((rounds.demands + rounds.pickups).sum(axis=1).tolist())
    if any(room < total for kind in types for room, total in zip(kind.capacities, goods, strict=True)):
        yield "the capacities", with_types(capacities=goods)


def _finds_plan(rounds: Rounds, impassable: int) -> bool:
    """By cheapest insertion, with the customers in one random order after another."""
    stream = random.Random(0)
    customers = list(range(1, rounds.stops))
    trials_each = len(customers) * (len(customers) // 2 + len(rounds.type_of))
    for _ in range(min(TRIALS // trials_each, 100)):
        stream.shuffle(customers)
        routes: list[list[int]] = [[] for _ in rounds.type_of]
        if all(_insert(rounds, routes, customer, impassable) for customer in customers) and all(routes):
            return True
    return False


def _insert(rounds: Rounds, routes: list[list[int]], customer: int, impassable: int) -> bool:
    """Every vehicle has to drive, so an empty one goes first."""
    options = []
    for vehicle, (route, kind) in enumerate(zip(routes, rounds.type_of, strict=True)):
        places = rounds.places(route, kind)
        for position in range(len(route) + 1):
            before, after = places[position : position + 2]
            legs = rounds.travel.item(before, customer), rounds.travel.item(customer, after)
            if max(legs) < impassable:
                options.append((bool(route), sum(legs) - rounds.travel.item(before, after), vehicle, position))
    for _, _, vehicle, position in sorted(options):
        longer = [*routes[vehicle][:position], customer, *routes[vehicle][position:]]
        if rounds.can_drive(longer, rounds.type_of[vehicle]):
            routes[vehicle] = longer
            return True
    return False
