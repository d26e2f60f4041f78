"""The components of one search."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any, Generic, TypeVar

from fairvrp_kit.engine.fit import Slots, check_fit, in_scope
from fairvrp_kit.engine.registry import build_all
from fairvrp_kit.engine.statistics import Tally
from fairvrp_kit.kit import (
    Backend,
    Branching,
    Formulation,
    Heuristic,
    Need,
    Pricing,
    Problem,
    Reduction,
    Separator,
    Shared,
)
from fairvrp_kit.problem.arrays import UNLIMITED
from fairvrp_kit.problem.errors import InputError
from fairvrp_kit.problem.settings import share, switch, whole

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
    "beside": "heuristics",
    "finish": "heuristics",
}
TREE_SLOTS = "formulation", "pricing", "separators", "heuristics", "reductions", "branching"
HANDED_OVER = {Need.SETS, Need.SET_CUTS}  # what the main tree must support, to take nodes from the bound tree
AIDED_REACH = ", or {max_customers} with up to {max_stops} on the average route and room for {max_fitting} in a vehicle"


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
    cut_pool: bool
    lazy_pricing: bool  # none while the LP is too low to close the node
    tighten_boxes: bool  # below the root
    work_limit: float  # in LPs, with labels counted by what they cost
    time_share: float  # of the time left; the rest is for what comes after
    max_customers: float  # the most that an exact pricing stage takes
    aided_reach: str = ""  # in words, where a bound would take it further but does not suit the problem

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
    bound: Tree | None  # it works on the padded nodes, and the root is one
    beside: list[Part[Heuristic]]
    finish: list[Part[Heuristic]]
    shared: frozenset[Shared[Any]]  # the keys that the components declare
    left_out: list[str]  # for want of a `scope`

    @property
    def root_tree(self) -> Tree | None:
        return self.bound or self.tree


def assemble(config: Mapping[str, Any], problem: Problem, tally: Callable[[str, str], Tally]) -> Parts:
    """Build the components that a config names. Refuse, by name, any that do not fit together."""
    named = {slot: build_all(slot, family, config.get(slot)) for slot, family in SLOTS.items()}
    built = in_scope(named, problem)
    unfit = ((slot, name) for slot in named for name in named[slot] if name not in built[slot])
    left_out = [f"{slot}.{name}" for slot, name in unfit if not hasattr(named[slot][name], "scope")]
    if len(built["backend"]) != 1 or len(built["formulation"]) > 1:
        raise InputError("A search takes one backend and at most one formulation. Remove the others.")
    if built["formulation"]:
        check_fit(built, problem, padded=False)
    for slot in ("preview", "beside"):
        if problem.customers < whole(f"{slot}_customers", config.get(f"{slot}_customers", 0), least=0):
            built[slot] = {}
    parts, bound = _parts(built, problem, tally), None
    tree = _tree(config, built, parts) if built["formulation"] else None
    own = None if problem.rounds else config.get("bound")
    if tree and own and _suits(own, problem) and all(supported >= HANDED_OVER for supported in tree.supports):
        relaxing = {slot: build_all(f"bound.{slot}", SLOTS[slot], own.get(slot)) for slot in TREE_SLOTS}
        if len(relaxing["formulation"]) != 1:
            raise InputError("The bound takes exactly one formulation. Give one, or set bound=null.")
        check_fit(relaxing, problem, padded=True)
        built |= {f"bound.{slot}": components for slot, components in relaxing.items()}
        bound = _tree({**config, **own}, relaxing, _parts(relaxing, problem, tally, prefix="bound."))
    elif tree and "unaided_customers" in config:
        unaided = whole("unaided_customers", config["unaided_customers"], least=0)
        reach = AIDED_REACH.format_map(own) if own else ""
        tree = replace(tree, max_customers=min(tree.max_customers, unaided), aided_reach=reach)
    (backend,), keys = parts["backend"], _declared_keys(built)
    preview, start, beside, finish = (parts[slot] for slot in ("preview", "start", "beside", "finish"))
    return Parts(backend, preview, start, tree, bound, beside, finish, keys, left_out)


def _suits(bound: Mapping[str, Any], problem: Problem) -> bool:
    keys = "min_customers", "max_customers", "max_stops", "max_fitting"
    least, most, stops, fitting = (whole(f"bound.{key}", bound.get(key), least=0) for key in keys)
    return least <= problem.customers <= min(most, stops * problem.vehicles) and problem.max_stops <= fitting


def _parts(
    built: Slots, problem: Problem, tally: Callable[[str, str], Tally], prefix: str = ""
) -> dict[str, list[Part[Any]]]:
    return {
        slot: [
            Part(f"{prefix}{slot}.{name}", component, tally(prefix + slot, name))
            for name, component in built[slot].items()
            if slot in ("backend", "formulation") or problem.customers <= _max_customers(component)
        ]
        for slot in built
    }


def _tree(config: Mapping[str, Any], built: Slots, parts: Mapping[str, list[Part[Any]]]) -> Tree:
    exact = max(_max_customers(stage) for stage in built["pricing"].values() if stage.exact)
    return Tree(
        formulation=parts["formulation"][0],
        pricing=parts["pricing"],
        separators=parts["separators"],
        heuristics=parts["heuristics"],
        reductions=parts["reductions"],
        branching=parts["branching"],
        cut_rounds=whole("cut_rounds", config.get("cut_rounds"), least=0),
        cut_pool=switch("cut_pool", config.get("cut_pool", False)),
        lazy_pricing=switch("lazy_pricing", config.get("lazy_pricing", False)),
        tighten_boxes=switch("tighten_boxes", config.get("tighten_boxes", True)),
        work_limit=whole("work_limit", config["work_limit"], 0, UNLIMITED) if "work_limit" in config else math.inf,
        time_share=share("tree_time_share", config.get("tree_time_share")),
        max_customers=min(exact, _max_customers(parts["formulation"][0].component)),
    )


def _max_customers(component: object) -> float:
    return getattr(component, "max_customers", math.inf)


def _declared_keys(built: Slots) -> frozenset[Shared[Any]]:
    components = [component for slot in built.values() for component in slot.values()]
    return frozenset(key for each in components for way in ("provides", "uses") for key in getattr(each, way, ()))
