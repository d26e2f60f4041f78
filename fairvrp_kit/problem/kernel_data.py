"""A problem as the kernels take it."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fairvrp_kit.arrays import UNLIMITED, Ints, Records
from fairvrp_kit.kernels.bits import WORD
from fairvrp_kit.kernels.problem_data import ProblemData
from fairvrp_kit.kernels.resources import load, time
from fairvrp_kit.kernels.resources.load import Loading
from fairvrp_kit.kernels.resources.pairs import Pairing
from fairvrp_kit.kernels.resources.route import VEHICLE, Resources, last_slots
from fairvrp_kit.kernels.resources.time import Timing
from fairvrp_kit.problem import kernel_ways
from fairvrp_kit.problem.features import Feature
from fairvrp_kit.problem.problem import Problem
from fairvrp_kit.problem.rounds import Rounds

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
    places, tables = np.arange(len(rounds.travel)), kernel_ways.WayTables(rounds)
    resources = Resources(
        travel=rounds.travel,
        own_travel=_by_profile(rounds, "travel"),
        distances=_by_profile(rounds, "distances"),
        timing=_timing(rounds),
        loading=_loading(rounds, tables.reserves(len(rounds.demands) + 1), typical_leg),
        pairing=Pairing(_pair_numbers(rounds), 0, 0),
        vehicles=_vehicles(rounds, tables),
        ways=tables.ways,
        rests=tables.rests,
        qualified=np.array([~np.isin(places, list(kind.barred)) for kind in rounds.types]),
        severity=int(UNQUALIFIED_LEGS * typical_leg),
        slots=0,
    )
    return _with_slots(resources)


def _with_slots(resources: Resources) -> Resources:
    numbers = resources.pairing.numbers
    first = time.SLOTS + load.SLOTS_PER_DIMENSION * len(resources.loading.severity)
    end = first + -(-int(numbers.max()) // WORD)
    needed = end + last_slots(resources.timing, resources.vehicles)
    slots = 1 << (needed - 1).bit_length()  # labels of each size are compiled for themselves, so sizes are few
    return resources._replace(pairing=Pairing(numbers, first, end), slots=slots)


def of_sets(rounds: Rounds) -> Resources:
    """For labels whose set is known to fit the first capacity, unless the order could still overload it."""
    resources = rounds.resources
    if rounds.pickups[0].any() or rounds.features & (Feature.TRIPS | Feature.PAIRS) or len(resources.loading.reserves):
        return resources
    lighter = replace(rounds, demands=np.vstack((0 * rounds.demands[0], rounds.demands[1:])))
    no_reserves = np.zeros((0, len(rounds.demands) + 1), dtype=np.int64)
    return _with_slots(resources._replace(loading=_loading(lighter, no_reserves, 1)))


def _by_profile(rounds: Rounds, name: str) -> Ints:
    tables = [getattr(legs, name) for legs in rounds.profiles or [rounds.legs_of(rounds.types[0])]]
    if tables[0] is None:
        return np.zeros((1, 0, 0), dtype=np.int64)
    return np.stack(tables) if len(tables) > 1 else tables[0][None]  # which is no copy


def _timing(rounds: Rounds) -> Timing:
    setups = _by_profile(rounds, "setups")
    return Timing(
        driving=rounds.driving,
        pace=rounds.pace,
        services=rounds.services,
        own_driving=_by_profile(rounds, "driving"),
        own_services=_by_profile(rounds, "services"),
        setups=setups,
        longest_setup=int(setups.max(initial=0)),
        earliest=rounds.earliest,
        latest=rounds.latest,
        gaps=rounds.gaps,
        releases=rounds.release_times,
        last_release=int(rounds.release_times.max()),
        counts_waiting=rounds.counts_waiting,
        minds_shift=rounds.counts_waiting or Feature.MAX_SHIFT in rounds.features,
    )


def _pair_numbers(rounds: Rounds) -> Ints:
    numbers = np.zeros(len(rounds.travel), dtype=np.int64)
    if rounds.pairs:
        numbers[rounds.pairs.pickups] = np.arange(len(rounds.pairs.pickups)) + 1
        numbers[rounds.pairs.dropoffs] = -numbers[rounds.pairs.pickups]
    return numbers


def _vehicles(rounds: Rounds, tables: kernel_ways.WayTables) -> Records:
    has_surplus = bool(rounds.features & (Feature.TRIPS | Feature.PROFILES))
    rows = (
        kind._asdict() | own | {"type": number, "has_surplus": has_surplus}
        for number, (kind, own) in enumerate(zip(rounds.types, tables.of_types, strict=True))
    )
    return np.array([tuple(row[name] for name in VEHICLE.names or ()) for row in rows], VEHICLE)


def _loading(rounds: Rounds, reserves: Ints, typical_leg: float) -> Loading:
    """Without the dimensions that no vehicle can fill. The last one counts the stops."""
    deliveries = np.vstack((rounds.demands, np.minimum(np.arange(rounds.stops), 1)))
    pickups = np.pad(rounds.pickups + rounds.paired_loads, ((0, 1), (0, 0)))
    capacities = np.array([(*kind.capacities, kind.max_stops) for kind in rounds.types])
    hauls = np.array([(*kind.hauls, kind.max_stops) for kind in rounds.types])
    handled = deliveries + np.maximum(np.pad(rounds.pickups, ((0, 1), (0, 0))), pickups)
    binding = (handled.sum(axis=1) > capacities.min(axis=0)) | reserves.any(axis=0)

    def by_place(amounts: Ints) -> Ints:
        return np.pad(amounts[binding], ((0, 0), (0, len(rounds.travel) - rounds.stops))).T.copy()

    return Loading(
        deliveries=by_place(deliveries),
        pickups=by_place(pickups),
        capacities=capacities[:, binding].copy(),
        hauls=hauls[:, binding].copy(),
        trip_dimensions=int(binding[:-1].sum()),
        reserves=reserves[:, binding].copy(),
        severity=np.maximum(typical_leg / np.maximum(handled[binding].mean(axis=1), 1e-3), 1e-9),
    )


def of_one_route(resources: Resources, vehicle_type: int, places: Sequence[int]) -> Resources | None:
    """With the places numbered as in the route, and its vehicle as type 0. None if no order could be driven."""
    chosen, vehicle = np.array(places), resources.vehicles[[vehicle_type]]
    loading = _loading_along(resources.loading, vehicle_type, chosen, vehicle["max_trips"][0])
    pairs = _pairs_along(resources.pairing.numbers[chosen])
    if loading is None or pairs is None or not resources.qualified[vehicle_type, chosen].all():
        return None
    (profile,), (first_way,), (count,) = vehicle["profile"], vehicle["first_way"], vehicle["ways"]
    ways, reached = kernel_ways.of_one_route(resources.ways[first_way : first_way + count], places)
    square, wider = (chosen[:, None], chosen), (profile, np.array(reached)[:, None], reached)
    vehicle["type"] = vehicle["profile"] = vehicle["start"] = vehicle["first_way"] = 0
    vehicle["end"] = len(chosen) - 1
    timing = resources.timing
    by_place = {name: getattr(timing, name)[chosen] for name in ("services", "earliest", "latest", "gaps", "releases")}
    timing = timing._replace(
        driving=timing.driving[square],
        own_driving=timing.own_driving[wider][None],
        own_services=timing.own_services[profile, chosen][None],
        setups=timing.setups[wider][None] if timing.longest_setup else timing.setups,
        **by_place,
    )
    own = resources._replace(
        travel=resources.travel[square],
        own_travel=resources.own_travel[wider][None],
        distances=resources.distances[wider][None],
        timing=timing,
        loading=loading,
        pairing=Pairing(pairs, 0, 0),
        vehicles=vehicle,
        ways=ways,
        qualified=np.ones((1, len(chosen)), dtype=bool),
    )
    return _with_slots(own)._replace(slots=resources.slots)


def _pairs_along(numbers: Ints) -> Ints | None:
    """Numbered anew. None if one lacks a stop."""
    if not numbers.any():
        return numbers
    kept = np.sort(numbers[numbers > 0])
    is_whole = np.array_equal(kept, np.sort(-numbers[numbers < 0]))
    return np.sign(numbers) * (np.searchsorted(kept, np.abs(numbers)) + 1) if is_whole else None


def _loading_along(loading: Loading, vehicle_type: int, places: Ints, max_trips: int) -> Loading | None:
    deliveries, pickups = loading.deliveries[places], loading.pickups[places]
    capacities, hauls = loading.capacities[[vehicle_type]], loading.hauls[[vehicle_type]]
    if (np.maximum(deliveries.sum(axis=0), pickups.sum(axis=0)) > hauls).any():
        return None
    if max_trips > 1:
        return loading._replace(deliveries=deliveries, pickups=pickups, capacities=capacities, hauls=hauls)
    # What the route leaves with is known. So only the change at each stop counts, and an overload shows at once.
    room, changes = capacities - deliveries.sum(axis=0), pickups - deliveries
    binding = (np.maximum(changes, 0).sum(axis=0) > room[0]) | loading.reserves.any(axis=0)
    changes, room, reserves = (table[:, binding].copy() for table in (changes, room, loading.reserves))
    return Loading(np.zeros_like(changes), changes, room, room, 0, reserves, loading.severity[binding])
