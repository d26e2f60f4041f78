"""Short plans from PyVRP (Wouda, Lan and Kool, 2024). Times and loads are rounded against the plan."""

import itertools
import warnings
from typing import Any, NamedTuple

import numpy as np

from fairvrp_kit.arrays import UNLIMITED
from fairvrp_kit.kernels.resources.load import Loading
from fairvrp_kit.kit import Clock, Ints, Problem, VehicleType
from fairvrp_kit.problem.features import WITHIN_ROUTES
from fairvrp_kit.problem.rounds import Legs
from fairvrp_kit.problem.vehicle_type import Reload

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
    if len({_profile(fleet.types[kind]) for kind in problem.types}) > max(MOST_CELLS // fleet.travel.size, 1):
        return None
    if fleet.earliest.any() and any(kind.max_duration < UNLIMITED for kind in fleet.types):
        # PyVRP's limit counts waiting, and ours does not. So it is used only once a plan without it has failed.
        effort = effort._replace(seconds=effort.seconds / 2)
        routes = _Translation(problem, whole_fleet, limits_duration=False).solve(effort, clock)
        if all(fleet.can_drive(route, kind) for route, kind in zip(routes, problem.types, strict=True) if route):
            return routes
    return _Translation(problem, whole_fleet, limits_duration=True).solve(effort, clock)


def _profile(kind: VehicleType) -> tuple[int, frozenset[int]]:
    return kind.profile, kind.barred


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
        unpaired = np.flatnonzero(self._fleet.partners == np.arange(self._fleet.stops))[1:].tolist()
        self._visits = [visit for customer in unpaired for visit in self._visits_to(customer)]
        self._pairs = np.transpose(self._fleet.pairs[:2]).tolist() if self._fleet.pairs else []
        # A reload is at a depot of its own, which has its hours and takes its time.
        ends = [Reload(place, 0, UNLIMITED, 0) for place in (0, *range(self._fleet.stops, len(self._fleet.travel)))]
        self._depots = list(dict.fromkeys([*ends, *(each for kind in self._fleet.types for each in kind.reloads)]))

    def solve(self, effort: Effort, clock: Clock) -> list[list[int]]:
        iterations, deadline = itertools.count(), clock.elapsed + effort.seconds

        def stop(_best_cost: int) -> bool:
            return next(iterations) >= effort.iterations or clock.elapsed >= deadline or not clock.remaining

        with warnings.catch_warnings():
            warnings.simplefilter("ignore", self._pyvrp.exceptions.PenaltyBoundWarning)
            best = self._pyvrp.solve(self._data(), stop, effort.seed % 2**32, collect_stats=False).best
        by_type: dict[int, list[list[int]]] = {kind: [] for kind in self._types}
        for route in best.routes():
            customers = [self._customer(activity) for activity in route if not activity.is_depot()]
            by_type[self._types[route.vehicle_type()]].append(customers)
        return [by_type[kind].pop(0) if by_type[kind] else [] for kind in self._problem.types]

    def _customer(self, activity: Any) -> int:
        if activity.is_client():
            return int(self._visits[activity.idx].customer)
        return int(self._pairs[activity.idx][activity.is_delivery()])

    def _data(self) -> Any:
        pyvrp, fleet = self._pyvrp, self._fleet
        profiles = {_profile(kind): kind for kind in map(fleet.types.__getitem__, self._types)}
        clients = {
            customer: [index for index, _ in visits]
            for customer, visits in itertools.groupby(enumerate(self._visits), lambda pair: pair[1].customer)
        }
        choosy = [customer for customer in clients if len(clients[customer]) > 1]
        groups = {customer: number for number, customer in enumerate(choosy)}
        durations = {kind.profile: self._durations(fleet.legs_of(kind)) for kind in profiles.values()}
        return pyvrp.ProblemData(
            locations=[pyvrp.Location(0, 0) for _ in fleet.travel],
            clients=[self._client(visit, groups.get(visit.customer)) for visit in self._visits],
            depots=[
                pyvrp.Depot(place, service_duration=self._ticks(length), **self._hours(opens, closes))
                for place, opens, closes, length in self._depots
            ],
            vehicle_types=[self._vehicle_type(kind, list(profiles)) for kind in self._types],
            distance_matrices=list(map(self._distances, profiles.values())),
            duration_matrices=[durations[kind.profile] for kind in profiles.values()],
            shipments=[self._shipment(*pair) for pair in self._pairs],
            groups=[pyvrp.ClientGroup(clients[customer]) for customer in choosy],
        )

    def _visits_to(self, customer: int) -> list[WindowClient]:
        """Setup counts as driving here, so it is over when PyVRP's window opens. It may be spared at a shared place."""
        setups = self._fleet.legs_of(self._fleet.types[0]).setups
        after_others = [0] if setups is None else np.delete(setups[: self._fleet.stops, customer], customer).tolist()
        least, most = min(after_others), max(after_others)
        return [WindowClient(customer, opens + most, closes + least) for opens, closes in self._fleet.windows(customer)]

    def _shipment(self, pickup: int, dropoff: int) -> Any:
        """It has one window at either stop: the widest."""
        times: dict[str, int] = {}
        for step, stop in ("pickup", pickup), ("delivery", dropoff):
            _, *window = max(self._visits_to(stop), key=lambda visit: visit.closes - visit.opens)
            own = self._hours(*window) | {"service_duration": self._ticks(int(self._fleet.services[stop]))}
            times |= {f"{step}_{name}": time for name, time in own.items()}
        return self._pyvrp.Shipment(pickup, dropoff, amount=self._loading.pickups[pickup].tolist(), **times)

    def _client(self, visit: WindowClient, group: int | None) -> Any:
        hours = self._hours(visit.opens, visit.closes)
        return self._pyvrp.Client(
            visit.customer,
            delivery=self._loading.deliveries[visit.customer].tolist(),
            pickup=self._loading.pickups[visit.customer].tolist(),
            service_duration=self._ticks(int(self._fleet.services[visit.customer])),
            release_time=min(
                self._ticks(self._fleet.release_times.item(visit.customer)), hours.get("tw_late", UNLIMITED)
            ),
            required=group is None,
            group=group,
            **hours,
        )

    def _vehicle_type(self, number: int, profiles: list[tuple[int, frozenset[int]]]) -> Any:
        kind, depots = self._fleet.types[number], [depot.place for depot in self._depots]
        limit = min(kind.max_shift, kind.max_duration if self._limits_duration else UNLIMITED)
        return self._pyvrp.VehicleType(
            int(self._fleet.counts[number]),
            self._loading.capacities[number].tolist(),
            depots.index(kind.start),
            depots.index(kind.end),
            profile=profiles.index(_profile(kind)),
            reload_depots=list(map(self._depots.index, kind.reloads)),
            max_reloads=min(kind.max_trips, self._fleet.stops) - 1,
            **self._hours(kind.opens, kind.closes),
            **({"shift_duration": limit // self._tick} if limit < UNLIMITED else {}),
        )

    def _durations(self, legs: Legs) -> Ints:
        """A slower service comes with the leg from it."""
        fleet = self._fleet
        durations = fleet.pace * legs.driving + (legs.services - fleet.services)[:, None]
        durations += 0 if legs.setups is None else legs.setups
        np.fill_diagonal(durations, 0)
        return np.asarray(self._ticks(np.minimum(durations, 100 * self._horizon)))

    def _distances(self, kind: VehicleType) -> Ints:
        problem, fleet, travel = self._problem, self._fleet, self._fleet.legs_of(kind).travel
        unit = max(1, int(problem.longest_legs.max()) // LARGEST_DISTANCE)
        longest = int(problem.longest_legs.max()) // unit + 1
        distances = travel // unit
        if (
            self._whole_fleet and not kind.reloads
        ):  # each further route saves one leg between customers, so this makes it worth having
            distances[1 : fleet.stops, 1 : fleet.stops] += 2 * longest
        distances[travel >= problem.impassable] = distances[:, list(kind.barred)] = BARRED_LEGS * longest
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
    capacities, handled = loading.capacities, loading.deliveries + np.maximum(loading.pickups, 0)
    binds = capacities < handled.sum(axis=0)
    largest = np.vstack((capacities * binds, handled)).max(axis=0)
    units = np.maximum(largest // LARGEST_LIMIT, 1)
    deliveries, pickups = (
        np.minimum(-(-amounts // units), capacities.max(axis=0) // units)
        for amounts in (loading.deliveries, np.maximum(loading.pickups, 0))
    )
    capacities = np.where(binds, capacities // units, (deliveries + pickups).sum(axis=0))
    return loading._replace(deliveries=deliveries, pickups=pickups, capacities=capacities)
