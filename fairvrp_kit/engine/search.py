"""The state of one search, which is what components see."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

from fairvrp_kit.engine.box import Box, Window
from fairvrp_kit.engine.node import Node, Relaxation
from fairvrp_kit.engine.protocols import Backend
from fairvrp_kit.engine.routes import Routes
from fairvrp_kit.engine.shelf import Shelf
from fairvrp_kit.engine.workspace import Workspace
from fairvrp_kit.problem.problem import Limits, Plan, Problem


class Search:
    """Keeps the best plans and the proved bound.

    `incumbent` is the best plan for the user. `best` is the plan that the tree has to beat. They differ
    where detours are allowed in the search only, and while no plan has all its tours proved.
    """

    def __init__(self, problem: Problem, workspace: Workspace, backend: Backend) -> None:
        self.problem, self.workspace, self.backend = problem, workspace, backend
        self.clock, self.tours, self.stats = workspace.clock, workspace.tours, workspace.stats
        self.incumbent: Plan | None = None
        self.best: Plan | None = None
        self.nodes = 0
        self.root_relaxation: Relaxation | None = None
        self.shelf = Shelf()
        self.unproved_tours = 0  # how often a plan was offered whose shortest tours stayed unknown
        # Windows that are proved to hold no better plan.
        self.empty_windows: list[Window] = []
        # A power of two that puts a typical route at about a thousand units.
        stops_per_route = problem.customers / problem.vehicles + 1
        typical = problem.distances.mean() * stops_per_route
        self.unit = 2.0 ** round(math.log2(max(typical, 1) / 1024))
        self.root = self.tighten(Node(Box.around(problem)))
        # No plan that is better than `best` has an objective below this.
        self.open_bound: float = self.root.bound if self.root else math.inf

    @property
    def cutoff(self) -> float:
        return self.problem.value(self.best) if self.best else math.inf

    @property
    def lower_bound(self) -> float:
        """Infinite where it is proved that there is no plan."""
        return min(self.open_bound, self.cutoff)

    @property
    def proved(self) -> bool:
        """Whether the incumbent is optimal, or it is certain that there is no plan."""
        if self.incumbent is None:
            return self.lower_bound == math.inf
        return None not in self.incumbent.tsp_optimal and self.problem.value(self.incumbent) <= self.lower_bound

    @property
    def limits(self) -> Limits:
        """What a better plan keeps within."""
        return self.problem.limits_to_beat(self.best)

    def tighten(self, node: Node) -> Node | None:
        """The node without what cannot beat the best plan, or None if nothing is left of it."""
        problem, limits = self.problem, self.limits
        total = Window(*map(problem.workload.of_plan, (problem.least_distance, limits.distance)))
        box = node.box.tightened(problem.vehicles, total, limits)
        if box is None or any(window.holds(box.window) for window in self.empty_windows):
            return None
        bounds = {"range": box.least_range, "max": box.longest_min, "distance": problem.least_distance}
        bound = max(node.bound, bounds[problem.objective])
        return replace(node, box=box, bound=bound) if bound < self.cutoff else None

    def start_from(self, earlier: Relaxation) -> None:
        """Seed the root with the columns and cuts of another search, but not with its bound."""
        columns = Routes(self.problem, earlier.columns.stops, earlier.columns.lengths)
        if self.root:
            self.root = replace(self.root, relaxation=replace(earlier, columns=columns, proof=None))

    def offer(self, routes: Iterable[Sequence[int]]) -> None:
        """Consider a plan. Unless the search allows detours, each route is first put in its best order."""
        routes = list(routes)
        if not self.problem.is_split(routes):
            return
        tours = [self.tours.shortest(route) for route in routes]
        if self.problem.detours == "never":
            self.unproved_tours += not all(tour.proved for tour in tours)
            plan = self.problem.plan((t.order for t in tours), (t.proved or None for t in tours))
        else:
            shortest = (
                False if self.problem.length(route) > tour.length else tour.proved or None
                for route, tour in zip(routes, tours, strict=True)
            )
            plan = self.problem.plan(routes, shortest)
        in_time = all(map(self.problem.is_in_time, plan.routes, plan.lengths))
        if in_time and plan.within(self.problem.limits_to_beat(None)):
            self._keep(plan)

    def _keep(self, plan: Plan) -> None:
        detours = self.problem.detours
        if detours == "in_plan" or False not in plan.tsp_optimal:
            self.incumbent = min(filter(None, (self.incumbent, plan)), key=self._rank)
        if (detours != "never" or all(plan.tsp_optimal)) and self.problem.value(plan) < self.cutoff:
            self.best = plan
            if plan.tsp_optimal == (True,):  # one vehicle on its shortest tour cannot be beaten
                self.open_bound = math.inf

    def _rank(self, plan: Plan) -> tuple[bool, int, int]:
        # A detour can make a plan look fair, but never short.
        doubtful = None in plan.tsp_optimal and self.problem.objective != "distance"
        return doubtful, self.problem.value(plan), plan.distance
