"""Which benchmark format a text file has."""

from itertools import chain, islice
from pathlib import Path

from fairvrp_kit.errors import InputError
from fairvrp_kit.formats.benchmarks.authors import HEADINGS, read_authors
from fairvrp_kit.formats.benchmarks.li_lim import is_li_lim, read_li_lim
from fairvrp_kit.formats.benchmarks.solomon import is_solomon, read_solomon
from fairvrp_kit.formats.benchmarks.vrplib import read_vrplib
from fairvrp_kit.formats.text import read_lines
from fairvrp_kit.model.instance import Instance


def read_benchmark(path: Path, capacity: float | None, allows_unserved: bool) -> Instance:
    rest = read_lines(path)
    opening = list(islice(rest, 3))
    if not opening:
        raise InputError(f"{path} is empty. Give a file with a depot and customers.")
    first, lines = opening[0], chain(opening, rest)
    if is_solomon(opening):
        return read_solomon(path, lines, capacity)
    if is_li_lim(opening):
        return read_li_lim(path, lines, capacity)
    if first.text.partition(":")[0].strip().lower() in HEADINGS:
        return read_authors(path, lines, capacity, allows_unserved)
    if first.text[0].isdigit():
        raise first.error(
            "a file of bare numbers, such as Cordeau's or Taillard's, is in no known format. "
            "Give a table with a header row, or a file in the format of VRPLIB, Solomon, or Li and Lim."
        )
    return read_vrplib(path, lines, capacity, allows_unserved)
