"""Small random instances, with the traits that break solvers: ties, one-way streets, shortcuts and zero demands."""

from dataclasses import replace

import numpy as np

from fairvrp_kit.problem.instance import Instance

BUDGETS = ("105%", "130%", "110%", "none", "100%", "115%", "120%")


def random_instance(seed: int, number: int) -> Instance:
    rng = np.random.default_rng([seed, number])
    customers, vehicles = int(rng.integers(8, 11)), int(rng.integers(2, 5))
    points = rng.integers(0, rng.choice([8, 100, 1000]), size=(customers + 1, 2))
    distances = np.rint(np.linalg.norm(points[:, None] - points, axis=2))
    if rng.random() < 0.35:
        distances = np.rint(distances * rng.uniform(0.5, 1.5, distances.shape))
    demands = np.append(0, rng.integers(0, 10, customers))
    capacity = max(demands.max(), int(np.ceil(rng.choice([1.1, 1.25, 1.6]) * demands.sum() / vehicles)), 1)
    return replace(Instance.from_matrix(distances, demands, int(capacity), name=f"case-{number}"), vehicles=vehicles)
