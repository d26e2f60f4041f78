"""The cuts that a fractional tour violates. `weights[i, j]` is the use of an edge, in either direction."""

from collections.abc import Iterator

import numpy as np

from fairvrp_kit.engine.tours.subtour_lp import SetRow
from fairvrp_kit.kernels.tours.separation import fractional_components, light_sets, shrink_for_combs
from fairvrp_kit.kit import Bools, Floats, Ints

LEAST_VIOLATION = 1e-3
COMBS_PER_COMPONENT = 4


def subtour_cuts(weights: Floats) -> list[SetRow]:
    """A tour has fewer edges than stops within any part of its stops. The smaller side gives the sparser row."""
    sides = map(_smaller_side, light_sets(weights.copy(), 2 - LEAST_VIOLATION))
    distinct = {side.tobytes(): side for side in sides if side.any()}.values()
    # Where slack has stood in for edges, a light border need not mean a crowded inside.
    crowded = (side for side in distinct if weights[side].sum(axis=0) @ side > 2 * side.sum() - 2 + LEAST_VIOLATION / 2)
    return [SetRow(side[None], int(side.sum()) - 1) for side in crowded]


def comb_cuts(weights: Floats) -> list[SetRow]:
    """Comb inequalities (Grötschel and Padberg, 1979): a handle, and an odd number of teeth that stick out of it."""
    shrunk = weights.copy()
    group = shrink_for_combs(shrunk)
    names = np.unique(group)
    return [
        *_combs(weights, np.eye(len(weights), dtype=bool)),
        *_combs(shrunk[np.ix_(names, names)], names[:, None] == group),
    ]


def _combs(weights: Floats, groups: Bools) -> Iterator[SetRow]:
    """The most violated combs whose teeth each join two groups. A row of `groups` marks the stops of one."""
    components = fractional_components(weights)
    for root in np.flatnonzero(np.bincount(components) > 2):
        for handle, ones, others in _blossoms(weights, components == root):
            teeth = groups[ones] | groups[others]
            # Teeth may overlap only where each is a single edge, as in Edmonds' inequality.
            if teeth.sum(axis=0).max() == 1 or teeth.sum() == 2 * len(teeth):
                sets = np.vstack((_smaller_side(handle @ groups), teeth))
                yield SetRow(sets, int(sets.sum()) - len(teeth) - (len(teeth) + 1) // 2)


def _blossoms(weights: Floats, component: Bools) -> Iterator[tuple[Bools, Ints, Ints]]:
    """Handles within the component, each with the two ends of its teeth.

    A blossom is violated if its handle's border weighs less than 1, where a tooth counts as 1 less its use
    (Letchford, Reinelt and Theis, 2008).
    """
    parts = light_sets(np.minimum(weights, 1 - weights)[np.ix_(component, component)].clip(0), 1 - LEAST_VIOLATION)
    handles = np.zeros((len(parts), len(weights)), dtype=bool)
    handles[:, component] = parts
    ones, others = np.nonzero(np.triu(weights > 0) & (component[:, None] | component))
    uses, crossing = weights[ones, others], handles[:, ones] != handles[:, others]
    teeth = crossing & (uses > 0.5)
    even = np.flatnonzero(teeth.sum(axis=1) % 2 == 0)
    teeth[even, np.where(crossing[even], np.abs(uses - 0.5), np.inf).argmin(axis=1)] ^= True
    borders = np.where(teeth.sum(axis=1) > 2, (np.where(teeth, 1 - uses, uses) * crossing).sum(axis=1), np.inf)
    for best in np.argsort(borders, kind="stable")[:COMBS_PER_COMPONENT]:
        if borders[best] < 1 - LEAST_VIOLATION:
            yield handles[best], ones[teeth[best]], others[teeth[best]]


def _smaller_side(side: Bools) -> Bools:
    return side if 2 * side.sum() <= len(side) else ~side
