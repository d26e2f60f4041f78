"""The suites for a depot's week: days with too many orders, and mornings on which the plan must change."""

import time
from collections.abc import Iterator
from itertools import product
from pathlib import Path
from statistics import fmean

import numpy as np
from cases import KEY, Case, solved

import fairvrp_kit as fk
from fairvrp_kit.api.functions import request_from_keys
from fairvrp_kit.api.run import watch
from fairvrp_kit.model.result import Result

DRIVERS = 10
KEYS = {"balance": "duration", "speed": "30km/h", "decimals": 2}
MEAN_LEG = 3.4  # minutes, in a short plan of such a town


def _orders(count: int, seed: int) -> list[dict]:
    """Villages round a depot, in km. Each order has a slot of two hours, and a priority from 1 to 10."""
    stream = np.random.default_rng(seed)
    villages = stream.normal(0, 3, (8, 2))
    points = villages[stream.integers(8, size=count)] + stream.normal(0, 0.8, (count, 2))
    orders = [{"id": "depot", "x": 0, "y": 0}]
    for number, (x, y) in enumerate(points.round(3).tolist(), start=1):
        opens = int(stream.choice([8, 10, 12, 14]))
        amounts = {"demand": (1, 10), "service": (4, 12), "priority": (1, 11)}
        orders.append({"id": f"order {number}", "x": x, "y": y, "earliest": f"{opens}:00", "latest": f"{opens + 2}:00"})
        orders[-1] |= {column: int(stream.integers(*span)) for column, span in amounts.items()}
    return orders


def _fleet(capacity: int) -> list[dict]:
    hours = {"earliest": "7:45", "latest": "16:15"}
    return [{"name": f"Driver {number}", "capacity": capacity} | hours for number in range(1, DRIVERS + 1)]


def busy_days(data: Path, first_seed: int = 100) -> Iterator[Case]:
    """The fleet is short of room, or of time. No setting was tuned on these seeds."""
    for seed, (short_of, percent) in enumerate(product(("room", "time"), (5, 10, 20)), start=first_seed):
        orders, excess = _orders(250, seed), 1 + percent / 100
        demand = sum(order.get("demand", 0) for order in orders)
        fleet = _fleet(round(demand / excess / DRIVERS) if short_of == "room" else demand)
        if short_of == "time":
            service = excess * DRIVERS * 8 * 60 / 250 - MEAN_LEG
            for order in orders[1:]:
                order["service"] = round(order["service"] * service / 7.5)
        keys = KEYS | {"fleet": fleet, "unserved": "allow"}
        yield Case(Path(f"{short_of}-{percent}"), "110%", "auto", 2, 30, "highs", orders, keys)


def mornings(data: Path, first_seed: int = 100) -> Iterator[Case]:
    for seed in range(first_seed, first_seed + 4):
        keys = KEYS | {"fleet": _fleet(130)}
        yield Case(Path(f"morning-{seed}"), "110%", "auto", 2, 15, "highs", _orders(203, seed), keys)


class _FirstPlan:
    def __init__(self) -> None:
        self._started, self.seconds = time.perf_counter(), None

    def compiled(self, share: float) -> None:
        pass

    def compiling(self) -> None:
        pass

    def progress(self, result: Result) -> None:
        if result.routes and self.seconds is None:
            self.seconds = round(time.perf_counter() - self._started, 2)


def after_changes(case: Case) -> dict:
    """The evening's plan lacks the last three orders. By the morning, the first is cancelled and a driver is ill."""
    evening, _ = solved(case._replace(instance=case.instance[:-3]), time_limit=10)
    orders = [case.instance[0], *case.instance[2:]]
    keys = {key: getattr(case, key) for key in KEY} | case.keys | {"baseline": evening, "absent": ["Driver 4"]}
    unmoved = fk.solve(orders, **keys, max_moves=0)
    first = _FirstPlan()
    (result,) = watch(request_from_keys("solve", orders, **keys, max_moves=10), None, first)
    return {
        "first_plan": first.seconds,
        "mean_workload": round(fmean(route.workload for route in result.routes), 2),
        "objective": result.objective,
        "total_travel": result.total_travel,
        "moves": result.moves,
        "unmoved_objective": unmoved.objective,
        "unmoved_travel": unmoved.total_travel,
    }
