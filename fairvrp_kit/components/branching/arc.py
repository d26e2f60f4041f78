"""Branching on whether an arc is driven."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fairvrp_kit.kit import INTEGRALITY, Bools, Need, Node, Relaxation, Search, register
from fairvrp_kit.valid import number


@register("branching", "detour")
class DetourBranching:
    """Splits on a fractional arc of the routes that owe the most length to detours."""

    needs = frozenset({Need.BANNED_ARCS})

    def __init__(self, min_weight: float) -> None:
        self._min_weight = number("min_weight", min_weight)

    def branch(self, search: Search, node: Node, relaxation: Relaxation) -> Sequence[Node] | None:
        if search.problem.detours != "never":
            return None
        routes, weights, flows = relaxation.routes, relaxation.weights, relaxation.flows
        shortest = [search.tours.shortest(list(dict.fromkeys(route))).length for route in routes.sequences()]
        detours = np.maximum(routes.lengths - shortest, 0)
        if weights[detours > 0].sum() < self._min_weight:
            return None
        doubt = np.minimum(flows, 1 - flows)
        mean_detour = routes.flows(weights * detours) / np.maximum(flows, INTEGRALITY)
        scores = doubt * mean_detour * (doubt > INTEGRALITY) * _undecided(_open_arcs(search, node))
        return _children(search, node, *divmod(int(scores.argmax()), len(flows))) if scores.any() else None


@register("branching", "last_customer")
class LastCustomerBranching:
    """Splits on whether a customer is the last of a route, taking the most fractional."""

    needs = frozenset({Need.BANNED_ARCS})

    def branch(self, search: Search, node: Node, relaxation: Relaxation) -> Sequence[Node] | None:
        flows = relaxation.flows[:, 0]
        doubt = np.minimum(flows, 1 - flows)
        customer = int(doubt.argmax())
        if doubt[customer] <= INTEGRALITY or not _undecided(_open_arcs(search, node))[customer, 0]:
            return None
        return _children(search, node, customer, 0)


@register("branching", "arc")
class ArcBranching:
    """Splits on the most fractional arc. It can split any node, so a search that ends with it is complete."""

    needs = frozenset({Need.BANNED_ARCS})

    def branch(self, search: Search, node: Node, relaxation: Relaxation) -> Sequence[Node]:
        open_arcs, flows = _open_arcs(search, node), relaxation.flows
        undecided = _undecided(open_arcs)
        if not undecided.any():
            search.offer(_follow(open_arcs, first) for first in np.flatnonzero(open_arcs[0]).tolist())
            return []
        # An integral solution that did not close the node, such as one with a detour, is split on its arcs.
        doubt = np.abs(np.minimum(flows, 1 - flows)) + (flows > 0)
        tail, head = divmod(int(np.where(undecided, doubt, -1).argmax()), len(flows))
        return _children(search, node, tail, head)


def _open_arcs(search: Search, node: Node) -> Bools:
    arcs = ~np.eye(search.problem.customers + 1, dtype=bool)
    return arcs if node.banned_arcs is None else arcs & ~node.banned_arcs


def _undecided(open_arcs: Bools) -> Bools:
    """The open arcs that have a rival at one of their customers."""
    many_out, many_in = open_arcs.sum(axis=1) > 1, open_arcs.sum(axis=0) > 1
    many_out[0] = many_in[0] = False
    return open_arcs & (many_out[:, None] | many_in)


def _children(search: Search, node: Node, tail: int, head: int) -> list[Node]:
    without = ~_open_arcs(search, node)
    without[0, 0] = False  # the arc that fills the rows of `Routes`
    through = without.copy()
    if tail:
        through[tail, :] = True
    if head:
        through[:, head] = True
    without[tail, head], through[tail, head] = True, False
    return [replace(node, banned_arcs=without), replace(node, banned_arcs=through)]


def _follow(open_arcs: Bools, first: int) -> list[int]:
    route = [first]
    while following := int(open_arcs[route[-1]].argmax()):
        route.append(following)
    return route
