"""A result that can show itself."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from fairvrp_kit.errors import InputError
from fairvrp_kit.formats.vroom.answer import answer
from fairvrp_kit.model.instance import Instance
from fairvrp_kit.model.result import Result
from fairvrp_kit.report import figures
from fairvrp_kit.report.handout import Handout
from fairvrp_kit.report.pages.report_page import summary

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True)
class ShownResult(Result):
    _instance: Instance = field(repr=False, compare=False)

    def plot(self) -> Figure:
        """The map of the routes, or their workloads where there are no coordinates."""
        mapped = self._instance.coordinates is not None
        figure = figures.route_map(self, self._instance) if mapped else figures.workloads(self)
        # A figure made without pyplot shows in a notebook only if it says how.
        figure._repr_svg_ = lambda: figures.to_svg(figure)  # type: ignore[attr-defined]
        return figure

    def to_vroom(self) -> dict[str, Any]:
        """The answer to a request in VROOM's format."""
        if self._instance.origin != "request":
            raise InputError("Only a request in VROOM's format has an answer in that format. Use to_dict().")
        return answer(self, self._instance)

    def handout(self) -> Handout:
        """Private, for the desk. Its lines are straight."""
        return Handout.of(self, self._instance)

    def _repr_html_(self) -> str:
        return summary(self)


@dataclass(frozen=True)
class Evaluation(ShownResult):
    """A plan that was given, and not searched for."""

    faults: dict[str, list[str]] = field(default_factory=dict)  # by vehicle, whose route then has no timetable
    pins: dict[int, str] = field(default_factory=dict)  # by customer
