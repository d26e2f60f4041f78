"""Closing a node by trying the plans in its pool."""

import numpy as np

from fairvrp_kit.kit import ALL_SETS, Need, Node, Pool, Relaxation, Search, register
from fairvrp_kit.problem.features import ON_COLUMNS
from fairvrp_kit.valid import whole


@register("reductions", "exact_cover")
class ExactCover:
    """Searches the cheapest sets depth-first for a better plan, and closes the node if no other set can help."""

    handles = ON_COLUMNS
    needs = frozenset({Need.SETS})
    uses = (ALL_SETS,)

    def __init__(self, max_sets: int, work_limit: int, trial_work: int, open_factor: int = 4) -> None:
        self._max_sets = whole("max_sets", max_sets, most=10**6)
        self._work_limit = whole("work_limit", work_limit)
        self._trial_work = whole("trial_work", trial_work, least=0)
        self._open_factor = whole("open_factor", open_factor, most=10**4)

    def reduce(self, search: Search, node: Node, relaxation: Relaxation) -> Node | None:
        pool, proof = Pool.at(search, node), relaxation.proof
        if pool is None or proof is None:
            return node
        pool, excesses = pool.survivors(search, node, proof)
        # Where neither limits nor route costs tell which plans are better, branching has less to offer.
        fairness, advised = search.problem.binding_fairness, search.problem.minds_next_longest
        is_guided = search.problem.limits_suffice or advised or (fairness and fairness.has_route_costs)
        factor = 1 if is_guided else self._open_factor
        left_out, work, most = np.inf, factor * self._work_limit, factor * self._max_sets
        if len(excesses) > most and not advised:
            left_out, work = np.partition(excesses, most)[most], self._trial_work
            cheap = np.flatnonzero(excesses < left_out)
            pool, excesses = pool[cheap], excesses[cheap]
        finished = pool.cover(search, work, excesses, proof.allowance(search.limits.distance))
        # A shorter plan lowers the allowance, which can rule out the sets that were left out.
        if not finished or left_out <= proof.allowance(search.limits.distance):
            return node
        if node.only_boxed:
            search.rule_out(node.box.window)
        return None
