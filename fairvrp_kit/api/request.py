"""From an instance and the user's keys to a problem in whole ticks."""

import math
import os
from dataclasses import dataclass, field, replace
from fractions import Fraction
from os import PathLike
from typing import NamedTuple, get_args

import numpy as np

from fairvrp_kit.api.settings import Config
from fairvrp_kit.formats.reading import read, read_matrix
from fairvrp_kit.problem.arrays import Floats, Ints
from fairvrp_kit.problem.budget import Budget
from fairvrp_kit.problem.errors import InputError
from fairvrp_kit.problem.fleet import fewest_vehicles, vehicles_in_name
from fairvrp_kit.problem.instance import Instance, checked_capacity
from fairvrp_kit.problem.problem import UNLIMITED, Detours, Measure, Problem
from fairvrp_kit.problem.settings import choice, positive, whole
from fairvrp_kit.problem.units import MAX_DECIMALS, MAX_TICKS, Units, decimals_needed, to_ticks

BALANCES = ("distance", "duration", "load", "stops")
SPEED_DENOMINATOR = 10_000  # a speed is taken as the nearest such fraction, so that 0.833333 is 5/6


@dataclass(frozen=True)
class Request:
    instance: Instance
    config: Config
    problem: Problem
    budget: Budget
    units: Units
    fleet_guessed: bool
    time_limit: float
    seed: int
    threads: int
    memory: int
    notes: tuple[str, ...]
    unit_names: dict[str, str] = field(default_factory=dict)


def make_request(source: Instance | str | PathLike[str], config: Config) -> Request:
    instance = _instance(source, config)
    decimals = instance.decimals
    if config["decimals"] is not None:
        decimals = whole("decimals", config["decimals"], 0, MAX_DECIMALS)
    distances = to_ticks(instance.distances, decimals, instance.rounding, "distance")
    demands, load_decimals = _exact_ticks(instance.demands, "demand")
    room = math.inf if instance.capacity is None else instance.capacity * 10**load_decimals * (1 + 1e-15)
    capacity = max(int(min(room, demands.sum())), int(demands.max()), 1)
    fleet = _fleet(instance, config, demands, capacity)

    balance = choice("balance", config["balance"], BALANCES)
    duration, ticks_per_time = _duration(instance, config, decimals)
    max_duration = _max_duration(instance, config, ticks_per_time)
    if (balance == "duration" or max_duration is not None) and duration.factor * int(distances.max()) > MAX_TICKS:
        raise InputError("Durations would need too many digits. Give speed or decimals with fewer.")
    workload, ticks_per_workload = {
        "distance": (Measure(1, np.zeros_like(demands)), 10**decimals),
        "duration": (duration, ticks_per_time),
        "load": (Measure(0, demands), 10**load_decimals),
        "stops": (Measure(0, np.minimum(np.arange(len(demands)), 1)), 1),
    }[balance]
    return Request(
        instance=instance,
        config=config | {"instance": source.name if isinstance(source, Instance) else str(source)},
        problem=Problem(
            distances=distances,
            demands=demands,
            capacity=capacity,
            vehicles=fleet.vehicles,
            workload=workload,
            objective=choice("objective", config["objective"], ("range", "max")),
            duration_limit=None if max_duration is None else (duration, max_duration),
            detours=choice("detours", config["detours"], get_args(Detours)),
        ),
        budget=Budget.parse(config["budget"], decimals),
        units=Units(decimals, load_decimals, ticks_per_workload),
        fleet_guessed=fleet.guessed,
        time_limit=positive("time_limit", config["time_limit"], "a number of seconds"),
        seed=whole("seed", config["seed"], 0, 2**32 - 1),
        threads=_cores() if config["threads"] is None else whole("threads", config["threads"], 1, 1024),
        memory=int(min(positive("memory_limit", config["memory_limit"], "a number of gigabytes"), 10**6) * 10**9),
        notes=(*instance.notes, *fleet.notes),
    )


def _instance(source: Instance | str | PathLike[str], config: Config) -> Instance:
    capacity, matrix = config["capacity"], config["matrix"]
    if not isinstance(source, Instance):
        return read(source, capacity=capacity, matrix=matrix)
    instance = source if matrix is None else read_matrix(source, matrix)
    if capacity is not None:
        notes = tuple(note for note in instance.notes if not note.startswith("No capacity"))
        instance = replace(instance, capacity=checked_capacity(capacity), notes=notes)
    heaviest = int(instance.demands.argmax())
    if instance.capacity is not None and instance.demands[heaviest] > instance.capacity:
        raise InputError(
            f"The demand {instance.demands[heaviest]:g} of customer {heaviest} is above the capacity "
            f"{instance.capacity:g}. Raise capacity, or split the stop in two."
        )
    return instance


class _Fleet(NamedTuple):
    vehicles: int
    guessed: bool
    notes: tuple[str, ...]


def _fleet(instance: Instance, config: Config, demands: Ints, capacity: int) -> _Fleet:
    if config["vehicles"] is not None:
        return _Fleet(whole("vehicles", config["vehicles"], 1, 10**9), False, ())
    if stated := instance.vehicles or vehicles_in_name(instance.name):
        origin = "as the file says" if instance.vehicles else "from the k in the instance's name"
        return _Fleet(stated, False, (f"Vehicles: {stated}, {origin}.",))
    fewest = fewest_vehicles(demands, capacity)
    return _Fleet(fewest, True, (f"Vehicles: {fewest}, the fewest found to carry the demand.",))


def _exact_ticks(values: Floats, what: str) -> tuple[Ints, int]:
    """The values in the coarsest ticks that hold them, down to a millionth, and the decimals of those ticks."""
    decimals = decimals_needed(values)
    decimals = 6 if decimals is None else decimals
    return to_ticks(values, decimals, "nearest", what), decimals


def _duration(instance: Instance, config: Config, decimals: int) -> tuple[Measure, int]:
    """distance / speed + service times, in ticks that make both parts whole, and how many make a unit of time."""
    speed = positive("speed", config["speed"])
    if not 1 / SPEED_DENOMINATOR <= speed <= 10**6:
        raise InputError(f"speed is {config['speed']!r}. Give a number from 0.0001 to 1000000.")
    per_distance_tick = 1 / (Fraction(speed).limit_denominator(SPEED_DENOMINATOR) * 10**decimals)
    services = np.zeros_like(instance.demands) if instance.services is None else instance.services
    terms, service_decimals = _exact_ticks(services, "service time")
    ticks = math.lcm(per_distance_tick.denominator, 10**service_decimals)
    if int(terms.max()) * ticks // 10**service_decimals > MAX_TICKS:
        raise InputError("Service times would need too many digits. Give speed or decimals with fewer.")
    scale = min(ticks // 10**service_decimals, MAX_TICKS)  # the limit bites only where all terms are zero
    return Measure(int(per_distance_tick * ticks), terms * scale), ticks


def _max_duration(instance: Instance, config: Config, ticks_per_time: int) -> int | None:
    given = config["max_duration"]
    limit = instance.max_duration if given is None else positive("max_duration", given)
    return min(math.floor(Fraction(str(limit)) * ticks_per_time), UNLIMITED) if limit < math.inf else None


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
