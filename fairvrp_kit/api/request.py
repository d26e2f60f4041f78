"""From an instance and the user's keys to a problem in whole ticks."""

import math
import os
from collections.abc import Collection
from dataclasses import dataclass
from numbers import Real
from typing import Any, get_args

import numpy as np

from fairvrp_kit.api.config import Config
from fairvrp_kit.problem.budget import Budget
from fairvrp_kit.problem.errors import InputError, suggest
from fairvrp_kit.problem.fleet import fewest_vehicles, vehicles_in_name
from fairvrp_kit.problem.instance import Instance, checked_capacity
from fairvrp_kit.problem.problem import Detours, Measure, Problem
from fairvrp_kit.problem.units import MAX_DECIMALS, decimals_needed, to_ticks


@dataclass(frozen=True)
class Request:
    instance: Instance
    config: Config
    problem: Problem
    budget: Budget
    decimals: int
    load_decimals: int
    time_limit: float
    seed: int
    threads: int
    memory: int
    notes: tuple[str, ...]


def make_request(instance: Instance, config: Config) -> Request:
    decimals = instance.decimals if config["decimals"] is None else whole(config, "decimals", 0, MAX_DECIMALS)
    distances = to_ticks(instance.distances, decimals, instance.rounding, "distance")

    limit = instance.capacity if config["capacity"] is None else checked_capacity(config["capacity"])
    heaviest = int(instance.demands.argmax())
    if limit is not None and instance.demands[heaviest] > limit:
        raise InputError(
            f"The demand {instance.demands[heaviest]:g} of customer {heaviest} is above the capacity {limit:g}. "
            "Raise capacity, or split the stop in two."
        )
    load_decimals = decimals_needed(instance.demands)
    load_decimals = 6 if load_decimals is None else load_decimals
    demands = to_ticks(instance.demands, load_decimals, "nearest", "demand")
    room = math.inf if limit is None else limit * 10**load_decimals * (1 + 1e-15)
    capacity = max(int(min(room, demands.sum())), int(demands.max()), 1)

    vehicles, source = _vehicles(instance, config), ""
    if vehicles is None:
        vehicles, source = fewest_vehicles(demands, capacity), "the fewest found to carry the demand"
    elif config["vehicles"] is None:
        source = "as the file says" if instance.vehicles else "from the k in the instance's name"
    notes = instance.notes + ((f"Vehicles: {vehicles}, {source}.",) if source else ())

    workload = Measure(1, np.zeros_like(demands))
    detours = choice(config, "detours", get_args(Detours))
    return Request(
        instance=instance,
        config=config,
        problem=Problem(distances, demands, capacity, vehicles, workload, detours=detours),
        budget=Budget.parse(config["budget"]),
        decimals=decimals,
        load_decimals=load_decimals,
        time_limit=positive(config, "time_limit", "seconds"),
        seed=whole(config, "seed", 0, 2**32 - 1),
        threads=_cores() if config["threads"] is None else whole(config, "threads", 1, 1024),
        memory=int(min(positive(config, "memory_limit", "gigabytes"), 10**6) * 10**9),
        notes=notes,
    )


def whole(config: Config, key: str, least: int, most: int = 10**9) -> int:
    value: Any = config[key]
    if (
        isinstance(value, bool)
        or not isinstance(value, Real)
        or not least <= float(value) <= most
        or value % 1
    ):
        raise InputError(f"{key} is {value!r}. Give a whole number from {least} to {most}.")
    return int(config[key])


def positive(config: Config, key: str, unit: str) -> float:
    """An amount, where `none` means no limit."""
    value = config[key]
    if value is None or value == "none":
        return math.inf
    if isinstance(value, bool) or not isinstance(value, Real) or not float(value) > 0:
        raise InputError(f"{key} is {value!r}. Give a number of {unit} above 0, or none.")
    return float(value)


def choice(config: Config, key: str, choices: Collection[str]) -> Any:
    if not isinstance(config[key], str) or config[key] not in choices:
        raise InputError(f"{key} is {config[key]!r}. {suggest(str(config[key]), choices)}")
    return config[key]


def _vehicles(instance: Instance, config: Config) -> int | None:
    if config["vehicles"] is not None:
        return whole(config, "vehicles", 1)
    return instance.vehicles or vehicles_in_name(instance.name)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
