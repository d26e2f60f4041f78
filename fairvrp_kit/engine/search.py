"""The state of one search. Components see the part of it that `kit.Search` describes."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from copy import copy
from dataclasses import replace
from functools import cached_property
from typing import Any, TypeVar

from fairvrp_kit import schedule
from fairvrp_kit.engine.audit import Audit
from fairvrp_kit.engine.knowledge import Candidate, Knowledge
from fairvrp_kit.engine.parts import Part, assemble
from fairvrp_kit.engine.patience import Patience
from fairvrp_kit.engine.registry import backend_maker
from fairvrp_kit.engine.statistics import Mark, SearchRecord, Tally
from fairvrp_kit.engine.steps import Bounded, Emptied, Step, Tightened
from fairvrp_kit.engine.stopping import StopAt
from fairvrp_kit.engine.workspace import Workspace
from fairvrp_kit.errors import InputError
from fairvrp_kit.kit import (
    Backend,
    Box,
    Clock,
    Evaluation,
    Heuristic,
    Limits,
    Node,
    Number,
    Plan,
    Problem,
    Relaxation,
    Shared,
    Tour,
    Tours,
    Window,
)

Item = TypeVar("Item")
Value = TypeVar("Value")


class SearchState:
    def __init__(self, name: str, problem: Problem, config: Mapping[str, Any], workspace: Workspace) -> None:
        self.name, self.problem, self._config = name, problem, config
        self.stop_at, self.is_out_of_nodes = StopAt.of(config), False
        self.patience = Patience(workspace.clock, problem.customers)
        self.record = workspace.records.setdefault(name, SearchRecord(Tally(workspace.clock)))
        self._move_to(workspace)
        self.parts = assemble(config, problem, self._tally)
        for note in self.parts.left_out:
            workspace.note("left_out", note, "search")
        self.seed, self.memory = workspace.seed, workspace.memory
        # A power of two, so that dividing by it is exact.
        typical_route = problem.mean_leg * (problem.customers / problem.vehicles + 1)
        self.unit = 2.0 ** round(math.log2(max(typical_route, 1) / 1024))

        self.known = Knowledge(problem)
        self.nodes = self._improvements = 0
        self._shared: dict[Shared[Any], Any] = {}
        self._learnt: dict[object, Any] = {}
        self.proving = False  # whether each offer must have its tours proved, as in the tree
        self.evaluator: Callable[[Node], Evaluation] | None = None  # while no master is in use
        self._marks, self._audit = self.record.marks, Audit()
        self.root = self.tighten(Node(Box.around(problem), padded=self.parts.bound is not None))
        self.root_relaxation: Relaxation | None = None
        self.raise_bound(self.root.bound if self.root else math.inf)
        self._audit = workspace.audit

    @cached_property
    def backend(self) -> Backend:
        backend: Backend = backend_maker(self._config)()
        return backend

    @property
    def incumbent(self) -> Plan | None:
        return self.known.incumbent

    @property
    def best(self) -> Plan | None:
        return self.known.best

    @property
    def cutoff(self) -> Number:
        return self.known.cutoff

    @property
    def limits(self) -> Limits:
        return self.known.limits

    @property
    def lower_bound(self) -> Number:
        return self.known.lower_bound

    @property
    def proved(self) -> bool:
        if self.incumbent is None:
            return self.lower_bound == math.inf
        return self.is_fair_enough or (None not in self.incumbent.tsp_optimal and self.known.meets_bound)

    @property
    def is_over(self) -> bool:
        gap = self.stop_at.gap
        is_cut_short = self.is_out_of_nodes or self.patience.why_ended is not None
        return self.proved or is_cut_short or (gap is not None and self.known.has_gap_within(gap))

    @property
    def is_fair_enough(self) -> bool:
        return self.known.is_fair_enough

    @property
    def starting_plan(self) -> Plan | None:
        infeasible = self.known.least_infeasible
        return self.incumbent or (infeasible.plan if infeasible else None)

    @property
    def work(self) -> float:
        return self.workspace.work

    def offer(self, routes: Iterable[Sequence[int]]) -> None:
        routes = list(routes)
        if self.problem.is_split(routes):
            self._add_plan(routes, self._tours_of(routes, self.tours.shortest if self.proving else self.tours.polished))
            if self.incumbent and not self.proving and self.known.meets_bound:
                self.prove_tours()  # nothing else stands between it and a proof

    def adopt(self, plan: Plan) -> None:
        """Offer another search's plan, whose tours there may be no time to work out again."""
        self._cache.learn(plan)
        self.offer(plan.routes)

    def prove_tours(self) -> None:
        plan = self.incumbent
        if plan and None in plan.tsp_optimal and self.problem.detours == "never":
            self._tours_of(plan.routes, self._cache.quickly_proved)  # so that a hard one does not hold the rest up
            tours = self._tours_of(plan.routes, self.tours.shortest)
            self.known.doubt_incumbent()
            self._add_plan(plan.routes, tours)

    def evaluate(self, child: Node) -> Evaluation:
        if self.evaluator is None:
            raise InputError("search.evaluate was called while an LP was in use. Call it from branch or reduce.")
        return self.evaluator(child)

    def raise_bound(self, bound: Number) -> None:
        self.known.raise_bound(bound)
        self._mark()
        self.record_step(Bounded(bound, self.cutoff))

    def rule_out(self, window: Window) -> None:
        if not self.known.unproved_tours:  # else the window may hold a plan that was found but could not be counted
            self.record_empty(window)

    def record_empty(self, window: Window) -> None:
        self.known.rule_out(window)
        self.record_step(Emptied(window, self.cutoff))

    def record_step(self, step: Step) -> None:
        self._audit.stepped(self, step)

    def learn(self, key: object, update: Callable[[Any], Any]) -> None:
        self._learnt[key] = update(self._learnt.get(key))

    def recall(self, key: object, question: Callable[[Any], Value]) -> Value:
        return question(self._learnt.get(key))

    def count(self, name: str, amount: int = 1) -> None:
        self.workspace.stats[name] += amount

    def count_node(self) -> None:
        self.count("nodes")
        self.nodes += 1
        self.record.nodes += 1

    def improve(self, heuristic: Part[Heuristic], node: Node | None) -> bool:
        """Run a heuristic, and return whether it would like another turn. Its lack of memory harms nothing else."""
        improvements = self._improvements
        try:
            with heuristic.tally:
                return bool(heuristic.component.improve(self, node))
        except MemoryError:
            self.workspace.note("out_of_memory", f"{heuristic.name} ran out of memory. The best plan so far is kept.")
            return False
        finally:
            heuristic.tally.found += self._improvements - improvements

    def share(self, key: Shared[Item], item: Item) -> Item:
        self._store(key)[key] = item
        return item

    def shared(self, key: Shared[Item]) -> Item | None:
        return self._store(key).get(key)

    def release(self) -> None:
        """Drop what the components shared: large arrays that point back here would wait for the garbage collector."""
        self._shared.clear()

    def tighten(self, node: Node) -> Node | None:
        smaller = self.tightened(node)
        self.record_step(Tightened(node, smaller, self.cutoff))
        return smaller

    def tightened(self, node: Node) -> Node | None:
        """The node without what cannot beat the best plan, or None if nothing is left of it. This is no step."""
        problem, limits = self.problem, self.limits
        least_distance = max(problem.least_distance, node.least_distance)
        if limits.distance < least_distance:
            return None
        total = Window(*problem.total_workloads(least_distance, limits.distance))
        box = node.box.tightened(problem.vehicles, total, limits)
        if box and self.parts.tree and not self.parts.tree.tighten_boxes:
            box = node.box
        if box is None or any(window.holds(box.window) for window in self.known.empty_windows):
            return None
        bound = max(node.bound, problem.bound(box.shortest_max, box.longest_min, total))
        return replace(node, box=box, bound=bound) if bound < self.cutoff else None

    def start_from(self, earlier: "SearchState") -> None:
        """Seed the root with the columns and cuts of another search, where they are of the same kind."""
        relaxation = earlier.root_relaxation
        if not (self.root and relaxation and self.parts.trees and self.problem.fleet is earlier.problem.fleet):
            return
        ours, theirs = self.parts.trees[0], earlier.parts.trees[0]
        if ours.supports == theirs.supports:
            columns = replace(relaxation.columns, problem=self.problem)
            valid = all(getattr(part.component, "global_cuts", False) for part in theirs.separators)
            seed = replace(relaxation, columns=columns, cuts=relaxation.cuts if valid else (), proof=None)
            self.root = replace(self.root, relaxation=seed)

    def fork(self, workspace: Workspace) -> "SearchState":
        """An independent copy for another thread, which starts from what this one knows."""
        fork = copy(self)
        fork._move_to(workspace)
        vars(fork).pop("backend", None)
        fork._marks, fork._audit = [], Audit()
        fork.known = self.known.copy()
        fork._shared, fork._learnt = {}, {}
        return fork

    def _move_to(self, workspace: Workspace) -> None:
        self.workspace, self.threads = workspace, workspace.threads
        self.map = workspace.map
        self.clock: Clock = workspace.clock
        self._cache = workspace.tours.for_problem(self.problem)
        self.tours: Tours = self._cache

    def _tours_of(self, routes: Sequence[Sequence[int]], find: Callable[[Sequence[int], int], Tour]) -> list[Tour]:
        if max(map(len, routes)) <= schedule.PARALLEL_TOUR_STOPS:
            return list(map(find, routes, self.problem.types))
        return self.map(lambda job: find(*job), zip(routes, self.problem.types, strict=True))

    def _add_plan(self, routes: Sequence[Sequence[int]], tours: Sequence[Tour]) -> None:
        problem, plan = self.problem, self._as_driven(routes, tours)
        misplaced = sum(
            len(route)
            for route, length, vehicle_type in zip(plan.routes, plan.lengths, problem.types, strict=True)
            if not problem.can_drive(route, length, vehicle_type)
        )
        misplaced += max(problem.fleet.moves(plan.routes) - problem.fleet.max_moves, 0)
        settled = all(map(self._cache.is_settled, tours, problem.types))
        candidate = Candidate(plan, problem.value(plan.workloads, plan.distance), misplaced, settled)
        self._improvements += self.known.add(candidate)
        self._mark()

    def _mark(self) -> None:
        plan, marks = self.incumbent, self._marks
        mark = Mark(self.clock.elapsed, self.known.value, plan.distance if plan else 0, self.lower_bound)
        if not marks or marks[-1][1:] != mark[1:]:
            marks.append(mark)

    def _as_driven(self, routes: Sequence[Sequence[int]], tours: Sequence[Tour]) -> Plan:
        """Unless the search allows detours, each route is put in its best order."""
        if self.problem.detours == "never":
            self.known.unproved_tours += self.proving and not all(tour.proved for tour in tours)
            return self.problem.plan((tour.order for tour in tours), (tour.proved or None for tour in tours))
        shortest = (
            False if self.problem.length(route) > tour.length else tour.proved or None
            for route, tour in zip(routes, tours, strict=True)
        )
        return self.problem.plan(routes, shortest)

    def _store(self, key: Shared[Item]) -> dict[Shared[Any], Item]:
        if key not in self.parts.shared:
            raise InputError(f"No component declares the shared item '{key.name}'. List it in `provides` or `uses`.")
        return self.workspace.shared[self.problem.fleet] if key.whole_run else self._shared

    def _tally(self, slot: str, name: str) -> Tally:
        return self.record.components.setdefault((slot, name), Tally(self.workspace.clock))
