"""A table under its header: the use of each column, and the questions about those that have none."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from functools import cached_property, lru_cache
from typing import ClassVar, Self

from fairvrp_kit.errors import listed
from fairvrp_kit.formats.tables.cells.amounts import dimension_of
from fairvrp_kit.formats.tables.cells.column import Column, without_unit
from fairvrp_kit.formats.tables.cells.dates import DAYS_AHEAD
from fairvrp_kit.formats.tables.cells.numbers import LIKE_A_CLOCK, NumberStyle
from fairvrp_kit.formats.tables.cells.positions import split_position
from fairvrp_kit.formats.tables.marks import marks_in
from fairvrp_kit.formats.tables.rules import Field, Rule, first_fit, number_in
from fairvrp_kit.formats.tables.sources.layout import best_header, header_and_body, is_remark, sums_up
from fairvrp_kit.formats.tables.sources.rows import Sheet, SheetRow
from fairvrp_kit.formats.tables.vocabulary import meanings, plain, says, without_brackets
from fairvrp_kit.formats.text import Line
from fairvrp_kit.model.questions import Answer, ColumnUse, Question, TableName, columns_setting
from fairvrp_kit.model.written import read_moment
from fairvrp_kit.notes import Guess, Note

SHOWN_CELLS = 4
GOODS = ("demand", "pickup", "capacity")  # these uses may be followed by a dimension, as in "demand volume"
MARKS = {  # those that the key `columns` can give
    "skip": "Leave out the rows with {}",
    "only": "Plan only the rows with {}",
    "pickup": "{} marks a pickup",
    "depot": "{} marks the depot",
    "reload": "{} marks a place to reload or to tip",
}


class Table:
    """Stops and fleets are both read so. They differ in their fields and rules."""

    name: ClassVar[TableName]
    fields: ClassVar[Mapping[str, Field]]
    rules: ClassVar[Sequence[Rule]]
    marks: ClassVar[Sequence[str]]  # that its rows can have. An ordinary row has ""
    marking: ClassVar[str]  # the use of a column that marks rows
    most_rows: ClassVar[int]
    longest_name: ClassVar[int]  # in words

    def __init__(self, sheet: Sheet, header: SheetRow, given: Mapping[str, str]) -> None:
        """`given` is the key `columns`, which a cure has to repeat."""
        self.sheet = sheet
        self.given = given
        self.header, self.rows = header_and_body(sheet, header, self.most_rows)
        self.columns = [Column(cell, index, self.rows) for index, cell in enumerate(self.header.cells) if cell]
        self.uses: dict[str, list[Column]] = {}
        self.chosen: set[Column] = set()  # those that the user has spoken of
        self.aside: set[Column] = set()
        self.unwanted: set[str] = set()  # the uses that the user has set aside
        self.shared: set[str] = set()  # the headers that the other table has too
        self.questions: dict[Column, Question] = {}
        self.notes: list[Note] = []

    def __getitem__(self, use: str) -> Column | None:
        return next(iter(self.all(use)), None)

    def all(self, use: str) -> list[Column]:
        return self.uses.get(use, [])

    def cell(self, use: str, row: int) -> str:
        return column.cells[row] if (column := self[use]) else ""

    def dimensions(self, goods: str) -> dict[str, Column]:
        """The columns of one of `GOODS`, by the name of their dimension."""
        own = [use for use in self.uses if use == goods or (use.startswith(f"{goods} ") and use not in self.fields)]
        return {use.removeprefix(goods).strip(): self.uses[use][0] for use in own}

    def field(self, use: str) -> Field:
        goods, _, dimension = use.partition(" ")
        return self.fields.get(use) or Field("figure", f"{self.fields[goods].label}, in {dimension}")

    def use_of(self, column: Column) -> str:
        return next((use for use, columns in self.uses.items() if column in columns), "")

    def free(self) -> list[Column]:
        """The columns that have cells, and are neither used, set aside nor asked about."""
        settled = {*self.aside, *self.questions, *(column for columns in self.uses.values() for column in columns)}
        return [column for column in self.columns if column.values and column not in settled]

    @classmethod
    def use_named(cls, text: str) -> str | None:
        """As the key `columns` names it."""
        use = " ".join(text.casefold().replace("_", " ").split())
        goods, _, rest = use.partition(" ")
        if use not in cls.fields and goods in GOODS and goods in cls.fields:
            return f"{goods} {dimension_of(rest)}".strip()
        return use if use in cls.fields else None

    @classmethod
    def find(cls, sheets: Sequence[Sheet], choices: Mapping[str, str], least: int = 0) -> Self | None:
        """The likeliest table among the sheets whose header names at `least` so many uses."""
        best = None
        for sheet in sheets:
            header, uses = cls.header_in(sheet, choices)
            if header and len(uses) >= least and (promise := cls._promise(sheet, header, uses)):
                # The right delimiter shows the most columns.
                promise = (len(uses), len(header.cells)) if sheet.delimiter else promise
                best = (promise, sheet, header) if best is None or promise > best[0] else best
        return cls(best[1], best[2], choices) if best else None

    @staticmethod
    def _promise(sheet: Sheet, header: SheetRow, uses: set[str]) -> tuple[int, ...]:
        """Of a workbook's sheet. Empty for a table of another kind."""
        raise NotImplementedError

    @classmethod
    def header_in(cls, sheet: Sheet, choices: Mapping[str, str]) -> tuple[SheetRow | None, set[str]]:
        """The sheet's likeliest header row, and the uses that it names."""
        chosen = {plain(text.removeprefix(f"{cls.name} ")) for entry in choices.items() for text in entry}

        def use_of(cell: str) -> str | None:
            return cls._use_by_words(cell) or (cell if chosen and plain(cell) in chosen else None)

        return best_header(sheet, use_of)

    @classmethod
    @lru_cache(maxsize=2**14)
    def _use_by_words(cls, cell: str) -> str | None:
        """Each cell of a sheet's opening rows is tried, under each delimiter."""
        text = without_brackets(cell)
        rules = (rule for rule in cls.rules if rule.wanted != "unknown")
        return next((rule.use for rule in rules if says(text, rule.wanted, rule.beside)), None)

    def take(self, use: str, column: Column) -> None:
        self.uses.setdefault(use, []).append(column)

    def match(self) -> None:
        """Give each column the use of the first rule that it fits. A use that is contested goes to the earlier rule."""
        ranks = {}
        for column in (column for column in self.columns if column not in self.aside and not self.use_of(column)):
            place = first_fit(self.rules, column)
            if place is not None:
                column.likely = self.rules[place].use
            elif (use := self.use_named(column.header) or "") in self.fields and self._takes_any_cells(use, column):
                column.likely = use
            if column.likely:
                ranks[column] = plain(column.header) != plain(column.likely), place or 0
        for column in sorted(ranks, key=ranks.__getitem__):
            use = column.likely
            if use in ("pickup", "capacity"):
                use = column.likely = f"{use} {dimension_of(column.header)}".strip()
            if self.use_named(use) and use not in self.unwanted and self._has_room(use, column):
                self.take(use, column)
        self._take_unnamed_window()

    def _takes_any_cells(self, use: str, column: Column) -> bool:
        """Under a field's own name, a cell of the wrong kind is a slip, and is named when it is read."""
        is_of_figures = self.fields[use].kind in ("figure", "grid", "degrees", "moment")
        return plain(column.header) == plain(use) and is_of_figures and not column.holds_flags()

    def _has_room(self, use: str, column: Column) -> bool:
        taken, allowed = self.all(use), self.field(use).columns
        if allowed == "numbered":  # without a number of its own, a further window may be another day's
            return number_in(column.header) not in (number_in(other.header) for other in taken)
        return not taken or allowed == "many"

    def _take_unnamed_window(self) -> None:
        """Two columns of times of day, of which the second is always the later."""
        unknown = [column for column in self.free() if "unknown" in meanings(column.header)]
        times = [column for column in unknown if column.holds_clock_times()]
        if len(times) != 2 or {"earliest", "latest", "window"} & {*self.uses, *self.unwanted}:
            return
        rows = zip(*(map(read_moment, column.cells) for column in times), strict=True)
        spans = [closes - opens for opens, closes in rows if opens is not None and closes is not None]
        if spans and min(spans) >= 0 and max(spans) > 60:  # shorter ones may be breaks
            self.take("earliest", times[0])
            self.take("latest", times[1])
            text = f"{times[0].header!r} and {times[1].header!r} are taken for the earliest and the latest time."
            self.notes.append(Guess("time_guess", text))

    def guess_names(self) -> None:
        """Under a header such as "Florist", names show by being words that all differ."""
        for column in () if "name" in {*self.uses, *self.unwanted} else self.free():
            are_words = all(cell[:1].isalpha() for cell in column.cells)
            if are_words and len(column.values) == len(self.rows) and "note" not in meanings(column.header):
                self.take("name", column)
                break

    def leave_out_summaries(self) -> None:
        """A filling station may be called Total, but nobody adds up latitudes, and if they do the sum is too large."""
        is_wide = any(sum(map(bool, row.cells)) > 1 for row in self.rows)
        summaries = []
        for number, row in enumerate(self.rows):
            if re.match(r"-?[1-8]?\d[.,]\d", self.cell("lat", number) or self.cell("position", number)):
                continue
            if sums_up(row, self.rows) or (is_wide and is_remark(row, self.longest_name)):
                text = f"Line {row.line.number} of {self.sheet.title} is left out as a total or a remark"
                self.notes.append(Note("row_left_out", f"{text}: {row.first[:40]!r}."))
                summaries.append(number)
        self.leave_out(summaries)
        for row in (row for row in self.rows if len(row.cells) > len(self.header.cells)):
            raise row.line.error(
                f"there are {len(row.cells)} cells under {len(self.header.cells)} headers. Put quotation marks round "
                f"a cell that holds {self.sheet.delimiter!r}, or give each column a header."
            )

    def find_marks(self) -> None:
        for column in () if self.marking in self.unwanted else (*self.all(self.marking), *self.free()):
            is_marking = column in self.all(self.marking)
            found = marks_in(column, is_marking, self.marks)
            column.marks = found | column.marks
            # A depot's cell says nothing of the other rows, which may have names or addresses here.
            if not is_marking and set(column.marks.values()) - {"", "depot"}:
                self.take(self.marking, column)

    def names_of(self, rows: Iterable[int]) -> str:
        return listed(repr((self.cell("name", row) or self.rows[row].first)[:40]) for row in rows)

    def hidden_rows(self, but: Collection[int] = ()) -> list[int]:
        """Those of a workbook, which are no part of the day."""
        hidden = self.sheet.hidden()
        rows = [number for number, row in enumerate(self.rows) if row.line.number in hidden and number not in but]
        if names := self.names_of(rows):
            text = f"These rows of {self.sheet.title} are hidden, and are left out: {names}."
            self.notes.append(Note("hidden_rows", f"{text} To plan one, unhide it."))
        return rows

    def leave_out(self, numbers: Iterable[int]) -> None:
        if gone := set(numbers):
            self.rows = [row for number, row in enumerate(self.rows) if number not in gone]
            for column in self.columns:
                column.fill(self.rows)

    def marked(self, mark: str) -> dict[int, Column]:
        """The rows that have this mark, and the column that gives it."""
        marking = (column for column in self.columns if mark in column.marks.values())
        return {row: each for each in marking for row, cell in enumerate(each.cells) if each.marks.get(cell) == mark}

    @cached_property
    def style(self) -> NumberStyle:
        """Judged by the columns that are used."""
        figures: list[tuple[Line, str]] = []
        degrees: list[tuple[Line, str]] = []
        for use, columns in self.uses.items():
            cells = [pair for column in columns for pair in column]
            match self.field(use).kind:
                case "degrees":
                    degrees += cells
                case "position":
                    degrees += [(line, half) for line, cell in cells for half in split_position(cell) or ()]
                case "figure" | "grid":
                    figures += [(line, without_unit(cell)) for line, cell in cells]
                case "moment":
                    figures += [(line, cell) for line, cell in cells if not LIKE_A_CLOCK.fullmatch(cell)]
        return NumberStyle(self.sheet, figures, degrees)

    def offers(self, *kinds: str) -> list[str]:
        """The uses that a column with such cells could have."""
        return [use for use, field in self.fields.items() if field.kind in kinds]

    def ask(self, column: Column, doubt: str, *uses: str, may_pass: bool = True) -> None:
        """`doubt` goes on from the column's header. Unless it `may_pass`, setting it aside is no answer."""
        answers = tuple(Answer(self._label(use), {self._key(column): use}) for use in (*uses, *["none"] * may_pass))
        text = f"{column.header!r} of {self.sheet.title} {doubt}"
        self.questions[column] = Question(self.name, column.header, text, _shown(column), answers)

    def _label(self, use: str) -> str:
        mark, _, value = use.partition(" if ")
        if value:
            return MARKS[mark].format(f"{value}'s date" if value in DAYS_AHEAD else repr(value))
        if use == "none":
            return "It does not affect the plan"
        return self.field(use).label

    def _key(self, column: Column) -> str:
        is_plain = self.name == "stops" and plain(column.header) not in self.shared
        return column.header if is_plain else f"{self.name} {column.header}"

    def without(self, column: Column) -> str:
        """The setting that sets a column aside."""
        return columns_setting({**self.given, self._key(column): "none"})

    def column_uses(self) -> Iterator[ColumnUse]:
        return (ColumnUse(self.name, column.header, self.use_of(column), _shown(column)) for column in self.columns)

    def told(self) -> str:
        """The columns that are used, in words."""
        uses = ((use, header) for _, header, use, _ in self.column_uses() if use)
        return ", ".join(use if plain(header) == plain(use) else f"{use} from {header!r}" for use, header in uses)


def _shown(column: Column) -> tuple[str, ...]:
    return tuple(map(str, column.values[:SHOWN_CELLS]))
