"""Pricing over a list of customer sets."""

from fairvrp_kit import schedule
from fairvrp_kit.components.pricing.listing import bytes_needed, count_sets, list_sets
from fairvrp_kit.kernels.masks import MASK_CUSTOMERS
from fairvrp_kit.kit import ALL_SETS, Need, Node, Pool, Priced, Prices, Routes, Search, Shared, register
from fairvrp_kit.problem.features import ON_COLUMNS
from fairvrp_kit.valid import whole

LISTED = Shared[Pool]("the list that every search of the run can take", whole_run=True)


@register("pricing", "set_scan")
class SetScan:
    """Scans the node's pool of sets, having listed every set first if they are few enough."""

    handles = ON_COLUMNS
    exact = True
    supports = frozenset({Need.SET_CUTS, Need.PAIRS, Need.SETS, Need.WORKLOAD_COSTS})
    needs = frozenset({Need.SETS})
    provides = ALL_SETS, LISTED
    max_customers = schedule.SET_PRICING_CUSTOMERS

    def __init__(self, max_sets: int, routes: int) -> None:
        self._max_sets = whole("max_sets", max_sets, least=0, most=2 * 10**9)
        self._routes = whole("routes", routes, most=100_000)
        self._is_prepared = False
        self._narrowed: tuple[Node, Pool] | None = None

    def prepare(self, search: Search) -> None:
        if not self._is_prepared and search.problem.customers <= MASK_CUSTOMERS and not search.problem.features:
            counts = count_sets(search.problem)
            if counts.sum() <= self._max_sets and bytes_needed(counts) <= search.memory / 2:
                search.share(ALL_SETS, search.shared(LISTED) or search.share(LISTED, list_sets(search)))
        self._is_prepared = True

    def price(self, search: Search, node: Node, prices: Prices) -> Priced:
        pool = self._pool(search, node)
        if pool is None:
            return Priced(Routes.of(search.problem, []))
        return pool.cheapest(search, node, prices, self._routes)

    def _pool(self, search: Search, node: Node) -> Pool | None:
        self.prepare(search)
        pool = Pool.at(search, node)
        if pool is None or node.only_boxed:
            return pool
        if self._narrowed is None or self._narrowed[0] is not node:
            self._narrowed = node, pool[node.keeps_branches(pool.words, pool.types)]
        return self._narrowed[1]
