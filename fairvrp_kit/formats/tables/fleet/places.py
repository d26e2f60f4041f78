"""Where vehicles start and end: at stops that they name, or at positions of their own."""

from collections.abc import Iterator
from functools import cached_property

from fairvrp_kit.errors import InputError, suggest
from fairvrp_kit.formats.tables.draft import Draft, DraftRow
from fairvrp_kit.formats.tables.fleet.headers import ENDING, STARTING
from fairvrp_kit.formats.tables.fleet.table import FleetTable
from fairvrp_kit.formats.tables.headers import ADDRESS, main_words, plain
from fairvrp_kit.formats.tables.labels import label_key
from fairvrp_kit.formats.tables.numbers import NumberStyle
from fairvrp_kit.formats.tables.positions import read_angle, split_position
from fairvrp_kit.formats.tables.rows import NO, YES, SheetRow, is_blank
from fairvrp_kit.model.vehicle import OPEN_END
from fairvrp_kit.model.written import read_moment

_OPEN_ENDS = (OPEN_END, "open", "anywhere", "last stop", "last order")
_ROUND_TRIPS = (
    "returntodepot",
    "returntostart",
    "roundtrip",
    "return",
    "returns",
    "returntobase",
    "endsatdepot",
    "endatdepot",
    "returnstodepot",
)
_ONE_WAY = ("openroute", "oneway", "openend", "openended")
_SAME_PLACE = 1e-5  # degrees, about a metre


class Places:
    def __init__(self, table: FleetTable, draft: Draft) -> None:
        self._table = table
        self._draft = draft
        self._find_round_trips()
        self._find_by_cells()

    @cached_property
    def _labels(self) -> list[dict[str, list[int]]]:
        """For names, ids and addresses, the rows that have each."""
        stops, unused = self._draft.stops, self._draft.reading.unused_cells
        columns = [[stop.values.get(key) or "" for stop in stops] for key in ("name", "id")]
        if not any(map(any, columns)):  # as results call them
            columns = [[str(row or "depot") for row in range(len(stops))]]
        columns += [
            list(cells) for header, cells in unused.items() if {"address", "location"} & set(main_words(header))
        ]
        labels: list[dict[str, list[int]]] = [{} for _ in columns]
        for known, cells in zip(labels, columns, strict=True):
            for row, cell in enumerate(cells):
                known.setdefault(label_key(cell), []).append(row)
        return labels

    def _rows_called(self, label: str) -> list[int]:
        return next((known[label_key(label)] for known in self._labels if label_key(label) in known), [])

    def _find_round_trips(self) -> None:
        table = self._table
        for index, header in table.free():
            if (
                plain(header) in (*_ROUND_TRIPS, *_ONE_WAY)
                and {cell.casefold() for cell in table.values(index)} <= YES | NO
            ):
                table.places["round trip"] = index

    def _find_by_cells(self) -> None:
        """Under any header, the names of depots say where. Under one such as "Start address", nothing else will do."""
        table = self._table
        for index, header in list(table.unused()):
            parts = set(main_words(header))
            column = "end" if parts & ENDING else "start"
            if column in table.places or f"{column}_lat" in table.places or table.choices.leaves_out(column):
                continue
            cells = [cell for cell in table.values(index) if cell.casefold() not in _OPEN_ENDS]
            rows = [self._rows_called(cell) for cell in cells]
            are_depots = all(len(own) == 1 and not self._draft.stops[own[0]].has_goods for own in rows)
            is_named = parts & (STARTING | ENDING) and parts & {
                *ADDRESS,
                "depot",
                "place",
                "point",
                "name",
                "id",
                "home",
            }
            could_be_counts = all(map(str.isdecimal, cells))
            if is_named or (not could_be_counts and (are_depots or all(map(split_position, cells)))):
                table.places[column] = index

    def ends(self, row: SheetRow, style: NumberStyle, name: str) -> dict[str, str]:
        """The values `start` and `end` of a row. Each is a key of the draft's `places`, or empty."""
        table = self._table
        says_one_way = YES if plain(table.heading("round trip")) in _ONE_WAY else NO
        one_way = table.cell(row, "round trip").casefold() in says_one_way
        ends = {"start": self._place(row, "start", style, name)}
        if table.cell(row, "end").casefold() in _OPEN_ENDS:
            return ends | {"end": OPEN_END}
        return ends | {"end": self._place(row, "end", style, name) or (OPEN_END if one_way else "")}

    def _place(self, row: SheetRow, column: str, style: NumberStyle, name: str) -> str:
        table, label = self._table, self._table.cell(row, column)
        found = [] if is_blank(label) else self._rows_called(label)
        position = [table.cell(row, f"{column}_{axis}") for axis in ("lat", "lon")]
        if len(found) > 1:
            raise row.line.error(f"{len(found)} stops are called {label[:40]!r}. Name the one that is meant by its id.")
        if not found and (written := split_position(label)):
            label, position = "", written
        if not found and not all(map(is_blank, position)):
            lat, lon = (
                read_angle(axis, row.line, cell, style) for axis, cell in zip(("lat", "lon"), position, strict=True)
            )
            found = [self._at(row, lat, lon, label or f"{name or 'Vehicle'}'s {column}")]
            label = f"{lat}, {lon}"
        if not found and not is_blank(label):
            raise self._unknown(row, column, label)
        self._draft.places |= {label: found[0]} if found else {}
        return label if found else ""

    def _at(self, row: SheetRow, lat: float, lon: float, name: str) -> int:
        """The depot at this position, which is added to the stops if they have none there."""
        draft = self._draft
        if "lat" not in draft.stops[0].values:
            raise row.line.error("the vehicle has a latitude and longitude, but the stops have none. Name its start.")
        for known in sorted({*draft.places.values(), *self._could_be_depots()}):
            stop = draft.stops[known].values
            if abs(stop["lat"] - lat) < _SAME_PLACE and abs(stop["lon"] - lon) < _SAME_PLACE:
                return known
        draft.stops.append(DraftRow(row.line, {"name": name, "lat": lat, "lon": lon}))
        return len(draft.stops) - 1

    def _could_be_depots(self) -> Iterator[int]:
        stops = self._draft.stops
        yield from (row for sign in self._draft.signs for row in sign.rows)
        yield from (row for row, stop in enumerate(stops) if not stop.has_goods and not stop.values.get("service"))

    def _unknown(self, row: SheetRow, column: str, label: str) -> InputError:
        table = self._table
        names = [name for stop in self._draft.stops if (name := stop.values.get("name"))]
        cure = suggest(label, names) if names else "Give the stops a column name."
        if ADDRESS & set(main_words(table.heading(column))):
            cure += f" Addresses are not looked up: add columns {column} lat and {column} lon."
        if read_moment(label) is not None:
            cure += " For a shift, head the columns earliest and latest."
        without = f"To plan without the column, give {table.without(table.places[column])}."
        return row.line.error(
            f"a vehicle starts or ends at {label[:40]!r}, which is none of the stops. {cure} {without}"
        )
