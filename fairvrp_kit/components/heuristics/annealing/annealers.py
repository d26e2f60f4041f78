"""Annealers that work side by side. They aim to beat the same best plan, and pool the routes that they have seen."""

import threading

from fairvrp_kit.components.heuristics.annealing.annealer import Annealer
from fairvrp_kit.kit import Plan, Search, Shared, Window

ANNEALERS = Shared["Annealers"]("the state of ruin and recreate")


class Annealers:
    def __init__(self, search: Search) -> None:
        self._search, self._turn = search, threading.Lock()
        self.members = [Annealer(search, 0, self._turn)]
        self.moves = 0
        self.cycles = 0

    @classmethod
    def of(cls, search: Search) -> "Annealers":
        return search.shared(ANNEALERS) or search.share(ANNEALERS, cls(search))

    def cool(self, plan: Plan, moves: float, seconds: float, hot: float, cold: float, threads: int = 1) -> int:
        """Returns the number of moves on the first thread."""
        self.members += [Annealer(self._search, number, self._turn) for number in range(len(self.members), threads)]
        return self._search.map(lambda each: each.cool(plan, moves, seconds, hot, cold), self.members[:threads])[0]

    def routes_seen(self, window: Window, most: int) -> list[tuple[int, ...]]:
        share = most // len(self.members)
        return list(dict.fromkeys(route for each in self.members for route in each.routes_seen(window)[:share]))
