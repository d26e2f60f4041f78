"""Exact pricing over padded ng-routes.

Arcs are not fixed by reduced cost: one that the completion bounds rule out already costs a label only one look.
"""

from collections.abc import Sequence
from typing import NamedTuple

from fairvrp_kit.components.pricing.labelling import BoundSettings, Labelling
from fairvrp_kit.components.pricing.padded_costs import SUPPORTED
from fairvrp_kit.components.pricing.round_labelling import FleetLabelling
from fairvrp_kit.components.pricing.two_way_labelling import TwoWayLabelling, room_for_labels
from fairvrp_kit.components.pricing.vehicle_view import VIEWS, views_of
from fairvrp_kit.kit import SET_LISTER, Node, Priced, Prices, Routes, Search, SetLister, Shared, register
from fairvrp_kit.problem.features import ON_COLUMNS
from fairvrp_kit.valid import whole

WIDENING = 16
SLIGHT = 0.1  # of the room under the ceiling: duals that a whole plan undercuts by no more are good enough


class Labellings(NamedTuple):
    by_type: list[TwoWayLabelling]
    of_sets: SetLister


LABELLINGS = Shared[Labellings]("the labellings of padded routes, and of sets under their duals")


@register("pricing", "padded_labelling")
class PaddedLabelling:
    """Labels from both ends of a route, in a beam that widens until it finds a route or a proof."""

    exact = True
    supports = SUPPORTED
    handles = ON_COLUMNS
    provides = LABELLINGS, SET_LISTER, VIEWS

    def __init__(
        self,
        routes_per_customer: int,
        beam: int,
        open_beam: int,
        max_labels: int,
        neighbours: int,
        ways: int,
        listing_ways: int,
        load_levels: int,
        weights: Sequence[float],
    ) -> None:
        self._routes_per_customer = whole("routes_per_customer", routes_per_customer, most=1000)
        self._beam, self._open_beam = whole("beam", beam), whole("open_beam", open_beam)
        self._max_labels = whole("max_labels", max_labels, least=4, most=10**9)
        self._bounds = BoundSettings.checked(neighbours, ways, load_levels, weights)
        self._listing = BoundSettings.checked(neighbours, listing_ways, load_levels, weights)

    def prepare(self, search: Search) -> None:
        search.share(SET_LISTER, self._labellings(search).of_sets)

    def price(self, search: Search, node: Node, prices: Prices) -> Priced:
        answers = [self._price_type(search, each, node, prices) for each in self._labellings(search).by_type]
        routes = sum((answer.routes for answer in answers), Routes.of(search.problem, []))
        bounds = [answer.least for answer in answers if answer.least is not None]
        return Priced(routes, min(bounds) if len(bounds) == len(answers) else None)

    def _price_type(self, search: Search, labelling: TwoWayLabelling, node: Node, prices: Prices) -> Priced:
        vehicles = search.problem.vehicles
        threshold = min(prices.closing_threshold(vehicles), SLIGHT * prices.overshoot / vehicles)
        # Without an overshoot, only a bound on the distance is worth a proof.
        widest = self._max_labels if prices.overshoot > 0 or search.problem.fairness is None else self._open_beam
        # The first beam is too narrow to repay good completion bounds.
        duals, below, width = labelling.dual_costs(search, node, prices, [1.0]), -prices.tolerance, self._beam
        while True:
            routes, least = labelling.run(search, duals, below, width, self._routes_per_customer)
            helps = prices.reduced_costs(routes).min(initial=0) < threshold
            if helps or least is None or least >= threshold or width >= widest:
                return Priced(routes if helps or prices.overshoot > 0 else routes[:0], least)
            if width == self._beam:
                duals = labelling.dual_costs(search, node, prices, self._bounds.weights)
            below, width = threshold, min(WIDENING * width, widest)

    def _labellings(self, search: Search) -> Labellings:
        if known := search.shared(LABELLINGS):
            return known
        labels = room_for_labels(search, self._max_labels)
        by_type = [TwoWayLabelling(search, view, self._bounds, labels) for view in views_of(search)]
        of_sets = (FleetLabelling if search.problem.features else Labelling)(search, self._listing)
        return search.share(LABELLINGS, Labellings(by_type, of_sets))
