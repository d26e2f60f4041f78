"""Cells that say what their row is: a depot, a pickup, a place to reload, or one to skip."""

from collections.abc import Collection

from fairvrp_kit.formats.tables.cells.column import Column
from fairvrp_kit.formats.tables.cells.words import TICKS, flag_of
from fairvrp_kit.formats.tables.vocabulary import mentions, says

HARMLESS = "note contact money record address"  # the meanings of headers over what changes no plan
# In a cell. An ordinary row has the mark "".
_MARKS = {
    "done|off": "skip",
    "absent": "absent",  # which is for vehicles, since a stop's "Repair" is a job
    "pickup|returns delivery|unload": "both",
    "pickup|returns|load": "pickup",
    "depot|base": "depot",
    "reload": "reload",
    "delivery|unload|service|stop|order|pending|available": "",
}
# In a header over flags: the mark of a yes, and that of a no.
_FLAGS = {
    "done|off": ("skip", ""),
    "absent": ("absent", ""),
    "not available": ("skip", ""),
    "available": ("", "skip"),
    "depot": ("depot", ""),
    "pickup": ("pickup", ""),
}
_BESIDE = "stop order vehicle main"


def mark_of(cell: str) -> str | None:
    """None if it is not understood."""
    for wanted, mark in _MARKS.items():
        if says(cell, wanted, f"{_BESIDE} unknown" if mark == "both" else _BESIDE):
            return mark
    return None


def marks_in(column: Column, is_marking: bool, wanted: Collection[str]) -> dict[str, str]:
    """By cell. Unless the header `is_marking`, as "Status" is, a "Done" may be about anything, and is left to ask."""
    marks = _marks_of_flags(column, is_marking)
    if not marks and (is_marking or (len(column.values) < 20 and not mentions(column.header, HARMLESS))):
        marks = {cell: mark for cell in column.values if (mark := mark_of(cell)) is not None}
        if not is_marking:
            marks = {cell: mark for cell, mark in marks.items() if mark != "depot" or column.cells.count(cell) == 1}
            is_understood = len(marks) == len(column.values) and {"skip", "absent"}.isdisjoint(marks.values())
            marks = {cell: mark for cell, mark in marks.items() if is_understood or mark == "depot"}
    return {cell: mark for cell, mark in marks.items() if mark in wanted}


def _marks_of_flags(column: Column, is_marking: bool) -> dict[str, str]:
    """A column of status may have words such as "sick" among its flags."""
    fitting = (marks for wanted, marks in _FLAGS.items() if says(column.header, wanted, f"{_BESIDE} delivery status"))
    if not (marks := next(fitting, _FLAGS["available"] if is_marking and column.likely != "type" else None)):
        return {}
    if not is_marking and not column.holds_flags():
        return {}
    found = {cell: mark_of(cell) if flag_of(cell) is None else marks[not flag_of(cell)] for cell in column.values}
    unticked = {"": marks[1]} if {cell.casefold() for cell in column.values} <= TICKS else {}
    return {cell: mark for cell, mark in found.items() if mark is not None} | unticked
