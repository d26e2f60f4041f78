"""report.html, for a plan and for a frontier."""

from collections.abc import Sequence
from html import escape

from fairvrp_kit.problem.result import Result
from fairvrp_kit.report import figures
from fairvrp_kit.report.driver_page import file_name
from fairvrp_kit.report.handout import Handout
from fairvrp_kit.report.markup import asset, credit, html_table, link, page, section
from fairvrp_kit.report.route_map import map_scripts, map_styles, route_map
from fairvrp_kit.report.tables import frontier_table, route_table, totals_table
from fairvrp_kit.report.timeline import timeline
from fairvrp_kit.report.wording import all_measures, conclusion, the_day

Progress = Sequence[tuple[float, float | None, float | None]]  # seconds, best objective, lower bound


def point_folder(number: int) -> str:
    return f"plan-{number}"


def plan_page(plan: Handout, progress: Progress) -> str:
    result = plan.result
    beside = section("The drivers' shifts", timeline(plan), "list") if plan.is_timed else ""
    beside += section("Workloads", figures.to_svg(figures.workloads(result)))
    if totals := totals_table(result):
        beside += section("Running totals", html_table(totals), "list")
    if progress:
        beside += section("Bounds over time", figures.to_svg(figures.bounds(progress, result)))
    pages = ", ".join(link(day.driver, file_name(day)) for day in plan.days)
    stops = f"<p>To print or send: {pages}. All in one {link('workbook', 'routes.xlsx')}.</p>"
    stops = section("Stops in driving order", stops + html_table(route_table(result)), "list routes")
    return _page([plan], f'{_conclusion(result)}{_map([plan])}<div class="figures">{beside}</div>{stops}')


def frontier_page(plans: Sequence[Handout]) -> str:
    points = [plan.result for plan in plans]
    header, rows = frontier_table(points)
    titles = [f"{number}: {travel}, {header[2].lower()} {value}" for number, travel, value, *_ in rows]
    linked = [
        [
            link(f"Plan {number}", f"{point_folder(int(number))}/report.html"),
            *amounts,
            status if status == "optimal" else f"{status}, bound {bound}",
        ]
        for number, *amounts, bound, status in rows
    ]
    curve = section("What fairness costs", figures.to_svg(figures.trade_off(points)))
    listed = section("The plans", html_table(([*header[:3], header[-1]], linked)), "list points")
    stops = "".join(
        f"<details{' open' * (point is points[-1])}><summary>Plan {escape(title)}</summary>"
        f"{html_table(route_table(point))}</details>"
        for title, point in zip(titles, points, strict=True)
    )
    stops = section("Stops in driving order", stops, "list routes")
    fairest = section("The fairest plan", _conclusion(points[-1]))
    return _page(plans, f'<div class="figures">{curve}{listed}</div>{fairest}{_map(plans, titles)}{stops}')


def summary(result: Result) -> str:
    return _conclusion(result) + _notes(result)


def _conclusion(result: Result) -> str:
    return "".join(f"<p>{escape(line)}</p>" for line in (*conclusion(result), *the_day(result), *all_measures(result)))


def _notes(result: Result) -> str:
    return "".join(f'<p class="note">{escape(note)}</p>' for note in result.notes)


def _map(plans: Sequence[Handout], titles: Sequence[str] = ()) -> str:
    return "" if plans[0].instance.coordinates is None else section("Routes", route_map(plans, titles))


def _page(plans: Sequence[Handout], body: str) -> str:
    result, instance = plans[-1].result, plans[-1].instance
    styles, scripts = ([], []) if instance.coordinates is None else (map_styles(), map_scripts())
    body = f"<h1>{escape(result.instance)}</h1>{body}{section('Notes', _notes(result)) * bool(result.notes)}"
    return page(f"{result.instance}: fair routes", body + credit(instance), [*styles, asset("page.css")], scripts)
