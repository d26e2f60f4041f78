"""The files of a run, by their names in its folder."""

import json
from collections.abc import Sequence
from dataclasses import replace

from fairvrp_kit.config.settings import Settings
from fairvrp_kit.formats.results.exports import (
    format_changes,
    format_geojson,
    format_solution,
    format_stops,
    format_unserved,
)
from fairvrp_kit.formats.results.stored import RECORDS
from fairvrp_kit.formats.results.writing import Content
from fairvrp_kit.formats.tables.matrices.road_table import SAVED_TABLE
from fairvrp_kit.formats.vroom.answer import ANSWER_FILE, answer_files
from fairvrp_kit.formats.vroom.request import request_of
from fairvrp_kit.model.instance import Instance
from fairvrp_kit.model.result import FORMAT_VERSION, Result
from fairvrp_kit.report.handout import FrontierPlace, Handout
from fairvrp_kit.report.pages.driver_page import driver_page
from fairvrp_kit.report.pages.report_page import frontier_page, no_plan_page, plan_page, point_folder
from fairvrp_kit.report.plan_date import date_headers

Files = dict[str, Content]


def expected_names(settings: Settings, instance: Instance) -> list[str]:
    """Those that can be told before there is a plan."""
    is_written = {"frontier.json": True}
    if settings.task != "frontier":
        is_written = dict.fromkeys(("result.json", "solution.sol", "routes.csv", "routes.xlsx"), True)
        is_written["routes.geojson"] = instance.geographic
        is_written["unserved.csv"] = settings.allows_unserved
        is_written["changes.csv"] = settings.baseline is not None
        is_written[ANSWER_FILE] = request_of(instance) is not None
    is_written["report.html"] = settings.report
    is_written[RECORDS["certify"]] = settings.certify
    is_written[RECORDS["tree_file"]] = settings.tree_file
    is_written[RECORDS["node_lp"]] = settings.node_lp is not None
    return [name for name in is_written if is_written[name]]


def progress_files(results: Sequence[Result], instance: Instance) -> Files:
    """Those that are rewritten as better plans are found."""
    if not results[-1].is_of_frontier:
        return _plan_files(results[-1], instance)
    points = [point.to_dict() for point in results if point.routes]
    return {"frontier.json": json.dumps({"format_version": FORMAT_VERSION, "points": points}, indent=1)}


def handout_files(plans: Sequence[Handout], road_tables: str | None) -> Files:
    """Those for people and other programs, which are written once."""
    last = plans[-1].result
    if not last.is_of_frontier:
        return _views(plans[-1])
    files: Files = {"report.html": frontier_page(plans)} if last.has_report else {}
    for number, plan in enumerate(plans, start=1):
        own = _plan_files(plan.result, plan.instance) | _views(replace(plan, place=FrontierPlace(number, len(plans))))
        if road_tables:
            own[SAVED_TABLE] = road_tables
        files |= {f"{point_folder(number)}/{name}": content for name, content in own.items()}
    return files


def explanation_files(result: Result, instance: Instance) -> Files:
    """For a run that has found no plan."""
    return {"report.html": no_plan_page(result, instance)} if result.has_report else {}


def _plan_files(result: Result, instance: Instance) -> Files:
    files: Files = {"result.json": json.dumps(result.to_dict(), indent=1)}
    if result.routes:
        files["solution.sol"] = format_solution(result, instance)
    if result.unserved or (result.routes and result.allows_unserved):
        files["unserved.csv"] = format_unserved(result, instance, date_headers(instance))
    if result.baseline and result.routes:
        files["changes.csv"] = format_changes(result, result.baseline.changes)
    return files | answer_files(result, instance)


def _views(plan: Handout) -> Files:
    from fairvrp_kit.report.workbook import workbook  # here, because nothing needs openpyxl before there is a plan

    result, instance = plan.result, plan.instance
    files: Files = {"routes.csv": format_stops(result, instance), "routes.xlsx": workbook(plan)}
    if instance.geographic:
        files["routes.geojson"] = format_geojson(result, instance, [day.line for day in plan.days])
    if result.has_report:
        files["report.html"] = plan_page(plan)
        files |= {day.file: driver_page(plan, day) for day in plan.days}
    return files
