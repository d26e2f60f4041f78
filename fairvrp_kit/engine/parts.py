"""The components of one search."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any, Generic, TypeVar

from fairvrp_kit import schedule
from fairvrp_kit.arrays import UNLIMITED
from fairvrp_kit.engine.fit import Slots, check_fit, fits, fits_bound, fitting, on_left_out
from fairvrp_kit.engine.registry import build_all
from fairvrp_kit.engine.statistics import Tally
from fairvrp_kit.errors import InputError
from fairvrp_kit.kit import (
    Backend,
    Branching,
    Formulation,
    Heuristic,
    Need,
    Node,
    NodeSelection,
    Pricing,
    Problem,
    Reduction,
    Separator,
    Shared,
)
from fairvrp_kit.valid import switch, whole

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
    "node_selection": "node_selection",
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


@dataclass(frozen=True, eq=False)
class TreeParts:
    formulation: Part[Formulation]
    pricing: list[Part[Pricing]]
    separators: list[Part[Separator]]
    heuristics: list[Part[Heuristic]]
    reductions: list[Part[Reduction]]
    branching: list[Part[Branching]]
    cut_rounds: int
    cut_pool: bool
    lazy_pricing: bool  # none while the LP is too low to close the node
    tighten_boxes: bool
    work_limit: float  # in LPs, with labels counted by what they cost
    time_share: float  # of the time left; the rest is for what comes after
    max_customers: float  # the most that an exact pricing stage takes
    aided_reach: str = ""  # in words, where a bound would take it further but does not suit the problem

    @property
    def cuts_first(self) -> bool:
        return getattr(self.formulation.component, "cuts_first", False)

    @property
    def branches_early(self) -> bool:
        return getattr(self.formulation.component, "branches_early", False)

    @property
    def supports(self) -> set[frozenset[str]]:
        """Equal for two trees whose columns and cuts are of the same kind."""
        return {frozenset(stage.component.supports) - {Need.WORKLOAD_COSTS} for stage in self.pricing}


@dataclass(frozen=True)
class Parts:
    """Heuristics for a first look and to start with, a tree if there is a formulation, and heuristics to finish."""

    backend: Part[Backend]
    preview: list[Part[Heuristic]]
    start: list[Part[Heuristic]]
    tree: TreeParts | None
    bound: TreeParts | None  # it works on the root, and hands what it cannot close to the main tree
    node_selection: Part[NodeSelection] | None  # without one, the least bound goes first
    beside: list[Part[Heuristic]]
    finish: list[Part[Heuristic]]
    shared: frozenset[Shared[Any]]  # the keys that the components declare
    left_out: list[str]  # notes on the components that do not handle the problem

    @property
    def trees(self) -> list[TreeParts]:
        """In the order in which a node meets them."""
        return [tree for tree in (self.bound, self.tree) if tree]

    def tree_for(self, node: Node) -> TreeParts:
        return self.trees[0 if node.padded else -1]


def assemble(config: Mapping[str, Any], problem: Problem, tally: Callable[[str, str], Tally]) -> Parts:
    """Build the components that a config names. Refuse, by name, any that do not fit together."""
    named = {slot: build_all(slot, family, config.get(slot)) for slot, family in SLOTS.items()}
    built = _chosen(named, config, problem)
    parts = _parts(built, problem, tally)
    tree = _tree(config, built, parts) if built["formulation"] else None
    relaxing = _bound_components(config, problem) if tree else None
    bound = None
    if tree and relaxing and _suits(config["bound"], problem, tree):
        bound = _bound_tree(config, relaxing, problem, tally)
    elif tree:
        tree = _unaided(tree, config, could_be_aided=relaxing is not None)
    return Parts(
        backend=parts["backend"][0],
        preview=parts["preview"],
        start=parts["start"],
        tree=tree,
        bound=bound,
        node_selection=next(iter(parts["node_selection"]), None),
        beside=parts["beside"],
        finish=parts["finish"],
        shared=_declared_keys(built) | _declared_keys(relaxing or {}),
        left_out=list(on_left_out(named, problem)),
    )


def _chosen(named: Slots, config: Mapping[str, Any], problem: Problem) -> Slots:
    """Those that suit the problem's features and size."""
    built = fitting(named, problem)
    if len(built["backend"]) != 1 or len(built["formulation"]) > 1:
        raise InputError("A search takes one backend and at most one formulation. Remove the others.")
    if len(built["node_selection"]) > 1:
        raise InputError("A search takes at most one node_selection. Remove the others.")
    if not _can_take_profiles(built):
        built["branching"] = {k: v for k, v in built["branching"].items() if not getattr(v, "makes_profiles", False)}
    if built["formulation"]:
        check_fit(built, problem, is_relaxation=False)
    for slot in ("preview", "beside"):
        if problem.customers < schedule.first_size_for(slot, config):
            built[slot] = {}
    return built


def _can_take_profiles(built: Slots) -> bool:
    is_priced = any(stage.exact and Need.WORKLOAD_COSTS in stage.supports for stage in built["pricing"].values())
    return is_priced and all(getattr(each, "takes_profiles", False) for each in built["formulation"].values())


def _bound_components(config: Mapping[str, Any], problem: Problem) -> Slots | None:
    """None unless there is a bound, and all of it but heuristic pricing handles the problem."""
    if not (own := config.get("bound")):
        return None
    built = {slot: build_all(f"bound.{slot}", SLOTS[slot], own.get(slot)) for slot in TREE_SLOTS}
    built["pricing"] = {name: stage for name, stage in built["pricing"].items() if stage.exact or fits(stage, problem)}
    return built if all(fits_bound(each, problem) for slot in built.values() for each in slot.values()) else None


def _bound_tree(
    config: Mapping[str, Any], built: Slots, problem: Problem, tally: Callable[[str, str], Tally]
) -> TreeParts:
    if len(built["formulation"]) != 1:
        raise InputError("The bound takes exactly one formulation. Give one, or set bound=null.")
    check_fit(built, problem, is_relaxation=True)
    settings = {**config, "cut_pool": False, **config["bound"]}
    return _tree(settings, built, _parts(built, problem, tally, prefix="bound."))


def _unaided(tree: TreeParts, config: Mapping[str, Any], could_be_aided: bool) -> TreeParts:
    if (most := schedule.unaided_customers(config)) is None:
        return tree
    reach = AIDED_REACH.format_map(config["bound"]) if could_be_aided else ""
    return replace(tree, max_customers=min(tree.max_customers, most), aided_reach=reach)


def has_size_for(bound: Mapping[str, Any], problem: Problem) -> bool:
    room = 0 if problem.fleet.has_windows else problem.room  # windows leave far fewer sets
    return schedule.BoundSizes.of(bound).hold(problem.customers, problem.vehicles, problem.max_stops, room)


def _suits(bound: Mapping[str, Any], problem: Problem, main: TreeParts) -> bool:
    return has_size_for(bound, problem) and all(supported >= HANDED_OVER for supported in main.supports)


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


def _tree(config: Mapping[str, Any], built: Slots, parts: Mapping[str, list[Part[Any]]]) -> TreeParts:
    exact = max(_max_customers(stage) for stage in built["pricing"].values() if stage.exact)
    return TreeParts(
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
        time_share=schedule.tree_of_rest(config),
        max_customers=min(exact, _max_customers(parts["formulation"][0].component)),
    )


def _max_customers(component: object) -> float:
    return getattr(component, "max_customers", math.inf)


def _declared_keys(built: Slots) -> frozenset[Shared[Any]]:
    components = [component for slot in built.values() for component in slot.values()]
    return frozenset(key for each in components for role in ("provides", "uses") for key in getattr(each, role, ()))
