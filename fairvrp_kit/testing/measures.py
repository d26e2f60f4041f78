"""Holding what a measure declares against its values."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations, product

import numpy as np

from fairvrp_kit.kit import Fairness, Number, Outline, Profile

SCALES = 2, 1000
CLOSE = 1e-9  # a measure may work in floats


def contradictions(fairness: Fairness, workloads: list[int]) -> Iterator[str]:
    """The declarations that these workloads of a plan prove false. Those that others rest on come first."""
    workloads = sorted(workloads)
    if hasattr(fairness.measure, "degree") and not _has_its_degree(fairness, workloads):
        yield "degree"
    if getattr(fairness.measure, "favours_even", False) and not _favours_even(fairness, workloads):
        yield "favours_even"
    if not _is_bounded(fairness, workloads):
        yield "bound or exact_bound" if fairness.exact_bound else "bound"
    if fairness.has_route_costs and not _has_low_route_costs(fairness, workloads):
        yield "route_costs"


def _has_its_degree(fairness: Fairness, workloads: list[int]) -> bool:
    """Whether the user gets the same figure, in whatever unit the solver counts."""

    def figure(scale: int) -> float:
        scaled = replace(fairness, scale=scale)
        return scaled.in_users_units(scaled.value(scale * workload for workload in workloads))

    return all(math.isclose(figure(scale), figure(1), rel_tol=CLOSE, abs_tol=CLOSE) for scale in SCALES)


def _favours_even(fairness: Fairness, workloads: list[int]) -> bool:
    value = fairness.value(workloads)
    for lighter, heavier in combinations(range(len(workloads)), 2):
        most = (workloads[heavier] - workloads[lighter]) // 2
        for amount in {min(most, 1), most}:
            evener = list(workloads)
            evener[lighter] += amount
            evener[heavier] -= amount
            if _exceeds(fairness.value(evener), value):
                return False
    return True


def _is_bounded(fairness: Fairness, workloads: list[int]) -> bool:
    longest, *others = reversed(workloads)
    count, shortest, total = len(workloads), workloads[0], sum(workloads)
    value, bound = fairness.value(workloads), fairness.bound(Outline(count, longest - shortest, longest))
    bounds = [fairness.bound(Outline(count, 0, longest, next_longest=tuple(others)))]
    for slack, totals in product((0, (longest - shortest) // 4), ((total, total), (total // 2, 2 * total))):
        bounds.append(fairness.least(count, shortest + slack, longest - slack, totals))
    return max(bound, *bounds) <= value and (bound == value or not fairness.exact_bound)


def _has_low_route_costs(fairness: Fairness, workloads: list[int]) -> bool:
    total, plan = sum(workloads), np.array(workloads)
    for below, above in product((0, total // 20), repeat=2):
        lows, highs = np.maximum(plan - below, 0).tolist(), (plan + above).tolist()
        profile = Profile((total - below, total + above), tuple(lows), tuple(highs))
        if _exceeds(float(fairness.route_costs(plan, profile).sum()), fairness.value(workloads)):
            return False
    return True


def _exceeds(one: Number, other: Number) -> bool:
    return one > other and not math.isclose(one, other, rel_tol=CLOSE, abs_tol=CLOSE)
