"""PyVRP on the least distance of Li and Lim's files, and of VRPLIB's with trips. It takes the fleet as a maximum."""

from pathlib import Path

import numpy as np
import pyvrp
from pyvrp.stop import MaxRuntime

PER_UNIT = 1000  # of Li and Lim's distances, which are not rounded


def solve(path: Path, vehicles: int, seconds: int) -> float | None:
    """None if it finds no plan."""
    data, per_unit = (pyvrp.read(path, "dimacs"), 10) if path.suffix == ".vrp" else (_pairs(path), PER_UNIT)
    data = data.replace(vehicle_types=[data.vehicle_type(0).replace(num_available=vehicles)])
    best = pyvrp.solve(data, MaxRuntime(seconds), collect_stats=False).best
    return best.distance() / per_unit if best.is_feasible() else None


def _pairs(path: Path) -> pyvrp.ProblemData:
    capacity, rows = int(path.read_text().split()[1]), np.loadtxt(path, skiprows=1, dtype=int)
    model = pyvrp.Model()
    places = [model.add_location(x, y) for x, y in rows[:, 1:3].tolist()]
    times = (PER_UNIT * rows[:, 4:7]).tolist()
    model.add_depot(places[0])
    model.add_vehicle_type(capacity=capacity, tw_late=times[0][1])
    for pickup, load, dropoff in rows[rows[:, 8] > 0][:, [0, 3, 8]].tolist():
        model.add_shipment(places[pickup], places[dropoff], *times[pickup], *times[dropoff], amount=load)
    legs = np.rint(PER_UNIT * np.linalg.norm(rows[:, None, 1:3] - rows[:, 1:3], axis=2)).astype(np.int64)
    return model.data().replace(distance_matrices=[legs], duration_matrices=[legs])
