"""Seeded random instances."""

import random
from dataclasses import replace

import numpy as np

from fairvrp_kit.errors import InputError, suggest
from fairvrp_kit.model.instance import Instance
from fairvrp_kit.model.model import check_size
from fairvrp_kit.model.packing import fewest_vehicles

KINDS = {
    "augerat": "in the manner of Augerat's set A",
    "paper": "in the manner of the instances of van Rossum, Chen and Lodi",
}


def generate(kind: str, customers: int, seed: int, vehicles: int | None = None) -> Instance:
    if kind not in KINDS:
        raise InputError(f"generate.kind is '{kind}'. {suggest(kind, KINDS)}")
    check_size(customers)
    stream = random.Random(seed)

    def draw(low: int, high: int, count: int) -> list[int]:
        # Python keeps the sequence of random() the same in every version, but not that of randint().
        return [low + int(stream.random() * (high - low + 1)) for _ in range(count)]

    if kind == "augerat":
        points = np.reshape(draw(0, 100, 2 * customers + 2), (-1, 2))
        demands = [0, *draw(1, 30, customers)]
        instance = Instance.from_coordinates(points, demands, 100, name=f"A-n{customers + 1}")
        return replace(instance, decimals=0, vehicles=vehicles or fewest_vehicles(np.array(demands), 100))

    vehicles = vehicles or min(5, customers)
    points = np.reshape([0, 0, *draw(0, 1000, 2 * customers)], (-1, 2))
    demands = [0, *draw(50, 100, customers)]
    # All vehicles but one could just about carry the demand. Few customers may need more room than that.
    capacity = max(*demands, sum(demands) // max(vehicles - 1, 1))
    while fewest_vehicles(np.array(demands), capacity) > vehicles:
        capacity += 10
    instance = Instance.from_coordinates(points, demands, capacity, name=f"R-n{customers + 1}")
    return replace(instance, decimals=0, rounding="up", vehicles=vehicles)
