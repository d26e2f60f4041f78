"""The cuts that fractional tours violate. `weights[i, j]` is the use of an edge, in either direction."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from fairvrp_kit.edges.subtour_lp import SetRow
from fairvrp_kit.kernels.cuts.capacity import underserved_by_arcs
from fairvrp_kit.kernels.tours.separation import fractional_components, light_sets, shrink_for_combs
from fairvrp_kit.kit import Bools, Floats, Ints

LEAST_VIOLATION = 1e-3
COMBS_PER_COMPONENT = 4
LEAST_LACK = 0.02  # in vehicles, for a capacity cut
CAPACITY_CUTS = 40  # in a round


class Loading(NamedTuple):
    """What the vehicles are to carry."""

    vehicles: int = 1
    demands: Ints | None = None  # None where any one vehicle has room for all
    capacity: int = 0

    def vehicles_for(self, customers: Ints) -> int:
        load = 0 if self.demands is None else int(self.demands[customers].sum())
        return -(-load // self.capacity) if load else 1


def subtour_cuts(weights: Floats, loading: Loading) -> list[SetRow]:
    """Every part of the stops is entered at least once."""
    sides = light_sets(weights.copy(), 2 - LEAST_VIOLATION)
    return _violated(weights, (_entered(side, 1) for side in sides if not side.all()), loading)


def capacity_cuts(weights: Floats, loading: Loading) -> list[SetRow]:
    """Customers are entered by enough vehicles to carry their demand (Laporte, Nobert and Desrochers, 1985)."""
    if loading.demands is None:
        return []
    sets, lacks = underserved_by_arcs(weights / 2, loading.demands, loading.capacity)
    worst_first = np.argsort(-lacks, kind="stable")[: np.count_nonzero(lacks > LEAST_LACK)]
    rows = (_entered(side, loading.vehicles_for(np.flatnonzero(side))) for side in sets[worst_first])
    return _violated(weights, rows, loading)[:CAPACITY_CUTS]


def comb_cuts(weights: Floats, loading: Loading) -> list[SetRow]:
    """Comb inequalities (Grötschel and Padberg, 1979): a handle, and an odd number of teeth that stick out of it."""
    shrunk = weights.copy()
    group = shrink_for_combs(shrunk)
    names = np.unique(group)
    blossoms = _combs(weights, np.eye(len(weights), dtype=bool))
    combs = _combs(shrunk[np.ix_(names, names)], names[:, None] == group)
    return _violated(weights, (*blossoms, *combs), loading)


def _entered(side: Bools, times: int) -> SetRow:
    """Each entry takes the place of an edge within. The smaller side gives the sparser row."""
    side = _smaller_side(side)
    return SetRow(side[None], int(side.sum()) - times)


def _violated(weights: Floats, of_one_tour: Iterable[SetRow], loading: Loading) -> list[SetRow]:
    """The rows as they hold for all the vehicles: each further visit to the depot makes room for an edge."""
    violated = []
    for sets, limit, _ in {row.sets.tobytes(): row for row in of_one_tour}.values():
        limit += (loading.vehicles - 1) * int(sets[:, 0].sum())
        within = ((sets @ weights) * sets).sum() / 2
        if within > limit + LEAST_VIOLATION / 4:
            violated.append(SetRow(sets, limit))
    return violated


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
