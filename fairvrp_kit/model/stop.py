"""One stop, in the user's units."""

# ruff: noqa: RUF009  (the columns are descriptors)

from dataclasses import KW_ONLY, dataclass

from fairvrp_kit.model.columns import (
    Amount,
    Coordinate,
    NamedAmounts,
    Priority,
    ServiceWindows,
    Text,
    TimeOfDay,
    TimeSpan,
    Words,
)

RELOAD, PICKUP, DELIVERY = "reload", "pickup", "delivery"  # as a `type`


@dataclass(frozen=True)
class Stop:
    """A row of a table of stops: a customer or a depot. A list of them stands wherever such a table does.

    The fields are the table's columns, and all may be left out. A time is a number, text such as "8:30" or
    "20 min", or one of `datetime`'s.

    Attributes:
        type: "depot" or "reload", such as a tip. In a pair with no load, "pickup" marks the stop that comes first.
        setup: Spent before the service, unless the vehicle is at this place already.
        release: The trip that serves it leaves no sooner.
        pair: Two stops with the same value are one load, from the one with the `pickup` to the one with that `demand`.
        window: Several windows, as "8:00-10:00; 14:00-16:00" or as a list of pairs.
        vehicle: The name of the vehicle that must serve it.
        priority: A whole number, of which a higher counts more, or "must". It binds only with `unserved="allow"`.
        further_demands: `{"volume": 2}` is the column `demand volume`.
        further_pickups: Likewise for `pickup volume`.

    Raises:
        InputError: For a value of the wrong kind.
    """

    name: Text = Text("")
    _: KW_ONLY
    id: Text = Text("")
    type: Text = Text("")
    x: Coordinate = Coordinate(None)
    y: Coordinate = Coordinate(None)
    lat: Coordinate = Coordinate(None)
    lon: Coordinate = Coordinate(None)
    demand: Amount = Amount(0.0)
    pickup: Amount = Amount(0.0)
    further_demands: NamedAmounts = NamedAmounts("demand")
    further_pickups: NamedAmounts = NamedAmounts("pickup")
    service: TimeSpan = TimeSpan(0.0)
    setup: TimeSpan = TimeSpan(0.0)
    release: TimeOfDay = TimeOfDay(None)
    earliest: TimeOfDay = TimeOfDay(None)
    latest: TimeOfDay = TimeOfDay(None)
    window: ServiceWindows = ServiceWindows(())
    skills: Words = Words(frozenset())
    vehicle: Text = Text("")
    pair: Text = Text("")
    priority: Priority = Priority(0)
