"""One vehicle of a fleet, in the user's units."""

# ruff: noqa: RUF009  (the columns are descriptors)

import math
from dataclasses import KW_ONLY, dataclass, replace

from fairvrp_kit.model.columns import (
    Amount,
    Coordinate,
    Count,
    Flag,
    Length,
    NamedAmounts,
    Text,
    TimeOfDay,
    TimeSpan,
    Trips,
    Words,
    columns_of,
)

OPEN_END = "none"
ANYWHERE = "anywhere"  # the start of a request's vehicle that has none, from which every leg is 0
HOW_TO_GIVE_A_BREAK = (
    "Give its length under break. If it has hours, give when it may start under break earliest and break latest, "
    "such as 30 min, 12:00 and 13:30."
)


@dataclass(frozen=True)
class Vehicle:
    """A row of a fleet. A list of them stands wherever such a table does.

    The fields are the table's columns, and all may be left out. Times are written as for a `Stop`.

    Attributes:
        optional: It stays at home unless it is needed.
        start: The name or id of a stop. By default, the depot.
        end: By default, the start. "none" is an open route.
        break_: The column `break`, a word that Python keeps for itself. One is due after `break_after` of work,
            by default six hours and never with `math.inf`. One starts between `break_earliest` and `break_latest`
            if those are given.
        max_distance: Such as "150 km". A bare number has the unit of the distances.
        max_trips: A number, or "any". By default 1, or any where there are stops of the type `reload`.
        reload: The time between two trips, at those stops or else at its start.
        further_capacities: `{"volume": 8}` is the column `capacity volume`.
        aliases: Other names by which a stop may be tied to it, such as its driver's.

    Raises:
        InputError: For a value of the wrong kind.
    """

    # A field that is added here is read from a table's column of that name, by its kind.
    name: Text = Text("")
    _: KW_ONLY
    count: Count = Count(1)
    available: Flag = Flag(True)
    optional: Flag = Flag(False)
    capacity: Amount = Amount(math.inf)
    further_capacities: NamedAmounts = NamedAmounts("capacity")
    start: Text = Text("")
    end: Text = Text("")
    start_lat: Coordinate = Coordinate(None)
    start_lon: Coordinate = Coordinate(None)
    end_lat: Coordinate = Coordinate(None)
    end_lon: Coordinate = Coordinate(None)
    earliest: TimeOfDay = TimeOfDay(None)
    latest: TimeOfDay = TimeOfDay(None)
    max_duration: TimeSpan = TimeSpan(math.inf)
    max_shift: TimeSpan = TimeSpan(math.inf)
    max_distance: Length = Length(math.inf)
    max_driving: TimeSpan = TimeSpan(math.inf)
    break_: TimeSpan = TimeSpan(0.0)
    break_earliest: TimeOfDay = TimeOfDay(None)
    break_latest: TimeOfDay = TimeOfDay(None)
    break_after: TimeSpan = TimeSpan(0.0)
    max_stops: Count = Count(None)
    max_trips: Trips = Trips(None)
    reload: TimeSpan = TimeSpan(0.0)
    share: Amount = Amount(1.0)
    carried: TimeSpan = TimeSpan(0.0)
    skills: Words = Words(frozenset())
    aliases: Words = Words(frozenset())

    def with_defaults(self, usual: "Vehicle") -> "Vehicle":
        """With the other's fields where it has none of its own."""
        columns = columns_of(Vehicle)
        return replace(
            self, **{name: value for name, value in vars(usual).items() if getattr(self, name) == columns[name].default}
        )

    def answers_to(self, name: str) -> bool:
        return any(name.casefold() == own.casefold() for own in (self.name, *self.aliases))
