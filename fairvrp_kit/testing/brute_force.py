"""Every plan of a small problem, found without the solver."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations

import numpy as np

from fairvrp_kit.kit import Bools, Ints, Node, Number, Pool, Problem, Routes
from fairvrp_kit.problem.checks.route import CheckedRoute

MAX_CUSTOMERS, MAX_CUSTOMERS_IN_ROUNDS = 11, 9
MAX_TIED_ORDERS = 50  # of one set

Order = tuple[int, ...]


class AllPlans:
    """The plans that keep the limits on a route. Row p of `plans` lists plan p's sets, as indices into `masks`.

    `routes` has every shortest order of every set, since a cut or a branch on arcs may tell them apart.
    In real rounds, a mask also holds the type of vehicle, above the customers' bits.
    """

    def __init__(self, problem: Problem) -> None:
        orders = dict(_drivable_sets(problem) if problem.rounds else _usable_sets(problem))
        self.masks: Ints = np.array(list(orders), dtype=np.int64)
        self.routes = Routes.of(problem, [order for tied in orders.values() for order in tied])
        if problem.rounds:
            types = self.masks >> problem.customers
            lengths = np.fromiter(map(problem.length, self.routes.sequences(), types), np.int64)
            self.routes = replace(self.routes, lengths=lengths, types=types)
        self._first_route = np.cumsum([0, *map(len, orders.values())])[:-1]
        index = {mask: position for position, mask in enumerate(orders)}
        marks = tuple(kind << problem.customers for kind in problem.types)
        plans = list(_partitions(index, (1 << problem.customers) - 1, marks))
        self.plans: Ints = np.array(plans, dtype=np.int64).reshape(len(plans), problem.vehicles)
        self.lengths: Ints = self.routes.lengths[self._first_route]
        self.distances: Ints = self.lengths[self.plans].sum(axis=1)
        self.workloads: Ints = self.routes.workloads[self._first_route][self.plans]
        self._values: dict[Problem, np.ndarray] = {}

    def values(self, problem: Problem) -> np.ndarray:
        """Each plan's exact objective in a search of the run. It is infinite for a plan past that search's limits."""
        if problem not in self._values:
            values: list[Number] = [
                problem.value(workloads, distance) if distance <= problem.max_distance else math.inf
                for workloads, distance in zip(self.workloads.tolist(), self.distances.tolist(), strict=True)
            ]
            self._values[problem] = np.array(values, dtype=object)
        return self._values[problem]

    def in_node(self, node: Node) -> Bools:
        """The plans that obey the node's box and branches."""
        box, shortest, longest = node.box, self.workloads.min(axis=1), self.workloads.max(axis=1)
        boxed = (shortest >= box.shortest_min) & (shortest <= box.shortest_max) & (longest >= box.longest_min)
        if node.profile:
            boxed &= node.profile.holds(self.workloads)
        return boxed & self.by_set(np.logical_or, node.allows(self.routes))[self.plans].all(axis=1)

    def in_pool(self, node: Node) -> Bools:
        pooled = np.isin(self.masks, self.masks if node.pool is None else self.masks_of(node.pool))
        return np.asarray(pooled[self.plans].all(axis=1))

    def masks_of(self, sets: Pool | Routes) -> Ints:
        problem = self.routes.problem
        return sets.masks | sets.types << problem.customers if problem.rounds and sets.types is not None else sets.masks

    def by_set(self, combine: np.ufunc, by_route: np.ndarray) -> np.ndarray:
        """One figure for each set, from those of its tied orders."""
        return combine.reduceat(by_route, self._first_route) if len(by_route) else by_route

    def customers_of(self, plan: int) -> list[list[int]]:
        return [list(route) for route in self.routes[self._first_route[self.plans[plan]]].sequences()]


def _usable_sets(problem: Problem) -> Iterator[tuple[int, list[Order]]]:
    """Each set's mask and shortest orders, by Held and Karp's recursion with ties kept."""
    distances, demands = problem.distances.tolist(), problem.demands.tolist()
    paths: dict[Order, dict[int, tuple[int, list[Order]]]] = {(): {0: (0, [()])}}  # by set and last stop

    def shortest_to(stop: int, through: Order) -> tuple[int, list[Order]]:
        extended = [(length + distances[last][stop], orders) for last, (length, orders) in paths[through].items()]
        least = min(length for length, _ in extended)
        return least, [order for length, orders in extended if length == least for order in orders][:MAX_TIED_ORDERS]

    for size in range(1, problem.customers - problem.vehicles + 2):
        for customers in combinations(range(1, problem.customers + 1), size):
            if sum(demands[customer] for customer in customers) > problem.capacity:
                continue
            paths[customers] = {}
            for last in customers:
                length, orders = shortest_to(last, tuple(other for other in customers if other != last))
                paths[customers][last] = length, [(*order, last) for order in orders]
            length, orders = shortest_to(0, customers)
            if length < problem.impassable and problem.is_in_time(customers, length) and problem.obeys_rules(customers):
                # Where a route and its reverse are alike, pricing need only offer one of them.
                one_way = {order[::-1] if problem.symmetric and order[0] > order[-1] else order for order in orders}
                yield _mask_of(customers), sorted(one_way)


def _drivable_sets(problem: Problem) -> Iterator[tuple[int, list[Order]]]:
    """Each type's sets, each with one shortest order that passes the checker."""
    for number in sorted(set(problem.types)):
        for size in range(1, problem.customers - problem.vehicles + 2):
            for customers in combinations(range(1, problem.customers + 1), size):
                route = CheckedRoute(problem.fleet, problem.fleet.types[number], customers)
                best = route.best_order(below=problem.impassable)
                if best and problem.obeys_rules(customers):
                    yield _mask_of(customers) | number << problem.customers, [best.order]


def _mask_of(customers: Order) -> int:
    return sum(1 << (customer - 1) for customer in customers)


def _partitions(index: dict[int, int], unserved: int, marks: tuple[int, ...]) -> Iterator[tuple[int, ...]]:
    """`marks` has the bits of each vehicle's type."""
    if len(marks) == 1:
        yield from [(index[unserved | marks[0]],)] if (unserved | marks[0]) in index else []
        return
    first = unserved & -unserved
    others = subset = unserved ^ first
    while subset:
        subset = (subset - 1) & others  # every proper subset in turn, down to the empty one
        for place, mark in enumerate(marks):
            if marks.index(mark) == place and (first | subset | mark) in index:
                for rest in _partitions(index, others ^ subset, marks[:place] + marks[place + 1 :]):
                    yield index[first | subset | mark], *rest
