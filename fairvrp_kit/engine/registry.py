"""Components by family and name."""

from collections.abc import Callable, Mapping
from functools import cache
from importlib.metadata import entry_points
from inspect import signature
from typing import Any, TypeVar

from fairvrp_kit.problem.errors import InputError, suggest

Component = TypeVar("Component", bound=Callable[..., Any])

FAMILIES = ("backend", "formulation", "pricing", "separators", "reductions", "branching", "heuristics")
ENTRY_POINTS = "fairvrp_kit.components"

_components: dict[str, dict[str, Callable[..., Any]]] = {family: {} for family in FAMILIES}


def register(family: str, name: str) -> Callable[[Component], Component]:
    """A class decorator that lets YAML files of the family's config group ask for the class by `name`."""
    if family not in FAMILIES:
        raise InputError(f"There is no component family '{family}'. {suggest(family, FAMILIES)}")

    def add(component: Component) -> Component:
        taken = _components[family].get(name, component)
        # Running a notebook cell again makes a new class of the same origin, which replaces the old one.
        if (taken.__module__, taken.__qualname__) != (component.__module__, component.__qualname__):
            raise InputError(f"The name '{name}' is taken in {family} by {taken.__module__}. Choose another.")
        _components[family][name] = component
        return component

    return add


def registered(family: str) -> Mapping[str, Callable[..., Any]]:
    _load_plugins()
    return _components[family]


def build(family: str, name: str, settings: Mapping[str, Any]) -> Any:
    known = registered(family)
    if name not in known:
        raise InputError(f"No component '{name}' is registered in {family}. {suggest(name, known)}")
    try:
        return known[name](**settings)
    except (TypeError, ValueError) as error:
        accepted = ", ".join(signature(known[name]).parameters) or "none"
        raise InputError(f"{family}.{name}: {str(error).rstrip('.')}. Its settings are: {accepted}.") from None


@cache
def _load_plugins() -> None:
    for plugin in entry_points(group=ENTRY_POINTS):
        plugin.load()
