"""One driver's day, for paper or a phone. It has no script."""

from collections.abc import Sequence
from functools import partial

from fairvrp_kit.report.facts import Fact
from fairvrp_kit.report.handout import Day, Handout
from fairvrp_kit.report.pages.markup import render
from fairvrp_kit.report.quantities import counted
from fairvrp_kit.report.sheet_columns import holds

_NAVIGATION = {
    "Google Maps": "https://www.google.com/maps/dir/?api=1&travelmode=driving&destination=",
    "Apple Maps": "https://maps.apple.com/?dirflg=d&daddr=",
}


def driver_page(plan: Handout, day: Day) -> str:
    return render(
        "driver.html",
        plan=plan,
        day=day,
        hours=_hours(plan, day),
        totals=_totals(plan, day),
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
    if not plan.show.has_clock:
        return {}
    first, last = day.rows[0], day.rows[-1]
    rests = [row.step for row in day.rows if row.break_place]
    spans = ", ".join(plan.show.moment(rest.start) for rest in rests)
    spans += f"\u2013{plan.show.moment(rests[0].end)}" if len(rests) == 1 else ""  # a phone has no room for more
    begins = "Start" if day.rows[1].break_place == "before leaving" else "Leave"
    ends = "Back" if last.stop == first.stop and day.rows[-2].break_place != "on arrival" else "Finish"
    hours = {
        begins: plan.show.moment(first.step.start),
        "Breaks" if len(rests) > 1 else "Break": spans,
        ends: plan.show.moment(day.route.finish),
    }
    return {name: text for name, text in hours.items() if text}


def _totals(plan: Handout, day: Day) -> list[str]:
    route = day.route
    delivered, collected = plan.facts.loaded(route.customers), plan.facts.unloaded(route.customers)
    has_trips = len(route.trips) > 1
    totals = {
        counted(len(route.customers), "stop"): True,
        counted(len(route.trips), "trip"): has_trips,
        plan.show.distance(route.distance): True,
        f"shift {plan.show.span(route.shift)}": plan.show.is_timed,
        f"waiting {plan.show.span(route.waiting)}": route.waiting,
        f"{'deliver' if has_trips else 'load'} {delivered}": delivered,
        f"collect {collected}": collected,
    }
    return [text for text, is_wanted in totals.items() if is_wanted]
