"""Which row of a table of stops is the depot."""

from fairvrp_kit.formats.tables.headers import plain, words
from fairvrp_kit.formats.tables.table import Table
from fairvrp_kit.problem.arrays import Floats
from fairvrp_kit.problem.errors import listed

_YES = ("1", "x", "y", "yes", "true")
_TYPES = {"depot", "warehouse", "hub", "base"}
# "Home Depot" is a shop, and "Depot Road" an address.
_NOT_OURS = {"home", "office", "road", "rd", "street", "st", "lane", "avenue", "ave", "way", "cafe", "bar"}


def find_depot(table: Table, demands: Floats) -> tuple[int, str]:
    """Its position among the rows, and the sign by which it was found. Plain signs go before guesses."""
    types, ids, names = ([cell for _, cell in table.cells(column)] for column in ("type", "id", "name"))
    is_flag = "depot" in plain(table.heading("type"))
    marked = [cell.casefold() in _YES if is_flag else plain(cell) in _TYPES for cell in types]
    by_any_cell = [
        not demand
        and any(cell.casefold() == "depot" for index, cell in enumerate(row.cells) if index not in table.aside)
        for row, demand in zip(table.rows, demands, strict=True)
    ]
    signs = {
        # A column "Depot" with a 1 in every row tells which depot serves the stop.
        f"by its {table.heading('type')!r} cell": [] if all(marked) else marked,
        "by its name": [plain(name) == "depot" and len(name) < 8 for name in names],
        "by its id": [plain(cell) == "depot" for cell in ids],
        "judging by a cell that says so": by_any_cell if sum(by_any_cell) == 1 else [],
        "judging by its name": [_suggests(name) and not demands[row] for row, name in enumerate(names)],
        "judging by its id": [_suggests(cell) and not demands[row] for row, cell in enumerate(ids)],
    }
    for reason, marks in signs.items():
        found = [row for row, mark in enumerate(marks) if mark]
        if len(found) > 1:
            lines = listed(str(table.rows[row].line.number) for row in found)
            raise table.rows[found[1]].line.error(
                f"there are several depots, since lines {lines} each look like one. Give fleet=FILE with a start "
                "for every vehicle, or name only the true one depot."
            )
        if found:
            return found[0], reason
    return 0, "as the first row, since none is named depot"


def _suggests(name: str) -> bool:
    parts = {word.rstrip("0123456789") for word in words(name)}
    return ("depot" in parts and not parts & _NOT_OURS) or plain(name) in ("warehouse", "mainwarehouse")
