"""From a table with a row per stop to an instance."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, pairwise

import numpy as np

from fairvrp_kit.formats.tables.amounts import (
    check_filled,
    is_blank,
    read_demands,
    read_services,
    skills_in,
    without_unit,
)
from fairvrp_kit.formats.tables.depot import find_depot
from fairvrp_kit.formats.tables.fleet_table import FleetTable
from fairvrp_kit.formats.tables.headers import ADDRESS, NEEDS, TIMES_OF_DAY, address_headers, dimension_of, main_words
from fairvrp_kit.formats.tables.labels import is_counting
from fairvrp_kit.formats.tables.limits import refuse_limits
from fairvrp_kit.formats.tables.moments import TimeCells, read_windows
from fairvrp_kit.formats.tables.numbers import NumberStyle, check_saved, is_numeric
from fairvrp_kit.formats.tables.pickups import marked_rows, on_marked_rows, pickup_columns
from fairvrp_kit.formats.tables.positions import Positions, doubts_on_degrees, doubts_on_plane, great_circles
from fairvrp_kit.formats.tables.rows import Row, Unsaved
from fairvrp_kit.formats.tables.table import Table
from fairvrp_kit.formats.text import encoding_of
from fairvrp_kit.problem.arrays import Floats
from fairvrp_kit.problem.errors import InputError, listed
from fairvrp_kit.problem.model.instance import Instance, exceeds, straight_lines
from fairvrp_kit.problem.model.times import minutes
from fairvrp_kit.problem.notes import Note
from fairvrp_kit.problem.scaling.units import default_decimals

# Headers over numbers that are not amounts.
_NOT_AMOUNTS = {*ADDRESS, "phone", "tel", "telephone", "mobile", "fax", "id", "code", "house", "year", "floor"}
_BY_FLEET = "as the fleet says"


def read_stops(table: Table, capacity: float | None, has_matrix: bool, fleet: FleetTable | None = None) -> Instance:
    """The fleet only says which rows are depots here. One of them becomes stop 0."""
    positions = Positions(table)
    if not positions.axes and not has_matrix:
        raise _no_positions(table)
    used = ["name", "id", *positions.columns, "demand", "service", *TIMES_OF_DAY, *NEEDS]
    used = [key for key in used if key in table.places]
    marked = marked_rows(table)
    loads = {*table.further.values(), *table.pickups.values(), *(marked[:1] if marked else ())}
    taken = {table.places[key] for key in used} | table.aside | loads
    unused = [index for index, cell in enumerate(table.header.cells) if cell and index not in taken]
    refuse_limits(table, unused, has_capacity=capacity is not None)

    demand_cells, load_unit = without_unit(table, table.places.get("demand"))
    further = {dimension: without_unit(table, index)[0] for dimension, index in table.further.items()}
    further |= {
        name: []
        for name in table.pickups
        if fleet
        and name in fleet.capacities
        and name not in further
        and name not in ("", dimension_of(table.heading("demand")))
        and demand_cells
    }
    dimensions = [dimension_of(table.heading("demand")), *further]
    collected = {
        dimension: without_unit(table, index)[0] for dimension, index in pickup_columns(table, dimensions, load_unit)
    }
    amounts = list(
        chain(
            demand_cells, *collected.values(), *further.values(), *map(table.cells, ("service", "earliest", "latest"))
        )
    )
    places = positions.cells()
    style = NumberStyle(table.sheet, *((amounts, places) if positions.geographic else (places + amounts, ())))
    demands = read_demands(demand_cells, style) if demand_cells else np.zeros(len(table.rows))
    named = (
        fleet.named_depots([table.column(table.places[key]) for key in used if key in ("name", "id")]) if fleet else []
    )
    depot, reason = (
        find_depot(table, demands) if not fleet or fleet.uses_the_depot or not named else (named[0], _BY_FLEET)
    )
    _check_labels(table)
    delivered = np.zeros((len(table.rows), len(dimensions)))
    pickups = np.zeros_like(delivered)
    for dimension, cells in enumerate((demand_cells, *further.values())):
        delivered[:, dimension] = read_demands(cells, style) if cells else 0
        pickups[:, dimension] = read_demands(collected[dimension], style) if dimension in collected else 0
    if marked:
        moved = np.array(marked[1]) & ~pickups.any(axis=1)
        pickups[moved], delivered[moved] = delivered[moved], 0
    check_filled(demand_cells, {depot, *named, *np.flatnonzero(pickups.any(axis=1)).tolist()})
    _check_demands(table.rows, demands, depot, capacity)
    services, time_unit = read_services(table, style, {depot, *named})
    times = TimeCells(style)
    hours = read_windows(table, times)

    order = [depot, *range(depot), *range(depot + 1, len(table.rows))]
    points = positions.points(style)[order] if positions.axes else None
    measure = great_circles if positions.geographic else straight_lines
    distances = np.zeros((len(order),) * 2) if has_matrix or points is None else measure(points)

    def labels(index: int) -> tuple[str, ...]:
        return tuple(str(table.rows[row].cell(index)) for row in order)

    names, ids, skills, ties = (labels(table.places[key]) if key in used else None for key in ("name", "id", *NEEDS))
    shown = {table.places[key] for key in used if key in ("id", "service", *TIMES_OF_DAY, "skills")}
    shown -= {table.places.get("name", table.places.get("id"))}
    instance = Instance(
        name=table.sheet.path.stem,
        distances=distances,
        demands=delivered[order, 0],
        capacity=capacity,
        decimals=default_decimals(distances),
        coordinates=points,
        geographic=positions.geographic,
        names=names or ids,
        services=services[order],
        depot_position=depot,
        distance_unit=positions.unit,
        time_unit=time_unit,
        load_unit=load_unit,
        ids=ids,
        details={table.header.cells[index]: labels(index) for index in sorted({*unused, *table.aside})},
        cells={table.header.cells[index]: labels(index) for index in sorted({*shown, *loads})},
        spare_columns=tuple(table.header.cells[index] for index in unused if _holds_amounts(table, index)),
        columns=table.choices.given,
        demands_unknown=not demand_cells and not collected and not table.choices.leaves_out("demand"),
        windows=None
        if hours is None
        else np.array([(hours[row][0][0], hours[row][-1][1]) for row in order], dtype=float),
        gaps=None
        if hours is None
        else tuple(tuple((one[1], other[0]) for one, other in pairwise(hours[row])) for row in order),
        pickups=pickups[order] if pickups.any() else None,
        clock_times=times.on_clock,
        demand_name=dimension_of(table.heading("demand")),
        further_demands={name: delivered[order, dimension] for dimension, name in enumerate(further, start=1)},
        skills=tuple(map(skills_in, skills)) if skills else None,
        ties=ties and tuple("" if is_blank(tie) else tie for tie in ties),
    )
    instance = instance.in_minutes() if times.in_minutes else instance
    where = f"{instance.label_of(0)} on line" if instance.names and instance.names[0] else "line"
    notes = (
        Note("stops", f"Stops: {table.sheet.title}. The depot is {where} {table.rows[depot].line.number}, {reason}."),
        *_on_columns(table, used, [index for index in unused if index != table.places.get("type") or not depot]),
        *_on_positions(instance, has_matrix),
        *([on_marked_rows(table, *marked)] if marked else []),
        *table.notes,
        *style.notes,
        *_on_encoding(table),
    )
    return replace(instance, notes=notes)


def _no_positions(table: Table) -> InputError:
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


def _check_labels(table: Table) -> None:
    """A name may come twice where the ids differ."""
    seen: dict[tuple[str, ...], Row] = {}
    for row in table.rows:
        label = tuple(row.cell(table.places[key]) for key in ("name", "id") if key in table.places)
        if label and isinstance(label[0], Unsaved):
            check_saved(row.line, label[0], "the name")
        if any(label) and label in seen:
            raise row.line.error(
                f"{label[0][:40]!r} is already on line {seen[label].line.number}. "
                "Rename one of them, or give them different values in a column id."
            )
        seen[label] = row


def _check_demands(rows: list[Row], demands: Floats, depot: int, capacity: float | None) -> None:
    if demands[depot]:
        raise rows[depot].line.error("this row is the depot, but has a demand. Clear it, or name another row depot.")
    if exceeds(demands.max(), capacity):
        raise rows[demands.argmax()].line.error(
            f"the demand {demands.max():.15g} is above the capacity {capacity:.15g}. Raise it, or split the stop."
        )


def _holds_amounts(table: Table, index: int) -> bool:
    cells = [cell for cell in table.column(index) if not is_blank(cell)]
    figures = sum(isinstance(cell, Unsaved) or is_numeric(cell.split()[0]) or bool(minutes(cell)) for cell in cells)
    if table.column(index)[0] == "1" and is_counting(table.column(index)):  # row numbers
        return False
    is_position = any(table.places.get(axis) == index for axis in ("x", "y", "lat", "lon", "position"))
    return (
        2 * figures > len(cells) and not is_position and not _NOT_AMOUNTS & set(main_words(table.header.cells[index]))
    )


def _on_columns(table: Table, used: list[str], unused: list[int]) -> Iterator[Note]:
    headers = {table.places[key]: key for key in reversed(used)}
    uses = (
        key if table.heading(key).casefold() == key else f"{key} from {table.heading(key)!r}"
        for _, key in sorted(headers.items())
    )
    further = (f"demand {name} from {table.header.cells[index]!r}" for name, index in table.further.items())
    pickups = (f"pickup from {table.header.cells[index]!r}" for index in table.pickups.values())
    yield Note("columns", f"Columns: {', '.join((*uses, *further, *pickups))}.")
    ignored = [" ".join(table.header.cells[index].split()) for index in unused]
    if ignored:
        yield Note("ignored_columns", f"These columns are ignored: {', '.join(ignored).removesuffix('.')}.")
    if ties := [repr(table.heading(key)) for key in NEEDS if key in used]:
        yield Note("no_fleet", f"Without a fleet, any vehicle may serve any stop, whatever is under {listed(ties)}.")


def _on_positions(instance: Instance, has_matrix: bool) -> Iterator[Note]:
    if instance.coordinates is None:
        return
    if not has_matrix:
        unit = f"in {instance.distance_unit}" if instance.distance_unit else "in the unit of x and y"
        yield Note("straight_lines", f"Distances: straight lines {unit}, not roads.")
    if instance.geographic:
        yield from doubts_on_degrees(instance.coordinates, instance.label_of)
    elif not has_matrix:
        yield from doubts_on_plane(instance.coordinates)


def _on_encoding(table: Table) -> Iterator[Note]:
    garbled = any(not cell.isascii() for row in table.rows for cell in row.cells)
    if table.sheet.delimiter and garbled and encoding_of(table.sheet.path) == "cp1252":
        yield Note("encoding", "The file is read as Windows-1252. If names look wrong, save it as CSV UTF-8.")
