"""Annealers of straight routes that work side by side. They aim to beat the same best plan."""

import threading

from fairvrp_kit.components.heuristics.annealing.driver import Cooling, cool
from fairvrp_kit.components.heuristics.annealing.straight_annealer import StraightAnnealer
from fairvrp_kit.kit import Plan, Search, Shared, Window

ANNEALERS = Shared["Annealers"]("the state of ruin and recreate")


class Annealers:
    def __init__(self, search: Search) -> None:
        self._search, self._lock = search, threading.Lock()
        self.members = [StraightAnnealer(search, 0, self._lock)]
        self.moves = 0
        self.cycles = 0

    @classmethod
    def of(cls, search: Search) -> "Annealers":
        return search.shared(ANNEALERS) or search.share(ANNEALERS, cls(search))

    def cycle(self, plan: Plan, cooling: Cooling, threads: int) -> int:
        """Returns the moves of one thread."""
        search = self._search
        self.members += [StraightAnnealer(search, number, self._lock) for number in range(len(self.members), threads)]
        members = self.members[:threads]
        search.map(lambda each: each.begin(plan), members)
        moves = cool(search, members, cooling)
        search.map(StraightAnnealer.offer_waiting_plan, members)
        return moves

    def routes_seen(self, window: Window, most: int) -> list[tuple[int, ...]]:
        share = most // len(self.members)
        return list(dict.fromkeys(route for each in self.members for route in each.routes_seen(window)[:share]))
