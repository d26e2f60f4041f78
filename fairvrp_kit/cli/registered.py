"""The registry, loaded only when it is needed."""

from collections.abc import Callable, Mapping
from typing import Any


def registered_components() -> dict[str, Mapping[str, Callable[..., Any]]]:
    """By family and name: the bundled components, and those of installed plugins."""
    import fairvrp_kit.components  # noqa: F401  (registers the bundled components)
    from fairvrp_kit.engine.registry import registered
    from fairvrp_kit.kit.registry import FAMILIES

    return {family: registered(family) for family in FAMILIES}
