"""First plans for real rounds."""

import numpy as np

from fairvrp_kit.components.heuristics.annealing.straight_annealer import empty_fleet, round_data_of
from fairvrp_kit.kernels.straight_annealing.round_routes import insert_all
from fairvrp_kit.kit import Node, Scope, Search, register
from fairvrp_kit.problem.features import ONE_BY_ONE

CROWDING = 0.02, 0.1, 0.5  # the prices on workload that are tried for a fair plan, in units of distance
OVERDRAFT = 1.15  # a plan that is further above the budget is not worth the polishing of its tours


@register("heuristics", "insertion")
class FarthestInsertion:
    """Puts the customers in one by one, the farthest first, each where that adds least to delays and then to travel."""

    scope = Scope.ROUNDS
    handles = ONE_BY_ONE

    def improve(self, search: Search, node: Node | None) -> None:
        problem = search.problem
        if problem.fairness is None and search.starting_plan:
            return
        customers = np.argsort(-(problem.from_depot + problem.to_depot)[1:], kind="stable") + 1
        data = round_data_of(problem, problem.max_stops)
        for crowding in CROWDING if problem.fairness else (0.0,):
            search.clock.check()
            fleet = empty_fleet(problem, problem.max_stops, np.zeros(problem.customers + 1, dtype=np.int64))
            complete = insert_all(data, fleet, customers, crowding * problem.distance_per_workload, search.clock.flag)
            if not complete or (search.incumbent and fleet.routes["length"].sum() > OVERDRAFT * problem.max_distance):
                return  # more crowding would only be longer
            counts = fleet.routes["count"]
            search.offer(tour[1 : count + 1].tolist() for tour, count in zip(fleet.tours, counts, strict=True))
