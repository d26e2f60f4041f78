"""A short first plan by the savings method of Clarke and Wright (1964)."""

import numpy as np

from fairvrp_kit.components.heuristics.neighbours import NEAREST, nearest_customers
from fairvrp_kit.kernels.straight_annealing.savings import Fragments, join_routes
from fairvrp_kit.kit import Ints, Node, Problem, Scope, Search, register
from fairvrp_kit.problem.kernel_data import data_of

MOST_ENDS = 1500  # of routes, between all of which arcs are tried


@register("heuristics", "savings")
class Savings:
    """Starts with a route for each customer, and joins routes until there is one for each vehicle."""

    scope = Scope.PLAIN
    provides = (NEAREST,)

    def improve(self, search: Search, node: Node | None) -> None:
        problem = search.problem
        if node is not None:
            return
        data, stops = data_of(problem), np.arange(problem.customers + 1)
        alone = data.duration_factor * (problem.distances[0] + problem.distances[:, 0]) + data.duration_terms
        chains = Fragments(np.zeros_like(stops), np.zeros_like(stops), stops.copy(), problem.demands.copy(), alone)

        def join(tails: Ints, heads: Ints, joins: int) -> int:
            tails, heads = (side.ravel() for side in np.broadcast_arrays(tails, heads))
            savings = problem.distances[tails, 0] + problem.distances[0, heads] - problem.distances[tails, heads]
            order = np.argsort(-savings, kind="stable")
            return join_routes(data, chains, tails[order], heads[order], joins)

        joins = join(stops[1:, None], nearest_customers(search)[1:], problem.customers - problem.vehicles)
        ends = np.flatnonzero((chains.following == 0) | (chains.preceding == 0))[1 : MOST_ENDS + 1]
        join(ends[:, None], ends, joins)
        search.offer(_fitted_to_fleet(problem, _routes(chains)))


def _routes(chains: Fragments) -> list[list[int]]:
    following = chains.following.tolist()
    routes = [[first] for first in np.flatnonzero(chains.preceding == 0).tolist()[1:]]
    for route in routes:
        while following[route[-1]]:
            route.append(following[route[-1]])
    return routes


def _fitted_to_fleet(problem: Problem, routes: list[list[int]]) -> list[list[int]]:
    """Share out the lightest routes that have no vehicle. Gives no routes if their customers do not fit."""
    routes = sorted(routes, key=lambda route: -problem.demands[route].sum())
    kept, homeless = routes[: problem.vehicles], [stop for route in routes[problem.vehicles :] for stop in route]
    room = problem.capacity - np.array([problem.demands[route].sum() for route in kept])
    for customer in sorted(homeless, key=lambda stop: -problem.demands[stop]):
        fitting = np.flatnonzero(room >= problem.demands[customer]).tolist()
        if not fitting:
            return []
        _, place, vehicle = min((*_cheapest_place(problem, kept[each], customer), each) for each in fitting)
        kept[vehicle].insert(place, customer)
        room[vehicle] -= problem.demands[customer]
    return kept


def _cheapest_place(problem: Problem, route: list[int], customer: int) -> tuple[int, int]:
    before, after, distances = [0, *route], [*route, 0], problem.distances
    added = distances[before, customer] + distances[customer, after] - distances[before, after]
    return int(added.min()), int(added.argmin())
