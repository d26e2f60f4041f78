"""A depot, customers and the distances between them, in the user's units."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from numbers import Real
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from fairvrp_kit.problem.arrays import Floats
from fairvrp_kit.problem.errors import InputError, listed
from fairvrp_kit.problem.legs import without_sentinels
from fairvrp_kit.problem.model.times import MINUTES_IN
from fairvrp_kit.problem.model.vehicle import Vehicle
from fairvrp_kit.problem.notes import Note
from fairvrp_kit.problem.scaling.units import SAVED_NOISE, Rounding, decimals_needed, default_decimals
from fairvrp_kit.problem.settings import comma_cure

_OF_TIME = re.compile("min|hour|time|duration", re.IGNORECASE)
MAX_CUSTOMERS = 5000


@dataclass(frozen=True, eq=False)
class Instance:
    """Stop 0 is the depot and stops 1..n are the customers. Any other depots come after them.

    Make one with `read`, `from_matrix` or `from_coordinates`. Distances are kept unrounded here; a solve
    rounds them to `decimals` places. A leg that cannot be driven is infinite. A `capacity` of None does not bind.
    """

    name: str
    distances: Floats = field(repr=False)
    demands: Floats = field(repr=False)
    capacity: float | None
    decimals: int
    rounding: Rounding = "nearest"
    vehicles: int | None = None
    coordinates: Floats | None = field(default=None, repr=False)
    geographic: bool = False  # the coordinates are (longitude, latitude)
    names: tuple[str, ...] | None = field(default=None, repr=False)
    services: Floats | None = field(default=None, repr=False)
    max_duration: float = np.inf
    depot_position: int = 0  # among the stops of its file
    notes: tuple[Note, ...] = ()
    more_vehicles_allowed: bool = False  # `vehicles` is only the least fleet
    distance_unit: str | None = None  # m, km or mi, where the input tells
    time_unit: str | None = None  # of all times: s, min or h
    load_unit: str | None = None
    ids: tuple[str, ...] | None = field(default=None, repr=False)
    details: Mapping[str, tuple[str, ...]] = field(default_factory=dict, repr=False)  # a table's unused columns
    cells: Mapping[str, tuple[str, ...]] = field(
        default_factory=dict, repr=False
    )  # its ids, times and needs, as written
    spare_columns: tuple[str, ...] = ()  # the headers of those that hold amounts
    columns: Mapping[str, str] = field(default_factory=dict, repr=False)  # as the user gave them
    demands_unknown: bool = False  # a table has no demand column, and the user has not said that this is right
    durations: Floats | None = field(default=None, repr=False)  # driving minutes
    windows: Floats | None = field(default=None, repr=False)  # for each stop, its earliest and its latest
    gaps: tuple[tuple[tuple[float, float], ...], ...] | None = field(default=None, repr=False)  # between its windows
    pickups: Floats | None = field(default=None, repr=False)  # [stop, dimension of capacity]
    clock_times: bool = False  # some time of day was written as on a clock
    demand_name: str = ""  # the words that tell the demand from the further ones
    further_demands: Mapping[str, Floats] = field(default_factory=dict, repr=False)
    skills: tuple[frozenset[str], ...] | None = field(default=None, repr=False)  # that each stop needs
    ties: tuple[str, ...] | None = field(default=None, repr=False)  # the vehicle that each stop must have
    fleet: tuple[Vehicle, ...] = field(default=(), repr=False)
    fewer_vehicles_allowed: bool = False  # `vehicles` or `fleet` is only an upper limit
    limit_with_waiting: float | None = None  # a file's limit on the time away, which cannot be honoured
    has_costs: bool = False
    by_road: bool = False  # its legs are made of OpenStreetMap's data, which asks for credit
    carries_time: bool = False  # some vehicle's `carried` was written as a time
    other_depots: int = 0
    rows: tuple[int, ...] | None = field(default=None, repr=False)  # see `file_order`

    @property
    def stops(self) -> int:
        return len(self.demands)

    @property
    def customers(self) -> int:
        return self.stops - 1 - self.other_depots

    @property
    def depots(self) -> list[int]:
        return [0, *range(self.customers + 1, self.stops)]

    @property
    def file_order(self) -> Sequence[int]:
        """The stops as their file lists them."""
        return self.rows or [*range(1, self.depot_position + 1), 0, *range(self.depot_position + 1, self.stops)]

    @property
    def own_columns(self) -> dict[str, tuple[str, ...]]:
        """By header, what its table has beside each stop's name, position and demand."""
        return {**self.details, **self.cells}

    def needs_of(self, stop: int) -> tuple[frozenset[str], str]:
        """The skills that it needs, and the vehicle that it is tied to."""
        return self.skills[stop] if self.skills else frozenset(), self.ties[stop] if self.ties else ""

    def path(self, vehicle: str, customers: Sequence[int]) -> list[int]:
        """The stops of the vehicle of this name, from its start to its end."""
        start, end = next(((each.start, each.end) for each in self.fleet if each.name == vehicle), (0, 0))
        return [start, *customers] + ([] if end is None else [end])

    def in_minutes(self) -> Self:
        """For when some time has a unit. Service times keep their meaning, and bare times become minutes."""
        services = None if self.services is None else self.services * float(MINUTES_IN[self.time_unit or "min"])
        return replace(self, services=services, time_unit="min")

    def name_of(self, stop: int) -> str:
        return (self.names and self.names[stop]) or (str(stop) if 0 < stop <= self.customers else "depot")

    def label_of(self, stop: int) -> str:
        """The stop as a message names it."""
        if not self.names or not self.names[stop]:
            return f"customer {stop}" if 0 < stop <= self.customers else "the depot"
        repeated = self.ids and self.names.count(self.names[stop]) > 1
        return repr(self.names[stop][:40]) + (f" (id {self.ids[stop]})" if repeated and self.ids else "")

    def how_to_choose(self, column: str) -> str:
        """A sentence that offers the spare columns for this use."""
        headers = listed(map(repr, self.spare_columns))
        likeliest = max(self.spare_columns, key=lambda header: bool(_OF_TIME.search(header)) == (column == "service"))
        setting = columns_setting({**self.columns, column: likeliest})
        return f"There are numbers under {headers}: to use a column, give {setting}."

    def with_capacity(self, capacity: float | None) -> Self:
        if capacity is not None and self.demands_unknown and self.spare_columns:
            raise InputError(
                f"capacity is given, but no column is headed demand. {self.how_to_choose('demand')} "
                "If there are no demands, leave out capacity, or set demand: none in columns."
            )
        heaviest = int(self.demands.argmax())
        if exceeds(self.demands[heaviest], capacity):
            raise InputError(
                f"The demand {self.demands[heaviest]:.15g} of {self.label_of(heaviest)} is above the capacity "
                f"{capacity:.15g}. Raise capacity, or split the stop in two."
            )
        if self.pickups is not None and exceeds(self.pickups[:, 0].max(), capacity):
            raise InputError(
                f"The pickup {self.pickups[:, 0].max():.15g} of {self.label_of(int(self.pickups[:, 0].argmax()))} is "
                f"above the capacity {capacity:.15g}. Raise capacity, or split the stop in two."
            )
        if capacity is None or not self.fleet:
            return replace(self, capacity=capacity)
        fleet = tuple(replace(each, capacities=(capacity, *each.capacities[1:])) for each in self.fleet)
        return replace(self, capacity=capacity, fleet=fleet)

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
        np.fill_diagonal(matrix, 0)
        _check_amounts(np.where(matrix == np.inf, 0, matrix), "distances")
        matrix, notes = without_sentinels(matrix)
        decimals = decimals_needed(matrix[np.isfinite(matrix)])
        decimals = default_decimals(matrix) if decimals is None else decimals
        return cls(name, matrix, _demands(demands, len(matrix)), checked_capacity(capacity), decimals, notes=notes)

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
        loads = _demands(demands, len(points))
        limit, distances = checked_capacity(capacity), straight_lines(points)
        return cls(name, distances, loads, limit, default_decimals(distances), coordinates=points)


def columns_setting(columns: Mapping[str, str]) -> str:
    """The `columns` key as it is typed in a shell."""

    def typed(header: str) -> str:
        # Hydra would stumble over punctuation, and headers are matched without it.
        text = " ".join(re.findall(r"\w+", header))
        return text if text.isascii() and text and "#" not in header else f'"{header}"'

    return "'columns={" + ", ".join(f"{typed(key)}: {typed(value)}" for key, value in columns.items()) + "}'"


def exceeds(demand: float, capacity: float | None) -> bool:
    """By more than the noise that makes 0.1 + 0.2 exceed 0.3."""
    return capacity is not None and demand > capacity * (1 + SAVED_NOISE)


def straight_lines(points: Floats) -> Floats:
    return np.sqrt(sum(np.subtract.outer(axis, axis) ** 2 for axis in points.T))


def check_size(customers: int) -> None:
    if customers < 1:
        raise InputError("There are no customers. Give the depot and at least one other stop.")
    if customers > MAX_CUSTOMERS:
        raise InputError(f"{customers} customers are past the limit of {MAX_CUSTOMERS}. Split the area.")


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
