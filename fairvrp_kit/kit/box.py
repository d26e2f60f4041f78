"""Limits on the shortest and the longest workload of a plan."""

from typing import NamedTuple, Self

from fairvrp_kit.problem.problem import Limits, Problem


class Window(NamedTuple):
    """The workloads that a single route may have."""

    low: int
    high: int

    def holds(self, other: Self) -> bool:
        return self.low <= other.low and other.high <= self.high


class Box(NamedTuple):
    """The plans whose smallest workload lies in the first pair of limits, and whose largest in the second."""

    shortest_min: int
    shortest_max: int
    longest_min: int
    longest_max: int

    @classmethod
    def around(cls, problem: Problem) -> Self:
        """A box that holds every plan."""
        most = problem.total_workloads(0, problem.max_distance)[1]
        return cls(0, most, problem.farthest_trip, most)

    @property
    def window(self) -> Window:
        return Window(self.shortest_min, self.longest_max)

    @property
    def sides(self) -> tuple[int, int]:
        return self.shortest_max - self.shortest_min, self.longest_max - self.longest_min

    @property
    def least_range(self) -> int:
        return max(0, self.longest_min - self.shortest_max)

    def tightened(self, vehicles: int, total: Window, limits: Limits) -> Self | None:
        """Drop what no plan can reach whose workloads sum to a value in `total` and that keeps the limits."""
        shortest_min, shortest_max, longest_min, longest_max = self
        others, max_range, longest_max = vehicles - 1, limits.range, min(longest_max, limits.workload)
        # The mean lies between the two ends, and the other routes lie between them too.
        shortest_max = min(shortest_max, longest_max, total.high // vehicles)
        longest_min = max(longest_min, shortest_min, -(-total.low // vehicles))
        if others:
            shortest_max = min(shortest_max, (total.high - longest_min) // others)
            longest_min = max(longest_min, -((shortest_max - total.low) // others))
        shortest_min = max(shortest_min, longest_min - max_range)
        longest_max = min(longest_max, shortest_max + max_range, total.high - others * shortest_min)
        shortest_min = max(shortest_min, total.low - others * longest_max)
        if shortest_min > shortest_max or longest_min > longest_max or max_range < 0:
            return None
        return type(self)(shortest_min, shortest_max, longest_min, longest_max)
