"""A problem while its tables are read: their rows as values, before what they mean together is settled."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from fairvrp_kit.errors import InputError
from fairvrp_kit.formats.text import Line
from fairvrp_kit.model.reading import Reading
from fairvrp_kit.notes import Note


@dataclass
class DraftRow:
    """What is to become a `Stop` or a `Vehicle`. A time among the `values` still knows how it was written."""

    line: Line
    values: dict[str, Any]
    fault: InputError | None = None  # which counts only if the row turns out to be a customer

    @property
    def label(self) -> str:
        name = self.values.get("name") or self.values.get("id")
        return repr(name[:40]) if name else f"line {self.line.number}"

    @property
    def has_goods(self) -> bool:
        further = (*self.values.get("further_demands", {}).values(), *self.values.get("further_pickups", {}).values())
        return bool(self.values.get("demand") or self.values.get("pickup") or any(further))


class Sign(NamedTuple):
    """Rows that look like depots, and why."""

    rows: list[int]
    reason: str
    is_guess: bool = False


class Dimension(NamedTuple):
    """Of capacity: "volume", in "m3"."""

    name: str
    unit: str | None


@dataclass
class Draft:
    stops: list[DraftRow]
    signs: list[Sign]  # the plainest first
    dimensions: list[Dimension]  # of the demand, and then of each further one
    reading: Reading
    time_unit: str | None = None  # of the service times
    clock_times: bool = False
    fleet: list[DraftRow] = field(default_factory=list)
    absent: list[DraftRow] = field(default_factory=list)  # the vehicles that stay at home
    depots: list[int] = field(default_factory=list)
    places: dict[str, int] = field(default_factory=dict)
    notes: list[Note] = field(default_factory=list)

    @property
    def customers(self) -> list[DraftRow]:
        depots = set(self.depots)
        return [stop for row, stop in enumerate(self.stops) if row not in depots]
