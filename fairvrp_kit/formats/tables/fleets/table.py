"""The rows of a fleet's table, and the use of each of its columns."""

import re
from collections.abc import Iterator

from fairvrp_kit.errors import InputError, suggest
from fairvrp_kit.formats.tables.body import Body, is_remark, speaks_of_totals
from fairvrp_kit.formats.tables.cells.dates import holds_days, on_several_days
from fairvrp_kit.formats.tables.cells.numbers import is_numeric
from fairvrp_kit.formats.tables.choices import OF_FLEET, Choices
from fairvrp_kit.formats.tables.fleets.availability import find_availability
from fairvrp_kit.formats.tables.fleets.headers import HEADERS, column_of, field_named, is_capacity, rank_as_name
from fairvrp_kit.formats.tables.headers import ADDRESS, dimension_of, main_words, plain
from fairvrp_kit.formats.tables.limits import how_to_honour
from fairvrp_kit.formats.tables.sources.rows import YES, Sheet, SheetRow, is_nothing
from fairvrp_kit.formats.tables.times.columns import find_times, header_words
from fairvrp_kit.model.model import MAX_VEHICLES
from fairvrp_kit.model.vehicle import HOW_TO_GIVE_A_BREAK
from fairvrp_kit.model.written import read_moment, read_windows
from fairvrp_kit.notes import Note

_UNSUPPORTED = {"reload": "reloading", "trip": "reloading", "pickup": "pickups"}
_ON_CLOCK = re.compile(r"0[5-9](00|15|30|45)|\d\d?[.,](00|15|30|45)")
_OF_BREAKS = {"break", "lunch", "pause"}
_OF_COST = {"cost", "price", "wage", "rate"}
_OF_RECORDS = {"id", "phone", "tel", "mobile", "plate", "registration", "year", "code", "no", "nr", "email", "model"}
_OF_RECORDS |= {"note", "comment", "remark", "description", "serial", "licence", "license", "vin", *ADDRESS}
_OF_PEOPLE_AND_VANS = {"vehicle", "van", "truck", "driver", "external", "serial"}


class FleetOnly:
    """The keys of `columns` that can only be meant for a fleet."""

    def __contains__(self, key: object) -> bool:
        column = field_named(str(key))
        is_shared = column in ("name", "earliest", "latest", "window", "skills")
        return (column in HEADERS and not is_shared) or column.startswith("capacity")


class FleetTable(Body):
    """`capacities` gives the index of each dimension's column, and `names` those of all that name a vehicle."""

    def __init__(self, sheet: Sheet, header: SheetRow, choices: Choices) -> None:
        super().__init__(sheet, header, choices, 2 * MAX_VEHICLES)
        self.capacities: dict[str, int] = {}
        self.names: list[int] = []
        self.skills: list[int] = []
        self.leave_out({row.line.number: reason for row in self.rows if (reason := self._why_no_vehicle(row))})
        self._check_rows()
        self.set_aside(HEADERS)
        for key, wanted in choices.chosen.items():
            self._take(self.chosen(wanted), self._column_named(key), key)
        settled = set(self.places)
        for index, cell in sorted(self.free(), key=lambda column: rank_as_name(column[1])):
            column = self._column_of(index, cell)
            if column and (column == "name" or column not in settled) and not choices.leaves_out(column):
                self._take(index, column, cell)
        self._pair_shift_ends()
        self._find_shifts()
        self.availability = find_availability(self)

    @property
    def taken(self) -> set[int]:
        return {*super().taken, *self.capacities.values(), *self.names, *self.skills}

    def _why_no_vehicle(self, row: SheetRow) -> str | None:
        first, last = self.rows[0], self.rows[-1]
        is_sparse = sum(map(bool, row.cells)) < sum(map(bool, first.cells))
        if row.is_total or (speaks_of_totals(row) and (is_sparse or self.adds_up(row))):
            return "a row of totals"
        if row is last and is_sparse and not row.cells[0] and first.cells[0] and self.adds_up(row):
            return "a row of totals"
        is_alone = sum(map(bool, row.cells)) == 1 and is_sparse
        is_footer = is_alone and row is last and row.line.number > self.rows[-2].line.number + 1 and " " in row.first
        return "a remark" if is_alone and (is_remark(row) or is_footer or len(row.first.split()) > 3) else None

    def _check_rows(self) -> None:
        if not 1 <= len(self.rows) <= MAX_VEHICLES:
            raise self.header.line.error(f"a fleet needs 1 to {MAX_VEHICLES} vehicles. Give each a row.")
        for row in self.rows:
            if self.sheet.delimiter and len(row.cells) > len(self.header.cells):
                raise row.line.error("there are more cells than headers. Put quotation marks round a list of skills.")
            if len(self.header.cells) > 1 and not any(map(str.isalnum, "".join(row.cells))):
                raise row.line.error("this row has no word or number, so it is no vehicle. Remove it.")

    def _column_named(self, key: str) -> str:
        column = "capacity" if is_capacity(key) else field_named(key)
        if column not in HEADERS:
            raise InputError(f"columns names {key!r}, which is not a column of a fleet. {suggest(key, HEADERS)}")
        return column

    def _column_of(self, index: int, header: str) -> str | None:
        """By its header, unless its cells say otherwise."""
        column, cells = column_of(header), self.values(index)
        moments = [read_moment(cell) for cell in cells]
        are_times = all(time is not None and time.form == "clock" for time in moments) or any(
            map(_ON_CLOCK.fullmatch, cells)
        )
        if column in ("start", "end") and cells and are_times:
            return "earliest" if column == "start" else "latest"
        if column == "available" and any(map(read_windows, cells)):
            return "window"
        if column == "available" and all(map(str.isdecimal, cells)) and not set(cells) <= {"0", "1"}:
            return "count"
        parts = set(main_words(header))
        is_label = parts & _OF_PEOPLE_AND_VANS and parts <= {*_OF_PEOPLE_AND_VANS, "no", "nr", "number", "id", "code"}
        return column or ("name" if is_label and "name" in self.places else None)

    def _take(self, index: int, column: str, header: str) -> None:
        if column in ("name", "aliases", "skills"):
            (self.skills if column == "skills" else self.names).append(index)
            self.places.setdefault(column, index)
            return
        known, key = (self.capacities, dimension_of(header)) if column == "capacity" else (self.places, column)
        if key in known and not (column == "capacity" and any(map(is_capacity, self.choices.chosen))):
            rival = self.header.cells[known[key]]
            raise self.header.line.error(f"{rival!r} and {header!r} mean the same. Keep one: {self.without(index)}.")
        known.setdefault(key, index)

    def _pair_shift_ends(self) -> None:
        """Where "Start" has turned out to hold times, the figures under "End" are times too."""
        is_timed = column_of(self.heading("earliest")) == "start" and "latest" not in self.places
        if is_timed and "end" in self.places and all(map(read_moment, self.values(self.places["end"]))):
            self.places["latest"] = self.places.pop("end")

    def _find_shifts(self) -> None:
        """A latest start is no end of the shift, so it is left to be refused."""
        contrary = {
            index
            for index, header in self.free()
            if {"latest", "start"} <= header_words(header) or {"earliest", "end"} <= header_words(header)
        }
        self.aside |= contrary
        self.times = find_times(self)
        self.aside -= contrary

    def unused(self) -> Iterator[tuple[int, str]]:
        return ((index, header) for index, header in self.free() if self.values(index))

    def check_unused(self, index: int) -> Iterator[Note]:
        """Nearly every figure about a vehicle is a limit, so one that is not understood is refused."""
        header = self.header.cells[index]
        cells = [cell for cell in self.values(index) if not is_nothing(cell)]
        parts = {
            word if word in _OF_RECORDS else word.removesuffix("s").removesuffix("ing") for word in header_words(header)
        }
        cure = f"To plan without it, give {self.without(index)}."
        if (
            cells
            and not parts & _OF_COST
            and (features := sorted({_UNSUPPORTED[word] for word in parts & _UNSUPPORTED.keys()}))
        ):
            raise self.header.line.error(f"{features[0]} ({header!r}) are not supported. {cure}")
        if cells and parts & _OF_BREAKS and not parts & _OF_COST:
            raise self.header.line.error(f"{header!r} is not a known column of breaks. {HOW_TO_GIVE_A_BREAK} {cure}")
        if parts & _OF_COST:
            yield Note(
                "costs", f"Costs per vehicle ({header!r}) are not used: the budget is on travel alone.", "reading"
            )
        elif holds_days(cells):
            yield from on_several_days(self, index)
        elif any(map(_is_figure, cells)) and (not parts & _OF_RECORDS or parts & {"max", "maximum", "limit"}):
            raise self.header.line.error(f"{header!r} may be a limit, but is not known. {self._hint(index)} {cure}")

        elif cells and len(set(self.column(index))) > 1 and {cell.casefold() for cell in cells} <= YES:
            text = (
                f"{header!r} sets some vehicles apart, but changes nothing. For that, use available, share or skills."
            )
            yield Note("doubtful_column", text)

    def _hint(self, index: int) -> str:
        header = self.header.cells[index]
        moments = [read_moment(cell) for cell in self.values(index)]
        is_time = all(time is not None and time.form == "clock" for time in moments)
        if is_time and not self.times.indices and not header_words(header) & {"max", "maximum", "duration", "length"}:
            return how_to_honour(self, index, OF_FLEET)
        nearest = suggest(plain(header), [column for column in HEADERS if column not in self.places])
        return (
            nearest
            if nearest.startswith("Did") and "max" not in plain(header)
            else f"A fleet has {', '.join(column.rstrip('_') for column in HEADERS)}."
        )


def _is_figure(cell: str) -> bool:
    is_amount = is_numeric(cell) or re.match(r"\d[\d.,:]*(\s|-|$|[a-z/]{1,5}$)", cell.casefold())
    return bool(is_amount or read_moment(cell) is not None or read_windows(cell))
