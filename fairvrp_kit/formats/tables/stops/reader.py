"""From a table of stops whose columns are settled to a draft."""

from collections.abc import Collection, Iterable, Iterator, Sequence

from fairvrp_kit.errors import InputError
from fairvrp_kit.formats.tables.cells.column import Column
from fairvrp_kit.formats.tables.cells.labels import is_counting
from fairvrp_kit.formats.tables.cells.numbers import check_saved, is_numeric
from fairvrp_kit.formats.tables.cells.times import moment_in, read_hours, span_in, time_unit
from fairvrp_kit.formats.tables.draft import Draft, DraftRow, check_labels
from fairvrp_kit.formats.tables.marks import HARMLESS
from fairvrp_kit.formats.tables.needs import read_needs
from fairvrp_kit.formats.tables.sources.rows import Unsaved
from fairvrp_kit.formats.tables.stops.depot import depot_signs
from fairvrp_kit.formats.tables.stops.goods import collect_marked, read_goods
from fairvrp_kit.formats.tables.stops.pairs import pair_rows, rows_with_two_positions, split_off_pickup
from fairvrp_kit.formats.tables.stops.positions import read_position
from fairvrp_kit.formats.tables.stops.priorities import read_priorities
from fairvrp_kit.formats.tables.stops.table import StopTable
from fairvrp_kit.formats.tables.vocabulary import mentions
from fairvrp_kit.model.reading import Cells, Reading
from fairvrp_kit.model.times import MINUTES_IN
from fairvrp_kit.model.written import Time
from fairvrp_kit.notes import Guess, Note, Routine

_OF_FIGURES = ("figure", "grid", "degrees", "position")
_SPANS = ("service", "setup", "pickup service")
_ON_SHEETS_ELSEWHERE = ("x", "y", "lat", "lon", "position", "demand", "vehicle")


def read_stops(table: StopTable, of_fleet: Collection[str]) -> Draft:
    """`of_fleet` names the dimensions in which the fleet has capacities."""
    unit = _unit_of_spans(table)
    stops = [_labelled(table, row) for row in range(len(table.rows))]
    dimensions = read_goods(table, stops, of_fleet)
    read_priorities(table, stops)
    read_needs(stops, table.all("skills"), table.all("vehicle"))
    for mark in ("pickup", "both", "reload", "depot"):
        for row in table.marked(mark):
            stops[row].mark = mark
    for row, stop in enumerate(stops):
        stop.values |= read_position(table, row) | read_hours(table, row)
        for use in filter(table.all, ("release", "finish by")):
            stop.values[use.replace(" ", "_")] = moment_in(table, table[use], row)
        for use in filter(table.all, ("service", "setup")):
            _read_span(table, table[use], row, stop, use, unit)
    collect_marked(stops)
    pair_rows(table, stops)
    doubled = list(rows_with_two_positions(table))
    for row in doubled:
        stops.append(
            split_off_pickup(stops[row], read_position(table, row, "pickup ") | read_hours(table, row, "pickup "))
        )
        _read_span(table, table["pickup service"] or table["service"], row, stops[-1], "service", unit)
    check_labels(stops)

    signs = depot_signs(stops, next((column.header for column in table.marked("depot").values()), ""))
    reading = _reading(table, stops, doubled)
    draft = Draft(stops, signs, dimensions, reading, table.sheet.path.stem, table.sheet.title, time_unit=unit)
    draft.axes = tuple(read_position(table, 0))
    draft.distance_unit = "km" if "lat" in draft.axes else table.distance_unit
    draft.notes += [Routine("columns", f"Columns: {table.told()}."), *table.notes, *table.style.notes]
    draft.notes += _notes(table, stops, doubled)
    return draft


def _labelled(table: StopTable, row: int) -> DraftRow:
    line, code = table.rows[row].line, table.cell("id", row)
    name = table.cell("name", row) if table["name"] else code
    if isinstance(name, Unsaved):
        check_saved(line, name, "the name")
    return DraftRow(line, {"name": name, "id": code})


def _unit_of_spans(table: StopTable) -> str | None:
    """Once a cell has a unit, or the columns differ in theirs, all become minutes."""
    columns = [column for use in _SPANS for column in table.all(use)]
    units = {time_unit(column.header) for column in columns}
    are_bare = all(is_numeric(cell) for column in columns for cell in column.values)
    return next(iter(units), None) if are_bare and len(units) <= 1 else "min"


def _read_span(table: StopTable, column: Column | None, row: int, stop: DraftRow, name: str, unit: str | None) -> None:
    """An empty cell is a fault under `service`, unless the row is a depot's."""
    try:
        span = span_in(table, column, row)
        if column and span is None and name == "service" and not stop.values.get("pair"):
            raise stop.line.error("the service is ''. Give a number, written like 12 or 12.5.")
    except InputError as fault:
        stop.fault = stop.fault or fault
    else:
        if span is not None:
            stop.values[name] = Time(round(span / MINUTES_IN[unit or "min"], 12), span.text, "bare")


def _reading(table: StopTable, stops: Sequence[DraftRow], doubled: Sequence[int]) -> Reading:
    def cells(columns: Iterable[Column]) -> Cells:
        """A workbook or a DataFrame holds a date as its midnight."""
        rows = [*range(len(table.rows)), *doubled]
        return {column.header: tuple(column.cells[row].removesuffix(" 00:00:00") for row in rows) for column in columns}

    uses = {column: table.use_of(column) for column in table.columns}
    unused = [column for column, use in uses.items() if use in ("", "type")]
    ignored = [column for column in unused if column not in table.aside and not any(column.marks.values())]
    label = table["name"] or table["id"]
    shown = [each for each, use in uses.items() if use not in ("", "type", *_ON_SHEETS_ELSEWHERE) and each is not label]
    collected = tuple(f"{stop.pickups[0]:.15g}" if stop.pickups[0] else "" for stop in stops)
    # A few rows may not tell the decimal mark, so the figures have points.
    written = [
        map(table.style.respelt if use and table.field(use).kind in _OF_FIGURES else str, column.cells)
        for column, use in uses.items()
    ]
    return Reading(
        table=(tuple(column.header for column in uses), *zip(*written, strict=True)),
        uses=tuple(table.column_uses()),
        unused_cells=cells(unused),
        used_cells={**cells(shown), **({"to collect": collected} if table.marked("pickup") or doubled else {})},
        ignored=tuple(column.header for column in ignored),
        spare_columns=tuple(column.header for column in ignored if _is_spare(column)),
        columns=table.given,
        demands_unknown=not table["demand"] and not table.dimensions("pickup") and "demand" not in table.unwanted,
    )


def _is_spare(column: Column) -> bool:
    """Whether it could be the demand or the service."""
    is_label = mentions(column.header, f"{HARMLESS} id") or (column.cells[0] == "1" and is_counting(column.cells))
    return not is_label and (column.holds_amounts() or column.holds_pauses())


def _notes(table: StopTable, stops: Sequence[DraftRow], doubled: Sequence[int]) -> Iterator[Note]:
    if marked := {row: column for row, column in table.marked("pickup").items() if not stops[row].values.get("pair")}:
        column = marked[min(marked)]
        yield on_pickups(column.header, len(marked), table.without(column))
    if (amounts := table["pickup"]) and amounts.holds_flags() and table["demand"]:
        yield Guess("pickups", f"{amounts.header!r} is read as amounts. If a 1 only marks a pickup, head it is pickup.")
    if doubled:
        yield Guess("pairs", f"Rows with two positions: {len(doubled)}. Each is a pickup, and then its delivery.")
    if finish := table["finish by"]:
        yield Routine("finish_by", f"{finish.header!r} is the end of the service, so the service starts sooner.")
    garbled = any(not cell.isascii() for row in table.rows for cell in row.cells)
    if garbled and not table.sheet.encoding.startswith("utf"):
        yield Note("encoding", "The file is read as Windows-1252. If names look wrong, save it as CSV UTF-8.")


def on_pickups(header: str, count: int, without: str) -> Note:
    text = f"Stops that {header!r} marks as pickups: {count}. Their demand is collected, and rides to the end."
    return Guess("pickups", f"{text} To deliver it, give {without}.")
