"""Set partitioning by total distance."""

import math

import numpy as np

from fairvrp_kit.components.formulations.profile_model import ProfileModel
from fairvrp_kit.kit import Floats, Model, Node, RouteCosts, Routes, Search, register
from fairvrp_kit.problem.features import ON_COLUMNS


@register("formulation", "min_distance")
class MinDistance:
    """Minimises the total distance of exactly K routes."""

    handles = ON_COLUMNS
    objectives = frozenset({"distance"})
    reads_box, takes_profiles = False, True

    def model(self, search: Search, node: Node) -> Model:
        return ProfileModel(search, node.profile) if node.profile else DistanceModel(search.problem.customers)

    def ceiling(self, search: Search) -> int:
        return search.limits.distance

    def hopeless_below(self, search: Search, node: Node) -> float:
        return -math.inf  # every gain in the LP bound is a gain in the node's bound

    def node_bound(self, lp_bound: float) -> float:
        return math.ceil(lp_bound)


class DistanceModel:
    """A route costs its length. There are no further rows or variables."""

    def __init__(self, customers: int) -> None:
        self._costs = RouteCosts.by_length(customers)
        self.row_lower = self.row_upper = np.empty(0)
        self.variable_costs = self.variable_lower = self.variable_upper = np.empty(0)
        self.variable_block = np.empty((0, 0))

    def columns(self, routes: Routes) -> tuple[Floats, Floats]:
        return routes.lengths.astype(np.float64), np.empty((0, len(routes)))

    def route_costs(self, duals: Floats) -> RouteCosts:
        return self._costs
