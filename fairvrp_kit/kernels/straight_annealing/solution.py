"""Finishing a changed route: the rules, and the cache of the best order found for each set of customers."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fairvrp_kit.arrays import Bools, Ints, Records
from fairvrp_kit.kernels.callbacks import NOBODY, ask
from fairvrp_kit.kernels.jit import helper, kernel
from fairvrp_kit.kernels.straight_annealing.fleet import Fleet
from fairvrp_kit.kernels.straight_annealing.routes import Data, measure, shorten_route

# `used` marks a route that has been part of an accepted plan.
ENTRY = np.dtype([(name, "i8") for name in ("key", "length", "breach", "workload", "used")])


class OrderCache(NamedTuple):
    """A set has one slot, given by its key, and takes it over from any other."""

    entries: Records
    orders: NDArray[np.int16]


class Rules(NamedTuple):
    """Whom to ask whether a route breaks a rule, and the answers so far. A set's key gives its slot."""

    judge: int  # the address of a `Callback`, whose question is vehicle * stops + the customer who would join
    keys: Ints
    broken: Bools


@helper
def breaks_rules(rules: Rules, fleet: Fleet, vehicle: int, joining: int) -> bool:
    """Whether the route would, with that customer added. The depot stands for no one."""
    if rules.judge == NOBODY:
        return False
    key = fleet.routes[vehicle].key ^ (fleet.keys[joining] if joining else 0)
    slot = key & (len(rules.keys) - 1)
    if rules.keys[slot] != key:
        rules.keys[slot], rules.broken[slot] = key, ask(rules.judge, vehicle * len(fleet.keys) + joining) > 0
    return rules.broken[slot]


@helper
def entry_of(cache: OrderCache, route: Any) -> int:
    return route.key & (len(cache.entries) - 1)


@helper
def _straighten(data: Data, cache: OrderCache, fleet: Fleet, vehicle: int) -> None:
    """Put a route in the best order known for its customers. Without this, the search would learn to pad."""
    tour, route = fleet.tours[vehicle], fleet.routes[vehicle]
    slot = entry_of(cache, route)
    entry = cache.entries[slot]
    if entry.key == route.key and (entry.breach, entry.length) <= (route.breach, route.length):
        for position in range(route.count):
            tour[position + 1] = cache.orders[slot, position]
        measure(data, fleet, vehicle)
        return
    shorten_route(data, fleet, vehicle)
    measure(data, fleet, vehicle)
    entry.used = entry.used if entry.key == route.key else 0
    entry.key, entry.length, entry.breach, entry.workload = route.key, route.length, route.breach, route.workload
    for position in range(route.count + 1):
        cache.orders[slot, position] = tour[position + 1]


@helper
def settle(data: Data, rules: Rules, cache: OrderCache, fleet: Fleet, vehicle: int) -> None:
    """Finish a route whose customers have changed."""
    _straighten(data, cache, fleet, vehicle)
    route = fleet.routes[vehicle]
    route.fault = route.breach + route.count * breaks_rules(rules, fleet, vehicle, 0)


@helper
def copy_route(source: Fleet, target: Fleet, vehicle: int) -> None:
    target.routes[vehicle] = source.routes[vehicle]
    for position in range(1, source.routes[vehicle].count + 2):
        customer = target.tours[vehicle, position] = source.tours[vehicle, position]
        target.vehicle_of[customer] = vehicle


@kernel
def adopt(data: Data, rules: Rules, cache: OrderCache, fleet: Fleet, backup: Fleet) -> None:
    """Complete a fleet of which only the tours and counts are set, and copy it to the backup."""
    for vehicle in range(len(fleet.routes)):
        route = fleet.routes[vehicle]
        measure(data, fleet, vehicle)
        settle(data, rules, cache, fleet, vehicle)
        cache.entries[entry_of(cache, route)].used = route.fault == 0
        copy_route(fleet, backup, vehicle)
        copy_route(backup, fleet, vehicle)
