from collections.abc import Iterator

import numpy as np

from fairvrp_kit.kit import ALL_SETS, Need, Node, Pool, Priced, Prices, Pricing, Routes, Search, Tour, register


@register("pricing", "every_set")
class EverySet(Pricing):
    """Lists every set of customers that fits a vehicle, once, and prices them all at each call."""

    exact = True
    supports = frozenset({Need.SETS, Need.SET_CUTS, Need.PAIRS})
    provides = (ALL_SETS,)
    max_customers = 20

    def __init__(self, max_routes: int) -> None:
        self._max_routes = max_routes
        self._routes: Routes | None = None
        self._proved = False

    def price(self, search: Search, node: Node, prices: Prices) -> Priced:
        if self._routes is None:
            self._routes = self._list(search)
        allowed = np.flatnonzero(node.allows(self._routes))
        costs = prices.reduced_costs(self._routes)[allowed]
        best = np.argsort(costs)[: self._max_routes]
        negative = allowed[best[costs[best] < -prices.tolerance]]
        return Priced(self._routes[negative], least=float(costs.min(initial=0)) if self._proved else None)

    def _list(self, search: Search) -> Routes:
        tours = list(_tours(search, (), search.problem.capacity))
        routes = Routes.of(search.problem, [tour.order for tour in tours])
        routes = routes[routes.usable]
        # An unproved tour may be too long, and a bound that rested on it too high.
        self._proved = all(tour.proved for tour in tours)
        if self._proved:
            search.share(ALL_SETS, Pool.of(search.problem, routes.masks, routes.lengths))
        return routes


def _tours(search: Search, chosen: tuple[int, ...], room: int) -> Iterator[Tour]:
    """The shortest tour of each set that adds higher-numbered customers to those chosen."""
    search.clock.check()
    for customer in range(max(chosen, default=0) + 1, search.problem.customers + 1):
        if (demand := int(search.problem.demands[customer])) <= room:
            yield search.tours.shortest((*chosen, customer))
            yield from _tours(search, (*chosen, customer), room - demand)
