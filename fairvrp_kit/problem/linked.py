"""A plan as the kernels on linked lists take it."""

from collections.abc import Sequence

import numpy as np

from fairvrp_kit.arrays import Ints, Records
from fairvrp_kit.kernels.callbacks import NOBODY, Callback
from fairvrp_kit.kernels.linked_annealing.anneal import BestPlan, anneal_batch, lay_plan
from fairvrp_kit.kernels.linked_annealing.limits import NodeUses, NoResources, RouteUses
from fairvrp_kit.kernels.linked_annealing.nodes import NO_HOME, NODE, OFF_ROUTE
from fairvrp_kit.kernels.linked_annealing.plan import MOVED, ROUTE, Charges, LinkedPlan
from fairvrp_kit.kernels.linked_annealing.segments import SUMS, Running
from fairvrp_kit.kernels.linked_annealing.strings import (
    CONSIDERED,
    MOST_CONSIDERED,
    MOST_RELOAD_CHANGES,
    MOST_REMOVED,
    Absent,
    MoveLog,
)
from fairvrp_kit.kernels.resources.order import room_for_order
from fairvrp_kit.problem.kernel_data import data_of
from fairvrp_kit.problem.problem import Problem
from fairvrp_kit.problem.timetable import chosen_ways

LEAST_PENALTY, FIRST_PENALTY, MOST_PENALTY = 0.01, 1.0, 30.0  # for a stop that changes vehicle, in mean legs
PENALTY_STEP = 1.05


class Linked:
    """`routes` has each route's sums and window. A customer may be absent from all at its price in `prices`."""

    def __init__(self, problem: Problem, nearest: Ints, seed: Sequence[int]) -> None:
        self._problem, self._nearest = problem, nearest
        travel = problem.fleet.travel
        symmetric = problem.symmetric and (travel is problem.distances or np.array_equal(travel, travel.T))
        self._data = data_of(problem)._replace(distances=travel, symmetric=symmetric)
        self._judge = Callback(self._breaks_rules)
        self.nodes, self.routes = _nodes(problem), _routes(problem)
        size = len(self.nodes)
        rules = self._judge.address if problem.rules else NOBODY
        penalty = FIRST_PENALTY * max(problem.mean_leg, 1) * problem.fleet.is_regular.any()
        moved = np.array([(0, problem.fleet.max_moves, penalty)], MOVED)
        self.moved = moved[0]
        spelt = np.zeros(size, np.int64)
        self._plan = LinkedPlan(self.nodes, self.routes, _limits(problem, size), spelt, rules, moved)
        self.prices = np.full(problem.customers + 1, np.inf)
        self._absent = Absent(np.zeros(size, np.int64), self.prices)
        random_state = np.random.default_rng(seed).integers(1 << 62, size=1)
        removed, places, order = np.zeros((3, MOST_REMOVED), dtype=np.int64)
        considered = np.zeros(MOST_CONSIDERED, CONSIDERED), np.zeros((MOST_RELOAD_CHANGES, 2), np.int64)
        counts = np.zeros(2, dtype=np.int64)
        self._scratch = MoveLog(removed, places, order, np.zeros(MOST_REMOVED), *considered, counts, random_state)
        self._running = Running(np.zeros(size, SUMS), np.zeros((3, 3), dtype=np.int64), random_state)
        self._no_record = BestPlan((0.0, 0.0, 0.0), 0, 0, 0, np.zeros(1), np.zeros(size, dtype=np.int64))

    @property
    def distance(self) -> int:
        return int(self.routes["length"].sum())

    @property
    def absent(self) -> Ints:
        return self._absent.customers[1 : self._absent.customers[0] + 1]

    def move_to(self, routes: Sequence[Sequence[int]]) -> None:
        """Each route must keep its limits. Customers who are on none are absent."""
        customers = np.array([customer for route in routes for customer in route], dtype=np.int64)
        absent = np.setdiff1d(np.arange(1, self._problem.customers + 1), customers)
        self.nodes["vehicle"][absent] = OFF_ROUTE
        self._absent.customers[: len(absent) + 1] = len(absent), *absent
        self._mark_reloads(routes)
        lay_plan(self._data, self._plan, self._running, customers, np.cumsum([0, *map(len, routes)]))
        self.moved["count"] = self._problem.fleet.moves(routes)

    def anneal(self, moves: int, charges: Charges, record: BestPlan | None = None) -> None:
        state = self._absent, self._scratch, self._running, record or self._no_record
        anneal_batch(self._data, self._nearest, self._plan, charges, *state, moves)
        self._judge.check()

    def adjust_move_penalty(self) -> None:
        """So that a move is often left to spend."""
        moved, leg = self.moved, max(self._problem.mean_leg, 1)
        if moved["penalty"]:
            step = PENALTY_STEP if moved["count"] >= moved["most"] else 1 / PENALTY_STEP
            moved["penalty"] = min(max(step * moved["penalty"], LEAST_PENALTY * leg), MOST_PENALTY * leg)

    def sequences(self, links: Ints | None = None) -> list[list[int]]:
        """The present routes, or those of the nodes' `following` as it once was."""
        following = (self.nodes["following"] if links is None else links).tolist()
        customers = self._problem.customers
        routes: list[list[int]] = []
        for node in following[customers + 1 :]:
            routes.append([])
            while node <= customers:
                routes[-1].append(node)
                node = following[node]
        return routes

    def _mark_reloads(self, routes: Sequence[Sequence[int]]) -> None:
        fleet = self._problem.fleet
        for route, number in zip(routes, fleet.type_of, strict=True):
            if (reloads := fleet.types[number].reloads) and route and fleet.can_drive(route, number):
                ways, *_ = chosen_ways(fleet, route, number)
                self.nodes["reload"][list(route)] = [(None, *reloads).index(way.reload) for way in ways[:-1]]

    def _breaks_rules(self, question: int) -> bool:
        first, last = divmod(question, len(self._plan.spelt))
        return not self._problem.obeys_rules(self._plan.spelt[first:last].tolist())


def _nodes(problem: Problem) -> Records:
    vehicles = problem.fleet.vehicles
    stops = range(problem.customers + 1)
    nodes = np.zeros(len(stops) + len(vehicles), NODE)
    nodes["origin"] = [*stops, *(vehicle.start for vehicle in vehicles)]
    nodes["stop"] = [*stops, *(vehicle.end for vehicle in vehicles)]
    nodes["is_customer"][1 : len(stops)] = True
    nodes["vehicle"][len(stops) :] = range(len(vehicles))
    nodes["partner"][: len(stops)] = np.where(problem.fleet.partners == stops, 0, problem.fleet.partners)
    nodes["is_dropoff"][: len(stops)] = problem.fleet.is_dropoff
    nodes["home"] = NO_HOME
    for number, vehicle in enumerate(vehicles):
        nodes["home"][list(vehicle.regulars)] = number
    return nodes


def _routes(problem: Problem) -> Records:
    vehicles = problem.fleet.vehicles
    routes = np.zeros(len(vehicles), ROUTE)
    routes["capacity"] = list(map(problem.fleet.haul_of, vehicles))
    routes["carried"] = [vehicle.carried for vehicle in vehicles]
    routes["rate"] = [vehicle.rate for vehicle in vehicles]
    routes["high"] = np.inf
    return routes


def _limits(problem: Problem, nodes: int) -> RouteUses:
    if not problem.features:
        return NoResources()
    resources = problem.fleet.resources
    fronts, backs = np.zeros((2, nodes, resources.slots), dtype=np.int64)
    front_violations, back_violations, reloads = np.zeros((3, nodes), dtype=np.int64)
    vehicles = resources.vehicles[list(problem.types)]
    vehicles["knows_trips"] = True
    room = room_for_order(resources, problem.customers)
    return NodeUses(resources, vehicles, fronts, backs, front_violations, back_violations, room, reloads)
