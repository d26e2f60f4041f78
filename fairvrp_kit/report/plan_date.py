"""The day that a plan is for, where its table of stops tells."""

import re
from contextlib import suppress
from datetime import date

from fairvrp_kit.formats.tables.cells.dates import days_after_the_first, holds_days
from fairvrp_kit.formats.tables.vocabulary import plain, says
from fairvrp_kit.model.instance import Instance
from fairvrp_kit.model.written import DATE

_DATED_TIME = re.compile(rf"({DATE})(?:t|,? (?:at )?)\d", re.IGNORECASE)


def plan_date(instance: Instance) -> str | None:
    """From a column with one date, or else from dated windows. It stays as written, unless it is an ISO date."""
    written = _as_written(instance)
    with suppress(ValueError):
        day = date.fromisoformat(written or "")
        return f"{day:%A} {day.day} {day:%B %Y}"
    return written


def written_date(instance: Instance) -> str | None:
    """Without any weekday."""
    found = re.search(DATE, _as_written(instance) or "", re.IGNORECASE)
    return found[1] if found else None


def date_headers(instance: Instance) -> list[str]:
    """The columns that hold the plan's date. A weekday may have one of its own."""
    headers = list(filter(_is_date_header, instance.reading.ignored))
    columns = [set(instance.details[header]) - {""} for header in headers]
    return headers if all(len(days) == 1 and holds_days(days) for days in columns) else []


def _is_date_header(header: str) -> bool:
    """Any other word may make it the day of something else, as in "Order date"."""
    return says(header, "day", "delivery stop service route until") or plain(header) == "duedate"


def _as_written(instance: Instance) -> str | None:
    return " ".join(max(instance.details[header]) for header in date_headers(instance)) or _in_windows(instance)


def _in_windows(instance: Instance) -> str | None:
    """A night's windows have two dates, and its times count from the first."""
    dates = {dated[1] for cells in instance.cells.values() for cell in cells if (dated := _DATED_TIME.match(cell))}
    days = days_after_the_first(dates) if dates else None
    return min(days, key=days.__getitem__) if days else None
