"""The configurations in which a case is solved, so that every component has work to do."""

from collections.abc import Iterator
from copy import deepcopy

from fairvrp_kit.config.compose import Config
from fairvrp_kit.engine.parts import SLOTS
from fairvrp_kit.engine.registry import registered

# On small cases, heuristics and reductions leave the other components nothing to do. So some cases go without.
LEFT_OUT = ((), ("start", "heuristics"), ("start", "heuristics", "reductions"))
# Small cases would never need these. The length has no factor in common with the other cycles.
FORCED = (None, None, "edges", "labelling", "bound")
MOST_TURNS = 3
REORDERED_NODES = 30  # a rule that is meant to go last may make a huge tree, and its faults show near the root


def variations(config: Config, number: int) -> Iterator[Config]:
    """That for the case of this number, and the same with components first that others would leave no work."""
    config = deepcopy(config)
    forced, left_out = FORCED[number % len(FORCED)], LEFT_OUT[number % len(LEFT_OUT)]
    for search in filter(None, (config, config["min_distance"])):
        search["turn_limit"] = MOST_TURNS
        if search.get("formulation"):
            search |= dict.fromkeys(left_out)
    if left_out and (window := (config.get("formulation") or {}).get("window")):
        window["hopeless_gap"] = 1  # else most boxes are split before any cut
    if forced == "labelling":
        _force_labelling(config)
    if forced == "bound" and config.get("bound"):
        config["bound"]["min_customers"] = 0
    if forced == "edges" and (edge_cuts := ((config["min_distance"] or {}).get("start") or {}).get("edge_cuts")):
        edge_cuts |= {"min_room": 0, "max_loads": 10}
    yield config
    promoted = list(outsiders(config))
    if "reductions" in left_out and config.get("branching"):
        promoted.append(("", "branching", list(config["branching"])[-1]))
    for key, slot, name in dict.fromkeys(promoted):
        if name != next(iter(_trees(config)[key][slot])):
            search = _trees(other := deepcopy(config) | {"node_limit": REORDERED_NODES})[key]
            search[slot] = {name: search[slot][name]} | search[slot]
            yield other


def outsiders(config: Config) -> Iterator[tuple[str, str, str]]:
    """The key of the search, the slot and the name of each component that is not bundled."""
    for key, search in _trees(config).items():
        for slot, family in SLOTS.items():
            for name in search.get(slot) or ():
                component = registered(family).get(name)
                if component and not component.__module__.startswith("fairvrp_kit."):
                    yield key, slot, name


def _trees(config: Config) -> dict[str, Config]:
    return {"": config} | {key: config[key] for key in ("min_distance", "tie_break", "bound") if config.get(key)}


def _force_labelling(config: Config) -> None:
    for search in _trees(config).values():
        pricing = search.get("pricing") or {}
        if "set_scan" in pricing and "set_labelling" in pricing:
            pricing["set_scan"]["max_sets"] = 0
        if "round_labelling" in pricing:
            pricing["round_labelling"]["listing_labels"] = 0
