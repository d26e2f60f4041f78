"""To Hydra a comma lists the values of a sweep. To much of the world it is a decimal point."""

import re
from collections.abc import Sequence

from fairvrp_kit.cli.words import LIST_KEYS, PATH_KEYS
from fairvrp_kit.errors import InputError

_WHOLE_KEYS = ("vehicles", "seed", "threads", "decimals", "cut_rounds", "generate.customers")
_POSITIVE_KEYS = ("speed", "capacity", "budget", "enough", "time_limit", "memory_limit", "max_duration", "max_shift")
_NUMBER = re.compile(r"(?P<whole>\d+),(?P<fraction>\d+)(?P<unit>[^\d,.][^,]*)?")
_PLAIN_LIST = re.compile(r"[^'\"(\[{\\]*,.*")


def check_commas(overrides: Sequence[str], sweep: bool) -> None:
    for override in overrides:
        key, _, value = override.partition("=")
        if key in (*PATH_KEYS, *LIST_KEYS) or not _PLAIN_LIST.fullmatch(value):
            continue
        number = None if key in _WHOLE_KEYS else _NUMBER.fullmatch(value)
        cause = f"The comma in {override} lists the values of a sweep."
        if not sweep:
            one_number = f" For one number, write {_readings(key, number)}." if number else ""
            raise InputError(f"{cause}{one_number} For a sweep, add -m (--multirun).")
        if number and key in _POSITIVE_KEYS and number["whole"] == "0":  # no sweep means to try 0 here
            raise InputError(f"{cause} For one number, write {_readings(key, number)}.")


def _readings(key: str, number: re.Match[str]) -> str:
    """With a decimal point, and also without one where the comma may mark thousands."""
    whole, fraction, unit = number.groups("")
    marks = ("", ".") if len(fraction) == 3 and whole != "0" else (".",)
    return " or ".join(f"{key}={whole}{mark}{fraction}{unit}" for mark in marks)
