"""A part of the search space, and what is known about it."""

from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fairvrp_kit.engine.box import Box
from fairvrp_kit.engine.cuts import ArcCut, Cut, SetCut
from fairvrp_kit.engine.prices import DualBound
from fairvrp_kit.engine.routes import Routes, mask_of, members
from fairvrp_kit.kernels.sets.pool import SetPool
from fairvrp_kit.problem.arrays import Bools, Floats, Ints

# LP weights closer than this to a whole number count as whole.
INTEGRALITY = 1e-6


@dataclass(frozen=True, eq=False)
class Relaxation:
    """The solution of a node's LP: `routes` with positive `weights`, and the formulation's `variables`."""

    routes: Routes
    weights: Floats
    variables: Floats
    estimate: DualBound  # what the last duals would prove if no route had a negative reduced cost
    proof: DualBound | None  # the best bound that pricing has proved
    columns: Routes  # the master's most promising columns, from which the children start
    cuts: tuple[Cut, ...]  # the cuts that bind

    # For separators from other packages, which cannot import private names.
    set_cut = staticmethod(SetCut)
    arc_cut = staticmethod(ArcCut.on)

    @cached_property
    def flows(self) -> Floats:
        return self.routes.flows(self.weights)

    @cached_property
    def pairs(self) -> Floats:
        """For any two customers, the weight of the routes that hold both."""
        inside = members(self.routes.masks, self.routes.problem.customers).astype(np.float64)
        return inside.T @ (inside * self.weights[:, None])

    @property
    def integral(self) -> bool:
        return bool(np.all(self.weights > 1 - INTEGRALITY))


@dataclass(frozen=True, eq=False)
class Node:
    """The plans that obey these restrictions. None of them has an objective below `bound`.

    Make a child with `dataclasses.replace`.
    """

    box: Box
    bound: int = 0
    banned_arcs: Bools | None = None
    together: tuple[tuple[int, int], ...] = ()
    apart: tuple[tuple[int, int], ...] = ()
    pool: SetPool | None = None  # where given, it holds every route of every plan that is still wanted
    relaxation: Relaxation | None = None  # the parent's, until the node's own is solved
    relaxed_for: Hashable = None  # the `restrictions` under which that relaxation was solved

    @property
    def restrictions(self) -> Hashable:
        """Equal for nodes that allow the same routes."""
        arcs = None if self.banned_arcs is None else self.banned_arcs.tobytes()
        return self.box.window, arcs, self.together, self.apart

    @property
    def only_boxed(self) -> bool:
        return self.banned_arcs is None and not self.together and not self.apart

    def groups(self, customers: int) -> Ints:
        """A number for each stop, equal for those that must share a route."""
        groups = np.arange(customers + 1)
        for one, other in self.together:
            groups[groups == groups[other]] = groups[one]
        return groups

    def allows(self, routes: Routes) -> Bools:
        low, high = self.box.window
        allowed = (routes.workloads >= low) & (routes.workloads <= high)
        if self.banned_arcs is not None:
            allowed &= ~self.banned_arcs.ravel()[routes.arcs].any(axis=1)
        if self.together or self.apart:
            allowed &= self.keeps_pairs(routes.masks)
        return allowed

    def keeps_pairs(self, masks: Ints) -> Bools:
        kept = np.ones(len(masks), dtype=bool)
        for pairs, wrong_count in ((self.together, 1), (self.apart, 2)):
            for pair in pairs:
                kept &= np.bitwise_count(masks & mask_of(pair)) != wrong_count
        return kept
