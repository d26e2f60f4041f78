"""A request's legs in whole metres and seconds, from its own matrices or from roads."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fairvrp_kit.arrays import Floats
from fairvrp_kit.errors import InputError
from fairvrp_kit.formats.earth import great_circles
from fairvrp_kit.formats.tables.matrices.road_table import RoadTable, with_road_distances, with_road_times
from fairvrp_kit.formats.vroom.fields import parsed, wrong
from fairvrp_kit.formats.vroom.request import VroomRequest, places_of
from fairvrp_kit.formats.vroom.schema import Matrix, Place, ProfileMatrices, RequestBody
from fairvrp_kit.model.instance import Instance
from fairvrp_kit.model.model import RoutingModel
from fairvrp_kit.model.vehicle import ANYWHERE
from fairvrp_kit.notes import Routine


class Matrices(NamedTuple):
    durations: Floats
    distances: Floats | None = None
    costs: Floats | None = None

    def between(self, places: Sequence[Place]) -> "Matrices":
        indices = [place.location_index or 0 for place in places]

        def part(matrix: Floats) -> Floats:
            legs = matrix[np.ix_(indices, indices)]
            np.fill_diagonal(legs, 0)
            return legs

        distances = None if self.distances is None else part(self.distances)
        return Matrices(part(self.durations), distances, None if self.costs is None else part(self.costs))


def read_matrices(body: RequestBody, request: VroomRequest) -> Matrices | None:
    """None if the legs are left to `roads`. Either way, each place must have what that takes."""
    matrices = _own_matrices(body, request.profile)
    for path, place in places_of(request):
        if matrices:
            _check_index(place, path, len(matrices.durations))
        elif not is_on_earth(place):
            raise InputError(
                f"{path} is {place.location or 'missing'}. Give [longitude, latitude], "
                f"or give matrices with durations for the profile {request.profile[:40]!r}."
            )
    return matrices


def _own_matrices(body: RequestBody, profile: str) -> Matrices | None:
    if body.matrices is None:
        return Matrices(_square(body.matrix, "matrix")) if body.matrix else None
    if body.matrix:
        raise InputError("matrix is the old form of matrices, and the request has both. Keep one.")
    path = f"matrices.{profile}"
    own = parsed(body.matrices.get(profile) or {}, ProfileMatrices, path)
    if own.durations is None:
        raise InputError(f"{path}.durations is missing. Give it, or leave out matrices and give roads.")
    matrices = {key: _square(rows, f"{path}.{key}") for key in Matrices._fields if (rows := getattr(own, key))}
    for key, matrix in matrices.items():
        if len(matrix) != len(own.durations):
            raise InputError(f"{path}.{key} has {len(matrix)} rows. Give {len(own.durations)}, as for durations.")
    return Matrices(**matrices)


def _square(rows: Matrix, path: str) -> Floats:
    for number, row in enumerate(rows):
        if len(row) != len(rows):
            raise wrong(f"{path}[{number}]", row, f"Give {len(rows)} numbers, so that the matrix is square.")
    return np.array(rows, dtype=float)


def _check_index(place: Place, path: str, size: int) -> None:
    if place.location_index is None or place.location_index >= size:
        given = "missing" if place.location_index is None else place.location_index
        raise InputError(f"{path}_index is {given}. Give a row of the matrices, from 0 to {size - 1}.")


def is_on_earth(place: Place) -> bool:
    return place.location is not None and abs(place.location[0]) <= 180 and abs(place.location[1]) <= 90


def bare_legs(name: str, model: RoutingModel, places: Sequence[Place], matrices: Matrices | None) -> Instance:
    """`matrices` are between these places. Without them, straight lines stand in until there are roads."""
    has_locations = all(place.location for place in places)
    points = np.array([place.location for place in places]) if has_locations else None
    legs = Instance(name, model, np.zeros(0), decimals=0, coordinates=points)
    legs = replace(legs, geographic=all(map(is_on_earth, places)), time_unit="s", distance_unit="m")
    if matrices is None:
        assert points is not None
        return replace(legs, distances=np.rint(1000 * great_circles(points)))
    if matrices.distances is None:
        note = Routine("matrix", "Distances: the request has none, so its durations stand in for them.")
        legs = replace(legs, distances=matrices.durations, durations=matrices.durations, distance_unit=None)
        return legs.noting(note, about="distances")
    return replace(legs, distances=matrices.distances, durations=matrices.durations)


def with_road_legs(instance: Instance, request: VroomRequest, table: RoadTable, origin: str) -> Instance:
    by_road = with_road_distances(instance, table, origin, "m")
    minutes = with_road_times(instance, table, origin).durations
    assert minutes is not None
    return as_driven(
        replace(by_road, distances=np.rint(by_road.distances), durations=60 * minutes, decimals=0), request
    )


def as_driven(instance: Instance, request: VroomRequest) -> Instance:
    """At the request's speed, and with nothing to drive from `ANYWHERE`."""
    if instance.durations is None:
        return instance
    distances, durations = instance.distances.copy(), np.rint(instance.durations / request.speed_factor)
    if ANYWHERE in instance.places:
        distances[instance.places[ANYWHERE]] = 0
        durations[instance.places[ANYWHERE]] = 0
    return replace(instance, distances=distances, durations=durations)
