"""A batch of both kinds of move, and the best plan that they pass through."""

from typing import NamedTuple

from fairvrp_kit.arrays import Floats, Ints, Records
from fairvrp_kit.kernels.bits import NO_PATH
from fairvrp_kit.kernels.draws import below, uniform
from fairvrp_kit.kernels.jit import helper, inlined, kernel
from fairvrp_kit.kernels.linked_annealing.limits import has_choices, true_idle, waiting_on_route
from fairvrp_kit.kernels.linked_annealing.plan import Charges, LinkedPlan, depot_node, set_idle
from fairvrp_kit.kernels.linked_annealing.segments import Running, exchange, lay_route, measure_route
from fairvrp_kit.kernels.linked_annealing.strings import Absent, MoveLog, ruin_and_recreate
from fairvrp_kit.kernels.problem_data import ProblemData
from fairvrp_kit.kernels.resources.order import UNDRIVABLE

EXCHANGES_PER_RUIN = 6
STAY_SHARE, STAY_AMONG = 0.8, 10  # of moves whose seed is one of so many neighbours of the last
ABSENT_SHARE = 0.5  # of moves whose seed is an absent customer, if there is one


class BestPlan(NamedTuple):
    """The plan within the limits whose weighted sum of total distance, longest and shortest workload is least."""

    weights: tuple[float, float, float]
    budget: int
    range: int
    workload: int
    score: Floats  # of one number
    following: Ints  # by node


@helper
def _update(record: BestPlan, nodes: Records, routes: Records) -> None:
    distance, longest, shortest = 0, 0, NO_PATH
    for route in routes:
        distance += route.length
        longest = max(longest, route.workload)
        shortest = min(shortest, route.workload)
    score = record.weights[0] * distance + record.weights[1] * longest + record.weights[2] * shortest
    within = distance <= record.budget and longest - shortest <= record.range and longest <= record.workload
    if within and score < record.score[0]:
        record.score[0] = score
        for node in range(len(nodes)):
            record.following[node] = nodes[node].following


@inlined
def _next_seed(nearest: Ints, absent: Absent, random_state: Ints, last: int) -> int:
    if absent.customers[0] and uniform(random_state) < ABSENT_SHARE:
        return absent.customers[1 + below(random_state, absent.customers[0])]
    if last and uniform(random_state) < STAY_SHARE:
        return nearest[last, below(random_state, min(STAY_AMONG, nearest.shape[1]))]
    return 1 + below(random_state, len(nearest) - 1)


@kernel
def lay_plan(data: ProblemData, plan: LinkedPlan, running: Running, customers: Ints, ends: Ints) -> None:
    """Route r is customers[ends[r]:ends[r + 1]]."""
    for vehicle in range(len(plan.routes)):
        own = customers[ends[vehicle] : ends[vehicle + 1]]
        lay_route(data, plan, running.sums, vehicle, own)
        waiting = waiting_on_route(plan.limits, plan.nodes, depot_node(plan, vehicle)) % UNDRIVABLE
        idle = waiting
        if has_choices(plan.limits, vehicle):
            idle = true_idle(plan.limits, plan.nodes, vehicle, own) % UNDRIVABLE
        set_idle(data, plan.routes[vehicle], waiting, idle - waiting)


@kernel
def anneal_batch(
    data: ProblemData,
    nearest: Ints,
    plan: LinkedPlan,
    charges: Charges,
    absent: Absent,
    scratch: MoveLog,
    running: Running,
    record: BestPlan,
    moves: int,
) -> None:
    seed = 0
    for _ in range(moves):
        seed = _next_seed(nearest, absent, scratch.random_state, seed)
        if ruin_and_recreate(data, nearest, plan, charges, absent, scratch, seed) and record.budget:
            _update(record, plan.nodes, plan.routes)
    for vehicle in range(len(plan.routes)):
        measure_route(data, plan, running.sums, vehicle)
    for _ in range(EXCHANGES_PER_RUIN * moves):
        if exchange(data, nearest, plan, charges, running) and record.budget:
            _update(record, plan.nodes, plan.routes)
