"""The labelling of sets for one type of vehicle in real rounds."""

import numpy as np

from fairvrp_kit.arrays import UNLIMITED
from fairvrp_kit.components.pricing.labelling import BoundSettings, Labelling
from fairvrp_kit.components.pricing.vehicle_view import VehicleView
from fairvrp_kit.kernels.constrained_paths.labelling import Bounds, Reach, close_with_resources, extend_with_resources
from fairvrp_kit.kernels.constrained_paths.labels import Labels, resource_label_type, start_label
from fairvrp_kit.kernels.sets.labelling import DualCosts
from fairvrp_kit.kit import Floats, Ints, Node, Prices, Search
from fairvrp_kit.problem.kernel_data import of_sets

ROOMY = 1.5  # a vehicle with room for so many times the mean route's load is bounded by time alone


class TypeLabelling(Labelling):
    def __init__(self, search: Search, settings: BoundSettings, view: VehicleView) -> None:
        problem, fleet = search.problem, search.problem.fleet
        super().__init__(search, settings, view.problem)
        self._view, kind, hours = view, view.kind, view.hours
        self.vehicle_type = vehicle_type = view.type
        resources = of_sets(fleet)
        self._label = resource_label_type(problem.customers, resources)
        moves = fleet.is_stranger[vehicle_type], fleet.max_moves
        self._reach = self._reach_at_node = Reach(resources, vehicle_type, hours.latest, hours.home_times, *moves)
        self._time = hours.in_steps(settings.load_levels)
        self._time_completions = settings.empty_completions(search, self._time.levels if self._time else 1)
        self._minds_load = not self._time or kind.hauls[0] < ROOMY * problem.demands.sum() / problem.vehicles

    def _bounded(self, node: Node, prices: Prices) -> DualCosts:
        arc_costs, duals = self._unbounded(self._view.node(node), prices.of_type(self.vehicle_type))
        latest = self._reach.deadlines.copy()
        latest[[customer for barred, customer in node.barred if barred == self.vehicle_type]] = -1
        self._reach_at_node = self._reach._replace(deadlines=latest)
        arc_costs[self._view.closed_legs | (latest < 0)] = np.inf
        idle = duals._replace(shifts=duals.shifts[:0], completions=self._time_completions, step=UNLIMITED)
        self._by_time = idle = idle._replace(floors=np.zeros((self._time_completions.shape[1], len(latest), 0)))
        if self._time:
            timed = duals._replace(completions=self._time_completions, step=self._time.step)
            self._by_time = self._with_bounds(timed, arc_costs, self._time.ladder)
        return self._with_bounds(duals, arc_costs, self._ladder) if self._minds_load else idle

    def _first_label(self) -> Labels:
        label = super()._first_label()
        label["last"] = self._view.kind.start
        start_label(self._reach.resources, self.vehicle_type, label["use"][0])
        return label

    def _extended(self, duals: DualCosts, labels: Labels, heads: Ints, threshold: float, _thread: int) -> Labels:
        bounds = Bounds(duals, self._by_time, float(threshold))
        return extend_with_resources(self._data, self._reach_at_node, bounds, labels, heads)

    def _closed(self, duals: DualCosts, labels: Labels, heads: Ints, threshold: float) -> tuple[Ints, Ints, Floats]:
        return close_with_resources(self._data, self._reach_at_node, duals, labels, heads, threshold)
