"""The work on one node: relax it, look for plans, reduce it and split it."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from fairvrp_kit.engine.column_generation import ColumnGeneration
from fairvrp_kit.engine.cut_pool import CutPool
from fairvrp_kit.engine.ledger import Ledger
from fairvrp_kit.engine.parts import Tree
from fairvrp_kit.engine.search import SearchState
from fairvrp_kit.engine.steps import Emptied, Outcome, Replaced
from fairvrp_kit.kit import DualBound, Node, Relaxation, SolverError, Stopped


class Unresolved(Exception):
    """A node could be neither closed nor split."""


class NodeProcessor:
    """It changes neither the ledger nor a pool of cuts. What it learns is in the `Outcome`."""

    def __init__(self, search: SearchState, pools: Mapping[Tree, CutPool], between_lps: Callable[[], None]) -> None:
        self._search, self._pools, self._between_lps = search, pools, between_lps

    def process(self, node: Node, ledger: Ledger) -> Outcome:
        outcome = self._search.begin_node(ledger)
        try:
            outcome.children = self._children(node, outcome)
        except (Unresolved, SolverError, MemoryError) as error:
            outcome.left_open = str(error) or "memory ran out"
        except Stopped:
            outcome.stopped = True
        return outcome

    def _children(self, queued: Node, outcome: Outcome) -> Sequence[Node]:
        search, tree = self._search, self._search.parts.tree_for(queued)
        node = search.tighten(queued)
        outcome.solved = node = node and self._relax(tree, node)
        outcome.bound = min(node.bound, search.cutoff) if node else search.cutoff
        if node is None or (relaxation := node.relaxation) is None:
            return []
        if relaxation.integral:
            search.offer(relaxation.routes.by_vehicle())
        for heuristic in tree.heuristics:
            search.improve(heuristic, node)

        unproved_tours = search.known.unproved_tours
        node = self._reduce(tree, node, relaxation)
        children = self._branch(tree, node, relaxation) if node else []
        search.clock.check()
        if search.known.unproved_tours > unproved_tours:
            raise Unresolved("a route's shortest tour could not be proved")
        return children

    def _relax(self, tree: Tree, node: Node) -> Node | None:
        """The node with its own relaxation, or None if that closes it."""
        search, part = self._search, tree.formulation
        formulation = part.component
        search.count_node()
        # An LP that was given up for an early branching is taken up again once it has to be solved to the end.
        to_the_end = tree.branches_early and formulation.hopeless_below(search, node) == -math.inf
        task = node.restrictions, to_the_end
        if not formulation.reads_box and node.relaxed_for == task:
            return node
        generation = ColumnGeneration(search, tree, node, self._pools.get(tree), self._between_lps)
        relaxation = generation.solve()
        proof = generation.proof
        if relaxation is None:
            part.tally.found += 1
            self._replace(part.name, node, [], proof)
            if node.only_boxed and not formulation.reads_box:
                search.take(Emptied(node.box.window, search.cutoff))
            return None
        bound = max(node.bound, formulation.node_bound(proof.value)) if proof else node.bound
        solved = replace(node, bound=bound, relaxation=relaxation, relaxed_for=task)
        if proof and getattr(formulation, "costs_distance", False) and not search.problem.limits_suffice:
            solved = replace(solved, least_distance=math.floor(max(proof.value, node.least_distance)))
        self._replace(part.name, node, [solved], proof)
        return solved

    def _reduce(self, tree: Tree, solved: Node, relaxation: Relaxation) -> Node | None:
        search = self._search
        node = search.tighten(solved)
        for part in tree.reductions:
            if node is None or search.parts.tree_for(node) is not tree:
                break
            with part.tally:
                smaller = part.component.reduce(search, node, relaxation)
            part.tally.found += smaller is not node
            self._replace(part.name, node, [smaller] if smaller else [], relaxation.proof)
            node = smaller and search.tighten(smaller)
        return node

    def _branch(self, tree: Tree, node: Node, relaxation: Relaxation) -> Sequence[Node]:
        if node.relaxed_for is None or not node.allows(relaxation.routes).all():
            return [node]  # a reduction or a better plan has put the relaxation out of date
        for part in tree.branching:
            with part.tally:
                children = part.component.branch(self._search, node, relaxation)
            if children is not None:
                part.tally.found += 1
                self._replace(part.name, node, children)
                return children
        raise Unresolved("no branching rule could split a node")

    def _replace(self, author: str, node: Node, children: Sequence[Node], proof: DualBound | None = None) -> None:
        self._search.take(Replaced(author, node, children, self._search.cutoff, proof))
