"""A sheet's mark: a digest of all that it shows, so that it keeps its mark for as long as it holds."""

import hashlib
from dataclasses import replace
from datetime import datetime

from fairvrp_kit.model.instance import Instance
from fairvrp_kit.model.result import Result
from fairvrp_kit.report.handout import Handout
from fairvrp_kit.report.pages.driver_page import driver_page

MARK_LENGTH = 5
_LETTERS = "23456789ACDEFHJKLMNPRTUVWXY"  # none that looks like another


def marks(result: Result, instance: Instance) -> dict[str, str]:
    """By vehicle. What only tells which run made a sheet is left blank."""
    plan = Handout.of(replace(result, instance="", marks={}), instance)
    plan = replace(plan, made=datetime(2000, 1, 1))
    return {day.route.vehicle: _mark(driver_page(plan, day)) for day in plan.days}


def _mark(page: str) -> str:
    _styles, _, shown = page.partition("</head>")
    number = int.from_bytes(hashlib.sha256(shown.encode(errors="replace")).digest())
    base = len(_LETTERS)
    return "".join(_LETTERS[number // base**place % base] for place in range(MARK_LENGTH))
