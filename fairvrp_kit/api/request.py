"""From an instance and the user's keys to a problem in whole numbers."""

import os
from dataclasses import dataclass, field, replace
from typing import NamedTuple, get_args

import numpy as np

from fairvrp_kit.api.settings import Config
from fairvrp_kit.formats.reading import Readable, read, read_matrix
from fairvrp_kit.formats.tables.sheets import IN_MEMORY, is_table
from fairvrp_kit.problem.advice import on_distances, on_durations, on_loads
from fairvrp_kit.problem.arrays import Ints
from fairvrp_kit.problem.budget import Budget
from fairvrp_kit.problem.errors import InputError
from fairvrp_kit.problem.fleet import fewest_vehicles, names_least_fleet, vehicles_in_name
from fairvrp_kit.problem.instance import Instance, checked_capacity
from fairvrp_kit.problem.notes import Note
from fairvrp_kit.problem.problem import Detours, Measure, Plan, Problem
from fairvrp_kit.problem.scaling import Durations, whole_distances, whole_durations, whole_loads
from fairvrp_kit.problem.settings import choice, positive, whole
from fairvrp_kit.problem.units import MAX_DECIMALS, MAX_WHOLE, Rounding, Units

BALANCES = ("distance", "duration", "load", "stops")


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
    notes: tuple[Note, ...]
    unit_names: dict[str, str] = field(default_factory=dict)  # of distance, time, load and workload, where known

    def objective_of(self, plan: Plan) -> float:
        """In the user's units."""
        assert self.problem.fairness is not None
        return self.problem.fairness.in_users_units(self.problem.fairness.value(plan.workloads))


def make_request(source: Instance | Readable, config: Config) -> Request:
    instance = _with_rounding(_instance(source, config), config)
    distances, impassable = whole_distances(instance)
    demands, capacity, per_load, load_notes = whole_loads(instance)
    fleet = _fleet(instance, config, demands, capacity)
    budget = Budget.parse(config["budget"], instance.decimals)

    balance = choice("balance", config["balance"], BALANCES)
    durations = whole_durations(instance, config["speed"], config["max_duration"])
    duration, max_duration = durations.measure, durations.limit
    if (balance == "duration" or max_duration is not None) and duration.factor * int(distances.max()) > MAX_WHOLE:
        raise InputError("Durations would need too many digits. Give speed or decimals with fewer.")
    workload, per_workload = {
        "distance": (Measure(1, np.zeros_like(demands)), 10**instance.decimals),
        "duration": (duration, durations.per_unit),
        "load": (Measure(0, demands), per_load),
        "stops": (Measure(0, np.minimum(np.arange(len(demands)), 1)), 1),
    }[balance]
    limits = {"max_duration": max_duration, "budget": budget.distance}
    notes = (
        *instance.notes,
        *fleet.notes,
        *on_distances(instance, [key for key, limit in limits.items() if limit is not None]),
        *load_notes,
        *on_loads(instance, balance == "load"),
        *on_durations(instance, durations, balance == "duration"),
        *budget.doubts(_least_distance(distances)),
    )
    request = Request(
        instance=instance,
        config=config
        | {"instance": _name(source), "matrix": None if config["matrix"] is None else _name(config["matrix"])},
        problem=Problem(
            distances=distances,
            impassable=impassable,
            demands=demands,
            capacity=capacity,
            vehicles=fleet.vehicles,
            workload=workload,
            duration_limit=None if max_duration is None else (duration, max_duration),
            detours=choice("detours", config["detours"], get_args(Detours)),
        ),
        budget=budget,
        units=Units(instance.decimals, per_load, per_workload),
        fleet_guessed=fleet.guessed,
        time_limit=positive("time_limit", config["time_limit"], "a number of seconds"),
        seed=whole("seed", config["seed"], 0, 2**32 - 1),
        threads=_cores() if config["threads"] is None else whole("threads", config["threads"], 1, 1024),
        memory=int(min(positive("memory_limit", config["memory_limit"], "a number of gigabytes"), 10**6) * 10**9),
        notes=notes,
        unit_names=_unit_names(instance, durations, balance),
    )
    from fairvrp_kit.api.criteria import with_criteria  # last, so that bad input is refused without loading numba

    return replace(request, problem=with_criteria(request.problem, config, per_workload))


def _instance(source: Instance | Readable, config: Config) -> Instance:
    capacity, matrix = config["capacity"], config["matrix"]
    if not isinstance(source, Instance):
        return read(source, capacity=capacity, matrix=matrix, columns=config["columns"])
    if config["columns"]:
        raise InputError("columns cannot change an Instance that is already read. Give it to read instead.")
    instance = source if matrix is None else read_matrix(source, matrix)
    return instance.with_capacity(instance.capacity if capacity is None else checked_capacity(capacity))


def _name(source: Instance | Readable) -> str:
    """What the result's settings say in place of an object."""
    return source.name if isinstance(source, Instance) else str(IN_MEMORY if is_table(source) else source)


def _with_rounding(instance: Instance, config: Config) -> Instance:
    if config["decimals"] is not None:
        instance = replace(instance, decimals=whole("decimals", config["decimals"], 0, MAX_DECIMALS))
    if config["rounding"] is not None:
        instance = replace(instance, rounding=choice("rounding", config["rounding"], get_args(Rounding)))
    return instance


class _Fleet(NamedTuple):
    vehicles: int
    guessed: bool  # `verify` then accepts any number of routes
    notes: tuple[Note, ...] = ()


def _fleet(instance: Instance, config: Config, demands: Ints, capacity: int) -> _Fleet:
    if config["vehicles"] is not None:
        return _Fleet(whole("vehicles", config["vehicles"], 1, 10**9), False)
    stated = instance.vehicles or vehicles_in_name(instance.name)
    vehicles = stated or fewest_vehicles(demands, capacity)
    is_least = instance.more_vehicles_allowed or (not instance.vehicles and names_least_fleet(instance.name))
    if stated and is_least:
        origin = "from the k in the instance's name. That is only the least fleet, and more may drive less"
    elif stated:
        origin = "as the file says" if instance.vehicles else "from the k in the instance's name"
    elif vehicles == 1:
        origin = "the fewest that will do. With one vehicle there is nothing to share: give vehicles=NUMBER"
    else:
        origin = "the fewest found to carry the demand"
    return _Fleet(vehicles, is_least or not stated, (Note("vehicles", f"Vehicles: {vehicles}, {origin}."),))


def _least_distance(distances: Ints) -> int:
    """Every stop is left once, at best for its nearest neighbour."""
    return sum(int(np.delete(row, stop).min()) for stop, row in enumerate(distances))


def _unit_names(instance: Instance, durations: Durations, balance: str) -> dict[str, str]:
    distance = instance.distance_unit or durations.speed.distance_unit
    workload = {"distance": distance, "duration": durations.unit, "load": instance.load_unit}.get(balance)
    names = {"distance": distance, "time": durations.unit, "load": instance.load_unit, "workload": workload}
    return {quantity: name for quantity, name in names.items() if name}


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
