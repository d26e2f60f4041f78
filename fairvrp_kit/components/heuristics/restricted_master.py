"""The paper's restricted master heuristic."""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from fairvrp_kit.kernels.masks import MASK_CUSTOMERS
from fairvrp_kit.kit import Node, Pool, Relaxation, Search, Stopped, register
from fairvrp_kit.valid import number, whole

WINDOW_STEP = 0.005  # of the window's upper end: the least by which the margin grows


@register("heuristics", "restricted_master")
class RestrictedMaster:
    """Finds the best plan among the routes that the master has held, in and around the node's window."""

    max_customers = MASK_CUSTOMERS

    def __init__(self, every_nodes: int, seconds: float, work_limit: int) -> None:
        self._every_nodes = whole("every_nodes", every_nodes)
        self._seconds = number("seconds", seconds)
        self._work_limit = whole("work_limit", work_limit)
        self._orders: dict[int, Sequence[int]] = {}  # by mask
        self._sizes: dict[int, tuple[int, int]] = {}  # the length and the workload, by mask
        # The nodes of least bound have windows too narrow to hold any plan, so the search looks around them.
        self._margin = 0.0

    def improve(self, search: Search, node: Node | None) -> None:
        if node is None or node.relaxation is None:
            return
        self._remember(search, node.relaxation)
        if (search.nodes - 1) % self._every_nodes or not self._sizes:
            return
        pool = Pool(np.fromiter(self._sizes, np.int64)[None], *np.array(list(self._sizes.values())).T)
        low, high = node.box.window
        pool = pool[(pool.workloads >= low - self._margin) & (pool.workloads <= high + self._margin)]
        with suppress(Stopped), search.clock.within(self._seconds):
            if pool[pool.usable(search)].cover(search, self._work_limit, orders=self._orders):
                self._margin = min(2 * self._margin + WINDOW_STEP * high, float(search.cutoff - node.bound))
            else:
                self._margin /= 2

    def _remember(self, search: Search, relaxation: Relaxation) -> None:
        """Each set has its shortest order. Where detours are allowed, it has the order that an LP last used."""
        columns = relaxation.columns
        new = columns[np.array([mask not in self._sizes for mask in columns.masks.tolist()], dtype=bool)]
        if search.problem.detours != "never":
            new += relaxation.routes
        for mask, route in zip(new.masks.tolist(), new.sequences(), strict=True):
            search.clock.check()
            order = tuple(dict.fromkeys(route))
            if search.problem.detours == "never":
                order = search.tours.shortest(order).order
            length = search.problem.length(order)
            self._orders[mask], self._sizes[mask] = order, (length, search.problem.workload.of(order, length))
