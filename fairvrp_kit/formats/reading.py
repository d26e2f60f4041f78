"""Finding an instance and choosing its reader."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import chain, islice
from os import PathLike
from pathlib import Path
from typing import Any, Protocol

from fairvrp_kit.formats.benchmarks.authors import HEADINGS, read_authors
from fairvrp_kit.formats.benchmarks.vrplib import read_vrplib
from fairvrp_kit.formats.bundled import bundled
from fairvrp_kit.formats.paths import user_path
from fairvrp_kit.formats.tables.headers import Choices
from fairvrp_kit.formats.tables.matrix import with_matrix
from fairvrp_kit.formats.tables.rows import OPENING_ROWS, Sheet
from fairvrp_kit.formats.tables.sheets import DELIMITERS, file_sheets, is_table, memory_sheet
from fairvrp_kit.formats.tables.stops import read_stops
from fairvrp_kit.formats.tables.table import find_table
from fairvrp_kit.formats.tables.workbooks import is_workbook
from fairvrp_kit.formats.text import check_file, read_lines
from fairvrp_kit.problem.errors import InputError, listed, suggest
from fairvrp_kit.problem.instance import Instance, checked_capacity


class DataFrame(Protocol):
    """One of pandas or polars."""

    @property
    def columns(self) -> Any: ...


Readable = str | PathLike[str] | Sequence[Mapping[str, Any]] | DataFrame


def read(
    source: Readable,
    *,
    capacity: float | None = None,
    matrix: Readable | None = None,
    columns: Mapping[str, str | None] | None = None,
) -> Instance:
    """Read a table of stops, a benchmark file, or a bundled instance such as "A-n25".

    Args:
        source: A path, a bundled name, or a table as a list of dicts or a DataFrame.
        capacity: Replaces the file's vehicle capacity.
        matrix: A table of distances, which replace those of the file.
        columns: Which header is which, as in `{"demand": "Crates"}`. "none" sets a column aside.

    Raises:
        InputError: With the line at fault and the cure.
    """
    capacity, choices, has_matrix = checked_capacity(capacity), Choices(columns), matrix is not None
    if is_table(source):
        sheets = [memory_sheet(source)]
        if not (table := find_table(sheets, choices, has_matrix)):
            raise _missing_header("The table", sheets)
        instance = read_stops(table, capacity, has_matrix)
    else:
        with _readable(source):
            instance = _read_file(locate(source), capacity, choices, has_matrix)
    instance = instance.with_capacity(instance.capacity)
    return instance if matrix is None else read_matrix(instance, matrix)


def read_matrix(instance: Instance, source: Readable) -> Instance:
    if is_table(source):
        return with_matrix(instance, [memory_sheet(source)])
    if not isinstance(source, str | PathLike):
        raise InputError("matrix must be a table, or the path of one. For an array, use Instance.from_matrix.")
    with _readable(source):
        path = user_path(source)
        check_file(path)
        _refuse_json(path, "the distances")
        return with_matrix(instance, file_sheets(path, DELIMITERS + " "))


@contextmanager
def _readable(source: object) -> Iterator[None]:
    try:
        yield
    except (OSError, UnicodeError) as error:
        raise InputError(f"{source} cannot be read: {error}. Check the file and its permissions.") from None


def locate(source: object) -> Path:
    if not isinstance(source, str | PathLike) or "\0" in str(source):
        raise InputError(f"instance is {source!r:.60}. Give a path, a bundled name, a list of dicts or a DataFrame.")
    path = user_path(source)
    if path.is_file() or path.name != str(source):
        return path
    named = {file.stem: file for file in bundled("instances").iterdir()}
    name = path.name.removesuffix(".vrp").removesuffix(".csv")
    if name not in named and not path.exists():
        raise InputError(f"There is no file or bundled instance '{source}'. {suggest(name, named)}")
    return named.get(name, path)


def _read_file(path: Path, capacity: float | None, choices: Choices, has_matrix: bool) -> Instance:
    """The content decides, except that a benchmark file's ending spares the search for a header."""
    check_file(path)
    _refuse_json(path, "the stops")
    sheets = file_sheets(path)
    if path.suffix.lower() not in (".vrp", ".dat") and (table := find_table(sheets, choices, has_matrix)):
        return read_stops(table, capacity, has_matrix)
    if path.suffix.lower() in (".csv", ".tsv", ".xlsx") or is_workbook(path):
        raise _missing_header(str(path), sheets)
    if choices:
        raise InputError(f"columns is for a table of stops, and {path} is not one. Leave it out.")
    lines = read_lines(path)
    opening = list(islice(lines, 3))
    if not opening:
        raise InputError(f"{path} is empty. Give a file with a depot and customers.")
    if [line.text.upper().split() for line in opening[1:]] == [["VEHICLE"], ["NUMBER", "CAPACITY"]]:
        raise opening[1].error("this is Solomon's format, and time windows are not supported. Give a CVRP file.")
    authors = opening[0].text.partition(":")[0].strip().lower() in HEADINGS
    return (read_authors if authors else read_vrplib)(path, chain(opening, lines), capacity)


def _refuse_json(path: Path, content: str) -> None:
    opening = "".join(line.text[:10] for line in islice(read_lines(path), 2))
    if re.match(r'\{\s*"|\[\s*[\[{]', opening):
        raise InputError(f"{path} is JSON, which is not read. Save {content} as a table, in CSV or xlsx.")


def _missing_header(subject: str, sheets: Sequence[Sheet]) -> InputError:
    widest = max((row.cells for sheet in sheets for row in islice(sheet.rows(), 5)), key=len, default=[])
    seen = f" It has {listed(repr(cell[:30]) for cell in widest if cell)}." if widest else ""
    return InputError(
        f"{subject} has no header row that is known, among its first {OPENING_ROWS}.{seen} Head the columns name, lat "
        "and lon, or name, x and y, or say which is which, as in 'columns={name: Shop, lat: North, lon: East}'. "
        "Addresses are not looked up."
    )
