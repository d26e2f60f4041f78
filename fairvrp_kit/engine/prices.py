"""The master's duals, in the form that pricing needs."""

from typing import NamedTuple

from fairvrp_kit.engine.routes import Routes
from fairvrp_kit.problem.arrays import Floats, Ints


class RouteCosts(NamedTuple):
    """The formulation's share of the reduced cost of a route whose last customer is i:

    per_length * length + per_workload[i] * workload + fixed[i].
    """

    per_length: float
    per_workload: Floats
    fixed: Floats


class Prices(NamedTuple):
    """A route's reduced cost is its `costs`, less all the prizes that it collects.

    It collects `vehicle` once, `customers[i]` at each visit, `arcs[i, j]` at each use, and `set_prizes[c]`
    if it holds at least `set_hits[c]` of the customers in `set_masks[c]`.
    """

    costs: RouteCosts
    vehicle: float
    customers: Floats
    arcs: Floats
    set_masks: Ints
    set_hits: Ints
    set_prizes: Floats
    tolerance: float  # a reduced cost counts as negative below minus this
    overshoot: float  # the LP's value less the ceiling; only if it is positive can a bound close the node
    columns: Routes  # the master's routes, from which a heuristic can start


class Priced(NamedTuple):
    """Routes of negative reduced cost.

    `least` is a lower bound on the reduced cost of every route that the node allows. Only a stage that has
    proved one may give it.
    """

    routes: Routes
    least: float | None = None


class DualBound(NamedTuple):
    """Every plan of the node costs at least `value` plus, for each route, its reduced cost less `least`."""

    value: float
    least: float
    prices: Prices
