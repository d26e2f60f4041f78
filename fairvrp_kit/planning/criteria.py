"""The components that are part of the question: the measure of fairness and the rules."""

from collections.abc import Mapping
from typing import Any

import fairvrp_kit.components  # noqa: F401  (registers the bundled components)
from fairvrp_kit.config.plugins import import_plugins
from fairvrp_kit.engine.registry import build_all
from fairvrp_kit.errors import InputError
from fairvrp_kit.problem.fairness import Fairness
from fairvrp_kit.problem.problem import Problem

REPORTED = "range", "max", "std", "mad", "gini", "leximax"


def with_criteria(problem: Problem, config: Mapping[str, Any], scale: int) -> Problem:
    """`scale` is the number of the problem's units of workload in one of the user's."""
    import_plugins(config)
    measures, rules = _built("objective", "value", config), _built("rules", "allows", config)
    if len(measures) != 1:
        raise InputError(f"objective is {config['objective']!r}. Give the name of one measure, such as range.")
    ((name, measure),) = measures.items()
    return problem.changed(fairness=Fairness(name, measure, scale), rules=rules)


def bundled_measures(scale: int) -> list[Fairness]:
    """Those that every result reports."""
    return [
        Fairness(name, measure, scale)
        for name, measure in _built("objective", "value", {"objective": REPORTED}).items()
    ]


def _built(family: str, method: str, config: Mapping[str, Any]) -> dict[str, Any]:
    chosen = config.get(family)
    names = [chosen] if isinstance(chosen, str) else chosen
    components = build_all(family, family, dict.fromkeys(map(str, names)) if isinstance(names, list | tuple) else names)
    for name, component in components.items():
        if not callable(getattr(component, method, None)):
            raise InputError(f"{family}.{name} has no method {method}(). Write one.")
    return components
