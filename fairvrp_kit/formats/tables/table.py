"""The rows of a table of stops, and the use of each of its columns."""

from collections.abc import Sequence

from fairvrp_kit.errors import InputError, listed, suggest
from fairvrp_kit.formats.tables.body import Body, is_remark, speaks_of_totals
from fairvrp_kit.formats.tables.cells.amounts import measure_of
from fairvrp_kit.formats.tables.cells.dates import holds_days
from fairvrp_kit.formats.tables.choices import Choices
from fairvrp_kit.formats.tables.headers import (
    HEADERS,
    NEEDS,
    OF_SKILLS,
    TIMES_OF_DAY,
    closeness,
    dimension_of,
    is_further_demand,
    main_words,
    pickup_dimension,
    places_of,
    plain,
    resembles,
)
from fairvrp_kit.formats.tables.priorities import Priorities
from fairvrp_kit.formats.tables.sources.rows import OPENING_ROWS, Sheet, SheetRow, Unsaved, is_nothing
from fairvrp_kit.formats.tables.times.columns import find_times
from fairvrp_kit.formats.text import Line
from fairvrp_kit.model.model import MAX_CUSTOMERS, MAX_STOPS
from fairvrp_kit.model.written import read_moment, read_span, read_windows

_COLUMNS = (*HEADERS, "priority")
_LABELS = ("name", "id", "type", *NEEDS)  # the columns that hold text


class StopTable(Body):
    """A table of stops. By dimension, `further` gives the index of each further demand, and `pickups` of each pickup.

    `dimensions` are those in which a fleet has capacities, and None without a fleet.
    """

    def __init__(self, sheet: Sheet, header: SheetRow, choices: Choices, dimensions: Sequence[str] | None) -> None:
        super().__init__(sheet, header, choices, MAX_STOPS + OPENING_ROWS)
        self.further: dict[str, int] = {}
        self.pickups: dict[str, int] = {}
        self.skills: list[int] = []
        self._check_size(MAX_STOPS + OPENING_ROWS - 2)
        self._leave_out_summaries()
        self._check_size(MAX_STOPS if dimensions is not None else MAX_CUSTOMERS + 1)
        self._check_widths()
        self.set_aside(_COLUMNS)
        self._take_chosen()
        self._find_pickups()
        self._find_dimensions(dimensions or ())
        for column in HEADERS:
            if column not in self.places and not choices.leaves_out(column):
                self._find(column)
        self._find_others()
        self.times = find_times(self)
        self.priorities = Priorities(self)
        if "name" not in self.places and not choices.leaves_out("name"):
            self._guess_names()
        self._tell_apart()

    @property
    def taken(self) -> set[int]:
        return {*super().taken, *self.further.values(), *self.pickups.values(), *self.skills}

    def _check_size(self, most: int) -> None:
        if not 2 <= len(self.rows) <= most:
            last = (self.rows or [self.header])[-1].line
            raise last.error(f"a table needs a depot and 1 to {MAX_CUSTOMERS} customers, which is the limit.")

    def _leave_out_summaries(self) -> None:
        chosen = {
            index
            for key, header in self.choices.chosen.items()
            if key in ("lat", "x")
            for index in places_of(header, self.header)
        }
        headers = list(enumerate(self.header.cells))
        latitudes = [index for index, cell in headers if closeness(cell, "lat")]
        positions = [*latitudes, *chosen, *(index for index, cell in headers if closeness(cell, "x"))]
        reasons = {}
        for row in self.rows:
            # A filling station may be called Total. Nobody adds up latitudes, and if they do the sum is too large.
            if latitudes and any(_is_latitude(row.cell(index)) for index in latitudes):
                continue
            is_nowhere = bool(positions) and not any(map(row.cell, positions))
            is_unnamed = row is self.rows[-1] and not row.cells[0] and not any(map(str.isalpha, "".join(row.cells)))
            is_named_so = speaks_of_totals(row) and (is_nowhere or self.adds_up(row))
            if row.is_total or is_named_so or (is_unnamed and (is_nowhere or self.adds_up(row))):
                reasons[row.line.number] = "a row of totals"
            elif len(self.header.cells) > 1 and is_remark(row):
                reasons[row.line.number] = "a remark"
        self.leave_out(reasons)

    def _check_widths(self) -> None:
        width, delimiter = len(self.header.cells), self.sheet.delimiter
        for row in self.rows:
            if delimiter and len(row.cells) > width:
                raise row.line.error(
                    f"there are {len(row.cells)} cells under {width} headers. Put quotation marks round "
                    f"a name or number that holds {delimiter!r}, or give each column a header."
                )

    def _take_chosen(self) -> None:
        for key, header in self.choices.chosen.items():
            if key.casefold() in _COLUMNS:
                self.places[key.casefold()] = self.chosen(header)
            elif main_words(key)[:1] == ["pickup"]:
                self.pickups[pickup_dimension(key) or ""] = self.chosen(header)
            elif is_further_demand(key):
                self.further[dimension_of(key)] = self.chosen(header)
            elif header.casefold() in _COLUMNS:
                raise InputError(f"columns has {key}: {header} the wrong way round. Write {header}: {key}.")
            else:
                raise InputError(f"columns names {key!r}, which is not a column that is read. {suggest(key, _COLUMNS)}")

    def _find_pickups(self) -> None:
        for index, header in self.free():
            dimension = pickup_dimension(header)
            has_goods = not all(map(is_nothing, self.values(index)))
            if dimension is not None and has_goods and self._holds_amounts(index):
                self.pickups.setdefault(dimension, index)

    def _find_dimensions(self, dimensions: Sequence[str]) -> None:
        """A column "demand volume", or just "Volume", for each capacity of the fleet. The first may be the demand."""
        for dimension in dimensions:
            free = {index: dimension_of(header) for index, header in self.free() if pickup_dimension(header) is None}
            same = [index for index, name in free.items() if name == dimension]
            alike = [index for index, name in free.items() if measure_of(name) == (measure_of(dimension) or "")]
            found = [index for index in same or alike[: len(alike) == 1] if same or self._holds_amounts(index)]
            if dimension and dimension not in self.further and found:
                self.further[free[found[0]]] = found[0]
        plain_demand = any(closeness(header, "demand") for _, header in self.free())
        if self.further and "demand" not in self.places and not plain_demand and not self.choices.leaves_out("demand"):
            self.places["demand"] = self.further.pop(min(self.further, key=self.further.__getitem__))

    def _find_others(self) -> None:
        """By the words of their headers, where those are none of the usual ones."""
        for column in ("demand", "service"):
            found = [
                index
                for index, header in self.free()
                if resembles(header, column) and self._holds_amounts(index, column)
            ]
            if len(found) == 1 and column not in self.places and not self.choices.leaves_out(column):
                self.places[column] = found[0]
        for index, header in self.free():
            if is_further_demand(header) and self._could_be("demand", index, loose=True):
                self.further.setdefault(dimension_of(header), index)
        self.skills += [self.places["skills"]] if "skills" in self.places else []
        for index, header in () if self.choices.leaves_out("skills") else self.free():
            parts = set(main_words(header))
            if parts & OF_SKILLS and not parts & {"excluded", "not", "optional", "preferred"} and self.values(index):
                self.places.setdefault(f"skills {len(self.skills) + 1}" if self.skills else "skills", index)
                self.skills.append(index)

    def _holds_amounts(self, index: int, column: str = "demand") -> bool:
        cells = self.values(index)
        are_times = holds_days(cells) or (column == "demand" and any(":" in cell for cell in cells))
        return not are_times and self._could_be(column, index, loose=True)

    def _tell_apart(self) -> None:
        """Where one customer has two orders, the id is the column in which they differ."""

        def are_distinct(code: int | None) -> bool:
            labels = [(self.cell(row, "name"), "" if code is None else row.cell(code)) for row in self.rows]
            return len(set(labels)) == len(labels)

        if (
            "name" in self.places
            and "id" not in map(str.casefold, self.choices.chosen)
            and not are_distinct(self.places.get("id"))
        ):
            others = [index for index, header in self.free() if closeness(header, "id") and are_distinct(index)]
            self.places |= {"id": others[0]} if others else {}

    def _find(self, column: str) -> None:
        # Ids stand in for names where there are none, so one column may be both.
        taken = {index for key, index in self.places.items() if {key, column} != {"name", "id"}}
        taken |= {*self.aside, *self.further.values(), *self.pickups.values()}
        ranks = {
            index: rank
            for index, cell in enumerate(self.header.cells)
            if index not in taken and (rank := closeness(cell, column)) and self._could_be(column, index, rank[0])
        }
        if column in ("x", "y"):  # "Y_lat" is in degrees
            ranks = {
                index: rank
                for index, rank in ranks.items()
                if not {"lat", "lon"} & set(main_words(self.header.cells[index]))
            }
        if column in ("earliest", "latest"):  # "Opening hours" may hold whole windows
            ranks = {index: rank for index, rank in ranks.items() if not self._holds_windows(index)}
        if column == "name":  # any header for names is better than one for ids
            ranks = {index: (rank[1] > 2, rank[1]) for index, rank in ranks.items()}
        best = [index for index, rank in ranks.items() if rank == min(ranks.values())]
        if len(best) > 1 and column not in _LABELS:
            headers = [self.header.cells[index] for index in best]
            raise self.header.line.error(
                f"there are two columns for {column}: {listed(map(repr, headers))}. "
                f"Keep one, or choose with {self.setting({column: headers[0]})}."
            )
        if best:
            self.places[column] = best[0]

    def _holds_windows(self, index: int) -> bool:
        cells = self.values(index)[:200]
        return any(read_moment(cell) is None and read_windows(cell) for cell in cells) and not any(
            map(read_moment, cells)
        )

    def _guess_names(self) -> None:
        """Under a header such as "Florist", names show by being words that all differ."""
        for index, header in enumerate(self.header.cells):
            cells = self.column(index)
            is_free = header and index not in self.taken
            if is_free and len(set(cells)) == len(cells) and all(cell[:1].isalpha() for cell in cells):
                self.places["name"] = index
                return

    def _could_be(self, column: str, index: int, loose: bool) -> bool:
        """A header that only resembles the column's needs figures under it: "Services" may list what is done."""
        cells = self.values(index)
        if column in _LABELS:
            return bool(cells)
        if column in TIMES_OF_DAY:  # "Open" may say yes or no
            is_time = read_windows if column == "window" else read_moment
            return any(isinstance(cell, Unsaved) or _is_figure(cell) or is_time(cell) for cell in cells) or not cells
        if not loose and column != "position":
            return True
        figures = sum(
            isinstance(cell, Unsaved) or _is_figure(cell) or (column == "service" and bool(read_span(cell)))
            for cell in cells
        )
        return 2 * figures > len(cells)

    def cells(self, column: str) -> list[tuple[Line, str]]:
        """Empty if the table has no such column."""
        return [(row.line, row.cell(self.places[column])) for row in self.rows if column in self.places]


def _is_figure(cell: str) -> bool:
    """A number, perhaps with a unit, a compass letter or a second number."""
    return cell.upper().removeprefix("POINT").lstrip("+-\u2212([' .NSEW")[:1].isdigit() and len(plain(cell)) < 50


def _is_latitude(cell: str) -> bool:
    degrees = cell.lstrip("-").replace(",", ".").partition(".")[0]
    return degrees.isdecimal() and 1 <= int(degrees[:4]) <= 90
