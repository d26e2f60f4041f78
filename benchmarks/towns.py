"""The suites for planners' days: made-up towns, with delivery slots, part-timers, real roads, shifts and breaks."""

import csv
import json
from collections.abc import Iterator
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

import numpy as np
from cases import Case, solved
from planted import planted

LUNCH = {"break": "30", "break earliest": "12:00", "break latest": "13:30"}
TABLES = ("instance", "fleet", "durations")


def _given_towns(data: Path, balance: str) -> Iterator[Case]:
    """`best_known` is the reference plan's range."""
    folder = data / "towns"
    for town in json.loads((folder / "cases.json").read_text()):
        keys = {key: folder / value if key in TABLES else value for key, value in town["keys"].items()}
        if keys["balance"] == balance:
            budget, stops = str(keys.pop("budget")), keys.pop("instance")
            yield Case(stops, budget, "auto", 2, 30, "highs", stops, keys, town["reference"]["range"])


def towns(data: Path) -> Iterator[Case]:
    return _given_towns(data, "duration")


def shifts(data: Path) -> Iterator[Case]:
    for case in _given_towns(data, "shift"):
        yield case
        vehicles = csv.DictReader(case.keys["fleet"].read_text().splitlines())
        fleet = [vehicle | (LUNCH if vehicle["share"] == "1" else dict.fromkeys(LUNCH)) for vehicle in vehicles]
        keys = case.keys | {"fleet": fleet}
        yield case._replace(path=Path(f"{case.path.stem}-lunch"), budget="130%", keys=keys, best_known=None)


def defaults(data: Path) -> Iterator[Case]:
    """Only the files and the speed are given. `best_known` is the reference's least travel for a range of 5%."""
    folder = data / "towns"
    given = {town["name"]: town["keys"] for town in json.loads((folder / "cases.json").read_text())}
    for town in json.loads((folder / "enough.json").read_text()):
        keys = {key: folder / value if key in TABLES else value for key, value in given[town["name"]].items()}
        stops = keys.pop("instance")
        yield Case(
            stops, "auto", "auto", 2, 20, "highs", stops, keys | {"balance": "auto", "budget": "auto"}, town["travel"]
        )


def by_default(case: Case) -> dict:
    result, row = planned(case)
    return row | {"balance": result.config["balance"], "total_travel": result.total_travel}


def tight(data: Path) -> Iterator[Case]:
    for folder in (data / "towns" / name for name in ("tight-400", "tight-1000")):
        keys = {"fleet": folder / "fleet.csv", "balance": "duration", "decimals": 0}
        yield Case(folder, "110%", "auto", 2, 60, "highs", folder / "stops.csv", keys)
    yield planted(1000, seed=0)


class Town(NamedTuple):
    stops: int
    per_route: int
    percent: int
    roads: bool = False
    service: int = 0  # minutes, on average
    slots: bool = False
    part_timers: bool = False

    @property
    def name(self) -> str:
        traits = (trait for trait in ("roads", "service", "slots", "part_timers") if getattr(self, trait))
        return "-".join((str(self.stops), str(self.per_route), *traits))


# No setting was tuned on these.
GRID = (
    Town(100, 8, 102, service=20, slots=True),
    Town(240, 40, 105, roads=True, service=3, part_timers=True),
    Town(400, 100, 110, service=2, slots=True),
    Town(1000, 20, 130, part_timers=True),
    Town(3000, 50, 110, service=4, slots=True, part_timers=True),
)


def town_grid(data: Path) -> Iterator[Case]:
    """Each town as it is, and then with less of something. None of those should do much better."""
    for town in GRID:
        stops, keys = _tables(town, data)
        case = Case(Path(town.name), f"{town.percent}%", "auto", 2, 30, "highs", stops, keys)
        yield case
        yield case._replace(budget=f"{(100 + town.percent) / 2:g}%")
        yield case._replace(time_limit=10)
        for heuristic in ("ruin_recreate", "long_routes"):
            without = [f"~{place}.{heuristic}" for place in ("start", "beside", "finish")]
            yield case._replace(path=Path(f"{town.name} without {heuristic}"), keys=keys | {"overrides": without})


def _tables(town: Town, data: Path) -> tuple[list[dict], dict]:
    """Villages round a centre, in km. On roads, the stops are some of those in Monaco."""
    stream, vans = np.random.default_rng(town.stops), town.stops // town.per_route
    villages = stream.normal(0, 3, (8, 2))
    points = villages[stream.integers(8, size=town.stops)] + stream.normal(0, 0.8, (town.stops, 2))
    stops = [{"name": "Depot", "x": 0, "y": 0}]
    for number, (x, y) in enumerate(points.round(3).tolist(), start=1):
        service = int(stream.integers(town.service // 2, town.service * 3 // 2 + 1))
        stops.append({"name": f"Stop {number}", "x": x, "y": y, "demand": 1, "service": service})
        if town.slots and stream.random() < 0.5:
            opens = int(stream.choice([8, 10, 12, 14]))
            stops[-1] |= {"earliest": f"{opens}:00", "latest": f"{opens + 3}:00"}
    shares = [0.5 if town.part_timers and van % 5 == 4 else 1 for van in range(vans)]
    fleet = [{"share": share, "capacity": town.per_route * 3 // 2, "earliest": "7:30"} for share in shares]
    keys = {"fleet": fleet, "balance": "duration"}
    if not town.roads:
        return stops, keys | {"speed": 0.5}
    minutes = np.loadtxt(data / "towns" / "roads-minutes.csv", delimiter=",")[: len(stops), : len(stops)].tolist()
    names = [stop["name"] for stop in stops]
    rows = [{"stop": name} | dict(zip(names, row, strict=True)) for name, row in zip(names, minutes, strict=True)]
    return stops, keys | {"durations": rows}


def planned(case: Case) -> tuple:
    """The result, and a row with what a planner looks at."""
    result, row = solved(case)
    return result, row | {
        "reference": case.best_known,
        "mean_workload": round(fmean(route.workload for route in result.routes), 2) if result.routes else None,
        "min_travel": result.min_travel,
        "vehicles": result.vehicles,
        "honest": sum(bool(route.tsp_optimal) for route in result.routes),
        "breaks": sum(route.break_start is not None for route in result.routes),
    }


def as_planned(case: Case) -> dict:
    return planned(case)[1]
