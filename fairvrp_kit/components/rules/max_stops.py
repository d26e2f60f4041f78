"""A limit on the size of a route."""

from collections.abc import Sequence

from fairvrp_kit.kit import register
from fairvrp_kit.valid import whole


@register("rules", "max_stops")
class MaxStopsRule:
    """No route serves more than `stops` customers."""

    def __init__(self, stops: int) -> None:
        self._stops = whole("stops", stops)

    def allows(self, customers: Sequence[int]) -> bool:
        return len(customers) <= self._stops
