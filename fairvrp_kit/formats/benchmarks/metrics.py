"""TSPLIB's distance types and matrix layouts."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from fairvrp_kit.arrays import Floats
from fairvrp_kit.model.instance import straight_lines
from fairvrp_kit.model.units import DEFAULT_DECIMALS, Rounding


class Metric(NamedTuple):
    dimensions: int
    distances: Callable[[Floats], Floats]
    rounding: Rounding = "nearest"
    decimals: int = 0


def _manhattan(points: Floats) -> Floats:
    return np.sum([np.abs(np.subtract.outer(axis, axis)) for axis in points.T], axis=0)


def _maximum(points: Floats) -> Floats:
    return np.max([np.abs(np.subtract.outer(axis, axis)) for axis in points.T], axis=0)


def _pseudo_euclidean(points: Floats) -> Floats:
    return np.sqrt(sum(np.subtract.outer(axis, axis) ** 2 for axis in points.T) / 10)


def _geographic(points: Floats) -> Floats:
    """Coordinates are degrees.minutes. The constants are TSPLIB's, and so is 1 km between equal points."""
    degrees = np.trunc(points)
    latitude, longitude = (3.141592 * (degrees + 5 * (points - degrees) / 3) / 180).T
    across = np.cos(np.subtract.outer(longitude, longitude))
    along, summed = np.cos(np.subtract.outer(latitude, latitude)), np.cos(np.add.outer(latitude, latitude))
    return 6378.388 * np.arccos(np.clip(((1 + across) * along - (1 - across) * summed) / 2, -1, 1)) + 1e-10


METRICS = {
    "EUC_2D": Metric(2, straight_lines),
    "EUC_3D": Metric(3, straight_lines),
    "CEIL_2D": Metric(2, straight_lines, "up"),
    "CEIL_3D": Metric(3, straight_lines, "up"),
    "FLOOR_2D": Metric(2, straight_lines, "down"),
    "FLOOR_3D": Metric(3, straight_lines, "down"),
    "EXACT_2D": Metric(2, straight_lines, decimals=DEFAULT_DECIMALS),
    "EXACT_3D": Metric(3, straight_lines, decimals=DEFAULT_DECIMALS),
    "MAN_2D": Metric(2, _manhattan),
    "MAN_3D": Metric(3, _manhattan),
    "MAX_2D": Metric(2, _maximum),
    "MAX_3D": Metric(3, _maximum),
    "ATT": Metric(2, _pseudo_euclidean, "up"),
    "GEO": Metric(2, _geographic, "up"),
}

LAYOUTS = (
    "FULL_MATRIX",
    *(f"{half}{diagonal}_{by}" for half in ("LOWER", "UPPER") for diagonal in ("", "_DIAG") for by in ("ROW", "COL")),
)


def layout_size(layout: str, stops: int) -> int:
    return stops**2 if layout == "FULL_MATRIX" else stops * (stops + (1 if "DIAG" in layout else -1)) // 2


def unfold(layout: str, values: Floats, stops: int) -> Floats:
    if layout == "FULL_MATRIX":
        return values.reshape(stops, stops)
    lower = np.tri(stops, k=0 if "DIAG" in layout else -1, dtype=bool)
    matrix = np.zeros((stops, stops))
    # One triangle by columns is the other by rows.
    matrix[lower if layout.startswith("LOWER") == layout.endswith("ROW") else lower.T] = values
    return matrix + matrix.T
