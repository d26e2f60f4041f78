"""Sorting the shell's words into flags and overrides, and explaining the user's slips."""

import re
from collections import deque
from collections.abc import Sequence

from fairvrp_kit.config.compose import known_keys, respelt
from fairvrp_kit.errors import InputError, suggest

SOURCE_KEYS = ("matrix", "durations", "fleet", "roads", "profile", "solution", "certificate", "baseline", "tiles")
PATH_KEYS = ("instance", "output_dir", *SOURCE_KEYS)
LIST_KEYS = ("history", "absent")

# Hydra's flags.
_SWITCHES = ("--multirun", "-m", "--run", "-r", "--resolve", "--hydra-help", "--version", "--shell-completion", "-sc")
_WITH_VALUE = ("--config-dir", "-cd", "--config-path", "-cp", "--config-name", "-cn", "--cfg", "-c", "--package", "-p")
_WITH_OPTIONAL_VALUE = ("--info", "-i")
_FLAGS = (*_SWITCHES, *_WITH_VALUE, *_WITH_OPTIONAL_VALUE)

_WHOLE_KEYS = ("vehicles", "seed", "threads", "decimals", "cut_rounds", "generate.customers")
_POSITIVE_KEYS = ("speed", "capacity", "budget", "enough", "time_limit", "memory_limit", "max_duration", "max_shift")
_NUMBER = re.compile(r"(?P<whole>\d+),(?P<fraction>\d+)(?P<unit>[^\d,.][^,]*)?")
_PLAIN_LIST = re.compile(r"[^'\"(\[{\\]*,.*")
_QUOTED_ITEM = re.compile(r"""(?<=[{\[:,])\s*('[^']*'|"[^"]*")""")


def flags_and_overrides(words: Sequence[str]) -> tuple[list[str], list[str]]:
    """Apart, because Hydra wants the overrides in one piece."""
    flags: list[str] = []
    overrides: list[str] = []
    rest = deque(words)
    while rest:
        word = rest.popleft()
        if word.startswith("-"):
            flags += _flag(word, rest)
        elif "=" in word[1:] or (word.startswith("~") and not word.startswith("~/")):
            overrides.append(respelt(_rejoined(word, rest)))
        else:
            raise _stray_word(word, overrides[-1] if overrides else None, rest)
    return flags, overrides


def check_commas(overrides: Sequence[str], sweep: bool) -> None:
    """To Hydra a comma lists the values of a sweep. To much of the world it is a decimal point."""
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


def unquoted(value: str) -> str:
    """Users who know Hydra quote their values themselves."""
    return value[1:-1] if len(value) > 1 and value[0] == value[-1] and value[0] in "'\"" else value


def _readings(key: str, number: re.Match[str]) -> str:
    """With a decimal point, and also without one where the comma may mark thousands."""
    whole, fraction, unit = number.groups("")
    marks = ("", ".") if len(fraction) == 3 and whole != "0" else (".",)
    return " or ".join(f"{key}={whole}{mark}{fraction}{unit}" for mark in marks)


def _flag(word: str, rest: deque[str]) -> list[str]:
    """The flag in full, and its value if it takes one."""
    name, _, value = word.partition("=")
    meant = [name] if name in _FLAGS else [flag for flag in _FLAGS if name[:2] == "--" and flag.startswith(name)]
    if len(meant) != 1:
        raise _unknown_flag(name, value or _next_value(rest))
    (flag,) = meant
    if flag in _SWITCHES:
        return [flag]
    value = value or (rest.popleft() if rest and flag in _WITH_VALUE else _next_value(rest))
    if not value and flag in _WITH_VALUE:
        raise InputError(f"{flag} needs a value after it. See --help for the forms.")
    return [flag, value] if value else [flag]


def _next_value(rest: deque[str]) -> str:
    """Take the next word, unless it is a flag or an override."""
    return rest.popleft() if rest and "=" not in rest[0] and not re.match(r"-\D", rest[0]) else ""


def _rejoined(word: str, rest: deque[str]) -> str:
    """A mapping or list in one piece, where the shell has split it at its spaces."""
    key, _, value = word.partition("=")
    if key in PATH_KEYS or not value.startswith(("{", "[")):
        return word
    opening, closing = "{}" if value[0] == "{" else "[]"
    while (bare := _QUOTED_ITEM.sub("", value)).count(opening) > bare.count(closing):
        if not rest:
            raise InputError(f"The {opening} of {word} is never closed. End it with {closing}.")
        value += f" {rest.popleft()}"
    return f"{key}={value}"


def _unknown_flag(flag: str, value: str) -> InputError:
    key = flag.lstrip("-").replace("-", "_")
    if key.partition(".")[0] in known_keys():
        return InputError(f"There is no flag {flag}: keys take no dashes. Write {key}={value or 'VALUE'}.")
    names = known_keys() | {name for name in _FLAGS if name.startswith("--")}
    return InputError(f"There is no flag {flag}. Settings are written KEY=VALUE. {suggest(key, names)}")


def _stray_word(word: str, previous: str | None, rest: deque[str]) -> InputError:
    cause = f"'{word}' is not of the form KEY=VALUE."
    if (key := word.lstrip("+").rstrip(":")) in known_keys():
        value = rest.popleft()[1:] if rest and rest[0].startswith("=") else ""
        return InputError(f"{cause} Write {key}={value or _next_value(rest) or 'VALUE'}, without spaces.")
    if previous and previous.endswith("="):
        return InputError(f"{cause} Write {previous}{word}, without spaces.")
    spaced = f" If it belongs to the word before, quote both: '{previous} {word}'." if previous else ""
    return InputError(f"{cause} For a file, write instance={word}.{spaced}")
