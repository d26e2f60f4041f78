"""Small random instances, with the traits that break solvers: ties, one-way streets, shortcuts and zero demands."""

from dataclasses import replace

import numpy as np

from fairvrp_kit.model.instance import Instance

BUDGETS = ("105%", "130%", "110%", "none", "100%", "115%", "120%")


def random_instance(seed: int, number: int) -> Instance:
    rng = np.random.default_rng([seed, number])
    # Every other case has short routes far from the depot, whose LP is seldom whole and so calls for cuts.
    remote = number % 2 == 0
    customers = int(rng.integers(10, 12) if remote else rng.integers(8, 11))
    vehicles = int(rng.integers(4, 6) if remote else rng.integers(2, 5))
    side = int(rng.choice([8, 100, 1000]))
    points = rng.integers(0, side, size=(customers + 1, 2))
    points[0] += remote * side
    distances = np.rint(np.linalg.norm(points[:, None] - points, axis=2))
    if rng.random() < 0.35:
        distances = np.rint(distances * rng.uniform(0.5, 1.5, distances.shape))
    demands = np.append(0, rng.integers(3 * remote, 10, customers))
    spare = rng.choice([1.1, 1.15] if remote else [1.1, 1.25, 1.6])
    capacity = max(int(demands.max()), int(np.ceil(spare * demands.sum() / vehicles)), 1)
    return replace(Instance.from_matrix(distances, demands, capacity, name=f"case-{number}"), vehicles=vehicles)
