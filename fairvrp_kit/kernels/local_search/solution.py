"""A plan that is being changed, and the cache of the best order found for each set of customers."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fairvrp_kit.kernels.bits import runtime
from fairvrp_kit.kernels.callbacks import NOBODY, ask
from fairvrp_kit.kernels.jit import helper, kernel
from fairvrp_kit.kernels.problem_data import ProblemData
from fairvrp_kit.kernels.tours.moves import shorten
from fairvrp_kit.problem.arrays import Bools, Ints

# `key` is the exclusive or of the customers' keys, so it names the set whatever its order.
# `fault` is the time past max_duration, plus the number of customers if the route breaks a rule.
ROUTE = np.dtype([(name, "i8") for name in ("count", "length", "load", "workload", "duration", "key", "fault")])
# `used` marks a route that has been part of an accepted plan.
ENTRY = np.dtype([(name, "i8") for name in ("key", "length", "workload", "used")])
Records = NDArray[Any]


class Fleet(NamedTuple):
    tours: Ints  # [vehicle]: the depot, the customers, the depot
    routes: Records
    vehicle_of: Ints
    keys: Ints  # [customer]: a random number


class TourCache(NamedTuple):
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
def measure(data: ProblemData, keys: Ints, tour: Ints, route: Any) -> None:
    """Work out a route's sums from its tour and count."""
    length, load, workload, duration, key = data.distances[tour[route.count], 0], 0, 0, 0, 0
    for position in range(1, route.count + 1):
        customer = tour[position]
        length += data.distances[tour[position - 1], customer]
        load, key = load + data.demands[customer], key ^ keys[customer]
        workload += data.workload_terms[customer]
        duration += data.duration_terms[customer]
    route.length, route.load, route.key = length, load, key
    route.workload = data.workload_factor * length + workload
    route.duration = data.duration_factor * length + duration


@helper
def entry_of(cache: TourCache, route: Any) -> int:
    return route.key & (len(cache.entries) - 1)


@helper
def _straighten(data: ProblemData, cache: TourCache, fleet: Fleet, vehicle: int) -> None:
    """Put a route in the best order known for its customers. Without this, the search would learn to pad."""
    tour, route = fleet.tours[vehicle], fleet.routes[vehicle]
    slot = entry_of(cache, route)
    entry = cache.entries[slot]
    if entry.key == route.key and entry.length <= route.length:
        for position in range(route.count):
            tour[position + 1] = cache.orders[slot, position]
        measure(data, fleet.keys, tour, route)
        return
    shorten(data.distances, tour, route.count)
    measure(data, fleet.keys, tour, route)
    entry.used = entry.used if entry.key == route.key else 0
    entry.key, entry.length, entry.workload = route.key, route.length, route.workload
    for position in range(route.count + 1):
        cache.orders[slot, position] = tour[position + 1]


@helper
def settle(data: ProblemData, rules: Rules, cache: TourCache, fleet: Fleet, vehicle: int) -> None:
    """Finish a route whose customers have changed."""
    _straighten(data, cache, fleet, vehicle)
    route = fleet.routes[vehicle]
    route.fault = max(route.duration - data.max_duration, 0) + route.count * breaks_rules(
        rules, fleet, vehicle, runtime(0)
    )


@helper
def copy_route(source: Fleet, target: Fleet, vehicle: int) -> None:
    target.routes[vehicle] = source.routes[vehicle]
    for position in range(1, source.routes[vehicle].count + 2):
        customer = target.tours[vehicle, position] = source.tours[vehicle, position]
        target.vehicle_of[customer] = vehicle


@kernel
def adopt(data: ProblemData, rules: Rules, cache: TourCache, fleet: Fleet, backup: Fleet) -> None:
    """Complete a fleet of which only the tours and counts are set, and copy it to the backup."""
    for vehicle in range(len(fleet.routes)):
        tour, route = fleet.tours[vehicle], fleet.routes[vehicle]
        measure(data, fleet.keys, tour, route)
        settle(data, rules, cache, fleet, vehicle)
        cache.entries[entry_of(cache, route)].used = route.fault == 0
        copy_route(fleet, backup, vehicle)
        copy_route(backup, fleet, vehicle)
