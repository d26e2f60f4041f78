"""The ways to read a table: each sheet of a workbook, each delimiter of a text file, or a Python object."""

import csv
import re
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from fairvrp_kit.formats.tables.sources.rows import MAX_COLUMNS, Sheet, SheetRow, as_rows
from fairvrp_kit.formats.tables.sources.workbooks import is_workbook, worksheets
from fairvrp_kit.formats.text import Line, encoding_of

MAX_LINE = 40 * MAX_COLUMNS
DELIMITERS = "\t;,|"
SUFFIXES = ".csv", ".tsv", ".xlsx"
IN_MEMORY = Path("table")  # what messages and results call a table that has no file
_MARKDOWN = re.compile(r"\s*(```+ ?\w*|(\| ?:?-{3,}:? ?)+\|)\s*")  # a fence, or the rule under a header


def file_sheets(path: Path, delimiters: str = DELIMITERS) -> list[Sheet]:
    if is_workbook(path):
        return worksheets(path)
    encoding = encoding_of(path)

    def rows(delimiter: str) -> Iterator[SheetRow]:
        return as_rows(path, _records(path, encoding, delimiter))

    return [Sheet(path, partial(rows, delimiter), delimiter, encoding=encoding) for delimiter in delimiters]


def _records(path: Path, encoding: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    with path.open(encoding=encoding, errors="replace", newline="") as file:

        def lines() -> Iterator[str]:
            while line := file.readline(MAX_LINE):
                if len(line) == MAX_LINE:
                    raise csv.Error(f"the line is past the limit of {MAX_LINE} characters")
                if _MARKDOWN.fullmatch(line):
                    line = "\n"
                yield line.replace("\t", " ") if delimiter == " " else line

        reader = csv.reader(lines(), delimiter=delimiter, skipinitialspace=True)
        try:
            for cells in reader:
                yield reader.line_num, cells
        except csv.Error as error:
            raise Line(path, reader.line_num, "").error(f"{error}. Look for a stray quotation mark.") from None


def is_table(source: object) -> bool:
    """A list of dicts or a DataFrame, known by its attributes so that pandas need not be installed."""
    if isinstance(source, Sequence):
        return bool(source) and all(isinstance(record, Mapping) for record in source)
    return hasattr(source, "columns") and (hasattr(source, "itertuples") or hasattr(source, "to_dicts"))


def memory_sheet(table: Any) -> Sheet:
    """The headers are line 1, as they would be in a file."""
    if hasattr(table, "itertuples"):
        # An index that has a name or holds text labels the rows. Any other is what is left of a row count.
        labelled = any(table.index.names) or any(isinstance(label, str) for label in table.index)
        header = [*(name or "name" for name in table.index.names if labelled), *table.columns]
        rows = [*(table.reset_index(allow_duplicates=True) if labelled else table).itertuples(index=False, name=None)]
    else:
        records = table.to_dicts() if hasattr(table, "to_dicts") else table
        header = list(dict.fromkeys(key for record in records for key in record))
        rows = [[record.get(key) for key in header] for record in records]
    values = [header, *([None if _is_missing(value) else value for value in row] for row in rows)]
    return Sheet(IN_MEMORY, partial(as_rows, IN_MEMORY, list(enumerate(values, start=1))))


def _is_missing(value: object) -> bool:
    return not isinstance(value, str) and str(value) in ("nan", "<NA>", "NaT")
