"""What no route can beat: the least way to each stop and back, and the most stops that there is time for."""

from typing import Literal
from weakref import WeakKeyDictionary

import numpy as np

from fairvrp_kit.arrays import UNLIMITED, Ints
from fairvrp_kit.model.legs import shortest_paths
from fairvrp_kit.problem.rounds import Rounds
from fairvrp_kit.problem.vehicle_type import VehicleType

# By table, start and end, which many types of a large fleet have in common.
_KNOWN = WeakKeyDictionary[Rounds, dict[tuple[str, int, int], tuple[Ints, Ints]]]()


def by_nearest_depot(rounds: Rounds) -> Ints:
    """Travel by stop, in which the depot stands for the nearest start or end. No route is shorter than it shows."""
    travel, stops = rounds.travel, rounds.stops
    if len(travel) == stops:
        return travel
    table = travel[:stops, :stops].copy()
    table[0, 1:] = travel[list({kind.start for kind in rounds.types}), 1:stops].min(axis=0)
    table[1:, 0] = travel[1:stops, list({kind.end for kind in rounds.types})].min(axis=1)
    return table


def seen_by(rounds: Rounds, kind: VehicleType, table: Ints) -> Ints:
    """The table by stop, in which row 0 leaves the type's start and column 0 reaches its end."""
    stops = rounds.stops
    seen = table[:stops, :stops].copy()
    seen[0, 1:], seen[1:, 0] = table[kind.start, 1:stops], table[1:stops, kind.end]
    return seen


def there_and_back(
    rounds: Rounds, kind: VehicleType, table: Literal["times", "driving", "distances"]
) -> tuple[Ints, Ints]:
    """By that table, the least way to each stop, and from it to the end, through any customers."""
    known, key = _KNOWN.setdefault(rounds, {}), (table, kind.start, kind.end)
    if key not in known:
        seen = seen_by(rounds, kind, getattr(rounds, table))
        known[key] = shortest_paths(seen), shortest_paths(seen.T)
    return known[key]


def first_starts(rounds: Rounds, kind: VehicleType) -> Ints:
    """By stop, the earliest that the type can begin its service."""
    there, _ = there_and_back(rounds, kind, "times")
    return np.maximum(kind.opens + there, rounds.earliest[: rounds.stops])


def most_stops(rounds: Rounds, kind: VehicleType) -> int:
    """By its `max_stops`, and by the time that each takes at least."""
    if kind.longest_work >= UNLIMITED // 2:
        return kind.max_stops
    times = np.cumsum(np.sort(rounds.least_times[1:]))
    return min(int(np.searchsorted(times, kind.longest_work, side="right")), kind.max_stops)
