"""Finding a fleet's table, and settling the use of each of its columns."""

from collections.abc import Collection
from pathlib import Path

from fairvrp_kit.formats.tables.cells.amounts import Amounts, Dimension
from fairvrp_kit.formats.tables.cells.labels import label_key
from fairvrp_kit.formats.tables.needs import all_skills
from fairvrp_kit.formats.tables.rules import read_columns
from fairvrp_kit.formats.tables.sources.rows import Sheet, SheetRow
from fairvrp_kit.formats.tables.table import Table
from fairvrp_kit.formats.tables.vocabulary import mentions, says
from fairvrp_kit.model.model import MAX_VEHICLES


class FleetTable(Table):
    name = "fleet"
    fields, rules = read_columns(Path(__file__).with_name("columns.yaml"))
    marks = ("", "skip", "only", "absent")
    marking = "available"
    most_rows = 2 * MAX_VEHICLES
    longest_name = 3

    @staticmethod
    def _promise(sheet: Sheet, header: SheetRow, uses: set[str]) -> tuple[int, ...]:
        if any(says(cell, "demand" if "capacity" in uses else "demand|x") for cell in header.cells):
            return ()
        return says(sheet.name, "fleet|vehicle"), "capacity" in uses or "start lat" not in uses, len(uses)

    def settle(self) -> None:
        self.match()
        self.leave_out_summaries()
        if not 1 <= len(self.rows) <= MAX_VEHICLES:
            raise self.header.line.error(f"a fleet needs 1 to {MAX_VEHICLES} vehicles. Give each a row.")
        for row in self.rows:
            if len(self.columns) > 1 and not any(map(str.isalnum, "".join(row.cells))):
                raise row.line.error("this row has no word or number, so it is no vehicle. Remove it.")
        self.guess_names()
        # Where "Start" has turned out to hold times, the figures under "End" are times too.
        is_timed = self["earliest"] and not self["latest"] and not self["start"]
        if is_timed and any(column.holds_moments() for column in self.all("end")):
            self.uses["latest"] = self.uses.pop("end")
        self.find_marks()

    @property
    def capacities(self) -> list[Dimension]:
        return [Dimension(name, Amounts(own, "the capacity").unit) for name, own in self.dimensions("capacity").items()]

    @property
    def names(self) -> set[str]:
        """In lower case."""
        cells = (cell for use in ("name", "aliases") for column in self.all(use) for cell in column.values)
        return {name.strip().casefold() for cell in cells for name in cell.split(";")}

    @property
    def skills(self) -> set[str]:
        return all_skills(self.all("skills"))

    def find_places(self, labels: Collection[str]) -> None:
        """Under any header, the names of stops say where a vehicle starts. `labels` are their keys."""
        for column in self.free():
            use = "end" if mentions(column.header, "end destination") else "start"
            if {use, f"{use} lat"} & {*self.uses, *self.unwanted} or all(map(str.isdecimal, column.values)):
                continue
            if all(label_key(cell) in labels or says(cell, "anywhere") for cell in column.values):
                self.take(use, column)
