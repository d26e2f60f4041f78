"""One driver's day, for paper or a phone. It has no script."""

import re
from html import escape

from fairvrp_kit.formats.tables.headers import words
from fairvrp_kit.report.handout import Day, Handout
from fairvrp_kit.report.markup import asset, credit, link, page
from fairvrp_kit.report.quantities import distance, quantity
from fairvrp_kit.report.visits import Visit

FOLDER = "drivers"
_OF_PHONES = {"phone", "telephone", "tel", "mobile", "cell", "telefon", "telefoon", "telefono"}
_NAVIGATION = {
    "Google Maps": "https://www.google.com/maps/dir/?api=1&destination=",
    "Apple Maps": "https://maps.apple.com/?daddr=",
}


def file_name(day: Day) -> str:
    slug = "-".join(word for word in words(day.route.vehicle) if word.isascii())[:40]
    return f"{FOLDER}/{day.number}-{'route' if slug.isdecimal() or not slug else slug}.html"


def driver_page(plan: Handout, day: Day) -> str:
    result, route = plan.result, day.route
    figures = [f"{len(route.customers)} stop{'s' * (len(route.customers) > 1)}", distance(result, route.distance)]
    figures += [f"load {quantity(route.load, result.units.get('load'))}"] * bool(route.load)
    collected = 0 if plan.instance.pickups is None else float(plan.instance.pickups[route.customers, 0].sum())
    figures += [f"collects {quantity(collected, result.units.get('load'))}"] * bool(collected)
    figures += [f"{plan.span(route.duration)} of driving and service"] * plan.is_timed
    marks = ["Start", *map(str, range(1, len(route.customers) + 1)), "End"]
    rows = "".join(_rows(plan, mark, visit) for mark, visit in zip(marks, day.visits, strict=False))
    lines = [f"{result.instance}: {', '.join(figures)}", *[_hours(plan, day)] * plan.has_clock]
    body = f"<h1>{escape(day.driver)}</h1>{''.join(f'<p>{escape(line)}</p>' for line in lines)}<ol>{rows}</ol>"
    return page(f"{day.driver}: {result.instance}", body + credit(plan.instance), [asset("driver.css")])


def _hours(plan: Handout, day: Day) -> str:
    route, rest = day.route, day.rest
    resting = f", break from {plan.time(rest.start)} to {plan.time(rest.end)}" if rest else ""
    waiting = plan.span(route.waiting) + " of" if route.waiting else "no"
    return (
        f"Leave at {plan.time(route.departure)}{resting}, finish at {plan.time(route.finish)}. "
        f"A shift of {plan.span(route.shift)}, with {waiting} waiting."
    )


def _rows(plan: Handout, mark: str, visit: Visit) -> str:
    row, rest = _row(plan, mark, visit), visit.rest
    if rest is None:
        return row
    place = f"at {plan.instance.name_of(visit.stop)}, {'before' if visit.rests_first else 'after'} the service"
    resting = (
        f'<li class="break"><b></b><div><b>Break of {escape(plan.span(rest.end - rest.start))}</b>'
        f'<p>{escape(place)}</p></div><div class="when"><b>{escape(plan.time(rest.start))}</b>'
        f"<small>until {escape(plan.time(rest.end))}</small></div></li>"
    )
    return resting + row if visit.rests_first else row + resting


def _row(plan: Handout, mark: str, visit: Visit) -> str:
    instance = plan.instance
    facts = [
        f"<span><small>{escape(header)}</small> {_cell(header, cell)}</span>"
        for header, cell in plan.facts(visit.stop).items()
        if mark.isdecimal()
    ]
    if plan.is_timed and round(visit.waiting):
        facts.insert(0, f"<span><small>wait</small> {escape(plan.span(visit.waiting))}</span>")
    links = ""
    if instance.geographic and instance.coordinates is not None and mark != "Start":
        lon, lat = instance.coordinates[visit.stop]
        links = " ".join(link(name, f"{address}{lat:.6f},{lon:.6f}") for name, address in _NAVIGATION.items())
    time = escape(plan.time(visit.starts)) * plan.is_timed
    leg = escape(distance(plan.result, round(visit.distance, 1) or visit.distance)) * (mark != "Start")
    return (
        f'<li><b class="mark">{mark}</b><div><b>{escape(instance.name_of(visit.stop))}</b>'
        f"<p>{' '.join(facts)}</p><nav>{links}</nav></div>"
        f'<div class="when"><b>{time}</b><small>{leg}</small></div></li>'
    )


def _cell(header: str, cell: str) -> str:
    if _OF_PHONES & set(words(header)) and re.fullmatch(r"\+?[\d ()./-]{5,20}", cell):
        return link(cell, "tel:" + re.sub(r"\(0\)|[^\d+]", "", cell))
    return escape(cell)
