"""The tree search: the one loop that every exact algorithm runs. It alone changes what the nodes share."""

import itertools
import math
from contextlib import ExitStack, closing
from dataclasses import replace

from fairvrp_kit.engine.concurrent_heuristics import ConcurrentHeuristics
from fairvrp_kit.engine.node_processor import NodeProcessor
from fairvrp_kit.engine.node_workers import NodeWorkers
from fairvrp_kit.engine.open_nodes import OpenNodes
from fairvrp_kit.engine.search import SearchState
from fairvrp_kit.engine.steps import NodeOutcome
from fairvrp_kit.kit import Node, Number, Stopped


class TreeSearch:
    def __init__(self, search: SearchState) -> None:
        self._search = search
        self._processor = NodeProcessor(search)
        self._open, self._ids = OpenNodes(), itertools.count(1)
        self._unresolved: Number = math.inf  # the bounds of nodes that were left open stay in the lower bound for good
        if search.root:
            self._queue(search.root)

    def explore(self) -> None:
        search = self._search
        with ExitStack() as stack:
            workers = stack.enter_context(closing(NodeWorkers(search, self._open)))
            has_heuristics = search.parts.beside and search.starting_plan
            heuristics = stack.enter_context(closing(ConcurrentHeuristics(search, workers))) if has_heuristics else None
            self._explore(workers, heuristics)

    @property
    def _has_open_nodes(self) -> bool:
        return self._open.least_bound < self._search.cutoff

    def _explore(self, workers: NodeWorkers, heuristics: ConcurrentHeuristics | None) -> None:
        search = self._search
        work_limit = search.work + search.parts.trees[0].work_limit
        if self._has_open_nodes and search.work < work_limit:
            self._commit(self._processor.prepare(search.committed))
        while True:
            search.raise_bound(min(self._open.least_bound, self._unresolved))
            if not self._has_open_nodes or self._must_stop(work_limit):
                return
            self._work_on(self._open.pop(), workers)
            if heuristics and self._has_open_nodes:
                heuristics.synchronise()

    def _must_stop(self, work_limit: float) -> bool:
        search, workspace = self._search, self._search.workspace
        search.clock.check()
        search.is_out_of_nodes = search.nodes >= search.stop_at.nodes
        if search.is_over or search.work >= work_limit:
            return True
        if is_full := workspace.memory_share > 1:
            workspace.note("memory_limit", "The exact search stopped at memory_limit. Raise it to go further.")
        return is_full

    def _work_on(self, node: Node, workers: NodeWorkers) -> None:
        search = self._search
        if search.tighten(node) is None:
            workers.forget(node)
            outcome = NodeOutcome(bound=search.cutoff)
        elif search.parts.is_parallel:
            outcome = workers.outcome_of(node)
        else:
            outcome = self._processor.process(node, search.committed)
        if node is search.root:
            search.record.root_bound = outcome.bound
        if outcome.solved and not search.root_relaxation:
            search.root_relaxation = outcome.solved.relaxation
        self._commit(outcome)
        if outcome.left_open:
            search.workspace.note("left_open", f"A part of the search was left open: {outcome.left_open}.", "search")
            self._unresolved = min(self._unresolved, node.bound)
        if outcome.solved and outcome.children:
            self._commit(self._processor.improve(outcome.solved, search.committed))
        children = (
            replace(each, id=next(self._ids), parent=node.id, depth=node.depth + 1) for each in outcome.children
        )
        for child in filter(None, map(search.tighten, children)):
            self._queue(child)

    def _queue(self, node: Node) -> None:
        part = self._search.parts.node_selection
        if part is None:
            self._open.push(node, node.bound)
            return
        with part.tally:
            self._open.push(node, part.component.priority(self._search, node))
        part.tally.found += 1

    def _commit(self, outcome: NodeOutcome) -> None:
        self._search.commit(outcome)
        if outcome.stopped:
            raise Stopped
