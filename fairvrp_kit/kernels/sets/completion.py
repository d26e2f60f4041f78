"""Completion bounds from a backward pass over ng-paths: the cheapest, by customer and room or time left."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fairvrp_kit.arrays import Floats, Ints
from fairvrp_kit.kernels.bits import NO_PATH, is_raised, total
from fairvrp_kit.kernels.jit import helper, inlined, kernel
from fairvrp_kit.kernels.neighbourhoods import Neighbourhoods

# A path from a customer to the depot, which first fitted at `steps`. `memory` holds those of the customer's neighbours
# that it is known to visit. `open_cuts` holds the cuts for which it gets dearer if the route's front part has
# a customer in them too. A list of completions is sorted by cost, and ends with an infinite one.
COMPLETION = np.dtype([("cost", "f8"), ("memory", "i8"), ("open_cuts", "i8"), ("steps", "i8")], align=True)
Completions = NDArray[Any]


class Ladder(NamedTuple):
    """A resource in whole steps. A customer is served with `first` to `last` steps left, and wastes any more."""

    sizes: Ints  # [tail, head]: at least 1, except on the way home
    first: Ints
    last: Ints

    @classmethod
    def by_customer(cls, sizes: Ints) -> "Ladder":
        """A load, of which each customer takes the same from anywhere, and at any level."""
        return cls(np.tile(sizes, (len(sizes), 1)), np.zeros_like(sizes), np.full_like(sizes, NO_PATH))


class TrackedCuts(NamedTuple):
    """Up to 63 cuts, numbered from 1 like customers, so that a mask can hold them.

    A route wins a reward at its first customer in the cut, or else pays a penalty at its second.
    """

    of_customer: Ints
    rewarding: int
    amounts: Floats


@inlined
def least_completion(completions: Completions, cuts: TrackedCuts, visited: int, open_cuts: int, enough: float) -> float:
    """A lower bound on finishing a front part that has visited these neighbours, or `enough` if that is less."""
    for rest in completions:
        if rest.cost >= enough:
            break
        if not rest.memory & visited:
            enough = min(enough, rest.cost + total(rest.open_cuts & open_cuts, cuts.amounts))
    return enough


@inlined
def _offer(
    completions: Completions, count: int, cuts: TrackedCuts, cost: float, memory: int, open_cuts: int, steps: int
) -> int:
    """Add a completion of finite cost to a list, and return the list's new length.

    A completion is useless beside one that remembers no more, and is no dearer even if all its further cuts fall due.
    """
    place = 0
    while place < count and completions[place].cost <= cost:
        rest = completions[place]
        if not rest.memory & ~memory and rest.cost + total(rest.open_cuts & ~open_cuts, cuts.amounts) <= cost:
            return count
        place += 1
    kept = place
    for position in range(place, count):
        rest = completions[position]
        if memory & ~rest.memory or cost + total(open_cuts & ~rest.open_cuts, cuts.amounts) > rest.cost:
            completions[kept] = rest
            kept += 1
    for position in range(kept, place, -1):
        completions[position] = completions[position - 1]
    rest = completions[place]
    rest.cost, rest.memory, rest.open_cuts, rest.steps = cost, memory, open_cuts, steps
    return kept + 1 if kept + 1 < len(completions) else _merge_closest(completions, cuts, place, steps)


@helper
def _merge_closest(completions: Completions, cuts: TrackedCuts, newest: int, steps: int) -> int:
    """Make room in a full list: one completion that is at least as good as both replaces the newest and its nearest."""
    least, cheaper, dearer = np.inf, 0, 0
    for position in range(len(completions)):
        first, second = min(position, newest), max(position, newest)
        loss = completions[second].cost - completions[first].cost
        if position != newest and loss < least:
            loss += total(completions[first].open_cuts & ~completions[second].open_cuts, cuts.amounts)
            if loss < least:
                least, cheaper, dearer = loss, first, second
    merged = completions[cheaper]
    merged.memory &= completions[dearer].memory
    merged.open_cuts &= completions[dearer].open_cuts
    merged.steps = steps
    for position in range(dearer, len(completions) - 1):
        completions[position] = completions[position + 1]
    return len(completions) - 1


@helper
def _useless_from(completions: Completions, count: int, cuts: TrackedCuts) -> float:
    """The cost from which a completion is useless, whatever it remembers."""
    limit = np.inf
    for position in range(count):
        if completions[position].memory == 0:
            limit = min(limit, completions[position].cost + total(completions[position].open_cuts, cuts.amounts))
    return limit


@kernel
def fill_completions(
    arc_costs: Floats, ladder: Ladder, near: Neighbourhoods, cuts: TrackedCuts, completions: Completions, flag: Ints
) -> None:
    """completions[s, i]: the cheapest ng-paths from i to the depot that take at most s steps."""
    levels, stops = completions.shape[0], completions.shape[1]
    counts, changed = np.zeros((levels, stops), np.int64), np.zeros((levels, stops), np.bool_)
    for steps in range(levels):
        if is_raised(flag):
            return
        for tail in range(1, stops):
            here, count = completions[steps, tail], counts[steps - 1, tail] if steps else 0
            for position in range(count):
                here[position] = completions[steps - 1, tail, position]
            opens = steps == max(ladder.first[tail], 0)  # from here on, only the completions that newly fit are of use
            if not ladder.first[tail] <= steps <= ladder.last[tail]:
                here[count].cost, counts[steps, tail] = np.inf, count
                continue
            if steps == max(ladder.sizes[tail, 0], ladder.first[tail]) and arc_costs[tail, 0] < np.inf:
                count = _offer(here, count, cuts, arc_costs[tail, 0], 0, 0, steps)
            limit, settled = _useless_from(here, count, cuts), cuts.of_customer[tail] & cuts.rewarding
            for head in range(1, stops):
                left, joined = steps - ladder.sizes[tail, head], cuts.of_customer[head]
                if left < 0 or not (changed[left, head] or opens):
                    continue
                # The tail belongs to the front part, which has therefore won the tail's rewards already.
                arc = arc_costs[tail, head] - total(joined & cuts.rewarding & ~settled, cuts.amounts)
                for rest in completions[left, head]:
                    if arc + rest.cost >= limit:
                        break
                    # A completion that fitted in fewer steps was tried a level down.
                    if (rest.steps == left or opens) and not rest.memory & near.bits[head, tail]:
                        cost = arc + rest.cost + total(rest.open_cuts & (joined | settled), cuts.amounts)
                        memory = rest.memory & near.kept[tail, head] | near.bits[tail, head]
                        count = _offer(here, count, cuts, cost, memory, (rest.open_cuts ^ joined) & ~settled, steps)
            here[count].cost, counts[steps, tail] = np.inf, count
            for position in range(count):
                changed[steps, tail] |= here[position].steps == steps


@inlined
def rough_cost(shifts: Floats, floors: Floats, cost: float, workload: int) -> float:
    """A bound on finishing a path that heeds neither memory nor cuts. It is quick, and stops most paths."""
    best = -np.inf
    for index in range(len(shifts)):
        best = max(best, shifts[index] * workload + floors[index])
    return cost + best


def floors_of(completions: Completions, shifts: Floats, low: int, high: int) -> Floats:
    """[steps, stop, shift]: the cheapest of completions[shift, steps, stop], with the shift's charge for the window."""
    cheapest = np.moveaxis(completions["cost"][: len(shifts), ..., 0], 0, -1)
    return np.ascontiguousarray(cheapest - shifts * np.where(shifts > 0, high, low))
