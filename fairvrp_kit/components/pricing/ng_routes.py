"""Pricing over ng-routes (Baldacci, Mingozzi and Roberti, 2011)."""

import numpy as np

from fairvrp_kit.kernels.masks import MASK_CUSTOMERS, nearest_masks
from fairvrp_kit.kernels.ng_routes.completion import coarse_steps
from fairvrp_kit.kernels.ng_routes.labelling import cheapest_routes
from fairvrp_kit.kernels.ng_routes.labels import LABEL, DualCosts, Labels, Network
from fairvrp_kit.kit import Need, Node, Priced, Prices, Problem, Routes, Search, register
from fairvrp_kit.valid import whole

UNLIMITED = 1 << 40
STEPS_PER_STOP = 4


@register("pricing", "ng_exact")
class NgPricing:
    """Bidirectional labelling over load, pruned by completion bounds."""

    exact = True
    supports = frozenset({Need.ARC_CUTS, Need.BANNED_ARCS, Need.LAST_CUSTOMER_PRICES, Need.DETOURS})
    max_customers = MASK_CUSTOMERS
    _bucket_size = UNLIMITED
    _checked_stops = 0

    def __init__(self, neighbours: int, routes_per_customer: int, max_labels: int) -> None:
        self._neighbours = whole("neighbours", neighbours, least=0)
        self._routes_per_customer = whole("routes_per_customer", routes_per_customer, most=1000)
        self._max_labels = whole("max_labels", max_labels, most=10**8)
        self._network: Network | None = None
        self._labels: Labels = np.empty(0, LABEL)

    def price(self, search: Search, node: Node, prices: Prices) -> Priced:
        problem = search.problem
        if self._network is None:
            self._network = self._build_network(problem)
            self._labels = np.empty(min(self._max_labels, 1 + search.memory // (2 * LABEL.itemsize)), LABEL)
        costs = np.full(problem.customers * self._routes_per_customer, -prices.tolerance)
        stops = np.zeros((len(costs), self._network.steps.limit + 2), dtype=np.int64)
        complete = True
        # Few of the rows for last customers bind, so most last customers share one slope, and one labelling.
        for slope in np.unique(prices.costs.per_workload[1:]):
            duals = self._dual_costs(problem, node, prices, slope)
            complete &= cheapest_routes(self._network, duals, self._labels, stops, costs, search.clock.flag)
        routes = Routes.along(problem, stops[costs < -prices.tolerance]).trimmed()
        return Priced(routes, float(costs.min()) if complete and self.exact else None)

    def _build_network(self, problem: Problem) -> Network:
        distances, workloads = problem.distances, problem.arc_workloads
        factor = problem.workload.factor
        levels = min(STEPS_PER_STOP * problem.max_stops, 48)
        return Network(
            distances=np.array([distances, distances.T]),
            workloads=np.array([workloads, workloads.T]),
            rest=factor * np.array([problem.to_depot, problem.from_depot]),
            demands=problem.demands,
            capacity=problem.capacity,
            steps=coarse_steps(problem.demands, problem.capacity, problem.max_stops, levels),
            neighbours=nearest_masks(problem.distances, self._neighbours),
            # Where both directions of a route are equally long, it is kept with its first customer at most its last.
            ends=np.outer([1, -1], np.arange(problem.customers + 1)) * problem.symmetric,
            checked_stops=min(self._checked_stops, problem.max_stops),
        )

    def _dual_costs(self, problem: Problem, node: Node, prices: Prices, slope: float) -> DualCosts:
        """For the routes whose last customer has this cost per unit of workload."""
        per_length, per_workload, fixed, *_ = prices.costs
        arc_costs = per_length * problem.distances + slope * problem.arc_workloads - prices.customers - prices.arcs
        arc_costs[:, 0] += np.where(per_workload == slope, fixed - prices.vehicle, np.inf)
        arc_costs[problem.distances >= problem.impassable] = np.inf
        np.fill_diagonal(arc_costs, np.inf)
        if node.banned_arcs is not None:
            arc_costs[node.banned_arcs] = np.inf
        low, high = node.box.window
        shift = (abs(per_length) + abs(slope)) / 2
        shifts = [0.0] + [shift] * (problem.fairness is not None) + [-shift] * (low > 0)
        return DualCosts(
            arc_costs=np.array([arc_costs, arc_costs.T]),
            low=low,
            high=high,
            shifts=np.array(shifts if self.exact else [0.0]),
            threshold=-prices.tolerance,
            bucket_size=self._bucket_size,
        )


@register("pricing", "ng_beam")
class BeamPricing(NgPricing):
    """The same labelling, keeping only the cheapest few labels at each customer and load."""

    exact = False

    def __init__(self, neighbours: int, routes_per_customer: int, bucket_size: int) -> None:
        self._bucket_size = whole("bucket_size", bucket_size)
        super().__init__(neighbours, routes_per_customer, max_labels=500_000)


@register("pricing", "tsp_labelling")
class TspPricing(NgPricing):
    """Labelling over elementary routes that drops every path with a detour, and so has no dominance."""

    needs = frozenset({Need.NO_DETOURS})

    def __init__(self, max_inner_stops: int, routes_per_customer: int, max_labels: int) -> None:
        self._checked_stops = whole("max_inner_stops", max_inner_stops, least=2, most=16)
        super().__init__(UNLIMITED, routes_per_customer, max_labels)
