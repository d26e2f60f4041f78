"""Local search for sets of negative reduced cost."""

from fairvrp_kit.kernels.bits import bit, runtime, total
from fairvrp_kit.kernels.jit import helper, kernel
from fairvrp_kit.kernels.problem_data import ProblemData
from fairvrp_kit.kernels.sets.pool import SetPrices, prize_of
from fairvrp_kit.kernels.tours.moves import cheapest_place, insert, remove, shorten
from fairvrp_kit.problem.arrays import Floats, Ints

OUTSIDE_WEIGHT = 5.0  # the cost of a unit of workload outside the window, which lets a set find its way in
MOST_STEPS = 12


@helper
def _cost(data: ProblemData, prices: SetPrices, mask: int, length: int, terms: int) -> float:
    workload = data.workload_factor * length + terms
    outside = max(prices.low - workload, workload - prices.high, 0)
    return length - prize_of(prices, mask) + OUTSIDE_WEIGHT * outside / max(data.workload_factor, 1)


@helper
def _measure(distances: Ints, tour: Ints, count: int) -> tuple[int, int]:
    mask, length = 0, 0
    for position in range(count + 1):
        mask, length = mask | bit(tour[position]), length + distances[tour[position], tour[position + 1]]
    return mask, length


@helper
def _best_exchange(data: ProblemData, prices: SetPrices, tour: Ints, count: int, best: float) -> tuple[int, int]:
    """The position to empty and the customer to add, either of them 0 for none, that cost least below `best`."""
    chosen = (0, 0)
    for position in range(count + 1):
        leaving, size = tour[position], count - (position > 0)
        if position:
            remove(tour, count, position, runtime(1))
        mask, length = _measure(data.distances, tour, size)
        room, terms = data.capacity - total(mask, data.demands), total(mask, data.workload_terms)
        for joining in range(len(data.demands)):
            if mask & bit(joining) or data.demands[joining] > room or joining == leaving or size + joining == 0:
                continue
            added = cheapest_place(data.distances, tour, size, joining)[1] if joining else 0
            cost = _cost(data, prices, mask | bit(joining), length + added, terms + data.workload_terms[joining])
            if cost < best:
                best, chosen = cost, (position, joining)
        if position:
            insert(tour, size, position - 1, leaving)
    return chosen


@kernel
def descend(data: ProblemData, prices: SetPrices, tours: Ints, counts: Ints, costs: Floats) -> None:
    """Add, drop or swap one customer at a time in each tour, while that lowers its cost. All is changed in place."""
    for index in range(len(tours)):
        tour = tours[index]
        for step in range(MOST_STEPS + 1):
            shorten(data.distances, tour, counts[index])
            mask, length = _measure(data.distances, tour, counts[index])
            costs[index] = _cost(data, prices, mask, length, total(mask, data.workload_terms))
            position, joining = _best_exchange(data, prices, tour, counts[index], costs[index] - 1e-6)
            if position + joining == 0 or step == MOST_STEPS:
                break
            if position:
                remove(tour, counts[index], position, runtime(1))
                counts[index] -= 1
            if joining:
                place, _ = cheapest_place(data.distances, tour, counts[index], joining)
                insert(tour, counts[index], place, joining)
                counts[index] += 1
