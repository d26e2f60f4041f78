"""The keys `baseline` and `max_moves`: an earlier plan, in today's stops and vehicles."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from fairvrp_kit.config.settings import Settings
from fairvrp_kit.errors import InputError, listed
from fairvrp_kit.formats.results.mentions import Mention
from fairvrp_kit.formats.results.plans import read_plan
from fairvrp_kit.formats.results.solutions import Solution, StatedVisit
from fairvrp_kit.formats.tables.cells.labels import label_key
from fairvrp_kit.formats.vroom.request import given_steps
from fairvrp_kit.model.instance import Instance
from fairvrp_kit.notes import Note
from fairvrp_kit.planning.printed import HeldSheets, printed_before


@dataclass(frozen=True)
class EarlierPlan:
    visits: dict[str, list[StatedVisit]]  # by driver, under the name that today's fleet has, if it has one
    max_moves: int | None
    notes: tuple[Note, ...]
    printed: HeldSheets
    pins: dict[int, str]

    @cached_property
    def drivers(self) -> dict[int, str]:
        """By stop. One that stands twice belongs to the first."""
        return {v.stop: name for name, visits in reversed(self.visits.items()) for v in visits if v.stop is not None}

    def as_written(self, driver: str) -> list[int]:
        return [visit.stop for visit in self.visits.get(driver, ()) if visit.stop is not None]

    def route_of(self, driver: str) -> list[int]:
        """With the stops that are pinned to this driver, and without those that are pinned to another."""
        drivers = self.drivers | self.pins
        return [stop for stop in dict.fromkeys([*self.as_written(driver), *self.pins]) if drivers[stop] == driver]


def read_baseline(instance: Instance, settings: Settings, pins: dict[int, str]) -> EarlierPlan | None:
    source = given_steps(instance) if settings.baseline is None else settings.baseline
    if source is None:
        return None
    fleet = [vehicle.name for vehicle in instance.fleet]
    try:
        printed = printed_before(instance, settings, source)
        solution = read_plan(
            printed.baseline, instance, fleet, numbered=True, of_any_day=True, usual=settings.usual_vehicle
        )
    except InputError as error:
        raise InputError(f"The baseline cannot be used: {error}") from None
    notes = [Note("baseline", f"Baseline: {note}", "baseline") for note in solution.notes if not note.is_routine]
    visits: dict[str, list[StatedVisit]] = {}
    for driver, own in zip(_drivers(solution, fleet, notes), _visits(solution, instance), strict=True):
        if own:
            visits.setdefault(driver, []).extend(own)
    plan = EarlierPlan(visits, settings.max_moves, tuple(notes), printed, pins)
    _check_fit(plan, fleet)
    return plan


def _visits(solution: Solution, instance: Instance) -> Iterator[list[StatedVisit]]:
    """A number that is no customer's today is that of a stop that is gone. A 0 is a reload."""
    for route in solution.visits or [
        [StatedVisit(Mention(stop), stop, None) for stop in each if stop] for each in solution.routes
    ]:
        yield [visit if 1 <= (visit.stop or 0) <= instance.customers else visit._replace(stop=None) for visit in route]


def _drivers(solution: Solution, fleet: Sequence[str], notes: list[Note]) -> list[str]:
    written = solution.vehicles or [""] * len(solution.routes)
    labels = [label or str(number) for number, label in enumerate(written, start=1)]
    names = {label_key(name): name for name in fleet}
    if fleet and all(label.isdecimal() and label_key(label) not in names for label in labels):
        notes.append(
            Note("baseline", "The baseline only numbers its routes. They go to the fleet in its order.", "baseline")
        )
        names = {str(number): name for number, name in enumerate(fleet, start=1)}
    return [names.get(label_key(label), label) for label in labels]


def _check_fit(plan: EarlierPlan, fleet: Sequence[str]) -> None:
    if not plan.drivers:
        raise InputError(
            "The baseline has none of today's stops. Give a plan whose ids or names are those of the table."
        )
    if plan.max_moves is not None and fleet and not set(plan.visits) & set(fleet):
        raise InputError(
            f"max_moves would limit nothing, since none of the baseline's vehicles ({listed(plan.visits)}) is in the "
            "fleet. Give them the same names."
        )
