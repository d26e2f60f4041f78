"""Short plans from PyVRP (Wouda, Lan and Kool, 2024). Times and loads are rounded against the plan."""

import itertools
import warnings
from typing import Any, NamedTuple

import numpy as np

from fairvrp_kit.arrays import UNLIMITED
from fairvrp_kit.kernels.resources.load import Loading
from fairvrp_kit.kit import Clock, Ints, Problem
from fairvrp_kit.problem.features import WITHIN_ROUTES

# It knows no breaks or mileage, and minimises driving alone. That only costs plans, since each is checked when offered.
HANDLED = WITHIN_ROUTES
LARGEST_DISTANCE, LARGEST_LIMIT = 20_000, 10**6  # PyVRP's penalties suit numbers up to about these sizes
MOST_CELLS = 50_000_000  # in the tables of all profiles together
BARRED_LEGS = 20  # what a leg that a vehicle may not drive costs, in longest legs


class Effort(NamedTuple):
    iterations: int
    seconds: float
    seed: int


def short_routes(problem: Problem, effort: Effort, clock: Clock, whole_fleet: bool) -> list[list[int]] | None:
    """A route for each vehicle, some perhaps empty, which may break a limit. None if the problem is too large.

    With `whole_fleet`, it pays to use every vehicle.
    """
    fleet = problem.fleet
    if len({fleet.types[kind].barred for kind in problem.types}) > max(MOST_CELLS // fleet.travel.size, 1):
        return None
    if fleet.earliest.any() and any(kind.max_duration < UNLIMITED for kind in fleet.types):
        # PyVRP's limit counts waiting, and ours does not. So it is used only once a plan without it has failed.
        effort = effort._replace(seconds=effort.seconds / 2)
        routes = _Translation(problem, whole_fleet, limits_duration=False).solve(effort, clock)
        if all(fleet.can_drive(route, kind) for route, kind in zip(routes, problem.types, strict=True) if route):
            return routes
    return _Translation(problem, whole_fleet, limits_duration=True).solve(effort, clock)


class WindowClient(NamedTuple):
    """One of PyVRP's clients. A customer with several windows has one for each, of which one is served."""

    customer: int
    opens: int
    closes: int


class _Translation:
    def __init__(self, problem: Problem, whole_fleet: bool, limits_duration: bool) -> None:
        import pyvrp  # here, because small problems never need it

        self._pyvrp, self._problem, self._fleet = pyvrp, problem, problem.fleet
        self._whole_fleet, self._limits_duration = whole_fleet, limits_duration
        self._types = sorted(set(problem.types))
        self._loading = _scaled(self._fleet.resources.loading)
        self._horizon = self._longest_day()
        self._tick = max(1, self._horizon // LARGEST_LIMIT)
        self._visits = [visit for customer in range(1, self._fleet.stops) for visit in self._visits_to(customer)]

    def solve(self, effort: Effort, clock: Clock) -> list[list[int]]:
        iterations, deadline = itertools.count(), clock.elapsed + effort.seconds

        def stop(_best_cost: int) -> bool:
            return next(iterations) >= effort.iterations or clock.elapsed >= deadline or not clock.remaining

        with warnings.catch_warnings():
            warnings.simplefilter("ignore", self._pyvrp.exceptions.PenaltyBoundWarning)
            best = self._pyvrp.solve(self._data(), stop, effort.seed % 2**32, collect_stats=False).best
        by_type: dict[int, list[list[int]]] = {kind: [] for kind in self._types}
        for route in best.routes():
            customers = [self._visits[visit.idx].customer for visit in route if visit.is_client()]
            by_type[self._types[route.vehicle_type()]].append(customers)
        return [by_type[kind].pop(0) if by_type[kind] else [] for kind in self._problem.types]

    def _data(self) -> Any:
        pyvrp, fleet = self._pyvrp, self._fleet
        depots = [0, *range(fleet.stops, len(fleet.travel))]
        profiles = list(dict.fromkeys(fleet.types[kind].barred for kind in self._types))
        clients = {
            customer: [index for index, _ in visits]
            for customer, visits in itertools.groupby(enumerate(self._visits), lambda pair: pair[1].customer)
        }
        choosy = [customer for customer in clients if len(clients[customer]) > 1]
        groups = {customer: number for number, customer in enumerate(choosy)}
        durations = self._ticks(np.minimum(fleet.pace * fleet.driving, 100 * self._horizon))
        return pyvrp.ProblemData(
            locations=[pyvrp.Location(0, 0) for _ in fleet.travel],
            clients=[self._client(visit, groups.get(visit.customer)) for visit in self._visits],
            depots=[pyvrp.Depot(place) for place in depots],
            vehicle_types=[self._vehicle_type(kind, depots, profiles) for kind in self._types],
            distance_matrices=list(map(self._distances, profiles)),
            duration_matrices=[durations] * len(profiles),
            groups=[pyvrp.ClientGroup(clients[customer]) for customer in choosy],
        )

    def _visits_to(self, customer: int) -> list[WindowClient]:
        fleet = self._fleet
        inner = [edge for gap in fleet.gaps[customer].tolist() if any(gap) for edge in gap]
        edges = [int(fleet.earliest[customer]), *inner, int(fleet.latest[customer])]
        return [WindowClient(customer, *window) for window in zip(edges[::2], edges[1::2], strict=True)]

    def _client(self, visit: WindowClient, group: int | None) -> Any:
        return self._pyvrp.Client(
            visit.customer,
            delivery=self._loading.deliveries[visit.customer].tolist(),
            pickup=self._loading.pickups[visit.customer].tolist(),
            service_duration=self._ticks(int(self._fleet.services[visit.customer])),
            required=group is None,
            group=group,
            **self._hours(visit.opens, visit.closes),
        )

    def _vehicle_type(self, number: int, depots: list[int], profiles: list[frozenset[int]]) -> Any:
        kind = self._fleet.types[number]
        limit = min(kind.max_shift, kind.max_duration if self._limits_duration else UNLIMITED)
        return self._pyvrp.VehicleType(
            int(self._fleet.counts[number]),
            self._loading.capacities[number].tolist(),
            depots.index(kind.start),
            depots.index(kind.end),
            profile=profiles.index(kind.barred),
            **self._hours(kind.opens, kind.closes),
            **({"shift_duration": limit // self._tick} if limit < UNLIMITED else {}),
        )

    def _distances(self, barred: frozenset[int]) -> Ints:
        problem, fleet = self._problem, self._fleet
        unit = max(1, int(problem.longest_legs.max()) // LARGEST_DISTANCE)
        longest = int(problem.longest_legs.max()) // unit + 1
        distances = fleet.travel // unit
        if self._whole_fleet:  # each further route saves one leg between customers, so this makes it worth having
            distances[1 : fleet.stops, 1 : fleet.stops] += 2 * longest
        distances[fleet.travel >= problem.impassable] = distances[:, list(barred)] = BARRED_LEGS * longest
        np.fill_diagonal(distances, 0)
        return distances

    def _longest_day(self) -> int:
        fleet = self._fleet
        last_opening = max(map(fleet.last_wait, fleet.types))
        limit = max(kind.max_duration for kind in fleet.types)
        return last_opening + min(fleet.stops * fleet.resources.severity, limit)

    def _hours(self, opens: int, closes: int) -> dict[str, int]:
        early = self._ticks(opens)
        return {"tw_early": early} | ({"tw_late": max(closes // self._tick, early)} if closes < UNLIMITED else {})

    def _ticks(self, time: Any) -> Any:
        return -(-time // self._tick)


def _scaled(loading: Loading) -> Loading:
    """A capacity that all the loads together cannot fill is no limit, and has no say in the unit."""
    capacities, handled = loading.capacities, loading.deliveries + loading.pickups
    binds = capacities < handled.sum(axis=0)
    largest = np.vstack((capacities * binds, handled)).max(axis=0)
    units = np.maximum(largest // LARGEST_LIMIT, 1)
    deliveries, pickups = (
        np.minimum(-(-amounts // units), capacities.max(axis=0) // units)
        for amounts in (loading.deliveries, loading.pickups)
    )
    capacities = np.where(binds, capacities // units, (deliveries + pickups).sum(axis=0))
    return loading._replace(deliveries=deliveries, pickups=pickups, capacities=capacities)
