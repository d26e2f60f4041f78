"""Which rows of a table of stops are depots."""

from collections.abc import Collection, Sequence

from fairvrp_kit.errors import listed
from fairvrp_kit.formats.tables.draft import Draft, DraftRow, Sign
from fairvrp_kit.formats.tables.headers import plain, words
from fairvrp_kit.formats.tables.sources.rows import YES
from fairvrp_kit.formats.tables.table import StopTable
from fairvrp_kit.notes import Note

_TYPES = {"depot", "warehouse", "hub", "base"}
# "Home Depot" is a shop, and "Depot Road" an address.
_NOT_OURS = {"home", "office", "road", "rd", "street", "st", "lane", "avenue", "ave", "way", "cafe", "bar"}
_OF_BASES = {*_TYPES, "home", "yard", "garage", "start"}


def depot_signs(table: StopTable, stops: Sequence[DraftRow]) -> list[Sign]:
    is_flag = "depot" in plain(table.heading("type"))
    types = [table.cell(row, "type") for row in table.rows]
    of_depots = {cell for cell in set(types) if (cell.casefold() in YES if is_flag else names_depot(cell))}
    by_any_cell = [
        row
        for row, stop in enumerate(stops)
        if not stop.has_goods
        and any(
            cell.casefold() == "depot" for index, cell in enumerate(table.rows[row].cells) if index not in table.aside
        )
    ]
    plain_signs, guesses = label_signs(stops)
    return [
        type_sign([cell in of_depots for cell in types], table.heading("type")),
        *plain_signs,
        Sign(by_any_cell if len(by_any_cell) == 1 else [], "judging by a cell that says so", is_guess=True),
        *guesses,
    ]


def names_depot(kind: str) -> bool:
    return plain(kind) in _TYPES


def type_sign(are_marked: Sequence[bool], header: str) -> Sign:
    # A column "Depot" with a 1 in every row tells which depot serves the stop.
    rows = [] if all(are_marked) else [row for row, is_marked in enumerate(are_marked) if is_marked]
    return Sign(rows, f"by its {header!r} cell")


def label_signs(stops: Sequence[DraftRow]) -> tuple[list[Sign], list[Sign]]:
    """The plain signs in names and ids, and the guesses."""
    plain_signs, guesses = [], []
    for column in ("name", "id"):
        labels = {row: stop.values.get(column) or "" for row, stop in enumerate(stops)}
        labels = {
            row: label
            for row, label in labels.items()
            if any(word in label.casefold() for word in ("pot", "pôt", "ware"))
        }
        named = [row for row, label in labels.items() if plain(label) == "depot" and len(label) < 8]
        alike = [row for row, label in labels.items() if _suggests(label) and not stops[row].has_goods]
        plain_signs.append(Sign(named, f"by its {column}"))
        guesses.append(Sign(alike, f"judging by its {column}", is_guess=True))
    return plain_signs, guesses


def _suggests(name: str) -> bool:
    parts = _stems(name)
    return ("depot" in parts and not parts & _NOT_OURS) or plain(name) in ("warehouse", "mainwarehouse")


def _stems(name: str) -> set[str]:
    return {word.rstrip("0123456789") for word in words(name)}


def find_depot(draft: Draft) -> Sign:
    """The one of vehicles that name none."""
    for sign in draft.signs:
        if len(sign.rows) > 1:
            lines = listed(str(draft.stops[row].line.number) for row in sign.rows)
            raise draft.stops[sign.rows[1]].line.error(
                f"there are several depots, since lines {lines} each look like one. Give fleet=FILE with a start "
                "for every vehicle, or name only the true one depot."
            )
        if sign.rows:
            return sign
    return Sign([0], "as the first row, since none is named depot")


def idle_depots(draft: Draft, used: Collection[int], of_absent: Collection[int]) -> list[int]:
    """The depots that no vehicle uses today, which must not pass for customers."""
    stops = draft.stops
    kinds = {word for row in {*used, *of_absent} for word in _stems(stops[row].values.get("name") or "")} & _OF_BASES
    empty = [row for row, stop in enumerate(stops) if not stop.has_goods and not stop.values.get("service")]
    guessed = {row for sign in draft.signs for row in sign.rows}
    if (kinds and len(empty) < len(stops)) or "home" in kinds:
        guessed |= {row for row in empty if kinds & _stems(stops[row].values.get("name") or "")}
    sure = {*of_absent, *(row for sign in draft.signs if not sign.is_guess for row in sign.rows)}
    idle = sorted(row for row in sure | guessed.intersection(empty) if row not in used and not stops[row].has_goods)
    if idle:
        names = listed(stops[row].label for row in idle)
        text = f"No vehicle starts or ends at {names}. As a depot or a driver's home, such a place is not visited."
        draft.notes.append(Note("idle_depots", f"{text} To have it visited, give it a demand."))
    return idle
