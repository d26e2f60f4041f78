"""A column of a table, and what kind of thing its cells hold."""

import re
from collections.abc import Callable, Iterator, Sequence

from fairvrp_kit.formats.tables.cells.dates import holds_days
from fairvrp_kit.formats.tables.cells.numbers import is_numeric
from fairvrp_kit.formats.tables.cells.positions import is_angle, split_position
from fairvrp_kit.formats.tables.cells.words import flag_of, is_any_time, is_blank, windows_in
from fairvrp_kit.formats.tables.sources.rows import SheetRow, Unsaved
from fairvrp_kit.formats.text import Line
from fairvrp_kit.model.written import read_moment, read_span

SAMPLE = 200  # different cells
LONGEST_PAUSE = 4 * 60  # minutes. A longer time that is written as on a clock is a time of day.
MIDDAY = 11 * 60 + 30, 15 * 60
_WRITTEN_TIME = re.compile(r"(0[5-9]|\d\d?[.,:])(00|15|30|45)")
WITH_UNIT = re.compile(r"(.*\d)\s*([^\W\d]+3?)\.?")


class Column:
    """A test of its cells holds if most of them pass, so that a slip in one is named when it is read."""

    def __init__(self, header: str, index: int, rows: Sequence[SheetRow]) -> None:
        self.header = header
        self.index = index
        self.likely = ""  # the use that its header and cells suggest, even if another column has it
        self.marks: dict[str, str] = {}  # by cell, what it says of its row, such as "pickup" or "skip"
        self.fill(rows)

    def fill(self, rows: Sequence[SheetRow]) -> None:
        self.lines = [row.line for row in rows]
        self.cells = [row.cell(self.index) for row in rows]
        self.values = [cell for cell in dict.fromkeys(self.cells) if not is_blank(cell)]

    def __iter__(self) -> Iterator[tuple[Line, str]]:
        return zip(self.lines, self.cells, strict=True)

    def most(self, test: Callable[[str], object]) -> bool:
        cells = [cell for cell in self.values[:SAMPLE] if not is_any_time(cell)]
        return 2 * sum(isinstance(cell, Unsaved) or bool(test(cell)) for cell in cells) > len(cells)

    def holds_anything(self) -> bool:
        return bool(self.values)

    def holds_text(self) -> bool:
        return self.most(lambda cell: any(map(str.isalpha, cell)) and flag_of(cell) is None)

    def holds_labels(self) -> bool:
        """Words or whole numbers."""
        are_labels = self.most(lambda cell: cell.isdecimal() or (read_moment(cell) is None and not is_numeric(cell)))
        return are_labels and self.holds_places()

    def holds_keys(self) -> bool:
        """Labels that all differ. A depot may have none."""
        return self.holds_labels() and len(self.values) >= len(self.cells) - 1

    def holds_places(self) -> bool:
        """Anything but yes and no. A 1 may be an id."""
        return not self.holds_flags() or self.holds_amounts()

    def holds_flags(self) -> bool:
        return bool(self.values) and None not in map(flag_of, self.values)

    def holds_amounts(self) -> bool:
        return self.most(lambda cell: is_numeric(without_unit(cell)))

    def holds_counts(self) -> bool:
        return self.most(str.isdecimal) and not self.holds_flags()

    def holds_angles(self) -> bool:
        return self.most(is_angle)

    def holds_positions(self) -> bool:
        return self.most(lambda cell: not is_numeric(cell) and split_position(cell))

    def holds_spans(self) -> bool:
        return self.most(lambda cell: is_numeric(cell) or read_span(cell) is not None)

    def holds_pauses(self) -> bool:
        return self.holds_spans() and not self.holds_clock_times()

    def holds_moments(self) -> bool:
        return self.most(lambda cell: is_numeric(cell) or read_moment(cell) is not None) and not self.holds_days()

    def holds_clock_times(self) -> bool:
        def is_on_clock(cell: str) -> bool:
            moment = read_moment(cell)
            return moment is not None and moment.form == "clock" and moment > LONGEST_PAUSE

        return self.most(is_on_clock)

    def holds_written_times(self) -> bool:
        """Such as 8:00, 8.30 and 0800."""
        return self.holds_clock_times() or any(map(_WRITTEN_TIME.fullmatch, self.values))

    def holds_ranges(self) -> bool:
        return self.most(windows_in) and not self.holds_days()

    def holds_clock_ranges(self) -> bool:
        """9-12 may be house numbers."""

        def is_on_clock(cell: str) -> bool:
            ends = [end for window in windows_in(cell) or () for end in window if end is not None]
            return any(end.form == "clock" or re.fullmatch(r"0\d{3}", end.text) for end in ends)

        return self.most(is_on_clock)

    def holds_working_hours(self) -> bool:
        """Ranges that all lie about midday may as well be lunch."""
        ends = [end for cell in self.values[:SAMPLE] for window in windows_in(cell) or () for end in window]
        return self.holds_clock_ranges() and not all(end and MIDDAY[0] <= end <= MIDDAY[1] for end in ends)

    def holds_days(self) -> bool:
        return holds_days(self.values[:SAMPLE])


def without_unit(cell: str) -> str:
    match = WITH_UNIT.fullmatch(cell[:60])
    return match[1] if match else cell
