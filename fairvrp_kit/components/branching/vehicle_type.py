"""Branching on the type of vehicle that serves a customer."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fairvrp_kit.kit import INTEGRALITY, Node, Relaxation, Scope, Search, register
from fairvrp_kit.problem.features import ON_COLUMNS


@register("branching", "vehicle_type")
class VehicleTypeBranching:
    """Splits on whether a type of vehicle serves a customer. Names play no part, so equal vehicles cost nothing."""

    scope = Scope.ROUNDS
    handles = ON_COLUMNS

    def branch(self, search: Search, node: Node, relaxation: Relaxation) -> Sequence[Node] | None:
        problem, routes = search.problem, relaxation.routes
        allowed = problem.fleet.serves & (problem.fleet.counts > 0)[:, None]
        for pair in node.barred:
            allowed[pair] = False
        undecided = allowed & (allowed.sum(axis=0) > 1)
        undecided[:, 0] = False
        served = ((routes.types == np.arange(len(allowed))[:, None]) * relaxation.weights) @ routes.members
        doubt = np.where(undecided, np.abs(np.minimum(served, 1 - served)), -1)
        if doubt.max() < INTEGRALITY and node.undecided_pairs(problem.customers).any():
            return None
        if not undecided.any():
            _offer_the_one_plan(search, node, allowed.argmax(axis=0))
            return []
        kind, customer = divmod(int(doubt.argmax()), problem.customers + 1)
        others = {(other, customer) for other in np.flatnonzero(allowed[:, customer]).tolist() if other != kind}
        return [replace(node, barred=node.barred | barred) for barred in ({(kind, customer)}, others)]


def _offer_the_one_plan(search: Search, node: Node, type_of_customer: np.ndarray) -> None:
    groups, types = node.groups(search.problem.customers), search.problem.types
    routes = [np.flatnonzero(groups == group).tolist() for group in np.unique(groups[1:])]
    if len(routes) == len(types):
        routes.sort(key=lambda route: type_of_customer[route[0]])
        search.offer(routes[rank] for rank in np.argsort(np.argsort(types, kind="stable")))
