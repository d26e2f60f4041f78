"""Exact pricing over padded ng-routes."""

from collections.abc import Sequence

from fairvrp_kit.components.pricing.labelling import BoundSettings, Labelling
from fairvrp_kit.components.pricing.padded_costs import SUPPORTED
from fairvrp_kit.components.pricing.two_way_labelling import TwoWayLabelling
from fairvrp_kit.kit import SET_LISTER, Node, Priced, Prices, Search, Shared, register
from fairvrp_kit.problem.settings import whole

WIDENING = 16

LABELLINGS = Shared[tuple[TwoWayLabelling, Labelling]]("the labellings of padded routes, and of sets under their duals")


@register("pricing", "padded_labelling")
class PaddedLabelling:
    """Labels from both ends of a route, in a beam that widens until it finds a route or a proof."""

    exact = True
    supports = SUPPORTED
    provides = LABELLINGS, SET_LISTER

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

    def price(self, search: Search, node: Node, prices: Prices) -> Priced:
        labelling, lister = search.shared(LABELLINGS) or search.share(
            LABELLINGS, (TwoWayLabelling(search, self._bounds, self._max_labels), Labelling(search, self._listing))
        )
        search.share(SET_LISTER, lister)
        threshold = prices.closing_threshold(search.problem.vehicles)
        # Without an overshoot, only a bound on the distance is worth a proof.
        widest = self._max_labels if prices.overshoot > 0 or search.problem.fairness is None else self._open_beam
        # The first beam is too narrow to repay good completion bounds.
        duals, below, width = labelling.dual_costs(search, node, prices, [1.0]), -prices.tolerance, self._beam
        while True:
            routes, least = labelling.run(search, duals, below, width, self._routes_per_customer)
            helps = prices.reduced_costs(routes).min(initial=0) < threshold
            if helps or least is None or least >= threshold or width >= widest:
                return Priced(routes, least)
            if width == self._beam:
                duals = labelling.dual_costs(search, node, prices, self._bounds.weights)
            below, width = threshold, min(WIDENING * width, widest)
