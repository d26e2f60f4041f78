"""The components of one search, and whether they fit together."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from fairvrp_kit.engine.protocols import (
    Backend,
    Branching,
    Formulation,
    Heuristic,
    Pricing,
    Reduction,
    Separator,
)
from fairvrp_kit.engine.registry import build
from fairvrp_kit.problem.errors import InputError
from fairvrp_kit.problem.problem import UNLIMITED, Problem
from fairvrp_kit.problem.settings import share, whole

# Each list of components in a search's config, and the family that it draws on.
SLOTS = {
    "formulation": "formulation",
    "pricing": "pricing",
    "separators": "separators",
    "reductions": "reductions",
    "branching": "branching",
    "heuristics": "heuristics",
    "start": "heuristics",
    "finish": "heuristics",
}


@dataclass(frozen=True)
class Tree:
    formulation: Formulation
    pricing: list[Pricing]
    separators: list[Separator]
    reductions: list[Reduction]
    branching: list[Branching]
    heuristics: list[Heuristic]
    cut_rounds: int
    work_limit: float  # in LPs, with labels counted by what they cost
    time_share: float  # of the time left; the rest is for what comes after


@dataclass(frozen=True)
class Parts:
    """Heuristics to start with, a tree search if there is a formulation, and heuristics to finish with."""

    backend: Backend
    start: list[Heuristic]
    tree: Tree | None
    finish: list[Heuristic]

    @property
    def supports(self) -> set[frozenset[str]]:
        """Equal for two searches whose columns and cuts are of the same kind."""
        return {stage.supports for stage in self.tree.pricing} if self.tree else set()


def assemble(config: Mapping[str, Any], backend: Mapping[str, Any], problem: Problem) -> Parts:
    """Build the components that a config names. Refuse, by name, any that do not fit together."""
    backends = _build_all("backend", "backend", backend)
    named = {slot: _build_all(slot, family, config.get(slot)) for slot, family in SLOTS.items()}
    if len(backends) != 1 or len(named["formulation"]) > 1:
        raise InputError("A search takes one backend and at most one formulation. Remove the others.")
    tree = None
    if named["formulation"]:
        _check_fit(named, problem)
        tree = Tree(
            formulation=next(iter(named["formulation"].values())),
            pricing=list(named["pricing"].values()),
            separators=list(named["separators"].values()),
            reductions=list(named["reductions"].values()),
            branching=list(named["branching"].values()),
            heuristics=list(named["heuristics"].values()),
            cut_rounds=whole("cut_rounds", config.get("cut_rounds"), least=0),
            work_limit=whole("work_limit", config["work_limit"], 0, UNLIMITED) if "work_limit" in config else math.inf,
            time_share=share("tree_time_share", config.get("tree_time_share")),
        )
    return Parts(next(iter(backends.values())), list(named["start"].values()), tree, list(named["finish"].values()))


def _build_all(slot: str, family: str, entries: object) -> dict[str, Any]:
    entries = entries or {}
    if not isinstance(entries, Mapping) or not all(isinstance(v or {}, Mapping) for v in entries.values()):
        raise InputError(f"{slot} must map component names to their settings, but it is {entries!r}.")
    return {name: build(family, name, settings or {}) for name, settings in entries.items()}


def _check_fit(named: Mapping[str, Mapping[str, Any]], problem: Problem) -> None:
    for name, formulation in named["formulation"].items():
        if problem.objective not in formulation.objectives:
            raise InputError(
                f"The formulation {name} cannot honour objective={problem.objective}. Use another algorithm."
            )
    if not any(stage.exact for stage in named["pricing"].values()):
        raise InputError("No pricing stage is exact, so nothing could be proved. Add an exact one.")
    needs = {f"{slot}.{name}": getattr(part, "needs", ()) for slot in named for name, part in named[slot].items()}
    if problem.duration_limit:
        needs["max_duration"] = {"sets"}
    if problem.detours != "never":
        needs[f"detours={problem.detours}"] = {"detours"}
        for asker, features in needs.items():
            if "no_detours" in features:
                raise InputError(f"{asker} forbids detours, but detours is {problem.detours}. Drop one of them.")
    for asker, features in needs.items():
        for name, stage in named["pricing"].items():
            if missing := set(features) - stage.supports - {"no_detours"}:
                raise InputError(
                    f"{asker} needs pricing that supports {min(missing)}, and pricing.{name} does not. "
                    "Replace one of them."
                )
