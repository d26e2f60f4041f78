"""A balanced first plan: one giant tour, cut into routes (Beasley, 1983)."""

from bisect import bisect_left
from itertools import pairwise

import numpy as np

from fairvrp_kit.kit import Ints, Node, Plan, Problem, Scope, Search, register


@register("heuristics", "split")
class Split:
    """Joins the best plan's routes into one tour, and cuts that so that the largest workload is least."""

    scope = Scope.PLAIN

    def improve(self, search: Search, node: Node | None) -> None:
        problem, start = search.problem, search.starting_plan
        if node is not None or start is None:
            return
        if problem.fairness and (plan := split_evenly(problem, start)):
            search.offer(plan.routes)
        if search.incumbent is None:  # equal numbers of stops are the likeliest to suit a rule on a route's size
            search.offer(part.tolist() for part in np.array_split(np.concatenate(start.routes), problem.vehicles))


def split_evenly(problem: Problem, plan: Plan, turn: float = 0.0) -> Plan | None:
    """None where capacity or `max_duration` leaves no such plan.

    The tour starts the share `turn` along its way.
    """
    tour = np.concatenate(plan.routes)
    tour = np.roll(tour, -int(turn * len(tour)))
    limits = [_RouteSums(problem, tour, 0, problem.demands).reach(problem.capacity)]
    if problem.duration_limit:
        limits.append(_RouteSums(problem, tour, *problem.duration_limit[0]).reach(problem.duration_limit[1]))
    workloads, allowed = _RouteSums(problem, tour, *problem.workload), np.min(limits, axis=0)

    def cuts(longest: int) -> list[int]:
        """Each route takes all that it can, but leaves a customer for each route after it."""
        reach, ends = np.minimum(workloads.reach(longest), allowed), [0]
        for later_routes in reversed(range(problem.vehicles)):
            ends.append(min(int(reach[ends[-1]]), len(tour) - later_routes))
        return ends

    ends = cuts(bisect_left(range(workloads.most), True, key=lambda longest: cuts(longest)[-1] == len(tour)))
    routes = [tour[first:end].tolist() for first, end in pairwise(ends)]
    return problem.plan(routes, [None] * len(routes)) if problem.is_split(routes) else None


class _RouteSums:
    """The route from position i to position j of the tour has `starting[i] + ending[j]` of some measure."""

    def __init__(self, problem: Problem, tour: Ints, factor: int, terms: Ints) -> None:
        along = factor * np.append(0, np.cumsum(problem.distances[tour[:-1], tour[1:]])) + np.cumsum(terms[tour])
        self._starting = factor * problem.distances[0, tour] + terms[tour] - along
        # Without the triangle inequality a further stop could shorten a route. That chance is passed up.
        self._ending = np.maximum.accumulate(along + factor * problem.distances[tour, 0])
        self.most = int(self._starting.max() + self._ending[-1])

    def reach(self, limit: int) -> Ints:
        """For each first position, the position after the last that keeps the limit."""
        return np.searchsorted(self._ending, limit - self._starting, side="right")
