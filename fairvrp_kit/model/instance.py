"""A model with the legs between its stops, which it shows by the solver's numbers and as arrays."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from numbers import Real
from typing import Literal, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from fairvrp_kit.arrays import Floats, Ints
from fairvrp_kit.errors import OR_LEAVE_OVER, InputError
from fairvrp_kit.model.columns import ServiceWindow
from fairvrp_kit.model.legs import without_sentinels
from fairvrp_kit.model.model import RoutingModel, check_size
from fairvrp_kit.model.particulars import Particulars, Profile
from fairvrp_kit.model.priorities import weight_of
from fairvrp_kit.model.reading import Cells, Reading, Topic
from fairvrp_kit.model.result import Route
from fairvrp_kit.model.stop import RELOAD, Stop
from fairvrp_kit.model.times import MINUTES_IN
from fairvrp_kit.model.units import SAVED_NOISE, Rounding, decimals_needed, default_decimals
from fairvrp_kit.model.vehicle import ANYWHERE, OPEN_END, Vehicle
from fairvrp_kit.notes import Note
from fairvrp_kit.valid import comma_cure

_BLOCK = 32  # rows of a table of distances that are worked out at a time, so that they stay in the cache


# What the user brought, on which the defaults depend. A matrix or coordinates count as a benchmark.
Origin = Literal["benchmark", "table", "request"]


class Ends(NamedTuple):
    start: int
    end: int | None  # None for an open route


@dataclass(frozen=True, eq=False)
class Instance:
    """Stop 0 is the depot and stops 1..n are the customers. Any other depots come after them.

    Make one with `read`, `from_matrix` or `from_coordinates`. Distances are kept unrounded here; a solve
    rounds them to `decimals` places. A leg that cannot be driven is infinite. A `capacity` of None does not bind.
    """

    name: str
    model: RoutingModel = field(repr=False)

    # The legs, between the stops by their numbers.
    distances: Floats = field(repr=False)
    decimals: int
    rounding: Rounding = "nearest"
    durations: Floats | None = field(default=None, repr=False)  # driving minutes
    coordinates: Floats | None = field(default=None, repr=False)
    sites: Ints | None = field(default=None, repr=False)  # equal for stops at one place, where the input says so
    geographic: bool = False  # the coordinates are (longitude, latitude)
    by_straight_lines: bool = False  # so that a table's stops can be joined by a fleet's own places
    by_road: bool = False  # the legs are made of OpenStreetMap's data, which asks for credit

    # What holds for all vehicles.
    capacity: float | None = None
    max_duration: float = np.inf
    max_shift: float = np.inf
    vehicles: int | None = None
    more_vehicles_allowed: bool = False  # `vehicles` is only the least fleet
    fewer_vehicles_allowed: bool = False  # `vehicles` or `fleet` is only an upper limit

    # The units, where the input tells them.
    distance_unit: str | None = None  # m, km or mi
    time_unit: str | None = None  # of all times: s, min or h
    load_unit: str | None = None
    demand_name: str = ""  # the words that tell the demand from the further ones
    clock_times: bool = False  # times of day are minutes since midnight
    bare_times: bool = False  # a table's times of day are numbers, and nothing has told their unit
    carries_time: bool = False  # some vehicle's `carried` was written as a time

    origin: Origin = "benchmark"
    request: object = field(default=None, repr=False)  # in VROOM's format, for the answer
    particulars: Mapping[str, Particulars] = field(default_factory=dict, repr=False)  # by the vehicle's name
    reading: Reading = field(default_factory=Reading, repr=False)

    @property
    def stops(self) -> int:
        return len(self.model.stops)

    @property
    def other_depots(self) -> int:
        return len(self.model.depots) - 1

    @property
    def customers(self) -> int:
        return self.stops - 1 - self.other_depots

    @property
    def depots(self) -> list[int]:
        return [0, *range(self.customers + 1, self.stops)]

    @cached_property
    def fleet(self) -> tuple[Vehicle, ...]:
        return tuple(self.model.fleet)

    @cached_property
    def places(self) -> dict[str, int]:
        """The stop that each `start` and `end` names."""
        return {label: self.model.numbers[row] for label, row in self.model.places.items()}

    @cached_property
    def names(self) -> tuple[str, ...] | None:
        return _if_any(stop.name for stop in self.model.by_number)

    @cached_property
    def ids(self) -> tuple[str, ...] | None:
        return _if_any(stop.id for stop in self.model.by_number)

    @cached_property
    def demands(self) -> Floats:
        return np.array([stop.demand for stop in self.model.by_number])

    @cached_property
    def further_demands(self) -> dict[str, Floats]:
        stops = self.model.by_number
        names = dict.fromkeys(name for stop in stops for name in (*stop.further_demands, *stop.further_pickups))
        return {name: np.array([stop.further_demands.get(name, 0.0) for stop in stops]) for name in names}

    @cached_property
    def pickups(self) -> Floats | None:
        """By stop and dimension of capacity."""
        stops, names = self.model.by_number, self.further_demands
        pickups = np.array([[stop.pickup, *(stop.further_pickups.get(name, 0) for name in names)] for stop in stops])
        return pickups if pickups.any() else None

    @cached_property
    def services(self) -> Floats:
        return np.array([stop.service for stop in self.model.by_number], dtype=float)

    @cached_property
    def setups(self) -> Floats:
        return np.array([stop.setup for stop in self.model.by_number], dtype=float)

    @cached_property
    def has_setups(self) -> bool:
        return bool(self.setups.any()) or any(each.setups is not None for each in self.profiles)

    @property
    def nowhere(self) -> list[int]:
        """The start of the vehicles that begin at their first stop, if there are any."""
        return [self.places[ANYWHERE]] if self.origin == "request" and ANYWHERE in self.places else []

    @cached_property
    def releases(self) -> Floats:
        return np.array([stop.release or 0 for stop in self.model.by_number], dtype=float)

    @cached_property
    def tips(self) -> list[int]:
        """The stops of the type `reload`."""
        return [stop for stop in self.depots if self.model.by_number[stop].type == RELOAD]

    @cached_property
    def profiles(self) -> list[Profile]:
        return list(dict.fromkeys(self.particulars_of(each).profile for each in self.fleet or [Vehicle()]))

    def particulars_of(self, vehicle: Vehicle) -> Particulars:
        return self.particulars.get(vehicle.name, Particulars())

    def trips_of(self, vehicle: Vehicle) -> float:
        return vehicle.max_trips or (np.inf if self.tips else 1)

    @cached_property
    def priorities(self) -> Floats | None:
        """Whole numbers from 0, or infinity for `must`."""
        priorities = np.array([weight_of(stop.priority) for stop in self.model.by_number], dtype=float)
        return priorities if priorities.any() else None

    @cached_property
    def has_windows(self) -> bool:
        return any(stop.window for stop in self.model.stops)

    @property
    def deadlines(self) -> list[float]:
        """When the last window closes, for the stops where it does."""
        closings = (stop.window[-1].closes for stop in self.model.stops if stop.window)
        return [float(closes) for closes in closings if closes is not None and closes < np.inf]

    @property
    def full_share(self) -> float:
        """Shares are relative, and the largest counts as 1."""
        return max((vehicle.share for vehicle in self.fleet), default=1)

    @property
    def file_order(self) -> Sequence[int]:
        """The stops as their file lists them."""
        return self.model.numbers

    @property
    def notes(self) -> tuple[Note, ...]:
        return self.reading.notes

    def noting(self, *notes: Note, about: Topic | None = None) -> Self:
        return replace(self, reading=self.reading.noting(*notes, about=about))

    @cached_property
    def details(self) -> dict[str, tuple[str, ...]]:
        """By header and stop, its table's unused columns."""
        return self._by_stop(self.reading.unused_cells)

    @cached_property
    def cells(self) -> dict[str, tuple[str, ...]]:
        """By header and stop, its table's ids, times, pickups and needs, as they were written."""
        return self._by_stop(self.reading.used_cells)

    @property
    def own_columns(self) -> dict[str, tuple[str, ...]]:
        """By header, what its table has beside each stop's name, position and demand."""
        return {**self.details, **self.cells}

    def _by_stop(self, columns: Cells) -> dict[str, tuple[str, ...]]:
        rows = np.argsort(self.file_order).tolist()
        # The places that a fleet adds come after the table's last row.
        return {key: tuple(cells[row] if row < len(cells) else "" for row in rows) for key, cells in columns.items()}

    def needs_of(self, stop: int) -> tuple[frozenset[str], str]:
        """The skills that it needs, and the vehicle that it is tied to."""
        own = self.model.by_number[stop]
        return own.skills, own.vehicle

    @cached_property
    def needs(self) -> dict[int, tuple[frozenset[str], str]]:
        """Of the customers who have any."""
        return {stop: self.needs_of(stop) for stop in range(1, self.customers + 1) if any(self.needs_of(stop))}

    def windows_of(self, stop: int) -> list[ServiceWindow]:
        """An end that does not bind is None."""
        if not self.has_windows:
            return []
        return [
            ServiceWindow(float(opens) if opens else None, None if closes in (None, np.inf) else float(closes or 0))
            for opens, closes in self.model.by_number[stop].window or [ServiceWindow(None, None)]
        ]

    def ends_of(self, vehicle: Vehicle) -> Ends:
        start = self.places.get(vehicle.start, 0)
        if vehicle.end == OPEN_END:
            return Ends(start, None)
        return Ends(start, self.places[vehicle.end] if vehicle.end else start)

    def capacities_of(self, vehicle: Vehicle) -> list[float]:
        """For the demand, and then for each further one."""
        return [vehicle.capacity, *(vehicle.further_capacities.get(name, np.inf) for name in self.further_demands)]

    def path(self, route: Route) -> list[int]:
        """Its stops from its start to its end, with those at which it reloads."""
        start, end = next((self.ends_of(each) for each in self.fleet if each.name == route.vehicle), Ends(0, 0))
        visited = [step.place if step.type == "reload" else step.customer for step in route.steps] or route.customers
        return [start, *(stop for stop in visited if stop is not None)] + ([] if end is None else [end])

    def in_minutes(self) -> Self:
        """For when some time has a unit. Service times keep their meaning, and bare times become minutes."""
        factor = float(MINUTES_IN[self.time_unit or "min"])
        if factor == 1:
            return replace(self, time_unit="min")
        stops = [replace(stop, service=factor * stop.service, setup=factor * stop.setup) for stop in self.model.stops]
        return replace(self, model=replace(self.model, stops=stops), time_unit="min")

    def name_of(self, stop: int) -> str:
        return (self.names and self.names[stop]) or (str(stop) if 0 < stop <= self.customers else "depot")

    def label_of(self, stop: int) -> str:
        """The stop as a message names it."""
        if not self.names or not self.names[stop]:
            return f"customer {stop}" if 0 < stop <= self.customers else "the depot"
        repeated = self.ids and self.names.count(self.names[stop]) > 1
        return repr(self.names[stop][:40]) + (f" (id {self.ids[stop]})" if repeated and self.ids else "")

    def with_capacity(self, capacity: float | None) -> Self:
        if capacity is None:
            return replace(self, capacity=None)
        self.reading.check_demands_known()
        return replace(self, capacity=capacity).with_fleet(replace(each, capacity=capacity) for each in self.fleet)

    def with_fleet(self, fleet: Iterable[Vehicle]) -> Self:
        """They start and end at the depots that there are."""
        return replace(self, model=replace(self.model, fleet=tuple(fleet)))

    def check_each_stop_fits(self) -> None:
        goods = {"demand": self.demands} | ({} if self.pickups is None else {"pickup": self.pickups[:, 0]})
        for kind, amounts in goods.items():
            if exceeds(amounts.max(), self.capacity):
                raise InputError(
                    f"The {kind} {amounts.max():.15g} of {self.label_of(int(amounts.argmax()))} is above the capacity "
                    f"{self.capacity:.15g}. Raise capacity, or split the stop in two. {OR_LEAVE_OVER}"
                )

    @classmethod
    def from_matrix(
        cls,
        distances: ArrayLike,
        demands: ArrayLike | None = None,
        capacity: float | None = None,
        *,
        name: str = "instance",
    ) -> Self:
        """Row and column 0 are the depot, and the diagonal is ignored. `inf` is a leg that cannot be driven.

        `demands` holds one number per customer, with or without a leading 0 for the depot.
        """
        matrix = _numbers(distances, "distances")
        if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
            raise InputError(f"distances must be a square matrix, but its shape is {matrix.shape}.")
        check_size(len(matrix) - 1)
        instance = cls.of_legs(name, model_of(_demands(demands, len(matrix))), matrix)
        return replace(instance, capacity=checked_capacity(capacity))

    @classmethod
    def of_legs(cls, name: str, model: RoutingModel, matrix: Floats) -> Self:
        """The distances are between the model's rows, and are kept to the decimals that they have."""
        np.fill_diagonal(matrix, 0)
        _check_amounts(np.where(matrix == np.inf, 0, matrix), "distances")
        matrix, notes = without_sentinels(matrix)
        decimals = decimals_needed(matrix[np.isfinite(matrix)])
        decimals = default_decimals(matrix) if decimals is None else decimals
        return cls(name, model, reordered(matrix, model.order), decimals).noting(*notes, about="distances")

    @classmethod
    def from_coordinates(
        cls,
        coordinates: ArrayLike,
        demands: ArrayLike | None = None,
        capacity: float | None = None,
        *,
        name: str = "instance",
    ) -> Self:
        """Straight-line distances between (x, y) points, kept to three decimals. Point 0 is the depot."""
        points = _numbers(coordinates, "coordinates")
        if points.ndim != 2 or points.shape[1] != 2 or not np.isfinite(points).all():
            raise InputError("coordinates must hold a finite (x, y) pair for each stop, the depot first.")
        check_size(len(points) - 1)
        model = model_of(_demands(demands, len(points)))
        limit, distances = checked_capacity(capacity), straight_lines(points)
        return cls(name, model, distances, default_decimals(distances), coordinates=points, capacity=limit)


def model_of(demands: Floats) -> RoutingModel:
    """The first is the depot's."""
    return RoutingModel([Stop(demand=demand) for demand in demands.tolist()])


def reordered(legs: Floats, order: list[int]) -> Floats:
    return legs if order == sorted(order) else legs[np.ix_(order, order)]


def _if_any(labels: Iterable[str]) -> tuple[str, ...] | None:
    kept = tuple(labels)
    return kept if any(kept) else None


def exceeds(demand: float, capacity: float | None) -> bool:
    """By more than the noise that makes 0.1 + 0.2 exceed 0.3."""
    return capacity is not None and demand > capacity * (1 + SAVED_NOISE)


def straight_lines(points: Floats) -> Floats:
    distances = np.empty((len(points),) * 2)
    axes = np.ascontiguousarray(points.T)
    for first in range(0, len(points), _BLOCK):
        rows = slice(first, first + _BLOCK)
        np.sqrt(sum(np.subtract.outer(axis[rows], axis) ** 2 for axis in axes), out=distances[rows])
    return distances


def checked_capacity(capacity: object) -> float | None:
    if capacity is None or capacity == np.inf:
        return None
    if isinstance(capacity, bool) or not isinstance(capacity, Real) or not float(capacity) >= 0:
        cure = comma_cure("capacity", capacity) or "Give it without a unit, in that of the demands."
        raise InputError(f"capacity must be a number of at least 0, not {capacity!r}. {cure}")
    return float(capacity)


def _numbers(values: ArrayLike, what: str) -> Floats:
    try:
        return np.array(values, dtype=np.float64, order="C")
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{what} must hold only numbers, in rows of equal length.") from None


def _check_amounts(values: Floats, what: str) -> None:
    bad = np.argwhere(~(np.isfinite(values) & (values >= 0)))
    if len(bad):
        raise InputError(f"{what}{bad[0].tolist()} is {values[tuple(bad[0])]:g}. Give a finite number of at least 0.")


def _demands(demands: ArrayLike | None, stops: int) -> Floats:
    if demands is None:
        return np.zeros(stops)
    values = _numbers(demands, "demands")
    if values.shape not in ((stops,), (stops - 1,)):
        raise InputError(f"demands has shape {values.shape}. Give one for each of {stops - 1} customers.")
    _check_amounts(values, "demands")
    if len(values) < stops:
        return np.concatenate(([0.0], values))
    if values[0] != 0:
        raise InputError(f"demands[0] is {values[0]:g}, but stop 0 is the depot. Make it 0.")
    return values
