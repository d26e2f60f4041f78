"""Anyone's plan: the CVRPLIB form, the form of the paper's authors, or our result.json."""

import json
import operator
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from fairvrp_kit.formats.text import Line, check_file, encoding_of, read_lines
from fairvrp_kit.problem.errors import InputError

_ROUTE = re.compile(r"route\s*#?\s*(\d*)\s*:(.*)", re.IGNORECASE)
_FIGURE = re.compile(r"([a-z ]+?)\s*:?\s*(\S+)", re.IGNORECASE)


class Solution(NamedTuple):
    """The routes, with the lengths that the file states for them and for their total, where it does."""

    routes: list[list[int]]
    lengths: list[float | None]
    total: float | None = None
    vehicles: Sequence[str] = ()  # their names or numbers, where the file gives them
    notes: Sequence[str] = ()  # on what had to be guessed


def read_solution(path: Path) -> Solution:
    try:
        check_file(path)
        lines = list(read_lines(path))
        if not lines:
            raise InputError(f"{path} is empty. Give a plan, such as: Route #1: 3 1 2")
        if lines[0].text.startswith("{"):
            return _from_json(path)
    except (OSError, UnicodeError) as error:
        raise InputError(f"{path} cannot be read: {error}. Check the file and its permissions.") from None
    return _from_authors(lines) if lines[0].text[0].isdigit() else _from_cvrplib(lines)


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


def _from_authors(lines: list[Line]) -> Solution:
    solution = Solution([], [])
    for line in lines:
        words = line.text.split()
        if len(words) < 4:
            raise line.error("a line must give the vehicle, its distance, its load, and then its route.")
        solution.routes.append(_stops(line, words[3:]))
        solution.lengths.append(line.to_number(words[1], "the distance"))
    return solution


def _from_json(path: Path) -> Solution:
    try:
        return from_result(json.loads(path.read_text(encoding=encoding_of(path))))
    except json.JSONDecodeError as error:
        raise Line(path, error.lineno, "").error(f"{error.msg}. Give a whole result.json.") from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: {error}") from None


def from_result(result: object) -> Solution:
    """From the content of a result.json, or from plain lists of customers."""
    fields: Any = result if isinstance(result, dict) else {"routes": result}
    try:
        routes = [route if isinstance(route, dict) else {"customers": route} for route in fields["routes"]]
        stops = [[operator.index(stop) for stop in route["customers"]] for route in routes]
        stated = [route.get("distance") for route in routes] + [fields.get("total_distance")]
        *lengths, total = (None if value is None else float(value) for value in stated)
    except (KeyError, TypeError, ValueError, OverflowError):
        raise InputError("a plan needs routes, each with a list of customer numbers.") from None
    return Solution(stops, lengths, total, [str(route.get("vehicle", "")) for route in routes])
