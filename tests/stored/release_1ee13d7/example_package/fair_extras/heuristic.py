from itertools import product

from fairvrp_kit.kit import Heuristic, Node, Search, register


@register("heuristics", "hand_over")
class HandOver(Heuristic):
    """Tries each way to hand one customer of the busiest vehicle to another vehicle."""

    def improve(self, search: Search, node: Node | None) -> bool:
        plan = search.incumbent
        if plan is None:
            return False
        busiest = plan.workloads.index(max(plan.workloads))
        for customer, taker in product(plan.routes[busiest], range(len(plan.routes))):
            search.clock.check()
            routes = [[stop for stop in route if stop != customer] for route in plan.routes]
            routes[taker].append(customer)
            search.offer(routes)
        return search.incumbent is not plan
