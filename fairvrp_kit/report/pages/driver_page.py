"""One driver's day, for paper or a phone. It has no script."""

from fairvrp_kit.formats.results.sheet_files import sheet_file
from fairvrp_kit.report.handout import Day, Handout
from fairvrp_kit.report.pages.markup import render
from fairvrp_kit.report.pages.phones import pieces
from fairvrp_kit.report.quantities import counted, distance, load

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
        pieces=pieces,
    )


def _hours(plan: Handout, day: Day) -> dict[str, str]:
    if not plan.has_clock:
        return {}
    route, rest = day.route, day.rest
    resting = {"Break": f"{plan.time(rest.start)}\u2013{plan.time(rest.end)}"} if rest else {}
    is_open = len(day.visits) == len(route.customers) + 1
    return {"Leave": plan.time(route.departure), **resting, "Finish" if is_open else "Back": plan.time(route.finish)}


def _totals(plan: Handout, day: Day) -> list[str]:
    result, route, pickups = plan.result, day.route, plan.instance.pickups
    collected = 0 if pickups is None else float(pickups[route.customers, 0].sum())
    totals = {
        counted(len(route.customers), "stop"): True,
        distance(result, route.distance): True,
        f"shift {plan.span(route.shift)}": plan.is_timed,
        f"waiting {plan.span(route.waiting)}": route.waiting,
        f"load {load(result, route.load)}": route.load,
        f"collect {load(result, collected)}": collected,
    }
    return [text for text, is_wanted in totals.items() if is_wanted]
