"""The suites for long routes: random rounds, single tours, and the min-max multiple TSP."""

import csv
from collections.abc import Iterator
from itertools import product
from pathlib import Path

import numpy as np
from cases import Case, solved
from random_rounds import ROUNDS, peer_distance

import fairvrp_kit as fk

PEER_ROWS = Path(__file__).parent / "references" / "pyvrp_rounds.csv"
BETTER_PLANS = Path(__file__).with_name("min_max_plans")
# The longest routes of LKH-3's published tours, measured unrounded, where they beat best_known.csv.
LKH3 = {"rat783_10": 1305.12, "eil76_7": 127.5617, "rat99_7": 437.257, "att532_5": 21825.02, "att532_10": 17967.02}
TOURS = (("uniform", 100), ("uniform", 150), ("clustered", 150), ("roads", 100), ("random", 100))


def _case(name: str, budget: str, instance: Path | fk.Instance, **keys: object) -> Case:
    return Case(Path(name), budget, "auto", threads=2, time_limit=60, instance=instance, keys=keys)


def rounds(_data: Path) -> Iterator[Case]:
    for each in ROUNDS:
        demands = np.ones(each.stops) if each.capacity else None
        instance = fk.Instance.from_coordinates(each.points, demands, each.capacity)
        yield _case(each.name, each.budget, instance, vehicles=each.vans)


def beside_reference(case: Case) -> dict:
    """The reference is PyVRP's distance. Without a capacity it is our lower bound, which PyVRP cannot beat."""
    (each,) = (each for each in ROUNDS if each.name == case.path.name)
    result, row = solved(case)
    known = dict(csv.reader(PEER_ROWS.read_text().splitlines()))
    if each.capacity and each.name not in known:
        known[each.name] = f"{peer_distance(each):.1f}"
        PEER_ROWS.write_text("".join(f"{name},{distance}\n" for name, distance in known.items()))
    reference = known[each.name] if each.capacity else result.stats["searches"][0]["lower_bound"]
    return row | {"total_distance": result.total_distance, "reference": reference}


def tours(_data: Path) -> Iterator[Case]:
    for (kind, stops), seed in product(TOURS, range(10, 15)):
        rng = np.random.default_rng(seed)
        points = rng.random((stops + 1, 2))
        if kind == "clustered":
            points = points[rng.integers(8, size=stops + 1)] + rng.normal(0, 0.03, points.shape)
        distances = np.linalg.norm(points[:, None] - points, axis=2)
        if kind == "roads":
            distances *= rng.uniform(1, 1.15, distances.shape)
        if kind == "random":
            distances = rng.random(distances.shape)
        instance = fk.Instance.from_matrix(np.rint(10_000 * distances))
        yield _case(f"{kind}-{stops}-{seed}", "none", instance, vehicles=1)


def _best_known(folder: Path) -> list[dict]:
    return list(csv.DictReader((folder / "best_known.csv").read_text().splitlines()))


def min_max(data: Path) -> Iterator[Case]:
    for row in _best_known(data / "minmax"):
        if row["source"].startswith(("He-Hao", "literature")) or row["instance"] in LKH3:
            keys = {"vehicles": int(row["vehicles"]), "objective": "max", "decimals": 4}
            yield _case(row["instance"], "none", data / "minmax" / row["file"], **keys)


def _keep_if_best(name: str, routes: list, longest: float) -> None:
    file = BETTER_PLANS / f"{name}.sol"
    if file.exists() and float(file.read_text().split()[-1]) <= round(longest, 4):
        return
    lines = [f"Route #{number}: {' '.join(map(str, route))}\n" for number, route in enumerate(routes, start=1)]
    BETTER_PLANS.mkdir(exist_ok=True)
    file.write_text("".join(lines) + f"Cost {longest:.4f}\n")


def beside_published(case: Case) -> dict:
    """The longest route is worked out again, unrounded. A plan that beats the published one is kept."""
    (known,) = (row for row in _best_known(case.instance.parent) if row["instance"] == case.path.name)
    result, row = solved(case)
    points, routes = fk.read(case.instance).coordinates, [route.customers for route in result.routes]
    longest = max(np.linalg.norm(np.diff(points[[0, *route, 0]], axis=0), axis=1).sum() for route in routes)
    published = LKH3.get(case.path.name, float(known["best_known"]))
    if longest < published - 0.005:  # some values have two decimals
        _keep_if_best(case.path.name, routes, longest)
    return row | {"customers": known["customers"], "longest": f"{longest:.4f}", "published": published}
