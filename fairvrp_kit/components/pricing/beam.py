"""Pricing by a labelling whose beam widens until it finds a set or a proof."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fairvrp_kit.components.pricing.cheap_sets import CheapSets
from fairvrp_kit.components.pricing.labelling import Labelling
from fairvrp_kit.kit import Node, Priced, Prices, Routes, Search
from fairvrp_kit.valid import whole

WIDENING = 8


class Beam(NamedTuple):
    routes: int
    first: int
    open: int
    widest: int

    @classmethod
    def checked(cls, routes: int, beam: int, open_beam: int, max_labels: int) -> "Beam":
        widths = whole("beam", beam), whole("open_beam", open_beam), whole("max_labels", max_labels, most=10**9)
        return cls(whole("routes", routes), *widths)

    def price(self, search: Search, labelling: Labelling, node: Node, prices: Prices) -> Priced:
        threshold = prices.closing_threshold(search.problem.vehicles)
        # Without an overshoot, no proof is worth its cost.
        widest = self.widest if prices.overshoot > 0 else min(self.open, self.widest)
        duals, width = labelling.dual_costs(node, prices), min(self.first, widest)
        while True:
            found = labelling.run(duals, -prices.tolerance if width == self.first else threshold, width)
            found = found.only(node.keeps_pairs(found.words))
            routes = self._cheapest(search, labelling, node, found)
            if len(routes) or found.complete_below >= threshold or width == widest:
                return Priced(routes, found.least)
            width = min(WIDENING * width, widest)

    def _cheapest(self, search: Search, labelling: Labelling, node: Node, found: CheapSets) -> Routes:
        best = np.argsort(found.costs, kind="stable")[: self.routes]
        routes = labelling.pool_of(found)[best].routes(search.problem)
        # Where the beam dropped labels, it may have dropped a set's best order, and kept a detour.
        lengths = routes.lengths.copy()
        for index in np.flatnonzero(found.costs[best] >= found.complete_below):
            (customers,) = routes[index : index + 1].sequences()
            lengths[index] = search.tours.shortest(customers, labelling.vehicle_type).length
        routes = replace(routes, lengths=lengths)
        return routes[node.allows(routes)]
