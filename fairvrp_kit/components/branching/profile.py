"""Branching on the total workload, and on how many routes lie above a level."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from fairvrp_kit.kit import ALL_SETS, Box, Need, Node, Pool, Profile, Relaxation, Search, register
from fairvrp_kit.problem.features import ON_COLUMNS
from fairvrp_kit.valid import number

Split = tuple[Profile, Profile]

LEAST_PART = 0.05


@register("branching", "profile")
class ProfileBranching:
    """For a measure with `route_costs`, splits a node's profile where the costs fall furthest short of the truth."""

    handles = ON_COLUMNS
    needs = frozenset({Need.SETS})
    uses = (ALL_SETS,)
    makes_profiles = True

    def __init__(self, least_gain: float) -> None:
        self._least_gain = number("least_gain", least_gain)

    def branch(self, search: Search, node: Node, relaxation: Relaxation) -> Sequence[Node] | None:
        fairness, most = search.problem.binding_fairness, search.problem.most_unfair(search.cutoff)
        if not (fairness and fairness.has_route_costs and 0 < most < np.inf and Pool.at(search, node)):
            return None
        if node.profile is None:
            # A bound on the distance may say nothing of the LP that follows.
            return _children(replace(node, relaxation=replace(relaxation, proof=None)), [_first_profile(search, node)])

        workloads, weights = relaxation.routes.workloads, relaxation.weights

        def cost(profile: Profile) -> float:
            return float(fairness.route_costs(workloads, profile.tightened() or profile) @ weights)

        def promise(split: Split) -> float:
            return sum(max(cost(half) - so_far, 0) for half in split)

        so_far = cost(node.profile)
        best = max(_splits(node.profile, relaxation), key=promise, default=None)
        if not best or promise(best) <= self._least_gain * most:
            best = _split_at_mean(node.profile, relaxation)
        return best and _children(node, best)


def _first_profile(search: Search, node: Node) -> Profile:
    problem, box = search.problem, node.box
    total = problem.total_workloads(max(problem.least_distance, node.least_distance), search.limits.distance)
    others = problem.vehicles - 1
    return Profile(
        total, (*[box.shortest_min] * others, box.longest_min), (box.shortest_max, *[box.longest_max] * others)
    )


def _splits(profile: Profile, relaxation: Relaxation) -> Iterator[Split]:
    """The total in halves, and each rank near the workload that the LP has there."""
    least, most = profile.total
    if least < most:
        middle = (least + most) // 2
        yield profile._replace(total=(least, middle)), profile._replace(total=(middle + 1, most))
    if not len(relaxation.weights):
        return
    order = np.argsort(relaxation.routes.workloads, kind="stable")
    quantiles = np.interp(
        np.arange(profile.vehicles) + 0.5,
        np.cumsum(relaxation.weights[order]) - relaxation.weights[order] / 2,
        relaxation.routes.workloads[order],
    )
    for rank, (low, high) in enumerate(zip(profile.lows, profile.highs, strict=True)):
        if low < high:
            level = int(min(max(quantiles[rank], low + (high - low) // 4), high - 1 - (high - low) // 4))
            yield _split_rank(profile, rank, level)


def _split_at_mean(profile: Profile, relaxation: Relaxation) -> Split | None:
    """Where the LP has a part of a route on either side of the mean."""
    level = int(sum(profile.mean) / 2)
    rank, part = divmod(relaxation.weights @ (relaxation.routes.workloads <= level), 1)
    is_open = LEAST_PART < part < 1 - LEAST_PART and profile.lows[int(rank)] <= level < profile.highs[int(rank)]
    return _split_rank(profile, int(rank), level) if is_open else None


def _split_rank(profile: Profile, rank: int, level: int) -> Split:
    highs = (*profile.highs[:rank], level, *profile.highs[rank + 1 :])
    lows = (*profile.lows[:rank], level + 1, *profile.lows[rank + 1 :])
    return profile._replace(highs=highs), profile._replace(lows=lows)


def _children(node: Node, profiles: Sequence[Profile]) -> list[Node]:
    """Each box has the ends of its profile, and the other way round."""
    children, box = [], node.box
    for each in profiles:
        lows = np.maximum(each.lows, [*[box.shortest_min] * (each.vehicles - 1), box.longest_min])
        highs = np.minimum(each.highs, [box.shortest_max, *[box.longest_max] * (each.vehicles - 1)])
        if profile := Profile(each.total, tuple(lows.tolist()), tuple(highs.tolist())).tightened():
            ends = profile.lows[0], profile.highs[0], profile.lows[-1], profile.highs[-1]
            children.append(replace(node, box=Box(*map(int, ends)), profile=profile))
    return children
