"""The cuts that a fractional tour violates. `weights[i, j]` is the use of an edge, in either direction."""

from collections.abc import Iterator

import numpy as np

from fairvrp_kit.engine.tours.subtour_lp import Row
from fairvrp_kit.kernels.tours.separation import fractional_components, light_sets
from fairvrp_kit.kit import Bools, Floats

LEAST_VIOLATION = 1e-3
BLOSSOMS_PER_COMPONENT = 4


def subtour_cuts(weights: Floats) -> list[Row]:
    """A tour has fewer edges than stops within any part of its stops. The smaller side gives the sparser row."""
    sides = map(_smaller_side, light_sets(weights.copy(), 2 - LEAST_VIOLATION))
    cuts = {side.tobytes(): Row(side, (), int(side.sum()) - 1) for side in sides if side.any()}
    return [cut for cut in cuts.values() if _violation(cut, weights) > LEAST_VIOLATION / 2]


def blossom_cuts(weights: Floats) -> list[Row]:
    """Edmonds' inequalities: the edges within a handle, with an odd number of teeth that leave it.

    A violated one has a handle whose border is light when each edge weighs its distance from 0 or 1, whichever is
    less (Letchford, Reinelt and Theis, 2008).
    """
    components, cuts = fractional_components(weights), []
    for root in np.flatnonzero(np.bincount(components) > 2):
        found = [(_violation(cut, weights), cut) for cut in _blossoms(weights, components == root)]
        found.sort(key=lambda pair: -pair[0])
        cuts += [cut for violation, cut in found[:BLOSSOMS_PER_COMPONENT] if violation > LEAST_VIOLATION]
    return cuts


def _blossoms(weights: Floats, component: Bools) -> Iterator[Row]:
    doubts = np.minimum(weights, 1 - weights)[np.ix_(component, component)].clip(0)
    for part in light_sets(doubts, 1 - LEAST_VIOLATION):
        handle = component.copy()
        handle[component] = part
        inner, outer = np.nonzero(weights[handle] * ~handle)
        inner = np.flatnonzero(handle)[inner]
        teeth = weights[inner, outer] > 0.5
        if len(teeth) and teeth.sum() % 2 == 0:
            teeth[np.abs(weights[inner, outer] - 0.5).argmin()] ^= True
        if teeth.sum() > 2:
            side, edges = _smaller_side(handle), zip(inner[teeth].tolist(), outer[teeth].tolist(), strict=True)
            yield Row(side, tuple(edges), int(side.sum() + teeth.sum() // 2))


def _smaller_side(side: Bools) -> Bools:
    return side if 2 * side.sum() <= len(side) else ~side


def _violation(cut: Row, weights: Floats) -> float:
    return float(weights[cut.inside].sum(axis=0) @ cut.inside / 2 + sum(weights[edge] for edge in cut.edges) - cut.limit)
