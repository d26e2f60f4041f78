"""A problem as the kernels take it."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fairvrp_kit.arrays import UNLIMITED, Ints, Records
from fairvrp_kit.kernels.problem_data import ProblemData
from fairvrp_kit.kernels.resources import breaks
from fairvrp_kit.kernels.resources.load import Loading
from fairvrp_kit.kernels.resources.route import VEHICLE, Resources, slots_for
from fairvrp_kit.kernels.resources.time import Timing
from fairvrp_kit.problem.features import Feature
from fairvrp_kit.problem.problem import Problem
from fairvrp_kit.problem.rounds import Rounds, VehicleType

SAMPLED_PLACES = 300
UNQUALIFIED_LEGS = 4  # a customer on a vehicle that may not serve them is as bad as a delay of so many typical legs


def data_of(problem: Problem) -> ProblemData:
    duration, limit = problem.duration_limit or (problem.workload, UNLIMITED)
    return ProblemData(
        distances=problem.distances,
        symmetric=problem.symmetric,
        to_depot=problem.to_depot,
        demands=problem.demands,
        capacity=problem.capacity,
        workload_factor=problem.workload.factor,
        workload_terms=problem.workload.terms,
        duration_factor=duration.factor,
        duration_terms=duration.terms,
        max_duration=limit,
    )


def resources_of(rounds: Rounds) -> Resources:
    sample = slice(SAMPLED_PLACES)
    legs = rounds.pace * rounds.driving[sample, sample] + rounds.services[sample, None]
    typical_leg = max(float(np.median(legs)), 1)
    loading = _loading(rounds, typical_leg)
    places, vehicles = np.arange(len(rounds.travel)), _vehicles(rounds)
    return Resources(
        travel=rounds.travel,
        distances=rounds.distances,
        timing=_timing(rounds),
        loading=loading,
        vehicles=vehicles,
        qualified=np.array([~np.isin(places, list(kind.barred)) for kind in rounds.types]),
        severity=int(UNQUALIFIED_LEGS * typical_leg),
        slots=slots_for(loading, vehicles),
    )


def of_sets(rounds: Rounds) -> Resources:
    """For labels whose set is known to fit the first capacity. Only pickups could still overload it."""
    if rounds.pickups[0].any():
        return rounds.resources
    loading = _loading(replace(rounds, demands=np.vstack((0 * rounds.demands[0], rounds.demands[1:]))), 1)
    return rounds.resources._replace(loading=loading, slots=slots_for(loading, rounds.resources.vehicles))


def _timing(rounds: Rounds) -> Timing:
    return Timing(
        driving=rounds.driving,
        pace=rounds.pace,
        services=rounds.services,
        earliest=rounds.earliest,
        latest=rounds.latest,
        gaps=rounds.gaps,
        counts_waiting=rounds.counts_waiting,
        minds_shift=rounds.counts_waiting or Feature.MAX_SHIFT in rounds.features,
    )


def _vehicles(rounds: Rounds) -> Records:
    rows = (kind._asdict() | _break_of(kind) | {"type": number} for number, kind in enumerate(rounds.types))
    return np.array([tuple(row[name] for name in VEHICLE.names or ()) for row in rows], VEHICLE)


def _break_of(kind: VehicleType) -> dict[str, int]:
    """A stretch that the break's hours keep short anyway is not counted, which spares labels and placings."""
    has_hours = kind.break_latest < UNLIMITED
    outside_hours = max(kind.break_latest - kind.opens, kind.closes - kind.break_earliest - kind.break_length)
    stretch_binds = min(outside_hours, kind.longest_work) > kind.break_after
    if kind.always_breaks:
        last_placing = breaks.ON_THE_WAY
    elif kind.break_length and stretch_binds:
        last_placing = breaks.AT_HEAD_ANY_TIME if has_hours else breaks.AT_HEAD
    else:
        last_placing = breaks.AT_HEAD if kind.break_length and has_hours else breaks.NOT_HERE
    stretch = kind.break_after if kind.break_length and stretch_binds else UNLIMITED
    return {
        "placings": last_placing + 1,
        "break_after": stretch,
        "break_from": 0,
        "break_by": stretch,
        "max_duration": min(kind.max_duration, 2 * stretch),  # which the annealers' quick tests can see
    }


def _loading(rounds: Rounds, typical_leg: float) -> Loading:
    """Without the dimensions that no vehicle can fill."""
    deliveries = np.vstack((rounds.demands, np.minimum(np.arange(rounds.stops), 1)))
    pickups = np.pad(rounds.pickups, ((0, 1), (0, 0)))
    capacities = np.array([(*kind.capacities, kind.max_stops) for kind in rounds.types])
    handled = deliveries + pickups
    binding = handled.sum(axis=1) > capacities.min(axis=0)

    def by_place(amounts: Ints) -> Ints:
        return np.pad(amounts[binding], ((0, 0), (0, len(rounds.travel) - rounds.stops))).T.copy()

    severity = np.maximum(typical_leg / np.maximum(handled[binding].mean(axis=1), 1e-3), 1e-9)
    return Loading(by_place(deliveries), by_place(pickups), capacities[:, binding].copy(), severity)


def of_one_route(resources: Resources, vehicle_type: int, places: Sequence[int]) -> Resources | None:
    """With the places numbered as in the route, and its vehicle as type 0. None if no order could be driven."""
    chosen = np.array(places)
    loading = _loading_along(resources.loading, vehicle_type, chosen)
    if loading is None or not resources.qualified[vehicle_type, chosen].all():
        return None
    square = chosen[:, None], chosen
    timing = resources.timing
    vehicle = resources.vehicles[[vehicle_type]]
    vehicle["type"] = vehicle["start"] = 0
    vehicle["end"] = len(chosen) - 1
    by_place = {name: getattr(timing, name)[chosen] for name in ("services", "earliest", "latest", "gaps")}
    return resources._replace(
        travel=resources.travel[square],
        distances=resources.distances[square],
        timing=timing._replace(driving=timing.driving[square], **by_place),
        loading=loading,
        vehicles=vehicle,
        qualified=np.ones((1, len(chosen)), dtype=bool),
        slots=slots_for(loading, vehicle),
    )


def _loading_along(loading: Loading, vehicle_type: int, places: Ints) -> Loading | None:
    """What the route leaves with is known. So only the change at each stop counts, and an overload shows at once."""
    deliveries, pickups = loading.deliveries[places], loading.pickups[places]
    capacities = loading.capacities[vehicle_type]
    if (np.maximum(deliveries.sum(axis=0), pickups.sum(axis=0)) > capacities).any():
        return None
    room = capacities - deliveries.sum(axis=0)
    changes = pickups - deliveries
    binding = np.maximum(changes, 0).sum(axis=0) > room
    changes = changes[:, binding].copy()
    return Loading(np.zeros_like(changes), changes, room[None, binding].copy(), loading.severity[binding])
