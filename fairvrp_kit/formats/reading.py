"""Finding an instance and choosing its reader."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import chain, islice
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple, Protocol

from fairvrp_kit.errors import InputError, listed, suggest
from fairvrp_kit.formats.benchmarks.authors import HEADINGS, read_authors
from fairvrp_kit.formats.benchmarks.solomon import is_solomon, read_solomon
from fairvrp_kit.formats.benchmarks.vrplib import read_vrplib
from fairvrp_kit.formats.bundled import bundled
from fairvrp_kit.formats.paths import user_path
from fairvrp_kit.formats.tables.assembly import GivenFleet, from_draft, from_instance
from fairvrp_kit.formats.tables.cells.positions import check_plane
from fairvrp_kit.formats.tables.choices import Choices
from fairvrp_kit.formats.tables.draft import Draft
from fairvrp_kit.formats.tables.finding import find_stops
from fairvrp_kit.formats.tables.fleets.headers import find_fleet
from fairvrp_kit.formats.tables.fleets.table import FleetOnly, FleetTable
from fairvrp_kit.formats.tables.matrices.matrix import with_durations, with_matrix, with_times_for_distances
from fairvrp_kit.formats.tables.matrices.road_table import read_road_table, with_road_distances, with_road_times
from fairvrp_kit.formats.tables.sources.rows import OPENING_ROWS, Sheet, SheetRow
from fairvrp_kit.formats.tables.sources.sheets import DELIMITERS, IN_MEMORY, file_sheets, is_table, memory_sheet
from fairvrp_kit.formats.tables.sources.workbooks import is_workbook
from fairvrp_kit.formats.tables.stops import read_stops
from fairvrp_kit.formats.tables.table import StopTable
from fairvrp_kit.formats.tables.times.meaning import Setting
from fairvrp_kit.formats.tables.typed.fleet import TypedFleet
from fairvrp_kit.formats.tables.typed.rows import list_of
from fairvrp_kit.formats.tables.typed.stops import draft_stops
from fairvrp_kit.formats.text import Line, check_file, encoding_of, read_lines
from fairvrp_kit.formats.vroom.document import read_document
from fairvrp_kit.formats.vroom.instance import read_vroom
from fairvrp_kit.formats.vroom.request import looks_like_request, request_of
from fairvrp_kit.model.columns import columns_of
from fairvrp_kit.model.instance import Instance, checked_capacity
from fairvrp_kit.model.stop import Stop
from fairvrp_kit.model.vehicle import Vehicle
from fairvrp_kit.valid import choice


class DataFrame(Protocol):
    """One of pandas or polars."""

    @property
    def columns(self) -> Any: ...


Readable = str | PathLike[str] | Sequence[Mapping[str, Any] | Stop | Vehicle] | DataFrame | Mapping[str, Any]
TABLES = "matrix", "durations", "fleet"  # the keys that name a table beside the stops


def read(
    source: Readable,
    *,
    capacity: float | None = None,
    matrix: Readable | None = None,
    columns: Mapping[str, str | None] | None = None,
    durations: Readable | None = None,
    fleet: Readable | None = None,
    unserved: str = "never",
) -> Instance:
    """Read a table of stops, a benchmark file, a request in VROOM's format, or a bundled instance such as "A-n25".

    Args:
        source: A path, a bundled name, or a table as a list of `Stop`s, a list of dicts or a DataFrame.
            A dict is a request in VROOM's format.
        capacity: Replaces the file's vehicle capacity.
        matrix: A table of distances, which replace those of the file.
        columns: Which header is which, as in `{"demand": "Crates"}`. "none" sets a column aside.
        durations: A table of driving minutes.
        fleet: A table of vehicles, such as a list of `Vehicle`s.
        unserved: With "allow", a stop that no vehicle can take is not refused. Give it to `solve` too.

    Raises:
        InputError: With the line at fault and the cure.
    """
    keys = Keys(checked_capacity(capacity), matrix, durations, fleet, Choices.of(columns), unserved=unserved)
    return read_with(source, keys)


class Keys(NamedTuple):
    """All that bears on how the stops are read."""

    capacity: float | None
    matrix: Readable | None
    durations: Readable | None
    fleet: Readable | None
    choices: Choices
    setting: Setting = Setting()
    unserved: str = "never"
    has_speed: bool = True  # without one, a speed in real minutes is assumed between real places

    @property
    def allows_unserved(self) -> bool:
        return choice("unserved", self.unserved, ("never", "allow")) == "allow"

    @property
    def has_legs(self) -> bool:
        return self.matrix is not None or self.durations is not None


def read_with(source: Instance | Readable, keys: Keys) -> Instance:
    if isinstance(source, Instance):
        instance = _amended(source, keys, "an Instance that is already read. Give it to read instead")
    elif looks_like_request(source):
        instance = _unchanged(read_vroom(source), keys)
    elif stops := list_of(Stop, source):
        instance = _from_stops(stops, keys)
    elif is_table(source):
        sheets = [memory_sheet(source)]
        if not (found := _among(sheets, keys)):
            raise _missing_header("The table", sheets)
        instance = found
    else:
        with _readable(source):
            instance = _read_file(locate(source), keys)
    if not keys.allows_unserved:
        instance.check_each_stop_fits()
    elif instance.reading.priority_fault:
        raise InputError(instance.reading.priority_fault)
    for key, table in (("matrix", keys.matrix), ("durations", keys.durations)):
        with _readable(table):
            instance = instance if table is None else _with_legs(instance, key, table)
    lacks_distances = keys.matrix is None and instance.coordinates is None and not instance.distances.any()
    return with_times_for_distances(instance) if keys.durations is not None and lacks_distances else instance


def _among(sheets: Sequence[Sheet], keys: Keys) -> Instance | None:
    """None unless one of the sheets is a table of stops."""
    if not (found := find_stops(sheets, keys.choices, keys.has_legs)):
        return None
    sheet, header = found
    choices, fleet = _fleet(keys, header)
    table = StopTable(sheet, header, choices, list(fleet.capacities) if fleet else None)
    draft = read_stops(table, fleet.capacities if fleet else (), keys.capacity is not None, keys.has_legs)
    return _assembled(draft, fleet, keys)


def _from_stops(stops: Sequence[Stop], keys: Keys) -> Instance:
    fields = SheetRow(Line(IN_MEMORY, 1, ""), list(columns_of(Stop)))
    choices, fleet = _fleet(keys, fields)
    return _assembled(draft_stops(stops, choices, fleet.capacities if fleet else (), keys.has_legs), fleet, keys)


def _assembled(draft: Draft, fleet: GivenFleet | None, keys: Keys) -> Instance:
    # Driving times between real places, or a router's, are real minutes.
    is_real = keys.durations is not None and ("lat" in draft.axes or _road_table(keys.durations) is not None)
    is_real |= "lat" in draft.axes and not keys.has_speed
    setting = keys.setting._replace(real_speed=keys.setting.real_speed or is_real)
    instance = from_draft(draft, fleet, keys.capacity, setting, keys.allows_unserved)
    if not keys.has_legs:
        check_plane(instance)
    return instance


def _fleet(keys: Keys, stops_header: SheetRow | None) -> tuple[Choices, GivenFleet | None]:
    """Also gives the choices that are left for the stops."""
    if keys.fleet is None:
        return keys.choices, None
    if vehicles := list_of(Vehicle, keys.fleet):
        return keys.choices, TypedFleet(vehicles)
    with _readable(keys.fleet):
        sheet, header = find_fleet(_sheets(keys.fleet, "fleet", DELIMITERS), keys.choices)
        for_stops, for_fleet = keys.choices.split(stops_header, header, FleetOnly())
        return for_stops, FleetTable(sheet, header, for_fleet)


def _amended(instance: Instance, keys: Keys, what: str) -> Instance:
    """`what` says why `columns` can reach only the fleet."""
    if request_of(instance):
        return _unchanged(instance, keys)
    choices, fleet = _fleet(keys, None)
    if choices:
        raise InputError(f"columns cannot change {what}.")
    if fleet or (instance.bare_times and keys.setting != Setting()):
        return from_instance(instance, fleet, keys.capacity, keys.setting, keys.allows_unserved)
    return instance.with_capacity(instance.capacity if keys.capacity is None else keys.capacity)


def _unchanged(instance: Instance, keys: Keys) -> Instance:
    """For a request, whose answer must not speak of another problem."""
    given = [key for key in ("capacity", *TABLES) if getattr(keys, key) is not None] + ["columns"] * bool(keys.choices)
    if given:
        raise InputError(f"{listed(given)} cannot change a request in VROOM's format. Change the request itself.")
    return instance


def _road_table(source: Readable) -> Path | None:
    if not isinstance(source, str | PathLike) or not (path := user_path(source)).is_file():
        return None
    check_file(path)
    return path if _is_json(path) else None


def _with_legs(instance: Instance, key: str, source: Readable) -> Instance:
    if path := _road_table(source):
        table = read_road_table(path)
        if key == "durations":
            return with_road_times(instance, table, path.name)
        # Like any matrix it keeps its unit, unless it repeats one of our runs.
        return with_road_distances(instance, table, path.name, "m" if table.asked is None else "km")
    return (with_matrix if key == "matrix" else with_durations)(instance, _sheets(source, key, DELIMITERS + " "))


def _sheets(source: Readable, key: str, delimiters: str) -> list[Sheet]:
    if is_table(source):
        return [memory_sheet(source)]
    if not isinstance(source, str | PathLike):
        cure = "For an array, use Instance.from_matrix." if key == "matrix" else "A list of dicts will do."
        raise InputError(f"{key} must be a table, or the path of one. {cure}")
    path = _bundled_table(source) or user_path(source)
    check_file(path)
    if _is_json(path):
        raise InputError(f"{path} is JSON, which is not read. Save the {key} as a table, in CSV or xlsx.")
    return file_sheets(path, delimiters)


def _bundled_table(source: str | PathLike[str]) -> Path | None:
    """The table of this name that comes with a bundled instance, unless the user has a file of that name."""
    path = bundled("instances") / f"{Path(source).name}.csv"
    return path if Path(source).name == str(source) and path.is_file() and not user_path(source).exists() else None


@contextmanager
def _readable(source: object) -> Iterator[None]:
    try:
        yield
    except (OSError, UnicodeError) as error:
        raise InputError(f"{source} cannot be read: {error}. Check the file and its permissions.") from None


def locate(source: object) -> Path:
    if not isinstance(source, str | PathLike) or "\0" in str(source):
        raise InputError(f"instance is {source!r:.60}. Give a path, a bundled name, a list of dicts or a DataFrame.")
    path = user_path(source)
    if path.is_file() or path.name != str(source):
        return path
    named = {file.stem: file for file in bundled("instances").iterdir()}
    name = path.name.removesuffix(".vrp").removesuffix(".csv")
    if name not in named and not path.exists():
        raise InputError(f"There is no file or bundled instance '{source}'. {suggest(name, named)}")
    return named.get(name, path)


def _read_file(path: Path, keys: Keys) -> Instance:
    """The content decides, except that a benchmark file's ending spares the search for a header."""
    check_file(path)
    if _is_json(path) or path.suffix.lower() == ".json":
        with path.open("rb") as file:
            return _unchanged(read_vroom(read_document(file), path.stem), keys)
    sheets = file_sheets(path)
    if path.suffix.lower() not in (".vrp", ".dat") and (instance := _among(sheets, keys)):
        return instance
    if path.suffix.lower() in (".csv", ".tsv", ".xlsx") or is_workbook(path):
        raise _missing_header(str(path), sheets)
    lines = read_lines(path)
    opening = list(islice(lines, 3))
    if not opening:
        raise InputError(f"{path} is empty. Give a file with a depot and customers.")
    authors = opening[0].text.partition(":")[0].strip().lower() in HEADINGS
    if is_solomon(opening):
        instance = read_solomon(path, chain(opening, lines), keys.capacity)
    else:
        reader = read_authors if authors else read_vrplib
        instance = reader(path, chain(opening, lines), keys.capacity, keys.allows_unserved)
    return _amended(instance, keys, f"{path}, which is no table of stops. Leave it out")


def _is_json(path: Path) -> bool:
    with path.open(encoding=encoding_of(path), errors="replace") as file:
        return bool(re.match(r'\s*(\{\s*"|\[\s*[\[{])', file.read(1000)))


def _missing_header(subject: str, sheets: Sequence[Sheet]) -> InputError:
    widest = max((row.cells for sheet in sheets for row in islice(sheet.rows(), 5)), key=len, default=[])
    seen = f" It has {listed(repr(cell[:30]) for cell in widest if cell)}." if widest else ""
    return InputError(
        f"{subject} has no header row that is known, among its first {OPENING_ROWS}.{seen} Head the columns name, lat "
        "and lon, or name, x and y, or say which is which, as in 'columns={name: Shop, lat: North, lon: East}'. "
        "Addresses are not looked up."
    )
