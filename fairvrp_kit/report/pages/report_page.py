"""report.html: for a plan, for a frontier, and for a run that has found none."""

from collections.abc import Sequence
from typing import get_args

from fairvrp_kit.model.instance import Instance
from fairvrp_kit.model.result import Result
from fairvrp_kit.notes import Section
from fairvrp_kit.report import tables, wording
from fairvrp_kit.report.handout import Handout
from fairvrp_kit.report.pages import charts
from fairvrp_kit.report.pages.glance import cards
from fairvrp_kit.report.pages.markup import render
from fairvrp_kit.report.pages.route_map import page_data
from fairvrp_kit.report.pages.sketch import sketch
from fairvrp_kit.report.pages.timeline import timeline


def point_folder(number: int) -> str:
    return f"plan-{number}"


def plan_page(plan: Handout) -> str:
    result = plan.result
    return render(
        "plan.html",
        **_of_any_run(result, plan.instance),
        **_of_plans([plan]),
        headline=wording.coverage(result),
        proof=wording.proof(result),
        cards=cards(result),
        drivers=tables.driver_table(result),
        timeline=timeline(plan) if plan.show.is_timed else None,
        workloads=charts.workloads(result),
        totals=tables.totals_table(result),
        changes=tables.changes_table(result),
        bounds=charts.bounds(result) if len(result.progress) > 1 else None,
    )


def frontier_page(plans: Sequence[Handout]) -> str:
    points = [plan.result for plan in plans]
    return render(
        "frontier.html",
        **_of_any_run(points[-1], plans[-1].instance),
        **_of_plans(plans),
        points=tables.frontier_table(points),
        folders=[point_folder(number) for number in range(1, len(plans) + 1)],
        trade_off=charts.trade_off(points),
        drivers=list(map(tables.driver_table, points)),
    )


def no_plan_page(result: Result, instance: Instance) -> str:
    return render("no_plan.html", **_of_any_run(result, instance))


def summary(result: Result) -> str:
    """For a notebook."""
    drivers = tables.driver_table(result).with_column("Customers", tables.stops_in_order(result))
    shown = drivers, tables.unserved_table(result), tables.changes_table(result)
    return render("summary.html", tables=shown, lines=[*result.notes, *wording.conclusion(result)])


def _of_any_run(result: Result, instance: Instance) -> dict[str, object]:
    return {
        "result": result,
        "instance": instance,
        "notes": {section: wording.notes_under(section, result) for section in get_args(Section)},
        "exact": tables.exact_table(result),
        "statistics": tables.statistics_tables(result.stats),
    }


def _of_plans(plans: Sequence[Handout]) -> dict[str, object]:
    last = plans[-1]
    tiles = last.tiles if last.instance.geographic else None
    return {
        "plans": plans,
        "plan": last,
        "evenness": wording.evenness(last.result),
        "tiles": tiles,
        "data": page_data(plans, tiles),
        "sketches": list(map(sketch, plans)),
    }
