"""A run's notes, sorted by where the page shows them, and what to try when there is no plan."""

from collections.abc import Iterator
from typing import NamedTuple

from fairvrp_kit.problem.model.instance import Instance
from fairvrp_kit.problem.result import Result
from fairvrp_kit.report.quantities import has_clock

_PLACES = {
    "why": {"infeasible", "no_plan"},
    "baseline": {"baseline"},
    "drivers": {"no_break_due"},
    "told": {"unserved", "idle", "reprint"},  # the page has these from the result's own fields
    "reading": {
        *("stops", "columns", "fleet", "vehicles", "matrix", "durations", "straight_lines", "time_unit", "margin"),
        *("ignored_columns", "history", "number", "converted", "convention", "costs", "rounded"),
        *("coarse_distances", "time_origin", "enough"),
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
    drivers: list[str]
    reading: list[str]
    search: list[str]


def notices(result: Result) -> Notices:
    def place(note: str) -> str:
        kind = getattr(note, "kind", None)
        return next((name for name, kinds in _PLACES.items() if kind in kinds), "attention")

    return Notices(*([note for note in result.notes if place(note) == name] for name in Notices._fields))


class Cure(NamedTuple):
    setting: str
    effect: str


def cures(result: Result, instance: Instance) -> Iterator[Cure]:
    """Those that could help this run. The notes name the cause, where it is known."""
    config = result.config
    if result.budget is not None and result.shortest_plan:
        yield Cure("budget=105%", "There is a plan, but it is over the budget. This allows 5% more than it takes.")
        return
    if result.status == "unknown":
        yield Cure(f"time_limit={4 * float(config['time_limit']):g}", "Search for longer.")
    if config["max_moves"] is not None:
        yield Cure("max_moves=null", "Let any stop of the baseline change its driver.")
    if config["unserved"] != "allow":
        yield Cure("unserved=allow", "Plan what fits, and list the stops that are left over.")
    if instance.fleet:
        yield Cure("fleet", "Add a vehicle to this table, or give one more room or longer hours.")
    if config["vehicles"] != "auto":
        yield Cure("vehicles=auto", "Let the run choose how many vehicles drive.")
    if has_clock(result) and config["margin"]:
        yield Cure("margin=0", "Keep no time in hand before each deadline.")
