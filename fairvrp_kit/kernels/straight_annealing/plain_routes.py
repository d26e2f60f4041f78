"""The annealer's steps on one route of a plain problem."""

from fairvrp_kit.arrays import Ints
from fairvrp_kit.kernels.jit import inlined
from fairvrp_kit.kernels.problem_data import ProblemData
from fairvrp_kit.kernels.straight_annealing.fleet import LAST_RESORT, Fleet, Insertion
from fairvrp_kit.kernels.tours.moves import cheapest_place, shorten


@inlined
def measure(data: ProblemData, fleet: Fleet, vehicle: int) -> None:
    """Work out a route's sums from its tour and count."""
    tour, route = fleet.tours[vehicle], fleet.routes[vehicle]
    length, load, workload, duration, key = data.distances[tour[route.count], 0], 0, 0, 0, 0
    for position in range(1, route.count + 1):
        customer = tour[position]
        length += data.distances[tour[position - 1], customer]
        load, key = load + data.demands[customer], key ^ fleet.keys[customer]
        workload += data.workload_terms[customer]
        duration += data.duration_terms[customer]
    route.length, route.load, route.key = length, load, key
    route.workload = data.workload_factor * length + workload
    route.duration = data.duration_factor * length + duration
    route.breach = max(route.duration - data.max_duration, 0)


@inlined
def best_insertion(data: ProblemData, fleet: Fleet, vehicle: int, customer: int, _faultless: bool) -> Insertion:
    route = fleet.routes[vehicle]
    place, added = cheapest_place(data.distances, fleet.tours[vehicle], route.count, customer)
    workload = route.workload + data.workload_factor * added + data.workload_terms[customer]
    late = route.duration + data.duration_factor * added + data.duration_terms[customer] > data.max_duration
    return Insertion(place, added, workload, LAST_RESORT * late)


@inlined
def shorten_route(data: ProblemData, fleet: Fleet, vehicle: int) -> None:
    shorten(data.distances, fleet.tours[vehicle], fleet.routes[vehicle].count)


@inlined
def recall(_data: ProblemData, _fleet: Fleet, _vehicle: int) -> None:
    """A route that is put back brings all its sums along."""


@inlined
def trade(_data: ProblemData, _fleet: Fleet, _one: int, _other: int, _state: Ints) -> bool:
    """Where vehicles are alike and routes can be turned round, strings do all that an exchange would."""
    return False
