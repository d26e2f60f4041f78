"""routes.xlsx: a sheet for each driver."""

import io
import re
from collections.abc import Iterator
from datetime import timedelta
from itertools import chain, count

from fairvrp_kit.formats.tables.road_table import CREDIT
from fairvrp_kit.problem.result import CLOCK
from fairvrp_kit.problem.shown_times import as_shown
from fairvrp_kit.report.handout import Day, Handout

LONGEST_TITLE, WIDEST_COLUMN = 31, 45
_UNWRITABLE = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def workbook(plan: Handout) -> bytes:
    from openpyxl import Workbook
    from openpyxl.styles import Font

    book, content = Workbook(), io.BytesIO()
    book.remove(book.worksheets[0])
    for day in plan.days:
        sheet = book.create_sheet(_title(day, book.sheetnames))
        for row in _rows(plan, day):
            sheet.append([_UNWRITABLE.sub(" ", cell) if isinstance(cell, str) else cell for cell in row])
        for column in sheet.columns:
            column[0].font = Font(bold=True)
            width = max(len(str(cell.value or "")) for cell in column) + 2
            sheet.column_dimensions[column[0].column_letter].width = min(width, WIDEST_COLUMN)
            for cell in column:
                if isinstance(cell.value, str):  # so that "=1+1" is no formula, and "0612" no number once it is edited
                    cell.data_type, cell.number_format = "s", "@"
                elif isinstance(cell.value, timedelta):
                    cell.number_format = "[h]:mm"
        if plan.instance.by_road:
            sheet.cell(sheet.max_row + 2, 1, f"Roads: {CREDIT}")
        sheet.HeaderFooter.oddHeader.left.text = _page_header(plan, day)
        sheet.freeze_panes, sheet.print_title_rows, sheet.page_setup.orientation = "A2", "1:1", "landscape"
        sheet.page_setup.fitToPage, sheet.page_setup.fitToHeight = True, 0
    book.save(content)
    return content.getvalue()


def _page_header(plan: Handout, day: Day) -> str:
    """For each printed page. In a header, one ampersand starts a command."""
    parts = day.driver[:LONGEST_TITLE], plan.facts.date, f"sheet {plan.mark(day)}", plan.origin
    return _UNWRITABLE.sub(" ", " | ".join(filter(None, parts))).replace("&", "&&")


def _title(day: Day, taken: list[str]) -> str:
    name = re.sub(r"[\\/*?:\[\]']", " ", _UNWRITABLE.sub(" ", day.driver))
    unusable = {"", "history", *map(str.casefold, taken)}  # Excel keeps "History" for itself
    titles = map(_shortened, chain([name], (f"{number} {name}" for number in count(day.number))))
    return next(title for title in titles if title.casefold() not in unusable)


def _shortened(title: str) -> str:
    """Excel counts in UTF-16, where an emoji is two. Half of one is dropped."""
    return title.encode("utf-16-le")[: 2 * LONGEST_TITLE].decode("utf-16-le", errors="ignore").strip()


def _rows(plan: Handout, day: Day) -> Iterator[list[object]]:
    instance, units = plan.instance, plan.result.units
    on_clock, own = units.get("time_of_day") == CLOCK, instance.own_columns

    def headed(name: str, quantity: str) -> str:
        return f"{name} ({units[quantity]})" if quantity in units else name

    def time(moment: float) -> list[object]:
        shown = as_shown(moment, units)
        return [timedelta(minutes=shown) if on_clock else shown] * plan.is_timed

    arrival = ["arrival" if on_clock else headed("arrival", "time")] * plan.is_timed
    axes = ["lat", "lon"] * instance.geographic
    of_the_day = [headed("waiting", "time"), headed("shift", "time")] * plan.has_clock
    yield ["position", "name", *arrival, headed("leg", "distance"), headed("demand", "load"), *own, *axes, *of_the_day]
    marks = ["start", *range(1, len(day.route.customers) + 1), "end"]
    for mark, visit in zip(marks, day.visits, strict=False):
        stop, rest = visit.stop, visit.rest
        point = instance.coordinates[stop, ::-1].tolist() if axes and instance.coordinates is not None else []
        cells = (column[stop] or None for column in own.values())
        shift = as_shown(day.route.shift, units) if visit is day.visits[-1] else None
        figures = [as_shown(visit.waiting, units) or None, shift] * plan.has_clock
        demand = float(instance.demands[stop])
        rows = [[mark, instance.name_of(stop), *time(visit.starts), visit.distance, demand, *cells, *point, *figures]]
        if rest:
            resting = ["break", f"Break of {plan.span(rest.end - rest.start)}", *time(rest.start)]
            rows.insert(0 if visit.rests_first else 1, resting)
        yield from rows
