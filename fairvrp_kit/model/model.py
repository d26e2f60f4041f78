"""The whole of a problem: its stops and its fleet, checked against each other. Every reader builds one."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from fairvrp_kit.errors import InputError, listed
from fairvrp_kit.model.stop import PICKUP, Stop
from fairvrp_kit.model.vehicle import Vehicle

MAX_CUSTOMERS = 5000
MAX_DEPOTS = 1000
MAX_VEHICLES = 10_000
MAX_STOPS = MAX_CUSTOMERS + MAX_DEPOTS


@dataclass(frozen=True)
class RoutingModel:
    """Stops are in the order of their file, and known here by that row.

    Nothing is left to guess: all times are in one unit, a stop's are all in its `window` by rising time, the first
    stop of a pair has the type `pickup`, and each vehicle is one that drives.
    """

    stops: Sequence[Stop]
    depots: Sequence[int] = (0,)  # the first becomes stop 0; the stops of the type `reload` are among them
    fleet: Sequence[Vehicle] = ()
    # The depot that each `start` and `end` names. "" is the default.
    places: Mapping[str, int] = field(default_factory=dict)

    def __post_init__(self) -> None:
        check_size(len(self.stops) - len(self.depots), len(self.depots))
        for row in self.depots:
            self._check_depot(row)
        self._check_names()
        self._check_pairs()

    @cached_property
    def order(self) -> list[int]:
        """The rows as the solver numbers them: one depot, the customers, and the other depots."""
        first, *others = self.depots
        depots = set(self.depots)
        return [first, *(row for row in range(len(self.stops)) if row not in depots), *others]

    @cached_property
    def numbers(self) -> tuple[int, ...]:
        """The inverse of `order`."""
        return tuple(sorted(range(len(self.stops)), key=self.order.__getitem__))

    @cached_property
    def by_number(self) -> list[Stop]:
        return [self.stops[row] for row in self.order]

    @cached_property
    def pairs(self) -> list[tuple[int, int]]:
        """Each pickup and its drop-off, by the solver's numbers."""
        ends: dict[str, list[int]] = {}
        for number, stop in enumerate(self.by_number):
            if stop.pair:
                ends.setdefault(stop.pair, []).append(number)
        return [(one, other) if self.by_number[one].type == PICKUP else (other, one) for one, other in ends.values()]

    def _label(self, row: int) -> str:
        label = self.stops[row].name or self.stops[row].id
        return repr(label[:40]) if label else f"the stop in row {row + 1}"

    def _check_depot(self, row: int) -> None:
        depot = self.stops[row]
        goods = {
            "demand": (depot.demand, *depot.further_demands.values()),
            "pickup": (depot.pickup, *depot.further_pickups.values()),
        }
        for kind, amounts in goods.items():
            if any(amounts):
                raise InputError(
                    f"A vehicle starts or ends at {self._label(row)}, which has a {kind}. "
                    f"Clear the {kind}, or add a row for a depot at the same place."
                )
        if depot.pair:
            raise InputError(f"{self._label(row)} is a depot, and in a pair. Add a stop at the same place for that.")
        if len(depot.window) > 1:
            raise InputError(f"{self._label(row)} is a depot, but has several windows. Give it one.")

    def _check_pairs(self) -> None:
        for name, count in Counter(stop.pair for stop in self.stops if stop.pair).items():
            if count != 2:
                ends = listed(self._label(row) for row, stop in enumerate(self.stops) if stop.pair == name)
                raise InputError(f"The pair {name[:40]!r} has {ends}. Give it two stops: a pickup and its drop-off.")

    def _check_names(self) -> None:
        for name, count in Counter(vehicle.name.casefold() for vehicle in self.fleet).items():
            if count > 1:
                raise InputError(f"In the fleet, two vehicles are called {name[:40]!r}. Rename one, or give a count.")


def check_size(customers: int, depots: int = 1) -> None:
    if customers < 1:
        raise InputError("There are no customers. Give the depot and at least one other stop.")
    if customers > MAX_CUSTOMERS:
        raise InputError(f"{customers} customers are past the limit of {MAX_CUSTOMERS}. Split the area.")
    if depots > MAX_DEPOTS:
        raise InputError(f"{depots} depots are past the limit of {MAX_DEPOTS}. Split the area.")
