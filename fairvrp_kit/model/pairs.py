"""Which stops are the two ends of one load."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from math import isclose
from typing import NamedTuple

from fairvrp_kit.errors import InputError, listed
from fairvrp_kit.model.stop import DELIVERY, PICKUP, Stop


class Pair(NamedTuple):
    pickup: int
    dropoff: int


def pairs_among(stops: Sequence[Stop], label_of: Callable[[int], str]) -> list[Pair]:
    members: dict[str, list[int]] = defaultdict(list)
    for row, stop in enumerate(stops):
        if stop.pair:
            members[stop.pair].append(row)
    pairs = []
    for name, rows in members.items():
        subject = f"The pair {name[:40]!r} has {listed(map(label_of, rows))}"
        if len(rows) != 2:
            raise InputError(f"{subject}. Give it two stops: a pickup and its drop-off.")
        orders = [pair for pair in (Pair(*rows), Pair(*rows[::-1])) if _fits(stops[pair.pickup], stops[pair.dropoff])]
        if len(orders) != 1:
            raise InputError(
                f"{subject}, and it is not clear what goes from where to where. "
                "Give the first the type pickup and the load as its pickup, and the second that load as its demand."
            )
        pairs += orders
    return pairs


def _fits(first: Stop, second: Stop) -> bool:
    names = {*first.further_pickups, *second.further_demands}
    picked = first.pickup, *(first.further_pickups.get(name, 0) for name in names)
    dropped = second.demand, *(second.further_demands.get(name, 0) for name in names)
    is_marked = any(picked) or first.type == PICKUP or second.type == DELIVERY
    is_marked_otherwise = first.type == DELIVERY or second.type == PICKUP
    return is_marked and not is_marked_otherwise and all(map(isclose, picked, dropped))
