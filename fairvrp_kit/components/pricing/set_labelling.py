"""Pricing over customer sets that are too many to list."""

from collections.abc import Sequence

from fairvrp_kit import schedule
from fairvrp_kit.components.pricing.beam import Beam
from fairvrp_kit.components.pricing.labelling import BoundSettings, Labelling
from fairvrp_kit.components.pricing.listing import count_sets
from fairvrp_kit.kernels.masks import MASK_CUSTOMERS
from fairvrp_kit.kit import ALL_SETS, SET_LISTER, Need, Node, Priced, Prices, Problem, Scope, Search, Shared, register
from fairvrp_kit.valid import whole

LABELLING = Shared[Labelling]("the labelling of sets")
COARSENING = 4


@register("pricing", "set_labelling")
class SetLabelling:
    """Held-Karp labels under ng-path completion bounds, in a beam that widens until it finds a set or a proof."""

    scope = Scope.PLAIN
    exact = True
    supports = frozenset({Need.SET_CUTS, Need.PAIRS, Need.SETS})
    needs = frozenset({Need.SETS})
    provides = LABELLING, SET_LISTER
    uses = (ALL_SETS,)
    max_customers = schedule.SET_PRICING_CUSTOMERS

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
        few_sets: int = 0,
    ) -> None:
        self._beam = Beam.checked(routes, beam, open_beam, max_labels)
        self._bounds = BoundSettings.checked(neighbours, ways, load_levels, weights)
        self._few_sets = whole("few_sets", few_sets, least=0)

    def prepare(self, search: Search) -> None:
        if search.shared(ALL_SETS) is None:
            search.share(SET_LISTER, self._labelling(search))

    def price(self, search: Search, node: Node, prices: Prices) -> Priced:
        return self._beam.price(search, self._labelling(search), node, prices)

    def _labelling(self, search: Search) -> Labelling:
        return search.shared(LABELLING) or search.share(LABELLING, Labelling(search, self._bounds_for(search.problem)))

    def _bounds_for(self, problem: Problem) -> BoundSettings:
        """Where the sets are few, so are the labels, and fine bounds cost more than they save."""
        fine = self._bounds
        if problem.customers > MASK_CUSTOMERS or count_sets(problem).sum() > self._few_sets:
            return fine
        return fine._replace(ways=-(-fine.ways // COARSENING), load_levels=-(-fine.load_levels // COARSENING))
