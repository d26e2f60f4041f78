"""The paper's restricted master heuristic."""

from contextlib import suppress

import numpy as np

from fairvrp_kit.components.sets.cover import cover
from fairvrp_kit.problem.settings import number, whole
from fairvrp_kit.engine.clock import Stopped
from fairvrp_kit.engine.node import Node
from fairvrp_kit.engine.registry import register
from fairvrp_kit.engine.routes import Routes
from fairvrp_kit.engine.search import Search
from fairvrp_kit.kernels.sets import SetPool


@register("heuristics", "restricted_master")
class RestrictedMaster:
    """Finds the best plan among the routes that the master has held, each put in its shortest order."""

    def __init__(self, every_nodes: int, seconds: float, work_limit: int) -> None:
        self._every_nodes = whole("every_nodes", every_nodes)
        self._seconds = number("seconds", seconds)
        self._work_limit = whole("work_limit", work_limit)
        self._sets: dict[int, tuple[int, int]] = {}  # the length and workload of each mask

    def improve(self, search: Search, node: Node | None) -> None:
        if node is None or node.relaxation is None:
            return
        self._remember(search, node.relaxation.columns)
        if (search.nodes - 1) % self._every_nodes or not self._sets:
            return
        masks = np.fromiter(self._sets, np.int64)
        lengths, workloads = np.array(list(self._sets.values())).T
        low, high = node.box.window
        inside = (workloads >= low) & (workloads <= high)
        pool = SetPool(masks[inside], lengths[inside], workloads[inside])
        with suppress(Stopped), search.clock.within(self._seconds):
            cover(search, pool, np.zeros(len(pool.masks)), np.inf, self._work_limit)

    def _remember(self, search: Search, routes: Routes) -> None:
        problem = search.problem
        new = routes[np.array([mask not in self._sets for mask in routes.masks.tolist()], dtype=bool)]
        for mask, route in zip(new.masks.tolist(), new.sequences(), strict=True):
            search.clock.check()
            tour = search.tours.shortest(list(dict.fromkeys(route)))
            self._sets[mask] = tour.length, problem.workload.of(tour.order, tour.length)
