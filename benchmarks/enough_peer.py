"""CP-SAT on the shortest plan that is fair enough, with a circuit for each vehicle. Run it in its own process.

Its routes may have detours, so its task is the easier one.
"""

import time
from itertools import pairwise, permutations

from ortools.sat.python import cp_model

WORKERS = 2


def solve(distances: list, demands: list, capacity: int, vehicles: int, workload: tuple, enough: int, seconds: int):
    """The least distance found, its lower bound and the seconds taken. `workload` is a factor and each stop's term."""
    started, model, (factor, terms) = time.perf_counter(), cp_model.CpModel(), workload
    stops = range(len(demands))
    lengths, workloads, skips = [], [], []
    for _ in range(vehicles):
        arcs = {arc: model.new_bool_var("") for arc in permutations(stops, 2)}
        skipped = {stop: model.new_bool_var("") for stop in stops[1:]}
        loops = [(stop, stop, literal) for stop, literal in skipped.items()]
        model.add_circuit([(*arc, driven) for arc, driven in arcs.items()] + loops)
        model.add(sum(demands[stop] * (1 - literal) for stop, literal in skipped.items()) <= capacity)
        lengths.append(sum(distances[tail][head] * driven for (tail, head), driven in arcs.items()))
        workloads.append(factor * lengths[-1] + sum(terms[stop] * (1 - literal) for stop, literal in skipped.items()))
        skips.append(skipped)
    for stop in stops[1:]:
        model.add_exactly_one(~skipped[stop] for skipped in skips)
    for lighter, heavier in pairwise(workloads):
        model.add(lighter <= heavier)
    model.add(workloads[-1] - workloads[0] <= enough)
    model.minimize(sum(lengths))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers, solver.parameters.max_time_in_seconds = WORKERS, seconds
    has_plan = solver.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    return solver.objective_value if has_plan else None, solver.best_objective_bound, time.perf_counter() - started
