"""Text files as people save them, and errors that point into them."""

import json
import math
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from fairvrp_kit.errors import InputError

MAX_BYTES = 300 * 10**6
NO_LEG = frozenset(("null", "none", "inf", "infinity", "∞", "#n/a", "n/a", "na"))
_PIECE = 1 << 20
_ENCODINGS = ["utf_8", "utf_16", "utf_32", "cp1252", "latin_1"]  # the last takes any bytes
_AS_A_TABLE = "Save its rows as .xlsx or CSV."
_OTHER_KINDS = {  # by how they start
    rb"\xd0\xcf\x11\xe0": ("an old or password-protected Excel file", "Save it as plain .xlsx or CSV."),
    rb"PK\x03\x04.{26}mimetype": ("an OpenDocument file", _AS_A_TABLE),
    rb"PK\x03\x04.{26}(index/|data/|metadata/)": ("a file of Apple's Numbers", _AS_A_TABLE),
    rb"PK\x03\x04.{26}[^\0]{1,100}\.(csv|txt|kml|shp|json|xlsx)": ("a ZIP archive", "Unpack it."),
    rb"\x1f\x8b": ("a gzip archive", "Unpack it."),
    rb"%PDF": ("a PDF", _AS_A_TABLE),
    rb"\x89PNG|\xff\xd8\xff": ("a picture", _AS_A_TABLE),
    rb"PAR1": ("a Parquet file", _AS_A_TABLE),
    rb"SQLite format": ("an SQLite database", _AS_A_TABLE),
    rb"<.*<?(kml|gpx)\b": ("a map in KML or GPX", _AS_A_TABLE),
    rb"<(\?xml|!doctype|html|table)": ("XML or a web page", _AS_A_TABLE),
    rb'\{.*"FeatureCollection"': ("GeoJSON", _AS_A_TABLE),
}


class Line(NamedTuple):
    path: Path
    number: int
    text: str

    def error(self, message: str) -> InputError:
        return InputError(f"{self.path}, line {self.number}: {message}")

    def to_number(self, word: str, what: str, signed: bool = False) -> float:
        value = _as_float(word)
        if not abs(value) < 1e18 or (value < 0 and not signed):
            wanted = "a number" if signed else "a number of at least 0"
            raise self.error(f"{what} is {word[:40]!r}. Give {wanted}, written like 12 or 12.5.")
        return value

    def to_distance(self, word: str) -> float:
        """Infinite for a leg that cannot be driven."""
        if (value := _as_float(word)) >= 0:
            return value if value < 1e18 else math.inf
        return math.inf if word.casefold() in NO_LEG else self.to_number(word, "a distance")

    def to_count(self, word: str, what: str) -> int:
        value = self.to_number(word, what)
        if value % 1:
            raise self.error(f"{what} is {word[:40]!r}. Give a whole number.")
        return int(value)


def _as_float(word: str) -> float:
    try:
        return math.nan if "_" in word else float(word)
    except ValueError:
        return math.nan


@contextmanager
def readable(source: object) -> Iterator[None]:
    try:
        yield
    except (OSError, UnicodeError) as error:
        raise InputError(f"{source} cannot be read: {error}. Check the file and its permissions.") from None


def check_file(path: Path) -> None:
    """Refuses one that is missing, too large, or of a kind that is not read."""
    if path.is_dir():
        raise InputError(f"{path} is a folder. Name a file in it, or sweep over it with -m.")
    if not path.is_file():
        raise InputError(f"There is no file {path}. Check the path.")
    if path.stat().st_size > MAX_BYTES:
        raise InputError(f"{path} is past the limit of {MAX_BYTES // 10**6} MB. Give a smaller file.")
    with readable(path), path.open("rb") as file:
        start = file.read(2000).removeprefix(b"\xef\xbb\xbf").lstrip()
    for sign, (kind, cure) in _OTHER_KINDS.items():
        if re.match(sign, start, re.DOTALL | re.IGNORECASE):
            raise InputError(f"{path} is {kind}, which is not read. {cure}")


def encoding_of(path: Path) -> str:
    """The first of `_ENCODINGS` that the whole file is valid in. UTF-16 and UTF-32 need their byte-order mark."""
    from charset_normalizer import from_path

    # A few names are too little text to judge by its looks, so the sample for that is one letter, and any will do.
    match = from_path(path, cp_isolation=_ENCODINGS, steps=1, chunk_size=1, threshold=math.inf).best()
    assert match is not None
    if 0 in match.raw[:2] and not match.bom:
        raise InputError(f"{path} is no text, or is UTF-16 without a byte-order mark. Save it as UTF-8.")
    return "utf_8_sig" if match.encoding == "utf_8" else match.encoding


def is_json(path: Path) -> bool:
    with path.open(encoding=encoding_of(path), errors="replace") as file:
        return bool(re.match(r'\s*(\{\s*("|\}|$)|\[\s*[\[{])', file.read(1000)))


def read_json(path: Path) -> Any:
    return json.loads(path.read_text(encoding=encoding_of(path)))


def read_lines(path: Path) -> Iterator[Line]:
    """The lines that are not blank, stripped. A huge line comes in pieces, cut between words."""
    with path.open(encoding=encoding_of(path), errors="replace") as file:
        number, carried = 1, ""
        while piece := file.readline(_PIECE):
            text, carried = carried + piece, ""
            if len(piece) == _PIECE and not piece[-1].isspace():
                *before, carried = text.rsplit(maxsplit=1)
                text = "".join(before)
                if len(carried) > 1000:
                    raise Line(path, number, "").error("this is not an instance file. Give a text file.")
            if text := text.strip().strip("\ufeff\x1a"):
                yield Line(path, number, text)
            number += piece.endswith("\n")
        if carried:
            yield Line(path, number, carried)
