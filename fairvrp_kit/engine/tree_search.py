"""The tree search: the one loop that every exact algorithm runs."""

import itertools
import math
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager, nullcontext, suppress
from dataclasses import replace

from fairvrp_kit.engine.concurrent_heuristics import ConcurrentHeuristics
from fairvrp_kit.engine.node_processor import NodeProcessor, Unresolved
from fairvrp_kit.engine.open_nodes import OpenNodes
from fairvrp_kit.engine.search import SearchState
from fairvrp_kit.kit import Node, Number, SolverError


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
        has_heuristics = search.parts.beside and search.starting_plan
        with closing(ConcurrentHeuristics(search)) if has_heuristics else nullcontext() as heuristics:
            self._explore(heuristics)

    @property
    def _has_open_nodes(self) -> bool:
        return self._open.least_bound < self._search.cutoff

    def _explore(self, heuristics: ConcurrentHeuristics | None) -> None:
        search = self._search
        work_limit = search.work + search.parts.trees[0].work_limit
        while True:
            search.raise_bound(min(self._open.least_bound, self._unresolved))
            if not self._has_open_nodes or self._must_stop(work_limit):
                return
            self._work_on(self._open.pop())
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

    def _work_on(self, node: Node) -> None:
        search = self._search
        with self._left_open_on_failure(node):
            for child in self._children(node):
                numbered = replace(child, id=next(self._ids), parent=node.id, depth=node.depth + 1)
                if smaller := search.tighten(numbered):
                    self._queue(smaller)

    def _children(self, queued: Node) -> Sequence[Node]:
        search = self._search
        node = search.tighten(queued)
        solved = node and self._processor.relaxed(node)
        if queued is search.root:
            search.record.root_bound = min(solved.bound, search.cutoff) if solved else search.cutoff
        if solved is None:
            return []
        search.root_relaxation = search.root_relaxation or solved.relaxation
        children = self._processor.children(solved)
        for heuristic in search.parts.tree_for(solved).heuristics if children else ():
            with suppress(SolverError):  # no proof rests on it
                search.improve(heuristic, solved)
        return children

    @contextmanager
    def _left_open_on_failure(self, node: Node) -> Iterator[None]:
        try:
            yield
        except (Unresolved, SolverError, MemoryError) as error:
            why = str(error) or "memory ran out"
            self._search.workspace.note("left_open", f"A part of the search was left open: {why}.", "search")
            self._unresolved = min(self._unresolved, node.bound)

    def _queue(self, node: Node) -> None:
        part = self._search.parts.node_selection
        if part is None:
            self._open.push(node, node.bound)
            return
        with part.tally:
            self._open.push(node, part.component.priority(self._search, node))
        part.tally.found += 1
