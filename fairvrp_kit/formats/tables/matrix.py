"""Tables of road distances, with or without names on their rows and columns."""

import unicodedata
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from pathlib import Path

import numpy as np

from fairvrp_kit.formats.tables.sheets import MAX_COLUMNS, OPENING_ROWS, NumberStyle, Row, Sheet, sheets
from fairvrp_kit.problem.errors import InputError, suggest
from fairvrp_kit.problem.instance import Instance
from fairvrp_kit.problem.units import DEFAULT_DECIMALS


def with_matrix(instance: Instance, path: Path) -> Instance:
    """A row holds the distances from one stop. Without names, the stops are in their own file's order."""
    stops, depot = instance.customers + 1, instance.depot_position
    in_file_order = [*range(1, depot + 1), 0, *range(depot + 1, stops)]
    widest = 0
    for sheet in sheets(path):
        opening = list(islice(sheet.rows(), OPENING_ROWS))
        widest = max(widest, *(len(row.cells) for row in opening), 0)
        # What stands above the first row that is nearly wide enough is a title.
        first = next((index for index, row in enumerate(opening) if len(row.cells) >= max(stops - 1, 2)), None)
        if first is not None:
            return _Matrix(instance, sheet, opening[first:], first, in_file_order).read()
    raise InputError(f"{path} has at most {widest} cells in a row. Give a distance to each of the {stops} stops.")


def _key(name: str) -> str:
    return " ".join(unicodedata.normalize("NFC", name).casefold().split())


class _Matrix:
    def __init__(self, instance: Instance, sheet: Sheet, opening: list[Row], skipped: int, order: list[int]) -> None:
        self._instance, self._sheet, self._order = instance, sheet, order
        self._stop_of = {_key(name): stop for stop, name in enumerate(instance.names or ())}
        count = sum(not row.is_total for row in islice(sheet.rows(), skipped, skipped + MAX_COLUMNS))
        width = max(len(row.cells) for row in opening)
        top = [cell for cell in opening[0].cells if cell]
        wordy = sum(any(map(str.isalpha, cell)) for cell in top) > 1
        has_corner = not opening[0].cells[0] and width > len(order)
        self._header = opening[0] if wordy or has_corner or count == len(order) + 1 else None
        self._first = skipped + (self._header is not None)
        body = opening[self._header is not None :]
        size = count - (self._header is not None)
        self._labelled = width == size + 1
        # With one row too many, the names down the side would pass for a column of distances.
        named_rows = any(_key(row.cells[0]) in self._stop_of and row.cells[0][:1].isalpha() for row in body)
        square = self._labelled or (width == size and not named_rows)
        if not square or size < len(order) or (size > len(order) and not self._stop_of):
            raise opening[0].line.error(
                f"the matrix has {size} rows and {width - named_rows} columns, for {len(order)} stops with the "
                "depot. Give a row and a column for each, or the whole file if this one is cut short."
            )
        self._size = size
        self._style = NumberStyle(sheet, ((row.line, cell) for row in body for cell in row.cells[self._labelled :]))

    def read(self) -> Instance:
        stops = len(self._order)
        labels = [row._replace(cells=row.cells[:1]) for row in self._rows()] if self._labelled else []
        down = self._match([row.cells[0] for row in labels], labels[0]) if labels else None
        across = self._match(self._header.cells[-self._size :], self._header) if self._header else None
        down, across = down or across or self._order, across or down or self._order
        if len(down) != self._size:
            raise next(self._rows()).line.error(f"the matrix is larger than the {stops} stops. Name its rows.")
        distances = np.zeros((stops, stops))
        for start, row in zip(down, self._rows(), strict=True):
            cells = row.cells[self._labelled :]
            if len(cells) > self._size:
                raise row.line.error(f"there are {len(cells)} distances for {self._size} stops. Remove the others.")
            for end, cell in zip(across, cells + [""] * (self._size - len(cells)), strict=True):
                if start != end and start >= 0 and end >= 0:
                    distances[start, end] = self._style.number(row.line, cell, "a distance")
        notes = self._instance.notes + self._style.notes
        return replace(self._instance, distances=distances, decimals=DEFAULT_DECIMALS, rounding="nearest", notes=notes)

    def _rows(self) -> Iterator[Row]:
        return (row for row in islice(self._sheet.rows(), self._first, None) if not row.is_total)

    def _match(self, labels: list[str], row: Row) -> list[int] | None:
        """The stop for each label, or -1 for a stop that is not ours. None where labels merely count."""
        keys, known = [_key(label) for label in labels], self._stop_of
        counting = any(keys == [str(number) for number in range(first, first + len(keys))] for first in (0, 1))
        missing = sorted(set(known) - set(keys))
        if counting and (missing or not known):
            return None
        if len(known) < len(self._order):
            raise row.line.error("the matrix has names, so each stop needs a name of its own. Name the stops.")
        if missing:
            name = (self._instance.names or ())[known[missing[0]]]
            raise row.line.error(f"the matrix has no stop {name[:40]!r}. {suggest(name, labels)}")
        if len(set(keys)) < len(keys) or len(keys) < self._size:
            raise row.line.error("a name is repeated or left out in the matrix. Give each stop once.")
        return [known.get(key, -1) for key in keys]
