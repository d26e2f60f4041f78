"""What a plan changes of its baseline, and which sheets are out of date."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from fairvrp_kit.errors import listed
from fairvrp_kit.model.result import Baseline, Change, Route
from fairvrp_kit.model.shown_times import as_shown
from fairvrp_kit.notes import Note
from fairvrp_kit.planning.baseline import EarlierPlan
from fairvrp_kit.planning.request import Request
from fairvrp_kit.report.notebook import ShownResult

MOST_FAULTS = 3  # in a note


def compared(request: Request, earlier: EarlierPlan, baseline: Baseline, routes: Sequence[Route]) -> Baseline:
    return replace(baseline, changes=list(_changes(request, earlier, routes)), fingerprint=earlier.printed.fingerprint)


def with_sheets_to_change(earlier: EarlierPlan, result: ShownResult) -> ShownResult:
    """For a plan that is put in force."""
    if not (result.baseline and result.routes):
        return result
    printed = earlier.printed.marks
    reprint = [vehicle for vehicle, mark in result.marks.items() if mark != printed.get(vehicle)]
    take_back = [vehicle for vehicle in printed or earlier.visits if vehicle not in result.marks]
    text = f"Print again the sheets of {', '.join(reprint)}." if reprint else "No sheet has changed."
    if take_back:
        text += f" Take back those of {', '.join(take_back)}."
    baseline = replace(result.baseline, reprint=reprint, take_back=take_back)
    return replace(result, baseline=baseline, notes=[*result.notes, Note("reprint", text, "told")])


def moves_in(request: Request, baseline: Baseline) -> int:
    """The stops of a driver who is not at work are free."""
    return sum(change.change == "moved" and change.old_vehicle in request.available for change in baseline.changes)


def _changes(request: Request, earlier: EarlierPlan, routes: Sequence[Route]) -> Iterator[Change]:
    instance = request.instance
    now = {stop: (r.vehicle, time) for r in routes for stop, time in zip(r.customers, r.arrivals, strict=True)}
    old_times = {visit.stop: visit.time for visits in earlier.visits.values() for visit in visits}
    for stop in [*now, *(stop for stop in sorted(earlier.drivers) if stop not in now)]:
        vehicle, time = now.get(stop, (None, None))
        old_vehicle, old_time = earlier.drivers.get(stop), old_times.get(stop)
        labels = instance.ids and instance.ids[stop], instance.names and instance.name_of(stop)
        change = Change("new", stop, labels[0] or None, labels[1] or None, old_vehicle, vehicle, old_time, time)
        if old_vehicle is None:
            yield change
        elif old_vehicle != vehicle:
            yield replace(change, change="moved")
        elif old_time is not None and time is not None and _differ(request, old_time, time):
            yield replace(change, change="retimed")
    for driver, visits in earlier.visits.items():
        for (number, name, label), _, time in (visit for visit in visits if visit.stop is None):
            called = name or (None if label else str(number))
            yield Change("gone", None, label or None, called, driver, None, time, None)


def _differ(request: Request, old: float, new: float) -> bool:
    return as_shown(old, request.unit_names) != as_shown(new, request.unit_names)


def baseline_notes(request: Request, earlier: EarlierPlan, baseline: Baseline, budget: float | None) -> Iterator[str]:
    if baseline.faults:
        more = f"; and {len(baseline.faults) - MOST_FAULTS} more" * (len(baseline.faults) > MOST_FAULTS)
        yield f"The baseline is no plan for today: {'; '.join(baseline.faults[:MOST_FAULTS])}{more}."
    elif budget is not None and baseline.total_travel > budget:
        cause = f"its travel of {baseline.total_travel:.6g} is above the budget of {budget:.6g}"
        yield f"The baseline is no plan for today: {cause}."
    strangers = [name for name in earlier.visits if name not in request.available and name not in request.absent]
    if strangers and earlier.max_moves is not None and request.instance.fleet:
        yield f"The stops of {listed(strangers)}, who are not in the fleet, do not count as moves."
    if earlier.printed.is_repeat:
        yield "This run repeats the last, so its changes count from the same baseline."
