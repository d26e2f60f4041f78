"""Joining routes end to end, where that saves most (Clarke and Wright, 1964)."""

from typing import NamedTuple

from fairvrp_kit.arrays import Ints
from fairvrp_kit.kernels.jit import helper, kernel
from fairvrp_kit.kernels.problem_data import ProblemData


class Fragments(NamedTuple):
    """Routes as linked lists, by customer. The last three arrays are kept true at a route's two ends only."""

    following: Ints
    preceding: Ints
    other_end: Ints
    loads: Ints
    durations: Ints


@helper
def _turn_round(chains: Fragments, end: int) -> None:
    customer = chains.other_end[end] if chains.preceding[end] else end
    while customer:
        following = chains.following[customer]
        chains.following[customer], chains.preceding[customer] = chains.preceding[customer], following
        customer = following


@kernel
def join_routes(data: ProblemData, chains: Fragments, tails: Ints, heads: Ints, joins: int) -> int:
    """Try the arcs from tails to heads in order, until so many `joins` are made. Returns how many are left."""
    for index in range(len(tails)):
        tail, head = tails[index], heads[index]
        if joins == 0:
            break
        tail_is_end = chains.following[tail] == 0 or (data.symmetric and chains.preceding[tail] == 0)
        head_is_end = chains.preceding[head] == 0 or (data.symmetric and chains.following[head] == 0)
        if not (tail_is_end and head_is_end) or head in (tail, chains.other_end[tail]):
            continue
        saving = data.distances[tail, 0] + data.distances[0, head] - data.distances[tail, head]
        load = chains.loads[tail] + chains.loads[head]
        duration = chains.durations[tail] + chains.durations[head] - data.duration_factor * saving
        if load > data.capacity or duration > data.max_duration:
            continue
        if chains.following[tail]:
            _turn_round(chains, tail)
        if chains.preceding[head]:
            _turn_round(chains, head)
        first, last = chains.other_end[tail], chains.other_end[head]
        chains.following[tail], chains.preceding[head] = head, tail
        chains.other_end[first], chains.other_end[last] = last, first
        chains.loads[first] = chains.loads[last] = load
        chains.durations[first] = chains.durations[last] = duration
        joins -= 1
    return joins
