"""Draw the pictures of the docs: python scripts/draw_pictures.py"""

from dataclasses import replace
from itertools import pairwise
from pathlib import Path

from matplotlib.figure import Figure

import fairvrp_kit as fk
from fairvrp_kit.api.request import make_request
from fairvrp_kit.api.settings import compose
from fairvrp_kit.api.verify import shortest_tours
from fairvrp_kit.problem.generator import generate
from fairvrp_kit.problem.result import Result
from fairvrp_kit.report.figures import COLOURS, draw_routes, to_svg

IMAGES = Path(__file__).parents[1] / "docs" / "images"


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
    tours = shortest_tours(request, [route.customers for route in result.routes])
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


if __name__ == "__main__":
    (IMAGES / "detours.svg").write_text(to_svg(detours()))
    (IMAGES / "path-cuts.svg").write_text(to_svg(path_cuts()))
