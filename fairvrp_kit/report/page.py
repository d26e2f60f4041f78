"""report.html: one file that needs no network. All that comes from a user's file is escaped."""

from collections.abc import Sequence
from html import escape
from pathlib import Path

from fairvrp_kit.problem.instance import Instance
from fairvrp_kit.problem.result import Result
from fairvrp_kit.report import figures
from fairvrp_kit.report.tables import Table, frontier_table, route_table
from fairvrp_kit.report.wording import conclusion

History = Sequence[tuple[float, float | None, float | None]]  # seconds, best objective, lower bound


def plan_page(result: Result, instance: Instance, history: History) -> str:
    bounds = _section("Bounds over time", figures.to_svg(figures.bounds(history, result)))
    return _page(result, summary(result) + _plan(result, instance, bounds))


def frontier_page(points: Sequence[Result], instance: Instance) -> str:
    curve = _section("What fairness costs", figures.to_svg(figures.trade_off(points)))
    listed = _section("The plans", html_table(frontier_table(points)), "list")
    fairest = "<h2>The fairest plan</h2>" + summary(points[-1]) + _plan(points[-1], instance, "")
    return _page(points[-1], f'<div class="figures">{curve}{listed}</div>{fairest}')


def summary(result: Result) -> str:
    lines = "".join(f"<p>{escape(line)}</p>" for line in conclusion(result))
    return lines + "".join(f'<p class="note">{escape(note)}</p>' for note in result.notes)


def html_table(table: Table) -> str:
    header, rows = table
    head = "".join(f"<th>{escape(cell)}</th>" for cell in header)
    body = "".join("<tr>" + "".join(f"<td>{escape(cell)}</td>" for cell in row) + "</tr>" for row in rows)
    return f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"


def _plan(result: Result, instance: Instance, further_figures: str) -> str:
    shown = _section("Workloads", figures.to_svg(figures.workloads(result))) + further_figures
    if instance.coordinates is not None:
        classes = "map crowded" if instance.customers > figures.CROWDED else "map"
        shown = _section("Routes", figures.to_svg(figures.route_map(result, instance)), classes) + shown
    stops = _section("Stops in driving order", html_table(route_table(result)), "list routes")
    return f'<div class="figures">{shown}</div>{stops}'


def _section(title: str, content: str, classes: str = "") -> str:
    return f'<section class="{classes}"><h2>{title}</h2>{content}</section>'


def _page(result: Result, body: str) -> str:
    style = Path(__file__).with_name("page.css").read_text(encoding="utf-8")
    return f"""<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>{escape(result.instance)}: fair routes</title>
<style>{style}</style>
</head>
<body>
<h1>{escape(result.instance)}</h1>
{body}
</body>
</html>
"""
