"""The frame of every page. A page is one file that needs no network, and all that comes from a user is escaped."""

import base64
import hashlib
from collections.abc import Iterable, Sequence
from functools import cache
from html import escape
from pathlib import Path

from fairvrp_kit.formats.tables.road_table import CREDIT
from fairvrp_kit.problem.model.instance import Instance
from fairvrp_kit.report.tables import Table

TILE_SERVER = "https://tile.openstreetmap.org"


class Markup(str):
    """A cell that is HTML already."""


@cache
def asset(name: str) -> str:
    return (Path(__file__).with_name("assets") / name).read_text(encoding="utf-8")


def link(text: str, target: str) -> Markup:
    return Markup(f'<a href="{escape(target)}" rel="noreferrer">{escape(text)}</a>')


def html_table(table: Table) -> str:
    def row(tag: str, cells: Iterable[str]) -> str:
        shown = (cell if isinstance(cell, Markup) else escape(cell) for cell in cells)
        return "<tr>" + "".join(f"<{tag}>{cell}</{tag}>" for cell in shown) + "</tr>"

    header, rows = table
    return f"<table><thead>{row('th', header)}</thead><tbody>{''.join(row('td', r) for r in rows)}</tbody></table>"


def section(title: str, content: str, classes: str = "") -> str:
    return f'<section class="{classes}"><h2>{title}</h2>{content}</section>'


def credit(instance: Instance) -> str:
    return f'<p class="note">Roads: {link(CREDIT, "https://www.openstreetmap.org/copyright")}</p>' * instance.by_road


def page(title: str, body: str, styles: Sequence[str], scripts: Sequence[str] = ()) -> str:
    """The browser is told to run these scripts alone, and to load nothing but a map's tiles."""
    digests = (base64.b64encode(hashlib.sha256(script.encode()).digest()).decode() for script in scripts)
    allowed = " ".join(f"'sha256-{digest}'" for digest in digests)
    policy = "default-src 'none'; style-src 'unsafe-inline'"
    policy += f"; script-src {allowed}; img-src data: {TILE_SERVER}" * bool(scripts)
    return f"""<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{policy}">
<title>{escape(title)}</title>
<style>{"".join(styles)}</style>
</head>
<body>
{body}
{"".join(f"<script>{script}</script>" for script in scripts)}
</body>
</html>
"""
