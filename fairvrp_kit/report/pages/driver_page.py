"""One driver's day, for paper or a phone. It has no script."""

from collections.abc import Sequence
from functools import partial

from fairvrp_kit.formats.results.sheet_files import sheet_file
from fairvrp_kit.report.facts import Fact
from fairvrp_kit.report.handout import Day, Handout
from fairvrp_kit.report.pages.markup import render
from fairvrp_kit.report.quantities import counted, distance
from fairvrp_kit.report.sheet_columns import holds

_NAVIGATION = {
    "Google Maps": "https://www.google.com/maps/dir/?api=1&travelmode=driving&destination=",
    "Apple Maps": "https://maps.apple.com/?dirflg=d&daddr=",
}


def file_name(day: Day) -> str:
    return sheet_file(day.driver)


def driver_page(plan: Handout, day: Day) -> str:
    return render(
        "driver.html",
        plan=plan,
        day=day,
        mark=plan.mark(day),
        hours=_hours(plan, day),
        totals=_totals(plan, day),
        legs=[distance(plan.result, visit.distance) for visit in day.visits],
        navigation=_NAVIGATION,
        pieces=partial(_pieces, plan),
    )


def _pieces(plan: Handout, fact: Fact) -> Sequence[tuple[str, str | None]]:
    """Its text in parts, each with the number that it dials."""
    if not holds("phone", fact.label):
        return [(fact.text, None)]
    from fairvrp_kit.report.pages.phones import pieces  # here, because most runs never need its library

    return pieces(fact.text, plan.facts.columns[fact.label])


def _hours(plan: Handout, day: Day) -> dict[str, str]:
    if not plan.has_clock:
        return {}
    route, rest = day.route, day.rest
    resting = {"Break": f"{plan.time(rest.start)}\u2013{plan.time(rest.end)}"} if rest else {}
    start, first, last = day.visits[0], day.visits[1], day.visits[-1]
    begins = "Start" if first.rests_before_leaving else "Leave"
    ends = "Back" if last.stop == start.stop and (last.rests_on_the_way or not last.rest) else "Finish"
    return {begins: plan.time(route.departure), **resting, ends: plan.time(route.finish)}


def _totals(plan: Handout, day: Day) -> list[str]:
    result, route = plan.result, day.route
    delivered, collected = plan.facts.delivered(route.customers), plan.facts.collected(route.customers)
    totals = {
        counted(len(route.customers), "stop"): True,
        distance(result, route.distance): True,
        f"shift {plan.span(route.shift)}": plan.is_timed,
        f"waiting {plan.span(route.waiting)}": route.waiting,
        f"load {delivered}": delivered,
        f"collect {collected}": collected,
    }
    return [text for text, is_wanted in totals.items() if is_wanted]
