"""The suites on planners' days. Most give no optional key, so their runs end by themselves."""

import json
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from cases import Case, solved

import fairvrp_kit as fk

NO_KEYS = {"time_limit": "auto"}
# Stops, vans, whether they have a capacity, and minutes of service.
SMALL_DAYS = (
    (25, 2, False, 10),
    (28, 5, False, 0),
    (30, 2, True, 10),
    (30, 6, False, 10),
    (40, 3, False, 10),
    (45, 5, True, 10),
    (60, 4, False, 10),
    (60, 2, True, 0),
    (90, 5, True, 10),
    (120, 6, False, 10),
)
SPARE = 1.3  # of a van's capacity over the mean load
TOWNS = ("roads", "parcels", "grocer-slots", "part-time")
BUSY_ORDERS, BUSY_DRIVERS, OVERBOOKED = 250, 10, 1.1
MEAN_LEG = 3.4  # minutes, in a short plan of a busy day
# Stops, vans, their capacity, and a budget that leaves room for even routes.
LONG_ROUTES = ((500, 5, None, "110%"), (2000, 20, 110, "115%"), (5000, 50, 110, "120%"))


def small_days(data: Path) -> Iterator[Case]:
    for stops, vans, has_capacity, service in SMALL_DAYS:
        stream = np.random.default_rng([stops, vans])
        points = stream.uniform(-8, 8, (stops + 1, 2)).round(2).tolist()
        services = [0, *stream.integers(service // 2, service * 3 // 2 + 1, stops).tolist()]
        table = [{"x": x, "y": y, "service": minutes} for (x, y), minutes in zip(points, services, strict=True)]
        keys = NO_KEYS | {"vehicles": vans, "speed": 0.5}
        if has_capacity:
            demands = [0, *stream.integers(1, 10, stops).tolist()]
            table = [row | {"demand": demand} for row, demand in zip(table, demands, strict=True)]
            keys["capacity"] = int(SPARE * sum(demands) / vans)
        yield Case(f"{stops}-{vans}" + "-capacity" * has_capacity + "-service" * bool(service), table, keys)


def smallest_days(data: Path) -> Iterator[Case]:
    for case in small_days(data):
        if len(case.instance) <= 1 + 30:
            yield case._replace(keys=case.keys | {"time_limit": 10})


def least_travel(data: Path) -> Iterator[Case]:
    """The search for fairness gets no node. `best_known` is proved."""
    for day in json.loads((data / "days" / "cases.json").read_text()):
        if "least_travel" in day:
            vehicles = int(dict(key.split("=") for key in day["keys"])["vehicles"])
            keys = {"budget": "100%", "node_limit": 0, "overrides": ["~start", "~finish", "~tie_break"]}
            path = data / "days" / day["instance"]
            yield Case(path.stem, path, keys | {"vehicles": vehicles}, day["least_travel"])


def with_minimum(case: Case) -> dict:
    result, row = solved(case)
    (shortest,) = (search for search in result.stats["searches"] if search["name"] == "min_distance")
    return row | {"seconds": shortest["seconds"]}


def towns(data: Path) -> Iterator[Case]:
    """Only the files and the speed are given."""
    folder = data / "towns"
    given = {town["name"]: town["keys"] for town in json.loads((folder / "cases.json").read_text())}
    for name in TOWNS:
        keys = {key: folder / given[name][key] for key in ("fleet", "durations") if key in given[name]}
        keys |= {key: given[name][key] for key in ("speed",) if key in given[name]}
        yield Case(name, folder / given[name]["instance"], NO_KEYS | keys)


def busy_days(data: Path) -> Iterator[Case]:
    """The fleet is short of room, or of time."""
    for seed, short_of in ((101, "room"), (104, "time")):
        orders = _orders(seed)
        capacity = sum(order["demand"] for order in orders)
        if short_of == "room":
            capacity = round(capacity / OVERBOOKED / BUSY_DRIVERS)
        else:
            service = OVERBOOKED * BUSY_DRIVERS * 8 * 60 / BUSY_ORDERS - MEAN_LEG
            orders = [order | {"service": round(order["service"] * service / 7.5)} for order in orders]
        fleet = [fk.Vehicle("Van", count=BUSY_DRIVERS, capacity=capacity, earliest="7:45", latest="16:15")]
        keys = {"fleet": fleet, "speed": "30km/h", "decimals": 2, "unserved": "allow", "time_limit": 15}
        keys |= {"balance": "duration", "budget": "110%"}
        yield Case(short_of, [{"id": "depot", "x": 0, "y": 0}, *orders], keys)


def _orders(seed: int) -> list[dict]:
    """Villages round a depot, in km. Each order has a slot of two hours, and a priority from 1 to 10."""
    stream, orders = np.random.default_rng(seed), []
    villages = stream.normal(0, 3, (8, 2))
    points = villages[stream.integers(8, size=BUSY_ORDERS)] + stream.normal(0, 0.8, (BUSY_ORDERS, 2))
    for number, (x, y) in enumerate(points.round(3).tolist(), start=1):
        opens = int(stream.choice([8, 10, 12, 14]))
        amounts = {"demand": (1, 10), "service": (4, 12), "priority": (1, 11)}
        orders.append({"id": f"order {number}", "x": x, "y": y, "earliest": f"{opens}:00", "latest": f"{opens + 2}:00"})
        orders[-1] |= {column: int(stream.integers(*span)) for column, span in amounts.items()}
    return orders


def long_routes(data: Path) -> Iterator[Case]:
    """Stops of demand 1, uniform in a square with the depot in the middle."""
    for stops, vans, capacity, budget in LONG_ROUTES:
        points = 1000 * np.vstack(((0.5, 0.5), np.random.default_rng(stops).random((stops, 2))))
        instance = fk.Instance.from_coordinates(points, np.ones(stops) if capacity else None, capacity)
        yield Case(f"{stops}-{vans}", instance, {"vehicles": vans, "budget": budget})
