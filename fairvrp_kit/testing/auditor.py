"""Holding each step of a search against the list of all plans."""

import math
from collections.abc import Sequence

import numpy as np

from fairvrp_kit.engine.audit import Audit
from fairvrp_kit.engine.cut_rows import CutRows
from fairvrp_kit.engine.search import SearchState
from fairvrp_kit.engine.steps import Bounded, Emptied, Replaced, Separated, Step, Tightened
from fairvrp_kit.kit import ArcCut, Bools, Box, Cut, MemoryCut, Node, Number, Priced, Prices, Problem, Search
from fairvrp_kit.model.instance import Instance
from fairvrp_kit.testing.brute_force import AllPlans


class CheckFailed(AssertionError):
    """A component broke its contract, or an answer differs from brute force. The message says which, and where."""

    instance: Instance
    """The case, ready for `solve`."""


class Auditor(Audit):
    def __init__(self, plans: AllPlans) -> None:
        self._all = plans

    def stepped(self, search: SearchState, step: Step) -> None:
        self._look_at(search.problem)
        if isinstance(step, Separated):
            self._separated(step.author, search, step.node, step.cuts)
        elif isinstance(step, Replaced):
            self._replaced(search, step)
        elif isinstance(step, Tightened) and (step.smaller is None or step.smaller.box != step.node.box):
            author = f"The tightening of a box by the bound of {search.problem.objective}"
            self._replaced(search, Replaced(author, step.node, [step.smaller] if step.smaller else [], step.cutoff))
        elif isinstance(step, Emptied):
            window = Node(Box(*step.window, *step.window))
            self._replaced(search, Replaced("A call of rule_out", window, [], step.cutoff))
        elif isinstance(step, Bounded):
            self._bounded(search, step)

    def _bounded(self, search: Search, step: Bounded) -> None:
        lost = np.flatnonzero(self._all.values(search.problem) < min(step.bound, step.cutoff))
        if len(lost):
            shown = _figure(search.problem, step.bound)
            raise CheckFailed(f"A call of raise_bound gave the bound {shown}, which loses {self._best(search, lost)}.")

    def _look_at(self, problem: Problem) -> None:
        """The search for the least travel may have other types of vehicle than the rest."""
        if problem.fleet is not self._all.routes.problem.fleet:
            self._all = AllPlans(problem)

    def priced(self, author: str, search: Search, node: Node, prices: Prices, answer: Priced) -> None:
        self._look_at(search.problem)
        everything = self._all
        if answer.least is None:
            return
        masks = everything.masks[everything.plans[self._better(search, node, search.cutoff)]]
        needed = np.isin(everything.masks_of(everything.routes), masks)
        wanted = everything.routes[needed & node.allows(everything.routes)]
        costs = prices.reduced_costs(wanted)
        if len(costs) and costs.min() < answer.least - prices.tolerance:
            raise CheckFailed(
                f"{author} gave the bound {answer.least:g} on reduced costs, but the route "
                f"{list(wanted.sequences()[costs.argmin()])} has {costs.min():g}."
            )

    def _separated(self, author: str, search: Search, node: Node | None, cuts: Sequence[Cut]) -> None:
        everything, customers = self._all, search.problem.customers
        plans, allowed = np.arange(len(everything.plans)), np.ones(len(everything.routes), dtype=bool)
        if node is not None:
            plans = np.flatnonzero(everything.in_node(node) & (everything.values(search.problem) < math.inf))
            allowed = node.allows(everything.routes)
        sets = everything.plans[plans]
        for cut, counts in zip(cuts, CutRows(cuts, customers).coefficients(everything.routes), strict=True):
            fewest = everything.by_set(np.minimum, np.where(allowed, counts, np.inf))[sets].sum(axis=1)
            most = everything.by_set(np.maximum, np.where(allowed, counts, -np.inf))[sets].sum(axis=1)
            if len(lost := plans[(fewest < cut.lower) | (most > cut.upper)]):
                raise CheckFailed(
                    f"{author} gave a cut, {_cut(cut, customers)}, that loses {self._best(search, lost)}."
                )

    def _replaced(self, search: Search, step: Replaced) -> None:
        author, node, children = step.author, step.node, step.children
        lost, values = self._better(search, node, step.cutoff), self._all.values(search.problem)
        for child in children:
            kept = self._all.in_node(child) & self._all.in_pool(child)
            if len(undercut := np.flatnonzero(lost & kept & (values < child.bound))):
                bound = _figure(search.problem, child.bound)
                raise CheckFailed(f"{author} gave the bound {bound}, which loses {self._best(search, undercut)}.")
            if len(shorter := np.flatnonzero(lost & kept & (self._all.distances < child.least_distance))):
                raise CheckFailed(f"{author} gave a least_distance that loses {self._best(search, shorter)}.")
            lost &= ~kept
        if lost.any():
            plan = self._best(search, np.flatnonzero(lost))
            if not children:
                raise CheckFailed(f"{author} closed a node that holds {plan}. The node is {_node(node)}.")
            shown = "; ".join(map(_node, children))
            raise CheckFailed(f"{author} made no child that holds {plan}. The children are {shown}.")

    def _better(self, search: Search, node: Node, cutoff: Number) -> Bools:
        """The node's plans that the search has yet to find."""
        return self._all.in_node(node) & self._all.in_pool(node) & (self._all.values(search.problem) < cutoff)

    def _best(self, search: Search, plans: np.ndarray) -> str:
        values = self._all.values(search.problem)
        plan = int(plans[values[plans].argmin()])
        kind = "the optimal plan" if values[plan] == values.min() else "the plan"
        value = _figure(search.problem, values[plan])
        return f"{kind} {self._all.customers_of(plan)} of {search.problem.objective} {value}"


def _figure(problem: Problem, value: Number) -> str:
    fairness = problem.fairness if math.isfinite(value) else None
    return f"{fairness.in_users_units(value) if fairness else float(value):g}"


def _cut(cut: Cut, customers: int) -> str:
    limit = f"at most {cut.upper:g}" if math.isfinite(cut.upper) else f"at least {cut.lower:g}"
    if isinstance(cut, ArcCut):
        return f"'{limit} of the arcs {[divmod(arc, customers + 1) for arc in cut.arcs]}'"
    if isinstance(cut, MemoryCut):
        return f"'{limit} pair of visits to {list(cut.customers)} within {list(cut.memory)}'"
    members = [customer for customer in range(1, customers + 1) if cut.mask >> (customer - 1) & 1]
    return f"'{limit} routes hold {cut.hits} or more of {members}'"


def _node(node: Node) -> str:
    banned = [] if node.banned_arcs is None else [tuple(arc) for arc in np.argwhere(node.banned_arcs).tolist()]
    details = {"together": node.together, "apart": node.apart, "banned arcs": [a for a in banned if a[0] != a[1]]}
    pool = [f"a pool of {node.pool.size} sets"] if node.pool else []
    return ", ".join([str(node.box), *(f"{name} {list(pairs)}" for name, pairs in details.items() if pairs), *pool])
