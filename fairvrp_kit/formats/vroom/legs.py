"""A request's legs in whole metres and seconds, from its own matrices or from roads."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fairvrp_kit.arrays import Floats
from fairvrp_kit.errors import InputError, listed
from fairvrp_kit.formats.earth import great_circles
from fairvrp_kit.formats.tables.matrices.road_table import RoadTable, with_road_distances, with_road_times
from fairvrp_kit.formats.vroom.fields import parsed, wrong
from fairvrp_kit.formats.vroom.particulars import as_driven
from fairvrp_kit.formats.vroom.request import Matrices, VroomRequest, places_of
from fairvrp_kit.formats.vroom.schema import Costs, Matrix, Place, ProfileMatrices, RequestBody, Van
from fairvrp_kit.model.instance import Instance
from fairvrp_kit.model.model import RoutingModel


def read_matrices(body: RequestBody, request: VroomRequest) -> dict[str, Matrices]:
    """By profile. There are none if the legs are left to `roads`. Either way, each place must have what that takes."""
    if body.matrices and body.matrix:
        raise InputError("matrix is the old form of matrices, and the request has both. Keep one.")
    if not body.matrices and not body.matrix:
        _check_for_roads(request)
        return {}
    if body.matrix:
        by_profile = dict.fromkeys(request.profiles, Matrices(_square(body.matrix, "matrix")))
    else:
        by_profile = {name: _of_profile(body.matrices.get(name), f"matrices.{name[:40]}") for name in request.profiles}
    size = min(len(matrices.durations) for matrices in by_profile.values())
    for path, place in places_of(request):
        _check_index(place, path, size)
    for number, van in enumerate(request.vans):
        _check_needs(van, f"vehicles[{number}]", by_profile[van.profile])
    return by_profile


def _check_for_roads(request: VroomRequest) -> None:
    profiles = listed(repr(profile[:40]) for profile in request.profiles)
    for path, place in places_of(request):
        if not is_on_earth(place):
            raise InputError(
                f"{path} is {place.location or 'missing'}. Give [longitude, latitude], "
                f"or give matrices with durations for the profile {profiles}."
            )
    if len(request.profiles) > 1:
        raise InputError(
            f"The vehicles have the profiles {profiles}, but roads has only one. "
            "Give matrices for each, or give them one profile and each its speed_factor."
        )


def _of_profile(content: object, path: str) -> Matrices:
    own, _ = parsed(content or {}, ProfileMatrices, path)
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


def _check_needs(van: Van, path: str, matrices: Matrices) -> None:
    if matrices.costs is not None and (van.costs.per_km or van.costs.per_hour != Costs().per_hour):
        raise InputError(f"{path}.costs has a per_hour or a per_km, beside a matrix of costs. Keep one of the two.")
    if matrices.distances is None and (van.max_distance is not None or van.costs.per_km):
        key = "costs.per_km" if van.max_distance is None else "max_distance"
        raise InputError(f"{path}.{key} needs distances. Give them in matrices, or leave it out.")


def between(places: Sequence[Place], matrices: Matrices) -> Matrices:
    indices = [place.location_index or 0 for place in places]

    def part(matrix: Floats) -> Floats:
        legs = matrix[np.ix_(indices, indices)]
        np.fill_diagonal(legs, 0)
        return legs

    return Matrices._make(None if matrix is None else part(matrix) for matrix in matrices)


def is_on_earth(place: Place) -> bool:
    return place.location is not None and abs(place.location[0]) <= 180 and abs(place.location[1]) <= 90


def with_legs(name: str, model: RoutingModel, places: Sequence[Place], request: VroomRequest) -> Instance:
    """Without matrices, straight lines stand in until there are roads."""
    locations = [place.location[:2] for place in places if place.location]
    points = np.array(locations) if len(locations) == len(places) else None
    instance = Instance(name, model, np.zeros(0), decimals=0, coordinates=points, request=request)
    instance = replace(instance, geographic=all(map(is_on_earth, places)), time_unit="s", distance_unit="m")
    if request.matrices:
        return as_driven(replace(instance, sites=np.array([place.location_index for place in places])), request)
    assert points is not None
    _, sites = np.unique(points, axis=0, return_inverse=True)
    return replace(instance, sites=sites, distances=np.rint(1000 * great_circles(points)))


def with_road_legs(instance: Instance, request: VroomRequest, table: RoadTable, origin: str) -> Instance:
    """The roads give what the request's own matrices lack."""
    if request.matrices and request.has_distances:
        return replace(instance, by_road=True)
    instance = with_road_distances(instance, table, origin, "m")
    metres = np.rint(instance.distances)
    if not (matrices := request.matrices):
        minutes = with_road_times(instance, table, origin).durations
        assert minutes is not None
        matrices = dict.fromkeys(request.profiles, Matrices(60 * minutes))
    whole = {name: own._replace(distances=metres) if own.distances is None else own for name, own in matrices.items()}
    return as_driven(replace(instance, decimals=0), request._replace(matrices=whole))
