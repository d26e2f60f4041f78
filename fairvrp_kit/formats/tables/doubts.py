"""Which columns without a use could change the plan. Each gets a question, since a plan without it may be wrong."""

import re
from collections import Counter
from collections.abc import Collection, Sequence

from fairvrp_kit.formats.tables.cells.amounts import LOAD_UNITS
from fairvrp_kit.formats.tables.cells.column import Column
from fairvrp_kit.formats.tables.cells.dates import DAYS_AHEAD
from fairvrp_kit.formats.tables.cells.labels import is_counting
from fairvrp_kit.formats.tables.cells.words import is_any_time, is_blank, is_nothing
from fairvrp_kit.formats.tables.marks import HARMLESS
from fairvrp_kit.formats.tables.table import MARKS, Table
from fairvrp_kit.formats.tables.vocabulary import mentions, says, terms
from fairvrp_kit.notes import Note

MOST_KINDS = 12
_OF_LIMITS = "max capacity need window earliest latest until finish release break reload trip pickup returns unclear"
_OF_TIME = "time duration seconds minutes hours"
_OF_GOODS = f"demand quantity weight volume count {LOAD_UNITS}"
_DEGREES = re.compile(r"\b\d{1,3}[.,]\d{3}")
_PRICE = re.compile(r"\d+[.,]\d\d|.*([$€£]|\b(eur|usd|gbp|kr|chf)\b).*", re.IGNORECASE)
_REFERENCE = re.compile(r"0\d{2,}|\d{5,}")
_ON_CLOCK = re.compile(r"(0?[5-9]|1\d|2[0-3])[.,]?(00|15|30|45)")
_MENTIONED_TIME = re.compile(r"\b(0?[4-9]|1\d|2[0-4])[:h][0-5]\d\b|\b\d\d? ?[ap]\.?m\b", re.IGNORECASE)

Doubt = tuple[str, ...]  # what is to be said of a column, and then the uses that it could have


def ask_about_the_rest(table: Table, figures_matter: bool, depots: Collection[int] = ()) -> None:
    """Unless `figures_matter`, the table has all that it needs. `depots` are the rows whose empty cells say nothing."""
    for column in table.all(table.marking):
        is_place = mentions(column.header, "address") and not column.marks  # a "State" may be Ohio
        if column not in table.chosen and not is_place and (unknown := _unknown_kinds(column, depots)):
            ordinary = [table.marking] if any(column.marks.values()) else []
            table.ask(column, "has kinds of row that are not known.", *_marks(table, column, unknown), *ordinary)
    for column in table.free():
        kinds = _kinds(column, depots)
        is_empty = not kinds and all(is_nothing(cell) or is_any_time(cell) for cell in column.values)
        is_record = mentions(column.header, "money record") and not mentions(column.header, "max need")
        is_judged = column in table.chosen or column.likely in (*table.unwanted, "name", "id", "priority")
        if is_empty or is_record or is_judged:
            continue
        doubt = _as_rival(table, column) or _by_form(table, column) or _by_values(table, column, kinds, figures_matter)
        if doubt:
            table.ask(column, *doubt)
        elif mentions(column.header, "sequence"):
            text = f"{column.header!r} does not fix the order of stops. Only windows can."
            table.notes.append(Note("doubtful_column", text))
        elif any(_MENTIONED_TIME.search(cell[:200]) for cell in column.values):
            text = f"{column.header!r} mentions times, which bind only in a column window."
            table.notes.append(Note("doubtful_column", text))


def _as_rival(table: Table, column: Column) -> Doubt:
    """Further names are harmless, and further demands are judged with the capacities."""
    if not (rival := table[column.likely]) or column.likely == "demand" or table.field(column.likely).kind == "text":
        return ()
    alike = table.offers(table.field(column.likely).kind)
    return f"may mean the same as {rival.header!r}.", *dict.fromkeys((column.likely, *alike))


def _by_form(table: Table, column: Column) -> Doubt:
    """Dates, times and positions show under any header."""
    is_label = mentions(column.header, f"{HARMLESS} id {_OF_GOODS}")
    if column.holds_days() and len(column.values) > 1:
        days = [day.removesuffix(" 00:00:00") for day in column.values[:MOST_KINDS]]
        doubt = f"has {len(column.values)} dates, and a plan is for one day."
        if not says(days[0], "weekday"):
            days += DAYS_AHEAD
            doubt += " The answers `only if today` and `only if tomorrow` serve on any day."
        return doubt, *(f"only if {day}" for day in days)
    if column.holds_clock_ranges() or (column.holds_ranges() and not is_label):
        return "holds ranges of time.", *table.offers("range")
    if column.holds_clock_times():
        return "holds times of day.", *table.offers("moment")
    if column.most(_ON_CLOCK.fullmatch) and not is_label:
        return "may hold times of day.", *table.offers("moment", "figure")
    if column.most(lambda cell: says(cell, "daypart", "start until")):
        return ("holds parts of the day. To honour them, write them as times, such as 8:00-12:00.",)
    if column.most(_DEGREES.search) and column.holds_positions():
        return "holds positions.", *table.offers("position")
    if column.most(_DEGREES.search) and column.holds_angles() and not mentions(column.header, _OF_GOODS):
        return "may hold positions.", *table.offers("degrees", "figure")
    return ()


def _by_values(table: Table, column: Column, kinds: Sequence[str], figures_matter: bool) -> Doubt:
    header = column.header
    if called_off := [cell for cell in column.values if says(cell, "off|absent" if "absent" in table.marks else "off")]:
        return "may call off some rows.", f"skip if {' or '.join(called_off)}"
    is_limit = _speaks_of_limits(column)
    # "Box no" is a label, and "No. boxes" is none.
    is_label = mentions(header, "id name sequence") and not mentions(terms(header)[-1].text, _OF_GOODS)
    if not is_limit and (is_label or mentions(header, HARMLESS) or column.most(_PRICE.fullmatch)):
        return ()
    if (column.holds_amounts() or column.holds_spans()) and (column.likely or not column.holds_flags()):
        is_known = column.likely in ("demand", "goods") or column.most(_REFERENCE.fullmatch) or _are_serial(column)
        if is_limit or (not is_known and (figures_matter or kinds)):
            return "holds figures that may be a limit.", *table.offers("figure")
    elif kinds:
        return "divides the rows into kinds.", *_marks(table, column, kinds), *table.offers("kinds")
    elif is_limit:
        return "may be a limit, in a form that is not read.", *table.offers("kinds")
    return ()


def _speaks_of_limits(column: Column) -> bool:
    """ "Signature required" and "Pickup address" do not."""
    header = column.header
    if column.holds_days() or all(map(is_nothing, column.values)) or column.holds_flags():
        return column.holds_flags() and mentions(header, "need returns") and not mentions(header, HARMLESS)
    is_a_time = mentions(header, _OF_TIME) and column.holds_spans() and not column.most(_REFERENCE.fullmatch)
    return is_a_time or mentions(header, "max" if mentions(header, HARMLESS) else _OF_LIMITS)


def _are_serial(column: Column) -> bool:
    """As the numbers of rows or of tickets are: all different, and counting or all of four digits."""
    are_distinct = len(column.values) >= max(len(column.cells) - 1, 4)
    return are_distinct and (is_counting(column.values) or column.most(re.compile(r"\d{4}").fullmatch))


def _kinds(column: Column, depots: Collection[int]) -> list[str]:
    """Its few short values, the rarest first. Empty unless they divide the rows."""
    cells = ["" if is_blank(cell) else cell for cell in column.cells]
    counts = Counter(cell for row, cell in enumerate(cells) if row not in depots or (cell and cell not in column.marks))
    are_few = 2 <= len(counts) <= min(MOST_KINDS, max(2, (counts.total() + 1) // 2))
    if not are_few or column.holds_days() or any(len(cell.split()) > 3 for cell in counts):
        return []
    return sorted(filter(None, counts), key=counts.__getitem__)


def _unknown_kinds(column: Column, depots: Collection[int]) -> list[str]:
    """Of a column that marks rows. A value that all ordinary rows share is no kind."""
    cells = ("" if is_blank(cell) else cell for cell in column.cells)
    filled = {cell for row, cell in enumerate(cells) if cell or row not in depots}
    ordinary = [cell for cell in filled if column.marks.get(cell, "") in ("", "pickup", "both")]
    return [cell for cell in column.values if cell not in column.marks][:MOST_KINDS] if len(ordinary) > 1 else []


def _marks(table: Table, column: Column, kinds: Sequence[str]) -> list[str]:
    rare = [cell for cell in kinds if column.cells.count(cell) == 1]
    marks = [mark for mark in MARKS if mark in table.marks]
    return [f"{mark} if {cell}" for mark in marks for cell in (rare if mark in ("depot", "reload") else kinds)]
