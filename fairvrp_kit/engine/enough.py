"""What is fair enough, where that is a share of the mean workload."""

from collections import defaultdict
from fractions import Fraction

from fairvrp_kit.kit import Fairness, Number, Plan, Problem
from fairvrp_kit.problem.vehicle_type import VehicleType

# Where no plan is fair enough, one that is so much less fair than the fairest counts as its equal.
TOLERANCE = Fraction(1, 10)


def fair_enough(problem: Problem, shortest: Plan) -> Number | None:
    """The value of the measure. A share is counted up from the value of equal workloads, which for `max` is not 0."""
    fairness, share = problem.fairness, problem.enough_share
    if share is None or fairness is None:
        return problem.enough
    work = _mean_work(problem, shortest)
    unit = work / fairness.scale if fairness.is_like_a_workload else 1
    return fairness.from_users_units(_when_equal(problem, fairness, work) + share * unit)


def nearly_as_fair(problem: Problem, shortest: Plan, fairest: Plan) -> Number:
    """Without a budget, the last few seconds of fairness could cost any amount of driving."""
    fairness = problem.fairness
    assert fairness is not None
    value = fairness.value(fairest.workloads)
    figure, equal = (
        Fraction(fairness.in_users_units(value)),
        _when_equal(problem, fairness, _mean_work(problem, shortest)),
    )
    return max(fairness.from_users_units(figure + TOLERANCE * (figure - equal)) or value, value)


def _when_equal(problem: Problem, fairness: Fairness, work: Fraction) -> Fraction:
    each = round(work + Fraction(problem.fleet.all_carried, problem.vehicles))
    return Fraction(fairness.in_users_units(fairness.value([each] * problem.vehicles)))


def _mean_work(problem: Problem, shortest: Plan) -> Fraction:
    """Without what is carried. Of vehicles that differ only in share, the largest takes the longest route."""
    work: dict[VehicleType, list[int]] = defaultdict(list)
    rates: dict[VehicleType, list[int]] = defaultdict(list)
    for route, length, number in zip(shortest.routes, shortest.lengths, problem.types, strict=True):
        kind = problem.fleet.types[number]
        work[kind.without_share].append(problem.workload.of(route, length))
        rates[kind.without_share].append(kind.rate)
    pairs = (zip(sorted(work[kind], reverse=True), sorted(rates[kind]), strict=True) for kind in work)
    return Fraction(sum(own * rate for alike in pairs for own, rate in alike), problem.vehicles)
