"""The keys that are `auto` unless they are given. What they come to depends on what the user has brought."""

from collections.abc import Mapping
from os import PathLike

from fairvrp_kit.config.compose import Config
from fairvrp_kit.formats.paths import folder_of
from fairvrp_kit.formats.results.stored import stored_config
from fairvrp_kit.model.instance import Instance, Origin
from fairvrp_kit.valid import choice, switch

AUTO = "auto"
PAPERS_BUDGET = "105%"
TOWN_SPEED = "30km/h"  # in a straight line
# Workloads within 5% of each other have a Gini index of about 1%. Any other measure is minimised.
FAIR_ENOUGH = {"range": "5%", "std": "5%", "mad": "5%", "max": "5%", "gini": "1%"}


def with_defaults(instance: Instance, config: Config) -> Config:
    config = with_default_limit(instance.origin, config)
    if config["balance"] == AUTO:
        config["balance"] = _balance_of_checked_plan(config) or _balance(instance, config)
    if config["unserved"] == AUTO:
        config["unserved"] = "allow" if instance.origin == "request" else "never"
    if config["speed"] == AUTO:
        config["speed"] = TOWN_SPEED if lacks_speed(instance, config) else 1
    return config


def with_default_limit(origin: Origin, config: Config) -> Config:
    """The shortest plan of a planner's day often leaves vans idle, so 105% of it would allow no fair plan."""
    budget, enough = config["budget"], config["enough"]
    is_certified = switch("certify", config["certify"]) or config["certificate"] is not None
    keeps_budget = choice("usual_limit", config["usual_limit"], ("enough", "budget")) == "budget"
    keeps_budget |= origin == "benchmark" or is_certified or config["detours"] != "never"
    if budget == AUTO and config["task"] == "verify" and not is_certified:
        budget = "none"
    if budget == enough == AUTO and not keeps_budget:
        budget, enough = "none", FAIR_ENOUGH.get(_measure(config))
    enough = None if enough == AUTO else enough
    if budget == AUTO:
        budget = PAPERS_BUDGET if enough in (None, "none") else "none"
    return config | {"budget": budget, "enough": enough}


def lacks_speed(instance: Instance, config: Config) -> bool:
    """Whether a table has real places, and nothing that says how long the way between them takes."""
    has_times = config["speed"] != AUTO or config["roads"] is not None or instance.durations is not None
    return instance.origin == "table" and instance.geographic and not has_times


def _measure(config: Config) -> str:
    chosen = config["objective"]
    return str(next(iter(chosen), "") if isinstance(chosen, Mapping | list) else chosen)


def _balance(instance: Instance, config: Config) -> str:
    if instance.origin != "table":
        return "duration" if instance.origin == "request" else "distance"
    has_hours = any(each.earliest is not None or each.latest is not None or each.break_ for each in instance.fleet)
    if instance.has_windows or has_hours:
        return "shift"
    has_services = instance.services.any() or instance.has_setups or any(each.reload for each in instance.fleet)
    has_driving_times = instance.durations is not None or config["roads"] is not None or config["speed"] != AUTO
    return "duration" if has_services or has_driving_times or instance.carries_time else "distance"


def _balance_of_checked_plan(config: Config) -> str | None:
    """A run's plan is judged by what that run balanced."""
    for source in (config["solution"], config["certificate"]) if config["task"] == "verify" else ():
        if isinstance(source, str | PathLike) and (balance := stored_config(folder_of(source)).get("balance")):
            return str(balance)
    return None
