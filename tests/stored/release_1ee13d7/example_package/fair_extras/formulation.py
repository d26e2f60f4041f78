import math

import numpy as np

from fairvrp_kit.kit import Floats, Formulation, Model, Need, Node, Problem, RouteCosts, Routes, Search, register


@register("formulation", "longest")
class Longest(Formulation):
    """Minimises the largest workload."""

    objectives = frozenset({"max"})
    needs = frozenset({Need.LAST_CUSTOMER_PRICES})
    reads_box = True

    def model(self, search: Search, node: Node) -> Model:
        return LongestModel(search.problem, node)

    def ceiling(self, search: Search) -> int:
        return search.limits.workload

    def hopeless_below(self, search: Search, node: Node) -> float:
        return -math.inf

    def node_bound(self, lp_bound: float) -> float:
        return math.ceil(lp_bound)


class LongestModel(Model):
    """Row 0 is the budget. Row i keeps the workload that ends at customer i within the only variable, z."""

    def __init__(self, problem: Problem, node: Node) -> None:
        self.row_lower = np.full(problem.customers + 1, -np.inf)
        self.row_upper = np.append(problem.max_distance, np.zeros(problem.customers))
        self.variable_costs = np.ones(1)
        self.variable_lower = np.array([node.box.longest_min], dtype=float)
        self.variable_upper = np.array([node.box.longest_max], dtype=float)
        self.variable_block = np.append(0, -np.ones(problem.customers))[:, None]

    def columns(self, routes: Routes) -> tuple[Floats, Floats]:
        block = np.zeros((len(self.row_upper), len(routes)))
        block[0] = routes.lengths
        block[routes.lasts, np.arange(len(routes))] = routes.workloads
        return np.zeros(len(routes)), block

    def route_costs(self, duals: Floats) -> RouteCosts:
        return RouteCosts(per_length=-duals[0], per_workload=np.append(0, -duals[1:]), fixed=np.zeros(len(duals)))
