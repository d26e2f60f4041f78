"""Text files as people save them, and errors that point into them."""

import codecs
import math
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from fairvrp_kit.errors import InputError

MAX_BYTES = 300 * 10**6
NO_LEG = frozenset(("null", "none", "inf", "infinity", "∞", "#n/a", "n/a", "na"))
_PIECE = 1 << 20
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


class Line(NamedTuple):
    path: Path
    number: int
    text: str

    def error(self, message: str) -> InputError:
        return InputError(f"{self.path}, line {self.number}: {message}")

    def to_number(self, word: str, what: str, signed: bool = False) -> float:
        try:
            value = float(word)
        except ValueError:
            value = math.nan
        if not abs(value) < 1e18 or "_" in word or (value < 0 and not signed):
            wanted = "a number" if signed else "a number of at least 0"
            raise self.error(f"{what} is {word[:40]!r}. Give {wanted}, written like 12 or 12.5.")
        return value

    def to_distance(self, word: str) -> float:
        """Infinite for a leg that cannot be driven."""
        try:
            value = float(word)
        except ValueError:
            value = math.nan
        if value >= 0 and "_" not in word:
            return value if value < 1e18 else math.inf
        return math.inf if word.casefold() in NO_LEG else self.to_number(word, "a distance")

    def to_count(self, word: str, what: str) -> int:
        value = self.to_number(word, what)
        if value % 1:
            raise self.error(f"{what} is {word[:40]!r}. Give a whole number.")
        return int(value)


def check_file(path: Path) -> None:
    if path.is_dir():
        raise InputError(f"{path} is a folder. Name a file in it, or sweep over it with -m.")
    if not path.is_file():
        raise InputError(f"There is no file {path}. Check the path.")
    if path.stat().st_size > MAX_BYTES:
        raise InputError(f"{path} is past the limit of {MAX_BYTES // 10**6} MB. Give a smaller file.")


def encoding_of(path: Path) -> str:
    """What a byte-order mark says, else UTF-16 if it looks so, else UTF-8 if valid, else Windows-1252."""
    with path.open("rb") as file:
        start = file.read(4 * _PIECE)
    for mark, encoding in _BYTE_ORDER_MARKS:
        if start.startswith(mark):
            return encoding
    if start.count(0) > len(start) // 5:
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    # Text in a code page is almost never valid UTF-8, so a few stray bytes do not outvote the valid letters.
    text = codecs.getincrementaldecoder("utf-8")("replace").decode(start, final=len(start) < 4 * _PIECE)
    beyond_ascii = len(text) - len(text.encode("ascii", "ignore"))
    return "cp1252" if 2 * text.count("\ufffd") > beyond_ascii else "utf-8"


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
