"""Where vehicles start and end: at stops that they name, or at positions of their own."""

from collections.abc import Iterator
from functools import cached_property

from fairvrp_kit.errors import InputError, suggest
from fairvrp_kit.formats.tables.cells.labels import label_key
from fairvrp_kit.formats.tables.cells.numbers import NumberStyle
from fairvrp_kit.formats.tables.cells.positions import read_angle, split_position
from fairvrp_kit.formats.tables.draft import Draft, DraftRow
from fairvrp_kit.formats.tables.fleets.headers import ENDING, STARTING
from fairvrp_kit.formats.tables.fleets.table import FleetTable
from fairvrp_kit.formats.tables.headers import ADDRESS, main_words, plain
from fairvrp_kit.formats.tables.sources.rows import NO, YES, SheetRow, is_blank
from fairvrp_kit.formats.text import Line
from fairvrp_kit.model.vehicle import OPEN_END
from fairvrp_kit.model.written import read_moment

OPEN_ENDS = (OPEN_END, "open", "anywhere", "last stop", "last order")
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


class Depots:
    """Fills the draft's `places`."""

    def __init__(self, draft: Draft) -> None:
        self._draft = draft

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

    def rows_called(self, label: str) -> list[int]:
        return next((known[label_key(label)] for known in self._labels if label_key(label) in known), [])

    def add_named(self, line: Line, label: str) -> bool:
        """Tells whether a stop is called so."""
        found = self.rows_called(label)
        if len(found) > 1:
            raise line.error(f"{len(found)} stops are called {label[:40]!r}. Name the one that is meant by its id.")
        if found:
            self._draft.places[label] = found[0]
        return bool(found)

    def add_at(self, line: Line, lat: float, lon: float, name: str) -> str:
        """Gives its key. It is added to the stops if they have no depot there."""
        draft, label = self._draft, f"{lat}, {lon}"
        if "lat" not in draft.stops[0].values:
            raise line.error("the vehicle has a latitude and longitude, but the stops have none. Name its start.")
        for known in sorted({*draft.places.values(), *self._could_be_depots()}):
            stop = draft.stops[known].values
            if abs(stop["lat"] - lat) < _SAME_PLACE and abs(stop["lon"] - lon) < _SAME_PLACE:
                draft.places[label] = known
                return label
        draft.places[label] = len(draft.stops)
        draft.stops.append(DraftRow(line, {"name": name, "lat": lat, "lon": lon}))
        return label

    def _could_be_depots(self) -> Iterator[int]:
        stops = self._draft.stops
        yield from (row for sign in self._draft.signs for row in sign.rows)
        yield from (row for row, stop in enumerate(stops) if not stop.has_goods and not stop.values.get("service"))

    def unknown(self, label: str) -> str:
        names = [name for stop in self._draft.stops if (name := stop.values.get("name"))]
        cure = suggest(label, names) if names else "Give the stops a column name."
        return f"a vehicle starts or ends at {label[:40]!r}, which is none of the stops. {cure}"


class Places:
    """Reads them from a fleet's table."""

    def __init__(self, table: FleetTable, draft: Draft) -> None:
        self._table = table
        self._draft = draft
        self._depots = Depots(draft)
        self._find_round_trips()
        self._find_by_cells()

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
            cells = [cell for cell in table.values(index) if cell.casefold() not in OPEN_ENDS]
            rows = [self._depots.rows_called(cell) for cell in cells]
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
        if table.cell(row, "end").casefold() in OPEN_ENDS:
            return ends | {"end": OPEN_END}
        return ends | {"end": self._place(row, "end", style, name) or (OPEN_END if one_way else "")}

    def _place(self, row: SheetRow, column: str, style: NumberStyle, name: str) -> str:
        table, label = self._table, self._table.cell(row, column)
        if not is_blank(label) and self._depots.add_named(row.line, label):
            return label
        position = [table.cell(row, f"{column}_{axis}") for axis in ("lat", "lon")]
        if written := split_position(label):
            label, position = "", written
        if not all(map(is_blank, position)):
            lat = read_angle("lat", row.line, position[0], style)
            lon = read_angle("lon", row.line, position[1], style)
            return self._depots.add_at(row.line, lat, lon, label or f"{name or 'Vehicle'}'s {column}")
        if not is_blank(label):
            raise self._unknown(row, column, label)
        return ""

    def _unknown(self, row: SheetRow, column: str, label: str) -> InputError:
        table, text = self._table, self._depots.unknown(label)
        if ADDRESS & set(main_words(table.heading(column))):
            text += f" Addresses are not looked up: add columns {column} lat and {column} lon."
        if read_moment(label) is not None:
            text += " For a shift, head the columns earliest and latest."
        return row.line.error(f"{text} To plan without the column, give {table.without(table.places[column])}.")
