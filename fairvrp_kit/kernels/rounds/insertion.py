"""Where a customer fits into one tour. A tour is its start, its customers in order, and its end."""

from typing import Any, NamedTuple

from fairvrp_kit.kernels.bits import NO_PATH
from fairvrp_kit.kernels.jit import inlined
from fairvrp_kit.kernels.resources import route, time
from fairvrp_kit.kernels.resources.route import Resources
from fairvrp_kit.problem.arrays import Ints


class Uses(NamedTuple):
    """The front that ends at each position of a tour, and the back that starts there."""

    fronts: Ints
    backs: Ints
    trial: Ints  # room for one more


class Place(NamedTuple):
    after: int  # a position
    travel: int  # that the customer adds
    violation: int


@inlined
def fill_uses(resources: Resources, vehicle: Any, tour: Ints, count: int, uses: Uses) -> int:
    """Returns the tour's violation."""
    fronts, backs = uses.fronts, uses.backs
    route.start_back(resources, vehicle, backs[count + 1])
    for position in range(count, 0, -1):
        route.extend_back(resources, vehicle, backs[position + 1], tour[position], tour[position + 1], backs[position])
    route.start(resources, vehicle, fronts[0])
    violation = 0
    for position in range(1, count + 1):
        tail, head = tour[position - 1], tour[position]
        violation += route.extend(resources, vehicle, fronts[position - 1], tail, head, fronts[position])
    return violation + route.close(resources, vehicle, fronts[count], tour[count])


@inlined
def best_place(resources: Resources, vehicle: Any, tour: Ints, count: int, uses: Uses, customer: int) -> Place:
    """The place that adds least to the violation, and then to the travel."""
    travel, best = resources.travel, Place(0, NO_PATH, NO_PATH)
    for position in range(count + 1):
        before, after = tour[position], tour[position + 1]
        front, back = uses.fronts[position], uses.backs[position + 1]
        if time.delay_at(resources.timing, front, customer) > best.violation:
            break
        added = travel[before, customer] + travel[customer, after] - travel[before, after]
        if best.violation == 0 and added >= best.travel:
            continue
        violation = route.extend(resources, vehicle, front, before, customer, uses.trial)
        violation += route.join(resources, vehicle, uses.trial, customer, after, back)
        if violation:
            violation = max(violation - route.join(resources, vehicle, front, before, after, back), 0)
        if violation < best.violation or (violation == best.violation and added < best.travel):
            best = Place(position, added, violation)
    return best
