"""Which of a table's headers is which."""

import re
import unicodedata
from collections.abc import Mapping
from collections.abc import Set as AbstractSet

from fairvrp_kit.formats.tables.rows import Row
from fairvrp_kit.problem.errors import InputError, suggest
from fairvrp_kit.problem.model.times import DISTANCE_UNITS, TIME_UNITS

# The headers for each column. Where a table has two of them, the earlier wins.
HEADERS = {
    "name": (
        *("name", "stopname", "customername", "id", "stopid", "customerid", "stop", "customer", "label"),
        *("client", "shop", "store", "site", "place"),
    ),
    "id": ("id", "stopid", "customerid", "code", "no", "nr", "number", "ref", "reference", "node"),
    "type": ("type", "kind", "role", "category", "depot", "isdepot"),
    "x": ("x", "xcoord", "xcoordinate", "easting"),
    "y": ("y", "ycoord", "ycoordinate", "northing"),
    "lat": ("lat", "latitude"),
    "lon": ("lon", "lng", "long", "longitude"),
    "position": (
        *(f"{lat}{lon}" for lat in ("lat", "latitude") for lon in ("lon", "lng", "long", "longitude")),
        *(f"{lon}{lat}" for lat in ("lat", "latitude") for lon in ("lon", "lng", "long", "longitude")),
        *("xy", "position", "coordinate", "coord", "gps", "location", "geolocation", "geometry", "wkt"),
    ),
    "demand": ("demand", "quantity", "qty", "load", "weight"),
    "service": (
        "service",
        "servicetime",
        "serviceduration",
        "serviceminutes",
        "stoptime",
        "dwelltime",
        "unloadingtime",
        "unloading",
    ),
    "earliest": (
        *("earliest", "earliesttime", "earliestarrival", "earlieststart", "opens", "open", "opening", "openingtime"),
        *("readytime", "twstart", "twearly", "windowstart", "timewindowstart", "notbefore", "deliverafter"),
    ),
    "latest": (
        *("latest", "latesttime", "latestarrival", "lateststart", "closes", "close", "closing", "closingtime"),
        *("duetime", "duedate", "deadline", "twend", "twlate", "windowend", "timewindowend", "notafter", "deliverby"),
    ),
    "window": ("window", "timewindow", "timeslot", "openinghours"),
    "skills": ("skills", "skill"),
    "vehicle": ("vehicle",),
}
TIMES_OF_DAY = ("earliest", "latest", "window")
NEEDS = ("skills", "vehicle")  # the columns that bind only with a fleet
LOAD_UNITS = {"kg", "g", "t", "lb", "lbs", "ton", "tons", "tonnes", "l", "litres", "liters", "m3", "pcs"}
LOAD_UNITS |= {"crates", "boxes", "pallets", "parcels", "cases", "units", "items"}
_UNITS = {*LOAD_UNITS, *TIME_UNITS, *DISTANCE_UNITS, "deg", "degrees", "°"}
ADDRESS = {"address", "street", "town", "city", "zip", "zipcode", "postcode", "postal", "location"}
_OWNERS = {"stop", "customer", "cust", "client", "location", "site", "node", "place", "store", "shop", "order"}
_FILLERS = {"in", "of", "per", "at", "total", "daily", "delivery", "estimated", "est", *_OWNERS}
_OF_PLACE = {"gps", "geo", "wgs84", "deg", "degrees", "dd", "decimal", "coord", "coordinate", "pos", "position"}
_OF_PLACE |= {*_FILLERS, *DISTANCE_UNITS, "utm"}
_OF_ANY_LOAD = {"demand", "demands", "capacity", "payload", "load", "max", "quantity", "qty", "vehicle", *_FILLERS}
OF_PICKUPS = {"pickup", "pickups", "pick", "collect", "collection", "collections", "collected", "backhaul", "backhauls"}
OF_PICKUPS |= {"empties", "empty", "return", "returns", "returned", "returnables", "leergut", "retour", "abholung"}
_NOT_LOADS = {"time", "date", "window", "by", "from", "until", "service", "duration", "id", "no", "is", "flag", "code"}
_NOT_LOADS |= {*ADDRESS, *TIME_UNITS, "lat", "latitude", "lon", "lng", "longitude", "x", "y", "point", "phone", "name"}
# The words that may stand beside a column's own, as in "demand_kg" and "Customer latitude".
_BESIDE: dict[str, AbstractSet[str]] = {
    **dict.fromkeys(("name", "id", "type"), _OWNERS | {"company"}),
    **dict.fromkeys(("x", "y", "lat", "lon", "position"), _OF_PLACE),
    "demand": {*_FILLERS, *LOAD_UNITS, "qty", "quantity", "weight", "volume", "amount", "ordered"},
    **dict.fromkeys(("service", *TIMES_OF_DAY), _FILLERS | TIME_UNITS.keys()),
    **dict.fromkeys(NEEDS, frozenset({"required", "needed", "assigned", "fixed", "tied", "to"})),
}


def words(header: str) -> list[str]:
    """In lower case and without accents. Capitals part words too, as in "ServiceTime"."""
    header = header.replace("#", " no ")
    letters = "".join(char for char in unicodedata.normalize("NFKD", header[:100]) if not unicodedata.combining(char))
    return re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", letters).casefold())


def main_words(header: str) -> list[str]:
    """Without what is in brackets."""
    return words(re.sub(r"(?<=.)[(\[].*", "", header[:100], flags=re.DOTALL))


def plain(header: str) -> str:
    return "".join(main_words(header))


def closeness(header: str, column: str) -> tuple[bool, int] | None:
    """How well the header names the column, the least being best: whether it has further words, and which it is."""
    options, parts = HEADERS[column], main_words(header)
    if "".join(parts) in options:
        return False, options.index("".join(parts))
    core = [index for index, word in enumerate(parts) if word not in _BESIDE[column]]
    stretches = (
        "".join(parts[start:end])
        for start in range(len(parts))
        for end in range(start + 1, len(parts) + 1)
        if all(start <= index < end for index in core)
    )
    forms = {form for text in stretches for form in (text, text.removesuffix("s"), re.sub("ies$", "y", text))}
    # "Stop" names a stop, but not in "Stop order".
    ranks = [options.index(form) for form in forms & set(options) if len(parts) == 1 or form not in _OWNERS]
    return (True, min(ranks)) if ranks else None


def dimension_of(header: str) -> str:
    """What tells one demand or capacity from another: "volume" in "Demand (volume)"."""
    return " ".join(word for word in words(header) if word not in _OF_ANY_LOAD)


def pickup_dimension(header: str) -> str | None:
    """ "volume" in "Pickup volume". None unless the header is one of goods that are collected."""
    parts = set(main_words(header))
    if not parts & OF_PICKUPS or parts & _NOT_LOADS:
        return None
    return " ".join(word for word in dimension_of(header).split() if word not in {*OF_PICKUPS, "up", "to", "amount"})


def is_further_demand(header: str) -> bool:
    return bool({"demand", "demands"} & set(main_words(header)) and dimension_of(header))


def address_headers(header: Row) -> list[str]:
    return [cell for cell in header.cells if ADDRESS & set(main_words(cell))]


def unit_in(header: str, units: Mapping[str, str]) -> str | None:
    return next((units[word] for word in reversed(words(header)) if word in units), None)


def holds_units(row: Row) -> bool:
    """The row that some put under the headers: -, deg, deg, kg, min."""
    cells = [cell.casefold().strip("()[]-") for cell in row.cells]
    return all(cell in _UNITS or not cell for cell in cells)


def with_units(header: Row, units: Row) -> Row:
    named = (units.cell(index).strip("()[]-") for index in range(len(header.cells)))
    return header._replace(
        cells=[f"{cell} ({unit})" if unit else cell for cell, unit in zip(header.cells, named, strict=True)]
    )


class Choices:
    """The user's `columns`: headers chosen for columns, and columns or headers that are set aside."""

    def __init__(self, columns: object) -> None:
        if columns is not None and not isinstance(columns, Mapping):
            raise InputError(f"columns is {columns!r}. Write it like 'columns={{demand: Crates, service: Minutes}}'.")
        self.chosen: dict[str, str] = {}
        self.further: dict[str, str] = {}  # by dimension
        self.pickups: dict[str, str] = {}  # by dimension
        self.aside: list[str] = []
        self.given = {str(key): str(header or "none") for key, header in (columns or {}).items()}
        for key, header in (columns or {}).items():
            if header is None or str(header).casefold() == "none":
                self.aside.append(str(key))
            elif str(key).casefold() in HEADERS:
                self.chosen[str(key).casefold()] = str(header)
            elif main_words(str(key))[:1] == ["pickup"]:
                self.pickups[pickup_dimension(str(key)) or ""] = str(header)
            elif is_further_demand(str(key)):
                self.further[dimension_of(str(key))] = str(header)
            elif str(header).casefold() in HEADERS:
                raise InputError(f"columns has {key}: {header} the wrong way round. Write {header}: {key}.")
            else:
                raise InputError(f"columns names {key!r}, which is not a column that is read. {suggest(key, HEADERS)}")

    def __bool__(self) -> bool:
        return bool(self.chosen or self.further or self.pickups or self.aside)

    def leaves_out(self, column: str) -> bool:
        return column not in self.chosen and column in map(str.casefold, self.aside)


def places_of(wanted: str, header: Row) -> list[int]:
    """The columns with this header: as it is written, or else in any case and punctuation, or without its brackets."""
    for form in (str, lambda text: "".join(words(text)), plain):
        key = wanted if form is str else "".join(words(wanted))
        if key and (found := [index for index, cell in enumerate(header.cells) if form(cell) == key]):
            return found
    return []
