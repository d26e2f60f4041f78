"""Which of a fleet's headers is which."""

from collections.abc import Sequence
from itertools import islice
from keyword import iskeyword

from fairvrp_kit.errors import InputError, listed
from fairvrp_kit.formats.tables.choices import Choices
from fairvrp_kit.formats.tables.headers import LOAD_UNITS, OF_SKILLS, main_words, places_of, plain, words
from fairvrp_kit.formats.tables.sources.rows import OPENING_ROWS, Sheet, SheetRow
from fairvrp_kit.model.columns import NamedAmounts, columns_of
from fairvrp_kit.model.times import TIME_UNITS
from fairvrp_kit.model.vehicle import Vehicle

# Each field of `Vehicle` is a column under its own name. These are its other headers. For the name, the earlier wins.
_OTHER_HEADERS = {
    "name": (
        *("vehicle", "vehiclename", "van", "truck", "driver", "drivername", "id", "vehicleid", "type", "vehicletype"),
        *("driverid", "courier", "technician", "employee", "resource", "vanname", "label"),
    ),
    "count": ("quantity", "qty", "numavailable", "numberofvehicles", "numvehicles", "numberavailable", "vehiclecount"),
    "available": ("active", "enabled", "working", "workingtoday", "availabletoday", "onduty", "inservice", "isactive"),
    "optional": ("isoptional", "optionalvehicle", "optionaldriver", "optionalvan", "optionaltoday"),
    "start": ("startdepot", "startlocation", "depot", "base", "home"),
    "end": ("enddepot", "endlocation"),
    "earliest": ("shiftstart", "starttime", "earlieststart", "twearly", "depart", "departure"),
    "latest": ("shiftend", "endtime", "latestend", "latestreturn", "twlate"),
    "max_duration": ("maximumduration",),
    "max_shift": ("maximumshift", "maxshiftlength", "maxshiftduration", "maxshifttime", "longestshift"),
    "break_": ("breakduration", "breaklength", "lunch", "lunchbreak", "lunchduration", "lunchlength", "pause"),
    "break_earliest": ("earliestbreak", "breakearlieststart", "earliestbreakstart", "lunchearliest", "earliestlunch"),
    "break_latest": ("latestbreak", "breaklateststart", "latestbreakstart", "lunchlatest", "latestlunch"),
    "break_after": ("lunchafter", "breakdueafter", "maxworkbeforebreak"),
    "max_stops": ("maximumstops", "maxtasks", "maxorders", "maxjobs", "maxordercount", "maxvisits", "maxdeliveries"),
    "share": ("fte",),
    "carried": ("carriedover",),
    "skills": ("skill", "equipment", "tags"),
}
COLUMNS = {name: column for name, column in columns_of(Vehicle).items() if not isinstance(column, NamedAmounts)}
HEADERS = {name: (name.replace("_", ""), *_OTHER_HEADERS.get(name, ())) for name in COLUMNS} | {"window": ("window",)}
STARTING = {"start", "starting", "starts", "origin", "from", "depot", "base", "home"}
ENDING = {"end", "ending", "ends", "finish", "return", "destination", "to"}
_AXES = {"lat": "lat", "latitude": "lat", "lon": "lon", "lng": "lon", "long": "lon", "longitude": "lon"}
_OF_FLEETS = {"fleet", "vehicles", "vans", "drivers", "trucks"}


def field_named(key: str) -> str:
    """The field of `Vehicle` that a key of `columns` names."""
    name = key.casefold().replace(" ", "_")
    return f"{name}_" if iskeyword(name) else name


def column_of(header: str) -> str | None:
    parts = [word for word in main_words(header) if word not in TIME_UNITS]
    if is_capacity(header):
        return "capacity"
    if column := next((column for column, options in HEADERS.items() if "".join(parts) in options), None):
        return column
    if len(axes := {_AXES[word] for word in parts if word in _AXES}) == 1:
        return f"{'end' if ENDING & set(parts) else 'start'}_{axes.pop()}"
    if {"max", "maximum"} & set(parts) and {"stops", "visits", "orders", "jobs", "tasks"} & set(parts):
        return "max_stops"
    return "skills" if OF_SKILLS & set(parts) and not {"excluded", "not", "optional"} & set(parts) else None


def is_capacity(header: str) -> bool:
    parts = set(main_words(header))
    of_goods = parts & {"load", "weight", "volume", *LOAD_UNITS}
    return bool(
        parts & {"capacity", "capacities", "cap", "payload"} or (of_goods and parts & {"max", "maximum", "limit"})
    )


def rank_as_name(header: str) -> int:
    return HEADERS["name"].index(plain(header)) if plain(header) in HEADERS["name"] else 0


def is_named_for_fleet(sheet: Sheet) -> bool:
    return bool(_OF_FLEETS & set(words(sheet.name)))


def find_fleet(sheets: Sequence[Sheet], choices: Choices) -> tuple[Sheet, SheetRow]:
    """By the sheet's name, and then by the most headers that are known. A table of stops is none."""

    def promise(sheet: Sheet, row: SheetRow) -> tuple[bool, bool, int]:
        cells = row.cells[:200]
        parts = {word for cell in cells for word in main_words(cell)}
        columns = {column_of(cell) for cell in cells} - {None}
        chosen = [header for header in choices.chosen.values() if places_of(header, row)]
        is_of_stops = "demand" in parts or ("x" in parts and "capacity" not in columns)
        known = 0 if is_of_stops else len(columns) + len(chosen)
        return (
            bool(known) and is_named_for_fleet(sheet),
            known > 1 and ("capacity" in columns or "start_lat" not in columns),
            known,
        )

    found = [(sheet, row) for sheet in sheets for row in islice(sheet.rows(), OPENING_ROWS)]
    best = max(found, key=lambda each: promise(*each), default=None)
    if best is None or not any(promise(*best)):
        subject = sheets[0].path if sheets else "The fleet"
        raise InputError(
            f"{subject} has no header row of a fleet. Head its columns {listed(['name', 'capacity', 'count'])}, "
            "or say which is which, as in 'columns={fleet name: Fahrer, capacity: Zuladung}'."
        )
    return best
