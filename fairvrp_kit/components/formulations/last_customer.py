"""The model of van Rossum, Chen and Lodi, "Enforcing TSP-Optimality in Fair Vehicle Routing" (2026)."""

import math

import numpy as np

from fairvrp_kit.kit import Box, Floats, Need, Node, Problem, RouteCosts, Routes, Search, register
from fairvrp_kit.valid import number

LEAST_SPARE = 0.04  # of the budget: with less to spare, distance still weighs no more


@register("formulation", "last_customer")
class LastCustomer:
    """Minimises longest - shortest, which are tied to each route through its last customer.

    In a narrow box many solutions tie. With `thrift`, the LP takes the shortest, whose branches soon reach the budget.
    Its bound then loses at most that share of the mean workload.
    """

    objectives = frozenset({"range"})
    needs = frozenset({Need.LAST_CUSTOMER_PRICES})
    reads_box = True

    def __init__(self, thrift: float = 0) -> None:
        self._thrift = thrift and number("thrift", thrift, below=1)

    def model(self, search: Search, node: Node) -> "LastCustomerModel":
        problem = search.problem
        mean_workload = problem.workload.of_plan(problem.least_distance) / problem.vehicles
        spare = max(problem.max_distance - problem.least_distance, LEAST_SPARE * problem.max_distance, 1)
        return LastCustomerModel(problem, node.box, self._thrift * mean_workload / spare)

    def ceiling(self, search: Search) -> int:
        return min(search.limits.range, search.problem.workload.of_plan(search.problem.max_distance))

    def hopeless_below(self, search: Search, node: Node) -> float:
        return -math.inf  # every gain in the LP bound is a gain in the node's bound

    def node_bound(self, lp_bound: float) -> int:
        return math.ceil(lp_bound)


class LastCustomerModel:
    """The variables are the shortest and the longest workload. With x the weight of routes that end at a
    customer and w their weighted workload, the rows are:

        w <= longest                         for each customer
        w + (1 - x) * big_m >= shortest      for each customer
        total distance <= budget
        shortest <= longest

    It minimises longest - shortest + distance_weight * (total distance - budget). No plan's range is below that.
    """

    variable_names = "shortest", "longest"

    def __init__(self, problem: Problem, box: Box, distance_weight: float) -> None:
        self._distance_weight, self._route_budget = distance_weight, problem.max_distance / problem.vehicles
        self._customers = count = problem.customers
        self._big_m = big_m = problem.workload.of_plan(problem.max_distance) // problem.vehicles
        self.row_lower = np.repeat([-np.inf, -big_m, -np.inf], [count, count, 2])
        self.row_upper = np.repeat([0, np.inf, problem.max_distance, 0], [count, count, 1, 1])
        self.variable_costs = np.array([-1.0, 1.0])
        self.variable_lower = np.array([box.shortest_min, box.longest_min], dtype=np.float64)
        self.variable_upper = np.array([box.shortest_max, box.longest_max], dtype=np.float64)
        self.variable_block = np.repeat([[0.0, -1], [-1, 0], [0, 0], [1, -1]], [count, count, 1, 1], axis=0)

    @property
    def row_names(self) -> list[str]:
        lasts = range(1, self._customers + 1)
        by_last = [f"{end}_by_last_{customer}" for end in ("longest", "shortest") for customer in lasts]
        return [*by_last, "budget", "shortest_below_longest"]

    def columns(self, routes: Routes) -> tuple[Floats, Floats]:
        block = np.zeros((len(self.row_lower), len(routes)))
        row, column = routes.lasts - 1, np.arange(len(routes))
        block[row, column] = routes.workloads
        block[self._customers + row, column] = routes.workloads - self._big_m
        block[-2] = routes.lengths
        return self._distance_weight * (routes.lengths - self._route_budget), block

    def route_costs(self, duals: Floats) -> RouteCosts:
        per_workload, fixed = np.zeros((2, self._customers + 1))
        longest, shortest = duals[:-2].reshape(2, self._customers)
        per_workload[1:] = -longest - shortest
        fixed[1:] = self._big_m * shortest - self._distance_weight * self._route_budget
        return RouteCosts(self._distance_weight - float(duals[-2]), per_workload, fixed)
