"""routes.xlsx: a sheet for each driver."""

import io
import re
import textwrap
import unicodedata
from datetime import timedelta
from itertools import chain, count

from openpyxl import Workbook
from openpyxl.styles import Alignment, Border, Font, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from fairvrp_kit.formats.tables.matrices.road_table import CREDIT
from fairvrp_kit.report.day_table import POSITION, day_table
from fairvrp_kit.report.handout import Day, Handout

LONGEST_TITLE = 31
PAGE_WIDTH, WIDEST_COLUMN, NARROWEST_TEXT = 165, 40, 14  # in characters; a page of that width prints at about 9 points
LINE_HEIGHT, HIGHEST_ROW = 15, 409  # in points
_UNWRITABLE = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def workbook(plan: Handout) -> bytes:
    book, content = Workbook(), io.BytesIO()
    book.remove(book.worksheets[0])
    for day in plan.days:
        sheet = book.create_sheet(_title(day, book.sheetnames))
        for row in day_table(plan, day):
            sheet.append([writable(cell) if isinstance(cell, str) else cell for cell in row])
        printed = sheet.max_column - len(POSITION) * plan.instance.geographic
        _format_cells(sheet)
        _fit_columns(sheet, printed)
        _fit_rows(sheet)
        if plan.facts.assumption:
            sheet.append([plan.facts.assumption])
        if plan.instance.by_road:
            sheet.append([f"Roads: {CREDIT}"])
        _set_up_page(sheet, printed, _page_header(plan, day))
    book.save(content)
    return content.getvalue()


def writable(text: str) -> str:
    return _UNWRITABLE.sub(" ", text)


def _format_cells(sheet: Worksheet) -> None:
    wrapped = Alignment(horizontal="left", vertical="top", wrap_text=True)
    from_the_right = Alignment(horizontal="left", vertical="top", wrap_text=True, readingOrder=2)
    ruled, bold = Border(bottom=Side("thin", color="BBBBBB")), Font(name="Calibri", size=11, bold=True)
    for cell in chain.from_iterable(sheet.rows):
        cell.alignment = from_the_right if _reads_from_the_right(str(cell.value)) else wrapped
        cell.border = ruled
        if isinstance(cell.value, str):  # so that "=1+1" is no formula, and "0612" no number once it is edited
            cell.data_type, cell.number_format = "s", "@"
        elif isinstance(cell.value, timedelta):
            cell.number_format = "[h]:mm"
    for cell in (*sheet[1], *sheet[sheet.max_row]):
        cell.font = bold


def _reads_from_the_right(text: str) -> bool:
    first_letter = next(filter(str.isalpha, text), "a")
    return unicodedata.bidirectional(first_letter) in ("R", "AL")


def _fit_columns(sheet: Worksheet, printed: int) -> None:
    """Long texts wrap, since a page that is shrunk to fit them cannot be read."""
    widths = [
        max(map(len, [*str(header).split(), *(str(cell or "") for cell in cells)])) + 2
        for header, *cells in sheet.iter_cols(values_only=True)
    ]
    limits = range(WIDEST_COLUMN, NARROWEST_TEXT, -1)
    fitting = (limit for limit in limits if sum(min(width, limit) for width in widths[:printed]) <= PAGE_WIDTH)
    widest = next(fitting, NARROWEST_TEXT)
    for number, width in enumerate(widths, start=1):
        sheet.column_dimensions[get_column_letter(number)].width = min(width, widest)


def _fit_rows(sheet: Worksheet) -> None:
    """Not every spreadsheet program makes room for wrapped text when it opens a file."""
    widths = [int(column.width) - 1 for column in sheet.column_dimensions.values()]
    for number, row in enumerate(sheet.values, start=1):
        lines = max(
            sum(len(textwrap.wrap(line, width)) or 1 for line in str(cell).splitlines())
            for cell, width in zip(row, widths, strict=True)
        )
        sheet.row_dimensions[number].height = min(lines * LINE_HEIGHT, HIGHEST_ROW)


def _set_up_page(sheet: Worksheet, printed: int, header: str) -> None:
    assert sheet.oddHeader is not None
    assert sheet.oddFooter is not None
    sheet.oddHeader.left.text, sheet.oddFooter.right.text = header, "Page &P of &N"
    sheet.freeze_panes, sheet.print_title_rows = "C2", "1:1"
    sheet.print_area = f"A1:{get_column_letter(printed)}{sheet.max_row}"
    sheet.page_margins.left = sheet.page_margins.right = 0.4  # inches
    sheet.page_setup.orientation = "landscape"
    sheet.page_setup.fitToPage, sheet.page_setup.fitToHeight = True, 0


def _page_header(plan: Handout, day: Day) -> str:
    """For each printed page. In a header, one ampersand starts a command."""
    parts = day.driver[:LONGEST_TITLE], plan.facts.date, f"sheet {plan.mark(day)}", plan.origin
    return writable(" | ".join(filter(None, parts))).replace("&", "&&")


def _title(day: Day, taken: list[str]) -> str:
    name = re.sub(r"[\\/*?:\[\]']", " ", writable(day.driver))
    unusable = {"", "history", *map(str.casefold, taken)}  # Excel keeps "History" for itself
    titles = map(_shortened, chain([name], (f"{number} {name}" for number in count(day.number))))
    return next(title for title in titles if title.casefold() not in unusable)


def _shortened(title: str) -> str:
    """Excel counts in UTF-16, where an emoji is two. Half of one is dropped."""
    return title.encode("utf-16-le")[: 2 * LONGEST_TITLE].decode("utf-16-le", errors="ignore").strip()
