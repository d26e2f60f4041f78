from collections.abc import Sequence

from fairvrp_kit.kit import Rule, register


@register("rules", "same_vehicle")
class SameVehicle(Rule):
    """One vehicle serves all of these customers."""

    def __init__(self, group: Sequence[int]) -> None:
        self._group = frozenset(group)

    def allows(self, customers: Sequence[int]) -> bool:
        return self._group.isdisjoint(customers) or self._group.issubset(customers)
