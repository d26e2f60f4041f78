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
RECORDS = Path(__file__).with_name("records")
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
        customers = int(row["customers"])
        if row["source"].startswith(("He-Hao", "literature")) and not 320 < customers < 700:
            keys = {"vehicles": int(row["vehicles"]), "objective": "max", "decimals": 4}
            yield _case(row["instance"], "none", data / "minmax" / row["file"], **keys)


def beside_record(case: Case) -> dict:
    """The longest route is worked out again, unrounded. A plan that beats its record is kept."""
    (known,) = (row for row in _best_known(case.instance.parent) if row["instance"] == case.path.name)
    result, row = solved(case)
    points, routes = fk.read(case.instance).coordinates, [route.customers for route in result.routes]
    longest = max(np.linalg.norm(np.diff(points[[0, *route, 0]], axis=0), axis=1).sum() for route in routes)
    if longest < float(known["best_known"]) - 0.005:  # some records are published with two decimals
        lines = [f"Route #{number}: {' '.join(map(str, route))}\n" for number, route in enumerate(routes, start=1)]
        RECORDS.mkdir(exist_ok=True)
        (RECORDS / f"{case.path.name}.sol").write_text("".join(lines) + f"Cost {longest:.4f}\n")
    return row | {"customers": known["customers"], "longest": f"{longest:.4f}", "record": known["best_known"]}
