"""Pricing over a list of customer sets."""

import numpy as np

from fairvrp_kit.components.sets.listing import bytes_needed, count_sets, list_sets
from fairvrp_kit.components.sets.pools import pool_at, set_prices, spans, take
from fairvrp_kit.kit.node import Node
from fairvrp_kit.kit.prices import Priced, Prices
from fairvrp_kit.engine.registry import register
from fairvrp_kit.kit.routes import Routes
from fairvrp_kit.engine.search import Search
from fairvrp_kit.kernels.sets.pool import SetPool, cheapest_sets
from fairvrp_kit.problem.settings import whole


@register("pricing", "set_scan")
class SetScan:
    """Scans the node's pool of sets, having listed every set first if they are few enough."""

    exact = True
    supports = frozenset({"set_cuts", "pairs", "sets"})
    needs = frozenset({"sets"})

    def __init__(self, max_sets: int, routes: int) -> None:
        self._max_sets = whole("max_sets", max_sets, least=0, most=2 * 10**9)
        self._routes = whole("routes", routes, most=100_000)
        self._counted = False
        self._narrowed: tuple[Node, SetPool] | None = None

    def price(self, search: Search, node: Node, prices: Prices) -> Priced:
        pool = self._pool(search, node)
        if pool is None:
            return Priced(Routes.of(search.problem, []))
        # Neighbours in the pool are alike, so the best of each block are more varied than the best overall.
        edges = np.arange(self._routes + 1) * len(pool.masks) // self._routes
        chosen, least = np.zeros(self._routes, dtype=np.int64), np.full(self._routes, -prices.tolerance)
        scan_prices, threads = set_prices(prices, node.box.window), len(spans(search, len(pool.masks)))

        def scan(thread: int) -> None:
            first, last = self._routes * thread // threads, self._routes * (thread + 1) // threads
            cheapest_sets(pool, scan_prices, edges[first : last + 1], chosen[first:last], least[first:last])

        search.workspace.map(scan, range(threads))
        chosen = chosen[least < -prices.tolerance]
        return Priced(Routes.of_sets(search.problem, pool.masks[chosen], pool.lengths[chosen]), float(least.min()))

    def _pool(self, search: Search, node: Node) -> SetPool | None:
        if not self._counted:
            counts = count_sets(search.problem)
            if counts.sum() <= self._max_sets and bytes_needed(counts) <= search.workspace.memory / 2:
                all_sets = search.workspace.shelf.provide(SetPool, lambda: list_sets(search))  # once for the whole run
                search.shelf.provide(SetPool, lambda: all_sets)
            self._counted = True
        pool = pool_at(search, node)
        if pool is None or node.only_boxed:
            return pool
        if self._narrowed is None or self._narrowed[0] is not node:
            self._narrowed = node, take(pool, node.keeps_pairs(pool.masks))
        return self._narrowed[1]
