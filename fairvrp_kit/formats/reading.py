"""Finding an instance and choosing its reader."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple, Protocol

from fairvrp_kit.errors import InputError, listed, suggest
from fairvrp_kit.formats.benchmarks.choosing import read_benchmark
from fairvrp_kit.formats.bundled import bundled
from fairvrp_kit.formats.columns_file import Choices, read_choices
from fairvrp_kit.formats.paths import user_path
from fairvrp_kit.formats.tables.assembly import from_draft, from_instance
from fairvrp_kit.formats.tables.choices import apply_choices
from fairvrp_kit.formats.tables.draft import Draft
from fairvrp_kit.formats.tables.fleets.table import FleetTable
from fairvrp_kit.formats.tables.fleets.typed import TypedFleet
from fairvrp_kit.formats.tables.linking import GivenFleet, link_later_fleet, settle_columns
from fairvrp_kit.formats.tables.matrices.matrix import with_durations, with_matrix, with_times_for_distances
from fairvrp_kit.formats.tables.matrices.road_table import read_road_table, with_road_distances, with_road_times
from fairvrp_kit.formats.tables.sources.rows import OPENING_ROWS, Sheet
from fairvrp_kit.formats.tables.sources.sheets import DELIMITERS, SUFFIXES, file_sheets, is_table, memory_sheet
from fairvrp_kit.formats.tables.sources.workbooks import is_workbook
from fairvrp_kit.formats.tables.stops.reader import read_stops
from fairvrp_kit.formats.tables.stops.table import StopTable
from fairvrp_kit.formats.tables.stops.typed import draft_stops, own_choices
from fairvrp_kit.formats.tables.times.meaning import Setting
from fairvrp_kit.formats.tables.typed_rows import list_of
from fairvrp_kit.formats.text import check_file, is_json, readable
from fairvrp_kit.formats.vroom.document import read_document
from fairvrp_kit.formats.vroom.instance import read_vroom
from fairvrp_kit.formats.vroom.request import looks_like_request, request_of
from fairvrp_kit.model.instance import Instance, checked_capacity
from fairvrp_kit.model.questions import QuestionError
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
    columns: Mapping[str, str | None] | str | PathLike[str] | None = None,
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
        columns: Which header is which, as in `{"demand": "Crates"}`, or a YAML file that says so. "none" sets a
            column aside.
        durations: A table of driving minutes.
        fleet: A table of vehicles, such as a list of `Vehicle`s.
        unserved: With "allow", a stop that no vehicle can take is not refused. Give it to `solve` too.

    Raises:
        QuestionError: For columns that could change the plan, and are not understood.
        InputError: With the line at fault and the cure.
    """
    keys = Keys(checked_capacity(capacity), matrix, durations, fleet, read_choices(columns), unserved=unserved)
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
        instance = _from_table([memory_sheet(source)], keys)
    else:
        with readable(source):
            instance = _read_file(locate(source), keys)
    if not keys.allows_unserved:
        instance.check_each_stop_fits()
    elif instance.reading.priority_questions:
        raise QuestionError(instance.reading.priority_questions, instance.reading.uses, instance.reading.columns)
    for key, table in (("matrix", keys.matrix), ("durations", keys.durations)):
        if table is not None:
            with readable(table):
                instance = _with_legs(instance, key, table)
    lacks_distances = keys.matrix is None and instance.coordinates is None and not instance.distances.any()
    return with_times_for_distances(instance) if keys.durations is not None and lacks_distances else instance


def _from_table(sheets: Sequence[Sheet], keys: Keys) -> Instance:
    if not (table := StopTable.find(sheets, keys.choices)):
        raise InputError(
            f"{sheets[0].path if sheets else 'The workbook'} has no header row among its first {OPENING_ROWS}. "
            "Head the columns name, lat and lon, or name, x and y."
        )
    fleet = _fleet(keys)
    questions = settle_columns(table, fleet, keys.capacity is not None, keys.has_legs, keys.allows_unserved)
    draft = read_stops(table, _dimensions(fleet))
    draft.reading = replace(draft.reading, priority_questions=questions)
    return _assembled(draft, fleet, keys)


def _from_stops(stops: Sequence[Stop], keys: Keys) -> Instance:
    fleet = _fleet_alone(keys, own_choices(keys.choices), "a list of Stops, except from one field to another")
    draft = draft_stops(stops, keys.choices, _dimensions(fleet), keys.has_legs)
    if fleet:
        link_later_fleet(draft, fleet)
    return _assembled(draft, fleet, keys)


def _dimensions(fleet: GivenFleet | None) -> list[str]:
    return [capacity.name for capacity in fleet.capacities] if fleet else []


def _assembled(draft: Draft, fleet: GivenFleet | None, keys: Keys) -> Instance:
    # Driving times between real places, or a router's, are real minutes.
    is_real = keys.durations is not None and ("lat" in draft.axes or _road_table(keys.durations) is not None)
    is_real |= "lat" in draft.axes and not keys.has_speed
    setting = keys.setting._replace(real_speed=keys.setting.real_speed or is_real)
    return from_draft(draft, fleet, keys.capacity, setting, keys.allows_unserved)


def _fleet(keys: Keys) -> GivenFleet | None:
    if keys.fleet is None:
        return None
    if vehicles := list_of(Vehicle, keys.fleet):
        return TypedFleet(vehicles)
    with readable(keys.fleet):
        if table := FleetTable.find(_sheets(keys.fleet, "fleet", DELIMITERS), keys.choices):
            return table
    raise InputError("fleet has no header row of a fleet. Head its columns name, capacity and count.")


def _fleet_alone(keys: Keys, spent: Choices, what: str) -> GivenFleet | None:
    """For stops that are in no table. `what` names them, in case some choices that are not `spent` have no table."""
    fleet, choices = _fleet(keys), {key: value for key, value in keys.choices.items() if key not in spent}
    if isinstance(fleet, FleetTable):
        apply_choices(choices, [fleet])
        fleet.settle()
    elif choices:
        raise InputError(f"columns cannot change {what}.")
    return fleet


def _amended(instance: Instance, keys: Keys, what: str) -> Instance:
    """`what` says why `columns` can reach only the fleet."""
    if request_of(instance):
        return _unchanged(instance, keys)
    fleet = _fleet_alone(keys, {}, what)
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
    return path if is_json(path) else None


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
    if is_json(path):
        raise InputError(f"{path} is JSON, which is not read. Save the {key} as a table, in CSV or xlsx.")
    return file_sheets(path, delimiters)


def _bundled_table(source: str | PathLike[str]) -> Path | None:
    """The table of this name that comes with a bundled instance, unless the user has a file of that name."""
    path = bundled("instances") / f"{Path(source).name}.csv"
    return path if Path(source).name == str(source) and path.is_file() and not user_path(source).exists() else None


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
    suffix = path.suffix.lower()
    if is_json(path) or suffix == ".json":
        with path.open("rb") as file:
            document = read_document(file)
        if not isinstance(document, dict) or document.keys().isdisjoint(("jobs", "shipments")):
            raise InputError(f"{path} is JSON, but has no jobs as a VROOM request does. Save its stops as CSV or xlsx.")
        return _unchanged(read_vroom(document, path.stem), keys)
    sheets = file_sheets(path)
    may_be_table = suffix not in (".vrp", ".dat")
    if suffix in SUFFIXES or is_workbook(path) or (may_be_table and StopTable.find(sheets, keys.choices, least=2)):
        return _from_table(sheets, keys)
    instance = read_benchmark(path, keys.capacity, keys.allows_unserved)
    return _amended(instance, keys, f"{path}, which is no table of stops. Leave it out")
