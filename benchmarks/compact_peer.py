"""An exact peer: a compact arc model on CP-SAT. Run it in its own process: OR-Tools clashes with CBC.

No compact constraint says that a route is a shortest tour. So each detour in a plan that CP-SAT finds is forbidden,
and the model is solved again from the bounds reached so far.
"""

import time
from collections.abc import Iterator
from itertools import pairwise, permutations

from ortools.sat.python import cp_model

WORKERS = 8  # the fewest with which CP-SAT runs its whole portfolio


class CompactModel:
    def __init__(self, distances: list, demands: list, capacity: int, vehicles: int, budget: int) -> None:
        self.model = model = cp_model.CpModel()
        customers = range(1, len(demands))
        self.arcs = {arc: model.new_bool_var("") for arc in permutations(range(len(demands)), 2)}
        model.add_multiple_circuit([(*arc, driven) for arc, driven in self.arcs.items()])
        model.add(sum(self.arcs[0, first] for first in customers) == vehicles)
        total = sum(distances[tail][head] * driven for (tail, head), driven in self.arcs.items())
        model.add(total <= budget)

        load = [0, *(model.new_int_var(demands[stop], capacity, "") for stop in customers)]
        arrival = [0, *(model.new_int_var(0, budget, "") for _ in customers)]
        shortest, longest = model.new_int_var(0, budget // vehicles, ""), model.new_int_var(0, budget, "")
        for (tail, head), driven in self.arcs.items():
            length = arrival[tail] + distances[tail][head]
            if head:
                model.add(load[head] >= load[tail] + demands[head]).only_enforce_if(driven)
                model.add(arrival[head] == length).only_enforce_if(driven)
            else:
                model.add(shortest <= length).only_enforce_if(driven)
                model.add(longest >= length).only_enforce_if(driven)
        # Redundant, but they tie the range to the total distance.
        model.add(longest + (vehicles - 1) * shortest <= total)
        model.add(shortest + (vehicles - 1) * longest >= total)
        self.range = longest - shortest
        model.minimize(self.range)

    def forbid(self, path: tuple[int, ...]) -> None:
        self.model.add_bool_or(~self.arcs[arc] for arc in pairwise(path))


class Plans(cp_model.CpSolverSolutionCallback):
    """Keeps the detours of the plans found, and the least range among those plans once they are straightened."""

    def __init__(self, compact: CompactModel, distances: list, best: int) -> None:
        super().__init__()
        self._arcs, self._distances = compact.arcs, distances
        self.best, self.detours = best, set()

    def on_solution_callback(self) -> None:
        routes = list(self._routes())
        lengths = [self._shortest(route) for route in routes]
        self.best = min(self.best, max(lengths) - min(lengths))
        for route in routes:
            paths = (route[start:end] for start in range(len(route)) for end in range(start + 4, len(route) + 1))
            detours = [path for path in paths if self._shortest(path) < self._length(path)]
            self.detours.update(detours, (path[::-1] for path in detours))  # the distances are symmetric

    def _routes(self) -> Iterator[tuple[int, ...]]:
        driven = [arc for arc, variable in self._arcs.items() if self.value(variable)]
        following = dict(driven)
        for route in ([tail, head] for tail, head in driven if tail == 0):
            while route[-1]:
                route.append(following[route[-1]])
            yield tuple(route)

    def _length(self, path: tuple[int, ...]) -> int:
        return sum(self._distances[tail][head] for tail, head in pairwise(path))

    def _shortest(self, path: tuple[int, ...]) -> int:
        return min(self._length((path[0], *inner, path[-1])) for inner in permutations(path[1:-1]))


def solve(distances: list, demands: list, capacity: int, vehicles: int, budget: int, known: int, seconds: int) -> tuple:
    """The best range, its lower bound and the seconds taken. `known` is the range of a plan within the budget."""
    started = time.perf_counter()
    compact, solver = CompactModel(distances, demands, capacity, vehicles, budget), cp_model.CpSolver()
    plans, bound = Plans(compact, distances, known), 0
    solver.parameters.num_workers = WORKERS
    while bound < plans.best and (left := seconds - (time.perf_counter() - started)) > 0:
        compact.model.add_linear_constraint(compact.range, bound, plans.best - 1)
        solver.parameters.max_time_in_seconds = left
        infeasible = solver.solve(compact.model, plans) == cp_model.INFEASIBLE
        bound = plans.best if infeasible else max(bound, int(solver.best_objective_bound))
        while plans.detours:
            compact.forbid(plans.detours.pop())
    return plans.best, min(bound, plans.best), round(time.perf_counter() - started, 2)
