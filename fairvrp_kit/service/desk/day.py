"""What the desk keeps of a day, in that day's run folder."""

from collections.abc import Iterator
from datetime import date, timedelta
from pathlib import Path
from typing import Annotated, Any, Self

import msgspec
from msgspec import Meta, Struct, field

from fairvrp_kit.errors import InputError
from fairvrp_kit.formats.results.stored import holds_plan
from fairvrp_kit.formats.results.writing import write_atomically
from fairvrp_kit.model.result import Change
from fairvrp_kit.service.desk.workbooks import workbook_of

STATE, FLEET, COLUMNS = "desk.json", "drivers.xlsx", "columns.yaml"

Text = Annotated[str, Meta(max_length=200)]


class Driver(Struct, forbid_unknown_fields=True):
    cells: Annotated[dict[Text, Text], Meta(max_length=50)]  # by the headers of a fleet
    is_off: bool = False

    @property
    def name(self) -> str:
        return self.cells.get("name", "").strip()


class Choices(Struct, forbid_unknown_fields=True):
    speed: Text = ""
    enough: Annotated[float, Meta(ge=0, le=10**6)] | None = None
    max_moves: Annotated[int, Meta(ge=0, le=10**6)] | None = None
    evens_week: bool = True
    leaves_over: bool = False
    spares_drivers: bool = False


class Pin(Struct, forbid_unknown_fields=True):
    customer: int
    id: str
    name: str
    vehicle: Text


class Failure(Struct):
    headline: str
    reasons: list[str]
    cures: dict[str, dict[str, Any]] = field(default_factory=dict)  # the choices that each would make, by its effect


class Day(Struct):
    version: int = 0

    # The tables.
    stops_file: str = ""
    dropped_as: str = ""
    headers: list[str] = field(default_factory=list)  # by which the export is known again
    columns: dict[str, str] = field(default_factory=dict)
    drivers: list[Driver] = field(default_factory=list)
    choices: Choices = field(default_factory=Choices)

    # Since the plan in force was made.
    has_new_stops: bool = False
    moves: list[Pin] = field(default_factory=list)
    failure: Failure | None = None

    # Of the plan in force.
    pins: list[Pin] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    changes: list[Change] = field(default_factory=list)
    trades: list[str] = field(default_factory=list)  # what this and the plans before it gave, on the same tables
    printed: dict[str, str] = field(default_factory=dict)  # the mark of the sheet that each driver holds

    @classmethod
    def load(cls, folder: Path) -> Self:
        try:
            return msgspec.json.decode((folder / STATE).read_bytes(), type=cls)
        except msgspec.MsgspecError as error:
            raise InputError(f"{folder / STATE} is damaged: {error}. Delete it, and drop the stops in again.") from None

    def save(self, folder: Path) -> None:
        self.version += 1
        write_atomically(folder / STATE, msgspec.json.encode(self))

    def save_tables(self, folder: Path) -> None:
        """As the command line reads them."""
        rows = [driver.cells for driver in self.drivers if driver.name]
        headers = list(dict.fromkeys(header for row in rows for header in row if row[header].strip()))
        write_atomically(folder / FLEET, workbook_of([headers, *([row.get(h, "") for h in headers] for row in rows)]))
        write_atomically(folder / COLUMNS, msgspec.yaml.encode(self.columns))

    @property
    def stop_columns(self) -> dict[str, str]:
        return {key: value for key, value in self.columns.items() if not key.startswith("fleet ")}

    @property
    def at_work(self) -> list[str]:
        return [driver.name for driver in self.drivers if driver.name and not driver.is_off]


def day_in(folder: Path) -> Day:
    """A new day begins with the drivers and the choices of the last."""
    if (folder / STATE).is_file():
        return Day.load(folder)
    last = next(other_days(folder), Day())
    choices = msgspec.structs.replace(last.choices, max_moves=None)
    return Day(drivers=[Driver(driver.cells) for driver in last.drivers], choices=choices)


def other_days(folder: Path) -> Iterator[Day]:
    """Back from this one, and then back from the latest. One that is damaged says so when it is opened."""
    folders = (file.parent for file in folder.parent.glob(f"*/{STATE}") if file.parent != folder)
    for other in sorted(folders, key=lambda other: (other < folder, other), reverse=True):
        try:
            yield Day.load(other)
        except InputError:
            continue


def week_of(folder: Path) -> dict[date, Path]:
    today = date.fromisoformat(folder.name)
    days = (today + timedelta(number - today.weekday()) for number in range(7))
    return {day: folder.with_name(day.isoformat()) for day in days}


def keys_of(day: Day, folder: Path, has_roads: bool) -> dict[str, Any]:
    """Those of a run of this day. What the dispatcher has left open is for whoever started the service."""
    choices = day.choices
    keys: dict[str, Any] = {"columns": day.columns, "output_dir": folder}
    keys["unserved"] = "allow" if choices.leaves_over else "never"
    if not has_roads:
        keys["speed"] = f"{choices.speed}km/h" if choices.speed[-1:].isdigit() else choices.speed
    if choices.enough is not None:
        keys["enough"] = choices.enough
    if not day.at_work:
        return keys
    if choices.spares_drivers:
        keys["vehicles"] = "auto"
    earlier = [each for each in week_of(folder).values() if each < folder and holds_plan(each)]
    if choices.evens_week and earlier:
        keys |= {"history": earlier, "absence": "excused"}
    return keys | {
        "fleet": folder / FLEET,
        "absent": [driver.name for driver in day.drivers if driver.name and driver.is_off],
        "pins": [msgspec.to_builtins(pin) for pin in (*day.pins, *day.moves) if pin.vehicle in day.at_work],
    }
