"""The LP of a node with a profile, in which the measure's route costs stand in for the measure."""

import numpy as np

from fairvrp_kit.kit import Floats, Ints, Profile, RouteCosts, Routes, Search

ROUNDING = 1e-9  # the share of the best value by which the measure's own arithmetic may err


class ProfileModel:
    """Route costs are scaled so that the most that they may sum to is the budget, as for lengths.

    Of these two sums, the search's objective is minimised and the other is the first row. The further rows are the
    total workload, from both sides, and for each rank the routes that are too light or too heavy for it. Each is an
    upper limit, so that no route is needed to keep it.
    """

    def __init__(self, search: Search, profile: Profile) -> None:
        problem, budget = search.problem, search.limits.distance
        fairness = problem.binding_fairness
        assert fairness is not None
        self._fairness, self._profile, self._budget = fairness, profile, budget
        self._seeks_distance = problem.fairness is None
        self._no_costs = RouteCosts.by_length(problem.customers)
        self.scale = (1 - ROUNDING) * budget / float(problem.most_unfair(search.cutoff))

        self._per_workload = budget / max(profile.total[1], 1)  # so that every row is the size of a length
        self._per_route = budget / problem.vehicles
        self._lows, too_light = np.unique(profile.lows, return_index=True)
        highs, too_heavy = np.unique(np.negative(profile.highs[::-1]), return_index=True)
        self._highs = -highs
        counts = self._per_route * np.concatenate((too_light, too_heavy))
        self.row_upper = np.concatenate(([budget, 0.0, self._per_workload * profile.total[1]], counts))
        self.row_lower = np.full(len(self.row_upper), -np.inf)
        self.variable_costs = self.variable_lower = self.variable_upper = np.empty(0)
        self.variable_block = np.empty((len(self.row_upper), 0))

    @property
    def row_names(self) -> list[str]:
        ranks = [*(f"routes_below_{low}" for low in self._lows), *(f"routes_above_{high}" for high in self._highs)]
        return ["measure" if self._seeks_distance else "budget", "least_total", "most_total", *ranks]

    def columns(self, routes: Routes) -> tuple[Floats, Floats]:
        lengths, costs = routes.lengths.astype(np.float64), self._costs(routes.workloads)
        minimised, limited = (lengths, costs) if self._seeks_distance else (costs, lengths)
        return minimised, np.vstack((limited, self._rows(routes.workloads)))

    def route_costs(self, duals: Floats) -> RouteCosts:
        weight = -float(duals[0])
        per_length, per_cost = (1.0, weight) if self._seeks_distance else (weight, 1.0)

        def of_workload(workloads: Ints) -> Floats:
            return per_cost * self._costs(workloads) - np.einsum("r,rw->w", duals[1:], self._rows(workloads))

        return self._no_costs._replace(per_length=per_length, of_workload=of_workload)

    def _costs(self, workloads: Ints) -> Floats:
        costs = self.scale * self._fairness.route_costs(workloads, self._profile)
        return np.minimum(costs, 2 * self._budget)  # lower costs still bound, and keep the LP's numbers moderate

    def _rows(self, workloads: Ints) -> Floats:
        totals = self._per_workload * np.array([self._profile.mean[0] - workloads, workloads])
        counts = workloads < self._lows[:, None], workloads > self._highs[:, None]
        return np.vstack((totals, self._per_route * np.vstack(counts)))
