"""How a component makes itself known."""

from collections.abc import Callable
from typing import Any, TypeVar

from fairvrp_kit.errors import InputError, suggest

Component = TypeVar("Component", bound=Callable[..., Any])

FAMILIES = (
    "backend",
    "formulation",
    "pricing",
    "separators",
    "reductions",
    "branching",
    "node_selection",
    "heuristics",
    "objective",
    "rules",
)
REGISTRY: dict[str, dict[str, Callable[..., Any]]] = {family: {} for family in FAMILIES}


def register(family: str, name: str) -> Callable[[Component], Component]:
    """A class decorator that lets YAML files of the family's config group ask for the class by `name`."""
    if family not in FAMILIES:
        raise InputError(f"There is no component family '{family}'. {suggest(family, FAMILIES)}")

    def add(component: Component) -> Component:
        taken = REGISTRY[family].get(name, component)
        # Running a notebook cell again makes a new class of the same origin, which replaces the old one.
        if (taken.__module__, taken.__qualname__) != (component.__module__, component.__qualname__):
            raise InputError(f"The name '{name}' is taken in {family} by {taken.__module__}. Choose another.")
        REGISTRY[family][name] = component
        return component

    return add
