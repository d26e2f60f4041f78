"""What an earlier result says of its day and of each driver's work."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from fairvrp_kit.errors import InputError
from fairvrp_kit.formats.results.stored import read_json


class PastDay(NamedTuple):
    origin: str
    file: Path | None
    date: str | None
    stops: frozenset[str]
    run: object  # equal for the copies of one result
    work: dict[str, float]  # by vehicle
    shares: dict[str, float]  # likewise, where the result has them, on a scale of its own
    idle: list[str]
    units: Mapping[str, str]
    config: Mapping[str, Any]


def past_day(origin: str, file: Path | None, result: Mapping[str, Any], balance: str) -> PastDay:
    try:
        routes = list(result["routes"])
        if not routes or not all("vehicle" in route for route in routes):
            raise InputError(f"{origin} has no routes with named vehicles. Leave it out of history.")
        work = {str(route["vehicle"]): _work(route, balance) for route in routes}
        shares = {str(route["vehicle"]): float(route["share"]) for route in routes if "share" in route}
        if all(0 <= amount < 1e15 for amount in work.values()) and all(1e-9 < s < 1e15 for s in shares.values()):
            return PastDay(
                origin,
                file,
                date=str(result["date"]) if result.get("date") else date_in_name(file and file.parent),
                stops=frozenset(str(stop) for r in routes for stop in r.get("names") or r.get("customers", ())),
                run=(result.get("seconds", origin), work),
                work=work,
                shares=shares,
                idle=list(map(str, result.get("idle") or ())),
                units=dict(result.get("units") or {}),
                config=dict(result.get("config") or {}),
            )
    except InputError:
        raise
    except (AttributeError, KeyError, TypeError, ValueError):
        pass
    raise InputError(f"{origin} is not a whole result.json. In history, give those of earlier runs.")


def _work(route: Mapping[str, Any], balance: str) -> float:
    if balance == "shift" and "shift" not in route:  # from before there were breaks
        return float(route["duration"]) + float(route["waiting"])
    if balance == "load":  # what is on board after the last stop has been collected
        on_board = [step["load"] for step in route.get("steps", ()) if step["type"] == "stop"]
        return float(route["load"]) + float(on_board[-1] if on_board else 0)
    return float(len(route["customers"]) if balance == "stops" else route[balance])


def date_in_name(folder: Path | None) -> str | None:
    return folder.name if folder and re.fullmatch(r"\d{4}-\d\d-\d\d", folder.name) else None


def first_planned(folder: Path) -> float | None:
    """When the folder got its first plan, in seconds since 1970. Planning its day again does not change that."""
    file = folder / "result.json"
    result = read_json(file)
    if isinstance(moment := result.get("first_planned"), float):
        return moment
    return file.stat().st_mtime if result else None
