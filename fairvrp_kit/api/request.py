"""From an instance and the user's keys to a problem in whole numbers."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import get_args

import numpy as np
from joblib import cpu_count

from fairvrp_kit.arrays import Ints
from fairvrp_kit.config.compose import Config
from fairvrp_kit.config.defaults import AUTO, TOWN_SPEED, lacks_speed, with_defaults
from fairvrp_kit.config.vroom_keys import with_vroom_keys
from fairvrp_kit.errors import InputError, listed
from fairvrp_kit.explain.advice import on_distances, on_durations, on_loads, on_margin
from fairvrp_kit.formats.reading import TABLES, Keys, Readable, read_with
from fairvrp_kit.formats.results.history import history_items
from fairvrp_kit.formats.tables.choices import Choices
from fairvrp_kit.formats.tables.sheets import IN_MEMORY, is_table
from fairvrp_kit.formats.tables.times.meaning import Setting
from fairvrp_kit.limits import FLEET_KEYS, LIMITS
from fairvrp_kit.model.columns import columns_of
from fairvrp_kit.model.instance import Instance, checked_capacity
from fairvrp_kit.model.result import CLOCK
from fairvrp_kit.model.times import Speed
from fairvrp_kit.model.units import MAX_DECIMALS, QUANTITIES, Rounding, Travel, Units, typical
from fairvrp_kit.model.vehicle import Vehicle
from fairvrp_kit.notes import Guess
from fairvrp_kit.planning.baseline import read_baseline
from fairvrp_kit.planning.enough import with_enough
from fairvrp_kit.planning.history import with_history
from fairvrp_kit.planning.named_drivers import with_named_drivers
from fairvrp_kit.planning.request import Request
from fairvrp_kit.planning.roads import with_roads
from fairvrp_kit.planning.roster import Seat, absentees, names_from, options_of
from fairvrp_kit.planning.vehicles import choose_fleet
from fairvrp_kit.problem.narrowing import with_regulars, with_types
from fairvrp_kit.problem.problem import Detours, Measure, Problem
from fairvrp_kit.problem.rounds import Rounds
from fairvrp_kit.problem.scaling.amounts import Loads, Tables, check_driving, whole_loads, whole_tables
from fairvrp_kit.problem.scaling.budget import Budget
from fairvrp_kit.problem.scaling.durations import Durations, departure, whole_durations
from fairvrp_kit.problem.scaling.rounds import Workloads, check_workload, whole_rounds
from fairvrp_kit.problem.scaling.scale import Scale
from fairvrp_kit.report.pages.tiles import tile_server
from fairvrp_kit.report.sheet_columns import on_left_off
from fairvrp_kit.roads.router import Watcher
from fairvrp_kit.valid import choice, comma_cure, positive, whole

BALANCES = ("distance", "duration", "shift", "load", "stops")
LEAST_IN_METRES = 500  # of a typical leg
LONGEST_LEG = 12 * 60  # minutes


def make_request(source: Instance | Readable, config: Config, watcher: Watcher | None = None) -> Request:
    _check_plan_is_used(config)
    instance = with_named_drivers(read_instance(source, config), config)
    assumes_speed = lacks_speed(instance, config)
    instance, config = with_vroom_keys(instance, with_defaults(instance, config))
    balance = choice("balance", config["balance"], BALANCES)
    tiles = tile_server(config["tiles"])
    instance, roads = with_roads(instance, config, watcher)
    instance = _with_metres_known(_with_rounding(instance, config), Speed.parse(config["speed"]))
    balances_time = QUANTITIES.get(balance) == "time"
    if instance.reading.carries_time and not balances_time:
        raise InputError(
            f"The fleet's carried is a time, but balance is {balance}. "
            "Give balance=shift or balance=duration, or plain numbers."
        )
    travel = _travel(balance, instance)
    usual = _usual_vehicle(config)
    durations = whole_durations(instance, config, usual)
    serves_all = config["unserved"] != "allow"
    tables = whole_tables(instance, travel, durations.measure.factor, durations.longest_idle, serves_all)
    if travel == "shift":  # the pace is in the table
        durations = durations._replace(measure=Measure(1, durations.measure.terms))
    loads = whole_loads(instance)
    earlier = read_baseline(instance, config)
    absent = absentees(instance, config, earlier)
    fleet = choose_fleet(instance, config, loads[0], absent, earlier)

    work, per_work = _work(balance, instance, loads[0], durations)
    unit_names = _unit_names(instance, durations, balance)
    instance, former_drivers = with_history(instance, config, unit_names, per_work)
    vehicles = [vehicle.with_defaults(usual) for vehicle in fleet.vehicles(instance, absent)]
    at_home = [vehicle.with_defaults(usual) for vehicle in instance.fleet if vehicle.name in absent]
    workloads = Workloads([*vehicles, *at_home], per_work, instance.full_share)
    further = tuple(zip(instance.further_demands, (load.per_unit for load in loads[1:]), strict=True))
    scales = loads[0].per_unit, workloads.per_unit, durations.per_unit
    units = Units(instance.decimals, *scales, durations.clock_times, further, travel, durations.margin)
    budget = Budget.parse(config["budget"], units, in_minutes=durations.unit == "min")
    scale = Scale(instance, tables, loads, durations, units)
    rounds = whole_rounds(scale, [*vehicles, *at_home], workloads, LIMITS)
    kinds = [rounds.types[kind] for kind in rounds.type_of]
    rounds = with_types(rounds, kinds[: len(vehicles)])
    options = options_of(instance, config, fleet, vehicles, rounds)
    names = [vehicle.name for vehicle in vehicles if instance.fleet]
    seats = dict(zip(names, map(Seat, kinds, options.duties), strict=False))
    if earlier and not names:
        names = names_from(earlier, absent, len(vehicles))
        seats = dict.fromkeys(names, Seat(kinds[0], options.duties[0]))
    if earlier and earlier.max_moves is not None:
        rounds = with_regulars(rounds, list(map(earlier.route_of, names)), earlier.max_moves)
    problem = _problem(rounds, tables, work, config)
    limited = [limit.name for limit in rounds.set_limits if limit.is_on_time]
    if assumes_speed:
        _check_free_of_speed(limited + ["budget"] * (budget.distance is not None and travel != "distance"))
    if balances_time or limited or problem.rounds:
        check_driving(rounds.pace, rounds.driving)
    notes = (
        *instance.notes,
        *(on_left_off(instance, config["sheet_columns"]) if config["task"] != "verify" else ()),
        *fleet.notes,
        *(earlier.notes if earlier else ()),
        *on_distances(instance, limited + ["budget"] * (budget.distance is not None)),
        *(note for load in loads for note in load.notes),
        *on_loads(instance, balance == "load"),
        *on_durations(instance, durations, balances_time or bool(limited), assumes_speed),
        *on_margin(durations.margin, durations.unit, rounds.has_windows),
        *budget.doubts(_least_distance(problem.distances)),
    )
    request = Request(
        config=config
        | {"instance": _name(source)}
        | {key: _name(config[key]) for key in TABLES if config[key] is not None}
        | {"history": [getattr(day, "instance", day) for day in history_items(config["history"])] or None}
        | {"baseline": _name_of_plan(config["baseline"])},
        problem=problem,
        names=tuple(names[: len(vehicles)]),
        budget=budget,
        scale=scale,
        fleet=fleet,
        options=options,
        seats=seats,
        absent={vehicle.name: kind for vehicle, kind in zip(at_home, kinds[len(vehicles) :], strict=True)},
        earlier=earlier,
        time_limit=positive("time_limit", config["time_limit"], "a number of seconds"),
        seed=whole("seed", config["seed"], 0, 2**32 - 1),
        threads=cpu_count() if config["threads"] is None else whole("threads", config["threads"], 1, 1024),
        memory=int(min(positive("memory_limit", config["memory_limit"], "a number of gigabytes"), 10**6) * 10**9),
        notes=notes,
        unit_names=unit_names,
        roads=roads,
        tiles=tiles,
        assumes_speed=assumes_speed,
        former_drivers=former_drivers,
    )
    from fairvrp_kit.planning.criteria import with_criteria  # last, so that bad input is refused without loading numba

    problem = with_criteria(request.problem, config, workloads.per_unit)
    return replace(request, problem=with_enough(problem, config["enough"], unit_names, balance))


def _check_free_of_speed(limits: Sequence[str]) -> None:
    if limits:
        raise InputError(
            f"Whether a plan keeps {listed(limits)} depends on how fast the vehicles drive. Give their mean speed in a "
            f"straight line, such as speed={TOWN_SPEED} in a town, or give roads or durations."
        )


def _travel(balance: str, instance: Instance) -> Travel:
    if balance == "shift":
        return "shift"
    return "time" if balance == "duration" and instance.durations is not None else "distance"


def _check_plan_is_used(config: Config) -> None:
    for key, cure in (
        ("solution", "To plan from it, give it as baseline"),
        ("certificate", "To make one, use certify"),
    ):
        if config[key] is not None and config["task"] != "verify":
            raise InputError(f"{key} names something to check, which needs task=verify. {cure}.")


def _work(balance: str, instance: Instance, loads: Loads, durations: Durations) -> tuple[Measure, int]:
    """What is balanced, and how many of its steps make one of the user's units."""
    return {
        "distance": (Measure(1, np.zeros_like(loads.demands)), 10**instance.decimals),
        "duration": (durations.measure, durations.per_unit),
        "shift": (durations.measure, durations.per_unit),
        "load": (Measure(0, loads.demands + loads.pickups), loads.per_unit),
        "stops": (Measure(0, np.minimum(np.arange(len(loads.demands)), 1)), 1),
    }[balance]


def _problem(rounds: Rounds, tables: Tables, work: Measure, config: Config) -> Problem:
    detours = choice("detours", config["detours"], get_args(Detours))
    problem = Problem.of(rounds, work, impassable=tables.impassable, detours=detours)
    if problem.features:
        check_workload(int(rounds.rates.max()) * work.of_plan(problem.max_distance))
        check_workload(problem.vehicles * int(rounds.carried.max()))
    return problem


def _usual_vehicle(config: Config) -> Vehicle:
    """With the keys that stand in for a fleet's columns."""
    given = {key: config[key] for key in FLEET_KEYS if config[key] not in (None, "none")}
    for key, column in columns_of(Vehicle).items():
        if key in given and column.keep(given[key]) is None:
            raise InputError(f"{key} is {given[key]!r}. {comma_cure(key, given[key]) or f'Give {column.wanted}.'}")
    return Vehicle(**given)


def read_instance(source: Instance | Readable, config: Config) -> Instance:
    capacity = checked_capacity(config["capacity"])
    if isinstance(source, Instance) and config["capacity"] is not None and capacity is None:
        source = replace(source, capacity=None)
    has_speed = config["speed"] != AUTO
    speed = Speed.parse(config["speed"] if has_speed else 1)
    setting = Setting(departure(config["depart"]), real_speed=bool(speed.distance_unit) or config["roads"] is not None)
    choices = Choices.of(config["columns"])
    unserved = "never" if config["unserved"] == AUTO else config["unserved"]
    tables = config["matrix"], config["durations"], config["fleet"]
    return read_with(source, Keys(capacity, *tables, choices, setting, unserved, has_speed))


def _with_metres_known(instance: Instance, speed: Speed) -> Instance:
    """Distances with no unit are in the speed's, unless a typical leg would then take all day."""
    if instance.distance_unit or speed.distance_unit not in ("km", "mi") or instance.durations is not None:
        return instance
    leg = typical(instance.distances)
    if leg < max(LEAST_IN_METRES, LONGEST_LEG * float(speed.value)):
        return instance
    text = (
        f"The distances name no unit, and are read as metres, since a typical one is {leg:.0f}. "
        f"If they are in {speed.distance_unit}, say so in the matrix's corner or in the header of x."
    )
    return replace(instance, distance_unit="m").noting(Guess("unit_guess", text))


def _name(source: Instance | Readable) -> str:
    """What the result's settings say in place of an object."""
    if isinstance(source, Instance):
        return source.name
    return str(IN_MEMORY if is_table(source) or isinstance(source, Mapping) else source)


def _name_of_plan(plan: object) -> str | None:
    if plan is None:
        return None
    return str(plan if isinstance(plan, str | os.PathLike) else getattr(plan, "instance", IN_MEMORY))


def _with_rounding(instance: Instance, config: Config) -> Instance:
    if config["decimals"] is not None:
        instance = replace(instance, decimals=whole("decimals", config["decimals"], 0, MAX_DECIMALS))
    if config["rounding"] is not None:
        instance = replace(instance, rounding=choice("rounding", config["rounding"], get_args(Rounding)))
    return instance


def _least_distance(distances: Ints) -> int:
    """Every stop is left once, at best for its nearest neighbour."""
    return sum(int(np.delete(row, stop).min()) for stop, row in enumerate(distances))


def _unit_names(instance: Instance, durations: Durations, balance: str) -> dict[str, str]:
    distance = instance.distance_unit or durations.speed.distance_unit
    names = {"distance": distance, "time": durations.unit, "load": instance.load_unit}
    names["workload"] = names.get(QUANTITIES.get(balance, ""))
    if instance.windows is not None or durations.depart or any(each.earliest or each.break_ for each in instance.fleet):
        names["time_of_day"] = CLOCK if durations.clock_times else durations.unit or "number"
    return {quantity: name for quantity, name in names.items() if name}
