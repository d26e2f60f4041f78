"""What a padded route costs under the master's duals."""

from typing import NamedTuple

from fairvrp_kit.arrays import Floats, Ints
from fairvrp_kit.kernels.bits import WORD, total
from fairvrp_kit.kernels.jit import inlined

CUT_WORDS = 2
MOST_CUTS = CUT_WORDS * WORD


class CutPenalties(NamedTuple):
    """Limited-memory cuts as bits. A path's `pending` cuts are those in which one more customer costs the penalty."""

    members: Ints  # [stop, word]: the cuts that the stop is in
    remembered: Ints  # [stop, word]: the cuts that stay pending there
    amounts: Floats  # [word, 1 + bit]


class PaddedCosts(NamedTuple):
    """A route costs its arcs, its cuts' penalties, and `padding` for each unit of workload below `low`."""

    arcs: Floats  # with the prizes of arcs, and infinite where one cannot be driven
    prizes: Floats  # to be taken off, once for each visit; the depot's is the vehicle's
    cuts: CutPenalties
    low: int
    high: int
    padding: float


@inlined
def padding_for(costs: PaddedCosts, workload: int) -> float:
    return costs.padding * max(costs.low - workload, 0)


@inlined
def visit(cuts: CutPenalties, stop: int, before: Ints, after: Ints) -> float:
    """Write the cuts that are pending after the visit, and return the penalties that it costs."""
    penalty = 0.0
    for word in range(CUT_WORDS):
        pending = before[word] & cuts.remembered[stop, word]
        penalty += total(pending & cuts.members[stop, word], cuts.amounts[word])
        after[word] = pending ^ cuts.members[stop, word]
    return penalty
