"""Times of day and windows in the many forms that people write. What a bare number means is settled later."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import Literal, NamedTuple, Self

from fairvrp_kit.model.times import minutes, time_of_day

DAY = 24 * 60
ANY_TIME = {"any", "anytime", "any time", "all day", "allday", "all-day", "flexible", "24/7", "24h", "always", "open"}
ANY_TIME |= {"24 hours", "no window", "no preference", "whenever", "ganztags", "[]"}
_NAMED = {"noon": 720, "midday": 720, "12 noon": 720, "midnight": 0, "12 midnight": 0}

_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? )?"
DATE = (
    rf"{_WEEKDAY}(\d{{4}}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.](?:\d\d){{1,2}}"
    r"|\d\d?\.?[ -][a-z]{3,9}\.?[ -](?:\d\d){1,2}|[a-z]{3,9}\.? \d\d?,? \d{4})"
)
_DATED = re.compile(rf"{DATE}(?:t|,? (?:at )?)(.+)")
_ZONED = re.compile(r"(.*\d:\d\d(?:\.\d+)?) ?(?:z|utc|gmt|(?:utc|gmt)?([-+])([01]\d):?([0-5]\d)?)")
_DAYS_LATER = re.compile(r"(.+?) ?\(?(?:\+ ?([1-9]) ?(?:d|days?)?|next day)\)?")
_DAYS_FIRST = re.compile(r"([0-9])\.(\d\d:\d\d:\d\d)")
_WITH_HOUR_WORD = re.compile(r"([0-2]?\d)(?:[:.]?([0-5]\d))? ?(?:h|hrs?|hours|uhr|uur|u|o'clock)\.?")
_BARE = re.compile(r"\d{1,15}(?:[.,]\d{1,18})?")

_CLOSES = re.compile(r"(?:before|by|until|till|to|up to|bis|vor|no later than|not after|<=?|≤) ?(.+)")
_OPENS = re.compile(r"(?:after|from|ab|nach|not before|no earlier than|>=?|≥) ?(.+)|(.+?) ?(?:onwards?|or later|\+)")
_DASH = re.compile(r"[-\u2013\u2014~]|\.\.|\b(?:to|until|till|bis|tot|à)\b")
_BRACKETED = re.compile(r"[\[(]([^\[\]()]*),([^\[\]()]*)[\])]")
_BETWEEN_WINDOWS = (r"[;|\n&]|\b(?:and|or|und)\b", r", ", r"[,/+]", r" ")

Form = Literal["bare", "hours", "minutes", "clock"]  # "hours" is a bare number under a header such as "Opening hours"


class Time(float):
    """A time that remembers how it was written. Unless it is a bare number, it counts minutes."""

    text: str  # empty for a number that was never written
    form: Form
    date: str
    zone: int | None  # minutes ahead of UTC

    def __new__(cls, value: float, text: str, form: Form, date: str = "", zone: int | None = None) -> Self:
        time = super().__new__(cls, value)
        time.text = text
        time.form = form
        time.date = date
        time.zone = zone
        return time

    def __getnewargs__(self) -> tuple[float, str, Form]:  # type: ignore[override]
        return float(self), self.text, self.form

    def __str__(self) -> str:
        return self.text or f"{float(self):.15g}"


class WrittenWindow(NamedTuple):
    opens: Time | None
    closes: Time | None


@lru_cache(maxsize=4096)
def read_span(text: str) -> Time | None:
    """A length of time, or None if the text is none."""
    if _BARE.fullmatch(text):
        return Time(float(text.replace(",", ".")), text, "bare")
    length = minutes(text)
    return None if length is None else Time(float(length), text, "minutes")


@lru_cache(maxsize=4096)
def read_moment(text: str) -> Time | None:
    """A time of day, perhaps with its date, or None if the text is none."""
    tidy = " ".join(text[:80].casefold().split()).removeprefix("'")
    if _BARE.fullmatch(tidy):
        return Time(float(tidy.replace(",", ".")), text, "bare")
    if dated := _DATED.fullmatch(tidy):
        clock, zone = _without_zone(dated[2])
        moment = _on_clock(clock)
        return None if moment is None else Time(moment, text, "clock", dated[1], zone)
    if (later := _DAYS_LATER.fullmatch(tidy)) and (moment := _on_clock(later[1])) is not None:
        return Time(moment + DAY * int(later[2] or 1), text, "clock")
    if (first := _DAYS_FIRST.fullmatch(tidy)) and (moment := _on_clock(first[2])) is not None:
        return Time(moment + DAY * int(first[1]), text, "clock")
    moment = _on_clock(tidy)
    is_count = tidy.endswith(("min", "mins", "minutes", "sec", "seconds")) and "h" not in tidy
    return None if moment is None else Time(moment, text, "minutes" if is_count else "clock")


def _without_zone(text: str) -> tuple[str, int | None]:
    if not (zoned := _ZONED.fullmatch(text)):
        return text, None
    ahead = 60 * int(zoned[3] or 0) + int(zoned[4] or 0)
    return zoned[1], -ahead if zoned[2] == "-" else ahead


def _on_clock(text: str) -> float | None:
    if text in _NAMED:
        return _NAMED[text]
    if worded := _WITH_HOUR_WORD.fullmatch(text):
        return 60 * int(worded[1]) + int(worded[2] or 0)
    moment = time_of_day(text)
    return None if moment is None else float(moment)


@lru_cache(maxsize=4096)
def read_windows(text: str) -> tuple[WrittenWindow, ...] | None:
    """The windows in one cell. None if it holds anything else, such as a single time."""
    text = text[:400].casefold().strip("; ")
    if text in ANY_TIME:
        return ()
    if _BRACKETED.search(text) and not _BRACKETED.sub("", text).strip("[](), "):
        text = ";".join(" to ".join(end.strip("'\" ") for end in ends) for ends in _BRACKETED.findall(text))
    if window := _one_window(text):
        return (window,)
    for separator in _BETWEEN_WINDOWS:
        windows = [_one_window(part.strip()) for part in re.split(separator, text) if part.strip()]
        if windows and all(windows):
            return tuple(filter(None, windows))
    return None


def _one_window(text: str) -> WrittenWindow | None:
    if (closing := _CLOSES.fullmatch(text)) and (closes := read_moment(closing[1])) is not None:
        return WrittenWindow(None, closes)
    if (opening := _OPENS.fullmatch(text)) and (opens := read_moment(opening[1] or opening[2])) is not None:
        return WrittenWindow(opens, None)
    for before, after in _halves(text):
        opens = read_moment(before)
        closes = read_moment(after)
        if (opens is not None or not before) and (closes is not None or not after) and (before or after):
            return _shared(opens, closes)
    return None


def _halves(text: str) -> Iterator[tuple[str, str]]:
    """Dates have dashes too, so each is tried."""
    if text.startswith("between "):
        text = text.replace(" and ", " to ", 1)
    text = re.sub(r"^(?:from|between|von|van|de) ", "", text)
    text = re.sub(r"/(?=\d{4}-\d\d-\d\dt)", " to ", text)  # an interval of ISO 8601
    for dash in _DASH.finditer(text):
        yield text[: dash.start()].strip(), text[dash.end() :].strip()


def _shared(opens: Time | None, closes: Time | None) -> WrittenWindow:
    """One end lends the other its date, or its half of the day as in "1-3 PM"."""
    if opens is None or closes is None:
        return WrittenWindow(opens, closes)
    if opens.date and not closes.date and closes.form == "clock":
        later = DAY * (closes < opens)
        closes = Time(closes + later, closes.text, "clock", opens.date, opens.zone)
    half = re.search(r"[ap]\.?m\.?$", closes.text)
    if half and not re.search("[a-z]", opens.text):
        readings = (read_moment(f"{opens.text} {each}") for each in (half[0], "am" if "p" in half[0] else "pm"))
        if possible := [reading for reading in readings if reading is not None]:
            opens = possible[0] if possible[0] <= closes else possible[-1]
    return WrittenWindow(opens, closes)
