"""Plain reasons why no selection is better than one that was found."""

import numpy as np

from fairvrp_kit.kit import Bools, Problem, VehicleType
from fairvrp_kit.problem.options import Duty, Options, Split


def servable(problem: Problem) -> Bools:
    """By stop: False for the depot, and where no vehicle's route can hold the customer."""
    fleet = problem.fleet
    return (fleet.counts @ fleet.serves > 0) & (np.arange(fleet.stops) > 0)


def is_best(problem: Problem, options: Options, routes: Split) -> bool:
    """It serves all that can be served, and no other choice of vehicles is as small."""
    fleet, served = problem.fleet, servable(problem)
    if sum(map(len, routes)) < served.sum():
        return False
    if any(fleet.serves[problem.types[each], 1:].any() for each in options.idle(routes, Duty.IF_ABLE)):
        on_duty = options.driving(routes, Duty.IF_ABLE)
        has_a_job_each = len(on_duty) == (served & ~fleet.is_dropoff).sum()
        return has_a_job_each and _are_alike(problem, on_duty + options.idle(routes, Duty.IF_ABLE))
    driving, idle = options.driving(routes, Duty.OPTIONAL), options.idle(routes, Duty.OPTIONAL)
    is_forced = not driving or not idle or _are_alike(problem, driving + idle)
    return is_forced and len(driving) <= fewest_optional(problem, options, served)


def _are_alike(problem: Problem, vehicles: list[int]) -> bool:
    return len({problem.fleet.types[problem.types[vehicle]].without_share for vehicle in vehicles}) == 1


def fewest_optional(problem: Problem, options: Options, served: Bools) -> int:
    """No fewer optional vehicles can make up the room, the stops and the time that these customers take."""
    fleet = problem.fleet
    takes = np.vstack((fleet.demands, fleet.pickups, np.ones_like(served), fleet.least_times))[:, served]
    has = np.array(list(map(_means, fleet.vehicles)), dtype=object)  # whose sums cannot overflow
    is_optional = np.array(options.duties) == Duty.OPTIONAL
    lacking = takes.sum(axis=1) - has[~is_optional].sum(axis=0)
    largest_first = np.cumsum(np.sort(has[is_optional], axis=0)[::-1], axis=0)
    by_sums = ((lacking > 0) + (largest_first < lacking).sum(axis=0)).max()
    bulky = (2 * takes > has.max(axis=0)[:, None]).sum(axis=1).max()  # no two of these share a vehicle
    return int(max(by_sums, bulky - (~is_optional).sum()))


def _means(kind: VehicleType) -> tuple[int, ...]:
    return *kind.hauls, *kind.hauls, kind.max_stops, max(kind.longest_work, 0)
