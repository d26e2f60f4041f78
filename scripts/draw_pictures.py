"""Draw the pictures of the docs: python scripts/draw_pictures.py. It needs Chromium on the PATH."""

import csv
import io
import shutil
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from tempfile import TemporaryDirectory

from matplotlib.figure import Figure
from matplotlib.patches import Patch, Rectangle
from matplotlib.ticker import MultipleLocator
from PIL import Image
from playwright.sync_api import sync_playwright

import fairvrp_kit as fk
from fairvrp_kit.api.request import make_request
from fairvrp_kit.api.verify import shortest_tours
from fairvrp_kit.config.compose import compose
from fairvrp_kit.engine.clock import Clock
from fairvrp_kit.formats.bundled import bundled
from fairvrp_kit.formats.results.exports import format_csv
from fairvrp_kit.formats.results.sheet_files import sheet_file
from fairvrp_kit.model.generator import generate
from fairvrp_kit.model.result import Result
from fairvrp_kit.model.times import on_clock
from fairvrp_kit.report.figures import COLOURS, draw_routes, to_svg
from fairvrp_kit.report.itinerary import activities
from fairvrp_kit.testing.brute_force import AllPlans

IMAGES = Path(__file__).parents[1] / "docs" / "images"
WHOLESALER = {"fleet": "wholesaler_fleet", "speed": "25km/h", "margin": "10min"}
LAUNDRY = {"fleet": "laundry_fleet", "speed": "30km/h"}
COURIER = {"vehicles": 2, "capacity": 4, "speed": "18km/h"}


def detours() -> Figure:
    instance = generate("augerat", 11, seed=12, vehicles=3)
    padded, honest = (fk.solve(instance, algorithm=name, budget="120%") for name in ("no_tsp", "window"))
    driven = straightened(instance, padded)
    panels = {"With a detour to look busy": padded, "What is really driven": driven, "Fairest shortest tours": honest}
    figure = Figure((9, 3.5), layout="constrained")
    for axes, (title, result) in zip(figure.subplots(1, 3), panels.items(), strict=True):
        draw_routes(axes, result, instance)
        lengths = [route.distance for route in result.routes]
        axes.set_title(f"{title}\n{', '.join(map(str, lengths))}: range {max(lengths) - min(lengths)}", size=11)
    return figure


def straightened(instance: fk.Instance, result: Result) -> Result:
    request = make_request(instance, compose([], {}, None))
    tours = shortest_tours(request, [route.customers for route in result.routes], Clock(request.settings.time_limit))
    pairs = zip(result.routes, tours, strict=True)
    return replace(result, routes=[replace(route, customers=list(t.order), distance=t.length) for route, t in pairs])


def path_cuts() -> Figure:
    """The path v1 to v4 doubles back. The added arcs are those that would repeat a customer."""
    points = {1: (0, 0), 2: (2, 1), 3: (1, 1), 4: (3, 0)}
    panels = {
        "Path cut": [],
        "Forward lifting": [(2, 1), (3, 2), (3, 1)],
        "Backward lifting": [(4, 3), (3, 2), (4, 2)],
    }
    figure = Figure((9, 2.1), layout="constrained")
    for axes, (title, added) in zip(figure.subplots(1, 3), panels.items(), strict=True):
        lifted = {"color": COLOURS[1], "ls": "--", "connectionstyle": "arc3,rad=-0.35"}
        for arcs, style in ((pairwise(points), {"color": COLOURS[0]}), (added, lifted)):
            for tail, head in arcs:
                arrow = {"arrowstyle": "-|>", "shrinkA": 11, "shrinkB": 11, "lw": 1.5} | style
                axes.annotate("", points[head], points[tail], arrowprops=arrow)
        for stop, point in points.items():
            axes.text(*point, f"v{stop}", ha="center", va="center", bbox={"boxstyle": "circle", "fc": "white"})
        axes.set(xlim=(-0.4, 3.4), ylim=(-0.4, 1.5), title=f"{title}: flow ≤ 2")
        axes.set_axis_off()
    return figure


def window_search() -> Figure:
    """The worked example of docs/window-search.md. A box is its limits on the shortest and on the longest route."""
    stops = [(2, 15), (11, 15), (9, 9), (2, 2), (1, 20), (7, 6), (17, 4)]
    instance = fk.Instance.from_coordinates(stops, [0, 1, 1, 1, 1, 1, 1], capacity=3)
    plans = AllPlans(make_request(instance, compose([], {"vehicles": 3, "decimals": 0}, None)).problem)
    shortest, longest, fits = plans.workloads.min(axis=1), plans.workloads.max(axis=1), plans.distances <= 90
    panels = {
        "At the start, the range to beat is 30": ((10, 40), {"A": (7, 27, 36, 56)}),
        "Box B gives a plan of range 13": (
            (25, 38),
            {"B": (18, 27, 36, 54), "C": (7, 17, 36, 56), "D": (26, 27, 36, 38), "E": (24, 25, 36, 37)},
        ),
    }
    figure = Figure((9, 4.4), layout="constrained")
    for axes, (title, (best, boxes)) in zip(figure.subplots(1, 2), panels.items(), strict=True):
        for name, (left, right, bottom, top) in boxes.items():
            corner, size = (left - 0.45, bottom - 0.45), (right - left + 0.9, top - bottom + 0.9)
            axes.add_patch(Rectangle(corner, *size, ec=COLOURS[0], fc=(COLOURS[0], 0.1)))
            place = (left + 0.8, top - 1) if top - bottom > 5 else ((left + right) / 2, bottom - 1.7)
            axes.text(*place, name, color=COLOURS[0], weight="bold", size=12, ha="center", va="center")
        axes.plot(shortest[~fits], longest[~fits], "o", ms=4, mfc="white", mec="#9A9A9A", label="over the budget")
        axes.plot(shortest[fits], longest[fits], "o", ms=5, color="black", label="within the budget")
        axes.plot(*best, "*", ms=14, color=COLOURS[1], label="best so far")
        axes.axline(best, slope=1, color=COLOURS[1], ls="--", lw=1, label="fairer plans lie below this line")
        axes.set(xlim=(5, 35), ylim=(32, 58), xlabel="Shortest route", ylabel="Longest route", title=title)
        axes.spines[["top", "right"]].set_visible(False)
    figure.legend(*axes.get_legend_handles_labels(), loc="outside lower center", ncols=4, frameon=False)
    return figure


def shifts() -> Figure:
    """The day of docs/guides/windows-and-fleets.md."""
    panels = {"duration": "driving and service", "shift": "the time from leaving to finishing"}
    colours = {"driving": COLOURS[0], "service": COLOURS[4], "waiting": "#D0D0D0", "break": COLOURS[2]}
    figure = Figure((9, 4.6), layout="constrained")
    for axes, (balance, meaning) in zip(figure.subplots(2, sharex=True), panels.items(), strict=True):
        keys = WHOLESALER | {"balance": balance}
        routes = fk.solve("wholesaler", **keys).routes
        for row, route in enumerate(routes):
            for before, step in pairwise(route.steps):
                for activity, start, end in activities(before, step):
                    axes.barh(row, end - start, 0.65, left=start, color=colours[activity])
            axes.text(route.finish + 4, row, f"{route.shift:.0f} min", va="center")
        axes.set_yticks(range(len(routes)), [route.vehicle + " (half-time)" * (route.share < 1) for route in routes])
        axes.set_title(f"balance={balance} evens out {meaning}", size=11, loc="left")
        axes.invert_yaxis()
        axes.spines[["top", "right"]].set_visible(False)
    axes.xaxis.set_major_locator(MultipleLocator(60))
    axes.xaxis.set_major_formatter(lambda minutes, _: on_clock(minutes))
    axes.set_xlim(7.5 * 60, 17.25 * 60)
    legend = [Patch(color=colour, label=activity) for activity, colour in colours.items()]
    figure.legend(handles=legend, loc="outside lower center", ncols=4, frameon=False)
    return figure


def pages() -> dict[str, Image.Image]:
    """The reports and sheets of the guides, as Chromium shows them."""
    with TemporaryDirectory() as folder, sync_playwright() as playwright:
        stops = Path(folder, "wholesaler.csv")
        write_with_details(stops)
        fk.solve(stops, output_dir=folder, **WHOLESALER)
        fk.solve("laundry", output_dir=Path(folder, "laundry"), **LAUNDRY)
        fk.solve("courier", output_dir=Path(folder, "courier"), **COURIER)
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))

        def picture(file: str, width: int, down_to: str, start: str = "html") -> Image.Image:
            page = browser.new_page(viewport={"width": width, "height": 520})
            page.goto(Path(folder, file).as_uri())
            bottom = page.locator(down_to).evaluate("part => part.getBoundingClientRect().bottom")
            top = page.locator(start).evaluate("part => part.getBoundingClientRect().top")
            clip = {"x": 0, "y": top, "width": width, "height": bottom - top + 4}
            shot = Image.open(io.BytesIO(page.screenshot(full_page=True, clip=clip)))
            return shot.convert("RGB").quantize(dither=Image.Dither.NONE)  # a third of the size

        return {
            "report": picture("report.html", 1000, down_to="#timeline"),
            "sheet": picture(sheet_file("Ada"), 390, down_to="li:last-child"),
            "laundry": picture("laundry/report.html", 1000, down_to="#timeline", start="#routes"),
            "laundry-sheet": picture(f"laundry/{sheet_file('Ada')}", 390, down_to="li:nth-child(6)"),
            "courier-sheet": picture(f"courier/{sheet_file('Route 1')}", 390, down_to="li:nth-child(5)"),
        }


def write_with_details(path: Path) -> None:
    """The bundled wholesaler, with made-up columns for the drivers."""
    stops = list(csv.DictReader((bundled("instances") / path.name).read_text(encoding="utf-8").splitlines()))
    notes = {"Warehouse": "Load at dock 3", "Linden Care Home": "Kitchen door, code 0042"}
    for number, stop in enumerate(stops, start=1):
        stop |= {"date": "2026-03-30", "address": f"Mill Lane {number}", "phone": f"030 000 00{number:02}"}
        stop["note"] = notes.get(stop["name"], "")
    path.write_text(format_csv(list(stops[0]), (list(stop.values()) for stop in stops)), encoding="utf-8")


if __name__ == "__main__":
    (IMAGES / "detours.svg").write_text(to_svg(detours()))
    (IMAGES / "shifts.svg").write_text(to_svg(shifts()))
    (IMAGES / "path-cuts.svg").write_text(to_svg(path_cuts()))
    (IMAGES / "window-search.svg").write_text(to_svg(window_search()))
    for name, image in pages().items():
        image.save(IMAGES / f"{name}.png", optimize=True)
