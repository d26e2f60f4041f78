from dataclasses import replace

from fairvrp_kit.kit import Node, Reduction, Relaxation, Search, register


@register("reductions", "fit_box")
class FitBox(Reduction):
    """Each customer is served by a route of the pool. That limits the smallest and the largest workload."""

    def __init__(self, max_sets: int) -> None:
        self._max_sets = max_sets

    def reduce(self, search: Search, node: Node, relaxation: Relaxation) -> Node | None:
        if node.pool is None or node.pool.size > self._max_sets:
            return node
        routes = node.pool.routes(search.problem)
        choices = [routes.workloads[serving] for serving in routes.members.T[1:]]  # for each customer
        if not all(map(len, choices)):
            return None
        box = node.box._replace(
            shortest_max=min(node.box.shortest_max, *(int(workloads.max()) for workloads in choices)),
            longest_min=max(node.box.longest_min, *(int(workloads.min()) for workloads in choices)),
        )
        return node if box == node.box else replace(node, box=box)
