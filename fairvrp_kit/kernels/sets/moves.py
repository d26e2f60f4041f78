"""Local search for sets of negative reduced cost."""

from fairvrp_kit.kernels.bits import holds, runtime, toggle
from fairvrp_kit.kernels.jit import helper, kernel
from fairvrp_kit.kernels.problem_data import ProblemData
from fairvrp_kit.kernels.sets.labelling import Labels
from fairvrp_kit.kernels.sets.pool import SetPrices, prize_of
from fairvrp_kit.kernels.tours.moves import cheapest_place, insert, remove, shorten
from fairvrp_kit.problem.arrays import Floats, Ints

OUTSIDE_WEIGHT = 5.0  # the cost of a unit of workload outside the window, which lets a set find its way in
MOST_STEPS = 12


@helper
def _cost(data: ProblemData, prices: SetPrices, words: Ints, length: int, terms: int) -> float:
    workload = data.workload_factor * length + terms
    outside = max(prices.low - workload, workload - prices.high, 0)
    return length - prize_of(prices, words) + OUTSIDE_WEIGHT * outside / max(data.workload_factor, 1)


@helper
def _measure(data: ProblemData, tour: Ints, count: int, words: Ints) -> tuple[int, int, int]:
    """The tour's length, load and workload terms. Its set is written to `words`."""
    for word in range(len(words)):
        words[word] = 0
    length = load = terms = 0
    for position in range(count + 1):
        stop = tour[position]
        toggle(words, stop)
        length += data.distances[stop, tour[position + 1]]
        load, terms = load + data.demands[stop], terms + data.workload_terms[stop]
    return length, load, terms


@helper
def _best_exchange(
    data: ProblemData, prices: SetPrices, tour: Ints, count: int, best: float, words: Ints
) -> tuple[int, int]:
    """The position to empty and the customer to add, either of them 0 for none, that cost least below `best`."""
    chosen = (0, 0)
    for position in range(count + 1):
        leaving, size = tour[position], count - (position > 0)
        if position:
            remove(tour, count, position, runtime(1))
        length, load, terms = _measure(data, tour, size, words)
        for joining in range(len(data.demands)):
            too_heavy = load + data.demands[joining] > data.capacity
            if too_heavy or holds(words, joining) or joining == leaving or size + joining == 0:
                continue
            added = cheapest_place(data.distances, tour, size, joining)[1] if joining else 0
            toggle(words, joining)
            cost = _cost(data, prices, words, length + added, terms + data.workload_terms[joining])
            toggle(words, joining)
            if cost < best:
                best, chosen = cost, (position, joining)
        if position:
            insert(tour, size, position - 1, leaving)
    return chosen


@kernel
def descend(data: ProblemData, prices: SetPrices, tours: Ints, counts: Ints, costs: Floats, scratch: Labels) -> None:
    """Add, drop or swap one customer at a time in each tour, while that lowers its cost. All is changed in place."""
    words = scratch[0].words  # a label's, because the compiler then knows how many they are
    for index in range(len(tours)):
        tour = tours[index]
        for step in range(MOST_STEPS + 1):
            shorten(data.distances, tour, counts[index])
            length, _, terms = _measure(data, tour, counts[index], words)
            costs[index] = _cost(data, prices, words, length, terms)
            position, joining = _best_exchange(data, prices, tour, counts[index], costs[index] - 1e-6, words)
            if position + joining == 0 or step == MOST_STEPS:
                break
            if position:
                remove(tour, counts[index], position, runtime(1))
                counts[index] -= 1
            if joining:
                place, _ = cheapest_place(data.distances, tour, counts[index], joining)
                insert(tour, counts[index], place, joining)
                counts[index] += 1
