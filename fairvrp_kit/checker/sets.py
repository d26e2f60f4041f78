"""Every set of customers that a route can have, with its shortest tour. Customer c is bit c - 1 of a set's mask."""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from fairvrp_kit.checker.document import LARGEST, Question
from fairvrp_kit.checker.loops import Ints, extend_paths, totals

MOST_CUSTOMERS = 63
MOST_SETS = 40_000_000


class Sets(NamedTuple):
    masks: Ints
    lengths: Ints
    workloads: Ints

    def only(self, kept: np.ndarray) -> "Sets":
        return self if kept.all() else Sets(self.masks[kept], self.lengths[kept], self.workloads[kept])

    def of(self, route: Iterable[int]) -> "Sets":
        """The route's own set, or none if no plan can have it."""
        return self.only(self.masks == mask_of(route))


def mask_of(customers: Iterable[int]) -> int:
    return sum(1 << (customer - 1) for customer in customers)


def longest_plan(question: Question) -> int:
    """A plan leaves each customer once, and the depot once for each vehicle."""
    from_depot, *from_customers = (max(filter(None, row), default=0) for row in question.distances)
    return question.vehicles * from_depot + sum(from_customers)


def farthest_trip(question: Question) -> int:
    """Some route reaches each customer and comes back, so it has at least this workload."""
    shortest, (factor, *terms) = _distances(question), question.workload
    for stop in range(len(shortest)):
        shortest = np.minimum(shortest, shortest[:, stop, None] + shortest[stop])
    return int((factor * (shortest[0, 1:] + shortest[1:, 0]) + terms).max())


def beyond_reach(question: Question) -> str | None:
    """Why the sets cannot be listed, if so."""
    if len(question.demands) - 1 > MOST_CUSTOMERS:
        return f"more than {MOST_CUSTOMERS} customers"
    forms = question.workload, question.duration or [0], [0, *question.demands]
    largest = max(max(factor, 1) * longest_plan(question) + sum(terms) for factor, *terms in forms)
    if (MOST_CUSTOMERS + 1) * (largest + 1) > LARGEST:
        return "distances or workloads of so many digits"
    counts, most_stops = Counter({(0, 0): 1}), _most_stops(question)  # by stops and load
    step = question.capacity // 1000 + 1  # loads that are rounded down can only count too many
    for demand in question.demands[1:]:
        for (stops, load), count in list(counts.items()):
            if stops < most_stops and load + demand // step <= question.capacity // step:
                counts[stops + 1, load + demand // step] += count
    return f"more than {MOST_SETS:,} sets of customers that fit a vehicle" if counts.total() > MOST_SETS else None


def all_sets(question: Question) -> Sets:
    """Held and Karp's recursion, one size of set at a time."""
    distances = _distances(question)
    least_load = sum(question.demands) - (question.vehicles - 1) * question.capacity
    masks, loads, paths = np.zeros(1, np.int64), np.zeros(1, np.int64), np.zeros((1, 0), np.int64)
    levels = [Sets(masks[:0], masks[:0], masks[:0])]
    for _ in range(_most_stops(question)):
        smaller = masks
        masks, loads = _with_one_more(question, masks, loads)
        paths, lengths = extend_paths(distances, smaller, paths, masks)
        usable = (loads >= least_load) & (lengths <= longest_plan(question))
        if question.duration and question.max_duration is not None:
            usable &= _measured(question.duration, masks, lengths) <= question.max_duration
        levels.append(Sets(masks, lengths, _measured(question.workload, masks, lengths)).only(usable))
    return Sets(*map(np.concatenate, zip(*levels, strict=True)))


def _distances(question: Question) -> Ints:
    no_road = longest_plan(question) + 1
    return np.array([[no_road if leg is None else leg for leg in row] for row in question.distances])


def _most_stops(question: Question) -> int:
    """Each other vehicle needs a customer."""
    return len(question.demands) - question.vehicles


def _with_one_more(question: Question, masks: Ints, loads: Ints) -> tuple[Ints, Ints]:
    """Each set gains a customer above all of its own, so rising masks give rising masks."""
    larger = []
    for bit, demand in enumerate(question.demands[1:]):
        below = np.searchsorted(masks, 1 << bit)
        fitting = np.flatnonzero(loads[:below] <= min(question.capacity, LARGEST) - demand)
        larger.append((masks[fitting] | 1 << bit, loads[fitting] + demand))
    larger_masks, larger_loads = map(np.concatenate, zip(*larger, strict=True))
    return larger_masks, larger_loads


def _measured(form: list[int], masks: Ints, lengths: Ints) -> Ints:
    factor, *terms = form
    return factor * lengths + totals(masks, np.array(terms)) if any(terms) else factor * lengths
