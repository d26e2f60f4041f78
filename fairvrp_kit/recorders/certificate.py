"""Turning the steps of a run into a certificate. Nothing here has to be trusted: the checker follows each step."""

import gzip
import json
import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from fairvrp_kit.checker import document
from fairvrp_kit.checker.sets import longest_plan
from fairvrp_kit.config.compose import Config
from fairvrp_kit.engine.search import SearchState
from fairvrp_kit.engine.shortest_run import Standing
from fairvrp_kit.engine.steps import Replaced, Step, Tightened
from fairvrp_kit.errors import InputError
from fairvrp_kit.kernels.masks import members
from fairvrp_kit.kit import Node, Plan, Prices, Window
from fairvrp_kit.model.result import Status
from fairvrp_kit.notes import Note
from fairvrp_kit.planning.request import Request
from fairvrp_kit.recorders.question import question_of
from fairvrp_kit.recorders.recorder import Recorder

MOST_DENOMINATOR = 2**32  # finer duals would only make the file longer
_ON_EDGES = "forest_bound", "edge_cuts"
Pairs = tuple[tuple[int, int], ...]


@dataclass
class ProofNode:
    """What the checker needs of one node."""

    parent: "ProofNode | None"
    window: Window
    together: Pairs
    apart: Pairs
    bounds: list[document.Bound] = field(default_factory=list)
    is_enumerated: bool = False


ProofNodes = dict[tuple[SearchState, int | None], ProofNode]  # by search and id


class CertificateWriter(Recorder):
    key = "certify"

    def __init__(self, request: Request) -> None:
        config, shortest = request.config, request.config.get("min_distance") or {}
        if "window" not in (config.get("formulation") or {}):
            raise InputError(f"certify does not cover the algorithm {request.settings.algorithm}. Use auto or window.")
        formulation, pricing = (shortest.get(slot) or {} for slot in ("formulation", "pricing"))
        if "min_distance" not in formulation or "set_scan" not in pricing:
            raise InputError("certify does not cover this choice of min_distance. Use min_distance=sets.")
        self._problem, self._question = request.problem, question_of(request, self.key)
        self._entries: dict[str, ProofNodes] = {"min_distance": {}, "fairness": {}}

    def adjusted(self, config: Config) -> Config:
        """Without the bounds that rest on anything but the sets."""
        shortest = dict(config["min_distance"])
        for slot in ("preview", "start", "finish"):
            shortest[slot] = {name: own for name, own in (shortest.get(slot) or {}).items() if name not in _ON_EDGES}
        return config | {"bound": None, "min_distance": shortest}

    def stepped(self, search: SearchState, step: Step) -> None:
        if search.name not in self._entries or not isinstance(step, Tightened | Replaced):
            return
        entry = self._entry(search, step.node)
        if isinstance(step, Tightened):
            entry.window = (step.smaller or step.node).box.window
            return
        entry.is_enumerated = not step.children and step.lp_file is None
        relaxation = step.node.relaxation
        has_listed = step.node.pool is None and any(child.pool for child in step.children)
        # The proof goes last, since an enumeration is pruned by the last bound.
        for bound in filter(None, (relaxation.estimate if relaxation and has_listed else None, step.proof)):
            written = self._bound(bound.prices)
            entry.bounds = [*(other for other in entry.bounds if other != written), written]

    def content(self, standing: Standing, status: Status) -> bytes | Note:
        if status not in ("optimal", "infeasible") or (standing.shortest and not standing.min_distance_proved):
            what = "minimum distance" if status in ("optimal", "infeasible") else "result"
            return Note("no_certificate", f"There is no certificate, since the {what} is not proved. Raise time_limit.")
        plan, shortest = standing.plan, standing.shortest
        certificate = document.Certificate(
            format_version=document.FORMAT_VERSION,
            question=self._question._asdict(),
            claim=status,
            min_distance=shortest.distance if shortest else None,
            shortest_plan=_routes(shortest),
            no_shorter_plan=self._steps("min_distance"),
            objective=int(self._problem.value(plan.workloads, plan.distance)) if plan else None,
            plan=_routes(plan),
            no_better_plan=self._steps("fairness"),
        )
        return gzip.compress(json.dumps(certificate, separators=(",", ":")).encode(), compresslevel=6, mtime=0)

    def _entry(self, search: SearchState, node: Node) -> ProofNode:
        entries = self._entries[search.name]
        fresh = ProofNode(entries.get((search, node.parent)), node.box.window, node.together, node.apart)
        return entries.setdefault((search, node.id), fresh)

    def _bound(self, prices: Prices) -> document.Bound:
        """Any duals give a true bound, so they may be rounded."""
        customers = self._problem.customers
        size = longest_plan(self._question) + np.abs([prices.vehicle, *prices.customers, *prices.set_prizes]).sum()
        denominator = min(2 ** max(int(math.log2(document.LARGEST / 2 / (size + 1))), 0), MOST_DENOMINATOR)
        cuts = zip(members(prices.set_masks, customers), prices.set_hits, prices.set_prizes.tolist(), strict=True)
        return document.Bound(
            denominator=denominator,
            vehicle=round(denominator * prices.vehicle),
            customers=[round(denominator * dual) for dual in prices.customers[1:].tolist()],
            cuts=[
                document.Cut(
                    reason="capacity" if dual > 0 else "subset_row",
                    customers=np.flatnonzero(inside).tolist(),
                    hits=int(hits),
                    dual=round(denominator * dual),
                )
                for inside, hits, dual in cuts
            ],
        )

    def _steps(self, search: str) -> list[document.Step]:
        entries = list(self._entries[search].values())
        if self._problem.vehicles == 1:  # no search is needed to see that there is only one plan
            entries = [ProofNode(None, Window(0, document.LARGEST), (), (), is_enumerated=True)]
        numbers = {id(entry): number for number, entry in enumerate(entries)}
        return [
            document.Step(
                parent=numbers.get(id(entry.parent)),
                window=[min(int(end), document.LARGEST) for end in entry.window],
                together=_new_pair(entry.together, entry.parent.together if entry.parent else ()),
                apart=_new_pair(entry.apart, entry.parent.apart if entry.parent else ()),
                bounds=entry.bounds,
                enumerate=entry.is_enumerated,
            )
            for entry in entries
        ]


def _routes(plan: Plan | None) -> list[list[int]] | None:
    return list(map(list, plan.routes)) if plan else None


def _new_pair(own: Pairs, inherited: Sequence[tuple[int, int]]) -> list[int] | None:
    return next((list(map(int, pair)) for pair in own if pair not in inherited), None)
