"""Tight days that are built round a plan, so that each is known to have one."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
from cases import Case

import fairvrp_kit as fk

DEPOTS = {"Depot": (500, 500), "West": (200, 300), "East": (800, 700)}
SKILLS = list("abcd")
STOPS_PER_VAN, SPARE = 16, 1.1  # of each capacity and of the time
HALF_WINDOW = 60
KEYS = {"balance": "duration", "decimals": 0, "budget": "110%", "time_limit": 60}


def tight_days(data: Path) -> Iterator[Case]:
    yield planted(1000, seed=0)


def planted(stops: int, seed: int) -> Case:
    """It has three depots and capacities, skills, tied stops, `max_duration` and narrow windows."""
    stream = np.random.default_rng([stops, seed])
    points, vans = stream.uniform(0, 1000, (stops, 2)).round(), stops // STOPS_PER_VAN
    drivers = np.linalg.norm(points[:, None] - points[:vans], axis=2).argmin(axis=1)
    table, fleet = [fk.Stop(name, x=x, y=y, type="depot") for name, (x, y) in DEPOTS.items()], []
    for number in range(vans):
        van, served = _van(f"Van {number + 1}", list(DEPOTS)[number % len(DEPOTS)], points[drivers == number], stream)
        fleet.append(van)
        table += served
    return Case(f"planted-{stops}-{seed}", table, KEYS | {"fleet": fleet})


def _van(name: str, depot: str, points: np.ndarray, stream: np.random.Generator) -> tuple[fk.Vehicle, list[fk.Stop]]:
    """It drives to the nearest of its stops each time."""
    skills, loads = stream.choice(SKILLS, 2, replace=False).tolist(), stream.integers(1, (40, 20, 3), (len(points), 3))
    here, clock, left, stops = np.array(DEPOTS[depot]), 0, points.tolist(), []
    for weight, volume, pallets in loads.tolist():
        x, y = left.pop(np.linalg.norm(left - here, axis=1).argmin())
        clock, here, service = clock + round(np.hypot(*(here - (x, y)))), np.array((x, y)), int(stream.integers(5, 20))
        limits = {"earliest": max(clock - HALF_WINDOW, 0), "latest": clock + HALF_WINDOW}
        limits |= {"skills": stream.choice(skills)} if stream.random() < 0.4 else {}
        limits |= {"vehicle": name} if stream.random() < 0.05 else {}
        goods = {"demand": weight, "further_demands": {"volume": volume, "pallets": pallets}}
        stops.append(fk.Stop(f"{name}, stop {len(stops) + 1}", x=x, y=y, service=service, **goods, **limits))
        clock += service
    weight, volume, pallets = np.ceil(SPARE * loads.sum(axis=0)).tolist()
    duration = np.ceil(SPARE * (clock + np.hypot(*(here - DEPOTS[depot]))))
    further = {"volume": volume, "pallets": pallets}
    van = fk.Vehicle(
        name, start=depot, capacity=weight, further_capacities=further, skills=skills, max_duration=duration
    )
    return van, stops
