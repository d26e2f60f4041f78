"""The suites for days with trips, pairs and setup times."""

import csv
from collections.abc import Iterator
from itertools import product
from pathlib import Path

import numpy as np
from cases import SECONDS, Case, solved

import fairvrp_kit as fk

FEATURES = ("trips", "pairs", "setup")
SMALL_DAYS = 10  # of each feature


def published_days(data: Path) -> Iterator[Case]:
    """With the fleet of the best known plan."""
    rows = list(csv.DictReader((data / "trips" / "best_known.csv").read_text().splitlines()))
    for folder, ending, step in (("li_lim_100", "txt", 4), ("multi_trip", "vrp", 6)):
        for row in [row for row in rows if row["set"] == folder][::step]:
            path = data / "trips" / folder / f"{row['instance']}.{ending}"
            keys = {"vehicles": int(row["vehicles_used"]), "budget": "105%"}
            yield Case(path.stem, path, keys, float(row["best_known"]))


def small_whole_days(data: Path) -> Iterator[Case]:
    for feature, seed in product(FEATURES[:2], range(SMALL_DAYS)):
        stops = 16 + 2 * (seed % 3) if feature == "pairs" else 15 + seed % 6
        yield _made_up(feature, stops, 3 + seed % 2, seed)


def large_whole_days(data: Path) -> Iterator[Case]:
    keys = {"vehicles": 4, "capacity": 18, "max_trips": "any", "speed": "30km/h"}
    yield Case("laundry", data / "faults" / "laundry.csv", keys)
    for feature in FEATURES:
        yield _made_up(feature, 250, 10, 0)


def _made_up(feature: str, count: int, vans: int, seed: int) -> Case:
    """A town of 12 km square, and a day of ten hours, in which a third of the stops have a slot of four."""
    stream = np.random.default_rng([FEATURES.index(feature), count, seed])
    points = stream.uniform(-6, 6, (count, 2)).round(2)
    if feature == "setup":  # about three orders for each address
        points = points[stream.integers(count // 3, size=count)]
    demands = stream.integers(1, 10, count).tolist()
    stops = []
    for number, (x, y) in enumerate(points.tolist()):
        stop = {"x": x, "y": y, "service": int(stream.integers(3, 10)), "demand": demands[number]}
        opens = int(stream.choice([8, 10, 12]))
        if feature == "pairs":
            is_pickup, load = number % 2 == 0, demands[number // 2]
            stop |= {"pair": number // 2 + 1, "pickup": load * is_pickup, "demand": load * (not is_pickup)}
        if number % 3 == 0:
            stop |= {"earliest": f"{opens}:00", "latest": f"{opens + 4}:00"}
        stops.append(fk.Stop(f"Stop {number + 1}", setup=5 * (feature == "setup"), **stop))
    mean_load = sum(demands) / vans
    limits = {
        "trips": {"capacity": max(round(mean_load / 2), 9), "max_trips": 3, "reload": 15},
        "pairs": {"capacity": 20},
        "setup": {"capacity": round(1.3 * mean_load)},
    }
    keys = {"fleet": [fk.Vehicle("Van", count=vans, earliest="8:00", latest="18:00", **limits[feature])], "speed": 0.5}
    table = [fk.Stop("Depot", x=0, y=0), *stops]
    return Case(f"{feature}-{count}-{seed}", table, keys)


def with_detours(case: Case) -> dict:
    """`verify` looks for shorter orders, for longer than the run could."""
    result, row = solved(case)
    faults = fk.verify(case.instance, result, time_limit=SECONDS, **case.keys).faults
    return row | {"detours": sum("TSP-optimal" in fault for fault in faults)}
