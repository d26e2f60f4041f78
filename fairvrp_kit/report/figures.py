"""The plots for notebooks and sweeps. matplotlib is loaded only when one is drawn."""

from __future__ import annotations

import io
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

import numpy as np

from fairvrp_kit.model.instance import Instance
from fairvrp_kit.model.result import Result
from fairvrp_kit.report.quantities import Quantities, with_unit

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

# Okabe and Ito's colours, which stay apart under colour blindness. Routes also carry numbers, for print.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#555555")
DASHES = ("-", "--", "-.", ":")
CROWDED = 80  # a map with more customers is drawn larger and finer


def colour(index: int) -> str:
    return COLOURS[index % len(COLOURS)]


def new_axes(width: float = 5.2, height: float = 3.2) -> tuple[Figure, Axes]:
    from matplotlib.figure import Figure

    figure = Figure((width, height), layout="constrained")
    axes = figure.subplots()
    axes.spines[["top", "right"]].set_visible(False)
    return figure, axes


def to_svg(figure: Figure) -> str:
    import matplotlib

    text = io.StringIO()
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "fairvrp"}):
        figure.savefig(text, format="svg", metadata=dict.fromkeys(("Creator", "Date", "Format", "Type")))
    return text.getvalue()[text.getvalue().index("<svg") :]


def draw_routes(axes: Axes, result: Result, instance: Instance) -> None:
    points = instance.coordinates
    assert points is not None
    crowded = instance.customers > CROWDED
    for index, route in enumerate(result.routes):
        stops, path = points[route.customers], points[instance.path(route)]
        style = {"color": colour(index), "ls": DASHES[index // len(COLOURS) % 4]}
        for trip in route.trips:
            axes.plot(*points[trip].T, marker="o", ms=2 if crowded else 4.5, lw=1 if crowded else 1.7, **style)  # type: ignore[arg-type]
        # Faint legs to the depot keep a crowded map readable.
        axes.plot(*path.T, lw=0.5 if crowded else 1.2, alpha=0.25 if crowded else 0.6, zorder=1, **style)  # type: ignore[arg-type]
        x, y = stops[np.linalg.norm(stops - path[0], axis=1).argmax()]
        badge = {"boxstyle": "circle,pad=0.25", "fc": "white", "ec": colour(index)}
        axes.text(x, y, str(index + 1), ha="center", va="center", size=7 if crowded else 9, bbox=badge)
    axes.plot(*points[instance.depots].T, ls="", marker="s", ms=9, color="black", zorder=4)
    squeeze = max(np.cos(np.radians(points[:, 1].mean())), 0.05) if instance.geographic else 1
    axes.set_aspect(1 / squeeze, adjustable="datalim")
    axes.set_axis_off()


def route_map(result: Result, instance: Instance) -> Figure:
    figure, axes = new_axes(8, 7) if instance.customers > CROWDED else new_axes(5.2, 5.2)
    draw_routes(axes, result, instance)
    return figure


def workloads(result: Result) -> Figure:
    """The routes of both plans, each sorted by workload."""
    show = Quantities(result)
    figure, axes = new_axes()
    places = np.arange(1, len(result.routes) + 1)
    if result.shortest_plan:
        axes.bar(places - 0.2, result.shortest_plan.workloads, 0.4, color="#C8C8C8", label="shortest plan")
    axes.bar(places + 0.2, sorted(route.workload for route in result.routes), 0.4, color=COLOURS[0], label="this plan")
    name = "running total" if show.has_totals else result.balance
    label = _literal(with_unit(name + " by share" * show.has_shares, result.units.get("workload")))
    axes.set(xlabel="routes, by workload", ylabel=label, xticks=places[:: -(-len(places) // 12)])
    figure.legend(loc="outside upper center", ncols=2, frameon=False)
    return figure


def steps(lines: Mapping[str, tuple[Sequence[float], Sequence[float]]], across: str, up: str) -> Figure:
    """Named step functions, over an axis of logarithms."""
    figure, axes = new_axes(7, 4)
    for index, (name, line) in enumerate(lines.items()):
        axes.step(*line, where="post", color=colour(index), ls=DASHES[index % 4], label=_literal(name))
    axes.set(xlabel=across, ylabel=up, xscale="log", ylim=(0, None))
    if lines:
        figure.legend(loc="outside right upper", frameon=False)
    return figure


def _literal(text: str) -> str:
    """matplotlib would read what stands between dollar signs as a formula."""
    return text.replace("$", r"\$")
