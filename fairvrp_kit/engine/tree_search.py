"""The tree search: the one loop that every exact algorithm runs. It alone changes what the nodes share."""

import itertools
import math
from contextlib import ExitStack, closing
from dataclasses import replace

from fairvrp_kit.engine.companion import Companion
from fairvrp_kit.engine.crew import Crew
from fairvrp_kit.engine.cut_pool import CutPool
from fairvrp_kit.engine.node_processor import NodeProcessor
from fairvrp_kit.engine.open_nodes import OpenNodes
from fairvrp_kit.engine.search import SearchState
from fairvrp_kit.engine.steps import Outcome, Separated
from fairvrp_kit.kit import Node, Number, Stopped


class TreeSearch:
    def __init__(self, search: SearchState) -> None:
        self._search = search
        self._pools = {tree: CutPool(search.problem.customers) for tree in search.parts.trees if tree.cut_pool}
        self._processor = NodeProcessor(search, self._pools)
        self._open, self._ids = OpenNodes(), itertools.count(1)
        self._unresolved: Number = math.inf  # the bounds of nodes that were left open stay in the lower bound for good
        if search.root:
            self._queue(search.root)

    def explore(self) -> None:
        search = self._search
        with ExitStack() as stack:
            crew = stack.enter_context(closing(Crew(search, self._open)))
            has_company = search.parts.beside and search.starting_plan
            self._explore(crew, stack.enter_context(closing(Companion(search, crew))) if has_company else None)

    @property
    def _has_hope(self) -> bool:
        return self._open.least_bound < self._search.cutoff

    def _explore(self, crew: Crew, companion: Companion | None) -> None:
        search = self._search
        work_limit = search.work + search.parts.trees[0].work_limit
        if self._has_hope and search.work < work_limit:
            self._take_over(self._processor.prepare(search.ledger))
        while True:
            search.raise_bound(min(self._open.least_bound, self._unresolved))
            if not self._has_hope or self._must_stop(work_limit):
                return
            self._work_on(self._open.pop(), crew)
            if companion and self._has_hope:
                companion.meet()

    def _must_stop(self, work_limit: float) -> bool:
        search, workspace = self._search, self._search.workspace
        search.clock.check()
        search.is_out_of_nodes = search.nodes >= search.stop_at.nodes
        if search.is_over or search.work >= work_limit:
            return True
        if is_full := workspace.memory_share > 1:
            workspace.note("memory_limit", "The exact search stopped at memory_limit. Raise it to go further.")
        return is_full

    def _work_on(self, node: Node, crew: Crew) -> None:
        search = self._search
        if search.tighten(node) is None:
            crew.forget(node)
            outcome = Outcome(bound=search.cutoff)
        else:
            outcome = (
                crew.outcome_of(node) if search.parts.is_parallel else self._processor.process(node, search.ledger)
            )
        if node is search.root:
            search.record.root_bound = outcome.bound
        if outcome.solved and not search.root_relaxation:
            search.root_relaxation = outcome.solved.relaxation
        if pool := self._pools.get(search.parts.tree_for(node)):
            for step in outcome.steps:
                if isinstance(step, Separated) and step.node is None:
                    pool.add(step.cuts)
        self._take_over(outcome)
        if outcome.left_open:
            search.workspace.note("left_open", f"A part of the search was left open: {outcome.left_open}.", "search")
            self._unresolved = min(self._unresolved, node.bound)
        if outcome.solved and outcome.children:
            self._take_over(self._processor.improve(outcome.solved, search.ledger))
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

    def _take_over(self, outcome: Outcome) -> None:
        self._search.enter(outcome)
        if outcome.stopped:
            raise Stopped
