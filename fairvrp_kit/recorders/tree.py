"""The nodes of a run's searches as a table, and one node's LP."""

import math
from dataclasses import astuple, dataclass, fields

from fairvrp_kit.engine.search import SearchState
from fairvrp_kit.engine.shortest_run import Standing
from fairvrp_kit.engine.steps import Replaced, Step, Tightened
from fairvrp_kit.formats.results.exports import format_csv
from fairvrp_kit.kit import Node
from fairvrp_kit.model.result import Status
from fairvrp_kit.notes import Note
from fairvrp_kit.planning.request import Request
from fairvrp_kit.recorders.recorder import Recorder


@dataclass
class NodeRow:
    search: str
    id: int
    parent: int | None
    depth: int
    together: str
    apart: str
    shortest_min: float = 0
    shortest_max: float = 0
    longest_min: float = 0
    longest_max: float = 0
    bound: float | None = None
    lp_value: float | None = None
    fate: str = "open"
    by: str = ""
    seconds: float | None = None


class TreeTable(Recorder):
    key = "tree_file"

    def __init__(self, request: Request) -> None:
        self._units = request.units
        self._rows: dict[tuple[SearchState, int], NodeRow] = {}

    def stepped(self, search: SearchState, step: Step) -> None:
        if not isinstance(step, Tightened | Replaced):
            return
        node = step.node
        together, apart = (" ".join(f"{one}+{other}" for one, other in each) for each in (node.together, node.apart))
        fresh = NodeRow(search.name, node.id, node.parent, node.depth, together, apart)
        row = self._rows.setdefault((search, node.id), fresh)
        latest = (step.smaller if isinstance(step, Tightened) else None) or node
        row.shortest_min, row.shortest_max, row.longest_min, row.longest_max = map(self._units.workload, latest.box)
        row.bound = self._bound(search, latest)
        if isinstance(step, Replaced):
            self._settle(row, search, step.author, "split" if step.children else "closed")
            if step.lp_file and (value := _lp_value(step)) is not None:
                row.lp_value = round(value, 4) / self._units.per_travel
        elif step.smaller is None:
            self._settle(row, search, "limits", "closed")

    def content(self, standing: Standing, status: Status) -> str:
        return format_csv([column.name for column in fields(NodeRow)], map(astuple, list(self._rows.values())))

    def _settle(self, row: NodeRow, search: SearchState, author: str, fate: str) -> None:
        row.fate, row.by, row.seconds = fate, author, round(search.clock.elapsed, 4)

    def _bound(self, search: SearchState, node: Node) -> float | None:
        if not math.isfinite(node.bound):
            return None
        fairness = search.problem.fairness
        return fairness.in_users_units(node.bound) if fairness else self._units.travelled(int(node.bound))


def _lp_value(step: Replaced) -> float | None:
    """Or, where the LP closed the node, the bound that did so."""
    relaxation = step.children[0].relaxation if step.children else None
    bound = relaxation.estimate if relaxation else step.proof
    return bound.value if bound else None


class NodeLp(Recorder):
    key = "node_lp"

    def __init__(self, node_id: int) -> None:
        self._id, self._text = node_id, ""

    def stepped(self, search: SearchState, step: Step) -> None:
        if search.name == "fairness" and isinstance(step, Replaced) and step.node.id == self._id and step.lp_file:
            self._text = step.lp_file()

    def content(self, standing: Standing, status: Status) -> str | Note:
        text = f"The search for fairness solved no LP at node {self._id}. tree_file=true lists those with an lp_value."
        return self._text or Note("no_lp", text)
