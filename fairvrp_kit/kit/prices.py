"""The master's duals, in the form that pricing needs."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from fairvrp_kit.arrays import Bools, Floats, Ints, Masks
from fairvrp_kit.errors import InputError
from fairvrp_kit.kernels.cuts.memory import count_pairs
from fairvrp_kit.kernels.masks import common_counts, words_of
from fairvrp_kit.kernels.sets.pool import SetPrices, byte_prizes
from fairvrp_kit.kit.box import Window
from fairvrp_kit.kit.routes import Routes

OVERSHOOT_USED = 0.99


class RouteCosts(NamedTuple):
    """The formulation's share of the reduced cost of a route whose last customer is i:

    per_length * length + per_workload[i] * workload + fixed[i] + padding * its shortfall from padded_to,
    and `of_workload(workload)` if that is given.
    """

    per_length: float
    per_workload: Floats
    fixed: Floats
    padding: float = 0.0
    padded_to: int = 0
    of_workload: Callable[[Ints], Floats] | None = None

    @classmethod
    def by_length(cls, customers: int) -> "RouteCosts":
        """A route costs its length, and nothing else."""
        return cls(1.0, np.zeros(customers + 1), np.zeros(customers + 1))


class MemoryPrizes(NamedTuple):
    """A route collects `prizes[c]`, which is negative, for each pair of visits that `MemoryCut` c counts.

    The two tables have a row for each cut and a column for each stop.
    """

    members: Bools
    memory: Bools
    prizes: Floats


class Prices(NamedTuple):
    """A route's reduced cost is its `costs`, less all the prizes that it collects.

    It collects `vehicle` once, `customers[i]` at each visit, `arcs[i, j]` at each use, and `set_prizes[c]`
    if it holds at least `set_hits[c]` of the customers in `set_masks[c]`. In real rounds it also collects `types[t]`
    for the type of its vehicle, and with `max_moves` it collects `regulars[t, i]` at each visit.
    """

    costs: RouteCosts
    vehicle: float
    customers: Floats
    arcs: Floats
    set_masks: Masks
    set_hits: Ints
    set_prizes: Floats
    tolerance: float
    """A reduced cost counts as negative below minus this."""
    overshoot: float
    """The LP's value less the ceiling; only if it is positive can a bound close the node."""
    columns: Routes
    """The master's routes, from which a heuristic can start."""
    memory_cuts: MemoryPrizes | None = None
    types: Floats | None = None
    regulars: Floats | None = None

    def of_type(self, vehicle_type: int) -> "Prices":
        """The prices for routes of one type, whose own prizes are then part of `vehicle` and `customers`."""
        if self.types is None:
            return self
        vehicle = self.vehicle + self.types[vehicle_type]
        customers = self.customers if self.regulars is None else self.customers + self.regulars[vehicle_type]
        return self._replace(vehicle=vehicle, customers=customers, types=None, regulars=None)

    def closing_threshold(self, vehicles: int) -> float:
        """If no reduced cost is below this, the bound uses up no more than the overshoot, and closes the node."""
        return -max(self.tolerance, OVERSHOOT_USED * self.overshoot / vehicles)

    def reduced_costs(self, routes: Routes) -> Floats:
        per_length, per_workload, fixed, padding, padded_to, of_workload = self.costs
        costs = per_length * routes.lengths + per_workload[routes.lasts] * routes.workloads + fixed[routes.lasts]
        costs += padding * routes.shortfalls(padded_to)
        if of_workload:
            costs += of_workload(routes.workloads)
        if cuts := self.memory_cuts:
            costs -= cuts.prizes @ count_pairs(cuts.members, cuts.memory, routes.stops)
        if self.types is not None:
            costs -= self.types[routes.types]
        if self.regulars is not None:
            costs -= self.regulars[routes.types[:, None], routes.stops].sum(axis=1)
        reached = common_counts(routes.words, self._set_words) >= self.set_hits
        prizes = self.customers[routes.stops].sum(axis=1) + self.arcs.ravel()[routes.arcs].sum(axis=1)
        return costs - self.vehicle - prizes - reached @ self.set_prizes

    def for_sets(self, window: Window) -> SetPrices:
        """The same prices, laid out for the bundled kernels on sets. The layout is not public."""
        per_length, per_workload, fixed, *_ = self.costs
        if (per_length != 1 and not self.costs.of_workload) or per_workload.any() or fixed.any():
            raise InputError(
                "Pricing over sets takes a route's cost to be its length, and this formulation has other costs. "
                "Give the formulation needs = {Need.LAST_CUSTOMER_PRICES}, and use pricing that supports that."
            )
        table = byte_prizes(self.customers, self.vehicle)
        return SetPrices(table, self._set_words, self.set_hits, self.set_prizes, *window)

    @property
    def _set_words(self) -> Ints:
        return words_of(self.set_masks, len(self.customers) - 1)


class Priced(NamedTuple):
    """Routes of negative reduced cost.

    `least` is a lower bound on the reduced cost of every route that the node allows. Only a stage that has
    proved one may give it. With symmetric distances, it need cover only the direction whose first customer is at
    most its last.
    """

    routes: Routes
    least: float | None = None


class DualBound(NamedTuple):
    """Every plan of the node costs at least `value` plus, for each route, its reduced cost less `least`."""

    value: float
    least: float
    prices: Prices

    def allowance(self, distance: int) -> float:
        """The most that the excesses of a plan's routes can sum to, if it is no longer than `distance`.

        A route's excess is its reduced cost less `least`. The tolerance covers their rounding.
        """
        return distance - self.value + self.prices.tolerance
