"""Closing a node by trying the plans in its pool."""

import numpy as np

from fairvrp_kit.kit import ALL_SETS, Need, Node, Pool, Relaxation, Scope, Search, register
from fairvrp_kit.problem.settings import whole


@register("reductions", "exact_cover")
class ExactCover:
    """Searches the cheapest sets depth-first for a better plan, and closes the node if no other set can help."""

    scope = Scope.ANY
    needs = frozenset({Need.SETS})
    uses = (ALL_SETS,)

    def __init__(self, max_sets: int, work_limit: int, trial_work: int) -> None:
        self._max_sets = whole("max_sets", max_sets, most=10**6)
        self._work_limit = whole("work_limit", work_limit)
        self._trial_work = whole("trial_work", trial_work, least=0)

    def reduce(self, search: Search, node: Node, relaxation: Relaxation) -> Node | None:
        pool, proof = Pool.at(search, node), relaxation.proof
        if pool is None or proof is None:
            return node
        pool, excesses = pool.survivors(search, node, proof)
        left_out, work = np.inf, self._work_limit
        if len(excesses) > self._max_sets:
            left_out, work = np.partition(excesses, self._max_sets)[self._max_sets], self._trial_work
            cheap = np.flatnonzero(excesses < left_out)
            pool, excesses = pool[cheap], excesses[cheap]
        finished = pool.cover(search, work, excesses, proof.allowance(search.limits.distance))
        # A shorter plan lowers the allowance, which can rule out the sets that were left out.
        if not finished or left_out <= proof.allowance(search.limits.distance):
            return node
        if node.only_boxed:
            search.rule_out(node.box.window)
        return None
