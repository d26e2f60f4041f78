"""The ways of a fleet as the kernels take them."""

from collections.abc import Iterator, Sequence
from itertools import zip_longest
from typing import NamedTuple

import numpy as np

from fairvrp_kit.arrays import UNLIMITED, Ints, Records
from fairvrp_kit.kernels.resources.breaks import REST, WHENEVER
from fairvrp_kit.kernels.resources.route import DIRECT, WAY
from fairvrp_kit.problem.rounds import Rounds
from fairvrp_kit.problem.vehicle_type import VehicleType
from fairvrp_kit.problem.ways import Hop, Pause, Way, latest_starts, stretch_of, ways_of


class Rest(NamedTuple):
    length: int = 0
    opens: int = 0
    closes: int = UNLIMITED
    follows: int = WHENEVER
    counts: int = 0
    reserves: tuple[int, ...] = ()  # by dimension


class WayTables:
    """Types that have the same ways share their rows."""

    def __init__(self, rounds: Rounds) -> None:
        self._reloading_is_travel = rounds.travel_is_time
        self._rests = {Rest(): 0}
        self._first_ways: dict[tuple[tuple[int, ...], ...], int] = {}
        self._count = 0
        self.of_types = list(map(self._add, rounds.types))

    @property
    def ways(self) -> Records:
        return np.array([row for rows in self._first_ways for row in rows], WAY)

    @property
    def rests(self) -> Records:
        return np.array([rest[:-1] for rest in self._rests], REST)

    def reserves(self, dimensions: int) -> Ints:
        """Empty where no rest needs any."""
        rows = np.array([rest.reserves + (0,) * (dimensions - len(rest.reserves)) for rest in self._rests])
        return rows if rows.any() else rows[:0]

    def _add(self, kind: VehicleType) -> dict[str, int]:
        """Returns the fields of its vehicle."""
        ways, stretch = ways_of(kind), stretch_of(kind)
        rows = tuple(self._row(kind, way) for way in ways)
        if rows not in self._first_ways:
            self._first_ways[rows], self._count = self._count, self._count + len(rows)
        return {
            "first_way": self._first_ways[rows],
            "ways": len(ways),
            "direct_ways": sum(way.reload is None for way in ways),
            "reloads": len(kind.reloads),
            "knows_trips": not kind.reloads,
            "rests": bool(kind.fixed_breaks) or (kind.has_break and min(kind.break_latest, stretch) < UNLIMITED),
            "break_after": stretch,
            "fixed_breaks": len(kind.fixed_breaks),
            "longest_work": kind.longest_work,
        }

    def _row(self, kind: VehicleType, way: Way) -> tuple[int, ...]:
        rests = [self._rests.setdefault(rest, len(self._rests)) for hop in way.hops for rest in _rests(kind, hop)]
        if way.reload is None:
            return DIRECT, 0, 0, 0, 0, rests[0], 0, 0, rests[1]
        return *way.reload, way.reload.length * self._reloading_is_travel, *rests


def _rests(kind: VehicleType, hop: Hop) -> Iterator[Rest]:
    """One before the drive and one after it.

    Breaks on the way can begin once the drive does, and the driver drives whenever they cannot. So they are a deadline
    before the drive, and all their time after it.
    """
    if not (run := hop.on_the_way):
        yield from map(_own_rest, (hop.before, hop.after))
        return
    length = sum(pause.length for pause in run)
    max_loads = map(min, zip_longest(kind.capacities, *(pause.max_loads for pause in run), fillvalue=UNLIMITED))
    reserves = tuple(capacity - most for capacity, most in zip(kind.capacities, max_loads, strict=True))
    yield Rest(closes=latest_starts(run)[0], follows=run[0].number or 0)
    yield Rest(length, opens=run[-1].opens + run[-1].length - length, counts=len(run), reserves=reserves)


def _own_rest(pause: Pause | None) -> Rest:
    if pause is None:
        return Rest()
    rest = Rest(pause.length, pause.opens, pause.closes)
    return rest if pause.number is None else rest._replace(follows=pause.number, counts=1)


def of_one_route(ways: Records, places: Sequence[int]) -> tuple[Records, list[int]]:
    """With the places of their reloads numbered after those of the route. Also returns all these places."""
    own, reloading = ways.copy(), ways["via"] != DIRECT
    if not reloading.any():
        return own, list(places)
    depots, numbers = np.unique(ways["via"][reloading], return_inverse=True)
    own["via"][reloading] = len(places) + numbers
    return own, [*places, *depots.tolist()]
