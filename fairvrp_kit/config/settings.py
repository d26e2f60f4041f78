"""A run's keys, each read and checked once."""

from collections.abc import Mapping
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any, Literal, Self, get_args

from joblib import cpu_count

from fairvrp_kit.config.compose import Config
from fairvrp_kit.config.tiles import TileServer, tile_server
from fairvrp_kit.config.time_keys import time_keys
from fairvrp_kit.errors import InputError
from fairvrp_kit.formats.paths import user_path
from fairvrp_kit.formats.reading import TABLES, Readable
from fairvrp_kit.formats.tables.sources.sheets import IN_MEMORY, is_table
from fairvrp_kit.limits import FLEET_KEYS
from fairvrp_kit.model.columns import columns_of
from fairvrp_kit.model.instance import Instance
from fairvrp_kit.model.model import MAX_VEHICLES
from fairvrp_kit.model.units import MAX_DECIMALS, QUANTITIES, Balance, Rounding
from fairvrp_kit.model.vehicle import Vehicle
from fairvrp_kit.problem.constraints import Detours
from fairvrp_kit.problem.scaling.durations import TimeKeys
from fairvrp_kit.valid import as_list, choice, comma_cure, positive, switch, whole

USUAL_SECONDS = 60.0


@dataclass(frozen=True)
class Settings:
    config: Config  # as plain data: the engine builds its components from it, and a result stores it
    task: Literal["solve", "frontier", "verify"]
    algorithm: str | None

    # What is read. Each is a path, or in Python an object.
    sources: dict[str, Instance | Readable]  # by key: the instance, and the tables beside it
    roads: str | None
    profile: object
    baseline: object
    history: list[Any]
    solution: object
    certificate: object

    # Who drives.
    vehicles: int | Literal["auto"] | None
    absent: list[str]
    pins: list[Any]
    usual_vehicle: Vehicle  # with the keys that stand in for a fleet's columns
    excuses_absence: bool

    # What a plan must keep, and what makes it better.
    balance: Balance
    budget: object  # as written, since this and `enough` are in units that the instance settles
    enough: object
    allows_unserved: bool
    max_moves: int | None
    detours: Detours
    times: TimeKeys
    assumes_speed: bool
    decimals: int | None
    rounding: Rounding | None

    # What the search may use.
    time_limit: float
    ends_when_done: bool  # on a planner's day
    memory: int  # bytes
    threads: int
    seed: int

    # What is written.
    output_dir: Path | None
    report: bool
    tiles: TileServer | None
    sheet_columns: list[str]
    certify: bool
    tree_file: bool
    node_lp: int | None

    @classmethod
    def of(cls, source: Instance | Readable, config: Config, assumes_speed: bool) -> Self:
        """`config` has no `auto` left but those of `vehicles` and `time_limit`."""
        _check_plan_is_used(config)
        sources = {"instance": source} | {key: config[key] for key in TABLES if config[key] is not None}
        rounding = config["rounding"]
        return cls(
            config=_with_names_for_objects(config, sources),
            task=config["task"],
            algorithm=config["algorithm"],
            sources=sources,
            roads=None if config["roads"] is None else str(config["roads"]),
            profile=config["profile"],
            baseline=config["baseline"],
            history=as_list(config["history"]),
            solution=config["solution"],
            certificate=config["certificate"],
            vehicles=_vehicles(config["vehicles"]),
            absent=list(map(str, as_list(config["absent"]))),
            pins=as_list(config["pins"]),
            usual_vehicle=_usual_vehicle(config),
            excuses_absence=choice("absence", config["absence"], ("owed", "excused")) == "excused",
            balance=choice("balance", config["balance"], get_args(Balance)),
            budget=config["budget"],
            enough=config["enough"],
            allows_unserved=config["unserved"] == "allow",
            max_moves=_max_moves(config),
            detours=choice("detours", config["detours"], get_args(Detours)),
            times=time_keys(config),
            assumes_speed=assumes_speed,
            decimals=whole_if_given(config, "decimals", 0, MAX_DECIMALS),
            rounding=None if rounding is None else choice("rounding", rounding, get_args(Rounding)),
            time_limit=time_limit_of(config),
            ends_when_done=config["time_limit"] == "auto" and config["task"] == "solve" and not config["certify"],
            memory=int(min(positive("memory_limit", config["memory_limit"], "a number of gigabytes"), 10**6) * 10**9),
            threads=whole_if_given(config, "threads", 1, 1024) or cpu_count(),
            seed=seed_of(config),
            output_dir=None if config["output_dir"] is None else user_path(str(config["output_dir"])),
            report=bool(config["report"]),
            tiles=tile_server(config["tiles"]),
            sheet_columns=list(map(str, as_list(config["sheet_columns"]))),
            certify=switch("certify", config["certify"]),
            tree_file=switch("tree_file", config["tree_file"]),
            node_lp=whole_if_given(config, "node_lp", 0, 10**15),
        )

    @property
    def balances_time(self) -> bool:
        return QUANTITIES.get(self.balance) == "time"


def time_limit_of(config: Config) -> float:
    given = config["time_limit"]
    return USUAL_SECONDS if given == "auto" else positive("time_limit", given, "a number of seconds")


def seed_of(config: Config) -> int:
    return whole("seed", config["seed"], 0, 2**32 - 1)


def whole_if_given(config: Config, key: str, least: int, most: int) -> int | None:
    return None if config[key] is None else whole(key, config[key], least, most)


def _check_plan_is_used(config: Config) -> None:
    cures = {"solution": "To plan from it, give it as baseline", "certificate": "To make one, use certify"}
    for key, cure in cures.items():
        if config[key] is not None and config["task"] != "verify":
            raise InputError(f"{key} names something to check, which needs task=verify. {cure}.")


def _vehicles(given: Any) -> int | Literal["auto"] | None:
    try:
        return given if given in (None, "auto") else whole("vehicles", given, 1, MAX_VEHICLES)
    except InputError as error:
        raise InputError(f"{error} For as few as will do, give vehicles=auto.") from None


def _usual_vehicle(config: Config) -> Vehicle:
    given = {key: config[key] for key in FLEET_KEYS if config[key] not in (None, "none")}
    for key, column in columns_of(Vehicle).items():
        if key in given and column.keep(given[key]) is None:
            raise InputError(f"{key} is {given[key]!r}. {comma_cure(key, given[key]) or f'Give {column.wanted}.'}")
    return Vehicle(**given)


def _max_moves(config: Config) -> int | None:
    if config["max_moves"] in (None, "none"):
        return None
    moves = whole("max_moves", config["max_moves"], 0, 10**9)
    if config["baseline"] is None:
        raise InputError("max_moves limits the changes to an earlier plan. Name that plan: baseline=PATH.")
    return moves


def _with_names_for_objects(config: Config, sources: Mapping[str, Instance | Readable]) -> Config:
    names = {key: _name(source) for key, source in sources.items()}
    days = [getattr(day, "instance", day) for day in as_list(config["history"])]
    return config | names | {"history": days or None, "baseline": _name_of_plan(config["baseline"])}


def _name(source: Instance | Readable) -> str:
    if isinstance(source, Instance):
        return source.name
    return str(IN_MEMORY if is_table(source) or isinstance(source, Mapping) else source)


def _name_of_plan(plan: object) -> str | None:
    if plan is None:
        return None
    return str(plan if isinstance(plan, str | PathLike) else getattr(plan, "instance", IN_MEMORY))
