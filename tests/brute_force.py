"""Answers by trying everything, and the random cases to compare them on."""

from dataclasses import dataclass
from functools import cache
from itertools import pairwise, permutations, product

import numpy as np
from hypothesis import strategies as st

import fairvrp_kit as fk

GEOMETRIES = ("euclidean", "asymmetric", "non_metric", "ties", "huge")


@dataclass(eq=False)
class Case:
    distances: list
    demands: list
    capacity: int
    vehicles: int
    percent: int | None

    @property
    def instance(self):
        return fk.Instance.from_matrix(self.distances, self.demands, self.capacity)

    def solve(self, algorithm, **keys):
        budget = "none" if self.percent is None else f"{self.percent}%"
        keys = {"vehicles": self.vehicles, "budget": budget, "time_limit": 60, "threads": 1} | keys
        return fk.solve(self.instance, algorithm=algorithm, **keys)

    def length(self, route):
        return sum(self.distances[a][b] for a, b in pairwise([0, *route, 0]))

    @cache  # noqa: B019
    def orders(self, customers):
        """Each order of the customers, with its length."""
        return {order: self.length(order) for order in permutations(customers)}

    def shortest(self, customers):
        return min(self.orders(tuple(sorted(customers))).values())

    def splits(self):
        for split in partitions(tuple(range(1, len(self.demands))), self.vehicles):
            if all(sum(self.demands[stop] for stop in part) <= self.capacity for part in split):
                yield split

    def min_distance(self):
        return min((sum(map(self.shortest, split)) for split in self.splits()), default=None)

    def budget(self):
        return np.inf if self.percent is None else self.min_distance() * self.percent // 100

    def best_range(self, detours=False):
        """None if there is no plan."""
        if self.min_distance() is None:
            return None
        budget, ranges = self.budget(), []
        for split in self.splits():
            choices = [set(self.orders(part).values()) if detours else [self.shortest(part)] for part in split]
            ranges += [max(lengths) - min(lengths) for lengths in product(*choices) if sum(lengths) <= budget]
        return min(ranges, default=None)

    def tsp_optimal_plans(self):
        for split in self.splits():
            yield from product(
                *([o for o, length in self.orders(part).items() if length == self.shortest(part)] for part in split)
            )

    def check_plan(self, result, detours=False):
        routes = [route.customers for route in result.routes]
        lengths = [self.length(route) for route in routes]
        assert sorted(stop for route in routes for stop in route) == list(range(1, len(self.demands)))
        assert len(routes) == self.vehicles
        assert all(routes)
        assert all(sum(self.demands[stop] for stop in route) <= self.capacity for route in routes)
        assert lengths == [route.distance for route in result.routes]
        assert sum(lengths) == result.total_distance <= self.budget()
        shortest = [length == self.shortest(route) for route, length in zip(routes, lengths, strict=True)]
        assert shortest == [route.tsp_optimal for route in result.routes]
        assert detours or all(shortest)


def partitions(items, parts):
    if parts == 0 or len(items) < parts:
        if not items and parts == 0:
            yield ()
        return
    first, rest = items[0], items[1:]
    for split in partitions(rest, parts - 1):
        yield ((first,), *split)
    for split in partitions(rest, parts):
        for index in range(parts):
            yield (*split[:index], (first, *split[index]), *split[index + 1 :])


def random_distances(rng, stops, geometry):
    points = rng.integers(0, 100, (stops, 2))
    euclidean = np.linalg.norm(points[:, None] - points, axis=2)
    noise = rng.integers(0, 100, (stops, stops))
    matrix = {
        "euclidean": np.rint(euclidean),
        "asymmetric": noise,
        "non_metric": np.minimum(noise, noise.T),
        "ties": np.minimum(noise, noise.T) // 25,
        "huge": np.rint(euclidean) * 10**6 + np.minimum(noise, noise.T) // 30,
    }[geometry].astype(int)
    np.fill_diagonal(matrix, 0)
    return matrix


def random_case(seed, customers, vehicles, geometry="euclidean", percent=110, zero_demands=False, spare=1.5):
    rng = np.random.default_rng(seed)
    demands = rng.integers(1, 10, customers + 1) * (rng.random(customers + 1) > 0.5 * zero_demands)
    demands[0] = 0
    capacity = max(int(demands.max()), int(spare * demands.sum() / vehicles))
    distances = random_distances(rng, customers + 1, geometry)
    return Case(distances.tolist(), demands.tolist(), capacity, vehicles, percent)


@st.composite
def cases(draw, max_customers=7):
    """Everything about a case comes from one seed, which spreads the examples evenly."""
    rng = np.random.default_rng(draw(st.integers(0, 10**9)))
    customers = int(rng.choice([1, 2, 4, *[max_customers - 1] * 3, *[max_customers] * 6]))
    return random_case(
        seed=rng,
        customers=customers,
        vehicles=min(customers, int(rng.choice([1, 2, 2, 2, 3, 3, 3, 4, customers]))),
        geometry=str(rng.choice(GEOMETRIES)),
        percent=[99, 100, 105, 110, 120, 130, 150, None][rng.integers(8)],
        zero_demands=rng.random() < 0.3,
        spare=rng.choice([1.05, 1.2, 1.5, 1.5, 4]),
    )
