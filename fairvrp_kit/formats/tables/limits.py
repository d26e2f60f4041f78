"""Unused columns that look like limits. To plan without one would be to solve another problem."""

import re
from collections.abc import Iterable

from fairvrp_kit.formats.tables.headers import OF_PICKUPS, main_words, plain
from fairvrp_kit.formats.tables.table import Table
from fairvrp_kit.problem.errors import listed

_WINDOW = re.compile(
    r"timewindow.*|(tw|window)(start|end|early|late)?|earliest.*|latest.*|readytime|(start|end|from|to)time"
    r"|(deliver|arrive|collect|ready|need|require|complete)(d|ed|y)?(by|before|after|from|until)|not(before|after)"
)
_OTHER_WINDOWS = "time windows in this form"
_WINDOW_WORDS = {"open", "opens", "opening", "close", "closes", "closing", "deadline", "due", "window", "tw"}
_WINDOW_WORDS |= {"slot", "timeslot", "appointment", "earliest", "latest", "until", "cutoff"}
_UNSUPPORTED = {"break": "breaks", "lunch": "breaks", "reload": "reloading stops", "release": "release times"}
_OF_RECORDS = {"created", "updated", "modified", "ordered", "placed", "timestamp", "last"}
_OF_MONEY = {"amount", "balance", "credit", "payment", "invoice", "price", "stock"}
_TIME_OF_DAY = re.compile(
    r"(?<![\d:.,])(0?[4-9]|1\d|2[0-4])[:h][0-5]\d(?!\d)|\b\d\d?([:.]\d\d)? ?[ap]\.?m\b", re.IGNORECASE
)


def refuse_limits(table: Table, unused: Iterable[int], has_capacity: bool) -> None:
    kinds: dict[str, list[str]] = {}
    for index in unused:
        header = table.header.cells[index]
        if kind := _kind(header, [cell for cell in table.column(index) if cell], has_capacity):
            kinds.setdefault(kind, []).append(header)
    if kinds:
        found = listed(f"{kind} ({', '.join(map(repr, headers))})" for kind, headers in kinds.items())
        setting = table.setting({header: "none" for headers in kinds.values() for header in headers})
        other = " For capacities, give capacity=NUMBER or fleet=FILE." * ("capacities in a column" in kinds)
        if windows := kinds.get(_OTHER_WINDOWS):
            column = "window" if "-" in "".join(table.column(table.header.cells.index(windows[0]))) else "latest"
            other += f" To honour one, name it as earliest, latest or window: {table.setting({column: windows[0]})}."
        raise table.header.line.error(f"{found} are not supported. To plan without, give {setting}.{other}")


def _kind(header: str, cells: list[str], has_capacity: bool) -> str | None:
    parts = set(main_words(header))
    has_figures = any(re.search("[1-9]", cell) for cell in cells)
    if _WINDOW.fullmatch(plain(header)) and cells:
        return _OTHER_WINDOWS
    if cells and (feature := _UNSUPPORTED.get(re.sub(r"(s|ing)?(time|duration|min|minutes)?$", "", plain(header)))):
        return feature
    if not has_figures or parts & _OF_MONEY or parts & _OF_RECORDS:
        return None
    # Times of day give a window away in any language. A remark that mentions one is longer.
    times = sum(len(cell) < 25 and bool(_TIME_OF_DAY.search(cell)) for cell in cells)
    if parts & _WINDOW_WORDS or 2 * times > len(cells):
        return _OTHER_WINDOWS
    if parts & OF_PICKUPS and not parts & {"address", "date", "location", "point"}:
        return "pickups in this form"
    if "capacity" in parts:
        return None if has_capacity else "capacities in a column"
    return "limits on a stop" if parts & {"max", "maximum", "limit"} else None
