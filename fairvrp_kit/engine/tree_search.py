"""Best-bound tree search: the one loop that every exact algorithm runs. It alone changes what the nodes share."""

import heapq
import itertools
import math
from collections.abc import Callable
from contextlib import closing
from typing import NamedTuple

from fairvrp_kit.engine.companion import Companion
from fairvrp_kit.engine.cut_pool import CutPool
from fairvrp_kit.engine.node_processor import NodeProcessor
from fairvrp_kit.engine.search import SearchState
from fairvrp_kit.engine.steps import Outcome, Separated
from fairvrp_kit.kit import Node, Number, Stopped


class Queued(NamedTuple):
    bound: Number
    age: int
    node: Node


class TreeSearch:
    def __init__(self, search: SearchState) -> None:
        self._search = search
        self._pools = {tree: CutPool(search.problem.customers) for tree in search.parts.trees if tree.cut_pool}

    def explore(self) -> None:
        search = self._search
        if search.parts.beside and search.starting_plan:
            with closing(Companion(search)) as companion:
                self._explore(companion.meet)
        else:
            self._explore(lambda: None)

    def _explore(self, between_lps: Callable[[], None]) -> None:
        search, workspace = self._search, self._search.workspace
        processor = NodeProcessor(search, self._pools, between_lps)
        newest_first = itertools.count(0, -1)
        queue = [Queued(search.root.bound, 0, search.root)] if search.root else []
        unresolved: Number = math.inf  # the bounds of the nodes that were left open stay in the lower bound for good
        work_limit = search.work + search.parts.trees[0].work_limit
        while queue and queue[0].bound < search.cutoff:
            if search.is_fair_enough:
                return
            node = heapq.heappop(queue).node
            search.raise_bound(min(node.bound, unresolved))
            search.clock.check()
            if search.work > work_limit:
                return
            if workspace.out_of_memory:
                workspace.note("memory_limit", "The exact search stopped at memory_limit. Raise it to go further.")
                return
            outcome = processor.process(node, search.ledger)
            self._take_over(node, outcome)
            if outcome.stopped:
                raise Stopped
            if outcome.left_open:
                workspace.note("left_open", f"A part of the search was left open: {outcome.left_open}.")
                unresolved = min(unresolved, node.bound)
            for child in filter(None, map(search.tighten, outcome.children)):
                heapq.heappush(queue, Queued(child.bound, next(newest_first), child))
        search.raise_bound(unresolved)

    def _take_over(self, node: Node, outcome: Outcome) -> None:
        search = self._search
        search.end_node(outcome)
        pool = self._pools.get(search.parts.tree_for(node))
        for step in outcome.steps:
            search.workspace.audit.stepped(search, step)
            if pool and isinstance(step, Separated) and step.node is None:
                pool.add(step.cuts)
        if node is search.root:
            search.record.root_bound = outcome.bound
        if outcome.solved and not search.root_relaxation:
            search.root_relaxation = outcome.solved.relaxation
