"""One route as the checks see it."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple, Protocol

from fairvrp_kit.model.names import Names
from fairvrp_kit.model.units import Units
from fairvrp_kit.problem.rounds import Rounds
from fairvrp_kit.problem.vehicle_type import Reload, VehicleType


class Leg(NamedTuple):
    """From one stop of a route to its next, as places."""

    tail: int
    head: int
    reload: Reload | None = None

    @property
    def drives(self) -> list[tuple[int, int]]:
        via = self.reload and self.reload.place
        return [(self.tail, self.head)] if via is None else [(self.tail, via), (via, self.head)]


class Stops(NamedTuple):
    """A vehicle and its customers."""

    fleet: Rounds
    vehicle: VehicleType
    customers: Sequence[int]

    @property
    def places(self) -> list[int]:
        return [self.vehicle.start, *self.customers, self.vehicle.end]

    @property
    def direct_legs(self) -> list[Leg]:
        return [Leg(*leg) for leg in pairwise(self.places)]


class Check(Protocol):
    """One kind of limit. It is made from `Stops`, and can follow them in any order."""

    def start(self) -> Any:
        """What it needs to remember when the vehicle leaves, or None if no order can keep the limit."""

    def visit(self, state: Any, leg: Leg) -> Iterable[Any]:
        """The same, one leg further: one for each way to keep the limit."""

    def is_no_worse(self, state: Any, other: Any) -> bool:
        """After the same customers."""

    def faults(self, legs: Sequence[Leg], units: Units, names: Names) -> Iterator[str]:
        """Those of a route that drives these legs."""
