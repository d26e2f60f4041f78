"""Preparing and running the labelling of padded ng-routes."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fairvrp_kit.arrays import UNLIMITED
from fairvrp_kit.components.pricing.labelling import BoundSettings
from fairvrp_kit.components.pricing.padded_costs import padded_costs
from fairvrp_kit.components.pricing.vehicle_view import VehicleView
from fairvrp_kit.kernels.bits import NO_PATH
from fairvrp_kit.kernels.neighbourhoods import neighbourhoods
from fairvrp_kit.kernels.ng_routes.completion import coarse_steps
from fairvrp_kit.kernels.padded.costs import PaddedCosts
from fairvrp_kit.kernels.padded.joining import Joins, join_labels, write_routes
from fairvrp_kit.kernels.padded.labels import BUCKET, LABEL, PricingGraph, Records, Side, TimeLimits, grow_labels
from fairvrp_kit.kernels.sets.completion import Completions, Ladder, TrackedCuts, fill_completions, floors_of
from fairvrp_kit.kit import Floats, Node, Priced, Prices, Problem, Search

ROUNDING = 1e-9  # of a leg: arc prizes that differ by less between the two directions count as equal
NEAR = 4  # the rank of a typical next stop, among a stop's neighbours
TIME_PREFERRED = 2  # windows cut off more than the length of the day shows


class Course(NamedTuple):
    """The clock of one direction, and the resource by which its completion bounds are kept."""

    hours: TimeLimits
    ladder: Ladder
    levels: int


class Duals(NamedTuple):
    """One side serves for both where a route costs the same in either direction."""

    network: PricingGraph
    costs: PaddedCosts
    sides: list[Side]


def room_for_labels(search: Search, most: int) -> Records:
    """For each side. Only the pages that get written to take memory, so one that is never used costs nothing."""
    return np.empty((2, min(most, 4 + search.memory // (16 * LABEL.itemsize))), LABEL)


class TwoWayLabelling:
    """The latest `dual_costs` may be `run` at several widths."""

    def __init__(self, search: Search, view: VehicleView, settings: BoundSettings, labels: Records) -> None:
        self._view, problem = view, view.problem
        most_stops = min(problem.max_stops, search.problem.max_stops)
        self._steps = coarse_steps(problem.demands, problem.capacity, most_stops, settings.load_levels)
        self._near = neighbourhoods(problem.distances, settings.neighbours)
        shape = self._steps.limit + 1, problem.customers + 1
        self._labels = labels
        by_load = Course(_no_hours(problem), Ladder.by_customer(self._steps.sizes), shape[0])
        is_timed = search.problem.fleet.has_windows
        self._courses = _timed_courses(view, by_load, settings.load_levels) if is_timed else [by_load] * 2
        self._completions = [settings.empty_completions(search, course.levels) for course in self._courses]
        self._buckets = np.zeros((2, *shape), BUCKET)
        self._no_cuts = TrackedCuts(np.zeros(problem.customers + 1, dtype=np.int64), 0, np.zeros(1))

    def dual_costs(self, search: Search, node: Node, prices: Prices, weights: Sequence[float]) -> Duals:
        problem, is_timed = self._view.problem, search.problem.fleet.has_windows
        is_reversible = not is_timed and np.array_equal(self._view.closed_legs, self._view.closed_legs.T)
        even = _without_direction(problem, prices) if is_reversible else None
        costs = padded_costs(self._view, node, even or prices)
        network = self._network(problem, costs, weights, (search.best or search.limits).distance)
        if self._courses[0].hours.half < NO_PATH:
            network = network._replace(half_load=NO_PATH, half_workload=NO_PATH)
        factor, terms = problem.workload
        directions = [(costs.arcs, problem.distances, problem.to_depot)]
        directions += [] if even else [(costs.arcs.T, problem.distances.T, problem.from_depot)]
        sides = []
        for index, (arcs, distances, rest) in enumerate(directions):
            workloads, completions = factor * distances + terms, self._completions[index][: len(network.shifts)]
            hours, ladder, _ = self._courses[index]
            shifted = arcs - np.append(0.0, costs.prizes[1:]) + network.shifts[:, None, None] * workloads
            self._fill(search, shifted, ladder, completions)
            floors = floors_of(completions, network.shifts, costs.low, costs.high)
            stores = completions, floors, self._labels[index], self._buckets[index]
            sides.append(Side(arcs.T.copy(), workloads.T.copy(), factor * rest, hours, *stores))
        return Duals(network, costs, sides)

    def _fill(self, search: Search, arc_costs: Floats, ladder: Ladder, completions: Completions) -> None:
        def fill(shift: int) -> None:
            costs = np.ascontiguousarray(arc_costs[shift])
            fill_completions(costs, ladder, self._near, self._no_cuts, completions[shift], search.clock.flag)

        search.map(fill, range(len(completions)))
        search.clock.check()

    def run(self, search: Search, duals: Duals, threshold: float, width: int, routes_per_customer: int) -> Priced:
        """Routes below the threshold, from at most `width` labels in a bucket."""
        (network, costs, sides), problem, flag = duals, search.problem, search.clock.flag
        grown = search.map(lambda side: grow_labels(network, costs, side, threshold, width, flag), sides)
        search.count("labels", sum(count for count, _ in grown))
        shape = problem.customers + 1, routes_per_customer
        joins = Joins(threshold, np.full(shape, threshold), *np.zeros((2, *shape), dtype=np.int64))
        shares = [np.arange(first + 1, shape[0], search.threads) for first in range(search.threads)]
        search.map(lambda lasts: join_labels(network, costs, sides[0], sides[-1], joins, lasts, flag), shares)
        search.clock.check()
        found = np.flatnonzero(joins.costs < threshold)
        found = found[np.unique(joins.costs.flat[found].round(6), return_index=True)[1]]  # a route and its reverse
        stops = np.zeros((len(found), self._steps.limit + 2), dtype=np.int64)
        write_routes(sides[0].labels, sides[-1].labels, joins.fronts.flat[found], joins.backs.flat[found], stops)
        least = min(float(joins.costs.min()), *(dropped for _, dropped in grown))
        return Priced(self._view.routes(stops), least if least > -math.inf else None)

    def _network(self, problem: Problem, costs: PaddedCosts, weights: Sequence[float], distance: int) -> PricingGraph:
        """Labels meet at half of whichever binds the average route more: its load or its workload."""
        workload = problem.workload.of_plan(distance)
        by_load = int(problem.demands.sum()) * costs.high >= workload * problem.capacity
        halves = (problem.capacity // 2, NO_PATH) if by_load else (NO_PATH, costs.high // 2)
        padded = costs.padding * costs.low > 0
        weights = [w for w in weights if w == 1 or (padded if w < 1 else problem.fairness is not None)]
        shifts = np.maximum((np.array(weights) - 1) * problem.distance_per_workload, -costs.padding)
        loads = problem.demands, problem.capacity
        return PricingGraph(*loads, problem.workload.terms, self._steps.sizes, self._near, *halves, shifts)


def _timed_courses(view: VehicleView, by_load: Course, levels: int) -> list[Course]:
    """Several windows count as one, and breaks as none. If all deadlines are finite, labels meet at the middle one."""
    hours, courses = view.hours, []
    served = np.flatnonzero(hours.earliest[1:] <= hours.latest[1:]) + 1
    has_middle = hours.closes < UNLIMITED // 2 and len(served) > 0
    half = int(np.median((hours.earliest + hours.latest)[served]) // 2) if has_middle else 0
    for own, own_half in (hours, half), (hours.backwards, -half):
        steps = own.in_steps(levels) if _time_binds(view) else None
        limits = np.append(own.opens, own.earliest[1:]), np.append(own.closes, own.latest[1:])
        laid_out = TimeLimits(
            own.times.T.copy(), *limits, own_half if has_middle else NO_PATH, steps.step if steps else 0
        )
        courses.append(Course(laid_out, steps.ladder, steps.levels) if steps else by_load._replace(hours=laid_out))
    return courses


def _time_binds(view: VehicleView) -> bool:
    """Whether the day, rather than the load, is what ends a route of near neighbours."""
    hours, problem = view.hours, view.problem
    next_leg = np.sort(hours.times[1:], axis=1)[:, min(NEAR, problem.customers)].mean()
    return bool(
        (hours.closes - hours.opens) * problem.demands[1:].mean() <= TIME_PREFERRED * problem.capacity * next_leg
    )


def _no_hours(problem: Problem) -> TimeLimits:
    never = np.zeros_like(problem.demands)
    return TimeLimits(np.zeros_like(problem.distances), never, never, NO_PATH, 0)


def _without_direction(problem: Problem, prices: Prices) -> Prices | None:
    """Prices with symmetric arc prizes that give no route a higher cost, if that changes next to nothing.

    A capacity cut rewards entering a set. A route leaves it as often, so half the prize may go to the way out.
    """
    if not problem.symmetric:
        return None
    surplus = (prices.arcs - prices.arcs.T) / 2
    error = np.abs(surplus - surplus[0] + surplus[0][:, None]).max()
    return (
        prices._replace(arcs=(prices.arcs + prices.arcs.T) / 2 + error)
        if error <= ROUNDING * problem.mean_leg
        else None
    )
