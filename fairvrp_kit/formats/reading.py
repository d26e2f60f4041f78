"""Finding an instance and choosing its reader."""

from itertools import chain, islice
from os import PathLike
from pathlib import Path

from fairvrp_kit.formats.authors import HEADINGS, read_authors
from fairvrp_kit.formats.bundled import bundled
from fairvrp_kit.formats.text import check_file, read_lines
from fairvrp_kit.formats.vrplib import read_vrplib
from fairvrp_kit.problem.errors import InputError, suggest
from fairvrp_kit.problem.instance import Instance, checked_capacity


def read(source: str | PathLike[str], *, capacity: float | None = None) -> Instance:
    """Read a file, or a bundled instance such as "A-n25". `capacity` replaces the file's own."""
    try:
        path = locate(source)
        check_file(path)
        return _read_text(path, checked_capacity(capacity))
    except (OSError, UnicodeError) as error:
        raise InputError(f"{source} cannot be read: {error}. Check the file and its permissions.") from None


def locate(source: str | PathLike[str]) -> Path:
    if not isinstance(source, str | PathLike) or "\0" in str(source):
        raise InputError(f"instance is {source!r}. Give a path, or the name of a bundled instance.")
    path = Path(source).expanduser() if str(source).startswith("~/") else Path(source)
    if path.is_file() or path.name != str(source):
        return path
    named = {file.stem: file for file in bundled("instances").iterdir()}
    name = path.name.removesuffix(".vrp")
    if name not in named and not path.exists():
        raise InputError(f"There is no file or bundled instance '{source}'. {suggest(name, named)}")
    return named.get(name, path)


def _read_text(path: Path, capacity: float | None) -> Instance:
    lines = read_lines(path)
    opening = list(islice(lines, 3))
    if not opening:
        raise InputError(f"{path} is empty. Give a file with a depot and customers.")
    if [line.text.upper().split() for line in opening[1:]] == [["VEHICLE"], ["NUMBER", "CAPACITY"]]:
        raise opening[1].error(
            "this is Solomon's format, and time windows are not supported. Give a CVRP file."
        )
    authors = opening[0].text.partition(":")[0].strip().lower() in HEADINGS
    return (read_authors if authors else read_vrplib)(path, chain(opening, lines), capacity)
