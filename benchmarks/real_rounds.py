"""The suites for real rounds: Solomon's and Homberger's windows, Taillard's fleets and Cordeau's depots."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from cases import Case, solved

import fairvrp_kit as fk

PUBLISHED_ROUNDING = {"decimals": 1, "rounding": "down"}
# No setting was tuned on these.
HUNDREDS = "C103 C108 C202 C206 R103 R110 R202 R209 RC103 RC106 RC202 RC205"


def _optima(data: Path) -> dict[tuple[str, int], dict]:
    rows = csv.DictReader((data / "windows" / "optima.csv").read_text().splitlines())
    return {(row["instance"], int(row["customers"])): row for row in rows}


def solomon_case(data: Path, name: str, customers: int, seconds: int) -> Case:
    whole, first = fk.read(data / "windows" / "solomon" / f"{name}.vrp"), slice(customers + 1)
    model = replace(whole.model, stops=whole.model.stops[first])
    instance = replace(
        whole, model=model, distances=whole.distances[first, first], coordinates=whole.coordinates[first]
    )
    known = _optima(data)[name, customers]
    keys = PUBLISHED_ROUNDING | {"vehicles": int(known["vehicles"])}
    return Case(
        Path(f"{name}-{customers}"), "105%", "auto", 2, seconds, "highs", instance, keys, float(known["distance"])
    )


def solomon(data: Path) -> Iterator[Case]:
    for customers, seconds in (25, 60), (50, 120):
        for name, size in _optima(data):
            if size == customers and re.match(r"\D+1", name):
                yield solomon_case(data, name, customers, seconds)


def solomon_100(data: Path) -> Iterator[Case]:
    for name, size in _optima(data):
        if size == 100 and re.match(r"\D+1", name):
            yield solomon_case(data, name, 100, 120)


def solomon_shifts(data: Path) -> Iterator[Case]:
    for case in solomon(data):
        if case.instance.customers == 25:
            yield case._replace(keys=case.keys | {"balance": "shift"}, best_known=None)


def beside_optimum(case: Case) -> dict:
    result, row = solved(case)
    return row | {"best_known": case.best_known, "verified": bool(fk.verify(case.instance, result, **case.keys))}


def rounds_peer(data: Path) -> Iterator[Case]:
    yield from (solomon_case(data, name, 100, 30) for name in HUNDREDS.split())
    for name in ("HVRP16", "HVRP20"):
        yield _of_tables(name, *_taillard(data / "fleets" / "taillard" / f"{name}.txt"))
    for name in ("p01", "p12"):
        yield _of_tables(name, *_cordeau(data / "fleets" / "cordeau" / f"{name}.txt"))
    for name in ("C1_2_1", "RC1_4_1"):
        path = data / "windows" / "homberger" / f"{name}.vrp"
        plan = path.with_suffix(".sol").read_text()
        keys = PUBLISHED_ROUNDING | {"vehicles": plan.count("Route")}
        yield Case(path, "105%", "auto", 2, 60, "highs", fk.read(path), keys, float(plan.split()[-1]))


def _of_tables(name: str, stops: list[dict], fleet: list[dict], best_known: float | None) -> Case:
    return Case(Path(name), "105%", "auto", 2, 60, "highs", fk.read(stops, fleet=fleet), {}, best_known)


def _numbers(path: Path) -> list[list[float]]:
    return [list(map(float, line.split())) for line in path.read_text().splitlines() if re.match(r"\s*-?\d", line)]


def _taillard(path: Path) -> tuple[list[dict], list[dict], None]:
    """The whole fleet drives, since there is no published plan. Its best known value is a cost, and no distance."""
    (_, types, *_), *rows = _numbers(path)
    fleet = [{"count": count, "capacity": capacity} for count, capacity, *_ in rows[: int(types)]]
    return [dict(zip(("x", "y", "demand"), row, strict=False)) for row in rows[int(types) :]], fleet, None


def _cordeau(path: Path) -> tuple[list[dict], list[dict], float]:
    """Each depot has the vehicles that it has in the best known plan."""
    header, *rows = _numbers(path)
    customers, depots = map(int, header[2:])
    (best_known,), *routes = _numbers(path.with_suffix(".res"))
    stops = [{"id": number, "x": x, "y": y, "demand": demand} for number, x, y, _, demand, *_ in rows[depots:]]
    used = Counter(int(route[0]) for route in routes)
    fleet = [
        {"start": customers + depot, "count": count, "capacity": rows[depot - 1][1]} for depot, count in used.items()
    ]
    return stops, fleet, best_known
