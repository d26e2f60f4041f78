"""Best-bound tree search: the one loop that every exact algorithm runs."""

import heapq
import itertools
import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from fairvrp_kit.engine.clock import Stopped
from fairvrp_kit.engine.column_generation import ColumnGeneration
from fairvrp_kit.engine.node import Node
from fairvrp_kit.engine.parts import Parts, Tree
from fairvrp_kit.engine.protocols import SolverError
from fairvrp_kit.engine.search import Search
from fairvrp_kit.kernels.bits import MASK_CUSTOMERS


class Unresolved(Exception):
    """A node could be neither closed nor split. Its bound stays in the lower bound for good."""


def run(search: Search, parts: Parts) -> None:
    """Search until there is a proof, or the time is up."""
    with suppress(Stopped):
        for heuristic in parts.start:
            if not search.proved:
                heuristic.improve(search, None)
        if parts.tree and not search.proved:
            _try_proof(search, parts.tree)
    with suppress(Stopped):
        eager = True
        while eager:
            answers = [heuristic.improve(search, None) for heuristic in parts.finish if not search.proved]
            eager = any(answers)
    # These large arrays point back at the search, so they would wait for the garbage collector.
    search.shelf.clear()


def _try_proof(search: Search, tree: Tree) -> None:
    if search.problem.customers > MASK_CUSTOMERS:
        search.workspace.note(f"No proof is tried: the exact search takes at most {MASK_CUSTOMERS} customers.")
        return
    share = tree.time_share if search.incumbent else 1  # without a plan, what follows has nothing to work on
    with search.clock.within(share * search.clock.remaining):
        _explore(search, tree)


def _explore(search: Search, tree: Tree) -> None:
    newest_first = itertools.count(0, -1)
    queue = [(search.root.bound, 0, search.root)] if search.root else []
    unresolved, work_limit = math.inf, search.workspace.work + tree.work_limit
    while queue and queue[0][0] < search.cutoff:
        bound, _, node = heapq.heappop(queue)
        search.open_bound = min(bound, unresolved)
        search.clock.check()
        if search.workspace.work > work_limit:
            return
        if search.workspace.out_of_memory:
            search.workspace.note("The exact search stopped at memory_limit. Raise it to go further.")
            return
        try:
            children = _process(search, tree, node)
        except (Unresolved, SolverError, MemoryError) as error:
            search.workspace.note(f"A part of the search was left open: {str(error) or 'memory ran out'}.")
            unresolved, children = min(unresolved, bound), []
        for child in filter(None, map(search.tighten, children)):
            heapq.heappush(queue, (child.bound, next(newest_first), child))
    search.open_bound = unresolved


def _process(search: Search, tree: Tree, queued: Node) -> Sequence[Node]:
    """Close the node, or return its children."""
    node = search.tighten(queued)
    node = node and _relax(search, tree, node)
    if node is None or node.relaxation is None:
        return []
    relaxation = node.relaxation
    if relaxation.integral:
        search.offer(relaxation.routes.sequences())
    for heuristic in tree.heuristics:
        heuristic.improve(search, node)

    unproved_tours = search.unproved_tours
    children = _split(search, tree, node)
    search.clock.check()
    if search.unproved_tours > unproved_tours:
        raise Unresolved("a route's shortest tour could not be proved")
    return children


def _relax(search: Search, tree: Tree, node: Node) -> Node | None:
    """The node with its own relaxation, or None if that closes it."""
    search.nodes += 1
    search.stats["nodes"] += 1
    if not tree.formulation.reads_box and node.relaxed_for == node.restrictions:
        return node
    relaxation = ColumnGeneration(search, tree, node).solve()
    search.root_relaxation = search.root_relaxation or relaxation
    if relaxation is None:
        if node.only_boxed and not tree.formulation.reads_box:
            search.empty_windows.append(node.box.window)
        return None
    bound = tree.formulation.node_bound(relaxation.proof.value) if relaxation.proof else 0
    return replace(node, bound=max(node.bound, bound), relaxation=relaxation, relaxed_for=node.restrictions)


def _split(search: Search, tree: Tree, solved: Node) -> Sequence[Node]:
    relaxation = solved.relaxation
    assert relaxation is not None
    node = search.tighten(solved)
    for reduction in tree.reductions:
        node = node and reduction.reduce(search, node, relaxation)
        node = node and search.tighten(node)
    if node is None:
        return []
    if node.relaxed_for is None or not node.allows(relaxation.routes).all():
        return [node]  # a reduction or a better plan has put the relaxation out of date
    for rule in tree.branching:
        children = rule.branch(search, node, relaxation)
        if children is not None:
            return children
    raise Unresolved("no branching rule could split a node")
