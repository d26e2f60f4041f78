"""A vehicle's limits, in whole numbers."""

from typing import NamedTuple

from fairvrp_kit.arrays import UNLIMITED


class Reload(NamedTuple):
    place: int
    opens: int
    closes: int  # for its start
    length: int


class WholeBreak(NamedTuple):
    """A `FixedBreak` in whole numbers."""

    length: int
    windows: tuple[tuple[int, int], ...]
    max_loads: tuple[int, ...]


class VehicleType(NamedTuple):
    """Vehicles that differ only in name. A route's workload on one is `carried` + `rate` * its own work."""

    start: int
    end: int
    capacities: tuple[int, ...]
    """On one trip."""
    opens: int
    """When it may leave."""
    last_departure: int
    closes: int
    """When it must be at its end."""
    max_duration: int
    """Of driving, setup, service and reloading."""
    carried: int
    rate: int
    barred: frozenset[int]
    """The customers whose skills it lacks, or who are tied to another vehicle."""
    max_stops: int = UNLIMITED
    """The most customers on its route."""
    max_shift: int = UNLIMITED
    """From leaving to finishing."""
    break_length: int = 0
    break_earliest: int = 0
    break_latest: int = UNLIMITED
    """When one break starts, unless the day finishes by then or begins after a break could have ended."""
    regulars: frozenset[int] = frozenset()
    """Its customers in the baseline, where `max_moves` limits how many go elsewhere. The type then has one vehicle."""
    break_after: int = UNLIMITED
    """The most work between leaving, each break and finishing."""
    fixed_breaks: tuple[WholeBreak, ...] = ()
    """VROOM's rule, in place of the other: each is taken on any day, in order, anywhere on the way."""
    max_distance: int = UNLIMITED
    max_driving: int = UNLIMITED
    """Without the service."""
    max_trips: int = 1
    reloads: tuple[Reload, ...] = ()
    """Where it may be between two trips."""
    profile: int = 0
    """Its index into `Rounds.profiles`."""

    @property
    def hauls(self) -> tuple[int, ...]:
        """Its capacities on all trips together."""
        return tuple(min(self.max_trips * capacity, UNLIMITED) for capacity in self.capacities)

    @property
    def has_break(self) -> bool:
        return bool(self.fixed_breaks) or self.break_length > 0

    @property
    def longest_work(self) -> int:
        return min(self.max_duration, self.max_shift, self.closes - self.opens)

    @property
    def without_share(self) -> "VehicleType":
        return self._replace(carried=0, rate=1)
