"""A part of the search space, and what is known about it."""

from __future__ import annotations

import math
from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from fairvrp_kit.arrays import Bools, Floats, Ints, Masks
from fairvrp_kit.errors import InputError
from fairvrp_kit.kernels.masks import MASK_CUSTOMERS, holding, mask_array, words_of
from fairvrp_kit.kit.box import Box
from fairvrp_kit.kit.cuts import ArcCut, Cut, SetCut
from fairvrp_kit.kit.prices import DualBound, RouteCosts
from fairvrp_kit.kit.routes import Routes
from fairvrp_kit.problem.fairness import Number
from fairvrp_kit.problem.profile import Profile

if TYPE_CHECKING:
    from fairvrp_kit.kit.pool import Pool

# LP weights closer than this to a whole number count as whole.
INTEGRALITY = 1e-6


@dataclass(frozen=True, eq=False)
class Relaxation:
    """The solution of a node's LP: `routes` with positive `weights`, and the formulation's `variables`."""

    routes: Routes
    weights: Floats
    variables: Floats
    estimate: DualBound
    """What the last duals would prove if no route had a negative reduced cost."""
    proof: DualBound | None
    """The best bound that pricing has proved."""
    columns: Routes
    """The master's most promising columns, from which the children start."""
    cuts: tuple[Cut, ...]
    """The cuts that bind."""
    cut_duals: Floats = field(default_factory=lambda: np.empty(0))
    """One for each of them."""

    arc_cut = staticmethod(ArcCut.on)

    def set_cut(self, mask: int, hits: int, lower: float = -np.inf, upper: float = np.inf) -> SetCut:
        """The same as `SetCut(...)`."""
        if isinstance(mask, np.integer) and self.routes.problem.customers > MASK_CUSTOMERS:
            raise InputError(
                f"set_cut got a NumPy integer as its mask, which loses the customers past {MASK_CUSTOMERS}. "
                "Build the mask from Python integers, or use SetCut.on(customers, ...)."
            )
        return SetCut(int(mask), hits, lower, upper)

    @cached_property
    def flows(self) -> Floats:
        """For any two stops, the weight of the routes that drive from the one to the other."""
        return self.routes.flows(self.weights)

    @cached_property
    def pairs(self) -> Floats:
        """For any two customers, the weight of the routes that hold both."""
        inside = self.routes.members.astype(np.float64)
        return inside.T @ (inside * self.weights[:, None])

    @property
    def integral(self) -> bool:
        return bool(np.all(self.weights > 1 - INTEGRALITY))


class Evaluation(NamedTuple):
    """What the LP of a child would show. Both figures are infinite if it would close the child."""

    value: float
    """Of the LP. In the window search it is a distance."""
    bound: Number
    """On the objective."""


@dataclass(frozen=True, eq=False)
class Node:
    """The plans that obey these restrictions. None of them has an objective below `bound`.

    Make a child with `dataclasses.replace`.
    """

    box: Box
    bound: Number = -math.inf
    banned_arcs: Bools | None = None
    """A stop-by-stop matrix."""
    together: tuple[tuple[int, int], ...] = ()
    """Pairs of customers who share a route."""
    apart: tuple[tuple[int, int], ...] = ()
    """Pairs who do not."""
    pool: Pool | None = None
    """Where given, it holds every route of every plan that is still wanted."""
    relaxation: Relaxation | None = None
    """The parent's, until the node's own is solved."""
    relaxed_for: Hashable = None
    """The `restrictions` under which that relaxation was solved."""
    padded: bool = False
    """Whether the `bound` tree works on it. Its LP may then use routes below the window, and knows no rules."""
    barred: frozenset[tuple[int, int]] = frozenset()
    """In real rounds, pairs of a type of vehicle and a customer whom it may not serve."""
    least_distance: int = 0
    """Proved: none of its plans is shorter. That tells how far their mean workload is from the box's ends."""
    profile: Profile | None = None
    """Further limits on its workloads. Its LP then minimises the measure's `route_costs`, and not the distance."""
    id: int = 0
    """Its number in its search, which is 0 for the root. The tree sets this and the next two on each child."""
    parent: int | None = None
    """The `id` of the node that it was split from."""
    depth: int = 0

    @property
    def restrictions(self) -> Hashable:
        """Equal for nodes that allow the same routes."""
        arcs = None if self.banned_arcs is None else self.banned_arcs.tobytes()
        return self.box.window, arcs, self.together, self.apart, self.padded, self.barred, self.profile

    @property
    def only_boxed(self) -> bool:
        """Whether the box is the node's only restriction."""
        return self.banned_arcs is None and not self.together and not (self.apart or self.barred or self.profile)

    def groups(self, customers: int) -> Ints:
        """A number for each stop, equal for those that must share a route."""
        groups = np.arange(customers + 1)
        for one, other in self.together:
            groups[groups == groups[other]] = groups[one]
        return groups

    def undecided_pairs(self, customers: int) -> Bools:
        """A stop-by-stop matrix of the customers who may share a route, and need not."""
        groups = self.groups(customers)
        separated = np.eye(len(groups), dtype=bool)
        for one, other in self.apart:
            separated[groups[one], groups[other]] = separated[groups[other], groups[one]] = True
        undecided = ~separated[np.ix_(groups, groups)]
        undecided[0, :] = undecided[:, 0] = False
        return undecided

    def allows(self, routes: Routes) -> Bools:
        """Which of the routes a plan of this node may use. It looks at neither their loads nor the node's `pool`."""
        low, high = self.box.window
        if self.padded:
            allowed = (routes.workloads <= high) & (routes.lengths < routes.problem.impassable)
        else:
            allowed = (routes.workloads >= low) & (routes.workloads <= high) & routes.usable
        if self.banned_arcs is not None:
            allowed &= ~self.banned_arcs.ravel()[routes.arcs].any(axis=1)
        if self.together or self.apart or self.barred:
            allowed &= self.keeps_branches(routes.words, routes.types)
        return allowed

    def unpadded(self, columns: Routes) -> Node:
        """The same plans, as a node of the main tree that starts from these sets.

        Each cut gives way to its form on sets and keeps its dual. That lowers no set's reduced cost.
        """
        assert self.relaxation is not None
        problem, (value, least, prices) = columns.problem, self.relaxation.estimate
        duals: dict[SetCut, float] = {}
        for cut, dual in zip(self.relaxation.cuts, self.relaxation.cut_duals, strict=True):
            if on_sets := cut.on_sets(problem):
                duals[on_sets] = duals.get(on_sets, 0.0) + dual
            else:
                value -= dual * (cut.lower if dual > 0 else cut.upper)
        prices = prices._replace(
            costs=RouteCosts.by_length(problem.customers),
            arcs=np.zeros_like(prices.arcs),
            set_masks=mask_array((cut.mask for cut in duals), problem.customers),
            set_hits=np.array([cut.hits for cut in duals], dtype=np.int64),
            set_prizes=np.array(list(duals.values())),
            memory_cuts=None,
        )
        estimate, unused = DualBound(value, least, prices), np.zeros(len(columns))
        seed = Relaxation(columns, unused, np.empty(0), estimate, None, columns, tuple(duals), prices.set_prizes)
        return replace(self, padded=False, relaxation=seed, relaxed_for=None)

    def keeps_branches(self, words: Ints, types: Ints | None) -> Bools:
        kept = self.keeps_pairs(words)
        for vehicle_type, customer in self.barred:
            kept &= ~(holding(words, customer) & (types == vehicle_type))
        return kept

    def keeps_pairs(self, masks: Masks) -> Bools:
        words = masks if masks.ndim == 2 else words_of(masks, max(map(max, (*self.together, *self.apart, (1, 1)))))
        kept = np.ones(words.shape[1], dtype=bool)
        for one, other in self.together:
            kept &= holding(words, one) == holding(words, other)
        for one, other in self.apart:
            kept &= ~(holding(words, one) & holding(words, other))
        return kept
