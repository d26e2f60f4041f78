"""Finding an instance and choosing its reader."""

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain, islice
from os import PathLike
from pathlib import Path

from fairvrp_kit.formats.benchmarks.authors import HEADINGS, read_authors
from fairvrp_kit.formats.benchmarks.vrplib import read_vrplib
from fairvrp_kit.formats.bundled import bundled
from fairvrp_kit.formats.tables.matrix import with_matrix
from fairvrp_kit.formats.tables.sheets import is_workbook
from fairvrp_kit.formats.tables.stops import missing_header, read_stop_table
from fairvrp_kit.formats.text import check_file, read_lines
from fairvrp_kit.problem.errors import InputError, suggest
from fairvrp_kit.problem.instance import Instance, checked_capacity


def read(
    source: str | PathLike[str], *, capacity: float | None = None, matrix: str | PathLike[str] | None = None
) -> Instance:
    """Read a table of stops, a benchmark file, or a bundled instance such as "A-n25".

    Args:
        source: A path or a bundled name.
        capacity: Replaces the file's vehicle capacity.
        matrix: A table of distances, which replace those of the file.

    Raises:
        InputError: With the line at fault and the cure.
    """
    with _readable(source):
        path, capacity = locate(source), checked_capacity(capacity)
        check_file(path)
        instance = _read_file(path, capacity, has_matrix=matrix is not None)
    return instance if matrix is None else read_matrix(instance, matrix)


def read_matrix(instance: Instance, source: str | PathLike[str]) -> Instance:
    if not isinstance(source, str | PathLike):
        raise InputError("matrix must be the path of a table. For an array, use Instance.from_matrix.")
    with _readable(source):
        check_file(Path(source).expanduser())
        return with_matrix(instance, Path(source).expanduser())


@contextmanager
def _readable(source: object) -> Iterator[None]:
    try:
        yield
    except (OSError, UnicodeError) as error:
        raise InputError(f"{source} cannot be read: {error}. Check the file and its permissions.") from None


def locate(source: str | PathLike[str]) -> Path:
    if not isinstance(source, str | PathLike) or "\0" in str(source):
        raise InputError(f"instance is {source!r}. Give a path, or the name of a bundled instance.")
    path = Path(source).expanduser() if str(source).startswith("~/") else Path(source)
    if path.is_file() or path.name != str(source):
        return path
    named = {file.stem: file for file in bundled("instances").iterdir()}
    name = path.name.removesuffix(".vrp").removesuffix(".csv")
    if name not in named and not path.exists():
        raise InputError(f"There is no file or bundled instance '{source}'. {suggest(name, named)}")
    return named.get(name, path)


def _read_file(path: Path, capacity: float | None, has_matrix: bool) -> Instance:
    """The content decides, except that a benchmark file's ending spares the search for a header."""
    if path.suffix.lower() not in (".vrp", ".dat") and (table := read_stop_table(path, capacity, has_matrix)):
        return table
    if path.suffix.lower() in (".csv", ".tsv", ".xlsx") or is_workbook(path):
        raise missing_header(path)
    lines = read_lines(path)
    opening = list(islice(lines, 3))
    if not opening:
        raise InputError(f"{path} is empty. Give a file with a depot and customers.")
    if [line.text.upper().split() for line in opening[1:]] == [["VEHICLE"], ["NUMBER", "CAPACITY"]]:
        raise opening[1].error("this is Solomon's format, and time windows are not supported. Give a CVRP file.")
    authors = opening[0].text.partition(":")[0].strip().lower() in HEADINGS
    return (read_authors if authors else read_vrplib)(path, chain(opening, lines), capacity)
