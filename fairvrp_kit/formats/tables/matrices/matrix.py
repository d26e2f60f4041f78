"""Giving an instance a table of road distances, or of driving times."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

import numpy as np

from fairvrp_kit.arrays import Floats
from fairvrp_kit.errors import InputError
from fairvrp_kit.formats.earth import great_circles
from fairvrp_kit.formats.tables.cells.times import time_unit
from fairvrp_kit.formats.tables.matrices.driving_times import in_minutes
from fairvrp_kit.formats.tables.matrices.grid import Grid
from fairvrp_kit.formats.tables.matrices.leg_list import find_pairs, read_pairs
from fairvrp_kit.formats.tables.matrices.legs import Legs, is_leg
from fairvrp_kit.formats.tables.sources.rows import OPENING_ROWS, Sheet
from fairvrp_kit.formats.tables.stops.table import StopTable
from fairvrp_kit.formats.tables.vocabulary import mentions, terms, unit_in
from fairvrp_kit.model.instance import Instance
from fairvrp_kit.model.legs import without_sentinels
from fairvrp_kit.model.times import DISTANCE_UNITS
from fairvrp_kit.model.units import default_decimals, typical
from fairvrp_kit.notes import Note, Routine

LEAST_SENTINEL = 999
_OF_DISTANCE = "distance length"
_OF_TIME = "time duration driving seconds minutes hours"


def with_matrix(instance: Instance, sheets: Sequence[Sheet]) -> Instance:
    sheet, legs = _read_legs(instance, sheets, _OF_DISTANCE, _OF_TIME)
    distances, on_sentinels = without_sentinels(legs.distances, LEAST_SENTINEL)
    unit = legs.unit or unit_in(legs.caption, DISTANCE_UNITS) or unit_in(sheet.name, DISTANCE_UNITS)
    told = f", in {unit}" if unit else ""
    if not unit and _looks_like_metres(instance, distances):
        unit, told = "m", ", in metres to judge by the positions"
    notes = (
        Routine("matrix", f"Distances: {sheet.title}{told}, {legs.how}."),
        *legs.notes,
        *on_sentinels,
        *_on_zeros(instance, distances),
    )
    decimals = default_decimals(distances)
    instance = replace(instance, distances=distances, decimals=decimals, rounding="nearest", distance_unit=unit)
    return replace(instance, by_straight_lines=False).noting(*notes, about="distances")


def with_durations(instance: Instance, sheets: Sequence[Sheet]) -> Instance:
    sheet, legs = _read_legs(instance, sheets, _OF_TIME, _OF_DISTANCE)
    times, on_sentinels = without_sentinels(legs.distances, LEAST_SENTINEL)
    caption = legs.caption if mentions(legs.caption, f"{_OF_TIME} {_OF_DISTANCE}") else sheet.name
    wrong = [term.text for term in terms(caption) if "distance" in term.meanings and term.text != "m"]
    if wrong and not legs.unit and not mentions(caption, _OF_TIME):
        raise InputError(
            f"{sheet.title} has no driving times: its figures are headed {wrong[0]}. "
            "Give it as matrix, with a speed, or head them minutes."
        )
    unit = legs.unit or time_unit(legs.caption) or time_unit(sheet.name)
    times, unit, on_unit = in_minutes(instance, times, unit, from_cells=bool(legs.unit))
    note = Routine("durations", f"Driving times: {sheet.title}, in {unit}, {legs.how}.")
    instance = replace(instance.in_minutes(), durations=times)
    return instance.noting(note, *legs.notes, *on_sentinels, *on_unit, about="durations")


def with_times_for_distances(instance: Instance) -> Instance:
    """For stops that have driving times, and neither positions nor distances."""
    assert instance.durations is not None
    note = Routine("matrix", "Distances: there are none, so the driving minutes stand in for them.")
    instance = replace(instance, distances=instance.durations, decimals=default_decimals(instance.durations))
    return instance.noting(note, about="distances")


def _read_legs(instance: Instance, sheets: Sequence[Sheet], ours: str, others: str) -> tuple[Sheet, Legs]:
    """From the likeliest sheet that holds a table named by our words. If none does, the likeliest's fault is told."""
    faults = []
    are_times = ours == _OF_TIME
    for sheet in _by_promise(sheets, ours, others):
        columns = find_pairs(instance, sheet, ours)
        try:
            legs = read_pairs(instance, sheet, columns, are_times) if columns else Grid(instance, sheet).read(are_times)
            _check_complete(instance, sheet, legs.distances)
        except InputError as fault:
            faults.append(fault)
            # To go on after a fault in the distances themselves could end at a sheet of minutes.
            if sheet.name and (columns or _is_figures(sheet)):
                raise
        else:
            return sheet, legs
    raise faults[0] if faults else InputError("The matrix has no visible sheet. Unhide the one with the distances.")


def _by_promise(sheets: Sequence[Sheet], ours: str, others: str) -> list[Sheet]:
    if sheets and sheets[0].delimiter:
        # The right delimiter shows the most numbers. A space must show far more, since it also parts thousands.
        return [max(sheets, key=lambda sheet: sum(_figures(sheet)) / (3 if sheet.delimiter == " " else 1))]

    def promise(sheet: Sheet) -> tuple[bool, ...]:
        lists_stops = bool(StopTable.header_in(sheet, {})[1] & {"lat", "x", "position", "demand", "type"})
        is_other, is_ours, is_matrix = (mentions(sheet.name, meaning) for meaning in (others, ours, "matrix"))
        return lists_stops, is_other, not is_ours, not is_matrix, not _is_figures(sheet)

    return sorted(sheets, key=promise)


def _is_figures(sheet: Sheet) -> bool:
    figures = _figures(sheet)
    return sum(figures) > 0.7 * len(figures)


def _figures(sheet: Sheet) -> list[bool]:
    """For each cell in the sheet's top left, below any header, whether it could be a distance."""
    rows = list(islice(sheet.rows(), OPENING_ROWS))
    return [is_leg(cell) for row in rows[len(rows) > 2 :] for cell in row.cells[:OPENING_ROWS] if cell]


def _check_complete(instance: Instance, sheet: Sheet, distances: Floats) -> None:
    np.fill_diagonal(distances, 0)
    missing = np.argwhere(np.isnan(distances))
    if len(missing):
        start, end = map(instance.label_of, missing[0].tolist())
        more = f", nor for {len(missing) - 1} more legs" if len(missing) > 1 else ""
        raise InputError(
            f"There is no distance from {start} to {end} in {sheet.title}{more}. "
            "Give a number, or null for a leg that cannot be driven."
        )


def _looks_like_metres(instance: Instance, distances: Floats) -> bool:
    """A road is one to three times as long as the straight line."""
    if not instance.geographic or instance.coordinates is None:
        return False
    straight = typical(great_circles(instance.coordinates[:100]))
    return 900 * straight < typical(distances[:100, :100]) < 3000 * straight


def _on_zeros(instance: Instance, distances: Floats) -> Iterator[Note]:
    """Two stops at one address are as far from all others. A 0 between any other two is a gap in the table."""
    leg = typical(distances)
    for start, end in np.argwhere((distances == 0) & ~np.eye(len(distances), dtype=bool))[: 1000 if leg else 0]:
        both = np.isfinite(distances[start]) & np.isfinite(distances[end])
        if np.abs(distances[start, both] - distances[end, both]).max() > leg / 4:
            yield Note(
                "zero_distances",
                f"The distance from {instance.label_of(start)} to {instance.label_of(end)} is 0, though they seem "
                "to lie apart. If that leg cannot be driven, write null.",
            )
            return
