"""Large random rounds, and the shortest plan that PyVRP finds for each in ten minutes."""

import math
import random
import time
from typing import NamedTuple

import numpy as np
import pyvrp

PEER_CPU_SECONDS = 600
SIDE = 1000
PEER_DECIMALS = 1  # PyVRP's penalties suit distances of this size


class Round(NamedTuple):
    """Stops of demand 1, uniform in a square with the depot in the middle. The budget leaves room for balance."""

    stops: int
    vans: int
    capacity: int | None
    budget: str

    @property
    def name(self) -> str:
        return f"round-{self.stops}-{self.vans}" + (f"-{self.capacity}" if self.capacity else "")

    @property
    def points(self) -> np.ndarray:
        stream = random.Random(self.stops)
        return SIDE * np.array([(0.5, 0.5), *((stream.random(), stream.random()) for _ in range(self.stops))])


ROUNDS = (
    Round(500, 5, None, "110%"),
    Round(500, 5, 110, "110%"),
    Round(800, 10, None, "130%"),
    Round(800, 10, 88, "110%"),
    Round(2000, 20, None, "130%"),
    Round(2000, 20, 110, "115%"),
    Round(5000, 50, None, "170%"),
    Round(5000, 50, 110, "120%"),
)


def peer_distance(case: Round) -> float:
    """PyVRP may leave vans at the depot. Its routes are then split, each time where that adds least."""
    points = case.points
    distances = np.hypot(*(np.subtract.outer(axis, axis) for axis in points.T))
    rounded = np.rint(distances * 10**PEER_DECIMALS).astype(np.int64)
    data = pyvrp.ProblemData(
        locations=[pyvrp.Location(0, 0) for _ in points],
        clients=[pyvrp.Client(stop, [1]) for stop in range(1, len(points))],
        depots=[pyvrp.Depot(0)],
        vehicle_types=[pyvrp.VehicleType(case.vans, [case.capacity or case.stops])],
        distance_matrices=[rounded],
        duration_matrices=[np.zeros_like(rounded)],
    )
    deadline = time.process_time() + PEER_CPU_SECONDS
    best = pyvrp.solve(data, lambda _: time.process_time() > deadline, collect_stats=False).best
    if not best.is_feasible():
        return math.inf
    routes = [[visit.idx + 1 for visit in route if visit.is_client()] for route in best.routes()]
    splits = [distances[r[:-1], 0] + distances[0, r[1:]] - distances[r[:-1], r[1:]] for r in routes]
    added = np.sort(np.concatenate(splits))[: case.vans - len(routes)].sum()
    return float(sum(distances[[0, *route], [*route, 0]].sum() for route in routes) + added)
