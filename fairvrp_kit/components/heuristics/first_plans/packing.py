"""A first plan that minds capacity alone."""

from collections.abc import Sequence

from fairvrp_kit.kit import Node, Problem, Search, register
from fairvrp_kit.model.packing import pack
from fairvrp_kit.problem.features import ONE_BY_ONE


@register("heuristics", "packing")
class Packing:
    """Where there is no plan yet, packs the demands into the vehicles, however long the routes."""

    handles = ONE_BY_ONE

    def improve(self, search: Search, node: Node | None) -> None:
        problem = search.problem
        if search.starting_plan is None and (loads := pack(problem.demands, problem.capacity, problem.vehicles)):
            search.offer(with_whole_fleet(problem, loads))


def with_whole_fleet(problem: Problem, routes: Sequence[Sequence[int]]) -> list[list[int]]:
    """Split routes, each time where that adds the least distance, until every vehicle has one."""
    distances, split = problem.distances, [list(route) for route in routes]

    def best_cut(route: list[int]) -> tuple[float, int]:
        added = distances[route[:-1], 0] + distances[0, route[1:]] - distances[route[:-1], route[1:]]
        return (added.min(), int(added.argmin()) + 1) if len(added) else (float("inf"), 0)

    cuts = [best_cut(route) for route in split]
    while len(split) < problem.vehicles:
        index = cuts.index(min(cuts))
        route, position = split[index], cuts[index][1]
        split[index : index + 1] = halves = [route[:position], route[position:]]
        cuts[index : index + 1] = map(best_cut, halves)
    return split
