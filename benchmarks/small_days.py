"""The suite for small days with long routes: a few vans, and little or no capacity to shorten them."""

import json
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from cases import Case, solved

# Stops, vans, whether they have a capacity, minutes of service, and the budget. With `auto`, 5% is fair enough.
DAYS = (
    (25, 2, False, 10, "auto"),
    (25, 3, True, 0, "110%"),
    (28, 5, False, 0, "auto"),
    (30, 2, True, 10, "auto"),
    (30, 4, False, 0, "110%"),
    (30, 6, False, 10, "auto"),
    (40, 3, False, 10, "auto"),
    (45, 5, True, 10, "auto"),
    (60, 4, False, 10, "auto"),
    (60, 2, True, 0, "auto"),
    (90, 5, True, 10, "auto"),
    (120, 6, False, 10, "auto"),
)
MOST_FOR_PEER = 30  # stops
SPARE = 1.3  # of a van's capacity over the mean load


def small_days(data: Path) -> Iterator[Case]:
    """Each day in 30 seconds, and with no limit given."""
    for stops, vans, has_capacity, service, budget in DAYS:
        stream = np.random.default_rng([stops, vans])
        points = stream.uniform(-8, 8, (stops + 1, 2)).round(2).tolist()
        services = [0, *stream.integers(service // 2, service * 3 // 2 + 1, stops).tolist()]
        table = [{"x": x, "y": y, "service": minutes} for (x, y), minutes in zip(points, services, strict=True)]
        keys = {"vehicles": vans, "speed": 0.5}
        if has_capacity:
            demands = [0, *stream.integers(1, 10, stops).tolist()]
            table = [row | {"demand": demand} for row, demand in zip(table, demands, strict=True)]
            keys["capacity"] = int(SPARE * sum(demands) / vans)
        name = f"{stops}-{vans}" + "-capacity" * has_capacity + "-service" * bool(service)
        for time_limit in (30, "auto"):
            yield Case(Path(name), budget, "auto", 2, time_limit, "highs", table, keys)


def smallest_days(data: Path) -> Iterator[Case]:
    days = (case for case in small_days(data) if case.budget == "auto" and case.time_limit != "auto")
    return (case for case in days if len(case.instance) <= 1 + MOST_FOR_PEER)


def least_travel(data: Path) -> Iterator[Case]:
    """The search for fairness gets no node. `best_known` is proved."""
    days = json.loads((data / "days" / "cases.json").read_text())
    for day in (day for day in days if "least_travel" in day):
        keys = dict(key.split("=") for key in day["keys"])
        keys = {"vehicles": int(keys["vehicles"]), "node_limit": 0, "overrides": ["~start", "~finish", "~tie_break"]}
        yield Case(data / "days" / day["instance"], "100%", "auto", 2, 60, keys=keys, best_known=day["least_travel"])


def with_gap(case: Case) -> dict:
    result, row = solved(case)
    (shortest,) = (search for search in result.stats["searches"] if search["name"] == "min_distance")
    return row | {"gap": result.gap, "total_travel": result.total_travel, "minimum_seconds": shortest["seconds"]}


def with_least(case: Case) -> dict:
    return with_gap(case) | {"best_known": case.best_known}
