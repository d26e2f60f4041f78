"""Distances as a list, with a row for each pair of stops: from, to, distance."""

from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np

from fairvrp_kit.errors import InputError
from fairvrp_kit.formats.tables.cells.labels import label_key
from fairvrp_kit.formats.tables.cells.numbers import NumberStyle
from fairvrp_kit.formats.tables.matrices.labels import STRANGER, Labels
from fairvrp_kit.formats.tables.matrices.legs import LegCells, Legs, is_leg
from fairvrp_kit.formats.tables.sources.layout import is_total
from fairvrp_kit.formats.tables.sources.rows import OPENING_ROWS, Sheet, SheetRow
from fairvrp_kit.formats.tables.vocabulary import mentions
from fairvrp_kit.model.instance import Instance
from fairvrp_kit.notes import Note


class PairColumns(NamedTuple):
    start: int
    end: int
    distance: int
    header: SheetRow | None = None


def find_pairs(instance: Instance, sheet: Sheet, headed: str) -> PairColumns | None:
    """`headed` has the meanings by which the column of figures is known among others."""
    opening, labels = list(islice(sheet.rows(), OPENING_ROWS)), Labels(instance)
    # Stops may be called Start and West End, so a row with the name of one is no header.
    for row in (row for row in opening if not any(map(labels.knows, row.cells[:30]))):
        starts, ends = _headed(row, "start origin"), _headed(row, "until end destination")
        if starts and ends and starts[0] != ends[0] and 3 <= len(row.cells) < 30:
            others = [index for index, cell in enumerate(row.cells) if cell and index not in starts + ends]
            named = [index for index in _headed(row, headed) if index in others]
            if named or len(others) == 1:
                return PairColumns(starts[0], ends[0], (named or others)[0], row)
    # Three cells in a row are too few for a grid of this many stops, so they are a list with other headers or none.
    if instance.stops > 3 and len(opening) > 4 and all(len(row.cells) == 3 for row in opening):
        return PairColumns(0, 1, 2, None if is_leg(opening[0].cells[2]) else opening[0])
    return None


def _headed(row: SheetRow, wanted: str) -> list[int]:
    return [index for index, cell in enumerate(row.cells[:30]) if mentions(cell, wanted)]


def read_pairs(instance: Instance, sheet: Sheet, columns: PairColumns, are_times: bool) -> Legs:
    first = columns.header.line.number if columns.header else 0
    rows = [row for row in sheet.rows() if row.line.number > first and not is_total(row)]
    if not rows:
        raise InputError(f"{sheet.path} has a header and no distances. Give a row for each pair of stops.")
    style = NumberStyle(sheet, [(row.line, row.cell(columns.distance)) for row in rows])
    cells = LegCells(style, are_times)
    stop_of, how = _stops(instance, rows, columns)
    distances = np.full((instance.stops,) * 2, np.nan)
    for row in rows:
        if columns.header and sheet.delimiter and len(row.cells) > len(columns.header.cells):
            raise row.line.error("there are more cells than headers. Put quotation marks round a cell with a comma.")
        start, end = stop_of[row.cell(columns.start)], stop_of[row.cell(columns.end)]
        if start != end and STRANGER not in (start, end):
            distance = cells.read(row.line, row.cell(columns.distance))
            if not np.isnan(distances[start, end]) and distances[start, end] != distance:
                raise row.line.error("this leg is listed before, with another distance. Keep one of the two.")
            distances[start, end] = distance
    notes, missing = style.notes, np.isnan(distances)
    # Where the two directions of a pair differ, a missing one is a gap and not a way to save rows.
    if (missing & ~missing.T).any() and (distances == distances.T)[~missing & ~missing.T].all():
        distances = np.where(missing, distances.T, distances)
        notes += (Note("mirrored", "A pair that is listed in one direction only is taken to be as far back."),)
    return Legs(distances, how, columns.header.cells[columns.distance] if columns.header else "", notes, cells.unit)


def _stops(instance: Instance, rows: Sequence[SheetRow], columns: PairColumns) -> tuple[dict[str, int], str]:
    cells = dict.fromkeys(row.cell(index) for row in rows for index in (columns.start, columns.end))
    labels = {label_key(cell): cell for cell in cells}
    keys = sorted(labels, key=lambda key: (len(key), key))  # numbers in their order, in case they only count
    match = Labels(instance).match([labels[key] for key in keys], rows[0].line)
    stop_of = dict(zip(keys, match.stops, strict=True))
    return {cell: stop_of[label_key(cell)] for cell in cells}, match.how
