"""A run's notes, sorted by where the page shows them."""

from typing import NamedTuple

from fairvrp_kit.model.result import Result

_PLACES = {
    "why": {"infeasible", "no_plan"},
    "baseline": {"baseline"},
    # The page has these from the result's own fields.
    "told": {"unserved", "idle", "reprint", "enough", "not_enough", "assumed_speed"},
    "reading": {
        *("stops", "columns", "fleet", "vehicles", "matrix", "durations", "straight_lines", "time_unit", "margin"),
        *("ignored_columns", "history", "number", "converted", "convention", "costs", "rounded"),
        *("left_off_sheets", "coarse_distances", "time_origin"),
    },
    "search": {
        *("min_distance_unproved", "tours_unproved", "too_large_to_prove", "proof_given_up"),
        *("left_out", "left_open", "no_cache"),
    },
}


class Notices(NamedTuple):
    attention: list[str]  # with every kind that has no other place, so that a new one is seen
    why: list[str]
    baseline: list[str]
    reading: list[str]
    search: list[str]


def notices(result: Result) -> Notices:
    def place(note: str) -> str:
        kind = getattr(note, "kind", None)
        return next((name for name, kinds in _PLACES.items() if kind in kinds), "attention")

    return Notices(*([note for note in result.notes if place(note) == name] for name in Notices._fields))
