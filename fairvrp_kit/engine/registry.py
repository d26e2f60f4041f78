"""Building components by family and name."""

from collections.abc import Callable, Mapping
from functools import cache
from importlib.metadata import entry_points
from inspect import signature
from typing import Any

from fairvrp_kit.errors import OR_PLUGINS, InputError, suggest
from fairvrp_kit.kit.registry import REGISTRY

ENTRY_POINTS = "fairvrp_kit.components"


def registered(family: str) -> Mapping[str, Callable[..., Any]]:
    _load_plugins()
    return REGISTRY[family]


def build(family: str, name: str, settings: Mapping[str, Any]) -> Any:
    known = registered(family)
    if name not in known:
        raise InputError(f"No component '{name}' is registered in {family}. {suggest(name, known)} {OR_PLUGINS}")
    try:
        return known[name](**settings)
    except (TypeError, ValueError) as error:
        accepted = ", ".join(signature(known[name]).parameters) or "none"
        raise InputError(f"{family}.{name}: {str(error).rstrip('.')}. Its settings are: {accepted}.") from None


def backend_maker(config: Mapping[str, Any]) -> Callable[[], Any]:
    return lambda: next(iter(build_all("backend", "backend", config["backend"]).values()))


def build_all(key: str, family: str, entries: object) -> dict[str, Any]:
    """The components under a key of the config, by name."""
    entries = entries or {}
    if not isinstance(entries, Mapping) or not all(isinstance(v or {}, Mapping) for v in entries.values()):
        raise InputError(f"{key} must map component names to their settings, but it is {entries!r}.")
    return {name: build(family, name, settings or {}) for name, settings in entries.items()}


@cache
def _load_plugins() -> None:
    for plugin in entry_points(group=ENTRY_POINTS):
        plugin.load()
