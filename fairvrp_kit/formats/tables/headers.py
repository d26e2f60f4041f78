"""Which of a table's headers is which."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from collections.abc import Set as AbstractSet

from fairvrp_kit.formats.tables.sources.rows import SheetRow
from fairvrp_kit.model.times import DISTANCE_UNITS, TIME_UNITS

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
    "vehicle": (
        "vehicle",
        "driver",
        "assignedto",
        "van",
        "truck",
        "technician",
        "courier",
        "drivername",
        "vehiclename",
    ),
}
TIMES_OF_DAY = ("earliest", "latest", "window")
NEEDS = ("skills", "vehicle")  # the columns that bind only with a fleet
LOAD_UNITS = {
    "kg",
    "g",
    "t",
    "lb",
    "lbs",
    "ton",
    "tons",
    "tonnes",
    "kgs",
    "cbm",
    "ft3",
    "l",
    "litres",
    "liters",
    "m3",
    "pcs",
}
LOAD_UNITS |= {"crates", "boxes", "pallets", "parcels", "cases", "units", "items", "packages", "pieces"}
_UNITS = {*LOAD_UNITS, *TIME_UNITS, *DISTANCE_UNITS, "deg", "degrees", "°", "hh:mm", "h:mm", "hh:mm:ss", "hhmm", "%"}
ADDRESS = {"address", "street", "town", "city", "zip", "zipcode", "postcode", "postal", "location"}
_OWNERS = {"stop", "customer", "cust", "client", "location", "site", "node", "place", "store", "shop", "order"}
_FILLERS = {"in", "of", "per", "at", "total", "daily", "delivery", "estimated", "est", *_OWNERS}
_OF_PLACE = {"gps", "geo", "wgs84", "deg", "degrees", "dd", "decimal", "coord", "coordinate", "pos", "position"}
_OF_PLACE |= {*_FILLERS, *DISTANCE_UNITS, "utm", "point"}
_OF_ANY_LOAD = {"demand", "demands", "capacity", "payload", "load", "max", "quantity", "qty", "vehicle", *_FILLERS}
_OF_ANY_LOAD |= {"capacities", "cap", "maximum", "limit", "quantities", "amount", "no", "deliveries"}
OF_SKILLS = {"skills", "skill", "features", "specialty", "specialties", "speciality", "capabilities", "qualifications"}
OF_MONEY = {"amount", "balance", "credit", "payment", "invoice", "price", "stock"}
OF_RECORDS = {"created", "updated", "modified", "ordered", "placed", "timestamp", "last"}
OF_PICKUPS = {"pickup", "pickups", "pick", "collect", "collection", "collections", "collected", "backhaul", "backhauls"}
OF_PICKUPS |= {"empties", "empty", "return", "returns", "returned", "returnables", "leergut", "retour", "abholung"}
_NOT_LOADS = {
    "after",
    "before",
    "start",
    "end",
    "time",
    "date",
    "window",
    "by",
    "from",
    "until",
    "service",
    "duration",
    "id",
    "no",
    "is",
    "flag",
    "code",
}
_NOT_LOADS |= {*ADDRESS, *TIME_UNITS, "lat", "latitude", "lon", "lng", "longitude", "x", "y", "point", "phone", "name"}
# The words that may stand beside a column's own, as in "demand_kg" and "Customer latitude".
_BESIDE: dict[str, AbstractSet[str]] = {
    **dict.fromkeys(("name", "id", "type"), _OWNERS | {"company"}),
    **dict.fromkeys(("x", "y", "position"), _OF_PLACE),
    "lat": {*_OF_PLACE, "y"},
    "lon": {*_OF_PLACE, "x"},
    "demand": {*_FILLERS, *LOAD_UNITS, "qty", "quantity", "weight", "volume", "amount", "ordered"},
    **dict.fromkeys(("service", *TIMES_OF_DAY), _FILLERS | TIME_UNITS.keys()),
    **dict.fromkeys(NEEDS, frozenset({"required", "needed", "assigned", "fixed", "tied", "to"})),
}
_AT_STOPS = {
    "stop",
    "site",
    "visit",
    "job",
    "task",
    "unload",
    "unloading",
    "handling",
    "work",
    "dwell",
    "location",
    "door",
}
# For a column, the words of which its header needs one group, and those that it may have besides.
_RESEMBLING: dict[str, tuple[list[set[str]], set[str]]] = {
    "demand": (
        [{"delivery"}, {"deliveries"}, {"deliver"}, {"dropoff"}, {"drop"}, {"load"}],
        {*_BESIDE["demand"], *_OF_ANY_LOAD, "to", "off", "size"} - {"max", "maximum", "limit", "capacity", "vehicle"},
    ),
    "service": (
        [
            {"duration"},
            {"minutes"},
            {"mins"},
            {"visit", "length"},
            {"job", "length"},
            {"service", "time"},
            *({"time", word} for word in _AT_STOPS - {"visit", "job", "task"}),
        ],
        {*_FILLERS, *TIME_UNITS, *_AT_STOPS, "on", "spent", "expected"},
    ),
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


def resembles(header: str, column: str) -> bool:
    """Whether it has a word that points to the column, and none that points elsewhere."""
    pointing, beside = _RESEMBLING[column]
    parts = {word for word in main_words(header) if not word.isdecimal()}
    return any(group <= parts for group in pointing) and parts <= beside.union(*pointing)


def dimension_of(header: str) -> str:
    """What tells one demand or capacity from another: "volume" in "Demand (volume)"."""
    return " ".join(word for word in words(header) if word not in _OF_ANY_LOAD)


def speaks_of_pickups(header: str) -> bool:
    """A warehouse's "Pick list" and a "Cash to collect" do not."""
    parts = set(main_words(header))
    return bool(parts & OF_PICKUPS - ({"pick"} if "up" not in parts else set())) and not parts & {
        "cash",
        "cod",
        "payment",
    }


def pickup_dimension(header: str) -> str | None:
    """ "volume" in "Pickup volume". None unless the header is one of goods that are collected."""
    parts = set(main_words(header))
    could_be_money = parts & OF_MONEY - {"amount"} or {"amount", "collect"} <= parts
    if not speaks_of_pickups(header) or parts & _NOT_LOADS or could_be_money:
        return None
    return " ".join(word for word in dimension_of(header).split() if word not in {*OF_PICKUPS, "up", "to"})


def is_further_demand(header: str) -> bool:
    return bool({"demand", "demands"} & set(main_words(header)) and dimension_of(header))


def address_headers(header: SheetRow) -> list[str]:
    return [cell for cell in header.cells if ADDRESS & set(main_words(cell))]


def unit_in(header: str, units: Mapping[str, str]) -> str | None:
    return next((units[word] for word in reversed(words(header)) if word in units), None)


def holds_units(row: SheetRow) -> bool:
    """The row that some put under the headers: -, deg, deg, kg, min."""
    cells = [cell.casefold().strip("()[]-") for cell in row.cells]
    return all(cell in _UNITS or not cell for cell in cells)


def with_units(header: SheetRow, units: SheetRow) -> SheetRow:
    named = (units.cell(index).strip("()[]-") for index in range(len(header.cells)))
    return header._replace(
        cells=[f"{cell} ({unit})" if unit else cell for cell, unit in zip(header.cells, named, strict=True)]
    )


def places_of(wanted: str, header: SheetRow) -> list[int]:
    return places_among(wanted, header.cells)


def places_among(wanted: str, headers: Sequence[str]) -> list[int]:
    """The columns with this header: as it is written, or else in any case and punctuation, or without its brackets."""
    for form in (str, lambda text: "".join(words(text)), plain):
        key = wanted if form is str else "".join(words(wanted))
        if key and (found := [index for index, cell in enumerate(headers) if form(cell) == key]):
            return found
    return []
