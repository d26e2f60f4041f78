"""Unused columns that could change the plan. To plan without one would be to solve another problem."""

import re
from collections.abc import Iterable, Iterator

from fairvrp_kit.errors import listed
from fairvrp_kit.formats.tables.body import Body
from fairvrp_kit.formats.tables.cells.dates import holds_days, on_several_days
from fairvrp_kit.formats.tables.headers import OF_MONEY, OF_RECORDS, main_words, plain, speaks_of_pickups
from fairvrp_kit.formats.tables.sources.rows import NO, YES, is_nothing
from fairvrp_kit.formats.tables.times.columns import header_words, side_of
from fairvrp_kit.model.written import ANY_TIME, read_span, read_windows
from fairvrp_kit.notes import Note

_WINDOW = re.compile(
    r"timewindow.*|(tw|window)(start|end|early|late)?|earliest.*|latest.*|readytime|(start|end|from|to)time"
    r"|(deliver|arrive|collect|ready|need|require|complete)(d|ed|y)?(by|before|after|from|until)|not(before|after)"
)
_OTHER_WINDOWS = "time windows in this form"
_WINDOW_WORDS = {"open", "opens", "opening", "close", "closes", "closing", "deadline", "due", "window", "tw"}
_WINDOW_WORDS |= {"slot", "timeslot", "appointment", "earliest", "latest", "until", "cutoff", "closed"}
_PARTS_OF_DAY = re.compile(
    r"(early |late )?(morning|afternoon|evening|night|a\.?m\.?|p\.?m\.?)( only)?|(before|after) \w+"
)
_UNSUPPORTED = {"break": "breaks", "lunch": "breaks", "reload": "reloading stops", "release": "release times"}
_TIME_OF_DAY = re.compile(
    r"(?<![\d:.,])(0?[4-9]|1\d|2[0-4])[:h][0-5]\d(?!\d)|\b\d\d?([:.]\d\d)? ?[ap]\.?m\b", re.IGNORECASE
)
_COULD_BE_A_TIME = re.compile(r"(0?[5-9]|1\d|2[0-3])[.,]?(00|15|30|45)")
_CALLED_OFF = re.compile(r"cancell?ed|inactive|on hold|postponed|skip(ped)?|exclude|(don.?t|do not) (visit|deliver)")
_SWITCHES = {"active": NO, "enabled": NO, "include": NO, "included": NO, "visit": NO, "deliver": NO, "delivery": NO}
_SWITCHES |= dict.fromkeys(("skip", "cancelled", "canceled", "exclude", "excluded", "inactive", "onhold"), YES)
_OF_ORDER = {
    "sequence",
    "seq",
    "first",
    "last",
    "predecessor",
    "successor",
    "precedence",
    "after",
    "before",
    "position",
}
_OF_TIME = {"time", "duration", "min", "mins", "minutes", "hours", "seconds"}


def refuse_limits(table: Body, unused: Iterable[int], has_capacity: bool) -> None:
    kinds: dict[str, list[int]] = {}
    for index in unused:
        if kind := _kind(table.header.cells[index], table.values(index), has_capacity):
            kinds.setdefault(kind, []).append(index)
    if not kinds:
        return
    headers = {kind: [table.header.cells[index] for index in indices] for kind, indices in kinds.items()}
    found = listed(f"{kind} ({', '.join(map(repr, own))})" for kind, own in headers.items())
    setting = table.setting({header: "none" for own in headers.values() for header in own})
    cures = [f"To plan without, give {setting}."]
    if "capacities in a column" in kinds:
        cures.append("For capacities, give capacity=NUMBER or fleet=FILE.")
    if _OTHER_WINDOWS in kinds:
        cures.append(how_to_honour(table, kinds[_OTHER_WINDOWS][0]))
    raise table.header.line.error(f"{found} are not supported. {' '.join(cures)}")


def how_to_honour(table: Body, index: int, prefix: str = "") -> str:
    """Offers a column of times only for what it can be."""
    header, cells = table.header.cells[index], table.values(index)
    if not any(re.search(r"\d", cell) for cell in cells):
        return "To honour them, write them as times, such as 8:00-12:00."
    side = "window" if any(map(read_windows, cells)) else side_of(header)
    settings = [table.setting({prefix + column: header}) for column in ([side] if side else ["earliest", "latest"])]
    return f"To honour {header!r}, give {' or '.join(settings)}."


def _kind(header: str, values: list[str], has_capacity: bool) -> str | None:
    parts = header_words(header)
    lowered = {cell.casefold() for cell in values}
    if lowered & _SWITCHES.get(plain(header), set()) or any(map(_CALLED_OFF.fullmatch, lowered)):
        return "rows that are marked to be left out"
    cells = [cell for cell in lowered if not is_nothing(cell) and cell not in ANY_TIME]
    if not cells or (holds_days(cells) and not _WINDOW.fullmatch(plain(header))):
        return None
    if _WINDOW.fullmatch(plain(header)) or (all(map(_PARTS_OF_DAY.fullmatch, cells)) and "notes" not in parts):
        return _OTHER_WINDOWS
    if feature := _UNSUPPORTED.get(re.sub(r"(s|ing)?(time|duration|min|minutes)?$", "", plain(header))):
        return feature
    if not any(re.search("[1-9]", cell) for cell in cells) or parts & OF_RECORDS:
        return None
    if speaks_of_pickups(header) and not parts & {"address", "date", "location", "point"}:
        return "pickups in this form"
    if parts & OF_MONEY:
        return None
    # Times of day give a window away in any language. A remark that mentions one is longer.
    times = sum(len(cell) < 25 and bool(_TIME_OF_DAY.search(cell)) for cell in cells)
    if parts & _WINDOW_WORDS or 2 * times > len(cells):
        return _OTHER_WINDOWS
    if "capacity" in parts:
        return None if has_capacity else "capacities in a column"
    return "limits on a stop" if parts & {"max", "maximum", "limit"} else None


def on_doubtful(table: Body, ignored: Iterable[int]) -> Iterator[Note]:
    """Columns that may be mere records, but would change the plan if they are not."""
    for index in ignored:
        header, parts = table.header.cells[index], set(main_words(table.header.cells[index]))
        cells = [cell for cell in table.values(index)[:200] if not is_nothing(cell)]
        yield from on_several_days(table, index)
        if not cells:
            continue
        if parts & _OF_TIME and all(read_span(cell) is not None for cell in cells):
            cure = (
                "Add it to the service" if "service" in table.places else f"Give {table.setting({'service': header})}"
            )
            yield Note("doubtful_column", f"{header!r} does not count as time spent at a stop. {cure} if it should.")
        elif all(map(read_windows, cells)) or (all(map(_COULD_BE_A_TIME.fullmatch, cells)) and not parts & OF_MONEY):
            yield Note("doubtful_column", f"{header!r} is not read as times of day. {how_to_honour(table, index)}")
        elif (parts & _OF_ORDER and "name" not in parts) or {cell.casefold() for cell in cells} & {"first", "last"}:
            yield Note("doubtful_column", f"{header!r} does not fix the order of stops. Only windows can.")
        elif any(len(cell) < 200 and _TIME_OF_DAY.search(cell) for cell in cells) and not parts & OF_RECORDS:
            yield Note("doubtful_column", f"{header!r} mentions times, which bind only in a column window.")
