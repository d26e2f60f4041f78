"""The work on one node: relax it, reduce it and split it."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

from fairvrp_kit.engine.column_generation import ColumnGeneration
from fairvrp_kit.engine.knowledge import Knowledge
from fairvrp_kit.engine.parts import TreeParts
from fairvrp_kit.engine.search import SearchState
from fairvrp_kit.engine.steps import Emptied, NodeOutcome, Replaced
from fairvrp_kit.kit import DualBound, Evaluation, Node, Relaxation, SolverError, Stopped

CLOSED = Evaluation(math.inf, math.inf)


class Unresolved(Exception):
    """A node could be neither closed nor split."""


class NodeProcessor:
    """It never changes the committed knowledge. What it learns is in the `NodeOutcome`."""

    def __init__(self, search: SearchState) -> None:
        self.search = search

    def process(self, node: Node, knowledge: Knowledge) -> NodeOutcome:
        with self._guarded(knowledge, is_repeatable=self.search.parts.is_parallel) as outcome:
            self._prepare(self.search.parts.tree_for(node))
            outcome.children = self._children(node, outcome)
        return outcome

    def prepare(self, knowledge: Knowledge) -> NodeOutcome:
        """What a pricing stage does only once is then not counted towards whichever node comes first."""
        with self._guarded(knowledge) as outcome:
            for tree in self.search.parts.trees:
                self._prepare(tree)
        return outcome

    def improve(self, solved: Node, knowledge: Knowledge) -> NodeOutcome:
        with self._guarded(knowledge) as outcome:
            for heuristic in self.search.parts.tree_for(solved).heuristics:
                self.search.improve(heuristic, solved)
        return outcome

    @contextmanager
    def _guarded(self, knowledge: Knowledge, is_repeatable: bool = False) -> Iterator[NodeOutcome]:
        with self.search.at_node(knowledge, is_repeatable) as outcome:
            try:
                yield outcome
            except (Unresolved, SolverError, MemoryError) as error:
                outcome.left_open = str(error) or "memory ran out"
            except Stopped:
                outcome.stopped = True

    def _prepare(self, tree: TreeParts) -> None:
        for stage in tree.pricing:
            if hasattr(stage.component, "prepare"):
                stage.component.prepare(self.search)

    def _children(self, queued: Node, outcome: NodeOutcome) -> Sequence[Node]:
        search, tree = self.search, self.search.parts.tree_for(queued)
        node = search.tighten(queued)
        outcome.solved = node = node and self._relax(tree, node)
        outcome.bound = min(node.bound, search.cutoff) if node else search.cutoff
        if node is None or (relaxation := node.relaxation) is None:
            return []
        if relaxation.integral:
            search.offer(relaxation.routes.by_vehicle())

        unproved_tours = search.known.unproved_tours
        with self._evaluating(self._evaluate):
            node = self._reduce(tree, node, relaxation)
            children = self._branch(tree, node, relaxation) if node else []
        search.clock.check()
        if search.known.unproved_tours > unproved_tours:
            raise Unresolved("a route's shortest tour could not be proved")
        return children

    def _relax(self, tree: TreeParts, node: Node) -> Node | None:
        """The node with its own relaxation, or None if that closes it."""
        search, part = self.search, tree.formulation
        formulation = part.component
        search.count("nodes")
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
            search.take(Replaced(part.name, node, [], search.cutoff, proof, generation.lp_file))
            if node.only_boxed and not formulation.reads_box:
                search.take(Emptied(node.box.window, search.cutoff))
            return None
        bound = max(node.bound, formulation.node_bound(proof.value)) if proof else node.bound
        solved = replace(node, bound=bound, relaxation=relaxation, relaxed_for=task)
        costs_distance = getattr(formulation, "costs_distance", False) and node.profile is None
        if proof and costs_distance and not search.problem.limits_suffice:
            solved = replace(solved, least_distance=math.floor(max(proof.value, node.least_distance)))
        search.take(Replaced(part.name, node, [solved], search.cutoff, proof, generation.lp_file))
        return solved

    def _evaluate(self, child: Node) -> Evaluation:
        search, tree = self.search, self.search.parts.tree_for(child)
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
        earlier, self.search.evaluator = self.search.evaluator, evaluator
        try:
            yield
        finally:
            self.search.evaluator = earlier

    def _reduce(self, tree: TreeParts, solved: Node, relaxation: Relaxation) -> Node | None:
        search = self.search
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
                children = part.component.branch(self.search, node, relaxation)
            if children is not None:
                part.tally.found += 1
                self._replace(part.name, node, children)
                return children
        raise Unresolved("no branching rule could split a node")

    def _replace(self, author: str, node: Node, children: Sequence[Node], proof: DualBound | None = None) -> None:
        self.search.take(Replaced(author, node, children, self.search.cutoff, proof))
