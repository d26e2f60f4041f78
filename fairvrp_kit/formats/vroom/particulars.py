"""How each vehicle of a request drives, serves and rests."""

import math
from dataclasses import replace
from functools import cache

import numpy as np

from fairvrp_kit.arrays import Floats
from fairvrp_kit.errors import InputError
from fairvrp_kit.formats.vroom.request import VroomRequest
from fairvrp_kit.formats.vroom.schema import Break
from fairvrp_kit.model.instance import Instance
from fairvrp_kit.model.particulars import USUAL_PROFILE, FixedBreak, Particulars, Profile
from fairvrp_kit.model.vehicle import ANYWHERE
from fairvrp_kit.notes import Routine

MAX_LEGS = 10**8  # of all profiles together


def as_driven(instance: Instance, request: VroomRequest) -> Instance:
    """The instance's own legs and times are those of the first vehicle."""
    types = {name for task in request.tasks for name in (*task.service_per_type, *task.setup_per_type)}
    kinds = [(van.profile, van.speed_factor, van.type if van.type in types else "") for van in request.vans]
    if len(set(kinds)) * instance.stops**2 > MAX_LEGS:
        raise InputError(
            f"The vehicles have {len(set(kinds))} combinations of profile, speed_factor and type, which is past the "
            f"limit of {MAX_LEGS // instance.stops**2} for {instance.stops} stops. Make more of them alike."
        )

    @cache
    def distances(profile: str) -> Floats:
        own = request.matrices[profile]
        return _whole(instance, own.durations if own.distances is None else own.distances)

    @cache
    def durations(profile: str, speed: float) -> Floats:
        return _whole(instance, request.matrices[profile].durations / speed)

    def profile_of(profile: str, speed: float, kind: str) -> Profile:
        times = np.zeros((2, instance.stops))
        times[:, 1 : instance.customers + 1] = np.transpose([task.times_for(kind) for task in request.tasks])
        return Profile(distances(profile), durations(profile, speed), services=times[0], setups=times[1])

    whole = {kind: profile_of(*kind) for kind in dict.fromkeys(kinds)}
    first = whole[kinds[0]]
    profiles = {kind: _unlike(first, profile) for kind, profile in whole.items()}
    particulars = {
        str(van.id): Particulars(profiles[kind], [_fixed(rest, request.origin) for rest in van.breaks])
        for van, kind in zip(request.vans, kinds, strict=True)
    }
    assert first.distances is not None
    instance = replace(instance, distances=first.distances, durations=first.durations)
    instance = replace(instance, particulars=particulars, request=request)
    if request.has_distances:
        return instance
    note = Routine("matrix", "Distances: the request has none, so its durations stand in for them.")
    return replace(instance, distance_unit=None).noting(note, about="distances")


def _unlike(usual: Profile, profile: Profile) -> Profile:
    own = {name: table for name, table in vars(profile).items() if not np.array_equal(table, getattr(usual, name))}
    return Profile(**own) if own else USUAL_PROFILE


def _whole(instance: Instance, legs: Floats) -> Floats:
    whole = np.rint(legs)
    if ANYWHERE in instance.places:
        whole[instance.places[ANYWHERE]] = 0
    return whole


def _fixed(rest: Break, origin: int) -> FixedBreak:
    windows = [window.since(origin) for window in rest.time_windows]
    return FixedBreak(rest.service, windows or [(0, math.inf)], rest.max_load)
