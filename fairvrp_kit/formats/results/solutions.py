"""Anyone's plan: the CVRPLIB form, the form of the paper's authors, our result.json, or VROOM's answer."""

import json
import math
import operator
import re
from collections.abc import Mapping, Sequence
from itertools import chain, islice
from pathlib import Path
from typing import Any, NamedTuple

from fairvrp_kit.errors import InputError
from fairvrp_kit.formats.results.mentions import Mention, StopIndex
from fairvrp_kit.formats.text import Line, is_json, read_json, read_lines
from fairvrp_kit.formats.vroom.request import task_label
from fairvrp_kit.formats.vroom.schema import TASK_TYPES
from fairvrp_kit.model.instance import Instance
from fairvrp_kit.model.result import Halt, halts_among
from fairvrp_kit.notes import Note, Routine

_ROUTE = re.compile(r"route\s*#?\s*(\d*)\s*:(.*)", re.IGNORECASE)
_FIGURE = re.compile(r"([a-z ]+?)\s*:?\s*(\S+)", re.IGNORECASE)


class StatedTimes(NamedTuple):
    departure: float
    arrivals: list[float]
    finish: float
    halts: list[Halt]


class StatedVisit(NamedTuple):
    mention: Mention
    stop: int | None  # None where it is gone
    time: float | None  # when its service starts, if the plan says


class Solution(NamedTuple):
    """The routes, with the lengths that the file states for them and for their total, where it does."""

    routes: list[list[int]]  # a stop that the plan only numbers is as it was written, and may be no customer
    lengths: list[float | None]
    total: float | None = None
    vehicles: Sequence[str] = ()  # their names or numbers, where the file gives them
    notes: Sequence[Note] = ()  # on what had to be guessed
    gone: Sequence[str] = ()  # the stops that it names and the instance lacks, which are left out of the routes
    timetables: Mapping[tuple[int, ...], StatedTimes] = {}  # by route
    visits: Sequence[Sequence[StatedVisit]] = ()  # each route's, where the plan says more than their numbers


def read_solution(path: Path, instance: Instance) -> Solution:
    if is_json(path):
        return _from_json(path, instance)
    lines = list(read_lines(path))
    if not lines:
        raise InputError(f"{path} is empty. Give a plan, such as: Route #1: 3 1 2")
    return _from_authors(lines) if lines[0].text[0].isdigit() else _renumbered(_from_cvrplib(lines), instance)


def _stops(line: Line, words: list[str]) -> list[int]:
    """The depot may stand at both ends."""
    stops = [line.to_count(word, "a customer") for word in words]
    stops = stops[1:] if stops[:1] == [0] else stops
    return stops[:-1] if stops[-1:] == [0] else stops


def _from_cvrplib(lines: list[Line]) -> Solution:
    routes, numbers, total = [], [], None
    for line in lines:
        if route := _ROUTE.fullmatch(line.text):
            routes.append(_stops(line, route[2].split()))
            numbers.append(route[1])
        elif (figure := _FIGURE.fullmatch(line.text)) and not line.text.lower().startswith("route"):
            total = line.to_number(figure[2], "the cost") if figure[1].lower() == "cost" else total
        else:
            raise line.error(f"{line.text[:40]!r} is not a route. Write it like: Route #1: 3 1 2")
    if not routes:
        raise lines[-1].error("there is no route. Write one like: Route #1: 3 1 2")
    return Solution(routes, [None] * len(routes), total, numbers)


def _renumbered(solution: Solution, instance: Instance) -> Solution:
    """With several depots, we skip them all and PyVRP only the first. A whole plan fits only one of the two ways."""

    def strangers(offset: int) -> int:
        return sum(not 1 <= stop - offset <= instance.customers for route in solution.routes for stop in route)

    offset = min(written_offset(instance), 0, instance.other_depots, key=strangers)
    routes = [[stop and stop - offset for stop in route] for route in solution.routes]
    if offset > written_offset(instance):
        note = Note("guess", f"The plan is taken to count the depots, so that its stop {offset + 1} is customer 1.")
        return solution._replace(routes=routes, notes=[note])
    return solution._replace(routes=routes)


def _from_authors(lines: list[Line]) -> Solution:
    solution = Solution([], [])
    for line in lines:
        words = line.text.split()
        if len(words) < 4:
            raise line.error("a line must give the vehicle, its distance, its load, and then its route.")
        solution.routes.append(_stops(line, words[3:]))
        solution.lengths.append(line.to_number(words[1], "the distance"))
    return solution


def _from_json(path: Path, instance: Instance) -> Solution:
    try:
        return from_result(read_json(path), instance)
    except json.JSONDecodeError as error:
        raise Line(path, error.lineno, "").error(f"{error.msg}. Give a whole result.json.") from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: {error}") from None


def from_result(result: object, instance: Instance) -> Solution:
    """From the content of a result.json, or from plain lists of customers."""
    fields: Any = result if isinstance(result, dict) else {"routes": result}
    try:
        routes = [route if isinstance(route, dict) else {"customers": route} for route in fields["routes"]]
        mentions = [_mentions(route) if "customers" in route else _tasks(route) for route in routes]
        lengths = [_stated(route.get("distance")) if "customers" in route else None for route in routes]
        times = list(map(_stated_times, routes))
        arrivals = list(map(_arrivals, routes, map(len, mentions)))
        total = _stated(fields.get("total_distance"))
    except (KeyError, TypeError, ValueError, OverflowError):
        raise InputError("a plan needs routes, each with a list of customer numbers.") from None
    in_turn = list(chain(*mentions))
    numbered = {each for each in in_turn if each.number is not None}
    if len({each.number for each in numbered}) < len(numbered):  # no run gives two stops one number: it was edited
        in_turn = [Mention(each.number) for each in in_turn]
    matched = StopIndex(instance).match(in_turn)
    remaining = iter(matched.stops)
    found = [list(islice(remaining, len(route))) for route in mentions]
    gone = [str(mention) for mention, stop in zip(in_turn, matched.stops, strict=True) if stop is None]
    return Solution(
        routes=[[stop for stop in route if stop is not None] for route in found],
        lengths=[None if None in route else length for route, length in zip(found, lengths, strict=True)],
        total=None if gone else total,
        vehicles=[str(route.get("vehicle", "")) for route in routes],
        notes=[*matched.notes, *_on_changed_numbers(in_turn, matched.stops)],
        gone=gone,
        timetables={
            tuple(filter(None, route)): own for route, own in zip(found, times, strict=True) if own and not gone
        },
        visits=[list(map(StatedVisit, *route)) for route in zip(mentions, found, arrivals, strict=True)],
    )


def _tasks(route: dict[str, Any]) -> list[Mention]:
    """Of a route in VROOM's form, which knows its stops by their ids alone."""
    return [Mention(id=task_label(step["type"], step["id"])) for step in route["steps"] if step["type"] in TASK_TYPES]


def _mentions(route: dict[str, Any]) -> list[Mention]:
    numbers = list(map(operator.index, route["customers"]))

    def labels(field: str) -> list[str]:
        """Those of another length were left behind by someone who changed the numbers."""
        given = route.get(field) or ()
        return [str(label or "") for label in given] if len(given) == len(numbers) else [""] * len(numbers)

    return list(map(Mention, numbers, labels("names"), labels("ids")))


def _arrivals(route: dict[str, Any], stops: int) -> list[float | None]:
    given = list(map(_stated, route.get("arrivals") or ()))
    fit = len(given) == stops and all(time is not None and math.isfinite(time) for time in given)
    return given if fit else [None] * stops


def _stated_times(route: dict[str, Any]) -> StatedTimes | None:
    """Only those of a result that knows of shifts, and only if nobody has added or dropped a stop since."""
    arrivals = list(map(float, route.get("arrivals") or ()))
    if None in map(route.get, ("shift", "departure", "finish")) or len(arrivals) != len(route["customers"]):
        return None
    steps = ((step["type"], float(step["start"]), step.get("place")) for step in route.get("steps") or ())
    halts, rest = halts_among(steps), _stated(route.get("break_start"))
    first = next((halt for halt in halts if halt.place is None), None)
    if rest != (first and first.start):  # the file has no steps, or someone has changed this field
        halts = [halt for halt in halts if halt is not first]
        halts += [] if rest is None else [Halt(sum(arrival <= rest for arrival in arrivals), rest)]
    times = StatedTimes(float(route["departure"]), arrivals, float(route["finish"]), sorted(halts, key=lambda h: h[:2]))
    return (
        times if math.isfinite(times.departure + sum(arrivals) + times.finish + sum(h.start for h in halts)) else None
    )


def _stated(figure: Any) -> float | None:
    return None if figure is None else float(figure)


def _on_changed_numbers(mentions: Sequence[Mention], stops: Sequence[int | None]) -> list[Note]:
    """For whoever edits `customers` alone, and would else not learn why nothing has changed."""
    if all(stop is None or each.number in (None, stop) for each, stop in zip(mentions, stops, strict=True)):
        return []
    return [
        Routine(
            "renumbered",
            "The plan's customer numbers are not those of today's stops. Its ids or names are taken.",
            "attention",
        )
    ]


def written_offset(instance: Instance) -> int:
    """What a customer's number gains in our own .sol file: PyVRP's offset, for the files that PyVRP can read."""
    is_vrplib = instance.ids is not None and instance.names is None  # a table's ids stand in for its names
    depots_lead = set(instance.file_order[: len(instance.depots)]) == set(instance.depots)
    return instance.other_depots if is_vrplib and depots_lead else 0
