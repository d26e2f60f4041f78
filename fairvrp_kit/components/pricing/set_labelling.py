"""Pricing over customer sets that are too many to list."""

from collections.abc import Sequence

import numpy as np

from fairvrp_kit.components.pricing.cheap_sets import CheapSets
from fairvrp_kit.components.pricing.labelling import BoundSettings, Labelling
from fairvrp_kit.kit import SET_LISTER, Need, Node, Pool, Priced, Prices, Routes, Search, Shared, register
from fairvrp_kit.problem.settings import whole

WIDENING = 8

LABELLING = Shared[Labelling]("the labelling of sets")


@register("pricing", "set_labelling")
class SetLabelling:
    """Held-Karp labels under ng-path completion bounds, in a beam that widens until it finds a set or a proof."""

    exact = True
    supports = frozenset({Need.SET_CUTS, Need.PAIRS, Need.SETS})
    needs = frozenset({Need.SETS})
    provides = LABELLING, SET_LISTER
    max_customers = 315  # five words; past that, no window is closed in any reasonable time

    def __init__(
        self,
        routes: int,
        beam: int,
        open_beam: int,
        max_labels: int,
        neighbours: int,
        ways: int,
        load_levels: int,
        weights: Sequence[float],
    ) -> None:
        self._routes = whole("routes", routes)
        self._beam = whole("beam", beam)
        self._open_beam = whole("open_beam", open_beam)
        self._max_labels = whole("max_labels", max_labels, most=10**9)
        self._bounds = BoundSettings.checked(neighbours, ways, load_levels, weights)

    def price(self, search: Search, node: Node, prices: Prices) -> Priced:
        labelling = search.shared(LABELLING) or search.share(LABELLING, Labelling(search, self._bounds))
        search.share(SET_LISTER, labelling)
        threshold = prices.closing_threshold(search.problem.vehicles)
        # Without an overshoot, no proof is worth its cost.
        widest = self._max_labels if prices.overshoot > 0 else min(self._open_beam, self._max_labels)
        duals, width = labelling.dual_costs(node, prices), min(self._beam, widest)
        while True:
            found = labelling.run(duals, -prices.tolerance if width == self._beam else threshold, width)
            found = found.only(node.keeps_pairs(found.words))
            routes = self._cheapest(search, node, found)
            if len(routes) or found.complete_below >= threshold or width == widest:
                return Priced(routes, found.least)
            width = min(WIDENING * width, widest)

    def _cheapest(self, search: Search, node: Node, found: CheapSets) -> Routes:
        best = np.argsort(found.costs, kind="stable")[: self._routes]
        routes = Pool.of(search.problem, found.words, found.lengths)[best].routes(search.problem)
        # Where the beam dropped labels, it may have dropped a set's best order, and kept a detour.
        lengths = routes.lengths.copy()
        for index in np.flatnonzero(found.costs[best] >= found.complete_below):
            lengths[index] = search.tours.shortest(routes[index : index + 1].sequences()[0]).length
        routes = Routes(search.problem, routes.stops, lengths)
        return routes[node.allows(routes)]
