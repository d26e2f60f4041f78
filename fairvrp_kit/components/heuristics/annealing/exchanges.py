"""Every way to move one customer into or out of a route, or to swap two, priced all at once."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fairvrp_kit.kit import Floats, Ints, Problem

NOBODY = 0


class Exchanges(NamedTuple):
    """Row i gives `leaving[i]` to the route `partners[j]`, which gives `joining[j]` in return. Either may be nobody.

    The changes in length are estimates: each customer is taken out, and put in at its cheapest place, as if alone.
    """

    leaving: Ints
    joining: Ints
    partners: Ints
    own_change: Ints
    partner_change: Ints

    def changes(self, factor: int, terms: Ints) -> tuple[Floats, Floats]:
        """Of some measure, on the route itself and on its partner."""
        gained = (terms[self.joining] - terms[self.leaving, None]).astype(np.float64)
        return factor * self.own_change + gained, factor * self.partner_change - gained


def price_exchanges(
    problem: Problem, routes: Sequence[Sequence[int]], vehicle: int, leaving: Ints, joining: Ints, owners: Ints
) -> Exchanges:
    """`owners` holds the vehicle of each customer in `joining`."""
    others, which = np.unique(owners, return_inverse=True)
    which = np.append(which, np.arange(len(others)))  # each other route may also give nobody
    leaving, joining = np.append(leaving, NOBODY), np.append(joining, np.full(len(others), NOBODY))
    saved = np.zeros(problem.customers + 1, dtype=np.int64)
    for each in (vehicle, *others):
        saved[list(routes[each])] = _savings(problem, routes[each])
    into_others = np.array([_insertions(problem, routes[other], leaving) for other in others]).T
    own = _insertions(problem, routes[vehicle], joining) - saved[leaving, None]
    return Exchanges(leaving, joining, others[which], own, into_others[:, which] - saved[joining])


def exchanged(problem: Problem, route: Sequence[int], leaving: int, joining: int) -> list[int]:
    kept = [customer for customer in route if customer != leaving]
    if joining != NOBODY:
        kept.insert(int(_detours(problem, kept, np.array([joining])).argmin()), joining)
    return kept


def _savings(problem: Problem, route: Sequence[int]) -> Ints:
    stops, distances = np.array([0, *route, 0]), problem.distances
    legs = distances[stops[:-1], stops[1:]]
    return legs[:-1] + legs[1:] - distances[stops[:-2], stops[2:]]


def _insertions(problem: Problem, route: Sequence[int], customers: Ints) -> Ints:
    return np.where(customers == NOBODY, 0, _detours(problem, route, customers).min(axis=1))


def _detours(problem: Problem, route: Sequence[int], customers: Ints) -> Ints:
    """A row for each customer, and a column for each leg of the route on which it could be served."""
    stops, distances = np.array([0, *route, 0]), problem.distances
    away = distances[customers[:, None], stops]
    towards = away if problem.symmetric else distances[stops, customers[:, None]]
    return towards[:, :-1] + away[:, 1:] - distances[stops[:-1], stops[1:]]
