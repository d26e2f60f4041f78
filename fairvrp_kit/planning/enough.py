"""The key `enough`: a value of the measure that is fair enough."""

import re
from collections.abc import Mapping
from datetime import timedelta
from fractions import Fraction

from fairvrp_kit.errors import InputError
from fairvrp_kit.model.times import DISTANCE_UNITS, KILOMETRES_IN, MINUTES_IN, minutes
from fairvrp_kit.model.units import as_fraction
from fairvrp_kit.problem.problem import Problem
from fairvrp_kit.valid import comma_cure, is_number

_NUMBER = r"(\d{1,15}(?:\.\d{1,15})?|\.\d{1,15})"
_WITH_UNIT = re.compile(rf"{_NUMBER}\s*([a-z][a-z\d]*)?")
_PERCENTAGE = re.compile(rf"{_NUMBER}\s*%")


def with_enough(problem: Problem, given: object, units: Mapping[str, str], balance: str) -> Problem:
    fairness = problem.fairness
    if given is None or given == "none" or fairness is None:
        return problem
    if fairness.from_users_units(Fraction(0)) is None:
        raise InputError(
            f"enough cannot apply to objective={fairness.name}, whose figure does not tell which plans are as fair. "
            "Leave out enough, or choose another objective, such as max or range."
        )
    if percent := _PERCENTAGE.fullmatch(str(given).strip()):
        return problem.changed(enough_share=Fraction(percent[1]) / 100)
    figure = _figure(given, units.get("workload") if fairness.is_like_a_workload else None, balance)
    return problem.changed(enough=fairness.from_users_units(figure))


def _figure(given: object, unit: str | None, balance: str) -> Fraction:
    if is_number(given) and 0 <= given <= 1e15:  # type: ignore[operator]
        return as_fraction(float(given))  # type: ignore[arg-type]
    text = f"{given.total_seconds()}s" if isinstance(given, timedelta) else str(given).strip().lower()
    match = _WITH_UNIT.fullmatch(text)
    if match and match[2] in (None, unit, balance):
        return Fraction(match[1])
    if unit in MINUTES_IN and (span := minutes(text)) is not None:
        return span / MINUTES_IN[unit]
    if unit in KILOMETRES_IN and match and match[2] in DISTANCE_UNITS:
        return Fraction(match[1]) * KILOMETRES_IN[DISTANCE_UNITS[match[2]]] / KILOMETRES_IN[unit]
    wanted = f"a number of {unit}, such as enough=15{unit}" if unit else "a bare number, since the measure has no unit"
    cure = comma_cure("enough", given) or f"With balance={balance}, give {wanted}, or a share such as 5%."
    raise InputError(f"enough is {given!r}. {cure}")
