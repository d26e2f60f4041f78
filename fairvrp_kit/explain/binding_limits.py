"""Which limit stands between real rounds and a plan. It is known by a plan that is found once it is lifted."""

import random

import numpy as np

from fairvrp_kit.problem.limit import Limit
from fairvrp_kit.problem.rounds import Rounds

TRIALS = 30_000  # of a route, for each limit


def binding_limits(rounds: Rounds, impassable: int) -> list[Limit]:
    """Those without which there is a plan. One may be missed, since the search is a quick one."""
    return [limit for limit in rounds.set_limits if _finds_plan(limit.lifted(rounds), impassable)]


def _finds_plan(rounds: Rounds, impassable: int) -> bool:
    """By cheapest insertion, with the customers in one random order after another."""
    stream = random.Random(0)
    customers = np.flatnonzero(~rounds.is_dropoff)[1:].tolist()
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
        longer = [*routes[vehicle][:position], *rounds.job_of(customer), *routes[vehicle][position:]]
        if rounds.can_drive(longer, rounds.type_of[vehicle]):
            routes[vehicle] = longer
            return True
    return False
