"""Best-bound tree search: the one loop that every exact algorithm runs."""

import heapq
import itertools
import math
from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import replace

from fairvrp_kit.engine.column_generation import ColumnGeneration
from fairvrp_kit.engine.companion import Companion
from fairvrp_kit.engine.cut_pool import CutPool
from fairvrp_kit.engine.parts import Part, Tree
from fairvrp_kit.engine.search import SearchState
from fairvrp_kit.kit import Heuristic, Node, Number, Relaxation, SolverError


class Unresolved(Exception):
    """A node could be neither closed nor split. Its bound stays in the lower bound for good."""


class TreeSearch:
    def __init__(self, search: SearchState, tree: Tree) -> None:
        self._search, self._tree, self._audit = search, tree, search.workspace.audit
        self._between_lps: Callable[[], None] = lambda: None
        self._cut_pool = CutPool(search.problem.customers) if tree.cut_pool else None

    def explore(self) -> None:
        search = self._search
        if search.parts.beside and search.starting_plan:
            with closing(Companion(search, improve)) as companion:
                self._between_lps = companion.meet
                self._explore()
        else:
            self._explore()

    def _explore(self) -> None:
        search, workspace = self._search, self._search.workspace
        newest_first = itertools.count(0, -1)
        queue = [(search.root.bound, 0, search.root)] if search.root else []
        unresolved: Number = math.inf
        work_limit = search.work + (search.parts.bound or self._tree).work_limit
        while queue and queue[0][0] < search.cutoff:
            bound, _, node = heapq.heappop(queue)
            search.raise_bound(min(bound, unresolved))
            search.clock.check()
            if search.work > work_limit:
                return
            if workspace.out_of_memory:
                workspace.note("memory_limit", "The exact search stopped at memory_limit. Raise it to go further.")
                return
            try:
                children = self._process(node)
            except (Unresolved, SolverError, MemoryError) as error:
                workspace.note("left_open", f"A part of the search was left open: {str(error) or 'memory ran out'}.")
                unresolved, children = min(unresolved, bound), []
            for child in filter(None, map(search.tighten, children)):
                heapq.heappush(queue, (child.bound, next(newest_first), child))
        search.raise_bound(unresolved)

    def _tree_for(self, node: Node) -> Tree:
        return (self._search.parts.bound if node.padded else None) or self._tree

    def _process(self, queued: Node) -> Sequence[Node]:
        """Close the node, or return its children."""
        search = self._search
        node = search.tighten(queued)
        node = node and self._relax(node)
        if queued is search.root:
            search.record.root_bound = min(node.bound, search.cutoff) if node else search.cutoff
        if node is None or (relaxation := node.relaxation) is None:
            return []
        if relaxation.integral:
            search.offer(relaxation.routes.by_vehicle())
        for heuristic in self._tree_for(node).heuristics:
            improve(search, heuristic, node)

        unproved_tours = search.unproved_tours
        node = self._reduce(node, relaxation)
        children = self._branch(node, relaxation) if node else []
        search.clock.check()
        if search.unproved_tours > unproved_tours:
            raise Unresolved("a route's shortest tour could not be proved")
        return children

    def _relax(self, node: Node) -> Node | None:
        """The node with its own relaxation, or None if that closes it."""
        search, part = self._search, self._tree_for(node).formulation
        formulation = part.component
        search.nodes += 1
        search.record.nodes += 1
        search.count("nodes")
        # A padded LP that was given up as hopeless is taken up again once its box is too narrow to be split.
        task = node.restrictions, node.padded and formulation.hopeless_below(search, node) == -math.inf
        if not formulation.reads_box and node.relaxed_for == task:
            return node
        pool = None if node.padded else self._cut_pool  # the bound tree's cuts are of another kind
        relaxation = ColumnGeneration(search, self._tree_for(node), node, pool, self._between_lps).solve()
        search.root_relaxation = search.root_relaxation or relaxation
        if relaxation is None:
            part.tally.found += 1
            self._audit.replaced(part.name, search, node, [])
            if node.only_boxed and not formulation.reads_box:
                search.empty_windows.append(node.box.window)
            return None
        bound = max(node.bound, formulation.node_bound(relaxation.proof.value)) if relaxation.proof else node.bound
        solved = replace(node, bound=bound, relaxation=relaxation, relaxed_for=task)
        if relaxation.proof and getattr(formulation, "costs_distance", False) and not search.problem.limits_suffice:
            solved = replace(solved, least_distance=math.floor(max(relaxation.proof.value, node.least_distance)))
        self._audit.replaced(part.name, search, node, [solved])
        return solved

    def _reduce(self, solved: Node, relaxation: Relaxation) -> Node | None:
        search = self._search
        node = search.tighten(solved)
        for part in self._tree_for(solved).reductions:
            if node is None or node.padded != solved.padded:
                break
            with part.tally:
                smaller = part.component.reduce(search, node, relaxation)
            part.tally.found += smaller is not node
            self._audit.replaced(part.name, search, node, [smaller])
            node = smaller and search.tighten(smaller)
        return node

    def _branch(self, node: Node, relaxation: Relaxation) -> Sequence[Node]:
        if node.relaxed_for is None or not node.allows(relaxation.routes).all():
            return [node]  # a reduction or a better plan has put the relaxation out of date
        for part in self._tree_for(node).branching:
            with part.tally:
                children = part.component.branch(self._search, node, relaxation)
            if children is not None:
                part.tally.found += 1
                self._audit.replaced(part.name, self._search, node, children)
                return children
        raise Unresolved("no branching rule could split a node")


def improve(search: SearchState, heuristic: Part[Heuristic], node: Node | None) -> bool:
    """Run a heuristic, and return whether it would like another turn. Its lack of memory harms nothing else."""
    improvements = search.improvements
    try:
        with heuristic.tally:
            return bool(heuristic.component.improve(search, node))
    except MemoryError:
        search.workspace.note("out_of_memory", f"{heuristic.name} ran out of memory. The best plan so far is kept.")
        return False
    finally:
        heuristic.tally.found += search.improvements - improvements
