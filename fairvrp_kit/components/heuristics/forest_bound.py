"""A lower bound on the total distance, for rounds too large for the tree search."""

import math

import numpy as np

from fairvrp_kit.kernels.tours.forest import spanning_tree
from fairvrp_kit.kit import Floats, Ints, Node, Problem, Scope, Search, register
from fairvrp_kit.valid import number, whole

ROUNDING_MARGIN = 1e-12  # as a share of the sizes of the bound's terms
FIRST_STEP, LAST_STEP = 0.3, 0.005  # of a penalty, in mean edges of the forest


@register("heuristics", "forest_bound")
class ForestBound:
    """Offers no plan, but proves that none is shorter than a spanning forest, or than the trips that its loads need."""

    scope = Scope.PLAIN

    def __init__(self, min_customers: int, steps: int, time_share: float) -> None:
        self._min_customers = whole("min_customers", min_customers, least=0)
        self._steps = whole("steps", steps)
        self._time_share = number("time_share", time_share)

    def improve(self, search: Search, node: Node | None) -> None:
        problem, clock = search.problem, search.clock
        if node is not None or problem.fairness or problem.customers < self._min_customers:
            return
        search.raise_bound(_radial_bound(problem))
        edges = problem.distances if problem.symmetric else np.minimum(problem.distances, problem.distances.T)
        penalties, direction = np.zeros((2, problem.customers + 1))
        started, steps, progress = clock.elapsed, 0, 0.0
        while progress < 1:
            clock.check()
            bound, surplus = _forest(edges, problem.vehicles, penalties)
            search.raise_bound(math.ceil(bound))
            direction = 0.7 * surplus + 0.3 * direction  # the memory damps the zigzag of subgradients
            penalties += (
                max(bound, 1) / problem.customers * FIRST_STEP * (LAST_STEP / FIRST_STEP) ** progress * direction
            )
            steps += 1
            progress = max(steps / self._steps, (clock.elapsed - started) / (self._time_share * clock.time_limit))


def _radial_bound(problem: Problem) -> int:
    """A route is as long as the round trip to any of its customers, and so as their mean, weighted by demand."""
    trips = (problem.from_depot + problem.to_depot).tolist()
    return sum(trip * demand for trip, demand in zip(trips, problem.demands.tolist(), strict=True)) // problem.capacity


def _forest(edges: Ints, vehicles: int, penalties: Floats) -> tuple[float, Ints]:
    """The bound, and by how many edges each customer has more than two."""
    parents, costs = spanning_tree(edges, penalties)
    kept = 2 + np.argsort(costs[2:])[: len(edges) - 1 - vehicles]  # without the dearest K - 1 edges, K trees are left
    spokes = 1 + np.argsort(edges[0, 1:] + penalties[1:])[:vehicles]
    surplus = np.bincount(np.concatenate((kept, parents[kept], spokes, spokes)), minlength=len(edges)) - 2
    surplus[0] = 0
    length = int(edges[kept, parents[kept]].sum() + 2 * edges[0, spokes].sum())
    return length + penalties @ surplus - ROUNDING_MARGIN * (length + 4 * np.abs(penalties).sum()), surplus
