"""Which columns hold windows or shifts, by their headers and their cells."""

import re
from typing import Literal, NamedTuple

from fairvrp_kit.formats.tables.body import Body
from fairvrp_kit.formats.tables.headers import ADDRESS, LOAD_UNITS, OF_PICKUPS, main_words
from fairvrp_kit.model.written import ANY_TIME, read_moment, read_windows
from fairvrp_kit.notes import Guess

Side = Literal["earliest", "latest"]

_OPENING = {"early", "open", "opens", "opening", "from", "start", "starts", "begin", "after", "ready", "starting"}
_OPENING |= {"von", "ab", "beginn", "van", "vanaf", "desde", "debut", "inicio", "leave", "depart", "departure"}
_CLOSING = {"late", "close", "closes", "closing", "to", "until", "till", "end", "ends", "before", "by", "due", "finish"}
_CLOSING |= {"deadline", "cutoff", "bis", "ende", "tot", "hasta", "fin", "ending", "back"}
_OF_TIME = {"time", "times", "window", "windows", "timewindow", "tw", "hour", "hours", "slot", "timeslot", "shift"}
_OF_TIME |= {"available", "availability", "zeitfenster", "earliest", "latest"}
# Times that are not when a stop may be served or a vehicle may drive.
_OTHER_TIMES = {"break", "lunch", "pause", "rest", "closed", "release", "reload", "duration", "max", "eta", "actual"}
_OTHER_TIMES |= {"created", "updated", "modified", "ordered", "placed", "timestamp", "last", "planned", "estimated"}
_OTHER_TIMES |= {"not", "no", "except", "avoid", "blocked", "unavailable", "overtime", "violation", "soft", *OF_PICKUPS}
_NO_TIMES = {*ADDRESS, *LOAD_UNITS, "id", "number", "house", "floor", "depot", "lat", "lon", "x", "y", "km", "odometer"}
_NO_TIMES |= {
    "mileage",
    "price",
    "temp",
    "temperature",
    "weight",
    "load",
    "stock",
    "year",
    "week",
    "node",
    "stop",
    "zone",
}
_OF_RESULTS = {"arrival", "arrive", "arrived", "departure", "service", "travel", "driving", "wait", "setup", "loading"}


class Pair(NamedTuple):
    earliest: int | None
    latest: int | None


class TimeColumns(NamedTuple):
    """A stop is open in any of the `pairs`, and in any window of the `ranges`. Given both, it has to be in both."""

    pairs: list[Pair]
    ranges: list[int]

    @property
    def indices(self) -> list[int]:
        return [*(index for pair in self.pairs for index in pair if index is not None), *self.ranges]


def header_words(header: str) -> set[str]:
    return {word.rstrip("0123456789") for word in main_words(header)} - {""}


def side_of(header: str) -> Side | None:
    parts = header_words(header)
    opens, closes = bool(parts & _OPENING), bool(parts & _CLOSING)
    if parts & {"earliest", "latest"}:
        opens, closes = "earliest" in parts, "latest" in parts
    elif opens and closes:  # "Opening hours to" is an end, by its last word
        last = main_words(header)[-1].rstrip("0123456789")
        is_range = {"from", "to"} <= parts or {"start", "end"} <= parts or {"open", "close"} <= parts
        opens, closes = last in _OPENING and not is_range, last in _CLOSING and not is_range
    return None if opens == closes else "earliest" if opens else "latest"


def find_times(table: Body) -> TimeColumns:
    """`table.places` has those whose headers are beyond doubt. It gains the others."""
    places = table.places
    sides: dict[Side, list[int]] = {"earliest": [], "latest": []}
    for end, found in sides.items():
        found += [places[end]] if end in places else []
    ranges = [places["window"]] if "window" in places else []
    unnamed = []
    for index, header in table.free():
        parts, side = header_words(header), side_of(header)
        cells = [cell for cell in table.values(index)[:200] if cell.casefold() not in ANY_TIME]
        if not cells or parts & _OTHER_TIMES:
            continue
        if _are_ranges(cells, named=bool(parts & _OF_TIME)):
            if not table.choices.leaves_out("window") and _is_next(table, ranges, index):
                ranges.append(index)
        elif side and _are_moments(cells, named=bool(parts & _OF_TIME) or _is_an_end(table, header)):
            if not table.choices.leaves_out(side) and _is_next(table, sides[side], index):
                sides[side].append(index)
        elif _are_moments(cells, named=False) and not parts & _OF_RESULTS:
            unnamed.append(index)
    if not ranges and not any(sides.values()) and len(unnamed) == 2 and _rise(table, *unnamed):
        sides = {"earliest": unnamed[:1], "latest": unnamed[1:]}
        first, last = (table.header.cells[index] for index in unnamed)
        text = f"{first!r} and {last!r} hold times of day, and are taken for the earliest and the latest."
        table.notes.append(Guess("time_guess", text))
    for column, found in (*sides.items(), ("window", ranges)):
        places.update({f"{column} {number}" if number > 1 else column: index for number, index in enumerate(found, 1)})
    return TimeColumns(_paired(table, sides["earliest"], sides["latest"]), ranges)


def _is_an_end(table: Body, header: str) -> bool:
    """Such as "Opens", or "Zeit von" beside "Zeit bis"."""

    def topic(header: str) -> set[str]:
        return header_words(header) - _OPENING - _CLOSING

    others = [other for other in table.header.cells if side_of(other) not in (None, side_of(header))]
    return not topic(header) or (topic(header) in map(topic, others) and not topic(header) & _NO_TIMES)


def _number_in(header: str) -> int:
    """2 for "TimeWindowStart2"."""
    digits = re.findall(r"\d+", " ".join(main_words(header)))
    return int(digits[-1]) if digits else 2 if {"second", "afternoon", "pm"} & header_words(header) else 1


def _is_next(table: Body, found: list[int], index: int) -> bool:
    """A further column of a kind needs a number of its own. Else it may be another day's, and is left to be refused."""
    return _number_in(table.header.cells[index]) not in (_number_in(table.header.cells[each]) for each in found)


def _paired(table: Body, openings: list[int], closings: list[int]) -> list[Pair]:
    if len(openings) <= 1 and len(closings) <= 1:
        return [Pair(next(iter(openings), None), next(iter(closings), None))] * bool(openings or closings)
    opening_of = {_number_in(table.header.cells[index]): index for index in openings}
    closing_of = {_number_in(table.header.cells[index]): index for index in closings}
    return [Pair(opening_of.get(number), closing_of.get(number)) for number in sorted({*opening_of, *closing_of})]


def _are_ranges(cells: list[str], named: bool) -> bool:
    """Under any other header, 9-12 may be house numbers."""
    windows = [read_windows(cell) for cell in cells if read_moment(cell) is None or read_windows(cell)]
    ends = [end for cell in windows for window in cell or () for end in window if end is not None]
    are_most = 2 * sum(map(bool, windows)) > len(cells)
    return are_most and (named or any(end.form == "clock" or re.fullmatch(r"0\d{3}", end.text) for end in ends))


def _are_moments(cells: list[str], named: bool) -> bool:
    moments = [moment for cell in cells if (moment := read_moment(cell)) is not None]
    timed = [moment for moment in moments if moment or not moment.date]  # a spreadsheet's date is its midnight
    return 2 * len(moments) > len(cells) and any(named or moment.form == "clock" for moment in timed)


def _rise(table: Body, first: int, last: int) -> bool:
    """Whether the two columns could be the ends of windows by day, and not two lengths of time."""
    pairs = [(read_moment(row.cell(first)), read_moment(row.cell(last))) for row in table.rows]
    filled = [(opens, closes) for opens, closes in pairs if opens is not None and closes is not None]
    return bool(filled) and all(opens <= closes and closes >= 4 * 60 for opens, closes in filled)
