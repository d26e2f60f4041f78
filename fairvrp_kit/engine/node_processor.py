"""The work on one node: relax it, reduce it and split it."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

from fairvrp_kit.engine.column_generation import ColumnGeneration
from fairvrp_kit.engine.parts import TreeParts
from fairvrp_kit.engine.search import SearchState
from fairvrp_kit.engine.steps import Replaced
from fairvrp_kit.kit import DualBound, Evaluation, Node, Relaxation

CLOSED = Evaluation(math.inf, math.inf)


class Unresolved(Exception):
    """A node could be neither closed nor split."""


class NodeProcessor:
    def __init__(self, search: SearchState) -> None:
        self._search = search

    def relaxed(self, node: Node) -> Node | None:
        """The node with its own relaxation, or None if that closes it."""
        search, tree = self._search, self._search.parts.tree_for(node)
        part, formulation = tree.formulation, tree.formulation.component
        self._prepare(tree)
        search.count_node()
        # An LP that was given up for an early branching is taken up again once it has to be solved to the end.
        to_the_end = tree.branches_early and formulation.hopeless_below(search, node) == -math.inf
        task = node.restrictions, to_the_end
        if not formulation.reads_box and node.relaxed_for == task:
            return node
        generation = ColumnGeneration(search, tree, node)
        relaxation = generation.solve()
        proof = generation.proof
        if relaxation is None:
            part.tally.found += 1
            search.record_step(Replaced(part.name, node, [], search.cutoff, proof, generation.lp_file))
            if node.only_boxed and not formulation.reads_box:
                search.record_empty(node.box.window)
            return None
        bound = max(node.bound, formulation.node_bound(proof.value)) if proof else node.bound
        solved = replace(node, bound=bound, relaxation=relaxation, relaxed_for=task)
        costs_distance = getattr(formulation, "costs_distance", False) and node.profile is None
        if proof and costs_distance and not search.problem.limits_suffice:
            solved = replace(solved, least_distance=math.floor(max(proof.value, node.least_distance)))
        search.record_step(Replaced(part.name, node, [solved], search.cutoff, proof, generation.lp_file))
        return solved

    def children(self, solved: Node) -> Sequence[Node]:
        search, tree, relaxation = self._search, self._search.parts.tree_for(solved), solved.relaxation
        assert relaxation is not None
        if relaxation.integral:
            search.offer(relaxation.routes.by_vehicle())

        unproved_tours = search.known.unproved_tours
        with self._evaluating(self._evaluate):
            node = self._reduce(tree, solved, relaxation)
            children = self._branch(tree, node, relaxation) if node else []
        search.clock.check()
        if search.known.unproved_tours > unproved_tours:
            raise Unresolved("a route's shortest tour could not be proved")
        return children

    def _prepare(self, tree: TreeParts) -> None:
        for stage in tree.pricing:
            if hasattr(stage.component, "prepare"):
                stage.component.prepare(self._search)

    def _evaluate(self, child: Node) -> Evaluation:
        search, tree = self._search, self._search.parts.tree_for(child)
        if (node := search.tightened(child)) is None:
            return CLOSED
        self._prepare(tree)
        with self._evaluating(None):
            relaxation = ColumnGeneration(search, tree, node).solve()
        if relaxation is None:
            return CLOSED
        proved = tree.formulation.component.node_bound(relaxation.proof.value) if relaxation.proof else -math.inf
        return Evaluation(relaxation.estimate.value, max(node.bound, proved))

    @contextmanager
    def _evaluating(self, evaluator: Callable[[Node], Evaluation] | None) -> Iterator[None]:
        earlier, self._search.evaluator = self._search.evaluator, evaluator
        try:
            yield
        finally:
            self._search.evaluator = earlier

    def _reduce(self, tree: TreeParts, solved: Node, relaxation: Relaxation) -> Node | None:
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

    def _branch(self, tree: TreeParts, node: Node, relaxation: Relaxation) -> Sequence[Node]:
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
        self._search.record_step(Replaced(author, node, children, self._search.cutoff, proof))
