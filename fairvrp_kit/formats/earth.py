"""Distances between points given as (longitude, latitude)."""

import numpy as np

from fairvrp_kit.arrays import Floats
from fairvrp_kit.model.instance import straight_lines

EARTH_RADIUS = 6371.0088  # the mean, in kilometres


def _on_sphere(points: Floats) -> Floats:
    longitude, latitude = np.radians(points.T)
    flat = np.cos(latitude)
    return np.column_stack((flat * np.cos(longitude), flat * np.sin(longitude), np.sin(latitude)))


def _kilometres(chords: Floats) -> Floats:
    """In place, since a table of them may be large."""
    chords /= 2
    np.arcsin(np.minimum(chords, 1, out=chords), out=chords)
    chords *= 2 * EARTH_RADIUS
    return chords


def great_circles(points: Floats) -> Floats:
    """Kilometres between (longitude, latitude) points, from the chords between them."""
    return _kilometres(straight_lines(_on_sphere(points)))


def kilometres_apart(points: Floats, others: Floats) -> Floats:
    """From each point to its counterpart."""
    return _kilometres(np.linalg.norm(_on_sphere(points) - _on_sphere(others), axis=1))
