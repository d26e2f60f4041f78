"""Finding a table of stops, and settling the use of each of its columns."""

from collections.abc import Sequence
from pathlib import Path

from fairvrp_kit.errors import InputError, listed
from fairvrp_kit.formats.tables.cells.amounts import LOAD_UNITS, Dimension, dimension_of, likeness, load_unit
from fairvrp_kit.formats.tables.cells.column import Column
from fairvrp_kit.formats.tables.marks import HARMLESS
from fairvrp_kit.formats.tables.rules import read_columns
from fairvrp_kit.formats.tables.sources.rows import OPENING_ROWS, Sheet, SheetRow
from fairvrp_kit.formats.tables.table import MARKS, Table
from fairvrp_kit.formats.tables.vocabulary import mentions, plain, says, unit_in, words
from fairvrp_kit.model.model import MAX_CUSTOMERS, MAX_STOPS
from fairvrp_kit.model.times import DISTANCE_UNITS
from fairvrp_kit.notes import Note

POSITIONS = (("lon", "lat"), ("x", "y"), ("position",))
_TELLING = {"name", "id", "type", "lat", "lon", "x", "y", "position", "demand", "service"}  # a fleet has times too


class StopTable(Table):
    name = "stops"
    fields, rules = read_columns(Path(__file__).with_name("columns.yaml"))
    marks = ("", *MARKS, "both")
    marking = "type"
    most_rows = MAX_STOPS + OPENING_ROWS
    longest_name = 5

    @staticmethod
    def _promise(sheet: Sheet, header: SheetRow, uses: set[str]) -> tuple[int, ...]:
        is_fleet = says(sheet.name, "fleet|vehicle") or any(says(cell, "capacity", LOAD_UNITS) for cell in header.cells)
        telling = {use.removeprefix("pickup ") for use in uses} & _TELLING
        return len(telling) > 1, not is_fleet, any(map(telling.issuperset, POSITIONS)), bool(telling)

    def settle(self, capacities: Sequence[Dimension], has_legs: bool) -> None:
        """`capacities` are those of the fleet, or the one of the key."""
        self._capacities = capacities
        self._check_size(self.most_rows - 2)
        self.match()
        self._settle_pickup_place()
        self.leave_out_summaries()
        self._check_size(MAX_STOPS)
        if "id" not in (plain(column.header) for column in self.all("id")):
            self.guess_names()
        self._tell_apart()
        if (flags := self["pickup"]) and flags.holds_flags() and words(flags.header)[0] == "is":
            del self.uses["pickup"]  # its 1 is a yes
        self.find_marks()
        self._skip_marked_rows()
        self._settle_goods(capacities)
        if not self.axes() and not has_legs:
            self._ask_for_positions()

    def axes(self, prefix: str = "") -> tuple[str, ...]:
        """The uses that give a position. What the user chose goes before what was found."""
        whole = [axes for axes in POSITIONS if all(self[prefix + axis] for axis in axes)]
        return max(whole, key=lambda axes: any(self[prefix + axis] in self.chosen for axis in axes), default=())

    @property
    def distance_unit(self) -> str | None:
        """Of x and y."""
        return next((unit_in(column.header, DISTANCE_UNITS) for column in self.all("x")), None)

    def likely_depots(self) -> set[int]:
        """The rows, as far as can be told before the cells are read."""
        named = (row for row in range(len(self.rows)) if says(self.cell("name", row), "depot|base", "main"))
        return {*self.marked("depot"), *named} or {0}

    def _check_size(self, most: int) -> None:
        if not 2 <= len(self.rows) <= most:
            last = (self.rows or [self.header])[-1].line
            raise last.error(f"a table needs a depot and 1 to {MAX_CUSTOMERS} customers, which is the limit.")

    def _settle_pickup_place(self) -> None:
        """A row has a second stop only if it has two positions. In a round of pickups, theirs is the only one."""
        is_the_only = self.axes("pickup ") and not self.axes()
        at_pickup = [use for use in self.uses if use.startswith("pickup ") and use in self.fields]
        for use in () if self.axes("pickup ") and self.axes() else at_pickup:
            columns = self.uses.pop(use)
            if is_the_only or self.chosen.intersection(columns):
                self.uses.setdefault(use.removeprefix("pickup "), columns)
        for prefix in ("", "pickup "):
            spare = {axis for axes in POSITIONS for axis in axes}.difference(self.axes(prefix))
            for axis in spare if self.axes(prefix) else ():
                self.aside.update(self.uses.pop(prefix + axis, ()))

    def _tell_apart(self) -> None:
        """Where one customer has two orders, the id is the column in which they differ."""

        def are_distinct(ids: Column | None) -> bool:
            labels = {(self.cell("name", row), ids and ids.cells[row]) for row in range(len(self.rows))}
            return len(labels) == len(self.rows)

        if self["id"] not in self.chosen and not are_distinct(self["id"]):
            others = [column for column in self.free() if column.likely == "id" and are_distinct(column)]
            self.uses |= {"id": others[:1]} if others else {}

    def _skip_marked_rows(self) -> None:
        depots = self.likely_depots()
        skipped = {row: column for row, column in self.marked("skip").items() if column.cells[row] or row not in depots}
        for column in dict.fromkeys(skipped.values()):
            rows = [row for row in skipped if skipped[row] is column]
            said = listed(map(repr, dict.fromkeys(column.cells[row] for row in rows)))
            cure = f"To plan them, give {self.without(column)}."
            if len(self.rows) - len(skipped) < 2:
                raise InputError(f"No stop is left without the rows whose {column.header!r} is {said}. {cure}")
            text = f"These are left out, since their {column.header!r} is {said}: {self.names_of(rows)}."
            self.notes.append(Note("rows_skipped", f"{text} {cure}"))
        self.leave_out([*skipped, *self.hidden_rows(but=depots)])

    def _settle_goods(self, capacities: Sequence[Dimension]) -> None:
        """Each capacity gets the column of its name or unit. Where one has none, it must be plain which is meant."""
        if (unloaded := self["demand"]) and mentions(unloaded.header, "unload") and not self.dimensions("pickup"):
            for column in [column for column in self.free() if says(column.header, "load", "goods kg quantity")][:1]:
                self.take("pickup", column)
        loose = [capacity for capacity in capacities if not self._find_demand(capacity)]
        spare = [column for column in self.free() if column.likely in ("demand", "goods")]
        if "demand" in self.unwanted:
            return
        if not self["demand"] and (further := self.dimensions("demand")) and not any(not each.name for each in loose):
            self.uses["demand"] = self.uses.pop(f"demand {min(further, key=lambda name: further[name].index)}")
        if not self["demand"] and len(spare) == 1 and any(not capacity.name for capacity in loose):
            self.take("demand", spare.pop())
        demand = self["demand"]
        is_plain = demand and (demand in self.chosen or plain(demand.header).removesuffix("s") == "demand")
        for column in spare:
            name = dimension_of(column.header)
            if loose and (not is_plain or says(column.header, "load|delivery|unload")):
                named = [f"demand {capacity.name}" for capacity in loose if capacity.name]
                self.ask(column, "holds amounts that may count against the capacity.", "demand", *named, "pickup")
            elif mentions(column.header, "demand") and name and not self[f"demand {name}"]:
                self.take(f"demand {name}", column)

    def _find_demand(self, capacity: Dimension) -> bool:
        """Tells whether there is a column of its name or unit."""

        def fit(column: Column) -> int:
            name = dimension_of(column.header)
            score = likeness(capacity, Dimension(name, load_unit(column.header)))
            return score if score == 4 or column.likely in ("demand", "goods") else 0

        if not capacity.name or capacity.name in self.dimensions("demand"):
            return bool(capacity.name)
        columns = [*self.all("demand"), *(column for column in self.free() if column.holds_amounts())]
        best = max(columns, key=fit, default=None)
        if best is None or fit(best) < 2:
            return capacity.name in self.dimensions("pickup")
        if best is not self["demand"]:
            self.take(f"demand {dimension_of(best.header)}", best)
        return True

    def _ask_for_positions(self) -> None:
        unknown = [column for column in self.free() if not column.likely and not mentions(column.header, HARMLESS)]
        figures = [column for column in unknown if column.holds_angles() or column.holds_positions()]
        for column in [column for column in figures if not column.most(str.isdecimal)] or figures:
            kinds = ["position"] if column.holds_positions() else ["degrees", "grid", "figure"]
            self.ask(column, "may hold positions, which the stops need.", *self.offers(*kinds))
        if not figures:
            raise self.header.line.error(
                f"there are no positions among {listed(repr(column.header) for column in self.columns)}, and addresses "
                "are not looked up. Add columns lat and lon from a geocoder, or x and y, or give matrix=FILE."
            )

    def offers(self, *kinds: str) -> list[str]:
        """Only a row with two positions has times of its own at the pickup."""
        is_open = self.axes("pickup ") or (self.axes() and kinds[0] in ("degrees", "position"))
        uses = [use for use in super().offers(*kinds) if is_open or not use.startswith("pickup ")]
        return [*uses, *(f"demand {each.name}" for each in self._capacities if each.name and "figure" in kinds)]
