"""A depot, customers and the distances between them, in the user's units."""

from dataclasses import dataclass, field
from numbers import Real
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from fairvrp_kit.problem.arrays import Floats
from fairvrp_kit.problem.errors import InputError
from fairvrp_kit.problem.units import DEFAULT_DECIMALS, Rounding, decimals_needed

MAX_CUSTOMERS = 5000


@dataclass(frozen=True, eq=False)
class Instance:
    """Stop 0 is the depot and stops 1..n are the customers.

    Make one with `read`, `from_matrix` or `from_coordinates`. Distances are kept unrounded here; a solve
    rounds them to `decimals` places. A `capacity` of None does not bind.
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
    notes: tuple[str, ...] = ()

    @property
    def customers(self) -> int:
        return len(self.demands) - 1

    def name_of(self, stop: int) -> str:
        return (self.names and self.names[stop]) or (str(stop) if stop else "depot")

    @classmethod
    def from_matrix(
        cls,
        distances: ArrayLike,
        demands: ArrayLike | None = None,
        capacity: float | None = None,
        *,
        name: str = "instance",
    ) -> Self:
        """Row and column 0 are the depot, and the diagonal is ignored.

        `demands` holds one number per customer, with or without a leading 0 for the depot.
        """
        matrix = _numbers(distances, "distances")
        if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
            raise InputError(f"distances must be a square matrix, but its shape is {matrix.shape}.")
        check_size(len(matrix) - 1)
        np.fill_diagonal(matrix, 0)
        _check_amounts(matrix, "distances")
        decimals = decimals_needed(matrix)
        decimals = DEFAULT_DECIMALS if decimals is None else decimals
        return cls(name, matrix, _demands(demands, len(matrix)), checked_capacity(capacity), decimals)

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
        limit = checked_capacity(capacity)
        return cls(name, straight_lines(points), loads, limit, DEFAULT_DECIMALS, coordinates=points)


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
        raise InputError(f"capacity must be a number of at least 0, not {capacity!r}.")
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
