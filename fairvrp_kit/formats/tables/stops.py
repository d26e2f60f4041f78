"""From a table with a row per stop to a draft."""

import re
from collections.abc import Collection, Iterator, Sequence

from fairvrp_kit.errors import InputError, listed
from fairvrp_kit.formats.tables.cells.labels import is_counting
from fairvrp_kit.formats.tables.cells.numbers import NumberStyle, check_saved, is_numeric
from fairvrp_kit.formats.tables.cells.positions import Positions
from fairvrp_kit.formats.tables.cells.times import TimeCells, figures_among
from fairvrp_kit.formats.tables.depot import depot_signs
from fairvrp_kit.formats.tables.draft import Draft, DraftRow, check_labels
from fairvrp_kit.formats.tables.goods import Goods
from fairvrp_kit.formats.tables.headers import ADDRESS, address_headers, main_words, unit_in
from fairvrp_kit.formats.tables.limits import on_doubtful, refuse_limits
from fairvrp_kit.formats.tables.needs import skills_in
from fairvrp_kit.formats.tables.pickups import on_marked_rows, on_ones
from fairvrp_kit.formats.tables.sources.rows import SheetRow, Unsaved, is_blank
from fairvrp_kit.formats.tables.table import StopTable
from fairvrp_kit.formats.text import encoding_of
from fairvrp_kit.model.reading import Reading
from fairvrp_kit.model.times import MINUTES_IN, TIME_UNITS, minutes
from fairvrp_kit.model.written import Time
from fairvrp_kit.notes import Note, Routine

# Headers over numbers that are not amounts.
_NOT_AMOUNTS = {*ADDRESS, "phone", "tel", "telephone", "mobile", "fax", "id", "code", "house", "year", "floor"}
_OF_POSITIONS = ("x", "y", "lat", "lon", "position")
_GUARD = re.compile(r"^'(?=[-=+@])")  # which keeps a cell of unserved.csv from being a formula


def read_stops(table: StopTable, of_fleet: Collection[str], has_capacity: bool, has_legs: bool) -> Draft:
    """`of_fleet` names the dimensions in which the fleet has capacities."""
    positions = Positions(table)
    if not positions.axes and not has_legs:
        raise _no_positions(table)
    goods = Goods(table, of_fleet)
    used = {key: index for key, index in table.places.items() if key not in (*_OF_POSITIONS, "type")}
    used |= {key: table.places[key] for key in positions.columns}
    used |= {f"demand {name}": index for name, index in table.further.items()}
    used |= {f"pickup {name}".strip(): index for name, index in table.pickups.items()}
    used |= {"pickups": goods.marked.place} if goods.marked else {}
    unused = [
        index for index, cell in enumerate(table.header.cells) if cell and index not in {*used.values(), *table.aside}
    ]
    refuse_limits(table, unused, has_capacity)

    style = _style(table, positions, goods)
    stops = list(_labelled(table))
    check_labels(stops)
    goods.read_into(stops, style)
    table.priorities.read_into(stops)
    time_unit = _read_services(table, stops, style)
    times = TimeCells(table, style)
    for row, stop in zip(table.rows, stops, strict=True):
        stop.values |= times.hours(row, table.times) | _needs(table, row)
    for stop, point in zip(stops, positions.points(style).tolist(), strict=False):
        stop.values |= zip(positions.axes, point, strict=True)

    signs = depot_signs(table, stops)
    ignored = [index for index in unused if index != table.places.get("type") or not signs[0].rows]
    reading = Reading(
        table=_as_written(table, used, style),
        unused_cells=_without_midnights(_cells(table, {*unused, *table.aside})),
        used_cells=_shown(table, used) | _collected(goods, stops),
        ignored=tuple(table.header.cells[index] for index in ignored),
        spare_columns=tuple(table.header.cells[index] for index in unused if _holds_amounts(table, index)),
        columns=table.choices.given,
        demands_unknown="demand" not in used and not table.choices.leaves_out("demand"),
        priority_fault=table.priorities.fault,
    )
    notes = [_on_columns(table, used), *on_doubtful(table, ignored), *table.notes, *style.notes, *_on_encoding(table)]
    if goods.marked:
        header = table.header.cells[goods.marked.place]
        notes.append(on_marked_rows(header, sum(goods.marked.rows), table.setting({header: "none"})))
    else:
        notes += on_ones(table)
    notes += table.priorities.notes()
    draft = Draft(stops, signs, goods.dimensions, reading, table.sheet.path.stem, table.sheet.title, notes=notes)
    draft.axes, draft.distance_unit = positions.axes, positions.unit
    draft.skills_header = table.heading("skills")
    draft.time_unit = time_unit
    return draft


def _no_positions(table: StopTable) -> InputError:
    headers = [cell for cell in table.header.cells if cell]
    if addresses := address_headers(table.header):
        return table.header.line.error(
            f"there are addresses ({listed(map(repr, addresses))}) but no positions, and addresses are not looked up. "
            "Add columns lat and lon from a geocoder, or give matrix=FILE."
        )
    return table.header.line.error(
        f"there are no positions among {listed(map(repr, headers))}. Add columns x and y, or lat and lon; "
        "name yours, as in 'columns={lat: North, lon: East}'; or give matrix=FILE."
    )


def _style(table: StopTable, positions: Positions, goods: Goods) -> NumberStyle:
    amounts = [*goods.cells(), *table.cells("service"), *figures_among(table, table.times)]
    if positions.geographic:
        return NumberStyle(table.sheet, amounts, degrees=positions.cells())
    return NumberStyle(table.sheet, positions.cells() + amounts)


def _labelled(table: StopTable) -> Iterator[DraftRow]:
    for row in table.rows:
        code = table.cell(row, "id")
        name = table.cell(row, "name") if "name" in table.places else code
        if isinstance(name, Unsaved):
            check_saved(row.line, name, "the name")
        yield DraftRow(row.line, {"name": name, "id": code})


def _read_services(table: StopTable, stops: Sequence[DraftRow], style: NumberStyle) -> str | None:
    """Gives their unit. Once a cell has a unit or is a clock time, all become minutes."""
    cells = table.cells("service")
    unit = unit_in(table.heading("service"), TIME_UNITS)
    spans = {cell: None if is_numeric(cell) else minutes(cell) for cell in {cell for _, cell in cells}}
    clocked = any(span is not None for span in spans.values())
    per_bare = float(MINUTES_IN[unit or "min"]) if clocked else 1
    for stop, (line, cell) in zip(stops, cells, strict=False):
        try:
            span = spans[cell]
            service = style.number(line, cell, "the service") * per_bare if span is None else float(span)
            stop.values["service"] = Time(service, cell, "bare")
        except InputError as fault:
            stop.fault = stop.fault or fault
    return "min" if clocked else unit


def _needs(table: StopTable, row: SheetRow) -> dict[str, object]:
    skills = {skill for index in table.skills for skill in skills_in(row.cell(index))}
    tie = table.cell(row, "vehicle")
    return {"skills": skills, "vehicle": None if is_blank(tie) else tie}


def _cells(table: StopTable, indices: Collection[int]) -> dict[str, tuple[str, ...]]:
    columns = ((table.header.cells[index], table.column(index)) for index in sorted(indices))
    return {header: tuple(str(_GUARD.sub("", cell)) for cell in cells) for header, cells in columns}


def _as_written(table: StopTable, used: dict[str, int], style: NumberStyle) -> tuple[tuple[str, ...], ...]:
    """A few rows may not tell the decimal mark, so the amounts and positions have points."""
    of_amounts = {*_OF_POSITIONS, "demand", "pickup", "service"}
    figures = {index for key, index in used.items() if key.split()[0] in of_amounts}
    columns = (
        map(style.respelt if index in figures else str, table.column(index)) for index in range(len(table.header.cells))
    )
    return tuple(table.header.cells), *zip(*columns, strict=True)


def _without_midnights(columns: dict[str, tuple[str, ...]]) -> dict[str, tuple[str, ...]]:
    """A workbook or a DataFrame holds a date as its midnight."""
    return {header: tuple(cell.removesuffix(" 00:00:00") for cell in cells) for header, cells in columns.items()}


def _shown(table: StopTable, used: dict[str, int]) -> dict[str, tuple[str, ...]]:
    """What a driver's sheet does not have in a place of its own."""
    elsewhere = {used.get(key) for key in (*_OF_POSITIONS, "demand", "vehicle")} | {used.get("name", used.get("id"))}
    return _cells(table, [index for index in set(used.values()) if index not in elsewhere])


def _collected(goods: Goods, stops: Sequence[DraftRow]) -> dict[str, tuple[str, ...]]:
    if not goods.marked:
        return {}
    return {"to collect": tuple(f"{stop.values['pickup']:.15g}" if stop.values["pickup"] else "" for stop in stops)}


def _holds_amounts(table: StopTable, index: int) -> bool:
    column = table.column(index)
    if (column[0] == "1" and is_counting(column)) or index in map(table.places.get, _OF_POSITIONS):
        return False
    if _NOT_AMOUNTS & set(main_words(table.header.cells[index])):
        return False
    cells = [cell for cell in column if not is_blank(cell)]
    return 2 * sum(
        isinstance(cell, Unsaved) or is_numeric(cell.split()[0]) or bool(minutes(cell)) for cell in cells
    ) > len(cells)


def _on_columns(table: StopTable, used: dict[str, int]) -> Note:
    keys = {index: key for key, index in sorted(used.items(), key=lambda use: use[0] == "name")}
    headers = table.header.cells
    uses = (
        key if headers[index].casefold() == key else f"{key} from {headers[index]!r}"
        for index, key in sorted(keys.items())
    )
    return Routine("columns", f"Columns: {', '.join(uses)}.")


def _on_encoding(table: StopTable) -> Iterator[Note]:
    garbled = any(not cell.isascii() for row in table.rows for cell in row.cells)
    if table.sheet.delimiter and garbled and not encoding_of(table.sheet.path).startswith("utf"):
        yield Note("encoding", "The file is read as Windows-1252. If names look wrong, save it as CSV UTF-8.")
