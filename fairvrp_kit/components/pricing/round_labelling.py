"""Pricing for real rounds, in which a column is a type of vehicle and a set of customers."""

import math
from collections.abc import Sequence

import numpy as np

from fairvrp_kit.arrays import UNLIMITED
from fairvrp_kit.components.pricing.beam import Beam
from fairvrp_kit.components.pricing.labelling import BoundSettings
from fairvrp_kit.components.pricing.type_labelling import TypeLabelling
from fairvrp_kit.components.pricing.vehicle_view import VIEWS, views_of
from fairvrp_kit.kit import (
    ALL_SETS,
    SET_LISTER,
    Box,
    Floats,
    Need,
    Node,
    Pool,
    Priced,
    Prices,
    Problem,
    RouteCosts,
    Routes,
    Scope,
    Search,
    Shared,
    register,
)
from fairvrp_kit.problem.features import ON_COLUMNS
from fairvrp_kit.valid import whole

FLEET_LABELLING = Shared["FleetLabelling"]("the labelling of each type of vehicle")
LISTED = Shared[list[Pool]]("all sets of real rounds, or none if they are too many", whole_run=True)


@register("pricing", "round_labelling")
class RoundLabelling:
    """The labelling of sets with resources, for each type of vehicle. Where the sets are few, it lists them all."""

    exact = True
    scope = Scope.ROUNDS
    handles = ON_COLUMNS
    supports = frozenset({Need.SET_CUTS, Need.PAIRS, Need.SETS})
    needs = frozenset({Need.SETS})
    provides = FLEET_LABELLING, SET_LISTER, ALL_SETS, LISTED, VIEWS

    def __init__(
        self,
        routes: int,
        beam: int,
        open_beam: int,
        max_labels: int,
        listing_labels: int,
        neighbours: int,
        ways: int,
        levels: int,
        weights: Sequence[float],
    ) -> None:
        self._beam = Beam.checked(routes, beam, open_beam, max_labels)
        self._listing_labels = whole("listing_labels", listing_labels, least=0, most=10**9)
        self._bounds = BoundSettings.checked(neighbours, ways, levels, weights)

    def prepare(self, search: Search) -> None:
        fleet = self._fleet(search)
        search.share(SET_LISTER, fleet)
        if search.shared(LISTED) is None:
            anything, prices = Node(Box(0, UNLIMITED, 0, UNLIMITED)), _no_prizes(search.problem)
            found = fleet.sets_below(anything, prices, math.inf, self._listing_labels // len(fleet.members))
            search.share(LISTED, [found[0]] if found else [])
            search.count("sets", found[0].size if found else 0)
        for pool in search.shared(LISTED) or ():
            search.share(ALL_SETS, pool)

    def price(self, search: Search, node: Node, prices: Prices) -> Priced:
        answers = [self._beam.price(search, labelling, node, prices) for labelling in self._fleet(search).members]
        routes = sum((answer.routes for answer in answers), Routes.of(search.problem, []))
        return Priced(routes, min(-math.inf if answer.least is None else answer.least for answer in answers))

    def _fleet(self, search: Search) -> "FleetLabelling":
        return search.shared(FLEET_LABELLING) or search.share(FLEET_LABELLING, FleetLabelling(search, self._bounds))


def _no_prizes(problem: Problem) -> Prices:
    stops, no_cuts = problem.customers + 1, np.zeros(0, dtype=np.int64)
    prizes = 0.0, np.zeros(stops), np.zeros((stops, stops)), no_cuts, no_cuts, np.zeros(0)
    return Prices(RouteCosts.by_length(problem.customers), *prizes, 0.0, 0.0, Routes.of(problem, []))


class FleetLabelling:
    def __init__(self, search: Search, settings: BoundSettings) -> None:
        self._search = search
        self.members = [TypeLabelling(search, settings, view) for view in views_of(search)]

    def sets_below(self, node: Node, prices: Prices, threshold: float, effort: int) -> tuple[Pool, Floats] | None:
        parts = []
        for labelling in self.members:
            if (found := labelling.sets_below(node, prices, threshold, effort)) is None:
                return None
            pool, costs = found
            parts.append((pool.words, pool.lengths, pool.types, costs))
        words, lengths, types, costs = (np.concatenate(part, axis=-1) for part in zip(*parts, strict=True))
        return Pool.of(self._search.problem, np.ascontiguousarray(words), lengths, types), costs
