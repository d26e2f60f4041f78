"""Draw the pictures of the docs: python scripts/draw_pictures.py"""

from itertools import pairwise
from pathlib import Path

from matplotlib.figure import Figure

import fairvrp_kit as fk
from fairvrp_kit.report.figures import COLOURS, draw_routes, to_svg

IMAGES = Path(__file__).parents[1] / "docs" / "images"


def detours() -> Figure:
    instance, keys = fk.read("R-n16"), {"budget": "115%"}
    padded, honest = (fk.solve(instance, algorithm=name, **keys) for name in ("no_tsp", "window"))
    straightened = [fk.solve(_alone(instance, route), vehicles=1, decimals=0).total_distance for route in padded.routes]
    titles = (
        f"Detours allowed: range {padded.objective} on paper,\n{max(straightened) - min(straightened)} as driven",
        f"Shortest tours: range {honest.objective}\n",
    )
    figure = Figure((8, 4.2), layout="constrained")
    for axes, result, title in zip(figure.subplots(1, 2), (padded, honest), titles, strict=True):
        draw_routes(axes, result, instance)
        axes.set_title(title, size=11)
    return figure


def _alone(instance: fk.Instance, route) -> fk.Instance:
    stops = [0, *route.customers]
    return fk.Instance.from_matrix(-(-instance.distances[stops][:, stops] // 1))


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


if __name__ == "__main__":
    (IMAGES / "detours.svg").write_text(to_svg(detours()))
    (IMAGES / "path-cuts.svg").write_text(to_svg(path_cuts()))
