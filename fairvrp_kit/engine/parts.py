"""The components of one search."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from fairvrp_kit.engine.fit import Slots, check_fit
from fairvrp_kit.engine.registry import build_all
from fairvrp_kit.engine.statistics import Tally
from fairvrp_kit.kit import Backend, Branching, Formulation, Heuristic, Pricing, Problem, Reduction, Separator, Shared
from fairvrp_kit.problem.errors import InputError
from fairvrp_kit.problem.problem import UNLIMITED
from fairvrp_kit.problem.settings import share, whole

Component = TypeVar("Component")

# Each list of components in a search's config, in the order of their work, and the family that it draws on.
SLOTS = {
    "preview": "heuristics",
    "start": "heuristics",
    "formulation": "formulation",
    "backend": "backend",
    "pricing": "pricing",
    "separators": "separators",
    "heuristics": "heuristics",
    "reductions": "reductions",
    "branching": "branching",
    "finish": "heuristics",
}


@dataclass(frozen=True)
class Part(Generic[Component]):
    """A component at work. Its `name` includes its slot, as in "pricing.set_scan"."""

    name: str
    component: Component
    tally: Tally


@dataclass(frozen=True)
class Tree:
    formulation: Part[Formulation]
    pricing: list[Part[Pricing]]
    separators: list[Part[Separator]]
    heuristics: list[Part[Heuristic]]
    reductions: list[Part[Reduction]]
    branching: list[Part[Branching]]
    cut_rounds: int
    work_limit: float  # in LPs, with labels counted by what they cost
    time_share: float  # of the time left; the rest is for what comes after
    max_customers: float  # the most that an exact pricing stage takes

    @property
    def supports(self) -> set[frozenset[str]]:
        """Equal for two trees whose columns and cuts are of the same kind."""
        return {frozenset(stage.component.supports) for stage in self.pricing}


@dataclass(frozen=True)
class Parts:
    """Heuristics for a first look and to start with, a tree if there is a formulation, and heuristics to finish."""

    backend: Part[Backend]
    preview: list[Part[Heuristic]]
    start: list[Part[Heuristic]]
    tree: Tree | None
    finish: list[Part[Heuristic]]
    shared: frozenset[Shared[Any]]  # the keys that the components declare


def assemble(config: Mapping[str, Any], problem: Problem, tally: Callable[[str, str], Tally]) -> Parts:
    """Build the components that a config names. Refuse, by name, any that do not fit together."""
    built = {slot: build_all(slot, family, config.get(slot)) for slot, family in SLOTS.items()}
    if len(built["backend"]) != 1 or len(built["formulation"]) > 1:
        raise InputError("A search takes one backend and at most one formulation. Remove the others.")
    if built["formulation"]:
        check_fit(built, problem)
    if problem.customers < whole("preview_customers", config.get("preview_customers", 0), least=0):
        built["preview"] = {}
    parts = {
        slot: [
            Part(f"{slot}.{name}", component, tally(slot, name))
            for name, component in built[slot].items()
            if slot in ("backend", "formulation") or problem.customers <= _max_customers(component)
        ]
        for slot in SLOTS
    }
    tree = None
    if built["formulation"]:
        exact = max(_max_customers(stage) for stage in built["pricing"].values() if stage.exact)
        tree = Tree(
            formulation=parts["formulation"][0],
            pricing=parts["pricing"],
            separators=parts["separators"],
            heuristics=parts["heuristics"],
            reductions=parts["reductions"],
            branching=parts["branching"],
            cut_rounds=whole("cut_rounds", config.get("cut_rounds"), least=0),
            work_limit=whole("work_limit", config["work_limit"], 0, UNLIMITED) if "work_limit" in config else math.inf,
            time_share=share("tree_time_share", config.get("tree_time_share")),
            max_customers=min(exact, _max_customers(parts["formulation"][0].component)),
        )
    return Parts(parts["backend"][0], parts["preview"], parts["start"], tree, parts["finish"], _declared_keys(built))


def _max_customers(component: object) -> float:
    return getattr(component, "max_customers", math.inf)


def _declared_keys(built: Slots) -> frozenset[Shared[Any]]:
    components = [component for slot in built.values() for component in slot.values()]
    return frozenset(key for each in components for way in ("provides", "uses") for key in getattr(each, way, ()))
