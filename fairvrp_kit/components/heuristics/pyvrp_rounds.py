"""Short plans for real rounds, from PyVRP (Wouda, Lan and Kool, 2024)."""

from collections.abc import Callable
from typing import Any

import numpy as np

from fairvrp_kit.components.heuristics.pyvrp_solver import LARGEST_DISTANCE, LARGEST_LIMIT, best_solution, customers_of
from fairvrp_kit.kit import Ints, Problem, Rounds
from fairvrp_kit.problem.arrays import UNLIMITED

MOST_CELLS = 50_000_000  # in the tables of all profiles together


def short_rounds(problem: Problem, stop: Callable[[], bool], seed: int, whole_fleet: bool) -> list[list[int]] | None:
    """A route for each vehicle, some perhaps empty. They may break a limit, and None means that they break many."""
    import pyvrp  # here, because small problems never need it

    rounds = problem.rounds
    assert rounds is not None
    present = sorted(set(problem.types))
    if len({rounds.types[kind].barred for kind in present}) * rounds.travel.size > MOST_CELLS:
        return None
    routes: dict[int, list[list[int]]] = {kind: [] for kind in present}
    for route in best_solution(pyvrp, _data(pyvrp, problem, rounds, present, whole_fleet), stop, seed).routes():
        routes[present[route.vehicle_type()]].append(customers_of(route))
    return [routes[kind].pop() if routes[kind] else [] for kind in problem.types]


def _data(pyvrp: Any, problem: Problem, rounds: Rounds, present: list[int], whole_fleet: bool) -> Any:
    """Times and loads are rounded against the plan. PyVRP's limit on a shift counts waiting, which is stricter too."""
    kinds, stops = [rounds.types[kind] for kind in present], rounds.stops
    depots = [0, *range(stops, len(rounds.travel))]
    horizon = max(int(rounds.earliest.max()), *(kind.opens for kind in kinds)) + stops * int(np.median(rounds.times))
    tick = max(1, horizon // LARGEST_LIMIT)
    load_units = np.maximum(np.max([kind.capacities for kind in kinds], axis=0) // LARGEST_LIMIT, 1)

    def hours(opens: int, closes: int) -> dict[str, int]:
        early = -(-int(opens) // tick)
        return {"tw_early": early} | ({"tw_late": max(int(closes) // tick, early)} if closes < UNLIMITED else {})

    profiles = list(dict.fromkeys(kind.barred for kind in kinds))
    durations = -(-np.minimum(rounds.pace * rounds.driving, horizon * 100) // tick)
    return pyvrp.ProblemData(
        locations=[pyvrp.Location(0, 0) for _ in rounds.travel],
        clients=[
            pyvrp.Client(
                stop,
                (-(-rounds.demands[:, stop] // load_units)).tolist(),
                service_duration=-(-int(rounds.services[stop]) // tick),
                **hours(rounds.earliest[stop], rounds.latest[stop]),
            )
            for stop in range(1, stops)
        ],
        depots=[pyvrp.Depot(place) for place in depots],
        vehicle_types=[
            pyvrp.VehicleType(
                int(rounds.counts[number]),
                (kind.capacities // load_units).tolist(),
                depots.index(kind.start),
                depots.index(kind.end),
                profile=profiles.index(kind.barred),
                **hours(kind.opens, kind.closes),
                **({"shift_duration": kind.max_duration // tick} if kind.max_duration < UNLIMITED else {}),
            )
            for number, kind in zip(present, kinds, strict=True)
        ],
        distance_matrices=[_distances(problem, rounds, barred, whole_fleet) for barred in profiles],
        duration_matrices=[durations] * len(profiles),
    )


def _distances(problem: Problem, rounds: Rounds, barred: frozenset[int], whole_fleet: bool) -> Ints:
    unit, customers = max(1, int(problem.longest_legs.max()) // LARGEST_DISTANCE), slice(1, rounds.stops)
    distances, longest = rounds.travel // unit, int(problem.longest_legs.max()) // unit + 1
    if whole_fleet:  # each further route saves one leg between customers, so this makes it worth having
        distances[customers, customers] += 2 * longest
    distances[rounds.travel >= problem.impassable] = distances[:, list(barred)] = 20 * longest
    np.fill_diagonal(distances, 0)
    return distances
