"""Distances as a square or a triangle, with labels on its rows, its columns, both or neither."""

from collections.abc import Iterator
from itertools import islice, pairwise
from typing import NamedTuple, Self

import numpy as np

from fairvrp_kit.arrays import Floats
from fairvrp_kit.errors import InputError
from fairvrp_kit.formats.tables.cells.labels import is_counting, label_key
from fairvrp_kit.formats.tables.cells.numbers import NumberStyle, is_numeric
from fairvrp_kit.formats.tables.matrices.labels import STRANGER, Labels, Match
from fairvrp_kit.formats.tables.matrices.legs import LegCells, Legs, is_leg
from fairvrp_kit.formats.tables.sources.layout import is_total
from fairvrp_kit.formats.tables.sources.rows import MAX_COLUMNS, OPENING_ROWS, Sheet, SheetRow
from fairvrp_kit.model.instance import Instance
from fairvrp_kit.notes import Note


class _Shape(NamedTuple):
    """What the layout needs to know of a row. The cells of a large table would fill the memory."""

    indent: int
    first: str
    filled: int
    end: int

    @classmethod
    def of(cls, row: SheetRow) -> Self:
        indent = _indent(row)
        return cls(indent, row.cells[indent], len(row.cells) - row.cells.count(""), len(row.cells))


class Grid:
    """The layout is worked out from the shape of each row, and the cells are then read one row at a time."""

    def __init__(self, instance: Instance, sheet: Sheet) -> None:
        self._sheet, self._labels, self._stops = sheet, Labels(instance), instance.stops
        self._first, self._caption = self._find_start()
        self._label_column = self._find_label_column()
        shapes = [_Shape.of(row) for row in self._rows()]
        self._margin = min(shape.indent for shape in shapes)
        top = next(self._rows())
        # The first cell and the width of each row.
        outline = [(shape.first if shape.indent == self._margin else "", shape.end - self._margin) for shape in shapes]
        bare, below = self._is_bare(shapes), [cell for cell, _ in outline[1:]]
        self._header = top if self._is_header(top.cells[self._margin :], below, bare) else None
        sides, self._widths = zip(*outline[self._header is not None :] or [("", 0)], strict=True)
        self._side = list(sides) if self._has_side(list(sides), bare) else None
        self._line = top.line
        self._counts = [  # of the distances in each row
            shape.filled - (self._side is not None and shape.indent == self._margin)
            for shape in shapes[self._header is not None :]
        ]

    def _find_start(self) -> tuple[int, str]:
        """The line on which the grid starts, and the titles above it."""
        above: list[SheetRow] = []
        for row in islice(self._sheet.rows(), OPENING_ROWS + self._stops):
            if (
                sum(map(bool, row.cells)) >= max(self._stops - 1, 2)
                and not self._is_title(row)
                and not self._is_total(row)
            ):
                # A triangle starts with its short rows.
                while above and len(above[-1].cells) == len(row.cells) - 1 and _is_short_row(above[-1], row):
                    row = above.pop()
                return row.line.number, " ".join(cell for title in above[:OPENING_ROWS] for cell in title.cells)
            above.append(row)
        widest = max((len(row.cells) for row in above), default=0)
        raise InputError(
            f"{self._sheet.path} has at most {widest} cells in a row. "
            f"Give a distance to each of the {self._stops} stops."
        )

    def _is_title(self, row: SheetRow) -> bool:
        """Where spaces part the cells, a sentence is as wide as a header."""
        wordy = _is_wordy(row.cells[1:]) and not self._labels.cover(row.cells)
        return wordy and self._sheet.delimiter == " " and len(row.cells) not in (self._stops, self._stops + 1)

    def _rows(self) -> Iterator[SheetRow]:
        """Those of the grid, with any labels in front."""
        place = self._label_column
        for row in self._raw_rows():
            yield row._replace(cells=[row.cell(place), *row.cells[:place], *row.cells[place + 1 :]]) if place else row

    def _raw_rows(self) -> Iterator[SheetRow]:
        rows = (row for row in self._sheet.rows() if row.line.number >= self._first)
        return islice((row for row in rows if not self._is_total(row)), MAX_COLUMNS)

    def _is_total(self, row: SheetRow) -> bool:
        return is_total(row) and not self._labels.knows(row.cells[_indent(row)])

    def _find_label_column(self) -> int:
        """Where the names of the rows stand among the distances and not before them. Else 0."""
        rows = list(islice(self._raw_rows(), 1, 4))
        wordy = {tuple(index for index, cell in enumerate(row.cells) if not is_leg(cell)) for row in rows}
        places = wordy.pop() if len(wordy) == 1 else ()
        named = len(places) == 1 and any(self._labels.knows(row.cells[places[0]]) for row in rows)
        return places[0] if named and not all(map(_indent, rows)) else 0

    def _is_bare(self, shapes: list[_Shape]) -> bool:
        """Whether this is a square of the right size with nothing on its diagonal. Its numbers are then no labels."""
        if len(shapes) != self._stops or max(shape.end for shape in shapes) - self._margin > self._stops:
            return False
        rows = islice(self._rows(), OPENING_ROWS)
        return all(not row.cell(self._margin + index).strip("0.,:-") for index, row in enumerate(rows))

    def _is_header(self, cells: list[str], below: list[str], bare: bool) -> bool:
        """`below` holds the first cell of each further row."""
        if not all(map(is_leg, cells[1:])):
            return _is_wordy(cells[1:]) or self._labels.cover(cells)
        if not cells[0]:
            return len(cells) > self._stops  # an empty corner, and not an empty diagonal
        # A number may be a corner only above labels. Else this is a bare table with a stop too many.
        has_corner = sorted(below) == sorted(cells[1:]) or not (is_leg(cells[0]) or self._labels.knows(cells[0]))
        if has_corner and len(cells) > self._stops and self._are_labels(cells[1:]):
            return True
        return not bare and self._are_labels(cells) and (len(cells) == self._stops or len(below) == len(cells))

    def _are_labels(self, cells: list[str]) -> bool:
        return self._labels.cover(cells) or (len(cells) == self._stops and is_counting([*map(label_key, cells)]))

    def _has_side(self, cells: list[str], bare: bool) -> bool:
        if _is_wordy(cells) or (not all(map(is_leg, cells)) and self._labels.cover(cells)):
            return True
        if not self._header:
            return (
                not bare and self._are_labels(cells) and (len(cells) == self._stops or max(self._widths) > len(cells))
            )
        top, keys = [*map(label_key, self._header.cells[self._margin :])], set(map(label_key, cells))
        has_room = max(self._widths) > len(top) or (len(top) > self._stops and not self._labels.knows(top[0]))
        return (has_room or len(top) == len(cells) + 1 > self._stops) and len(keys) == len(cells) and keys <= set(top)

    def read(self, are_times: bool) -> Legs:
        body = list(islice(self._body(), OPENING_ROWS))
        style = NumberStyle(self._sheet, [(row.line, cell) for row in body for cell in row.cells])
        cells = LegCells(style, are_times)
        across, corner = self._across()
        size = len(across or self._side or range(self._stops))
        down, along = self._matches(across)
        rows = self._squared(size) or self._full_rows(size, len(down.stops))

        distances = np.full((self._stops,) * 2, np.nan)
        for start, row in zip(down.stops, rows, strict=False):
            if start != STRANGER:
                for end, cell in zip(along.stops, row.cells, strict=False):
                    if end not in (start, STRANGER):
                        distances[start, end] = cells.read(row.line, cell)
        order = [stop for stop in down.stops if stop != STRANGER]
        notes = (*style.notes, *_mirror(distances, order))
        return Legs(distances, down.how, f"{self._caption} {corner}", notes, cells.unit)

    def _body(self) -> Iterator[SheetRow]:
        """The rows without their labels."""
        start = self._margin + (self._side is not None)
        return (row._replace(cells=row.cells[start:]) for row in islice(self._rows(), self._header is not None, None))

    def _across(self) -> tuple[list[str] | None, str]:
        """The labels of the columns, and the cell in the corner."""
        if not self._header:
            return None, ""
        cells = self._header.cells[self._margin :]
        # Some programs write no corner, so that the header is a cell shorter than the rows.
        side_keys = set(map(label_key, self._side or ()))
        no_corner = len(cells) < max(self._widths) or (
            len(cells) == len(side_keys) and label_key(cells[0]) in side_keys
        )
        return (cells, "") if self._side is None or (no_corner and cells[0]) else (cells[1:], cells[0])

    def _matches(self, across: list[str] | None) -> tuple[Match, Match]:
        """The stops of the rows and of the columns. Labels on one side serve for both."""
        found = [self._labels.match(labels, self._line) for labels in (self._side, across) if labels]
        return (found[0], found[-1]) if found else (self._labels.in_file_order, self._labels.in_file_order)

    def _squared(self, size: int) -> Iterator[SheetRow] | None:
        """The rows of a triangle, however it is aligned, each moved to its place in a square. None for other shapes."""
        counts = self._counts
        steps = {after - before for before, after in pairwise(counts)}
        diagonal = max(counts, default=0) == size
        if steps not in ({1}, {-1}) or min(counts) > 1 or max(counts) < size - 1 or max(counts) > size:
            return None
        lower, unlisted = steps == {1}, size - len(counts)
        ends = [[cell for cell in row.cells if cell][-lower] for row in self._body() if row.cells]
        if not diagonal and all(not cell.strip("0.,:") for cell in ends):
            return None  # it has its diagonal after all, and is a stop short

        def rows() -> Iterator[SheetRow]:
            if lower and unlisted:  # the first row of a triangle without its diagonal is empty
                yield SheetRow(self._line, [])
            for index, row in enumerate(self._body()):
                indent = 0 if lower else index + (not diagonal)
                yield row._replace(cells=[""] * indent + [cell for cell in row.cells if cell])

        return rows()

    def _full_rows(self, columns: int, rows: int) -> Iterator[SheetRow]:
        width = max(self._widths) - (self._side is not None)
        if len(self._widths) != rows or not columns - 1 <= width <= columns:
            raise self._line.error(
                f"the matrix has {len(self._widths)} rows and {width} columns, for {self._stops} stops with the depot. "
                "Give a row and a column for each, or label them with the stops' names or ids."
            )
        return self._body()


def _is_wordy(cells: list[str]) -> bool:
    return 2 * sum(not is_leg(cell) for cell in cells) > len(cells)


def _indent(row: SheetRow) -> int:
    return next(index for index, cell in enumerate(row.cells) if cell)


def _is_short_row(row: SheetRow, below: SheetRow) -> bool:
    """Whether it continues a triangle upwards. A word above a row of bare numbers is a title."""
    return all(map(is_leg, row.cells[1:])) and (is_leg(row.cells[0]) or not is_numeric(below.cells[0]))


def _mirror(distances: Floats, order: list[int]) -> Iterator[Note]:
    """Fill a half that holds only blanks, zeros or dashes from the other. `order` is that of the table's rows."""
    rank = np.argsort(order)
    lower = rank[:, None] > rank
    is_real = np.isfinite(distances) & (distances > 0)
    for half, name in ((lower, "lower"), (lower.T, "upper")):
        if is_real[half.T].any() and not is_real[half].any() and (len(order) > 2 or np.isnan(distances[half]).all()):
            distances[half] = distances.T[half]
            yield Note("mirrored", f"The {name} triangle of the matrix is empty or zero, so each leg is as far back.")
