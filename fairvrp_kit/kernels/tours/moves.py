"""Local search on one tour. A tour is the depot, its customers in order, and the depot again."""

from fairvrp_kit.arrays import Ints
from fairvrp_kit.kernels.bits import NO_PATH
from fairvrp_kit.kernels.jit import helper, kernel

LONGEST_MOVED_STRETCH = 3


@helper
def cheapest_place(distances: Ints, tour: Ints, count: int, customer: int) -> tuple[int, int]:
    """The position to insert after, and the length that it adds."""
    best, place = NO_PATH, 0
    for position in range(count + 1):
        before, after = tour[position], tour[position + 1]
        added = distances[before, customer] + distances[customer, after] - distances[before, after]
        if added < best:
            best, place = added, position
    return place, best


@helper
def insert(tour: Ints, count: int, place: int, customer: int) -> None:
    for position in range(count + 1, place, -1):
        tour[position + 1] = tour[position]
    tour[place + 1] = customer


@helper
def remove(tour: Ints, count: int, first: int, size: int) -> None:
    for position in range(first, count + 2 - size):
        tour[position] = tour[position + size]


@helper
def reverse(tour: Ints, first: int, last: int) -> None:
    while first < last:
        tour[first], tour[last] = tour[last], tour[first]
        first, last = first + 1, last - 1


@helper
def _two_opt(distances: Ints, tour: Ints, count: int) -> int:
    """Reverse stretches where that is shorter, and return the saving."""
    saved = 0
    for first in range(1, count):
        before = tour[first - 1]
        turning = 0  # the extra cost of driving the stretch backwards, where distances are asymmetric
        for last in range(first + 1, count + 1):
            head, tail, after = tour[first], tour[last], tour[last + 1]
            turning += distances[tail, tour[last - 1]] - distances[tour[last - 1], tail]
            saving = distances[before, head] + distances[tail, after] - turning
            saving -= distances[before, tail] + distances[head, after]
            if saving > 0:
                reverse(tour, first, last)
                saved += saving
                break
    return saved


@helper
def _or_opt(distances: Ints, tour: Ints, count: int) -> int:
    """Move short stretches, in either direction, where that is shorter, and return the saving."""
    saved = 0
    for first in range(1, count + 1):
        turning = 0
        for last in range(first, min(first + LONGEST_MOVED_STRETCH, count + 1)):
            before, head, tail, after = tour[first - 1], tour[first], tour[last], tour[last + 1]
            if last > first:
                turning += distances[tail, tour[last - 1]] - distances[tour[last - 1], tail]
            freed = distances[before, head] + distances[tail, after] - distances[before, after]
            saving, gap, turned = 0, 0, False
            for leg in range(count + 1):
                if first - 1 <= leg <= last:
                    continue
                left, right = tour[leg], tour[leg + 1]
                straight = distances[left, head] + distances[tail, right]
                backward = distances[left, tail] + distances[head, right] + turning
                gain = freed + distances[left, right] - min(straight, backward)
                if gain > saving:
                    saving, gap, turned = gain, leg, backward < straight
            if saving:
                move_stretch(tour, first, last, gap, turned)
                saved += saving
                break
    return saved


@helper
def move_stretch(tour: Ints, first: int, last: int, gap: int, turned: bool) -> None:
    """Put the stretch first..last after position `gap`, by reversals."""
    if not turned:
        reverse(tour, first, last)
    if gap > last:
        reverse(tour, last + 1, gap)
        reverse(tour, first, gap)
    else:
        reverse(tour, gap + 1, first - 1)
        reverse(tour, gap + 1, last)


@kernel
def shorten(distances: Ints, tour: Ints, count: int) -> int:
    """Apply 2-opt and Or-opt to a tour of `count` customers until neither helps. Returns the saving."""
    saved = 0
    while True:
        saving = _two_opt(distances, tour, count) + _or_opt(distances, tour, count)
        if saving == 0:
            return saved
        saved += saving
