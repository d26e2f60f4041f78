"""Finding the sheet and the header row of a table of stops."""

from collections.abc import Callable, Sequence
from itertools import islice

from fairvrp_kit.formats.tables.choices import Choices
from fairvrp_kit.formats.tables.fleets.headers import is_capacity, is_named_for_fleet
from fairvrp_kit.formats.tables.headers import (
    HEADERS,
    NEEDS,
    TIMES_OF_DAY,
    address_headers,
    closeness,
    places_of,
    plain,
)
from fairvrp_kit.formats.tables.sources.rows import OPENING_ROWS, Sheet, SheetRow


def find_stops(sheets: Sequence[Sheet], choices: Choices, has_legs: bool) -> tuple[Sheet, SheetRow] | None:
    """The first sheet with positions, else with any two of our columns, and its header. A fleet's sheet goes last."""
    found = [(sheet, *_best_header(sheet, choices)) for sheet in sheets]
    if sheets and sheets[0].delimiter:
        found.sort(key=lambda reading: -len(reading[2]))  # the right delimiter shows the most columns
    else:
        found.sort(key=lambda reading: _looks_like_fleet(*reading[:2]))
    enough: tuple[Callable[[SheetRow, set[str]], object], ...] = (
        lambda _, columns: not has_legs and _has_positions(columns),
        lambda _, columns: len(columns) >= 2,
        lambda header, columns: columns and (has_legs or address_headers(header)),
    )
    for is_enough in enough:
        for sheet, header, columns in found:
            if header and is_enough(header, columns):
                return sheet, header
    return None


def _looks_like_fleet(sheet: Sheet, header: SheetRow | None) -> bool:
    return is_named_for_fleet(sheet) or (header is not None and any(map(is_capacity, header.cells[:200])))


def lists_stops(sheet: Sheet) -> bool:
    return bool(_best_header(sheet, Choices.of(None))[1] - {"name", "id"})


def _has_positions(columns: set[str]) -> bool:
    return "position" in columns or {"x", "y"} <= columns or {"lat", "lon"} <= columns


def _best_header(sheet: Sheet, choices: Choices) -> tuple[SheetRow | None, set[str]]:
    """The first of the rows that name the most columns, and those columns."""
    headers = ((row, _named(row, choices)) for row in islice(sheet.rows(), OPENING_ROWS))
    return max(headers, key=lambda header: len(header[1]), default=(None, set()))


def _named(row: SheetRow, choices: Choices) -> set[str]:
    """Each cell counts for one column. "Depot" is left out, since it is far more often a name than a header."""
    ours = {key.casefold(): header for key, header in choices.chosen.items() if key.casefold() in HEADERS}
    chosen = {index: column for column, header in ours.items() for index in places_of(header, row)}
    # A fleet's sheet has times and skills too.
    order = sorted((key for key in HEADERS if key not in (*TIMES_OF_DAY, *NEEDS)), key=lambda column: column == "name")
    named = {
        chosen.get(index) or next((column for column in order if closeness(cell, column)), "")
        for index, cell in enumerate(row.cells[:200])
        if index in chosen or (any(map(str.isalpha, cell)) and "depot" not in plain(cell))
    }
    return named - {""}
