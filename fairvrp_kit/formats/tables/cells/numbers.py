"""The two ways to write a number in a table."""

import re
from collections.abc import Iterable

from fairvrp_kit.errors import InputError
from fairvrp_kit.formats.tables.sources.rows import Sheet, Stored, Unsaved
from fairvrp_kit.formats.text import Line
from fairvrp_kit.notes import Note

_SPACES = re.compile(r"(?<=\d)[ '\u2019\u00a0\u2009\u202f](?=\d{3}\b)")
_STYLES = {
    ".": re.compile(r"[-+]?(?=\.?\d)([1-9]\d{0,2}(,\d{3})+|\d*)(\.\d*)?([eE][-+]?\d+)?"),
    ",": re.compile(r"[-+]?(?=,?\d)([1-9]\d{0,2}(\.\d{3})+|\d*)(,\d*)?([eE][-+]?\d+)?"),
}
_FIGURE = re.compile(rf"\d+(?:[.,]\d+|{_SPACES.pattern}\d+)*")
LIKE_A_CLOCK = re.compile(r"[0-2]?\d[.,]\d\d")  # 9.30, whatever the table's decimal mark
_MARKS = {".": "point", ",": "comma"}

Cells = Iterable[tuple[Line, str]]


def _tidy(cell: str) -> str:
    """Without spaces between thousands, or the apostrophe that keeps a number as text in a spreadsheet."""
    return _SPACES.sub("", cell.removeprefix("'")).replace("\u2212", "-")


def _possible_marks(cell: str) -> list[str]:
    text = _tidy(cell)
    return [mark for mark, style in _STYLES.items() if style.fullmatch(text)]


def is_numeric(cell: str) -> bool:
    return bool(_possible_marks(cell))


def check_saved(line: Line, cell: str, what: str) -> None:
    if isinstance(cell, Unsaved) or cell.startswith("="):
        raise line.error(
            f"{what} is the formula {cell[:40]!r}, with no saved value. Open the file in a spreadsheet program "
            "and save it again, or give the number."
        )


def _ambiguous(line: Line, cell: str) -> InputError:
    cure = f"{cell.replace(',', '')} or {cell.replace(',', '.')}"
    return line.error(f"the comma in {cell!r} may mark decimals or thousands. Write {cure}.")


class NumberStyle:
    """Whether a sheet's text cells write 1,234.5 or 1.234,5. One unmistakable number settles it for all.

    `degrees` are latitudes and longitudes, in which a mark can only be the decimal one.
    """

    def __init__(self, sheet: Sheet, cells: Cells, degrees: Cells = ()) -> None:
        sure: dict[str, tuple[Line, str]] = {}
        unsure: dict[str, tuple[Line, str]] = {}
        for group in (degrees, cells):
            for line, cell in group:
                marks = [] if isinstance(cell, Stored) or cell.isdigit() else _possible_marks(cell)
                if len(marks) == 1:
                    sure.setdefault(marks[0], (line, cell))
                elif marks and (written := next((mark for mark in _MARKS if mark in cell), None)):
                    (sure if group is degrees else unsure).setdefault(written, (line, cell))
        if len(sure) == 2 and (sheet.delimiter or unsure):
            (first, one), (second, other) = sure.values()
            raise second.error(f"{other!r} and {one!r} on line {first.number} differ in their decimal mark. Use one.")
        if "," in unsure and not sure and sheet.delimiter != ";":
            raise _ambiguous(*unsure[","])
        self._settled = bool(sure) or "," in unsure
        self._mark = next(iter(sure), "," if "," in unsure else ".")
        self._may_mix = not sheet.delimiter  # the text cells of a workbook are often pasted from several places
        # A point in a file with commas between its cells, and none in its numbers, surprises nobody.
        self.notes = tuple(
            Note(
                "number",
                f"The {_MARKS[mark]} in {cell} on line {line.number} is read as {self._meaning(mark)}.",
                "reading",
            )
            for mark, (line, cell) in unsure.items()
            if mark != self._mark or (not sure and (mark == "," or sheet.delimiter in ("", ";")))
        )

    def _meaning(self, mark: str) -> str:
        return "a decimal mark, not as thousands" if mark == self._mark else "thousands, not as a decimal mark"

    def number(self, line: Line, cell: str, what: str, signed: bool = False) -> float:
        return line.to_number(self.plain(line, cell, what), what, signed)

    def respelt(self, cell: str) -> str:
        """With its figures as Python writes them, as in "1.5 kg", so that it means the same in any other file."""

        def figure(found: re.Match[str]) -> str:
            marks = _possible_marks(found[0])
            return _with_point(found[0], self._mark if self._mark in marks else marks[0]) if marks else found[0]

        return cell if isinstance(cell, Stored) else _FIGURE.sub(figure, cell)

    def plain(self, line: Line, cell: str, what: str) -> str:
        """The number as Python writes it."""
        if cell.isdigit() or isinstance(cell, Stored):
            return cell
        if cell.replace(self._mark, "", 1).isdigit() and cell.isascii():  # the usual case, among millions
            return cell.replace(",", ".")
        marks = _possible_marks(cell)
        if len(marks) == 2 and "," in cell and not self._settled:  # beyond the cells that set the style
            raise _ambiguous(line, cell)
        if not marks:
            check_saved(line, cell, what)
            raise line.error(f"{what} is {cell[:40]!r}. Give a number, written like 12 or 12{self._mark}5.")
        if self._mark not in marks and not self._may_mix:
            raise line.error(f"{cell!r} and earlier numbers differ in their decimal mark. Use one.")
        return _with_point(cell, self._mark if self._mark in marks else marks[0])


def _with_point(cell: str, mark: str) -> str:
    text = _tidy(cell)
    return text.replace(",", "") if mark == "." else text.replace(".", "").replace(",", ".")
