"""One route as the checks see it."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple, Protocol

from fairvrp_kit.model.names import Names
from fairvrp_kit.model.units import Units
from fairvrp_kit.problem.rounds import Rounds, VehicleType


class Stops(NamedTuple):
    """A vehicle and its customers. Position 0 is its start, and the last position its end."""

    fleet: Rounds
    vehicle: VehicleType
    customers: Sequence[int]

    @property
    def places(self) -> list[int]:
        return [self.vehicle.start, *self.customers, self.vehicle.end]


class Check(Protocol):
    """One kind of limit. It is made from `Stops`, and can follow them in any order."""

    def start(self) -> Any:
        """What it needs to remember when the vehicle leaves, or None if no order can keep the limit."""

    def visit(self, state: Any, before: int, after: int) -> Any:
        """The same, one leg further. None if that breaks the limit."""

    def faults(self, units: Units, names: Names) -> Iterator[str]:
        """Those of the order as given."""
