"""The state of one search. Components see the part of it that `kit.Search` describes."""

import math
from collections import deque
from collections.abc import Iterable, Mapping, Sequence
from copy import copy
from dataclasses import replace
from typing import Any, TypeVar

from fairvrp_kit.engine.parts import assemble
from fairvrp_kit.engine.registry import backend_maker
from fairvrp_kit.engine.statistics import SearchRecord, Tally
from fairvrp_kit.engine.workspace import Workspace
from fairvrp_kit.kit import Box, Clock, Node, Number, Plan, Problem, Relaxation, Shared, Tour, Tours, Window
from fairvrp_kit.problem.errors import InputError

Item = TypeVar("Item")

REMEMBERED_PLANS = 200
SHARED_STOPS = 25  # tours of more stops are worth handing to other threads


class SearchState:
    """Keeps the best plans and the proved bound."""

    def __init__(self, name: str, problem: Problem, config: Mapping[str, Any], workspace: Workspace) -> None:
        self.problem, self.workspace = problem, workspace
        self.record = workspace.records.setdefault(name, SearchRecord(Tally(workspace.clock)))
        self.parts = assemble(config, problem, self._tally)
        for name in self.parts.left_out:
            workspace.note("left_out", f"{name} is left out, since its scope does not include real rounds.")
        self.backend, self._new_backend = self.parts.backend.component, backend_maker(config)
        self.clock: Clock = workspace.clock
        self.tours: Tours = workspace.tours
        self.seed, self.threads, self.memory = workspace.seed, workspace.threads, workspace.memory
        self.map, self.count = workspace.map, workspace.count
        # A power of two, so that dividing by it is exact.
        typical_route = problem.mean_leg * (problem.customers / problem.vehicles + 1)
        self.unit = 2.0 ** round(math.log2(max(typical_route, 1) / 1024))

        self.incumbent: Plan | None = None
        self._incumbent_rank: tuple[bool, Number, bool, int] = True, math.inf, True, 0
        self.best: Plan | None = None
        self.cutoff: Number = math.inf
        self.limits = problem.limits_below(self.cutoff)
        self.past_incumbents: deque[Plan] = deque(maxlen=REMEMBERED_PLANS)
        self.improvements = 0
        self.proving = False  # whether each offer must have its tours proved, as in the tree
        self.unproved_tours = 0  # how often that failed
        self._draft: Plan | None = None  # of the plans that break a limit, the nearest to keeping them
        self._draft_rank: tuple[float, int] = math.inf, 0
        self._shared: dict[Shared[Any], Any] = {}

        self.nodes = 0
        self.empty_windows: list[Window] = []  # those that are proved to hold no better plan
        self.root = self.tighten(Node(Box.around(problem), padded=self.parts.bound is not None))
        self.root_relaxation: Relaxation | None = None
        # No plan that is better than `best` has an objective below this.
        self.open_bound: Number = self.root.bound if self.root else math.inf

    @property
    def lower_bound(self) -> Number:
        """Infinite where it is proved that there is no plan."""
        return min(self.open_bound, self.cutoff)

    @property
    def proved(self) -> bool:
        if self.incumbent is None:
            return self.lower_bound == math.inf
        return None not in self.incumbent.tsp_optimal and self._incumbent_rank[1] <= self.lower_bound

    @property
    def starting_plan(self) -> Plan | None:
        return self.incumbent or self._draft

    @property
    def work(self) -> float:
        return self.workspace.work

    def offer(self, routes: Iterable[Sequence[int]]) -> None:
        routes = list(routes)
        if self.problem.is_split(routes):
            self._consider(routes, self._tours_of(routes, self.proving))
            plan = self.incumbent
            if plan and not self.proving and None in plan.tsp_optimal and self._incumbent_rank[1] <= self.lower_bound:
                self.prove_tours()  # nothing else stands between it and a proof

    def prove_tours(self) -> None:
        """Try to prove the incumbent's tours. Since they may get shorter, it must then beat `best` afresh."""
        plan = self.incumbent
        if plan is None or None not in plan.tsp_optimal or self.problem.detours != "never":
            return
        tours = self._tours_of(plan.routes, proving=True)
        if self.best and self.best is not plan:
            self._take(self.best, (False, self.cutoff, False, self.best.distance))
        else:
            self._incumbent_rank = True, math.inf, True, 0
        self._consider(plan.routes, tours)

    def raise_bound(self, bound: Number) -> None:
        self.open_bound = max(self.open_bound, bound)

    def _consider(self, routes: Sequence[Sequence[int]], tours: Sequence[Tour]) -> None:
        problem, plan = self.problem, self._as_driven(routes, tours)
        value = problem.value(plan.workloads, plan.distance)
        misplaced = sum(
            len(route)
            for route, length, vehicle_type in zip(plan.routes, plan.lengths, problem.types, strict=True)
            if not problem.can_drive(route, length, vehicle_type)
        )
        if not misplaced and value < math.inf and plan.distance <= problem.max_distance:
            self._keep(plan, value, settled=all(map(self.workspace.tours.is_settled, tours)))
        elif (misplaced, plan.distance) < self._draft_rank:
            self._draft, self._draft_rank = plan, (misplaced, plan.distance)

    def rule_out(self, window: Window) -> None:
        if not self.unproved_tours:  # else the window may hold a plan that was found but could not be counted
            self.empty_windows.append(window)

    def share(self, key: Shared[Item], item: Item) -> Item:
        self._store(key)[key] = item
        return item

    def shared(self, key: Shared[Item]) -> Item | None:
        return self._store(key).get(key)

    def release(self) -> None:
        """Drop what the components shared: large arrays that point back here would wait for the garbage collector."""
        self._shared.clear()

    def tighten(self, node: Node) -> Node | None:
        """The node without what cannot beat the best plan, or None if nothing is left of it."""
        problem, limits = self.problem, self.limits
        least_distance = max(problem.least_distance, node.least_distance)
        if limits.distance < least_distance:
            return None
        total = Window(*problem.total_workloads(least_distance, limits.distance))
        box = node.box.tightened(problem.vehicles, total, limits)
        if box and self.nodes and self.parts.tree and not self.parts.tree.tighten_boxes:
            box = node.box
        if box is None or any(window.holds(box.window) for window in self.empty_windows):
            return None
        bound = max(node.bound, problem.bound(box.shortest_max, box.longest_min, total))
        return replace(node, box=box, bound=bound) if bound < self.cutoff else None

    def start_from(self, earlier: "SearchState") -> None:
        """Seed the root with the columns and cuts of another search, where they are of the same kind."""
        relaxation, ours, theirs = earlier.root_relaxation, self.parts.root_tree, earlier.parts.root_tree
        if self.root and relaxation and ours and theirs and ours.supports == theirs.supports:
            columns = replace(relaxation.columns, problem=self.problem)
            valid = all(getattr(part.component, "global_cuts", False) for part in theirs.separators)
            seed = replace(relaxation, columns=columns, cuts=relaxation.cuts if valid else (), proof=None)
            self.root = replace(self.root, relaxation=seed)

    def twin(self, workspace: Workspace) -> "SearchState":
        """A search for another thread. It starts from what this one knows, and then goes its own way."""
        twin = copy(self)
        twin.workspace, twin.clock, twin.tours = workspace, workspace.clock, workspace.tours
        twin.backend = self._new_backend()
        twin.threads, twin.map, twin.count = workspace.threads, workspace.map, workspace.count
        twin.past_incumbents, twin.empty_windows, twin._shared = deque(maxlen=1), [], {}
        return twin

    def _tours_of(self, routes: Sequence[Sequence[int]], proving: bool) -> list[Tour]:
        find = self.tours.shortest if proving else self.tours.polished
        if max(map(len, routes)) <= SHARED_STOPS:
            return list(map(find, routes, self.problem.types))
        return self.map(lambda job: find(*job), zip(routes, self.problem.types, strict=True))

    def _as_driven(self, routes: Sequence[Sequence[int]], tours: Sequence[Tour]) -> Plan:
        """Unless the search allows detours, each route is put in its best order."""
        if self.problem.detours == "never":
            self.unproved_tours += self.proving and not all(tour.proved for tour in tours)
            return self.problem.plan((tour.order for tour in tours), (tour.proved or None for tour in tours))
        shortest = (
            False if self.problem.length(route) > tour.length else tour.proved or None
            for route, tour in zip(routes, tours, strict=True)
        )
        return self.problem.plan(routes, shortest)

    def _keep(self, plan: Plan, value: Number, settled: bool) -> None:
        detours = self.problem.detours
        # A detour can make a plan look fair, but never short. A tour is trusted once its local search has finished.
        rank = not settled and self.problem.fairness is not None, value, None in plan.tsp_optimal, plan.distance
        fit_for_user = detours == "in_plan" or False not in plan.tsp_optimal
        if fit_for_user and rank < self._incumbent_rank:
            self._take(plan, rank)
            self.past_incumbents.append(plan)
            self.improvements += 1
        if (detours != "never" or all(plan.tsp_optimal)) and value < self.cutoff:
            self.best, self.cutoff, self.limits = plan, value, self.problem.limits_below(value)
            if plan.tsp_optimal == (True,) and detours == "never":  # one vehicle has no other plan
                self.open_bound = math.inf

    def _take(self, plan: Plan, rank: tuple[bool, Number, bool, int]) -> None:
        self._incumbent_rank, self.incumbent = rank, plan

    def _store(self, key: Shared[Item]) -> dict[Shared[Any], Item]:
        if key not in self.parts.shared:
            raise InputError(f"No component declares the shared item '{key.name}'. List it in `provides` or `uses`.")
        return self.workspace.shared if key.whole_run else self._shared

    def _tally(self, slot: str, name: str) -> Tally:
        return self.record.components.setdefault((slot, name), Tally(self.workspace.clock))
