"""PyVRP with a limit on each route's duration: what a planner would try in place of `enough`."""

import numpy as np
import pyvrp
from pyvrp.stop import MaxRuntime

# Of the scales that we tried, PyVRP's penalties suit these best.
TICKS, LONGEST_LEG = 10_000, 1_000_000  # the first are in the longest day
NEVER = 10**12


def solve(tables: dict, vehicles: list[dict], longest: int, seconds: float) -> tuple[list[int], int] | None:
    """Each vehicle's workload, which is 0 if it stays at home, and the travel. None if it finds no plan.

    `longest` limits the workloads. Times are rounded in its favour.
    """
    travel, tick = np.array(tables["travel"]), max(longest // min(each["rate"] for each in vehicles) // TICKS, 1)

    def hours(opens: int, closes: int) -> dict:
        return {"tw_early": opens // tick, "tw_late": min(closes, NEVER) // tick + 1}

    demands = list(zip(*tables["demands"], strict=True))
    clients = [
        pyvrp.Client(stop, list(demands[stop]), **hours(tables["earliest"][stop], tables["latest"][stop]))
        for stop in range(1, len(demands))
    ]
    kinds = [vehicle for number, vehicle in enumerate(vehicles) if vehicle not in vehicles[:number]]
    types = [
        pyvrp.VehicleType(
            vehicles.count(kind),
            [min(capacity, NEVER) for capacity in kind["capacities"]],
            shift_duration=longest // kind["rate"] // tick + 1,
            **hours(kind["opens"], kind["closes"]),
        )
        for kind in kinds
    ]
    durations = np.array(tables["times"]) // tick
    np.fill_diagonal(durations, 0)
    data = pyvrp.ProblemData(
        locations=[pyvrp.Location(0, 0) for _ in travel],
        clients=clients,
        depots=[pyvrp.Depot(0)],
        vehicle_types=types,
        distance_matrices=[travel * LONGEST_LEG // travel.max()],
        duration_matrices=[durations],
    )
    best = pyvrp.solve(data, MaxRuntime(seconds), collect_stats=False).best
    if not best.is_feasible():
        return None
    workloads = [kinds[route.vehicle_type()]["rate"] * route.duration() * tick for route in best.routes()]
    orders = [[visit.idx + 1 for visit in route if visit.is_client()] for route in best.routes()]
    total = sum(int(travel[[0, *order], [*order, 0]].sum()) for order in orders)
    return workloads + [0] * (len(vehicles) - len(workloads)), total
