"""The nodes of a run's searches as a table, and one node's LP."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import astuple, dataclass, fields, replace

import numpy as np

from fairvrp_kit.engine.search import SearchState
from fairvrp_kit.engine.shortest_run import Standing
from fairvrp_kit.engine.steps import Replaced, Step, Tightened
from fairvrp_kit.formats.results.exports import format_csv
from fairvrp_kit.kit import Bools, Node, Number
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
    bound: Number | None = None
    lp_value: float | None = None
    fate: str = "open"
    by: str = ""
    seconds: float | None = None
    driven_arcs: str = ""
    banned_arcs: str = ""
    barred: str = ""
    profile: str = ""


class TreeTable(Recorder):
    key = "tree_file"

    def __init__(self, request: Request) -> None:
        self._units = request.units
        self._trees: dict[SearchState, dict[int, NodeRow]] = defaultdict(dict)

    def stepped(self, search: SearchState, step: Step) -> None:
        rows = self._trees[search]
        if not isinstance(step, Tightened | Replaced):
            return
        node = step.node
        if node.parent is None and len(rows) > 1:
            rows.clear()  # a proof that was put off begins again at the root
        if node.id not in rows:
            rows[node.id] = self._new_row(search, node)
        row = rows[node.id]
        latest = (step.smaller if isinstance(step, Tightened) else None) or node
        row.shortest_min, row.shortest_max, row.longest_min, row.longest_max = map(self._units.workload, latest.box)
        row.bound = latest.bound
        if isinstance(step, Replaced):
            _settle(row, search, step.author, "split" if step.children else "closed")
            if step.lp_file and (value := _lp_value(step)) is not None:
                row.lp_value = round(value, 4) / self._units.per_travel
        elif step.smaller is None:
            _settle(row, search, "limits", "closed")

    def content(self, standing: Standing, status: Status) -> str:
        rows = (row for search in list(self._trees) for row in self._final_rows(search))
        return format_csv([column.name for column in fields(NodeRow)], map(astuple, rows))

    def _new_row(self, search: SearchState, node: Node) -> NodeRow:
        row = NodeRow(search.name, node.id, node.parent, node.depth, _pairs(node.together), _pairs(node.apart))
        row.barred = _pairs(sorted(node.barred), ":")
        if node.banned_arcs is not None:
            row.driven_arcs, row.banned_arcs = (_pairs(np.argwhere(arcs), ">") for arcs in _decided(node.banned_arcs))
        if node.profile:
            limits = node.profile.total, *zip(node.profile.lows, node.profile.highs, strict=True)
            row.profile = _pairs((map(self._units.workload, each) for each in limits), "..")
        return row

    def _final_rows(self, search: SearchState) -> Iterator[NodeRow]:
        """A tree ends without a step for the nodes that no longer matter, and a limit may end it within a node."""
        rows = list(self._trees[search].values())
        parents = {row.parent for row in rows}
        last = [each for each in list(self._trees) if each.name == search.name][-1]  # a new budget begins it again
        for row in rows:
            shown = replace(row, bound=self._in_users_units(search, row.bound))
            if row.fate == "closed" or row.id in parents:
                yield shown
            elif last.lower_bound >= last.cutoff or (row.bound is not None and row.bound >= search.cutoff):
                yield replace(shown, fate="closed", by="bound", seconds=None)
            elif last.is_fair_enough:
                yield replace(shown, fate="closed", by="enough", seconds=None)
            else:
                yield replace(shown, fate="open", by="", seconds=None)

    def _in_users_units(self, search: SearchState, bound: Number | None) -> float | None:
        if bound is None or not math.isfinite(bound):
            return None
        fairness = search.problem.fairness
        return fairness.in_users_units(bound) if fairness else self._units.travelled(int(bound))


def _settle(row: NodeRow, search: SearchState, author: str, fate: str) -> None:
    row.fate, row.by, row.seconds = fate, author, round(search.clock.elapsed, 4)


def _pairs(pairs: Iterable[Iterable[float]], sign: str = "+") -> str:
    return " ".join(sign.join(map(str, pair)) for pair in pairs)


def _decided(banned: Bools) -> tuple[Bools, Bools]:
    """The arcs that have no rival left at their customers, and the bans that do not follow from those."""
    is_arc = ~np.eye(len(banned), dtype=bool)
    allowed = is_arc & ~banned
    many_out, many_in = allowed.sum(axis=1) > 1, allowed.sum(axis=0) > 1
    many_out[0] = many_in[0] = False  # routes share the depot
    driven = allowed & ~many_out[:, None] & ~many_in
    is_left, is_entered = driven.any(axis=1), driven.any(axis=0)
    is_left[0] = is_entered[0] = False
    return driven, is_arc & banned & ~is_left[:, None] & ~is_entered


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
