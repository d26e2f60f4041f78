"""Which rows of a fleet stay at home."""

from typing import NamedTuple

from fairvrp_kit.formats.tables.body import Body
from fairvrp_kit.formats.tables.headers import main_words, plain
from fairvrp_kit.formats.tables.sources.rows import NO, TICKS, YES, SheetRow, is_blank

_PRESENT = {"available", "active", "working", "on", "on duty", "in service", "ok", "ready", "enabled", "include"}
_ABSENT = {"unavailable", "not available", "inactive", "off", "off duty", "day off", "out of service", "disabled"}
_ABSENT |= {"sick", "ill", "holiday", "vacation", "leave", "on leave", "absent", "maintenance", "repair", "exclude"}
_OF_PRESENCE = {"available", "availability", "active", "enabled", "working", "works", "duty", "use", "include"}


class Availability(NamedTuple):
    place: int
    absent: set[str]  # the cells that say so

    def allows(self, row: SheetRow) -> bool:
        return row.cell(self.place).casefold() not in self.absent


def find_availability(table: Body) -> Availability | None:
    """By a header such as "Available" or "Sick", or by cells such as "off"."""
    if "available" not in table.places and not table.choices.leaves_out("available"):
        for index, header in table.free():
            cells, parts = {cell.casefold() for cell in table.values(index)}, set(main_words(header))
            is_flag = bool(cells) and cells <= YES | NO
            if (
                cells & _ABSENT
                or (is_flag and parts & (_OF_PRESENCE | _ABSENT))
                or (cells and plain(header) == "status")
            ):
                table.places["available"] = index
                break
    if (place := table.places.get("available")) is None:
        return None
    header, cells = table.heading("available"), {cell.casefold() for cell in table.values(place)}
    is_negative = bool(set(main_words(header)) & {*_ABSENT, "not"})
    is_remark = not set(main_words(header)) & {*_OF_PRESENCE, *_ABSENT, "status"} and bool(cells & _ABSENT)
    for row in table.rows:
        cell = row.cell(place).casefold()
        if not is_remark and not is_blank(cell) and cell not in YES | NO | _PRESENT | _ABSENT:
            raise row.line.error(
                f"{header!r} is {cell[:40]!r}. Give yes or no, or plan without: {table.without(place)}."
            )
    unticked = {""} if cells and cells <= TICKS and not is_negative else set()
    return Availability(place, _ABSENT | (YES if is_negative else NO) | unticked)
