"""A problem while its tables are read: their rows as values, before what they mean together is settled."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from fairvrp_kit.errors import InputError
from fairvrp_kit.formats.tables.cells.amounts import Dimension
from fairvrp_kit.formats.text import Line
from fairvrp_kit.model.reading import Reading, Topic
from fairvrp_kit.notes import Note


@dataclass
class DraftRow:
    """What is to become a `Stop` or a `Vehicle`. A time among the `values` still knows how it was written."""

    line: Line
    values: dict[str, Any]
    mark: str = ""  # what a cell says of the row, such as "pickup"
    demands: Sequence[float] = ()  # by dimension
    pickups: Sequence[float] = ()
    lacks_demand: bool = False  # its cell is empty
    fault: InputError | None = None  # which counts only if the row turns out to be a customer

    @property
    def label(self) -> str:
        name = self.values.get("name") or self.values.get("id")
        return repr(name[:40]) if name else f"line {self.line.number}"

    @property
    def has_goods(self) -> bool:
        return any(self.demands) or any(self.pickups)

    @property
    def is_empty(self) -> bool:
        """Whether there is nothing to do there, as at a depot."""
        return not (self.has_goods or self.values.get("service") or self.values.get("pair") or self.mark == "reload")


class Sign(NamedTuple):
    """Rows that look like depots, and why."""

    rows: list[int]
    reason: str
    is_guess: bool = False


@dataclass
class Draft:
    stops: list[DraftRow]
    signs: list[Sign]  # the plainest first
    dimensions: list[Dimension]  # of the demand, and then of each further one
    reading: Reading
    name: str
    title: str = ""  # of the stops' table
    axes: tuple[str, ...] = ()  # ("lon", "lat"), ("x", "y"), or none
    distance_unit: str | None = None
    time_unit: str | None = None  # of the service times
    clock_times: bool = False
    bare_times: bool = False
    carries_time: bool = False
    fleet: list[DraftRow] = field(default_factory=list)
    absent: list[DraftRow] = field(default_factory=list)  # the vehicles that stay at home
    depots: list[int] = field(default_factory=list)
    places: dict[str, int] = field(default_factory=dict)
    notes: list[Note] = field(default_factory=list)  # that the reading does not have yet

    @property
    def customers(self) -> list[DraftRow]:
        depots = set(self.depots)
        return [stop for row, stop in enumerate(self.stops) if row not in depots]

    def file_notes(self, about: Topic | None = None) -> None:
        self.reading = self.reading.noting(*self.notes, about=about)
        self.notes = []


def check_labels(stops: Iterable[DraftRow]) -> None:
    """A name may come twice where the ids differ."""
    seen: dict[tuple[str, str], DraftRow] = {}
    for stop in stops:
        name, code = stop.values.get("name", ""), stop.values.get("id", "")
        if (name or code) and (name, code) in seen:
            raise stop.line.error(
                f"{name[:40]!r} is already on line {seen[name, code].line.number}. "
                "Rename one of them, or give them different values in a column id."
            )
        seen[name, code] = stop
