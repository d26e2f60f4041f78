"""A batch of both kinds of move, and the best plan that they pass through."""

from typing import NamedTuple

from fairvrp_kit.kernels.bits import NO_PATH
from fairvrp_kit.kernels.jit import helper, kernel
from fairvrp_kit.kernels.long_routes.plan import Charges, LinkedPlan
from fairvrp_kit.kernels.long_routes.stretches import Running, exchange, lay_route, measure_route
from fairvrp_kit.kernels.long_routes.strings import Scratch, ruin_and_recreate
from fairvrp_kit.kernels.problem_data import ProblemData
from fairvrp_kit.problem.arrays import Floats, Ints

EXCHANGES_PER_RUIN = 6


class Record(NamedTuple):
    """The plan within the budget whose weighted sum of total distance, longest and shortest workload is least."""

    weights: tuple[float, float, float]
    budget: int
    score: Floats  # of one number
    following: Ints  # by node


@helper
def _update(record: Record, plan: LinkedPlan) -> None:
    distance, longest, shortest = 0, 0, NO_PATH
    for route in plan.routes:
        distance, longest, shortest = (
            distance + route.length,
            max(longest, route.workload),
            min(shortest, route.workload),
        )
    score = record.weights[0] * distance + record.weights[1] * longest + record.weights[2] * shortest
    if score < record.score[0] and distance <= record.budget:
        record.score[0] = score
        for node in range(len(plan.nodes)):
            record.following[node] = plan.nodes[node].following


@kernel
def lay_plan(data: ProblemData, plan: LinkedPlan, running: Running, customers: Ints, ends: Ints) -> None:
    """Route r is customers[ends[r]:ends[r + 1]]."""
    for vehicle in range(len(plan.routes)):
        lay_route(data, plan, running.sums, vehicle, customers[ends[vehicle] : ends[vehicle + 1]])


@kernel
def anneal_batch(
    data: ProblemData,
    nearest: Ints,
    plan: LinkedPlan,
    charges: Charges,
    scratch: Scratch,
    running: Running,
    record: Record,
    moves: int,
) -> None:
    for _ in range(moves):
        if ruin_and_recreate(data, nearest, plan, charges, scratch) and record.budget:
            _update(record, plan)
    for vehicle in range(len(plan.routes)):
        measure_route(data, plan, running.sums, vehicle)
    for _ in range(EXCHANGES_PER_RUIN * moves):
        if exchange(data, nearest, plan, charges, running) and record.budget:
            _update(record, plan)
